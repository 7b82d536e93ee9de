"""The table of how long each unit worked."""

from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.units.transports import Transport
from stormdesk.model.units.unit import Unit
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.rules.review.workload import run_span, time_covered, transport_span, trip_span, trips_by_vehicle

Span = tuple[datetime, datetime]


class _UnitWork(Struct, frozen=True):
    """One unit's runs on calls, and its trips with patients."""

    name: str
    unit: Unit | None  # None if it is not on the roster
    assignments: list[Assignment]
    trips: list[Trip]

    @property
    def call_spans(self) -> list[Span | None]:
        """From dispatch to clear for each assignment, or None where that is not known."""
        return [run_span(assignment) for assignment in self.assignments]

    @property
    def scene_spans(self) -> list[Span | None]:
        return [_span(assignment.as_measured.onscene, assignment.cleared) for assignment in self.assignments]

    @property
    def trip_spans(self) -> list[Span | None]:
        return [trip_span(trip) for trip in self.trips]

    @property
    def transports(self) -> tuple[Transport, ...]:
        """Its trips with the patients of ordinary calls."""
        return self.unit.transports if self.unit else ()

    @property
    def hospital_spans(self) -> list[Span | None]:
        """Every trip to a hospital, for an incident or for an ordinary call."""
        return self.trip_spans + [transport_span(trip) for trip in self.transports]

    @property
    def is_on_a_trip(self) -> bool:
        if not self.trips or trip_span(self.trips[-1]):
            return False
        if self.unit:
            return bool(self.unit.carrying)
        return bool(self.trips[-1].aboard)


def hours(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[_UnitWork] = {
        "unit_id_reported": lambda work: work.name,
        "unit_type": lambda work: work.unit.type if work.unit else "",
        "station": lambda work: work.unit.station if work.unit else "",
        "calls": lambda work: len({assignment.call for assignment in work.assignments}),
        "assignments": lambda work: len(work.assignments),
        "hours": lambda work: _hours(work.call_spans + work.hospital_spans),
        "hours_on_scene": lambda work: _hours(work.scene_spans),
        "still_out": _still_out,
        "untimed": _untimed,
        "first_out": _first_out,
        "last_clear": _last_clear,
        "trips": lambda work: len(work.trips) + len(work.transports),
        "hours_transporting": lambda work: _hours(work.hospital_spans),
        "ours": lambda work: work.unit is not None and work.unit.ours,
    }
    return data_of(columns, _work_of_each_unit(op), op.zone)


def _work_of_each_unit(op: Operation) -> list[_UnitWork]:
    """Every unit that carried patients, was on a call or is on the roster. The roster's spelling of a name wins."""
    names = {}
    trips = {}
    for key, (name, vehicle_trips) in trips_by_vehicle(op).items():
        names[key] = name
        trips[key] = vehicle_trips
    for call in op.calls.values():
        names |= {key_of(assignment.unit): assignment.unit for assignment in call.assignments if assignment.unit}
    names |= {key: unit.name for key, unit in op.units.items()}

    work = []
    for key in sorted(names):
        assignments = [assignment for assignment in op.assignments_of(key) if assignment.begun]
        work.append(_UnitWork(names[key], op.units.get(key), assignments, trips.get(key, [])))
    return work


def _still_out(work: _UnitWork) -> int:
    runs = sum(assignment.working for assignment in work.assignments)
    if work.is_on_a_trip or (work.unit and work.unit.transport):
        return runs + 1
    return runs


def _untimed(work: _UnitWork) -> int:
    """How many runs are over, but lack the times that would give their length."""
    finished = [assignment for assignment in work.assignments if not assignment.working]
    on_calls = sum(run_span(assignment) is None for assignment in finished)
    on_trips = work.trip_spans.count(None)
    if work.is_on_a_trip:  # that trip has no length because it is not over
        on_trips -= 1
    return on_calls + on_trips


def _first_out(work: _UnitWork) -> datetime | None:
    starts = [_start(assignment) for assignment in work.assignments] + [trip.left for trip in work.trips]
    return min(filter(None, starts), default=None)


def _last_clear(work: _UnitWork) -> datetime | None:
    ends = [assignment.cleared for assignment in work.assignments]
    ends += [end for _, end in filter(None, work.hospital_spans)]
    return max(filter(None, ends), default=None)


def _start(assignment: Assignment) -> datetime | None:
    return assignment.dispatched or assignment.responded


def _span(start: datetime | None, end: datetime | None) -> Span | None:
    if start and end and start <= end:
        return start, end
    return None


def _hours(spans: list[Span | None]) -> float | None:
    """The hours that the spans cover. If there was work but none of it is timed, that is None and not zero."""
    known = [span for span in spans if span]
    if spans and not known:
        return None
    return round(time_covered(known) / timedelta(hours=1), 2)
