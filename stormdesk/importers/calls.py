"""A table as calls."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from stormdesk.importers.call_columns import CALL_FIELDS, TIMES, call_columns, guess_call_columns, named
from stormdesk.importers.call_rows import CallRow, RowReader
from stormdesk.importers.columns import checked
from stormdesk.importers.date_order import date_order
from stormdesk.importers.gathering import Part, gather, record_of
from stormdesk.importers.grid import Row, Table
from stormdesk.importers.names import SURE
from stormdesk.importers.reading import Doubts, Progress, Reading, Skipped
from stormdesk.importers.times import Timeline
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.records import CallRecord
from stormdesk.model.times import stored

__all__ = ["CALL_FIELDS", "guess_call_columns", "read_calls"]

_WHEN = {*TIMES, "date", "day"}
_WHAT = {"nature", "address", "id", "notes", "point", "lat"}
_FUTURE = timedelta(hours=1)


def read_calls(
    table: Table,
    zone: ZoneInfo,
    *,
    now: datetime,
    mapping: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    channels: Sequence[str] = (),
    progress: Progress = None,
) -> Reading[CallRecord]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    chosen = checked(mapping, CALL_FIELDS, table.headers)
    used = call_columns(table, chosen)
    if table.headers:
        _check_is_calls(table, used, chosen)
    doubts = Doubts()
    reader = RowReader(table, used, chosen, channels, doubts)
    rows = [reader.read(row) for row in _reporting(table.rows, progress, 0)]
    days = {stamp.day for row in rows for stamp in row.stamps if stamp} | {row.day for row in rows}
    order = date_order([day for day in days if day and day.open], zone, day_first)
    sorter = _Sorter(Timeline(zone, now, order.day_first, doubts), doubts)
    for source, row in zip(_reporting(table.rows, progress, 0.5), rows, strict=True):
        sorter.add(source, row)
    parts = sorter.finished(stored(now))
    if table.rows and not parts:
        first = sorter.skipped[0]
        raise Refusal(f"No row of this file could be read as a call. Line {first.line}: {first.cause}.")
    lists_units = reader.lists_units or any(len(row.units) > 1 for row in rows)
    records = [record_of(call, lists_units, "closed" in used) for call in gather(parts, zone, not lists_units, doubts)]
    warnings = [*table.warnings, *(_lacks(used, reader) if rows else ()), order.warning, *doubts.sentences()]
    skipped = sorted((*table.skipped, *sorter.skipped), key=lambda row: row.line)
    return Reading(records, len(rows) + len(table.skipped), used, skipped, [w for w in warnings if w], order.sentence)


def _reporting(rows: list[Row], progress: Progress, start: float) -> Iterator[Row]:
    for place, row in enumerate(rows):
        if progress and place % 2000 == 0:
            progress(start + place / len(rows) / 2)
        yield row


def _check_is_calls(table: Table, used: Mapping[str, str], chosen: Mapping[str, str]) -> None:
    typed = "nature" in used and ("nature" in chosen or named("nature", used["nature"]) >= SURE)
    if not used.keys() & _WHEN and not (typed and "address" in used):
        lack = "the time a call was received"
    elif not used.keys() & _WHAT:
        lack = "a call's type, address or number"
    else:
        return
    if not table.headed:
        raise Refusal(f"This is not a table of calls: it has no header row, and no column holds {lack}.")
    raise Refusal(
        f"This is not a table of calls: no column was found for {lack}. "
        f"If there is one, map it. The columns are: {some(table.headers, 40)}."
    )


def _lacks(used: Mapping[str, str], reader: RowReader) -> list[str]:
    warnings = []
    if "nature" not in used:
        warnings.append("The file has no call type column, so its calls cannot be ranked by type.")
    if not used.keys() & {"address", "lat", "point"}:
        warnings.append("The file has no address column.")
    if reader.unused_times and not used.keys() >= {"received", "dispatched", "onscene", "cleared"}:
        warnings.append(f"These columns hold times but were not recognised: {some(reader.unused_times, 10)}.")
    return warnings


class _Sorter:
    """Sorts rows into those that stand for a call, those that add to one, and those that cannot be taken."""

    def __init__(self, timeline: Timeline, doubts: Doubts) -> None:
        self._timeline, self._doubts = timeline, doubts
        self._parts: list[Part] = []
        self._numbered: dict[str, Part] = {}
        self._untimed: list[tuple[Row, CallRow, Part | None]] = []
        self._above: Part | None = None
        self._last: Part | None = None
        self.skipped: list[Skipped] = []

    def add(self, source: Row, row: CallRow) -> None:
        says_what = row.cad_id or row.nature or row.address or row.point
        if not says_what and not row.stamps[0] and row.units and self._above:
            # Grouped reports and merged cells state the call once, and list its other units below.
            self._place(row, self._above)
            self._above.rows.append(row)
            return
        earlier = self._numbered.get(key_of(row.cad_id)) if not row.stamps[0] else None
        received = self._place(row, earlier)
        self._above = None
        if received is None:
            self._untimed.append((source, row, self._last))
        elif says_what or row.notes or row.caller or row.phone or row.units:
            self._above = self._last = Part(received, [row])
            self._parts.append(self._last)
            if row.cad_id:
                self._numbered.setdefault(key_of(row.cad_id), self._last)
        else:
            self._skip(source, "it has a time but no number, call type or address")

    def _place(self, row: CallRow, call: Part | None) -> datetime | None:
        row.times = self._timeline.place(row.line, row.day, row.stamps, call.received if call else None)
        known = [time for time in row.times[:5] if time]
        if any(later < earlier for earlier, later in pairwise(known)):
            self._doubts.add("Times run backwards; negative spans are left out of the statistics", row.line)
        received = row.times[0] or min(known, default=row.times[5])
        if received and received > self._timeline.now + _FUTURE:
            self._doubts.add("A call is dated in the future; check the zone and the date order", row.line)
        return received

    def finished(self, now: datetime) -> list[Part]:
        """A call with no time borrows that of the row above, which unlike the clock is the same at the next import."""
        fallback = self._parts[0].received if self._parts else now
        whence = "that of the nearest row" if self._parts else "the time of the import"
        for source, row, above in self._untimed:
            known = bool(row.cad_id) and key_of(row.cad_id) in self._numbered
            details = sum(map(bool, (row.cad_id, row.nature, row.address or row.point, row.notes, row.phone)))
            if not known and (details < 2 and not (row.nature and row.units)):
                self._skip(source, "it has no readable time, and too little else to be a call")
                continue
            if not known:
                self._doubts.add(f"A call with no readable time was given {whence}", row.line)
                row.notes += ("The time received is a guess: the export gives none that can be read.",)
            self._parts.append(Part(above.received if above else fallback, [row], timed=False))
        return self._parts

    def _skip(self, row: Row, cause: str) -> None:
        self.skipped.append(Skipped(row.line, f'{cause} ("{brief(", ".join(filter(None, row.cells)))}")'))
