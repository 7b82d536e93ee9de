"""What each unit did, and for how long."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.trips import Trip, trips_of
from stormdesk.model.operation import Operation
from stormdesk.model.units.transports import Transport


@dataclass
class Workload:
    """One unit's or vehicle's runs: to calls, and to hospitals."""

    unit: str
    calls: set[str] = field(default_factory=set)
    spells: list[tuple[datetime, datetime]] = field(default_factory=list)  # the runs that have a start and an end
    untimed: int = 0  # how many other runs there were
    trips: int = 0

    @property
    def committed(self) -> timedelta:
        """Its time on runs. Time on two calls at once counts once."""
        return time_covered(self.spells)

    @property
    def longest(self) -> timedelta:
        return max((end - start for start, end in self.spells), default=timedelta())


class VehicleTrips(NamedTuple):
    """One vehicle's trips with patients."""

    name: str
    trips: list[Trip]


def time_covered(spans: Iterable[tuple[datetime, datetime]]) -> timedelta:
    """CAD may list a unit on two calls at once, and that time counts once."""
    total = timedelta()
    counted_until = None
    for start, end in sorted(spans):
        if counted_until:
            start = max(start, counted_until)
        if end >= start:
            total += end - start
            counted_until = end
    return total


def trips_by_vehicle(op: Operation) -> dict[str, VehicleTrips]:
    """By each vehicle's key as a unit. One that is not on the roster goes by the first spelling of its name."""
    vehicles: dict[str, VehicleTrips] = {}
    spellings: dict[str, str] = {}
    for trip in trips_of(op.incidents.values()):
        if trip.vehicle:
            unit = op.unit_named(trip.vehicle)
            name = unit.name if unit else spellings.setdefault(squeezed(trip.vehicle), trip.vehicle)
            vehicles.setdefault(key_of(name), VehicleTrips(name, [])).trips.append(trip)
    return vehicles


def trip_span(trip: Trip) -> tuple[datetime, datetime] | None:
    """None where its end is not recorded: a guess at one would be hours that the record does not show."""
    end = trip.arrived or trip.ended
    if end and trip.left <= end:
        return trip.left, end
    return None


def workloads(op: Operation) -> list[Workload]:
    """The work of each unit that was sent somewhere or carried a patient, the busiest first."""
    works: dict[str, Workload] = {}
    for call in op.calls.values():
        for run in call.assignments:
            if run.begun and run.unit and not run.moved:
                work = works.setdefault(key_of(run.unit), Workload(run.unit))
                work.calls.add(call.id)
                _add_run(work, run_span(run))
    for key, vehicle in trips_by_vehicle(op).items():
        work = works.setdefault(key, Workload(vehicle.name))
        work.trips = len(vehicle.trips)
        for trip in vehicle.trips:
            _add_run(work, trip_span(trip))
    for key, unit in op.units.items():
        for transport in unit.transports:
            work = works.setdefault(key, Workload(unit.name))
            work.trips += 1
            _add_run(work, transport_span(transport))
    return sorted(works.values(), key=lambda work: (-work.committed, -len(work.calls), work.unit))


def transport_span(transport: Transport) -> tuple[datetime, datetime] | None:
    if transport.ended and transport.since <= transport.ended:
        return transport.since, transport.ended
    return None


def run_span(run: Assignment) -> tuple[datetime, datetime] | None:
    start = run.dispatched or run.responded
    if start and run.cleared and start <= run.cleared:
        return start, run.cleared
    return None


def _add_run(work: Workload, span: tuple[datetime, datetime] | None) -> None:
    if span:
        work.spells.append(span)
    else:
        work.untimed += 1
