"""The duty to deal with a line that was not carried out, and that may tell of a threat to life."""

from collections.abc import Iterator

from stormdesk.model.entry import Entry
from stormdesk.model.journal_facts import UNREAD_THREATS, Unread
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, Urgency, until_done
from stormdesk.rules.duties.rule import Rule

RULE = "unread"


def unread_threats(op: Operation) -> list[tuple[Entry, str]]:
    """Each such line's entry, and its words."""
    return [(entry, entry.fact.text) for entry in op.about(UNREAD_THREATS) if isinstance(entry.fact, Unread)]


@Rule(
    RULE,
    about=scopes.DISTRICT,
    title="Deal with a threat to life in a line that was not understood",
    timed_from="it is typed",
    measure="switch",
    blanks=("line",),
    wall_title="Possible threat not entered",
    command="call",
    label="Take as a call",
    asks=True,
    other=DONE,
    other_label="Dealt with",
    urgency=Urgency.WAITING,
)
def _unread(_: Policy, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for entry, text in unread_threats(op):
        owed = until_done(op.posture.marks, RULE, entry.id, entry.at, policy, line=brief(text, 100))
        owed.values = {"nature": text}
        yield owed
