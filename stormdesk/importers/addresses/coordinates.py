"""Where each row of a layer is: which of its coordinates to use, in what system, and the slips that files make."""

import math
from collections.abc import Callable, Mapping, Sequence

from stormdesk.importers.addresses.values import coordinate_in, shape_in
from stormdesk.importers.gis.layer import Layer, LayerRow
from stormdesk.importers.gis.projection import System, named_system, stated_system
from stormdesk.importers.gis.shapes import XY, Shape, wkt_system
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point

_Source = Callable[[LayerRow], Shape]

_SOUTHERNMOST_TOWN = -56  # An American longitude that is taken for a latitude is south of this.
_MILLIONTHS = 1e6
_SAME_REGION_DEGREES = 3
_ROWS_THAT_SHOW_ROUNDING = 10


class NoPlace(Exception):
    """A row's want of usable coordinates. Its message is the reason that the row is left out."""


class Coordinates:
    """The reader of one layer's coordinates, which it first tries on a sample of the rows."""

    def __init__(
        self, layer: Layer, sample: Sequence[LayerRow], mapping: Mapping[str, str], chosen: bool, typed_system: str
    ) -> None:
        """`chosen` says that a person picked the columns, so that they are used even if the rows have shapes."""
        self.warnings: list[str] = []
        self.mended = 0  # rows whose own coordinates were swapped or had lost their sign
        self._places = {field: layer.headers.index(header) for field, header in mapping.items()}
        self._system: System | None = None
        self._is_swapped = False
        self._is_negated = False
        self._middle: XY = (0, 0)

        sources = self._sources(sample, chosen)
        stated = self._stated_system(layer, sample, typed_system)
        # With no system to go by, a pair of columns in degrees will do in place of projected shapes.
        in_degrees = [source for source in sources if _is_in_degrees(_middle(source, sample))]
        self._source = sources[0]
        if in_degrees and not (stated and sources[0] in (_own_shape, self._shape_in_text)):
            self._source = in_degrees[0]
        self.uses_columns = self._source != _own_shape
        middle = _middle(self._source, sample)
        if middle is None:
            self._system = stated
        elif _is_in_degrees(middle):
            self._expect_degrees(middle, stated, sample)
        else:
            self._expect_projected(middle, stated, is_typed=bool(typed_system))

    @property
    def system_name(self) -> str:
        if self._system and not self._system.is_in_degrees:
            return self._system.name
        return ""

    def assume_america(self) -> None:
        """Some systems keep western longitudes without their minus sign."""
        x, y = self._middle
        if not self.system_name and 64 < x < 170 and 17 < y < 72:
            self._is_negated = True
            self._middle = -x, y
            self.warnings.append("Its longitudes have no minus sign, and were read as west.")

    def lines(self, row: LayerRow) -> list[list[Point]]:
        shape = self._source(row)
        if not shape:
            raise NoPlace("it has no coordinates")
        return [[self._point(x, y) for x, y in part] for part in shape]

    def _sources(self, sample: Sequence[LayerRow], chosen: bool) -> list[_Source]:
        sources: list[_Source] = []
        if "geometry" in self._places:
            sources.append(self._shape_in_text)
        if "lat" in self._places and "lon" in self._places:
            sources.append(self._shape_in_columns)
        if any(row.shape for row in sample) and not (chosen and sources):
            sources.insert(0, _own_shape)
        return sources or [_own_shape]

    def _stated_system(self, layer: Layer, sample: Sequence[LayerRow], typed: str) -> System | None:
        if typed:
            return named_system(typed)
        stated = layer.system
        if "geometry" in self._places:
            stated = max((wkt_system(row.cells[self._places["geometry"]]) for row in sample[:20]), default="")
        return stated_system(stated) if stated else None

    def _expect_degrees(self, middle: XY, stated: System | None, sample: Sequence[LayerRow]) -> None:
        x, y = middle
        if stated and stated.is_in_degrees:
            self._system = stated
        if _is_swapped(x, y):
            self._is_swapped = True
            x, y = y, x
            self.warnings.append("Its latitudes and longitudes are in each other's place, and were swapped back.")
        self._middle = x, y
        pairs = [shape[0][0] for shape in map(self._source, sample) if shape]
        if len(pairs) >= _ROWS_THAT_SHOW_ROUNDING and all(round(part, 2) == part for pair in pairs for part in pair):
            raise Refusal("its coordinates are rounded to two decimals, which is half a mile. Export them in full")

    def _expect_projected(self, middle: XY, stated: System | None, is_typed: bool) -> None:
        x, y = middle
        about = f"its coordinates (such as {x:.0f}, {y:.0f})"
        if stated is None or stated.is_in_degrees:
            raise Refusal(
                f"{about} are not latitude and longitude, and it does not say what system they are in. Ask the county "
                "for the system's EPSG code or name, and give it as the coordinate system (--crs)"
            )
        self._system = stated
        if stated.is_meant_for(stated.point(x, y)):
            return
        if self.uses_columns and stated.is_meant_for(stated.point(y, x)):
            hint = "X and Y may be in each other's place, or the system may be wrong"
        elif is_typed:
            hint = "Check the zone, and whether it is in feet or meters"
        else:
            return  # A county may stretch its own system over its neighbors.
        raise Refusal(f"{about} are outside the area that {stated.name} is for. {hint}")

    def _shape_in_text(self, row: LayerRow) -> Shape:
        return shape_in(row.cells[self._places["geometry"]])

    def _shape_in_columns(self, row: LayerRow) -> Shape:
        is_projected = self._system is not None and not self._system.is_in_degrees
        x = coordinate_in(row.cells[self._places["lon"]], is_projected)
        y = coordinate_in(row.cells[self._places["lat"]], is_projected)
        if x is None or y is None or not math.isfinite(x + y):
            return ()
        if x < -60 * _MILLIONTHS and y > 10 * _MILLIONTHS:  # No projection reaches so far, so these are millionths.
            return [[(x / _MILLIONTHS, y / _MILLIONTHS)]]
        return [[(x, y)]]

    def _point(self, x: float, y: float) -> Point:
        if not x or not y or x == y:
            raise NoPlace("its coordinates are 0, 0 or the like")
        if self._is_swapped:
            x, y = y, x
        if self._is_negated:
            x = -x
        if not self.system_name:
            x, y = self._mended(x, y)
        lat, lon = self._system.point(x, y) if self._system else (y, x)
        if not (_SOUTHERNMOST_TOWN <= lat <= 90 and abs(lon) <= 180):
            raise NoPlace("its coordinates are impossible")
        return lat, lon

    def _mended(self, x: float, y: float) -> XY:
        """A row that is far from the rest, but among them once it is swapped or given its sign, was mistyped."""
        middle_x, middle_y = self._middle
        for attempt, (east, north) in enumerate(((x, y), (y, x), (-x, y))):
            if abs(east - middle_x) < _SAME_REGION_DEGREES and abs(north - middle_y) < _SAME_REGION_DEGREES:
                self.mended += attempt > 0
                return east, north
        return x, y


def _own_shape(row: LayerRow) -> Shape:
    return row.shape


def _middle(source: _Source, sample: Sequence[LayerRow]) -> XY | None:
    """A row from among the most, which a few wild ones cannot move."""
    pairs = [shape[0][0] for shape in map(source, sample) if shape and all(shape[0][0])]
    if not pairs:
        return None
    return sorted(pairs)[(len(pairs) - 1) // 2]


def _is_in_degrees(middle: XY | None) -> bool:
    return middle is not None and max(map(abs, middle)) <= 180


def _is_swapped(x: float, y: float) -> bool:
    return not _SOUTHERNMOST_TOWN <= y <= 90 and _SOUTHERNMOST_TOWN <= x <= 90
