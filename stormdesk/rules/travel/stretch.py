"""A length of road with no junction along it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from stormdesk.model.region.places import Point, meters_between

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
JUNCTION_METERS = 15  # this near to a junction is in it


class Road(NamedTuple):
    kind: str  # a key of RANKS
    name: str = ""
    limit: float = 0  # km/h, or 0 if none is stated
    oneway: bool = False  # only from the first point to the last
    aliases: tuple[str, ...] = ()  # route numbers and other names

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.aliases) if self.name else self.aliases


@dataclass(frozen=True, slots=True, eq=False)
class Stretch:
    start: int
    end: int
    points: tuple[Point, ...]
    road: Road
    meters: float

    @classmethod
    def of(cls, start: int, end: int, points: tuple[Point, ...], road: Road) -> "Stretch":
        # Never of no length, so that a route traced back by its times always gets nearer its start.
        return cls(start, end, points, road, max(0.01, sum(meters_between(*pair) for pair in pairwise(points))))

    @property
    def name(self) -> str:
        return next(iter(self.road.names), "")

    @property
    def rank(self) -> int:
        return RANKS[self.road.kind]

    def other(self, node: int) -> int:
        return self.end if node == self.start else self.start

    def place(self, node: int) -> Point:
        return self.points[0 if node == self.start else -1]

    def between(self, first: float, last: float) -> list[Point]:
        """The points passed in going from `first` meters along it to `last`."""
        low, high = sorted((first, last))
        passed, along = [], 0.0
        for before, point in pairwise((self.points[0], *self.points)):
            along += meters_between(before, point)
            if low - 0.01 <= along <= high + 0.01:
                passed.append(point)
        return passed if first <= last else passed[::-1]
