"""The patients that some words mean: a few by number, one by tag, or those of one trip of a vehicle."""

import re
from collections.abc import Iterator

from stormdesk.commands.context import Context
from stormdesk.model.entry import logical_order
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.hospital import Hospital
from stormdesk.rules.casualty.lookups import find_patient

_SEVERAL_NUMBERS = r"#\d+(?:(?:[\s,]|and)++#?\d+)+"


def as_rostered(ctx: Context, vehicle: str) -> str:
    """The roster's name for a vehicle. M4 must be recorded as Medic 4, so that Medic 4 is then not free."""
    if not vehicle:
        return ""
    unit = ctx.op.unit_named(vehicle)
    if unit:
        return unit.name
    return vehicle


def trips_of(ctx: Context, vehicle: str) -> list[Trip]:
    """One vehicle's trips, however it was spelled each time."""
    name = squeezed(as_rostered(ctx, vehicle))
    if not name:
        return []
    return [trip for trip in ctx.board.casualties.trips if squeezed(as_rostered(ctx, trip.vehicle)) == name]


def bound_for(ctx: Context, hospital: Hospital) -> list[Patient]:
    """The patients who are on their way to a hospital."""
    return [patient for patient in _all_patients(ctx) if patient.leg and patient.hospital == hospital.id]


def patients_on_the_road(ctx: Context, who: str) -> list[Patient]:
    """The patients named, or a vehicle's latest load. All must be en route."""
    trips = _trips_meant(ctx, who)
    if trips:
        patients = trips[-1].aboard
        if not patients:
            raise _trip_is_over(ctx, who, trips[-1])
    else:
        patients = _named_patients(ctx, who)
    for patient in patients:
        if patient.status != "en route":
            raise Refusal(f"Patient {patient.label} is not on the road. Write: send #{patient.number} @ HOSPITAL")
    return patients


def patients_arriving(ctx: Context, who: str, hospital: Hospital | None) -> list[Patient]:
    """The patients named, or those of one trip of a vehicle. Its earlier loads did not come with it."""
    trips = _trips_meant(ctx, who)
    if not trips:
        return _named_patients(ctx, who)
    if ctx.back_dated:
        trips = [trip for trip in trips if trip.left <= ctx.at] or trips
    unended = [trip for trip in trips if trip.aboard]
    expected = [trip for trip in unended if hospital is None or trip.hospital == hospital.id]
    if len({trip.hospital for trip in expected}) > 1:
        loads = " or ".join(f"{_numbers(trip)} at {ctx.op.hospital_title(trip.hospital)}" for trip in expected)
        raise Refusal(f"{brief(who, 20)} may mean {loads}. Say where: arrived {brief(who, 20)} @ HOSPITAL")
    if expected:
        return expected[-1].aboard

    # Nobody aboard was sent to that hospital, so the latest load has gone somewhere other than recorded.
    latest = trips[-1]
    if hospital is None or not latest.aboard:
        raise _trip_is_over(ctx, who, latest)
    if any(trip.hospital == hospital.id and _was_confirmed_after(trip, latest) for trip in trips):
        numbers = " ".join(f"#{patient.number}" for patient in latest.aboard)
        raise Refusal(
            f"{brief(who, 20)}'s arrival there is already recorded. If its next load went there too, write: "
            f"arrived {numbers} @ {hospital.name}"
        )
    return latest.aboard


def _all_patients(ctx: Context) -> Iterator[Patient]:
    for incident in ctx.op.incidents.values():
        yield from incident.patients.values()


def _trips_meant(ctx: Context, who: str) -> list[Trip]:
    """The trips, if the words name a vehicle. One with nobody aboard gives way to a tag that is spelled like it."""
    if who.startswith("#"):
        return []
    trips = trips_of(ctx, who)
    if any(trip.aboard for trip in trips):
        return trips
    if any(key_of(who) in (key_of(patient.tag), str(patient.number)) for patient in _all_patients(ctx)):
        return []
    return trips


def _named_patients(ctx: Context, who: str) -> list[Patient]:
    if not re.fullmatch(_SEVERAL_NUMBERS, who):
        return [find_patient(who, ctx.board)]
    return [find_patient(f"#{number}", ctx.board) for number in dict.fromkeys(re.findall(r"\d+", who))]


def _was_confirmed_after(trip: Trip, latest: Trip) -> bool:
    """Whether a trip's arrival was entered after the latest load left, so that the same words may be a repeat."""
    left = logical_order(latest.riders[0].leg.sent)
    legs = (rider.leg for rider in trip.riders)
    return any(leg.arrived and leg.ending and logical_order(leg.ending) > left for leg in legs)


def _numbers(trip: Trip) -> str:
    return some([f"#{patient.number}" for patient in trip.aboard or trip.patients], 4)


def _trip_is_over(ctx: Context, who: str, trip: Trip) -> Refusal:
    words = f"{brief(who, 20)}'s last trip, with {_numbers(trip)}, is over"
    if trip.arrived:
        words += f": it reached {ctx.op.hospital_title(trip.hospital)} at {ctx.time(trip.arrived)}"
    return Refusal(f"{words}. For any other patient, give the number, as in #3.")
