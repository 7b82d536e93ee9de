"""A Mayday's duties: first silence for command, then the checklist, then the roll."""

from collections.abc import Iterator

from stormdesk.model.district.mayday import Mayday
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, some
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.roll import completed, outstanding, roll_of
from stormdesk.rules.dispatch.spoken_mayday import calls_mayday, heard_in
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.accountability import MOST_UNITS_NAMED
from stormdesk.rules.duties.clash import clash, clash_rule
from stormdesk.rules.duties.duty import DONE, Owed, Urgency, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.scopes import MaydayProcedure

# The steps that come before and after the policy's checklist.
LISTEN = "listen"
ROLL = "roll"
_BLANKS = ("mayday", "who", "heard", "waiting")


@clash_rule(
    "clash-mayday",
    about=scopes.MAYDAY,
    title="One laptop ended a Mayday that another added to",
    blanks=(*_BLANKS, "news"),
    command="mayday-another",
    label="Declare it again",
    accept_label="It is over",
    urgency=Urgency.URGENT_TRAFFIC,
)
def _ended_and_added_to(procedure: MaydayProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """One station ended it while another was still taking down what was heard. Declaring another settles that too."""
    mayday = procedure.mayday
    causes = op.ledger.causes
    if not (mayday.ended and causes.forked):
        return
    entries = sorted(op.about(("mayday", mayday.id)), key=logical_order)
    marked = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, MaydayMarked)]
    endings = [entry for entry, fact in marked if fact.what == MarkKind.ENDED]
    for entry, fact in reversed(marked):
        if fact.what == MarkKind.DETAIL and all(causes.apart(ending, entry) for ending in endings):
            owed = clash(endings[-1], entry, op.posture.marks, "clash-mayday", news=brief(fact.text))
            others = [other for other in op.maydays.values() if other.id != mayday.id]
            owed.met = earliest(owed.met, *(other.declared for other in others if other.declared >= entry.at))
            owed.values = {"heard": f"{mayday.unit} {fact.text}".strip()}
            yield owed
            return


@Rule(
    "mayday",
    about=scopes.MAYDAY,
    title="Work the Mayday checklist",
    timed_from="a Mayday is declared",
    measure="always",
    wall_title="Mayday checklist",
    blanks=_BLANKS,
    cases=(LISTEN, ROLL),
    command="mayday-done",
    label="Done",
    urgency=Urgency.MAYDAY,
    one_at_a_time=True,
    often_unlogged=True,
)
def _checklist(procedure: MaydayProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Nothing is transmitted until command has acknowledged, or has failed to."""
    mayday = procedure.mayday
    first_done = {mark.ref: mark.at for mark in reversed(mayday.marks.of(MarkKind.DONE))}
    replies = mayday.marks.of(MarkKind.ACKNOWLEDGED, MarkKind.NO_ANSWER)
    silence_ended = earliest(*(mark.at for mark in replies), *first_done.values())
    since = silence_ended or mayday.declared
    roll = roll_of(mayday, op)
    unaccounted = outstanding(roll)

    def step_owed(step: str, case: Case | None) -> Owed:
        return Owed(
            since,
            due_after(since, policy),
            met=first_done.get(step),
            lapsed=mayday.ended,
            details={"waiting": some(unaccounted, MOST_UNITS_NAMED)},
            case=case,
            part=step,
            values={"step": step, "mayday": mayday.number},
            covers=(step,),
        )

    listen = step_owed(LISTEN, policy.cases.get(LISTEN))
    listen.raised = mayday.declared
    listen.due = mayday.declared
    listen.met = silence_ended
    yield listen

    for key, step in procedure.policy.mayday.items():
        if step.on:
            yield step_owed(key, Case(words=f"$mayday: {step.words}", script=step.script))

    roll_call = step_owed(ROLL, policy.cases.get(ROLL))
    if unaccounted:
        roll_call.met = None  # Ticking the step does not account for anyone.
    if _roll_has_everyone(mayday, op):
        roll_call.met = earliest(roll_call.met, completed(roll))
    if roll and not _par_carries_on_roll(mayday, op):
        roll_call.lapsed = None  # An unfinished roll outlasts the Mayday.
    yield roll_call


def _roll_has_everyone(mayday: Mayday, op: Operation) -> bool:
    """With no call, the roll has only the units that were named, and they do not answer for the others on the scene."""
    if op.call(mayday.call) or mayday.ended:
        return True
    return any(not mark.unit for mark in mayday.marks.of(MarkKind.ACCOUNTED))


def _par_carries_on_roll(mayday: Mayday, op: Operation) -> bool:
    """When a Mayday ends at an open call, a PAR there takes over its unfinished roll."""
    call = op.call(mayday.call)
    return call is not None and any(mark.ref == mayday.id for mark in op.head(call).marks.of(MarkKind.PAR))


@Rule(
    "mayday-note",
    about=scopes.CALL,
    title="Ask whether a note that speaks of a Mayday is one",
    timed_from="the note comes",
    measure="switch",
    blanks=("note",),
    command="mayday",
    label="Declare it",
    asks=True,
    other=DONE,
    other_label="No Mayday",
    outlasts=True,
    urgency=Urgency.URGENT_TRAFFIC,
)
def _mayday_in_a_note(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A note declares nothing, whether it was typed or came from CAD, so a person is asked."""
    call = procedure.call
    for note in call.notes:
        if calls_mayday(note.text) and not procedure.came_finished:
            not_yet_over = [mayday for mayday in op.maydays.values() if not (mayday.ended and mayday.ended < note.at)]
            owed = until_done(procedure.marks, "mayday-note", note.id, note.at, policy, note=brief(note.text))
            owed.met = earliest(owed.met, *(max(mayday.declared, note.at) for mayday in not_yet_over))
            owed.values = {"heard": f"{call.number}: {heard_in(note.text)}"}
            yield owed
