"""Indexes of a map's stretches: which meet at each node, and which lie near a point."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from msgspec import Struct

from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between
from stormdesk.rules.travel.stretch import Stretch

_CELL = 0.003  # degrees; the side of a cell in the grid by which nearby stretches are found
_LEAST_EAST_SCALE = 0.05  # so that a search near a pole stays a sane size

_Cell = tuple[int, int]  # row, column


class Spot(Struct, frozen=True):
    """The place on a stretch that is nearest to some point."""

    stretch: Stretch
    along: float  # meters from the stretch's start
    point: Point
    away: float  # meters from the point asked about


class Junctions:
    """A map's stretches, indexed by node and by grid cell."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        touching: defaultdict[int, list[Stretch]] = defaultdict(list)
        self._cells: defaultdict[_Cell, list[Stretch]] = defaultdict(list)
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
        """A spot on each stretch within `meters`, nearest first."""
        lat, lon = point
        degrees_north = meters / METERS_PER_DEGREE
        degrees_east = degrees_north / max(_LEAST_EAST_SCALE, math.cos(math.radians(lat)))
        cells = product(_cell_range(lat, degrees_north), _cell_range(lon, degrees_east))
        stretches = dict.fromkeys(stretch for cell in cells for stretch in self._cells.get(cell, ()))
        spots = (_nearest_spot(stretch, point) for stretch in stretches)
        return sorted((spot for spot in spots if spot.away <= meters), key=lambda spot: spot.away)


def _cells_along(points: Sequence[Point]) -> Iterator[_Cell]:
    """The cells that a line passes through, found by sampling it at least every half cell."""
    lat, lon = points[0]
    yield int(lat // _CELL), int(lon // _CELL)
    for (lat, lon), (next_lat, next_lon) in pairwise(points):
        north = next_lat - lat
        east = next_lon - lon
        steps = int((abs(north) + abs(east)) * 2 / _CELL) + 1
        for step in range(1, steps + 1):
            yield int((lat + north * step / steps) // _CELL), int((lon + east * step / steps) // _CELL)


def _cell_range(middle: float, reach: float) -> range:
    reach += _CELL / 4  # A line may clip a cell between two of its samples, so the search is a little wider.
    return range(int((middle - reach) // _CELL), int((middle + reach) // _CELL) + 1)


def _nearest_spot(stretch: Stretch, point: Point) -> Spot:
    """Projects the point onto each segment of the stretch, and takes the nearest."""
    east_weight = math.cos(math.radians(point[0])) ** 2  # A degree of longitude is shorter than one of latitude.
    projections = []
    along = 0.0
    for a, b in pairwise(stretch.points):
        north = b[0] - a[0]
        east = b[1] - a[1]
        meters = meters_between(a, b)
        share = 0.0  # of the way from a to b
        if meters:
            dot = (point[0] - a[0]) * north + (point[1] - a[1]) * east * east_weight
            share = min(1, max(0, dot / (north * north + east * east * east_weight)))
        foot = (a[0] + north * share, a[1] + east * share)
        projections.append((meters_between(point, foot), along + meters * share, foot))
        along += meters
    away, along, foot = min(projections)
    return Spot(stretch, along, foot, away)
