"""Reading a table as calls."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import chain
from zoneinfo import ZoneInfo

from stormdesk.importers.calls.columns import narrowed
from stormdesk.importers.calls.coordinates import (
    COORDINATE_FIELDS,
    NO_SYSTEM,
    PointReader,
    projected_columns,
    system_for,
)
from stormdesk.importers.calls.fields import CALL_FIELDS, TIMES, header_score
from stormdesk.importers.calls.gathering import ExportKind, gather, record_of
from stormdesk.importers.calls.layout import CallColumns
from stormdesk.importers.calls.own_calls import read_own_calls
from stormdesk.importers.calls.own_table import is_own_export
from stormdesk.importers.calls.row_sorter import RowSorter
from stormdesk.importers.calls.rows import CallRow, CallRowReader
from stormdesk.importers.calls.sense import CanRank, call_warnings, column_warnings
from stormdesk.importers.calls.steadiness import columns_as_before
from stormdesk.importers.calls.unit_times import UnitTimes
from stormdesk.importers.gis.projection import System
from stormdesk.importers.reading import Doubts, Progress, Reading
from stormdesk.importers.tables.columns import checked_mapping, column_samples, in_field_order, missing_column
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import LIKELY, SURE
from stormdesk.importers.times.date_order import date_order
from stormdesk.importers.times.stamps import Day
from stormdesk.importers.times.timeline import Timeline
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.records import CallRecord
from stormdesk.model.times import stored

_DESCRIBING_FIELDS = {"nature", "address", "id", "notes", "point", "lat"}
_ROWS_BETWEEN_REPORTS = 2000


def read_calls(
    table: Table,
    zone: ZoneInfo,
    *,
    now: datetime,
    mapping: Mapping[str, str] | None = None,
    earlier: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    crs: str = "",
    channels: Sequence[str] = (),
    can_rank: CanRank | None = None,
    progress: Progress = None,
    live: bool = False,
) -> Reading[CallRecord]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off. `live` is for a feed.

    `crs` is the coordinate system that the agency names for X and Y. `earlier` is a feed's guess at earlier looks.
    """
    if is_own_export(table.headers):
        if mapping:
            raise Refusal("This is StormDesk's own export, which is read as it is. Its columns cannot be mapped.")
        return read_own_calls(table, zone, progress)
    chosen = checked_mapping(mapping, CALL_FIELDS, table.headers)
    unit_times = UnitTimes(narrowed(table, chosen), chosen)
    table = unit_times.table
    used, changes_held_back = columns_as_before(table, chosen, earlier or {})
    if table.headers:
        _check_is_calls(table, used, chosen)

    doubts = Doubts()
    used, system = _with_projected_columns(table, used, chosen, crs, doubts)
    columns = CallColumns(table, used, chosen)
    points = PointReader(system, doubts, is_in_america=zone.key.startswith(("America/", "US/", "Canada/")))
    reader = CallRowReader(columns, points, channels, doubts)
    places = _half_the_work(len(table.rows), progress, done_before=0)
    rows_by_place = [unit_times.rows_at(place, reader.read, used.values()) for place in places]
    rows = list(chain.from_iterable(rows_by_place))

    today = now.astimezone(zone).date() if live else None
    order = date_order(_days_in_either_order(rows), zone, day_first, today)
    sorter = RowSorter(Timeline(zone, now, order.day_first, doubts), doubts)
    for place in _half_the_work(len(table.rows), progress, done_before=0.5):
        for row in rows_by_place[place]:
            sorter.add(table.rows[place], row)
    groups = sorter.finish(stored(now))
    if rows and not groups:
        first = sorter.skipped[0]
        raise Refusal(f"No row of this file could be read as a call. Line {first.line}: {first.cause}.")

    lists_all_units = columns.lists_all_units or any(len(row.units) > 1 for row in rows)
    calls = gather(groups, zone, doubts, row_per_unit=not lists_all_units or len(rows) > len(table.rows))
    kind = ExportKind(lists_all_units, has_closed_column="closed" in used, states_closing=columns.states_closing)
    records = [record_of(call, kind) for call in calls]

    warnings = [*table.warnings, *changes_held_back]
    if rows:
        warnings += [*column_warnings(used, chosen, columns), *call_warnings(records, columns, can_rank)]
    warnings += [order.warning, *doubts.sentences()]
    skipped = sorted((*table.skipped, *sorter.skipped), key=lambda row: row.line)
    return Reading(records, table.row_count, used, skipped, list(filter(None, warnings)), order.sentence)


def _with_projected_columns(
    table: Table, used: dict[str, str], chosen: Mapping[str, str], crs: str, doubts: Doubts
) -> tuple[dict[str, str], System | None]:
    """The mapping with an X and a Y in feet or meters, and their system. A system that is not named is not guessed."""
    samples = column_samples(table)
    projected = projected_columns(samples, used)
    system = system_for(crs, table.crs, samples, projected)
    if any(chosen.get(field) == "" for field in COORDINATE_FIELDS) or projected.items() <= used.items():
        return used, system
    if system is None:
        doubts.add(NO_SYSTEM, table.rows[0].line, " and ".join(reversed(projected.values())))
        return used, None
    return in_field_order({**used, **projected, **chosen}, CALL_FIELDS), system


def _half_the_work(count: int, progress: Progress, done_before: float) -> Iterator[int]:
    """The rows' places, reporting progress for one of the two passes over them."""
    for place in range(count):
        if progress and place % _ROWS_BETWEEN_REPORTS == 0:
            progress(done_before + place / count / 2)
        yield place


def _days_in_either_order(rows: list[CallRow]) -> list[Day]:
    days = {row.day for row in rows}
    for row in rows:
        days.update([stamp.day for stamp in row.stamps if stamp])
    return [day for day in days if day and day.either_order]


def _check_is_calls(table: Table, used: Mapping[str, str], chosen: Mapping[str, str]) -> None:
    if not used.keys() & set(TIMES):
        if "received" not in chosen:
            _check_times_can_be_read(table, used)
        if not _could_be_calls_with_no_times(used, chosen):
            raise _not_calls(table, "the time a call was received")
    if not used.keys() & _DESCRIBING_FIELDS:
        raise _not_calls(table, "a call's type, address or number")


def _could_be_calls_with_no_times(used: Mapping[str, str], chosen: Mapping[str, str]) -> bool:
    """It takes two of a date, an address and a sure call type, since ledgers and hospital lists have one."""
    has_date = "date" in used or "day" in used
    has_call_type = "nature" in used and ("nature" in chosen or header_score("nature", used["nature"]) >= SURE)
    return sum((has_date, has_call_type, "address" in used)) >= 2


def _not_calls(table: Table, lacking: str) -> Refusal:
    if table.headed:
        return missing_column("a table of calls", lacking, table)
    return Refusal(f"This is not a table of calls: it has no header row, and no column holds {lacking}.")


def _check_times_can_be_read(table: Table, used: Mapping[str, str]) -> None:
    """Otherwise a whole file in an unknown form of date would be taken as calls that came in this minute."""
    for header, column in column_samples(table).items():
        is_unreadable = column.values and not column.stamps
        if header not in used.values() and header_score("received", header) >= LIKELY and is_unreadable:
            raise Refusal(
                f'The column "{header}" cannot be read as dates or times: it has "{brief(column.values[0])}". '
                'Write them as 2026-06-01 14:05, or map "received" to another column or to nothing.'
            )
