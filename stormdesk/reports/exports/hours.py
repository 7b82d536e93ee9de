"""How long each unit worked."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from stormdesk.model.call import Assignment
from stormdesk.model.ids import key_of
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of

Span = tuple[datetime, datetime]


def hours(edition: Edition) -> Data:
    op = edition.board.op
    names = {key_of(each.unit): each.unit for call in op.calls.values() for each in call.assignments if each.unit}
    names |= {key: unit.name for key, unit in op.units.items()}
    work = {key: [each for each in op.assignments_of(key) if each.begun] for key in names}
    columns: Columns[str] = {
        "unit_id_reported": lambda key: names[key],
        "unit_type": lambda key: op.units[key].type if key in op.units else "",
        "station": lambda key: op.units[key].station if key in op.units else "",
        "calls": lambda key: len({each.call for each in work[key]}),
        "assignments": lambda key: len(work[key]),
        "hours": lambda key: _hours([_span(_start(each), each.cleared) for each in work[key]]),
        "hours_on_scene": lambda key: _hours([_span(each.onscene, each.cleared) for each in work[key]]),
        "still_out": lambda key: sum(each.working for each in work[key]),
        "untimed": lambda key: sum(not (each.working or _span(_start(each), each.cleared)) for each in work[key]),
        "first_out": lambda key: min(filter(None, map(_start, work[key])), default=None),
        "last_clear": lambda key: max((each.cleared for each in work[key] if each.cleared), default=None),
    }
    return data_of(columns, sorted(names), op.zone)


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
