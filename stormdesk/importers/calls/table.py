"""A table as calls."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from stormdesk.importers.calls.columns import CALL_FIELDS, TIMES, call_columns, guess_call_columns, named
from stormdesk.importers.calls.gathering import gather, record_of
from stormdesk.importers.calls.layout import CallColumns
from stormdesk.importers.calls.own_calls import read_own_calls
from stormdesk.importers.calls.own_table import is_own
from stormdesk.importers.calls.row_sorter import RowSorter
from stormdesk.importers.calls.rows import CallRowReader
from stormdesk.importers.reading import Doubts, Progress, Reading
from stormdesk.importers.tables.columns import checked_mapping, column_samples, missing_column
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import LIKELY, SURE
from stormdesk.importers.times.date_order import date_order
from stormdesk.importers.times.timeline import Timeline
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief, some
from stormdesk.model.records import CallRecord
from stormdesk.model.times import stored

__all__ = ["CALL_FIELDS", "guess_call_columns", "read_calls"]

_WHAT = {"nature", "address", "id", "notes", "point", "lat"}


def read_calls(
    table: Table,
    zone: ZoneInfo,
    *,
    now: datetime,
    mapping: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    channels: Sequence[str] = (),
    progress: Progress = None,
    live: bool = False,
) -> Reading[CallRecord]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    if is_own(table.headers):
        if mapping:
            raise Refusal("This is StormDesk's own export, which is read as it is. Its columns cannot be mapped.")
        return read_own_calls(table, zone, progress)
    chosen = checked_mapping(mapping, CALL_FIELDS, table.headers)
    used = call_columns(table, chosen)
    if table.headers:
        _check_is_calls(table, used, chosen)
    doubts = Doubts()
    layout = CallColumns(table, used, chosen)
    reader = CallRowReader(layout, channels, doubts)
    rows = [reader.read(row) for row in _reporting(table.rows, progress, 0)]
    days = {stamp.day for row in rows for stamp in row.stamps if stamp} | {row.day for row in rows}
    today = now.astimezone(zone).date() if live else None
    order = date_order([day for day in days if day and day.open], zone, day_first, today)
    sorter = RowSorter(Timeline(zone, now, order.day_first, doubts), doubts)
    for source, row in zip(_reporting(table.rows, progress, 0.5), rows, strict=True):
        sorter.add(source, row)
    parts = sorter.finished(stored(now))
    if table.rows and not parts:
        first = sorter.skipped[0]
        raise Refusal(f"No row of this file could be read as a call. Line {first.line}: {first.cause}.")
    lists_units = layout.lists_units or any(len(row.units) > 1 for row in rows)
    records = [record_of(call, lists_units, "closed" in used) for call in gather(parts, zone, not lists_units, doubts)]
    warnings = [*table.warnings, *(_lacks(used, layout) if rows else ()), order.warning, *doubts.sentences()]
    skipped = sorted((*table.skipped, *sorter.skipped), key=lambda row: row.line)
    return Reading(records, len(rows) + len(table.skipped), used, skipped, [w for w in warnings if w], order.sentence)


def _reporting(rows: list[TextRow], progress: Progress, start: float) -> Iterator[TextRow]:
    for place, row in enumerate(rows):
        if progress and place % 2000 == 0:
            progress(start + place / len(rows) / 2)
        yield row


def _check_is_calls(table: Table, used: Mapping[str, str], chosen: Mapping[str, str]) -> None:
    """A ledger has dates and descriptions, and a hospital list addresses and types: it takes more than either."""
    typed = "nature" in used and ("nature" in chosen or named("nature", used["nature"]) >= SURE)
    timed, dated = bool(used.keys() & set(TIMES)), bool(used.keys() & {"date", "day"})
    if not timed and "received" not in chosen:
        _check_times_can_be_read(table, used)
    if not timed and dated + typed + ("address" in used) < 2:
        lack = "the time a call was received"
    elif not used.keys() & _WHAT:
        lack = "a call's type, address or number"
    else:
        return
    if not table.headed:
        raise Refusal(f"This is not a table of calls: it has no header row, and no column holds {lack}.")
    raise missing_column("a table of calls", lack, table)


def _check_times_can_be_read(table: Table, used: Mapping[str, str]) -> None:
    """Otherwise a whole file in an unknown form of date would be taken as calls that came in this minute."""
    for header, column in column_samples(table).items():
        if header not in used.values() and named("received", header) >= LIKELY and column.values and not column.stamps:
            raise Refusal(
                f'The column "{header}" cannot be read as dates or times: it has "{brief(column.values[0])}". '
                'Write them as 2026-06-01 14:05, or map "received" to another column or to nothing.'
            )


def _lacks(used: Mapping[str, str], layout: CallColumns) -> list[str]:
    warnings = []
    if "nature" not in used:
        warnings.append("The file has no call type column, so its calls cannot be ranked by type.")
    if not used.keys() & {"address", "lat", "point"}:
        warnings.append("The file has no address column.")
    if layout.unused_times and not used.keys() >= {"received", "dispatched", "onscene", "cleared"}:
        warnings.append(f"These columns hold times but were not recognised: {some(layout.unused_times, 10)}.")
    return warnings
