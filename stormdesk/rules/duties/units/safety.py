"""Duties toward a unit that has gone quiet, does not answer, or has pressed its emergency button."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.parties import phone_of
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, Urgency, due_after, earliest, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.scopes import Crew


def is_silent(unit: Unit, op: Operation) -> bool:
    """Whether the unit has not been heard since a failed hail, its emergency button, or being given up for lost."""
    mark = unit.marks.last(MarkKind.NO_ANSWER, MarkKind.LOST, MarkKind.EMERGENCY)
    return mark is not None and _heard_after(unit, mark, op) is None


def _heard_after(unit: Unit, mark: Mark, op: Operation) -> datetime | None:
    """When the unit was first heard after a mark. Being dispatched, or taken off a call, is not hearing from it."""
    reports: list[datetime | None] = list(unit.checks)
    for assignment in op.assignments_of(unit.key):
        reports += [assignment.enroute, assignment.onscene]
        if not assignment.ending:
            reports.append(assignment.cleared)
    heard = [at for at in reports if at and at > mark.at]
    heard += [later.at for later in _marks_from(mark, unit) if later.what == MarkKind.HEARD]
    return earliest(*heard)


def _marks_from(mark: Mark, unit: Unit) -> tuple[Mark, ...]:
    return unit.marks[unit.marks.index(mark) :]


def _unanswered_hails(unit: Unit, op: Operation) -> Iterator[tuple[list[Mark], datetime | None]]:
    """Each run of failed hails, with when the unit was next heard."""
    for heard, hails in groupby(unit.marks.of(MarkKind.NO_ANSWER), lambda mark: _heard_after(unit, mark, op)):
        yield list(hails), heard


@Rule(
    "emergency-button",
    about=scopes.CREW,
    title="Hail a unit whose emergency button is pressed",
    timed_from="it is pressed",
    measure="switch",
    cases=("unanswered",),
    command="ok",
    other="unit-no-answer",
    needs_marks=(MarkKind.EMERGENCY,),
    urgency=Urgency.EMERGENCY_BUTTON,
)
def _emergency_button(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """First hail the unit. If it does not answer, tell command."""
    unit = crew.unit
    for pressed in unit.marks.of(MarkKind.EMERGENCY):
        heard = _heard_after(unit, pressed, op)
        hails = (mark.at for mark in _marks_from(pressed, unit) if mark.what == MarkKind.NO_ANSWER)
        failed_hail = next((at for at in hails if heard is None or at <= heard), None)
        yield Owed(pressed.at, pressed.at, met=earliest(heard, failed_hail), part=pressed.id)
        if failed_hail:
            tell_command = until_done(unit.marks, "emergency-button", f"{pressed.id} told", failed_hail, policy)
            tell_command.lapsed = heard
            tell_command.case = policy.cases.get("unanswered")
            tell_command.command = DONE
            yield tell_command


@Rule(
    "other-means",
    about=scopes.CREW,
    title="Try other means to reach a unit that does not answer",
    timed_from="it is first hailed",
    measure="tries",
    label="Tried",
    other="lost",
    other_label="No contact by any means",
    needs_marks=(MarkKind.NO_ANSWER,),
    urgency=Urgency.CREW,
)
def _other_means(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """This comes before police are sent, but never holds them back."""
    marks = crew.unit.marks
    for hails, heard in _unanswered_hails(crew.unit, op):
        if len(hails) >= policy.tries:
            given_up = [mark.at for mark in marks.of(MarkKind.LOST) if mark.at >= hails[0].at]
            owed = until_done(marks, "other-means", hails[0].id, hails[policy.tries - 1].at, policy)
            owed.met = earliest(owed.met, *given_up)
            owed.lapsed = heard
            yield owed


@Rule(
    "lost-contact",
    about=scopes.CREW,
    title="Send police to find a unit that does not answer",
    timed_from="it is first hailed",
    measure="tries",
    label="Police sent",
    other="unit-no-answer",
    needs_marks=(MarkKind.LOST, MarkKind.NO_ANSWER),
    urgency=Urgency.CREW,
)
def _lost_contact(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit is lost when a person says so, or after enough failed hails. One silence raises the duty only once."""
    unit = crew.unit
    losses = [(mark, _heard_after(unit, mark, op)) for mark in unit.marks.of(MarkKind.LOST)]
    ends_of_declared_losses = {heard for _, heard in losses}
    for hails, heard in _unanswered_hails(unit, op):
        if len(hails) >= policy.tries and heard not in ends_of_declared_losses:
            losses.append((hails[policy.tries - 1], heard))
    for mark, heard in losses:
        owed = until_done(unit.marks, "lost-contact", mark.id, mark.at, policy)
        owed.lapsed = heard
        yield owed


@Rule(
    "tell-chief",
    about=scopes.CREW,
    title="Phone the chief when contact with a unit is lost",
    timed_from="contact is lost",
    blanks=("phone",),
    label="Told",
    needs_marks=(MarkKind.LOST,),
    urgency=Urgency.CREW,
    shown="notify",
)
def _tell_chief(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    chief = crew.policy.notifications.get("chief")
    phone = phone_of("chief", chief, op) if chief else ""
    for mark in crew.unit.marks.of(MarkKind.LOST):
        owed = until_done(crew.unit.marks, "tell-chief", mark.id, mark.at, policy, phone=phone)
        owed.lapsed = _heard_after(crew.unit, mark, op)
        yield owed


@Rule(
    "backup",
    about=scopes.CREW,
    title="Send another unit to one that does not answer",
    timed_from="it is first hailed",
    measure="tries",
    blanks=("number", "tries"),
    command="next-unit",
    label="Send another",
    other="unit-no-answer",
    needs_marks=(MarkKind.NO_ANSWER,),
    urgency=Urgency.CREW,
)
def _backup(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for hails, heard in _unanswered_hails(crew.unit, op):
        if len(hails) < policy.tries:
            continue
        hail = hails[policy.tries - 1]
        for assignment in op.assignments_of(crew.unit.key):
            if _was_on_scene(assignment, hail.at):
                call = op.calls[assignment.call]
                yield Owed(
                    hail.at,
                    due_after(hail.at, policy),
                    met=_help_sent_after(hail, assignment, call, op),
                    lapsed=heard,
                    details={"number": call.number, "tries": str(len(hails))},
                    part=hails[0].id,
                    values={"call": call.number, "unit": crew.unit.name},
                )


def _was_on_scene(assignment: Assignment, at: datetime) -> bool:
    """A unit that was taken off the call in that very second is still there. One that reported clear is not."""
    if assignment.onscene is None or assignment.onscene > at:
        return False
    if assignment.ended == at:
        return bool(assignment.ending)
    return assignment.ended is None or assignment.ended > at


def _help_sent_after(hail: Mark, silent: Assignment, call: Call, op: Operation) -> datetime | None:
    """When another unit was sent, or mutual aid asked for. Within one second, the order of the entries decides."""
    entry = op.ledger.find(hail.id)
    hail_order = logical_order(entry) if entry else ()
    others = [other for other in call.assignments if other.begun and other is not silent]
    sent = [other.since for other in others if (other.since, other.order) > (hail.at, hail_order)]
    aid = [mark.at for mark in call.marks.of(MarkKind.MUTUAL_AID) if mark.at >= hail.at]
    return earliest(*sent, *aid)


@Rule(
    "status-check",
    about=scopes.CREW,
    title="Status check on an officer at a domestic",
    timed_from="the officer was last heard from",
    blanks=("number", "tried"),
    command="ok",
    other="unit-no-answer",
    urgency=Urgency.CREW,
    newest_first=True,
    counts_down=True,
    repeats=True,
    is_timer=True,
)
def _status_check(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    unit = crew.unit
    tries = next((len(hails) for hails, heard in _unanswered_hails(unit, op) if not heard), 0)
    for assignment, start in _assignments_to_check(crew, op):
        details = {"number": op.number_of(assignment.call), "tried": f"{tries} unanswered" if tries else ""}
        end = assignment.ended
        checks = [at for at in unit.checks if start < at and (end is None or at < end)]
        # Taking a unit off the call is not hearing from it.
        met = None if assignment.ending else end
        lapsed = end if assignment.ending else None
        for since in sorted({start, *checks}, reverse=True):
            yield Owed(since, due_after(since, policy), met=met, lapsed=lapsed, details=details)
            met = since
            lapsed = None


def _assignments_to_check(crew: Crew, op: Operation) -> Iterator[tuple[Assignment, datetime]]:
    """The unit's assignments at calls that need status checks, newest first, each with when its checks began.

    Only the unit that has been on scene longest is checked, so its turn comes once all that arrived earlier have left.
    """
    assignments: Iterable[Assignment] = ()
    if crew.with_past:
        assignments = op.assignments_of(crew.unit.key)
    elif crew.unit.current:
        assignments = [crew.unit.current]
    for assignment in sorted(assignments, key=lambda assignment: assignment.since, reverse=True):
        call = op.calls[assignment.call]
        if not assignment.onscene or call.history:
            continue
        if not any(nature.status_check for nature in CallProcedure(call, op, crew.policy).natures):
            continue
        arrival = (assignment.onscene, assignment.order)
        earlier = [other for other in call.assignments if other.onscene and (other.onscene, other.order) < arrival]
        departures = [other.ended for other in earlier if other.ended]
        if len(departures) == len(earlier):
            yield assignment, max([assignment.onscene, *departures])
