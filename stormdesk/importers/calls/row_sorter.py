"""Which rows stand for a call, which add to one, and which cannot be taken."""

from datetime import datetime, timedelta
from itertools import pairwise

from stormdesk.importers.calls.gathering import Part
from stormdesk.importers.calls.rows import CallRow
from stormdesk.importers.calls.values import is_address
from stormdesk.importers.reading import Doubts, Skipped
from stormdesk.importers.tables.grid import TextRow, with_cells
from stormdesk.importers.tables.header_names import word_finder
from stormdesk.importers.times.timeline import Timeline
from stormdesk.model.ids import key_of

_FUTURE = timedelta(hours=1)


class RowSorter:
    def __init__(self, timeline: Timeline, doubts: Doubts) -> None:
        self._timeline, self._doubts = timeline, doubts
        self._parts: list[Part] = []
        self._numbered: dict[str, Part] = {}
        self._untimed: list[tuple[TextRow, CallRow, Part | None]] = []
        self._above: Part | None = None
        self._last: Part | None = None
        self.skipped: list[Skipped] = []

    def add(self, source: TextRow, row: CallRow) -> None:
        says_what = row.cad_id or row.nature or row.address or row.point
        if not says_what and not row.stamps[0] and (row.units or row.notes) and self._above:
            # Grouped reports and merged cells state the call once, and list its other units and notes below.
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
            if not known and not _could_be_call(row):
                self._skip(source, "it has no readable time, and too little else to be a call")
                continue
            if not known:
                self._doubts.add(f"A call with no readable time was given {whence}", row.line)
                row.notes += ("The time received is a guess: the export gives none that can be read.",)
            self._parts.append(Part(above.received if above else fallback, [row], timed=False))
        return self._parts

    def _skip(self, row: TextRow, cause: str) -> None:
        self.skipped.append(Skipped(row.line, with_cells(cause, row)))


def _could_be_call(row: CallRow) -> bool:
    """A row with no time may also be a heading or a stray remark."""
    details = sum(map(bool, (row.cad_id, row.nature, row.address or row.point, row.notes, row.phone, row.units)))
    return details > 1 or bool(word_finder("nature").search(row.nature)) or is_address(row.address)
