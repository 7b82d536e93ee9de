"""The pieces that a road map is made of."""

from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.region.places import Point, meters_between

# How big each kind of road is, from 0 for the biggest.
RANKS = {
    "motorway": 0,
    "trunk": 1,
    "primary": 1,
    "ramp": 2,
    "secondary": 2,
    "tertiary": 2,
    "unclassified": 3,
    "residential": 3,
    "service": 4,
}
JUNCTION_METERS = 15  # A point this near to a junction is in it.
STEPS_PER_DEGREE = 1e6  # Coordinates are stored as whole millionths of a degree.
_CENTIMETER = 0.01


class Road(NamedTuple):
    """What a map says about a road. It is stored as an array, so the order of the fields is part of the format."""

    kind: str  # a key of RANKS
    name: str = ""
    limit: float = 0  # km/h, or 0 if none is stated
    oneway: bool = False  # only from the first point to the last
    aliases: tuple[str, ...] = ()  # route numbers and other names

    @property
    def names(self) -> tuple[str, ...]:
        if self.name:
            return self.name, *self.aliases
        return self.aliases


class Stretch(Struct, frozen=True, eq=False):
    """A length of road between two nodes, with no junction along it."""

    start: int
    end: int
    points: tuple[Point, ...]
    road: Road
    meters: float

    @classmethod
    def of(cls, start: int, end: int, points: tuple[Point, ...], road: Road) -> "Stretch":
        meters = sum(meters_between(a, b) for a, b in pairwise(points))
        # It is never of no length, so that a route traced back by its times always gets nearer its start.
        return cls(start, end, points, road, max(_CENTIMETER, meters))

    @property
    def name(self) -> str:
        return next(iter(self.road.names), "")

    @property
    def rank(self) -> int:
        return RANKS[self.road.kind]

    @property
    def ends(self) -> tuple[int, int]:
        return self.start, self.end

    def other(self, node: int) -> int:
        """The node at the other end."""
        return self.end if node == self.start else self.start

    def place(self, node: int) -> Point:
        """Where one of its ends is."""
        return self.points[0] if node == self.start else self.points[-1]

    def points_from(self, node: int) -> tuple[Point, ...]:
        """Its points in order, starting at one of its ends."""
        return self.points if node == self.start else self.points[::-1]

    def between(self, first: float, last: float) -> list[Point]:
        """The points passed in going from `first` meters along it to `last`."""
        low, high = sorted((first, last))
        passed = []
        along = 0.0
        previous = self.points[0]
        for point in self.points:
            along += meters_between(previous, point)
            previous = point
            if low - _CENTIMETER <= along <= high + _CENTIMETER:
                passed.append(point)
        if first > last:
            passed.reverse()
        return passed
