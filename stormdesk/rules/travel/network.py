"""The part of a map that can be driven around, where a point joins it, and its ways out."""

import math
from functools import lru_cache

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.junctions import Junctions, Spot
from stormdesk.rules.travel.stretch import JUNCTION_METERS

# The distances at which a road is looked for, in turn.
_CLOSE_METERS = 100  # A small search is quick, and usually enough.
ON_ROAD_METERS = 400  # A hospital's pin may be in the middle of its campus.
_OFF_ROAD_METERS = 2000  # only for a point within the map's bounds

_FENCED_FACTOR = 4
_THROUGH_RANK = 2  # Roads of this rank or bigger may lead off the map.
_NEAR_EDGE = 0.7  # of the way from the map's middle to its edge
_DIRECTIONS = 32


class Network:
    """The connected roads of a map, with the nodes at which they leave it."""

    def __init__(self, junctions: Junctions, bounds: tuple[Point, Point]) -> None:
        self.junctions = junctions
        self._bounds = bounds
        self._connected = _connected_nodes(junctions)
        self.exits = self._exits()
        self.snap = lru_cache(maxsize=20_000)(self._snap)

    def _snap(self, point: Point) -> Spot | None:
        """Where a vehicle for `point` joins the road, or None if the point is off the map."""
        spot = self._best_spot(point, _CLOSE_METERS)
        if spot and _remoteness(spot) <= _CLOSE_METERS:
            return spot
        spot = self._best_spot(point, ON_ROAD_METERS)
        if spot or self._outwardness(point) > 1:
            return spot
        return self._best_spot(point, _OFF_ROAD_METERS)

    def _best_spot(self, point: Point, meters: float) -> Spot | None:
        near = self.junctions.near(point, meters)
        connected = [spot for spot in near if self._connected.issuperset(spot.stretch.ends)]
        return min(connected, key=_remoteness, default=None)

    def _scaled(self, point: Point) -> Point:
        """The point with each coordinate running from -1 to 1 across the map."""
        (south, west), (north, east) = self._bounds
        height = (north - south) or 1e-9
        width = (east - west) or 1e-9
        return (2 * point[0] - south - north) / height, (2 * point[1] - west - east) / width

    def _outwardness(self, point: Point) -> float:
        """0 at the middle of the map, and 1 at its edge."""
        return max(map(abs, self._scaled(point)))

    def _exits(self) -> list[int]:
        """The nodes at which roads leave the map, which a map file does not say.

        They are taken to be the ends of through roads near the edge, and the outermost through road in each direction.
        """
        touching = self.junctions.touching
        through = [node for node in touching if any(stretch.rank <= _THROUGH_RANK for stretch in touching[node])]
        dead_ends = [node for node in through if len(touching[node]) == 1]
        exits = {node for node in dead_ends if self._outwardness(self.junctions.place(node)) >= _NEAR_EDGE}

        drivable = [node for node in through if node in self._connected] or list(self._connected)
        places = {node: self._scaled(self.junctions.place(node)) for node in drivable}
        for step in range(_DIRECTIONS):
            bearing = (step + 0.5) * math.tau / _DIRECTIONS
            north = math.cos(bearing)
            east = math.sin(bearing)
            _, outermost = max((y * north + x * east, node) for node, (y, x) in places.items())
            exits.add(outermost)
        return sorted(exits)


def _remoteness(spot: Spot) -> float:
    """How far a spot counts as being. A building beside a freeway is not reached from it, but a crash on it is."""
    is_beside_freeway = spot.stretch.road.kind in ("motorway", "ramp") and spot.away > 2 * JUNCTION_METERS
    if is_beside_freeway:
        return spot.away * _FENCED_FACTOR
    return spot.away


def _connected_nodes(junctions: Junctions) -> set[int]:
    """The most nodes that can all be reached from each other. The rest are scraps that the map's edge cut off."""
    import networkx

    graph: networkx.DiGraph[int] = networkx.DiGraph()
    graph.add_edges_from((stretch.start, stretch.end) for stretch in junctions.stretches)
    graph.add_edges_from((stretch.end, stretch.start) for stretch in junctions.stretches if not stretch.road.oneway)
    return max(networkx.strongly_connected_components(graph), key=len)
