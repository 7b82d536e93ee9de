"""A unit's trip to a hospital with the patient of an ordinary call."""

from dataclasses import replace
from typing import Annotated

from stormdesk.commands import COMMANDS
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import find_hospital
from stormdesk.commands.reading.names import fitting
from stormdesk.commands.units.leaving import leaving_with_patient, with_note
from stormdesk.commands.units.report_words import destination_in
from stormdesk.commands.units.steps import assignment_at_the_time, is_carrying, timing_stage, transport_at_the_time
from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Stage
from stormdesk.model.entry import Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, joined
from stormdesk.model.region.home import nearest_first
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.units.facts import UnitHeard, UnitService, UnitTransporting
from stormdesk.model.units.patients_aboard import A_HOSPITAL, carried, trip_destination
from stormdesk.model.units.unit import Unit
from stormdesk.rules.board import Board

GROUP = "Unit"
_MOST_OFFERED = 30  # a national list of hospitals is no use as a menu


def _hospitals(board: Board) -> list[str]:
    if len(board.op.hospitals) > _MOST_OFFERED:
        return []
    return [hospital.title for hospital in nearest_first(board.op.hospitals.values(), board.op)]


Destination = Annotated[str, Arg("Hospital", choices=_hospitals)]


@command("{unit} transporting [{to}]", label="Transporting", group=GROUP)
def transporting(ctx: Context, unit: Unit, to: Destination = "") -> Outcome:
    """The unit has left its call with a patient. It is not free until it is available or clear."""
    place, remark = destination_in(to, unit.name)
    if is_carrying(ctx, unit):
        return _on_an_incidents_trip(ctx, unit, place)
    if not unit.in_service and not ctx.back_dated_before(unit.service_since):
        raise Refusal(f"{unit.name} is out of service. First write: {unit.name} available")
    return _reporting(ctx, unit, place, remark, arrived=False)


@command("{unit} at hospital [{to}]", "{unit} at the hospital [{to}]", label="At the hospital", group=GROUP)
def at_hospital(ctx: Context, unit: Unit, to: Destination = "") -> Outcome:
    """The unit has reached the hospital with its patient. It is still not free."""
    place, remark = destination_in(to, unit.name)
    if is_carrying(ctx, unit):
        hospital = find_hospital(place, ctx.board) if place else None
        return COMMANDS["arrived"].run(ctx, unit.name, hospital)
    assignment = assignment_at_the_time(ctx, unit)
    if not transport_at_the_time(ctx, unit) and (assignment or unit.type != "ambulance"):
        # Its call may itself be at a hospital, so that this is no reason to take it off the call.
        raise Refusal(f"{unit.name} is not on record as transporting. If it is, write: {unit.name} transporting")
    return _reporting(ctx, unit, place, remark, arrived=True)


def _reporting(ctx: Context, unit: Unit, place: str, remark: str, arrived: bool) -> Outcome:
    trip = transport_at_the_time(ctx, unit)
    hospital = _listed_hospital(ctx, place)
    name = hospital.label if hospital else brief(place)
    if not name and trip and (arrived or not trip.arrived):
        name = trip_destination(trip, ctx.op)
    name = name or A_HOSPITAL

    doing = "at" if arrived else "transporting to"
    parts = [f"{unit.name} {doing} {name}"]
    drafts: list[Draft] = []
    assignment = None if trip else assignment_at_the_time(ctx, unit)
    if assignment:
        left = _leaving(ctx, unit, assignment, name)
        parts.append(left.message)
        drafts += left.drafts
        parts.append(_uncounted_patient_warning(ctx, unit, assignment))
    drafts.append(Draft(UnitTransporting(unit.name, place, hospital.id if hospital else "", arrived), ctx.at))
    if not (assignment and assignment.ended) and not (trip and trip.ended):
        parts.append(f"not free until: {unit.name} available")
    outcome = Outcome(joined(*parts), tuple(drafts))
    its_call = assignment or (unit.last if trip else None)
    if its_call:
        return with_note(ctx, outcome, its_call, remark)
    return outcome


def _leaving(ctx: Context, unit: Unit, assignment: Assignment, place: str) -> Outcome:
    if ctx.back_dated_before(assignment.onscene):
        raise Refusal(f"{unit.name} had not reached call {ctx.op.number_of(assignment.call)} by {ctx.time(ctx.at)}.")
    if assignment.ended is None:
        return leaving_with_patient(ctx, assignment, place)
    # It is already on record as clear, and that time turns out to be the end of the trip.
    left = timing_stage(ctx, assignment, Stage.CLEARED)
    back = Draft(UnitService(unit.name, in_service=True), assignment.ended)
    return replace(left, message=f"available from {ctx.time(assignment.ended)}", drafts=(*left.drafts, back))


def _listed_hospital(ctx: Context, place: str) -> Hospital | None:
    """Words that fit no listed hospital, or several, are only kept as they were typed."""
    found = fitting(place, ctx.op.hospitals.values(), lambda hospital: hospital.label)
    if len(found) == 1 and place.casefold() not in ("hospital", "the hospital"):
        return found[0]
    return None


def _on_an_incidents_trip(ctx: Context, unit: Unit, place: str) -> Outcome:
    """The incident's record says where its patients are going, and a second record must not contradict it."""
    aboard = f"{unit.name} is taking {carried(unit, ctx.op)}"
    bound_for = [
        ctx.op.hospitals[patient.hospital] for patient in unit.carrying if patient.hospital in ctx.op.hospitals
    ]
    if place and not fitting(place, bound_for, lambda name: f"the hospital {name}"):
        raise Refusal(f"{aboard}. If it has turned, write: redirect {unit.name} @ {brief(place, 30)}")
    return ctx.outcome(f"{aboard}: logged as contact", UnitHeard(unit.name))


def _uncounted_patient_warning(ctx: Context, unit: Unit, assignment: Assignment) -> str:
    for incident in ctx.op.incidents.values():
        if incident.call == assignment.call and not incident.stood_down:
            advice = f"transport 1 CATEGORY @ HOSPITAL ; {unit.name}"
            return ctx.warn(f"{incident.label} does not count this patient until: {advice}", duty=None)
    return ""
