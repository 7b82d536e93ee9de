"""Reading one row of a CAD export, before rows are gathered into calls."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.importers.calls.coordinates import PointReader
from stormdesk.importers.calls.fields import CALL_FIELDS, CLEARED, RECEIVED, TIMES, time_named_by
from stormdesk.importers.calls.layout import CallColumns, TimeColumn
from stormdesk.importers.calls.unit_lists import units_in
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, one_line, value_or_blank
from stormdesk.importers.tables.grid import TextRow
from stormdesk.importers.times.stamps import BLANK, UTC_OFFSET, Day, Stamp, month_number, read_stamp
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

_NO_NUMBER = re.compile(r"0+|\?+|#+|pending|tbd|tba|unknown|unassigned|new", re.IGNORECASE)
_WHOLE_ADDRESS = re.compile(r"^\d+ |[&/@]")  # it has a house number, or is a corner already
_BLANK_FIELDS = dict.fromkeys(CALL_FIELDS, "")


class CallRow(Struct, gc=False):
    """What one row says of a call."""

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
    day: Day | None  # from its date columns
    stamps: list[Stamp | None]  # in the order of TIMES
    times: Sequence[datetime | None] = ()  # the moments of the stamps, once `RowSorter` has settled them


class CallRowReader:
    """The reader of one export's rows. `channels` are the radio channels, which are not units."""

    def __init__(self, columns: CallColumns, points: PointReader, channels: Sequence[str], doubts: Doubts) -> None:
        self._columns = columns
        self._points = points
        self._channels = tuple(channels)
        self._doubts = doubts

    def read(self, row: TextRow) -> CallRow:
        columns = self._columns
        fields = _BLANK_FIELDS | {field: value_or_blank(row.cells[place]) for field, place in columns.places.items()}
        cad_id = self._cad_number(fields["id"], row.line)
        nature = _first_value(row, columns.natures)
        day, stamps = self._day_and_stamps(row, fields)
        return CallRow(
            line=row.line,
            cad_id=cad_id,
            nature=one_line(as_identifier(nature)),
            address=one_line(self._address(row, fields)),
            place=one_line(fields["place"]),
            point=self._points.read(row.line, fields["lat"], fields["lon"], fields["point"]),
            priority=as_identifier(fields["priority"]),
            caller=fields["caller"],
            phone=as_identifier(fields["phone"]),
            notes=tuple([note for note in _values(row, columns.notes) if note != nature]),
            units=units_in(", ".join(_values(row, columns.units)), self._channels),
            unit_type=fields["unit_type"],
            day=day,
            stamps=stamps,
        )

    def _cad_number(self, cell: str, line: int) -> str:
        if is_rounded(cell):
            # 1.7E+08 stands for thousands of numbers, and trusting it would fold their calls into one.
            self._doubts.add("A CAD number that a spreadsheet has rounded was not used", line, cell)
            return ""
        if _NO_NUMBER.fullmatch(cell):
            return ""
        return as_identifier(cell)

    def _address(self, row: TextRow, fields: Mapping[str, str]) -> str:
        street = " ".join(_values(row, self._columns.street_parts)) or _first_value(row, self._columns.addresses)
        house = as_identifier(fields["house"])
        if house.strip("0") and not street.startswith(f"{house} "):
            return f"{house} {street}".strip()
        cross = fields["cross"]
        if cross and not _WHOLE_ADDRESS.search(street):
            if street:
                return f"{street} & {cross}"
            return cross
        return street

    def _day_and_stamps(self, row: TextRow, fields: Mapping[str, str]) -> tuple[Day | None, list[Stamp | None]]:
        stamps = [self._time(row, column) if column else None for column in self._columns.times]
        date_stamp = None
        if fields["date"]:
            date_stamp = self._stamp(row, self._columns.places["date"])
        day = date_stamp.day if date_stamp else _day_from_parts(fields)

        clock = _clock_from_parts(fields)
        if clock:
            received = stamps[RECEIVED] or BLANK
            stamps[RECEIVED] = clock._replace(day=received.day)
        if day and not any(stamps):
            stamps[RECEIVED] = date_stamp or Stamp(day, None)

        # In a status log, a row's one time is when its unit took on that status.
        logged = ""
        if fields["status"]:
            logged = time_named_by(fields["status"])
        if logged:
            stamps[min(TIMES.index(logged), CLEARED)] = stamps[RECEIVED]  # a unit cannot close a call, only clear it
            stamps[RECEIVED] = None
        return day, stamps

    def _time(self, row: TextRow, column: TimeColumn) -> Stamp | None:
        stamp = self._stamp(row, column.place, is_hhmmss=column.is_hhmmss)
        if stamp is None:
            return None
        if not stamp.day and column.date_place is not None:
            date_stamp = self._stamp(row, column.date_place)
            if date_stamp:
                stamp = stamp._replace(day=date_stamp.day)
        if column.is_utc and not stamp.zone:
            stamp = stamp._replace(zone=UTC_OFFSET)
        return stamp

    def _stamp(self, row: TextRow, place: int, *, is_hhmmss: bool = False) -> Stamp | None:
        cell = row.cells[place]
        if not cell:
            return None
        stamp = read_stamp(cell.zfill(6) if is_hhmmss and cell != "0" else cell)
        if stamp is None and value_or_blank(cell).strip(" /:-"):
            warning = f'"{self._columns.headers[place]}" could not be read as a date or time'
            self._doubts.add(warning, row.line, brief(cell, 30))
        return None if stamp == BLANK else stamp


def _values(row: TextRow, places: list[int]) -> list[str]:
    """The cells at these places that are not blank."""
    return [value for place in places if (value := value_or_blank(row.cells[place]))]


def _first_value(row: TextRow, places: list[int]) -> str:
    for place in places:
        value = value_or_blank(row.cells[place])
        if value:
            return value
    return ""


def _day_from_parts(fields: Mapping[str, str]) -> Day | None:
    """The date in separate columns for the month, the day and perhaps the year."""
    if not fields["month"] or not fields["day"]:
        return None
    month, day, year = (as_identifier(fields[part]) for part in ("month", "day", "year"))
    stamp = read_stamp(f"{month_number(month) or month}/{day}/{year}".rstrip("/"))
    if stamp is None or stamp.day is None or stamp.day.first > 12:
        return None
    return stamp.day._replace(either_order=False)


def _clock_from_parts(fields: Mapping[str, str]) -> Stamp | None:
    """The time of day in separate columns for the hour and perhaps the minute."""
    if not fields["hour"]:
        return None
    return read_stamp(f"{as_identifier(fields['hour'])}:{as_identifier(fields['minute']):0>2}")
