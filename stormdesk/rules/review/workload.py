"""What each unit did, and for how long."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.trips import Trip, trips_of
from stormdesk.model.operation import Operation


@dataclass
class Work:
    """One unit's or vehicle's runs: to calls, and to hospitals."""

    unit: str
    calls: set[str] = field(default_factory=set)
    spells: list[tuple[datetime, datetime]] = field(default_factory=list)  # the runs that have a start and an end
    untimed: int = 0  # the other runs
    trips: int = 0

    @property
    def committed(self) -> timedelta:
        """Time on two calls at once counts once."""
        total, reached = timedelta(), None
        for start, end in sorted(self.spells):
            total += max(end - max(start, reached or start), timedelta())
            reached = max(end, reached or end)
        return total

    @property
    def longest(self) -> timedelta:
        return max((end - start for start, end in self.spells), default=timedelta())


def trips_by_vehicle(op: Operation) -> dict[str, tuple[str, list[Trip]]]:
    """Each vehicle's name and trips, by its key as a unit. It need not be on the roster."""
    found: dict[str, tuple[str, list[Trip]]] = {}
    spellings: dict[str, str] = {}
    for trip in (each for each in trips_of(op.incidents.values()) if each.vehicle):
        unit = op.unit_named(trip.vehicle)
        name = unit.name if unit else spellings.setdefault(squeezed(trip.vehicle), trip.vehicle)
        found.setdefault(key_of(name), (name, []))[1].append(trip)
    return found


def trip_span(trip: Trip) -> tuple[datetime, datetime] | None:
    """None where its end is not recorded: a guess at one would be hours that the record does not show."""
    end = trip.arrived or trip.ended
    return (trip.left, end) if end and trip.left <= end else None


def workloads(op: Operation) -> list[Work]:
    """Of each unit that was sent somewhere or carried a patient, the busiest first."""
    works: dict[str, Work] = {}
    for call in op.calls.values():
        for each in call.assignments:
            if each.begun and each.unit and not each.moved:
                work = works.setdefault(key_of(each.unit), Work(each.unit))
                work.calls.add(call.id)
                start = each.dispatched or each.enroute
                if start and each.cleared and start <= each.cleared:
                    work.spells.append((start, each.cleared))
                else:
                    work.untimed += 1
    for key, (name, trips) in trips_by_vehicle(op).items():
        work = works.setdefault(key, Work(name))
        spans = [span for trip in trips if (span := trip_span(trip))]
        work.trips, work.spells = len(trips), work.spells + spans
        work.untimed += len(trips) - len(spans)
    return sorted(works.values(), key=lambda each: (-each.committed, -len(each.calls), each.unit))
