"""Duties that keep the crews at a call safe: evacuation, urgent traffic, the PAR, and a command that falls silent."""

from collections.abc import Iterator
from datetime import datetime
from itertools import zip_longest

from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.roll import completed, outstanding, roll_called
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, Urgency, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule

MOST_UNITS_NAMED = 12  # of those that a roll is waiting for
_FROM_COMMAND = (
    MarkKind.PROGRESS,
    MarkKind.SIZE_UP,
    MarkKind.CONTROL,
    MarkKind.MILESTONE,
    MarkKind.TIMER,
    MarkKind.ALARM,
    MarkKind.ACCOUNTED,
)


@Rule(
    "evacuation",
    about=scopes.CALL,
    title="Announce an evacuation",
    timed_from="it is ordered",
    blanks=("message",),
    label="Announced",
    needs_marks=(MarkKind.EVACUATION,),
    outlasts=True,
    urgency=Urgency.URGENT_TRAFFIC,
)
def _evacuation(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(MarkKind.EVACUATION):
        yield until_done(procedure.marks, "evacuation", mark.id, mark.at, policy, message=mark.text)


@Rule(
    "urgent",
    about=scopes.CALL,
    title="Acknowledge urgent traffic",
    timed_from="it is heard",
    blanks=("message",),
    label="Acknowledged",
    needs_marks=(MarkKind.URGENT,),
    outlasts=True,
    urgency=Urgency.URGENT_TRAFFIC,
)
def _urgent(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for mark in procedure.marks.of(MarkKind.URGENT):
        yield until_done(procedure.marks, "urgent", mark.id, mark.at, policy, message=mark.text)


@Rule(
    "par",
    about=scopes.CALL,
    title="Finish a PAR",
    timed_from="it is called for",
    wall_title="Accountability report",
    blanks=("waiting",),
    cases=("basic", "thorough"),
    command="par",
    label="All accounted for",
    asks=True,
    needs_marks=(MarkKind.PAR, MarkKind.EVACUATION),
    outlasts=True,
    urgency=Urgency.CREW,
    is_timer=True,
)
def _par(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """An evacuation calls for a PAR too. One that carries on a Mayday's roll keeps the answers already given."""
    rolls = procedure.marks.of(MarkKind.PAR, MarkKind.EVACUATION)
    for mark, next_roll in zip_longest(rolls, rolls[1:]):
        superseded = next_roll.at if next_roll else None
        answers = roll_called(mark, procedure.call, op, superseded)
        if any(answer.expected for answer in answers):
            yield Owed(
                mark.at,
                due_after(mark.at, policy),
                met=completed(answers),
                lapsed=superseded,
                details={"waiting": some(outstanding(answers), MOST_UNITS_NAMED)},
                case=policy.cases.get(mark.text) if mark.what == MarkKind.PAR else None,
                part=mark.id,
                values={"kind": "complete"},
            )


@Rule(
    "no-contact",
    about=scopes.CALL,
    title="Send police when command does not answer",
    timed_from="command is first hailed",
    measure="tries",
    blanks=("tries",),
    label="Police sent",
    other="no-answer",
    needs_marks=(MarkKind.NO_ANSWER,),
    outlasts=True,
    urgency=Urgency.CREW,
    in_call_history=True,
)
def _no_contact(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Closing the call does not find a silent crew. The crews' own word that they are clear does."""
    for hails, heard in unanswered_hails_to_command(procedure):
        if len(hails) >= policy.tries:
            since = hails[policy.tries - 1].at
            owed = until_done(procedure.marks, "no-contact", hails[0].id, since, policy, tries=str(len(hails)))
            owed.lapsed = earliest(heard, _all_reported_clear(procedure, since))
            yield owed


def unanswered_hails_to_command(procedure: CallProcedure) -> Iterator[tuple[list[Mark], datetime | None]]:
    """Each run of unanswered hails, with when command was next heard."""
    hails: list[Mark] = []
    for mark in procedure.marks:
        if mark.what == MarkKind.NO_ANSWER:
            hails.append(mark)
        elif hails and _is_from_command(mark):
            yield hails, mark.at
            hails = []
    if hails:
        yield hails, None


def _is_from_command(mark: Mark) -> bool:
    return mark.what in _FROM_COMMAND or (mark.what == MarkKind.DONE and mark.ref == "time-check")


def _all_reported_clear(procedure: CallProcedure, since: datetime) -> datetime | None:
    """When the last of the units that were on the call at `since` said that it was clear, if they all have."""
    on_call = [sent for sent in procedure.sent if not (sent.ended and sent.ended < since)]
    cleared = [sent.cleared for sent in on_call if sent.cleared and not sent.ending]
    if cleared and len(cleared) == len(on_call):
        return max(cleared)
    return None
