"""The part of a map that can be driven round, and its ways out."""

import math
from functools import lru_cache

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.junctions import Junctions, Spot
from stormdesk.rules.travel.stretch import JUNCTION_METERS

ON_ROAD_METERS = 400  # a hospital's pin may be in the middle of its campus
_OFF_ROAD_METERS = 2000
_OUTER = 0.7  # of the way from the map's middle to its edge
_DIRECTIONS = [(math.cos(turn), math.sin(turn)) for turn in ((step + 0.5) * math.tau / 32 for step in range(32))]


class Network:
    def __init__(self, layout: Junctions, bounds: tuple[Point, Point]) -> None:
        self.layout = layout
        self._bounds = bounds
        self._core = _core(layout)
        self.exits = self._exits()
        self.snap = lru_cache(maxsize=20_000)(self._snap)

    def _snap(self, point: Point) -> Spot | None:
        """Where a vehicle for `point` joins the road, or None if the point is off the map."""
        outside = max(map(abs, self._scaled(point))) > 1
        for meters in (100, ON_ROAD_METERS) if outside else (100, ON_ROAD_METERS, _OFF_ROAD_METERS):
            spots = [s for s in self.layout.near(point, meters) if {s.stretch.start, s.stretch.end} <= self._core]
            best = min(spots, key=_remoteness, default=None)
            if best and (meters >= ON_ROAD_METERS or _remoteness(best) <= meters):
                return best
        return None

    def _scaled(self, point: Point) -> Point:
        """From -1 to 1 across the map."""
        (south, west), (north, east) = self._bounds
        height, width = north - south or 1e-9, east - west or 1e-9
        return (2 * point[0] - south - north) / height, (2 * point[1] - west - east) / width

    def _exits(self) -> list[int]:
        """A file does not say where it was cut: take the outermost through roads, and those that end near the edge."""
        touching = self.layout.touching
        through = [node for node in touching if any(s.rank <= 2 for s in touching[node])]
        places = {node: self._scaled(self.layout.place(node)) for node in touching}
        ends = {node for node in through if len(touching[node]) == 1 and max(map(abs, places[node])) >= _OUTER}
        inner = [node for node in through if node in self._core] or list(self._core)
        for north, east in _DIRECTIONS:
            ends.add(max((places[node][0] * north + places[node][1] * east, node) for node in inner)[1])
        return sorted(ends)


def _remoteness(spot: Spot) -> float:
    """A building beside a motorway is not reached from it; a crash on it is."""
    fenced = spot.stretch.road.kind in ("motorway", "ramp") and spot.away > 2 * JUNCTION_METERS
    return spot.away * (4 if fenced else 1)


def _core(layout: Junctions) -> set[int]:
    """The most nodes that can all be reached from each other. The rest are scraps that the extract cut off."""
    import networkx

    graph: networkx.DiGraph[int] = networkx.DiGraph()
    graph.add_edges_from((stretch.start, stretch.end) for stretch in layout.stretches)
    graph.add_edges_from((stretch.end, stretch.start) for stretch in layout.stretches if not stretch.road.oneway)
    return max(networkx.strongly_connected_components(graph), key=len)
