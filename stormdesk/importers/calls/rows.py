"""Reading one row of a CAD export, before rows are gathered into calls."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.importers.calls.coordinates import PointReader
from stormdesk.importers.calls.fields import CALL_FIELDS, CLEARED, RECEIVED, TIMES, time_named_by
from stormdesk.importers.calls.layout import CallColumns, TimeColumn
from stormdesk.importers.calls.statuses import UNDER_WAY, agreed_state, state_in
from stormdesk.importers.calls.unit_lists import unit_remarks, units_in, without_markup
from stormdesk.importers.calls.values import cad_number_in, is_call_signs, is_no_number
from stormdesk.importers.looks import is_address
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import as_identifier, is_rounded, one_line, value_or_blank
from stormdesk.importers.tables.grid import TextRow
from stormdesk.importers.times.stamps import BLANK, UTC_OFFSET, Day, Stamp, month_number, read_stamp
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

_POINT_AT_THE_END = re.compile(r"\s*\(-?\d+\.\d+, ?-?\d+\.\d+\)$")  # as open-data portals write a location
_ADDRESS_IN_JSON = re.compile(r'\{"address": ?"(?P<street>[^"]*)"')
_WHOLE_ADDRESS = re.compile(r"^\d+ |[&/@]")  # it has a house number, or is a corner already
_BLANK_FIELDS = dict.fromkeys(CALL_FIELDS, "")
_NO_STATES: Mapping[str, str] = {}


class CallRow(Struct, gc=False):
    """What one row says of a call."""

    line: int
    cad_id: str
    key: str  # what CAD knows the call by, if that is not its number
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
    state: str  # what its status says of the call; see statuses.py
    unit_states: Mapping[str, str]  # the same of its units, by their keys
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
        cad_id = self._cad_number(cad_number_in(fields["id"]), row.line)
        nature = _first_value(row, columns.natures)
        notes = [note for note in _values(row, columns.notes) if note != nature]
        where = _where_in(" ".join(_values(row, columns.street_parts)) or _first_value(row, columns.addresses))
        address = one_line(_whole_address(where.street, fields))
        unit_cell = ", ".join(_values(row, columns.units))
        if "unit" not in columns.places:
            unit_cell = where.units
        units = units_in(unit_cell, self._channels)
        day, stamps = self._day_and_stamps(row, fields)
        state = self._call_state(row) or self._state_of_no_named_unit(units, fields["unit_status"])
        reached = self._without_bare_dates(stamps, row.line)
        return CallRow(
            line=row.line,
            cad_id=cad_id,
            key=fields["key"],
            nature=columns.decode_type(one_line(as_identifier(nature))),
            address=address,
            place=one_line(fields["place"]) if fields["place"].strip(", ") != address else "",
            point=self._point(row, fields["point"] or where.point),
            priority=as_identifier(fields["priority"]),
            caller=fields["caller"],
            phone=as_identifier(fields["phone"]),
            notes=(*notes, *where.remarks),
            units=units,
            state=state or reached,
            unit_states=self._unit_states(units, unit_cell, fields["unit_status"], row.line),
            unit_type=fields["unit_type"],
            day=day,
            stamps=stamps,
        )

    def _cad_number(self, cell: str, line: int) -> str:
        if is_rounded(cell):
            # 1.7E+08 stands for thousands of numbers, and trusting it would fold their calls into one.
            self._doubts.add("A CAD number that a spreadsheet has rounded was not used", line, cell)
            return ""
        if is_no_number(cell):
            return ""
        return as_identifier(cell)

    def _point(self, row: TextRow, both: str) -> Point | None:
        """The cells are read as they stand, so that a warning can quote a spreadsheet's #DIV/0!."""
        places = self._columns.places
        north, east = (row.cells[places[field]] if field in places else "" for field in ("lat", "lon"))
        return self._points.read(row.line, north, east, both)

    def _call_state(self, row: TextRow) -> str:
        states = []
        for place, read_state in self._columns.call_states:
            cell = value_or_blank(row.cells[place])
            if not cell:
                continue
            state = read_state(cell)
            if not state and read_state is state_in:
                self._doubts.add("A call whose status is not known was taken as open", row.line, brief(cell, 30))
            states.append(state)
        return agreed_state(states)

    def _state_of_no_named_unit(self, units: Sequence[str], status: str) -> str:
        if units or not status:
            return ""
        state = self._columns.read_unit_state(status)
        return state if state in UNDER_WAY else ""

    def _unit_states(self, units: Sequence[str], unit_cell: str, status: str, line: int) -> Mapping[str, str]:
        """From the column of units' statuses, or from words after their names."""
        if not status or not units:
            remarks = unit_remarks(unit_cell)
            return {key: state_in(remark) for key, remark in remarks.items()} or _NO_STATES
        statuses = re.split(r" *[,;|\n] *", status) if len(units) > 1 else [status]
        if len(statuses) != len(units):
            return _NO_STATES  # there is no telling which unit it is of
        states = dict(zip(map(key_of, units), map(self._columns.read_unit_state, statuses), strict=True))
        if not all(states.values()):
            self._doubts.add("A unit whose status is not known was left on its call", line, brief(status, 30))
        return states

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

    def _without_bare_dates(self, stamps: list[Stamp | None], line: int) -> str:
        """Takes out a unit's steps that have only a date, and gives the furthest as a state if the unit is still out.

        Taken as midnight, they would make a response time of nothing.
        """
        reached = ""
        for step in range(RECEIVED + 1, CLEARED):
            stamp = stamps[step]
            if stamp and stamp.clock is None:
                self._doubts.add("A unit's step with a date but no time of day is left out of the statistics", line)
                stamps[step] = None
                reached = TIMES[step]
                if not any(stamps[:CLEARED]):
                    stamps[RECEIVED] = stamp
        return "" if any(stamps[CLEARED:]) else reached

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


class _Where(Struct, frozen=True, gc=False):
    """An address's cell, taken apart."""

    street: str
    point: str = ""
    units: str = ""
    remarks: tuple[str, ...] = ()


def _where_in(cell: str) -> _Where:
    """Some feeds put the town, the street and the units in one cell, with semicolons between them."""
    cell = without_markup(cell)
    in_json = _ADDRESS_IN_JSON.match(cell)
    if in_json:
        return _Where(in_json["street"])
    point = _POINT_AT_THE_END.search(cell) if cell.endswith(")") else None
    if point:
        return _Where(cell[: point.start()].replace("\n", ", "), point[0])
    if cell.count(";") < 2:
        return _Where(cell)
    parts = [part.strip() for part in cell.split(";") if part.strip()]
    street = next(filter(is_address, parts), "")
    if not street:
        return _Where(cell)
    parts.remove(street)
    units = [part for part in parts if is_call_signs(part)]
    rest = "; ".join(part for part in parts if part not in units)
    return _Where(street, units=", ".join(units), remarks=(rest,) if rest else ())


def _whole_address(street: str, fields: Mapping[str, str]) -> str:
    house = as_identifier(fields["house"])
    if house.strip("0") and not street.startswith(f"{house} "):
        return f"{house} {street}".strip()
    cross = fields["cross"]
    if cross and not _WHOLE_ADDRESS.search(street):
        if street:
            return f"{street} & {cross}"
        return cross
    return street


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
