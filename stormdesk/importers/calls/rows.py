"""What one row of a CAD export says, before rows are gathered into calls."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.importers.calls.columns import TIMES, stage_named
from stormdesk.importers.calls.layout import CallColumns, TimeColumn
from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, one_line, point_from, point_in, value_or_blank
from stormdesk.importers.tables.grid import TextRow
from stormdesk.importers.times.stamps import BLANK, Day, Stamp, month_number, read_stamp
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

_NO_NUMBER = re.compile(r"0+|\?+|#+|pending|tbd|tba|unknown|unassigned|new", re.IGNORECASE)


class CallRow(Struct, gc=False):
    line: int
    cad_id: str
    nature: str
    address: str
    place: str
    point: Point | None
    priority: str
    caller: str
    phone: str
    notes: tuple[str, ...]
    units: tuple[str, ...]
    unit_type: str
    day: Day | None
    stamps: list[Stamp | None]  # in the order of TIMES
    times: Sequence[datetime | None] = ()  # the stamps, once they are placed


class CallRowReader:
    def __init__(self, layout: CallColumns, channels: Sequence[str], doubts: Doubts) -> None:
        self._layout, self._channels, self._doubts = layout, tuple(channels), doubts

    def read(self, row: TextRow) -> CallRow:
        layout, cells = self._layout, row.cells
        said = {field: value_or_blank(cells[at]) for field, at in layout.at.items()}
        get = said.get
        nature = _first(cells, layout.natures)
        return CallRow(
            row.line,
            self._number(get("id", ""), row.line),
            one_line(as_identifier(nature)),
            one_line(self._address(cells, said)),
            one_line(get("place", "")),
            point_from(get("lat", ""), get("lon", "")) or (point_in(said["point"]) if get("point") else None),
            as_identifier(get("priority", "")),
            get("caller", ""),
            as_identifier(get("phone", "")),
            tuple([note for at in layout.notes if (note := value_or_blank(cells[at])) and note != nature]),
            units_in(", ".join([unit for at in layout.units if (unit := value_or_blank(cells[at]))]), self._channels),
            get("unit_type", ""),
            *self._when(row, said),
        )

    def _number(self, cell: str, line: int) -> str:
        if is_rounded(cell):
            # 1.7E+08 stands for thousands of numbers, and trusting it would fold their calls into one.
            self._doubts.add("A CAD number that a spreadsheet has rounded was not used", line, cell)
            return ""
        return "" if _NO_NUMBER.fullmatch(cell) else as_identifier(cell)

    def _address(self, cells: Sequence[str], said: Mapping[str, str]) -> str:
        parts = [part for at in self._layout.street if (part := value_or_blank(cells[at]))]
        street = " ".join(parts) or _first(cells, self._layout.addresses)
        house, cross = as_identifier(said.get("house", "")), said.get("cross", "")
        if house.strip("0") and not street.startswith(f"{house} "):
            return f"{house} {street}".strip()
        if cross and not re.search(r"^\d+ |[&/@]", street):
            return f"{street} & {cross}" if street else cross
        return street

    def _when(self, row: TextRow, said: Mapping[str, str]) -> tuple[Day | None, list[Stamp | None]]:
        stamps = [None if column.at is None else self._time(row, column) for column in self._layout.times]
        dated = self._stamp(row, self._layout.at["date"]) if said.get("date") else None
        day = dated.day if dated else _day_from_parts(said)
        if said.get("hour") and (
            clock := read_stamp(f"{as_identifier(said['hour'])}:{as_identifier(said.get('minute', '')):0>2}")
        ):
            stamps[0] = clock._replace(day=stamps[0].day if stamps[0] else None)
        if day and not any(stamps):
            stamps[0] = dated or Stamp(day, None)
        if said.get("status") and (stage := stage_named(said["status"])):
            stamps[0], stamps[TIMES.index("cleared" if stage == "closed" else stage)] = None, stamps[0]
        return day, stamps

    def _time(self, row: TextRow, column: TimeColumn) -> Stamp | None:
        stamp = self._stamp(row, column.at, column.six_figures)
        if stamp and not stamp.day and (beside := self._stamp(row, column.date_at)):
            stamp = stamp._replace(day=beside.day)
        return stamp._replace(zone="+0000") if column.utc and stamp and not stamp.zone else stamp

    def _stamp(self, row: TextRow, at: int | None, six_figures: bool = False) -> Stamp | None:
        if at is None or not (cell := row.cells[at]):
            return None
        stamp = read_stamp(cell.zfill(6) if six_figures and cell != "0" else cell)
        if stamp is None and value_or_blank(cell).strip(" /:-"):
            what = f'"{self._layout.headers[at]}" could not be read as a date or time'
            self._doubts.add(what, row.line, brief(cell, 30))
        return None if stamp == BLANK else stamp


def _first(cells: Sequence[str], places: list[int]) -> str:
    for at in places:
        if cell := value_or_blank(cells[at]):
            return cell
    return ""


def _day_from_parts(said: Mapping[str, str]) -> Day | None:
    if not (said.get("month") and said.get("day")):
        return None
    month, day, year = (as_identifier(said.get(part, "")) for part in ("month", "day", "year"))
    stamp = read_stamp(f"{month_number(month) or month}/{day}/{year}".rstrip("/"))
    return stamp.day._replace(open=False) if stamp and stamp.day and stamp.day.first <= 12 else None
