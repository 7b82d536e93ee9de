"""Where a committed unit has been, and when. There is no GPS, so a drive is taken to be a straight line."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import story_order
from stormdesk.model.facts import Subject
from stormdesk.model.ids import squeezed
from stormdesk.model.incidents.loaded_vehicles import Ride
from stormdesk.model.operation import Operation
from stormdesk.model.region.places import Point
from stormdesk.model.units.facts import UnitElsewhere, UnitService
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import hospital_point, station_point

_STILL_OUT = timedelta(minutes=30)  # For this long after a call, a unit may not be back in quarters.
_USUAL_TRIP_MINUTES = 30


class Outing(Struct, frozen=True, gc=False):
    """A time that a unit spent at one place, or driving to it."""

    since: datetime
    until: datetime | None  # None while it lasts
    place: Point | None  # None if it is not known
    about: Subject  # whose entries end it
    origins: tuple[Point, ...] = ()  # where the drive may have begun
    number: str = ""  # of its call


def outings_of(unit: Unit, op: Operation, start: datetime, end: datetime) -> list[Outing]:
    """Those between two times, in order, with the last before them. A wrong clock may have ended that one early."""
    assignments = sorted(
        (each for each in op.assignments_of(unit.key) if each.begun), key=lambda each: (each.since, each.order)
    )
    outings = [*_to_hospitals(unit, assignments, op), *_with_patients(unit, assignments, op), *_elsewhere(unit, op)]
    outings += _at_incidents(unit, op)
    for index, assignment in enumerate(assignments):
        following = assignments[index + 1 : index + 2]
        long_over = assignment.ended and assignment.ended < start and following and following[0].since < start
        if assignment.since < end and not long_over:
            previous = assignments[index - 1] if index else None
            outings += _on_a_call(unit, assignment, previous, op)
    return sorted(outings, key=lambda outing: outing.since)


def _at_incidents(unit: Unit, op: Operation) -> Iterator[Outing]:
    for posting in unit.postings:
        incident = op.incidents.get(posting.incident)
        yield Outing(posting.began, posting.ended, incident.point if incident else None, ("unit", unit.key))


def _on_a_call(unit: Unit, assignment: Assignment, previous: Assignment | None, op: Operation) -> Iterator[Outing]:
    call = op.calls[assignment.call]
    if call.history:
        return
    about = ("call", call.id)
    arrived = assignment.onscene
    if arrived is None or arrived >= assignment.since:
        origins = _origins(unit, assignment, previous, op)
        yield Outing(assignment.since, arrived or assignment.ended, call.point, about, origins, call.number)
    if arrived:
        yield Outing(arrived, assignment.ended, call.point, about, number=call.number)


def _origins(unit: Unit, assignment: Assignment, previous: Assignment | None, op: Operation) -> tuple[Point, ...]:
    """A unit sets out from its station, from one that it covers, or from the call that it has just left."""
    points = [unit.home or station_point(unit.station, op)]
    cover = op.posture.covers.get(unit.key)
    if cover and cover.at <= assignment.since:
        points.append(station_point(cover.text, op))
    if previous and (previous.ended is None or assignment.since - previous.ended < _STILL_OUT):
        points.append(op.calls[previous.call].point)
    return tuple(filter(None, points))


def _to_hospitals(unit: Unit, assignments: list[Assignment], op: Operation) -> Iterator[Outing]:
    about = ("unit", unit.key)
    for trip in unit.transports:
        hospital = hospital_point(trip.hospital, op)
        left = [each for each in assignments if each.since <= trip.since][-1:]
        origins = tuple(filter(None, (op.calls[each.call].point for each in left)))
        yield Outing(trip.since, trip.arrived or trip.ended, hospital, about, origins)
        if trip.arrived:
            yield Outing(trip.arrived, trip.ended, hospital, about)


def _with_patients(unit: Unit, assignments: list[Assignment], op: Operation) -> Iterator[Outing]:
    """The unit's trips with an incident's patients."""
    for ride in op.rides.get(squeezed(unit.key), ()):
        origins = (ride.scene,) if ride.scene else ()
        until = _end_of(ride, unit, assignments)
        yield Outing(ride.left, until, hospital_point(ride.hospital, op), ("incident", ride.incident), origins)


def _end_of(ride: Ride, unit: Unit, assignments: list[Assignment]) -> datetime | None:
    """Arrivals often go unreported. Such a trip ended when the unit was next known to be back."""
    if ride.ended or any(aboard.since == ride.left for aboard in unit.carrying):
        return ride.ended
    signs = [unit.service_since, *(each.since for each in assignments), *(each.cleared for each in assignments)]
    expected = ride.left + timedelta(minutes=ride.minutes or _USUAL_TRIP_MINUTES)
    return min((at for at in signs if at and at >= ride.left), default=expected)


def _elsewhere(unit: Unit, op: Operation) -> Iterator[Outing]:
    """The unit's time on calls that the feed's filter keeps off the board, whose places are not known."""
    about = ("unit", unit.key)
    since = None
    for entry in story_order(op.about(about)):
        fact = entry.fact
        if isinstance(fact, UnitElsewhere) and fact.call:
            since = since or entry.at
        elif since and (isinstance(fact, UnitElsewhere) or (isinstance(fact, UnitService) and fact.in_service)):
            yield Outing(since, entry.at, None, about)
            since = None
    if since and unit.elsewhere:
        yield Outing(since, None, None, about)
