"""The ground's features, filed by kind in small squares of the world, so that only those in sight are drawn."""

import math
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from msgspec import Struct
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from stormdesk.model.region.places import METERS_PER_DEGREE, meters_between
from stormdesk.rules.travel.scenery import TOWN, VILLAGE, WATER, Feature
from stormdesk.ui.map.camera import polygon
from stormdesk.views.map.chart import Polyline
from stormdesk.views.map.road_kinds import ROAD_KINDS

_TILE_DEGREES = 0.01
_MOST_POINTS = 40  # in one piece of a line, so that a long river is neither drawn whole nor named only once

Square = tuple[float, float]


class NamedLine(Struct, frozen=True):
    """A piece of a line, along which its name may be written."""

    name: str
    points: Polyline
    meters: float


class Tile:
    """The lines of one kind that begin in one square, or one whole body of water."""

    def __init__(self) -> None:
        self.path = QPainterPath()  # Its fill rule is odd-even, which leaves an island dry.
        self.named: list[NamedLine] = []

    @cached_property
    def box(self) -> QRectF:
        """Its bounds, with a margin, since a road due north has no width and so would intersect nothing."""
        return self.path.controlPointRect().adjusted(-1e-5, -1e-5, 1e-5, 1e-5)


class Tiles:
    """All of the ground, ready to draw."""

    def __init__(self) -> None:
        self.lines: defaultdict[str, defaultdict[Square, Tile]] = defaultdict(lambda: defaultdict(Tile))  # by kind
        self.waters: list[tuple[str, Tile]] = []  # each with its name
        self.towns: list[Feature] = []
        self.box = QRectF()  # of the roads, in degrees
        self._meters: defaultdict[str, float] = defaultdict(float)  # of line, by kind

    def spacing(self, kind: str) -> float:
        """The usual distance in meters between lines of a kind. For a road, all bigger roads count too.

        It is what lets a city and a farming county each show as much as can be read at any scale.
        """
        kinds: Iterable[str] = [kind]
        if kind in ROAD_KINDS:
            kinds = ROAD_KINDS[: ROAD_KINDS.index(kind) + 1]
        meters = sum(self._meters[counted] for counted in kinds)
        return self._square_meters / max(1, meters)

    @cached_property
    def _square_meters(self) -> float:
        """Of the squares that have any line in them."""
        squares = {square for tiles in self.lines.values() for square in tiles}
        side = _TILE_DEGREES * METERS_PER_DEGREE
        return len(squares) * side * side * math.cos(math.radians(self.box.center().y()))

    def add(self, feature: Feature) -> Iterator[None]:
        parts = [part for part in feature.parts if part]
        if not parts:
            return
        if feature.kind in (TOWN, VILLAGE):
            self.towns.append(feature)
        elif feature.kind == WATER:
            tile = Tile()
            for ring in parts:
                tile.path.addPolygon(polygon(ring))
                yield
            self.waters.append((feature.name, tile))
        else:
            for part in parts:
                for start in range(0, len(part) - 1, _MOST_POINTS):
                    self._add_line(feature, part[start : start + _MOST_POINTS + 1])
                    yield

    def _add_line(self, feature: Feature, points: Polyline) -> None:
        lat, lon = points[0]
        tile = self.lines[feature.kind][lat // _TILE_DEGREES, lon // _TILE_DEGREES]
        tile.path.addPolygon(polygon(points))
        meters = sum(meters_between(a, b) for a, b in pairwise(points))
        self._meters[feature.kind] += meters
        if feature.name:
            tile.named.append(NamedLine(feature.name, points, meters))


def tiles_of(features: Iterable[Feature | None]) -> Generator[None, None, Tiles]:
    """Each `yield` is a place where the work can pause."""
    tiles = Tiles()
    for feature in features:
        if feature:
            yield from tiles.add(feature)
        yield
    for kind in ROAD_KINDS:
        for tile in tiles.lines[kind].values():
            tiles.box = tiles.box.united(tile.box)
            yield
    return tiles
