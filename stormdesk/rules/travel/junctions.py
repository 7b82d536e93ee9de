"""Which stretches meet where, and which lie near a point."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between
from stormdesk.rules.travel.stretch import Stretch

_CELL = 0.003  # degrees


class Spot(NamedTuple):
    """The place on a stretch that is nearest to some point."""

    stretch: Stretch
    along: float  # meters from the stretch's start
    point: Point
    away: float  # meters from the point asked about


class Junctions:
    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        touching: defaultdict[int, list[Stretch]] = defaultdict(list)
        self._cells: defaultdict[tuple[int, int], list[Stretch]] = defaultdict(list)
        for stretch in stretches:
            touching[stretch.start].append(stretch)
            touching[stretch.end].append(stretch)
            for cell in set(_cells_along(stretch.points)):
                self._cells[cell].append(stretch)
        self.touching = dict(touching)

    def place(self, node: int) -> Point:
        return self.touching[node][0].place(node)

    def is_junction(self, node: int) -> bool:
        """Other nodes are dead ends, or places where a road's name, class or limit changes."""
        return len(self.touching[node]) > 2

    def near(self, point: Point, meters: float) -> list[Spot]:
        """A spot on each stretch within `metres`, nearest first."""
        north = meters / METERS_PER_DEGREE
        east = north / max(0.05, math.cos(math.radians(point[0])))
        cells = ((row, column) for row in _span(point[0], north) for column in _span(point[1], east))
        found = dict.fromkeys(stretch for cell in cells for stretch in self._cells.get(cell, ()))
        spots = (_spot(stretch, point) for stretch in found)
        return sorted((spot for spot in spots if spot.away <= meters), key=lambda spot: spot.away)


def _cells_along(points: Sequence[Point]) -> Iterator[tuple[int, int]]:
    yield int(points[0][0] // _CELL), int(points[0][1] // _CELL)
    for (lat, lon), (next_lat, next_lon) in pairwise(points):
        north, east = next_lat - lat, next_lon - lon
        steps = int((abs(north) + abs(east)) * 2 / _CELL) + 1
        for step in range(1, steps + 1):
            yield int((lat + north * step / steps) // _CELL), int((lon + east * step / steps) // _CELL)


def _span(middle: float, reach: float) -> range:
    reach += _CELL / 4  # a line is filed by samples half a cell apart, so it may clip a cell unnoticed
    return range(int((middle - reach) // _CELL), int((middle + reach) // _CELL) + 1)


def _spot(stretch: Stretch, point: Point) -> Spot:
    squeeze = math.cos(math.radians(point[0])) ** 2
    options, along = [], 0.0
    for a, b in pairwise(stretch.points):
        north, east, meters = b[0] - a[0], b[1] - a[1], meters_between(a, b)
        dot = (point[0] - a[0]) * north + (point[1] - a[1]) * east * squeeze
        share = min(1, max(0, dot / (north * north + east * east * squeeze))) if meters else 0
        foot = (a[0] + north * share, a[1] + east * share)
        options.append((meters_between(point, foot), along + meters * share, foot))
        along += meters
    away, along, foot = min(options)
    return Spot(stretch, along, foot, away)
