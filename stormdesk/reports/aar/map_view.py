"""The ground that a map shows: its extent, its roads and its scale."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import METERS_PER_DEGREE, Point
from stormdesk.reports.drawing import BLACK, WHITE, XY, Label, Path, Rectangle, Shape
from stormdesk.rules.travel.stretch import Stretch

_LEAST_METERS = 1500  # the map is never less than this across
_MOST_ROADS = 6000
_MOST_NAMES = 14
_LONGEST_SCALE_BAR = 90  # points
_PENS = ((1.6, 0.5), (1.3, 0.55), (0.9, 0.62), (0.5, 0.72), (0.3, 0.8))  # weight and gray, by a road's rank

_GridCell = tuple[float, float]  # a square of ten points, for keeping names clear of other things


class PlacedRoad(Struct, frozen=True):
    """A stretch of road, as a line on the page."""

    name: str
    rank: int  # 0 for the largest kind of road
    line: list[XY]


class MapExtent:
    """The part of the ground that a map's box shows, and where on the page each point falls."""

    def __init__(self, box: Rectangle, points: Sequence[Point], needed: Sequence[Point]) -> None:
        """It takes in all of `needed`, and all of `points` but those far from the rest."""
        south, north = _range([lat for lat, _ in points], [lat for lat, _ in needed])
        west, east = _range([lon for _, lon in points], [lon for _, lon in needed])
        self._box = box
        self._middle_lat = (south + north) / 2
        self._middle_lon = (west + east) / 2
        # A degree of longitude is shorter than one of latitude by this factor.
        self._squeeze = max(0.05, math.cos(math.radians(self._middle_lat)))
        least_degrees = _LEAST_METERS / METERS_PER_DEGREE
        tall = max(north - south, least_degrees)
        wide = max((east - west) * self._squeeze, least_degrees)
        self._points_per_degree = min((box.height - 36) / tall, (box.width - 70) / wide)

    def place(self, point: Point) -> XY:
        lat, lon = point
        east = (lon - self._middle_lon) * self._squeeze
        north = lat - self._middle_lat
        x = self._box.x + self._box.width / 2 + east * self._points_per_degree
        y = self._box.y + self._box.height / 2 - north * self._points_per_degree
        return x, y

    def shows(self, at: XY, margin: float = 0) -> bool:
        x, y = at
        box = self._box
        return margin <= x - box.x <= box.width - margin and margin <= y - box.y <= box.height - margin

    def roads(self, stretches: Sequence[Stretch]) -> list[PlacedRoad]:
        return self.placed((stretch.name, stretch.rank, stretch.points) for stretch in stretches)

    def placed(self, lines: Iterable[tuple[str, int, Sequence[Point]]]) -> list[PlacedRoad]:
        """Of lines given by name, rank and points, those in view, the largest first.

        If there are too many to read, the lesser kinds are left out whole.
        """
        roads = []
        for name, rank, points in lines:
            line = [self.place(point) for point in points]
            if len(line) > 1 and self._may_cross_box(line):
                roads.append(PlacedRoad(name, rank, line))
        roads.sort(key=lambda road: road.rank)
        first_rank_left_out = len(_PENS)
        if len(roads) > _MOST_ROADS:
            first_rank_left_out = max(roads[_MOST_ROADS].rank, roads[0].rank + 1)
        return [road for road in roads if road.rank < first_rank_left_out]

    def _may_cross_box(self, line: list[XY]) -> bool:
        box = self._box
        xs, ys = zip(*line, strict=True)
        beside = max(xs) < box.x or min(xs) > box.x + box.width
        above_or_below = max(ys) < box.y or min(ys) > box.y + box.height
        return not (beside or above_or_below)

    def road_names(self, roads: list[PlacedRoad], avoid: Sequence[XY]) -> Iterator[Label]:
        """A few names, each beside its road, and clear of the places to avoid and of the other names."""
        taken = _cells_around(avoid)
        named: set[str] = set()
        for road in roads:
            if len(named) >= _MOST_NAMES:
                return
            if not road.name or road.name in named:
                continue
            label, covered = _name_beside(road)
            if all(self.shows(at, margin=24) and _cell(at) not in taken for at in covered):
                named.add(road.name)
                taken |= _cells_around(covered)
                yield label

    def scale_bar(self) -> Iterator[Shape]:
        """A round number of miles, in the bottom left corner."""
        points_per_mile = METERS_PER_MILE / METERS_PER_DEGREE * self._points_per_degree
        miles = _round_down(_LONGEST_SCALE_BAR / points_per_mile)
        left = self._box.x + 8
        right = left + miles * points_per_mile
        y = self._box.y + self._box.height - 8
        yield Rectangle(left - 6, y - 8, right - left + 42, 14, fill=WHITE, outline=0)
        yield Path([(left, y - 4), (left, y), (right, y), (right, y - 4)], weight=1)
        yield Label(right + 4, y + 1, f"{miles:g} mi", size=8)

    def north_arrow(self) -> Iterator[Shape]:
        x = self._box.x + self._box.width - 14
        y = self._box.y + 8
        yield Path([(x, y), (x + 4, y + 13), (x, y + 10), (x - 4, y + 13)], fill=BLACK)
        yield Label(x, y + 23, "N", "middle", bold=True)


def road_lines(roads: list[PlacedRoad]) -> Iterator[Path]:
    """The largest roads come last, so that they lie over the others."""
    for road in reversed(roads):
        weight, gray = _PENS[road.rank]
        yield Path(road.line, weight, gray)


def _name_beside(road: PlacedRoad) -> tuple[Label, list[XY]]:
    """The road's name along its longest straight piece, and points that the name covers."""
    longest = max(pairwise(road.line), key=lambda ends: math.dist(*ends))
    (x1, y1), (x2, y2) = sorted(longest)  # left to right, so that the name is not upside down
    angle = math.atan2(y2 - y1, x2 - x1)
    x = (x1 + x2) / 2 + 3 * math.sin(angle)
    y = (y1 + y2) / 2 - 3 * math.cos(angle)
    name = brief(road.name, 30)
    half_length = 2 * len(name)
    steps = range(-half_length, half_length, 3)
    covered = [(x + step * math.cos(angle), y + step * math.sin(angle)) for step in steps]
    return Label(x, y, name, "middle", size=7, angle=-math.degrees(angle)), covered


def _round_down(value: float) -> float:
    """The greatest of 1, 2 or 5 times a power of ten that is no more than the value."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(digit * power for digit in (1, 2, 5) if digit * power <= value * 1.00001)


def _cell(at: XY) -> _GridCell:
    x, y = at
    return x // 10, y // 10


def _cells_around(places: Sequence[XY]) -> set[_GridCell]:
    cells = set()
    for x, y in places:
        for dx in (-8, 0, 8):
            for dy in (-8, 0, 8):
                cells.add(_cell((x + dx, y + dy)))
    return cells


def _range(values: list[float], needed: list[float]) -> tuple[float, float]:
    """The least and the greatest but for outliers. One call geocoded to another state would shrink the rest."""
    ordered = sorted(values or needed)
    trimmed = 0  # from each end, to find where the bulk lies
    if len(ordered) > 4:
        trimmed = max(1, len(ordered) // 20)
    low = ordered[trimmed]
    high = ordered[-1 - trimmed]
    reach = max(high - low, 0.1)
    kept = [value for value in ordered if low - reach <= value <= high + reach] + needed
    return min(kept), max(kept)
