"""How long each unit worked."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from stormdesk.model.calls.call import Assignment
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.units.unit import Unit
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.rules.duties.duty import earliest
from stormdesk.rules.review.workload import trip_span, trips_by_vehicle

Span = tuple[datetime, datetime]


def hours(edition: Edition) -> Data:
    op = edition.board.op
    names = {key_of(each.unit): each.unit for call in op.calls.values() for each in call.assignments if each.unit}
    names |= {key: unit.name for key, unit in op.units.items()}
    carriers = trips_by_vehicle(op)
    names = {key: name for key, (name, _) in carriers.items()} | names
    trips = {key: carriers[key][1] if key in carriers else [] for key in names}
    driven = {key: [trip_span(each) for each in trips[key]] for key in names}
    on_a_trip = {key for key, each in trips.items() if each and _is_under_way(each[-1], op.units.get(key))}
    work = {key: [each for each in op.assignments_of(key) if each.begun] for key in names}
    columns: Columns[str] = {
        "unit_id_reported": lambda key: names[key],
        "unit_type": lambda key: op.units[key].type if key in op.units else "",
        "station": lambda key: op.units[key].station if key in op.units else "",
        "calls": lambda key: len({each.call for each in work[key]}),
        "assignments": lambda key: len(work[key]),
        "hours": lambda key: _hours([*(_span(_start(each), each.cleared) for each in work[key]), *driven[key]]),
        "hours_on_scene": lambda key: _hours([_span(each.onscene, each.cleared) for each in work[key]]),
        "still_out": lambda key: sum(each.working for each in work[key]) + (key in on_a_trip),
        "untimed": lambda key: _untimed(work[key]) + driven[key].count(None) - (key in on_a_trip),
        "first_out": lambda key: earliest(*map(_start, work[key]), *(each.left for each in trips[key])),
        "last_clear": lambda key: _last_clear(work[key], driven[key]),
        "trips": lambda key: len(trips[key]),
        "hours_transporting": lambda key: _hours(driven[key]),
        "ours": lambda key: key in op.units and op.units[key].ours,
    }
    return data_of(columns, sorted(names), op.zone)


def _is_under_way(trip: Trip, unit: Unit | None) -> bool:
    return trip_span(trip) is None and bool(unit.carrying if unit else trip.aboard)


def _untimed(assignments: list[Assignment]) -> int:
    return sum(not (each.working or _span(_start(each), each.cleared)) for each in assignments)


def _last_clear(assignments: list[Assignment], trips: list[Span | None]) -> datetime | None:
    ends = [*(each.cleared for each in assignments), *(span[1] for span in trips if span)]
    return max(filter(None, ends), default=None)


def _start(assignment: Assignment) -> datetime | None:
    return assignment.dispatched or assignment.responded


def _span(start: datetime | None, end: datetime | None) -> Span | None:
    return (start, end) if start and end and start <= end else None


def _hours(spans: list[Span | None]) -> float | None:
    """Work of which no length is known is not zero hours."""
    return round(_covered(filter(None, spans)) / timedelta(hours=1), 2) if any(spans) or not spans else None


def _covered(spans: Iterable[Span]) -> timedelta:
    """CAD may list a unit on two calls at once, and that time counts once."""
    total, reached = timedelta(), None
    for start, end in sorted(spans):
        total += max(end - max(start, reached or start), timedelta())
        reached = max(end, reached or end)
    return total
