"""Catching the few records of a file that lie far from all the rest, without holding the file in memory."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Generic, TypeVar

from stormdesk.model.region.places import Point

T = TypeVar("T")
_Square = tuple[int, int]

_SQUARE_DEGREES = 0.5  # about 30 miles
_SETTLED = 10  # With this many different points, a square is surely a real place.
_OUTNUMBERED = 3


class Strays(Generic[T]):
    """It holds back each record until enough others have turned up near it."""

    def __init__(self) -> None:
        self._points: defaultdict[_Square, set[Point]] = defaultdict(set)
        self._held: defaultdict[_Square, list[T]] = defaultdict(list)

    def passed(self, point: Point, record: T) -> list[T]:
        """The records that can now be taken."""
        square = math.floor(point[0] / _SQUARE_DEGREES), math.floor(point[1] / _SQUARE_DEGREES)
        points = self._points[square]
        if len(points) >= _SETTLED:
            return [record]
        points.add(point)
        self._held[square].append(record)
        if len(points) < _SETTLED:
            return []
        return self._held.pop(square)

    def rest(self) -> Iterator[tuple[T, bool]]:
        """Each record that is still held, and whether it is a stray."""
        groups = self._groups()
        sizes = [sum(len(self._points[square]) for square in group) for group in groups]
        for group, size in zip(groups, sizes, strict=True):
            is_stray = size < _SETTLED and size * _OUTNUMBERED <= max(sizes)
            for square in group:
                for record in self._held.pop(square, ()):
                    yield record, is_stray

    def _groups(self) -> list[list[_Square]]:
        """The squares that touch, side to side or corner to corner."""
        from networkx.utils import UnionFind

        touching = UnionFind(self._points)
        for row, column in self._points:
            around = product((row - 1, row, row + 1), (column - 1, column, column + 1))
            touching.union(*(square for square in around if square in self._points))
        return sorted(map(sorted, touching.to_sets()))
