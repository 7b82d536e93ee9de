"""Reading a call's coordinates: degrees, or the X and Y of a system that the file or the agency names."""

import re
from collections.abc import Iterator, Mapping

from stormdesk.importers.gis.projection import System, named_system, stated_system
from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import point_from, point_in
from stormdesk.importers.tables.columns import ColumnSample
from stormdesk.importers.tables.header_names import header_words
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point

_NO_SYSTEM = (
    "Coordinates that are not degrees were left out, since nothing names their system "
    "(give its EPSG code in the preview, or with --crs)"
)
_SYSTEM_WORDS = {"wkid", "epsg", "srid", "crs", "srs", "projection", "spatialreference", "coordinatesystem"}
_CODE_IN_A_HEADER = re.compile(r"(?<!\d)\d{4,6}(?!\d)")
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:[eE]\+?\d+)?"
_PAIR = re.compile(
    r"(?:SRID=\d+;)?(?:POINT\s*Z?)?\W*?(-?\d+(?:\.\d+)?)[,; ]+(-?\d+(?:\.\d+)?)[\d. ]*\W*", re.IGNORECASE
)
_LEAST_PROJECTED = 1000  # feet or meters; a smaller number is more likely a slip in degrees


def projected_number(cell: str) -> float | None:
    """A number too large to be degrees, as an X or a Y in feet or meters is."""
    if not re.fullmatch(_NUMBER, cell):
        return None
    if re.fullmatch(r"-?\d+,(?:\d\d?|\d{4,})", cell):  # a decimal comma
        cell = cell.replace(",", ".")
    number = float(cell.replace(",", ""))
    if abs(number) < _LEAST_PROJECTED:
        return None
    return number


def projected_pair(cell: str) -> tuple[str, str] | None:
    """The X and Y in one cell, such as POINT (2104512 738220)."""
    found = _PAIR.fullmatch(cell)
    if found and projected_number(found[1]) and projected_number(found[2]):
        return found[1], found[2]
    return None


def system_for(typed: str, stated: str, columns: Mapping[str, ColumnSample], used: Mapping[str, str]) -> System | None:
    """The system that a person `typed`, or else the one that the file has `stated` or has in a column or header."""
    if typed:
        return named_system(typed)
    samples = [columns[used[field]] for field in ("lat", "lon", "point") if field in used]
    if not any(sample.share(projected_number) or sample.share(projected_pair) for sample in samples):
        return None
    for name in filter(None, (*_systems_in_headers(samples), stated, *_systems_in_columns(columns))):
        system = stated_system(name)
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
            yield column.values[0]


class PointReader:
    """The reader of one export's coordinates, which warns of those that it cannot use."""

    def __init__(self, system: System | None, doubts: Doubts) -> None:
        self._system = system
        self._doubts = doubts

    def read(self, line: int, north: str, east: str, both: str) -> Point | None:
        """`both` is a cell that has the two together, for a row that does not have them apart."""
        if not north and not east:
            east, north = projected_pair(both) or ("", "")
        in_degrees = point_from(north, east)
        x = projected_number(east)
        y = projected_number(north)
        if x and y:
            point = self._unprojected(line, x, y, in_degrees)
        else:
            point = in_degrees
        if point is None and both:
            point = point_in(both)
        if point is None and not (x and y) and any(map(_says_something, (north, east))):
            self._doubts.add("Coordinates that cannot be read were left out", line, brief(f"{north}, {east}", 40))
        return point

    def _unprojected(self, line: int, x: float, y: float, in_millionths: Point | None) -> Point | None:
        """Some CAD systems write degrees as whole millionths, which are as large as feet."""
        if self._system:
            point = self._system.point(x, y)
            if self._system.is_meant_for(point):
                return round(point[0], 6), round(point[1], 6)
        if in_millionths:
            return in_millionths
        warning = _NO_SYSTEM
        if self._system:
            warning = f"Coordinates that are outside the area of {self._system.name} were left out"
        self._doubts.add(warning, line, f"{x:.0f}, {y:.0f}")
        return None


def _says_something(cell: str) -> bool:
    """Exports write 0 or -1 for a place that is not known."""
    return bool(cell) and not re.fullmatch(r"-?[01]?[.,]?0*", cell)
