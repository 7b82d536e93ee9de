"""The patients that some words mean: a few by number, one by tag, or those of one trip of a vehicle."""

import re

from stormdesk.commands.context import Context
from stormdesk.commands.incidents.lookups import find_patient
from stormdesk.model.entry import logical_order
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.hospital import Hospital

_SEVERAL = re.compile(r"#\d+(?:(?:[\s,]|and)++#?\d+)+")


def as_rostered(vehicle: str, ctx: Context) -> str:
    """M4 is Medic 4, which is then not free."""
    unit = ctx.op.unit_named(vehicle) if vehicle else None
    return unit.name if unit else vehicle


def trips_in(ctx: Context, vehicle: str) -> list[Trip]:
    """One vehicle's, however it was spelled each time."""
    name = squeezed(as_rostered(vehicle, ctx))
    if not name:
        return []
    return [trip for trip in ctx.board.casualties.trips if squeezed(as_rostered(trip.vehicle, ctx)) == name]


def under_way(ctx: Context, who: str) -> list[Patient]:
    """Of a vehicle, its latest load."""
    trips = _trips_meant(ctx, who)
    if trips and not trips[-1].aboard:
        raise Refusal(_empty(ctx, who, trips))
    patients = trips[-1].aboard if trips else _named(ctx, who)
    for each in patients:
        if each.status != "en route":
            raise Refusal(f"Patient {each.label} is not on the road. Write: send #{each.number} @ HOSPITAL")
    return patients


def arriving(ctx: Context, who: str, hospital: Hospital | None) -> list[Patient]:
    """Of a vehicle, one trip's: its earlier loads did not come with it."""
    trips = _trips_meant(ctx, who)
    if not trips:
        return _named(ctx, who)
    if ctx.back_dated:
        trips = [trip for trip in trips if trip.left <= ctx.at] or trips
    unended = [trip for trip in trips if trip.aboard]
    expected = [trip for trip in unended if hospital is None or trip.hospital == hospital.id]
    if len({trip.hospital for trip in expected}) > 1:
        ways = " or ".join(f"{_numbers(trip)} at {ctx.op.hospital_name(trip.hospital)}" for trip in expected)
        raise Refusal(f"{brief(who, 20)} may mean {ways}. Say where: arrived {brief(who, 20)} @ HOSPITAL")
    if expected:
        return expected[-1].aboard
    if not (hospital and trips[-1].aboard):
        raise Refusal(_empty(ctx, who, trips))
    if any(trip.hospital == hospital.id and _confirmed_since(trip, trips[-1]) for trip in trips):
        numbers = " ".join(f"#{each.number}" for each in trips[-1].aboard)
        raise Refusal(
            f"{brief(who, 20)}'s arrival there is already recorded. If its next load went there too, write: "
            f"arrived {numbers} @ {hospital.name}"
        )
    return trips[-1].aboard


def _trips_meant(ctx: Context, who: str) -> list[Trip]:
    """A vehicle with nobody aboard yields to a tag that is spelled like it."""
    trips = [] if who.startswith("#") else trips_in(ctx, who)
    if any(trip.aboard for trip in trips):
        return trips
    patients = (each for incident in ctx.op.incidents.values() for each in incident.patients.values())
    return [] if any(key_of(who) in (key_of(each.tag), str(each.number)) for each in patients) else trips


def _named(ctx: Context, who: str) -> list[Patient]:
    if not _SEVERAL.fullmatch(who):
        return [find_patient(who, ctx.board)]
    return [find_patient(f"#{number}", ctx.board) for number in dict.fromkeys(re.findall(r"\d+", who))]


def _confirmed_since(trip: Trip, latest: Trip) -> bool:
    """Whether its arrival was entered after the latest load left, so that the same words may be a repeat."""
    left = logical_order(latest.riders[0].leg.sent)
    return any(leg.arrived and leg.ending and logical_order(leg.ending) > left for _, leg in trip.riders)


def _numbers(trip: Trip) -> str:
    return some([f"#{each.number}" for each in trip.aboard or trip.patients], 4)


def _empty(ctx: Context, who: str, trips: list[Trip]) -> str:
    last = trips[-1]
    words = f"{brief(who, 20)}'s last trip, with {_numbers(last)}, is over"
    if last.arrived:
        words += f": it reached {ctx.op.hospital_name(last.hospital)} at {ctx.time(last.arrived)}"
    return f"{words}. For any other patient, give the number, as in #3."
