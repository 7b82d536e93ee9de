"""Reading a call's coordinates: degrees, or the X and Y of a system that the file or the agency names."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from stormdesk.importers.calls.fields import header_score, own_words
from stormdesk.importers.gis.projection import System, named_system, stated_system
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import point_from, point_in, value_or_blank
from stormdesk.importers.tables.columns import SOME, ColumnSample
from stormdesk.importers.tables.header_names import header_words
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

COORDINATE_FIELDS = ("lat", "lon", "point")
NO_SYSTEM = (
    "Coordinates that are not degrees were left out, since nothing names their system "
    "(give its EPSG code in the preview, or with --crs)"
)
_SYSTEM_WORDS = {"wkid", "epsg", "srid", "crs", "srs", "projection", "spatialreference", "coordinatesystem"}
_SPREADSHEET_CODE = re.compile(r"^(\d{1,3})[,. ]?(\d{3})(?:[.,]0+)?$")  # 2,264.0
_CODE_IN_A_HEADER = re.compile(r"(?<!\d)\d{4,6}(?!\d)")
_NUMBER = re.compile(  # 2064512.5, 2,064,512.5 or 2.064.512,5; but 41.881 is degrees
    r"(?P<whole>-?(?:\d{1,3}(?:[, ']\d{3})+|\d{1,3}(?:\.\d{3})+(?=,)|\d{1,3}(?:\.\d{3}){2,}|\d{1,12}))"
    r"(?:[.,](?P<fraction>\d+))?(?P<exponent>[eE]\+?\d\d?)?"
)
_THOUSANDS = re.compile(r"(?<![\d.])\d{4}")
_PAIR = re.compile(
    r"(?:SRID=\d+;)?(?:POINT\s*Z?)?\W*?(-?\d+(?:\.\d+)?)[,; ]+(-?\d+(?:\.\d+)?)[\d. ]*\W*", re.IGNORECASE
)

# A feed is read again every few seconds, and finding a system takes PROJ a while.
_named_system = lru_cache(maxsize=8)(named_system)
_stated_system = lru_cache(maxsize=8)(stated_system)

_LEAST_PROJECTED = 1000  # feet or meters; a smaller number is more likely a slip in degrees


def projected_number(cell: str) -> float | None:
    """A number too large to be degrees, as an X or a Y in feet or meters is."""
    found = _NUMBER.fullmatch(cell)
    if not found:
        return None
    whole = re.sub(r"[^-\d]", "", found["whole"])
    number = float(f"{whole}.{found['fraction'] or 0}{found['exponent'] or ''}")
    if abs(number) < _LEAST_PROJECTED or re.fullmatch(r"-?\d\d?,\d{3}|-1\d\d,\d{3}", cell):  # degrees, with a comma
        return None
    return number


def projected_pair(cell: str) -> tuple[str, str] | None:
    """The X and Y in one cell, such as POINT (2104512 738220)."""
    found = _PAIR.fullmatch(cell)
    if found and projected_number(found[1]) and projected_number(found[2]):
        return found[1], found[2]
    return None


def projected_columns(columns: Mapping[str, ColumnSample], used: Mapping[str, str]) -> dict[str, str]:
    """The headers of an X and a Y that are not degrees, by field. They are sought only if no others have values."""
    in_use = {field: used[field] for field in COORDINATE_FIELDS if field in used and columns[used[field]].values}
    if any(_is_projected(columns[header]) for header in in_use.values()):
        return in_use
    if in_use:
        return {}
    could_be = (
        column for header, column in columns.items() if header not in used.values() and _names_a_coordinate(header)
    )
    unused = list(filter(_is_projected, could_be))
    found = {}
    for field, axis in (("lat", "y"), ("lon", "x")):
        named = [column for column in unused if header_score(field, column.header) or axis in own_words(column.header)]
        if named:
            found[field] = max(named, key=lambda column: header_score(field, column.header)).header
    if len(set(found.values())) == 2:
        return found
    pairs = (column for column in unused if column.share(projected_pair) and header_score("point", column.header))
    return next(({"point": column.header} for column in pairs), {})


def _names_a_coordinate(header: str) -> bool:
    return bool({"x", "y"} & set(own_words(header))) or any(header_score(field, header) for field in COORDINATE_FIELDS)


def _is_projected(column: ColumnSample) -> bool:
    return column.share(lambda value: projected_number(value) or projected_pair(value)) > SOME


def system_for(
    typed: str, stated: str, columns: Mapping[str, ColumnSample], projected: Mapping[str, str]
) -> System | None:
    """The system that a person `typed`, or else the one that the file has `stated` or has in a column or header."""
    if typed:
        return _named_system(typed)
    if not projected:
        return None
    samples = [columns[header] for header in projected.values()]
    for name in filter(None, (*_systems_in_headers(samples), stated, *_systems_in_columns(columns))):
        system = _stated_system(name)
        if system and not system.is_in_degrees:
            return system
    return None


def _systems_in_headers(samples: list[ColumnSample]) -> Iterator[str]:
    for sample in samples:
        yield from _CODE_IN_A_HEADER.findall(sample.header)
        yield from re.findall(r"^SRID=(\d+);", "".join(sample.values[:1]))


def _systems_in_columns(columns: Mapping[str, ColumnSample]) -> Iterator[str]:
    for header, column in columns.items():
        words = header_words(header)
        if _SYSTEM_WORDS.intersection((*words, "".join(words))) and len(set(column.values)) == 1:
            yield _SPREADSHEET_CODE.sub(r"\1\2", column.values[0])


class PointReader:
    """The reader of one export's coordinates, which warns of those that it cannot use."""

    def __init__(self, system: System | None, doubts: Doubts, *, is_in_america: bool) -> None:
        self._system = system
        self._is_in_america = is_in_america
        self._doubts = doubts

    def read(self, line: int, north: str, east: str, both: str) -> Point | None:
        """`both` is a cell that has the two together, for a row that does not have them apart."""
        if not value_or_blank(north) and not value_or_blank(east) and both:
            pair = projected_pair(both) if _THOUSANDS.search(both) else None
            if pair is None:
                return point_in(both)
            east, north = pair
        point = self._in_degrees(line, north, east)
        if point and "." in north:
            return point
        x = projected_number(east)
        y = projected_number(north)
        if x and y:
            return self._unprojected(line, x, y, point)
        point = point or point_in(both)
        if point is None and any(map(_says_something, (north, east))):
            self._doubts.add("Coordinates that cannot be read were left out", line, brief(f"{north}, {east}", 40))
        return point

    def _in_degrees(self, line: int, north: str, east: str) -> Point | None:
        """In North America, a point in Antarctica has its numbers swapped, and one in Asia has lost its minus sign."""
        point = point_from(north, east)
        if not self._is_in_america or (point and point[1] < 0 < point[0]):
            return point
        swapped = point_from(east, north)
        if swapped and _is_in_north_america(*swapped):
            self._doubts.add("Latitude and longitude were swapped, and were put right", line)
            return swapped
        if point and _is_in_north_america(point[0], -point[1]):
            self._doubts.add("A longitude with no minus sign was taken as west", line)
            return point[0], -point[1]
        return point

    def _unprojected(self, line: int, x: float, y: float, in_millionths: Point | None) -> Point | None:
        """Some CAD systems write degrees as whole millionths, which are as large as feet."""
        if self._system:
            point = self._system.point(x, y)
            if self._system.is_meant_for(point):
                return round(point[0], 6), round(point[1], 6)
        if in_millionths:
            return in_millionths
        warning = NO_SYSTEM
        if self._system:
            warning = f"Coordinates that are outside the area of {self._system.name} were left out"
        self._doubts.add(warning, line, f"{x:.0f}, {y:.0f}")
        return None


def _is_in_north_america(lat: float, lon: float) -> bool:
    return 15 < lat < 72 and -170 < lon < -52


def _says_something(cell: str) -> bool:
    """Exports write 0 or -1 for a place that is not known."""
    if not value_or_blank(cell):
        return cell.startswith("#") and cell.endswith(("!", "?"))  # a formula has failed
    return not re.fullmatch(r"-?[01]?[.,]?0*", cell)
