"""Duties to keep our units on the right calls, and to keep contact with them there."""

from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Case, DutyPolicy
from stormdesk.model.units.patients_aboard import trip_destination
from stormdesk.model.units.transports import Transport
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.dispatch.precedence import is_graver
from stormdesk.rules.dispatch.runs.next_call import NextCall
from stormdesk.rules.dispatch.runs.positions import next_stop
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Duty, Owed, Urgency, due_after, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.units.unit_clashes import clashes_with_current

QUEUE_NEXT = "queue-next"
_AHEAD_OF_QUEUE = "$unit is free: send it to call $number, which goes before $queued in its queue"

_ON_A_TRIP = Case(words="Check on $unit, $where")  # unless the policy has words of its own


@Rule(
    "out-of-service",
    about=scopes.OUR_UNIT,
    title="A unit is both out of service and on a call",
    timed_from="the later of the two",
    blanks=("number",),
    command="unassign",
    label="Take it off",
    asks=True,
    other="available",
    other_label="It is in service",
    urgency=Urgency.WAITING,
)
def _out_of_service(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A late entry, CAD or another station can leave a call looking worked by a unit that cannot work it."""
    if unit.current and unit.service_since and not unit.in_service:
        since = max(unit.service_since, unit.current.since)
        number = op.number_of(unit.current.call)
        yield Owed(since, due_after(since, policy), details={"number": number}, values={"call": number})


@Rule(
    "queued-behind",
    about=scopes.OUR_UNIT,
    title="A unit is queued for a graver call than the one it is on",
    timed_from="it is queued",
    blanks=("number", "other"),
    command="divert",
    asks=True,
    other=DONE,
    other_label="Keep it queued",
    urgency=Urgency.WAITING,
)
def _queued_behind(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """This is for a High call that has other units. One with none is on the Due list already, as high-waiting."""
    if unit.current is None:
        return
    for queued in unit.queue:
        call = op.calls[queued.call]
        current_call = op.calls[unit.current.call]
        if call.priority is Priority.HIGH and not call.waiting and is_graver(call, current_call, op):
            since = max(queued.since, unit.current.since)
            details = {"number": call.number, "other": current_call.number}
            owed = until_done(unit.marks, "queued-behind", queued.id, since, policy, **details)
            owed.values = {"call": call.number}
            yield owed


@Rule(
    "unit-moved",
    about=scopes.OUR_UNIT,
    title="A call may have lost its unit",
    timed_from="the unit is on another call",
    wall_title="Call may have no unit",
    blanks=("number", "other"),
    command="unassign",
    subject_argument="call",
    keeps_past=False,
)
def _unit_moved(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """CAD has put a unit on a newer call, so the call that a person sent it to may have nobody."""
    for earlier in unit.also_on:
        if unit.current and not earlier.from_cad and not clashes_with_current(unit, earlier, op):
            since = unit.current.since
            number = op.number_of(earlier.call)
            details = {"number": number, "other": op.number_of(unit.current.call)}
            yield Owed(since, due_after(since, policy), details=details, part=earlier.id, subject=number)


@Rule(
    QUEUE_NEXT,
    about=scopes.OUR_UNIT,
    title="Send a free unit to the next call in its queue",
    timed_from="it is free",
    wall_title="Queued call to send",
    blanks=("number",),
    command="next",
    keeps_past=False,
)
def _queue_next(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Queued is not dispatched: somebody still has to tell the crew."""
    queued = next_stop(unit, op) if unit.free else None
    if queued:
        since = queued.since
        if unit.last and unit.last.ended:
            since = max(since, unit.last.ended)
        yield Owed(since, due_after(since, policy), details={"number": op.number_of(queued.call)})


def naming_the_offer(duty: Duty, offer: NextCall | None) -> Duty:
    """The duty to send a unit on, as it reads when a graver call goes ahead of the unit's queue."""
    queued = dict(duty.own_details)["number"]
    if offer is None or offer.call.number == queued:
        return duty
    details = (("number", offer.call.number), ("queued", queued))
    return replace(duty, wording=_AHEAD_OF_QUEUE, own_details=details)


@Rule(
    "unit-contact",
    about=scopes.OUR_UNIT,
    title="Check on a unit that is on a call",
    timed_from="it was last heard from",
    wall_title="Unit to check on",
    blanks=("number", "where"),
    cases=("transporting",),
    command="ok",
    other="unit-no-answer",
    newest_first=True,
    repeats=True,
    is_timer=True,
)
def _unit_contact(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Any change of status is contact, whether it was typed or came from CAD."""
    if unit.current and unit.heard:
        yield Owed(unit.heard, due_after(unit.heard, policy), details={"number": op.number_of(unit.current.call)})
    elif unit.heard:
        yield _check_on_a_trip(unit.heard, whereabouts(unit, op).words, policy)
    for trip in reversed(unit.transports):
        yield from _silences_on_a_trip(unit, trip, policy, op)
    for assignment in sorted(op.assignments_of(unit.key), key=lambda assignment: assignment.since, reverse=True):
        yield from _past_silences(unit, assignment, policy, op)


def _check_on_a_trip(heard: datetime, where: str, policy: DutyPolicy) -> Owed:
    case = policy.cases.get("transporting", _ON_A_TRIP)
    return Owed(heard, due_after(heard, policy), details={"number": "", "where": where}, case=case)


def _silences_on_a_trip(unit: Unit, trip: Transport, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Each finished gap between contacts during one trip, newest first."""
    end = trip.ended or max(unit.checks)
    for since in sorted({at for at in unit.checks if trip.since <= at < end}, reverse=True):
        owed = _check_on_a_trip(since, f"transporting to {trip_destination(trip, op)}", policy)
        owed.met = end
        yield owed
        end = since


def _past_silences(unit: Unit, assignment: Assignment, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Each finished gap between contacts during one assignment, newest first."""
    end = assignment.ended or unit.heard
    if not assignment.contacts or not end or op.calls[assignment.call].history:
        return
    checks = [at for at in unit.checks if assignment.since < at < end]
    details = {"number": op.number_of(assignment.call)}
    # With an `ending`, the unit was taken off or its call was closed, so the last gap ended with no word from it.
    ended_by_contact = not assignment.ending
    for since in sorted({*assignment.contacts, *checks}, reverse=True):
        if since >= end:
            continue
        if ended_by_contact:
            yield Owed(since, due_after(since, policy), met=end, details=details)
        else:
            yield Owed(since, due_after(since, policy), lapsed=end, details=details)
        end = since
        ended_by_contact = True
