"""What one row of a CAD export says, before rows are gathered into calls."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.importers.call_columns import TIMES, has_clock, has_date, is_prose, named
from stormdesk.importers.cells import label, point_from, point_in, stated
from stormdesk.importers.columns import columns_of
from stormdesk.importers.grid import Row, Table
from stormdesk.importers.names import LIKELY, SURE, header_words, squashed
from stormdesk.importers.reading import Doubts
from stormdesk.importers.stamps import BLANK, Day, Stamp, month_number, read_stamp
from stormdesk.importers.unit_lists import units_in
from stormdesk.model.phrases import brief
from stormdesk.model.places import Point

_NO_NUMBER = re.compile(r"0+|\?+|pending|tbd|tba|unknown|unassigned|new", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_PLURAL = {"units", "resources", "vehicles", "appliances", "responders", "companies", "list"}


class CallRow(Struct, gc=False):
    line: int
    cad_id: str
    nature: str
    address: str
    point: Point | None
    priority: str
    caller: str
    phone: str
    notes: tuple[str, ...]
    units: tuple[str, ...]
    unit_type: str
    day: Day | None
    stamps: list[Stamp | None]  # in the order of TIMES
    times: Sequence[datetime | None] = ()


class RowReader:
    def __init__(
        self,
        table: Table,
        mapping: Mapping[str, str],
        chosen: Mapping[str, str],
        channels: Sequence[str],
        doubts: Doubts,
    ) -> None:
        self._headers, self._channels, self._doubts = table.headers, tuple(channels), doubts
        self._columns = columns_of(table)
        self._mapping = mapping
        self._at = {field: table.headers.index(header) for field, header in mapping.items()}
        self._free = [header for header in table.headers if header not in mapping.values()]
        self._notes = self._with("notes", chosen, self._is_more_notes)
        self._units = self._with("unit", chosen, self._is_more_units)
        self._natures = self._with("nature", chosen, lambda header: named("nature", header) >= LIKELY)
        self._addresses = self._with("address", chosen, lambda header: named("address", header) >= SURE)
        self._street = self._street_parts() if "address" not in chosen else []
        self._times = [(self._at.get(field), self._date_beside(field), self._in_utc(field)) for field in TIMES]
        self._padded = {at for at, _, _ in self._times if at is not None and self._is_hhmmss(table.headers[at])}
        self.lists_units = len(self._units) > 1 or bool(_PLURAL & set(header_words(mapping.get("unit", ""))))
        self.lists_units &= not any(header.startswith("unit.") for header in table.headers)
        used = {*mapping.values(), *(table.headers[at] for _, at, _ in self._times if at is not None)}
        self.unused_times = [
            h
            for h, column in self._columns.items()
            if h not in used
            and has_clock(column)
            and column.share(lambda value: ":" in value and read_stamp(value)) > 0.6
        ]

    def read(self, row: Row) -> CallRow:
        cells = row.cells
        said = {field: stated(cells[at]) for field, at in self._at.items()}
        get = said.get
        nature = get("nature") or self._first(cells, self._natures)
        notes = [note for at in self._notes if (note := stated(cells[at])) and note != nature]
        return CallRow(
            row.line,
            self._number(get("id", ""), row.line),
            label(nature),
            self._address(cells, said),
            point_from(get("lat", ""), get("lon", "")) or (point_in(said["point"]) if get("point") else None),
            label(get("priority", "")),
            get("caller", ""),
            label(get("phone", "")),
            tuple(notes),
            units_in(", ".join([cells[at] for at in self._units]), self._channels),
            get("unit_type", ""),
            *self._when(row, said),
        )

    def _with(self, field: str, chosen: Mapping[str, str], also: Callable[[str], bool]) -> list[int]:
        """The field's column and, unless a person chose it, the others like it."""
        if field not in self._at:
            return []
        others = [] if field in chosen else [header for header in self._free if also(header)]
        return [self._at[field], *map(self._headers.index, others)]

    def _is_more_notes(self, header: str) -> bool:
        return named("notes", re.sub(r"\W*\d+$", "", header)) >= LIKELY and is_prose(self._columns[header])

    def _is_more_units(self, header: str) -> bool:
        return squashed(header).rstrip("0123456789") == squashed(self._mapping["unit"]).rstrip("0123456789")

    def _first(self, cells: Sequence[str], places: list[int]) -> str:
        prose = (at for at in places[1:] if stated(cells[at]) and is_prose_cell(cells[at]))
        return next((cells[at] for at in prose), "")

    def _street_parts(self) -> list[int]:
        """A street kept as direction, name and suffix."""
        keys = {squashed(header).removeprefix("street").removeprefix("st"): header for header in self._free}
        if "address" not in self._at or "name" not in squashed(self._mapping["address"]):
            return []
        before = [keys[key] for key in ("prefix", "predir", "predirection", "direction", "dir") if key in keys]
        kinds = [h for h in self._free if squashed(h) in ("streettype", "sttype", "streetsuffix", "suffix", "postdir")]
        return [self._headers.index(header) for header in (*before[:1], self._mapping["address"], *kinds)]

    def _address(self, cells: Sequence[str], said: Mapping[str, str]) -> str:
        street = said.get("address") or self._first(cells, self._addresses)
        if len(self._street) > 1:
            street = " ".join(part for at in self._street if (part := stated(cells[at])))
        house, cross = label(said.get("house", "")), said.get("cross", "")
        if house.strip("0") and not street.startswith(f"{house} "):
            return f"{house} {street}".strip()
        if cross and not re.search(r"^\d+ |[&/@]", street):
            return f"{street} & {cross}" if street else cross
        return street

    def _number(self, cell: str, line: int) -> str:
        if _ROUNDED.fullmatch(cell):
            # 1.7E+08 stands for thousands of numbers, and trusting it would fold their calls into one.
            self._doubts.add("A CAD number that a spreadsheet has rounded was not used", line, cell)
            return ""
        return "" if _NO_NUMBER.fullmatch(cell) else label(cell)

    def _date_beside(self, field: str) -> int | None:
        """The "Dispatch Date" that goes with a "Dispatch Time"."""
        if field not in self._at or has_date(self._columns[self._mapping[field]]):
            return None
        names = ("cleared", "closed") if field == "cleared" and "closed" not in self._at else (field,)
        dated = (h for h in self._free if max(named(n, h) for n in names) >= LIKELY and has_date(self._columns[h]))
        return next(map(self._headers.index, dated), None) if field != "received" or "date" not in self._at else None

    def _in_utc(self, field: str) -> bool:
        return bool({"utc", "gmt", "zulu"} & set(header_words(self._mapping.get(field, ""))))

    def _is_hhmmss(self, header: str) -> bool:
        """A spreadsheet drops the leading zeros of 000512."""
        column = self._columns[header]
        return column.share(str.isdigit) > 0.9 and max(map(len, column.values)) == 6

    def _when(self, row: Row, said: Mapping[str, str]) -> tuple[Day | None, list[Stamp | None]]:
        dated = self._stamp(row, self._at["date"]) if said.get("date") else None
        day = dated.day if dated else _day_from_parts(said)
        stamps: list[Stamp | None] = []
        for at, date_at, utc in self._times:
            stamp = None if at is None else self._stamp(row, at)
            if stamp and date_at is not None and not stamp.day and (beside := self._stamp(row, date_at)):
                stamp = stamp._replace(day=beside.day)
            stamps.append(stamp._replace(zone="+0000") if utc and stamp and not stamp.zone else stamp)
        if said.get("hour") and (clock := read_stamp(f"{label(said['hour'])}:{label(said.get('minute', '')):0>2}")):
            stamps[0] = clock._replace(day=stamps[0].day if stamps[0] else None)
        if not any(stamps) and day:
            stamps[0] = dated or Stamp(day, None)
        return day, stamps

    def _stamp(self, row: Row, at: int) -> Stamp | None:
        if not (cell := row.cells[at]):
            return None
        stamp = read_stamp(cell.zfill(6) if at in self._padded and cell != "0" else cell)
        if stamp is None and stated(cell).strip(" /:-"):
            self._doubts.add(f'"{self._headers[at]}" could not be read as a date or time', row.line, brief(cell, 30))
        return None if stamp == BLANK else stamp


def is_prose_cell(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def _day_from_parts(said: Mapping[str, str]) -> Day | None:
    if not (said.get("month") and said.get("day")):
        return None
    month, day, year = (label(said.get(part, "")) for part in ("month", "day", "year"))
    stamp = read_stamp(f"{month_number(month) or month}/{day}/{year}".rstrip("/"))
    return stamp.day._replace(open=False) if stamp and stamp.day and stamp.day.first <= 12 else None
