"""The duties to tell somebody another way when a text or an e-mail has failed, is in doubt or is out of date."""

from collections.abc import Iterator

from stormdesk.model.ids import derived_id
from stormdesk.model.messages.facts import DROPPED, UNKNOWN, WAITING, channel_words
from stormdesk.model.messages.message import LOST, Message, Thread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.radio import hail, spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.messages import outdated
from stormdesk.rules.messages.trouble import in_trouble, told_otherwise

FAILED_RULE = "message-failed"
UNKNOWN_RULE = "message-unknown"
WAITING_RULE = "message-waiting"
_BLANKS = ("party", "what", "channel", "why", "station")
_TOLD = "Told another way"


@Rule(
    FAILED_RULE,
    about=scopes.THREAD,
    title="A text or e-mail failed, or went stale unsent",
    timed_from="it fails",
    wall_title="A message failed",
    blanks=_BLANKS,
    cases=("dropped",),
    command="resend",
    subject_argument="to",
    asks=True,
    other=DONE,
    other_label=_TOLD,
    keeps_past=False,
)
def _message_failed(thread: Thread, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for message, owed in _owed(thread, LOST, FAILED_RULE, policy, op):
        if message.state == DROPPED:
            owed.case = policy.cases.get("dropped")
        yield owed


@Rule(
    UNKNOWN_RULE,
    about=scopes.THREAD,
    title="It is not known whether a text or e-mail left",
    timed_from="it is handed over",
    wall_title="A message is in doubt",
    blanks=_BLANKS,
    command="resend",
    subject_argument="to",
    asks=True,
    other=DONE,
    other_label=_TOLD,
    is_timer=True,
    keeps_past=False,
)
def _message_unknown(thread: Thread, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for _, owed in _owed(thread, (UNKNOWN,), UNKNOWN_RULE, policy, op):
        yield owed


@Rule(
    WAITING_RULE,
    about=scopes.THREAD,
    title="A text or e-mail has not left",
    timed_from="it is queued",
    wall_title="A message has not left",
    blanks=_BLANKS,
    label=_TOLD,
    minor=True,
    is_timer=True,
    keeps_past=False,
)
def _message_waiting(thread: Thread, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for _, owed in _owed(thread, (WAITING,), WAITING_RULE, policy, op):
        yield owed


@Rule(
    outdated.RULE,
    about=scopes.UNIT,
    title="Tell a crew that its text is out of date",
    timed_from="its calls change",
    measure="switch",
    wall_title="A crew's text is out of date",
    blanks=("changes",),
    command="text-unit",
    label="Text it again",
    other=DONE,
    other_label="Told by radio",
    keeps_past=False,
)
def _text_outdated(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    found = outdated.differences(unit, op)
    if not found:
        return
    since = min(each.since for each in found)
    tokens = tuple(each.token for each in found)
    details = {
        "changes": brief("; ".join(each.words for each in found), 600),
        "hail": hail(spoken_call_signs([unit.name], op), op.policy),
    }
    yield Owed(since, due_after(since, policy), details=details, part=derived_id(*tokens), covers=tokens)


def _owed(
    thread: Thread, states: tuple[str, ...], rule: str, policy: DutyPolicy, op: Operation
) -> Iterator[tuple[Message, Owed]]:
    """What is owed while the thread is in one of these states."""
    if thread.best().state not in states:
        return
    message = in_trouble(thread, op)
    if message is None:
        return
    said = message.said
    details = {
        "party": said.title,
        "what": said.purpose,
        "channel": channel_words(said.channel),
        "why": brief(message.why, 120).rstrip("."),
        "station": message.station,
    }
    owed = until_done(op.posture.marks, rule, message.id, message.since, policy, **details)
    owed.met = earliest(owed.met, told_otherwise(message, op))
    yield message, owed
