"""Reading where each row of a list of hospitals or units is, and checking those places for sense."""

import re
from collections.abc import Iterator, Mapping
from statistics import fmean, median

from stormdesk.importers.calls.coordinates import NO_SYSTEM, projected_number, projected_pair, system_for
from stormdesk.importers.gis.projection import System, stated_system
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import degrees_in, is_error, point_from, point_in, value_or_blank
from stormdesk.importers.tables.columns import NEARLY_ALL, column_places, column_samples
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point, meters_between, point_or_none

_WEB_MERCATOR = "3857"
# ArcGIS exports use Web Mercator without saying so. No State Plane or UTM system has an X in this range.
_WEB_MERCATOR_AMERICA = (-20_037_509, -7_000_000)
_ANTARCTICA = -60  # degrees of latitude
_ONE_REGION_METERS = 800_000
_ANOTHER_CONTINENT_METERS = 7_000_000
_FEWEST_THAT_SHOW_A_REGION = 3
_CORNER = re.compile(r"(-?\d{1,3}\.\d+),? (-?\d\d?\.\d+)")  # of an outline: a longitude, and then a latitude
_FEWEST_CORNERS = 3


def is_degrees(cell: str) -> bool:
    """Lists write 0 for a place that is not known."""
    return 0 < abs(degrees_in(cell) or 0) <= 180


def has_a_place(cell: str) -> bool:
    return bool(_middle_of_outline(cell) or point_in(cell) or projected_pair(cell))


def _middle_of_outline(cell: str) -> Point | None:
    """A map may draw a hospital as its building or its grounds."""
    corners = set(_CORNER.findall(cell))
    if len(corners) < _FEWEST_CORNERS:
        return None
    lat = fmean(float(north) for _, north in corners)
    lon = fmean(float(east) for east, _ in corners)
    return point_or_none(round(lat, 6), round(lon, 6))


class ListPlaces:
    """The place of each row of one table. What it cannot use is left out, with a warning that names the cell."""

    def __init__(self, table: Table, used: Mapping[str, str], doubts: Doubts) -> None:
        self._table = table
        self._used = used
        self._columns = column_places(table, used)
        self._doubts = doubts
        self._spares = list(_spare_pairs(table)) if used.keys() & {"lat", "point"} else []
        self._system = self._find_system()
        self._points = {row: self._read(table.rows[row]) for row in range(len(table.rows))}
        self._turn_round_if_swapped()
        self._leave_out_strays()

    def of(self, row: int) -> Point | None:
        """`row` is a place in the table's rows."""
        return self._points[row]

    def _cell(self, row: TextRow, field: str) -> str:
        return row.cells[self._columns[field]] if field in self._columns else ""

    def _find_system(self) -> System | None:
        samples = column_samples(self._table)
        system = system_for("", self._table.crs, samples, self._used)
        if system or "lon" not in self._used:
            return system
        west, east = _WEB_MERCATOR_AMERICA
        eastings = samples[self._used["lon"]]
        # Whole numbers of that size are millionths of a degree.
        if eastings.share(lambda cell: "." in cell and west < (projected_number(cell) or 0) < east) >= NEARLY_ALL:
            return stated_system(_WEB_MERCATOR)
        return None

    def _read(self, row: TextRow) -> Point | None:
        north, east, both = (self._cell(row, field) for field in ("lat", "lon", "point"))
        if not (north or east):
            east, north = projected_pair(both) or ("", "")
        point = self._point(north, east) or _middle_of_outline(both) or point_in(both)
        for lat, lon in self._spares:
            point = point or point_from(row.cells[lat], row.cells[lon])
        if point is None:
            self._warn(row, north, east, both)
        return point

    def _point(self, north: str, east: str) -> Point | None:
        x = projected_number(east)
        y = projected_number(north)
        if x and y and self._system:
            lat, lon = self._system.point(x, y)
            if not self._system.is_meant_for((lat, lon)):
                return None
            return point_or_none(round(lat, 6), round(lon, 6))
        # A longitude under "Latitude" may be beyond 90 degrees, and can then be nothing else.
        return point_from(north, east) or _if_in_north_america(point_from(east, north))

    def _warn(self, row: TextRow, north: str, east: str, both: str) -> None:
        if projected_number(north) and projected_number(east):
            warning = NO_SYSTEM
            if self._system:
                warning = f"Coordinates that are outside the area of {self._system.name} were left out"
            self._doubts.add(warning, row.line, brief(f"{east}, {north}", 40))
            return
        if not any(map(_says_something, (north, east, both))):
            return
        field, cell = "point", both
        if north or east:
            is_latitude = is_degrees(north) and abs(degrees_in(north) or 0) <= 90
            field, cell = ("lon", east) if is_latitude else ("lat", north)
        if is_error(cell):  # It has been named already, as every such cell is.
            return
        header = self._used.get(field, field)
        self._doubts.add(f'A value under "{header}" is not understood, and was left out', row.line, brief(cell, 40))

    def _turn_round_if_swapped(self) -> None:
        for row, point in self._points.items():
            if point and point[0] < _ANTARCTICA and point[1] > 0:
                self._points[row] = point[1], point[0]
                self._doubts.add("Latitude and longitude were the wrong way around", self._table.rows[row].line)

    def _leave_out_strays(self) -> None:
        """In a list of one region, a place on another continent has lost its minus sign."""
        placed = {row: point for row, point in self._points.items() if point}
        if len(placed) < _FEWEST_THAT_SHOW_A_REGION:
            return
        middle = median(lat for lat, _ in placed.values()), median(lon for _, lon in placed.values())
        meters = {row: meters_between(middle, point) for row, point in placed.items()}
        strays = [row for row in placed if meters[row] > _ANOTHER_CONTINENT_METERS]
        is_one_region = sum(distance > _ONE_REGION_METERS for distance in meters.values()) == len(strays)
        if not is_one_region or len(strays) * 2 >= len(placed):
            return
        for row in strays:
            lat, lon = placed[row]
            self._points[row] = None
            line = self._table.rows[row].line
            self._doubts.add("Coordinates far from all the others were left out", line, f"{lat}, {lon}")


def _if_in_north_america(point: Point | None) -> Point | None:
    if point and point[0] > 0 and point[1] < -90:
        return point
    return None


def _says_something(cell: str) -> bool:
    return bool(value_or_blank(cell)) and degrees_in(cell) not in (0, -999)


def _spare_pairs(table: Table) -> Iterator[tuple[int, int]]:
    """The latitude and longitude of a row's own shape, for a row whose usual columns are blank."""
    places = {header: place for place, header in enumerate(table.headers)}
    for owner in ("geometry.", "center.", ""):
        for lat, lon in (("latitude", "longitude"), ("lat", "lon")):
            if owner + lat in places and owner + lon in places:
                yield places[owner + lat], places[owner + lon]
