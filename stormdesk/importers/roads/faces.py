"""Finding a county's water and its outline from TIGER's edges alone.

The edges divide the county into faces, and each edge names the face on its left and on its right. The file does not say
which faces are water. But a face with house numbers is land, a shoreline has land on one side and water on the other,
and any other edge has the same on both.
"""

import heapq
from collections import Counter, defaultdict
from functools import cached_property
from itertools import pairwise

from msgspec import Struct

from stormdesk.importers.roads.lines import Line
from stormdesk.model.region.places import meters_between


class Border(Struct, frozen=True):
    """An edge, with its two faces and its two nodes."""

    left: str
    right: str
    start: int
    end: int
    points: Line


class FaceMap:
    """The faces of one county. Every edge is added before anything is asked."""

    def __init__(self) -> None:
        self.land: set[str] = set()  # the faces that are known to be land
        self._borders: list[Border] = []
        self._shores: list[Border] = []
        # For two faces, the meters of shoreline between them, less the meters of other edges.
        self._shore_meters: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))

    def add(self, border: Border, *, is_shore: bool) -> None:
        if border.left == border.right:
            return
        self._borders.append(border)
        meters = sum(meters_between(a, b) for a, b in pairwise(border.points))
        if is_shore:
            self._shores.append(border)
        else:
            meters = -meters
        self._shore_meters[border.left][border.right] += meters
        self._shore_meters[border.right][border.left] += meters

    def outline(self) -> list[Border]:
        return self._around(self._inside)

    def water_edges(self) -> tuple[list[Line], list[Line]]:
        """The edges around the water that can be filled, and the rest of the shoreline."""
        water = self._water() & self._inside
        unfilled = [shore.points for shore in self._shores if (shore.left in water) == (shore.right in water)]
        return [border.points for border in self._around(water)], unfilled

    def _around(self, faces: set[str]) -> list[Border]:
        return [border for border in self._borders if (border.left in faces) != (border.right in faces)]

    @cached_property
    def _inside(self) -> set[str]:
        """The faces that the edges close around. The file has only one side of a face in the next county."""
        unmatched: Counter[tuple[str, int]] = Counter()  # at each node of a face, its edges out less its edges in
        areas: defaultdict[str, float] = defaultdict(float)
        for border in self._borders:
            swept = sum((a[1] - b[1]) * (a[0] + b[0]) for a, b in pairwise(border.points))
            for face, sign in ((border.left, 1), (border.right, -1)):
                areas[face] += sign * swept
                unmatched[face, border.start] += sign
                unmatched[face, border.end] -= sign
        unclosed = {face for (face, _), balance in unmatched.items() if balance}
        return {face for face, area in areas.items() if face and area > 0} - unclosed

    def _water(self) -> set[str]:
        """It spreads from the known land, across the longest borders first, so that a dam or a pier cannot mislead."""
        is_water: dict[str, bool] = {}
        waiting = [(-float("inf"), face, False) for face in sorted(self.land)]
        while waiting:
            _, face, wet = heapq.heappop(waiting)
            if face in is_water or face not in self._inside:
                continue
            is_water[face] = wet
            for other, meters in self._shore_meters[face].items():
                if other not in is_water:
                    heapq.heappush(waiting, (-abs(meters), other, wet != (meters > 0)))
        return {face for face, wet in is_water.items() if wet}
