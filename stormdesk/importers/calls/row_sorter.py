"""Deciding which rows of an export stand for a call, which only add to one, and which cannot be taken."""

from datetime import datetime, timedelta
from itertools import pairwise

from msgspec import Struct

from stormdesk.importers.calls.fields import CLOSED, RECEIVED
from stormdesk.importers.calls.gathering import RowGroup
from stormdesk.importers.calls.rows import CallRow
from stormdesk.importers.looks import is_address
from stormdesk.importers.reading import Doubts, Skipped
from stormdesk.importers.tables.grid import TextRow, with_cells
from stormdesk.importers.tables.header_names import word_finder
from stormdesk.importers.times.timeline import Timeline
from stormdesk.model.ids import key_of

_CLOCK_ALLOWANCE = timedelta(hours=1)  # a call further ahead than this is dated wrongly


class _UntimedRow(Struct, frozen=True):
    """A row with no readable time, which is decided once the whole file has been seen."""

    cells: TextRow
    row: CallRow
    group_above: RowGroup | None


class RowSorter:
    """A pass down an export that settles each row's times, and sorts the rows into groups that stand for calls."""

    def __init__(self, timeline: Timeline, doubts: Doubts) -> None:
        self._timeline = timeline
        self._doubts = doubts
        self._groups: list[RowGroup] = []
        self._first_by_number: dict[str, RowGroup] = {}
        self._untimed: list[_UntimedRow] = []
        self._open_group: RowGroup | None = None  # the one that the next row may add to
        self.skipped: list[Skipped] = []

    def add(self, cells: TextRow, row: CallRow) -> None:
        names_a_call = row.cad_id or row.nature or row.address or row.point
        if self._open_group and not names_a_call and not row.stamps[RECEIVED] and (row.units or row.notes):
            # Grouped reports and merged cells state the call once, and list its other units and notes below.
            self._settle_times(row, self._open_group)
            self._open_group.rows.append(row)
            return

        self._open_group = None
        same_call = None
        if not row.stamps[RECEIVED]:
            same_call = self._first_by_number.get(key_of(row.cad_id))
        received = self._settle_times(row, same_call)
        if received is None:
            group_above = self._groups[-1] if self._groups else None
            self._untimed.append(_UntimedRow(cells, row, group_above))
        elif names_a_call or row.notes or row.caller or row.phone or row.units:
            self._open_group = RowGroup(received, [row])
            self._groups.append(self._open_group)
            if row.cad_id:
                self._first_by_number.setdefault(key_of(row.cad_id), self._open_group)
        else:
            self._skip(cells, "it has a time but no number, call type or address")

    def finish(self, now: datetime) -> list[RowGroup]:
        """A call with no time borrows that of the row above, which unlike the clock is the same at the next import."""
        if self._groups:
            fallback = self._groups[0].received
            warning = "A call with no readable time was given that of the nearest row"
        else:
            fallback = now
            warning = "A call with no readable time was given the time of the import"
        for untimed in self._untimed:
            row = untimed.row
            belongs_to_a_timed_call = row.cad_id and key_of(row.cad_id) in self._first_by_number
            if not belongs_to_a_timed_call:
                if not _could_be_a_call(row):
                    self._skip(untimed.cells, "it has no readable time, and too little else to be a call")
                    continue
                self._doubts.add(warning, row.line)
                row.notes += ("The time received is a guess: the export gives none that can be read.",)
            received = untimed.group_above.received if untimed.group_above else fallback
            self._groups.append(RowGroup(received, [row], timed=False))
        return self._groups

    def _settle_times(self, row: CallRow, same_call: RowGroup | None) -> datetime | None:
        """Sets the row's times, and gives the time received, or else its earliest."""
        after = same_call.received if same_call else None
        row.times = self._timeline.moments_of(row.line, row.day, row.stamps, after)
        before_closing = [time for time in row.times[:CLOSED] if time]
        if any(later < earlier for earlier, later in pairwise(before_closing)):
            self._doubts.add("Times run backward; negative spans are left out of the statistics", row.line)
        received = row.times[RECEIVED] or min(before_closing, default=row.times[CLOSED])
        if received and received > self._timeline.now + _CLOCK_ALLOWANCE:
            self._doubts.add("A call is dated in the future; check the zone and the date order", row.line)
        return received

    def _skip(self, cells: TextRow, cause: str) -> None:
        self.skipped.append(Skipped(cells.line, with_cells(cause, cells)))


def _could_be_a_call(row: CallRow) -> bool:
    """A row with no time may also be a heading or a stray remark."""
    details = (row.cad_id, row.nature, row.address or row.point, row.notes, row.phone, row.units)
    if sum(map(bool, details)) > 1:
        return True
    return bool(word_finder("nature").search(row.nature)) or is_address(row.address)
