"""The search for the quickest routes between one scene and any number of targets, around the closures.

One run of Dijkstra's algorithm gives the minutes from the scene to every node. A drive then has three parts: a first
leg from the scene to a node, the way through the graph, and a last leg from a node to the target. A leg runs along
part of a stretch or, for a point off the map, in a straight line to one of the map's exits. When the scene and the
target are on the same stretch, driving straight along it is tried too.

The graph is shared and never changed, so closures are applied by the search's weight function. The search keeps times
and no paths: a route is traced back from the times only if somebody asks to see it.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from operator import add
from typing import Any

from msgspec import Struct

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.blockage import Blockage
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.junctions import Spot
from stormdesk.rules.travel.network import ON_ROAD_METERS
from stormdesk.rules.travel.stretch import JUNCTION_METERS, Stretch
from stormdesk.rules.travel.timing import SOURCE, Timing

_CUT_OFF = Drive(None, "road")
_OBSTACLE_METERS = 1  # on each side of its spot


class _Leg(Struct, frozen=True, order=True):
    """The part of a drive between one of its ends and a node of the graph."""

    minutes: float
    estimated: float  # how many of those minutes are an estimate
    node: int
    along: float = 0  # meters from the start of the end's stretch to the node


class RouteSearch:
    """One search outward from an origin. For an inbound journey, that is against the traffic."""

    def __init__(
        self,
        timing: Timing,
        blockages: Sequence[Blockage],
        origin: Point,
        inbound: bool,
        to_calls: bool = False,
        reach: float | None = None,
    ) -> None:
        """With `to_calls`, each target is a scene too. With `reach`, only a drive of up to those minutes is right."""
        self._timing = timing
        self._network = timing.network
        self._junctions = timing.network.junctions
        self._origin = origin
        self._inbound = inbound
        self._to_calls = to_calls
        self._reach = reach
        self._scene = self._network.snap(origin)  # None if the origin is off the map

        # A road that is closed for the incident itself is open to its units, in both directions.
        at_scene = [blockage for blockage in blockages if self._is_scene(blockage)]
        self._two_way = {stretch for blockage in at_scene for stretch in blockage.stretches}
        self._blockages = [blockage for blockage in blockages if blockage not in at_scene]
        self._shut_nodes = {node for blockage in self._blockages for node in blockage.nodes}
        self._cut_stretches = {spot.stretch for blockage in self._blockages for spot in blockage.spots}

        # The slowest come first, so that the quickest leg to each node is the one kept.
        self._first_legs = {leg.node: leg for leg in sorted(self._legs_from_origin(), reverse=True)}
        self._minutes = self._dijkstra()
        self._exit_minutes = [self._minutes_to_exit(node) for node in self._network.exits]

    def drive(self, target: Point) -> Drive:
        spot = self._network.snap(target)
        last = self._last_leg(spot) if spot else self._last_leg_off_map(target)
        minutes = self._minutes_by(last) if last else math.inf
        if self._scene and spot:
            direct_minutes = self._direct_minutes(self._scene, spot)
            if direct_minutes <= minutes and direct_minutes < math.inf:
                return self._direct_drive(self._scene, spot, target, direct_minutes)
        if last is None or minutes == math.inf:
            return _CUT_OFF

        if self._scene:
            estimated = self._estimated_minutes(self._scene) + last.estimated
        else:
            first, _ = self._trace(last.node)
            estimated = first.estimated + last.estimated
        return Drive(minutes, _basis(estimated), estimated, partial(self._route, target, spot, last))

    def _is_scene(self, blockage: Blockage) -> bool:
        return self._scene is not None and blockage.is_scene(self._scene, self._junctions)

    # The way through the graph

    def _dijkstra(self) -> dict[int, float]:
        import networkx

        first_minutes = {node: leg.minutes for node, leg in self._first_legs.items()}
        at_closures = self._shut_nodes | {node for stretch in self._cut_stretches for node in stretch.ends}

        def weight(a: int, b: int, edge: dict[str, Any]) -> float | None:
            """None hides the edge."""
            if a == SOURCE:
                return first_minutes.get(b)
            if a in at_closures:
                return self._quickest_open(a, b)
            minutes: float = edge["weight"]
            return minutes

        graph = self._timing.graph(self._inbound)
        return networkx.single_source_dijkstra_path_length(graph, SOURCE, self._reach, weight)

    def _quickest_open(self, a: int, b: int) -> float | None:
        """The minutes by the quickest open stretch between two nodes, if there is one."""
        joining = (stretch for stretch in self._junctions.touching[a] if stretch.other(a) == b)
        usable = (stretch for stretch in joining if self._can_leave(a, stretch))
        return min((self._timing.minutes(stretch, stretch.meters) for stretch in usable), default=None)

    def _can_leave(self, node: int, stretch: Stretch) -> bool:
        if node in self._shut_nodes or stretch in self._cut_stretches:
            return False
        return self._is_with_traffic(stretch, forward=node == stretch.start)

    def _is_with_traffic(self, stretch: Stretch, forward: bool) -> bool:
        """Whether the search may go along a stretch in this direction. An inbound vehicle goes the opposite way."""
        return not stretch.road.oneway or forward != self._inbound

    def _minutes_to(self, node: int) -> float:
        return self._minutes.get(node, math.inf)

    def _minutes_to_exit(self, node: int) -> float:
        return math.inf if node in self._shut_nodes else self._minutes_to(node)

    def _minutes_by(self, last: _Leg) -> float:
        """The whole drive that ends with this leg."""
        return last.minutes + self._minutes_to(last.node)

    # The first and last legs

    def _legs_from_origin(self) -> list[_Leg]:
        if self._scene:
            return list(self._legs(self._scene, from_spot=True))
        pairs = zip(self._timing.minutes_to_exits(self._origin), self._network.exits, strict=True)
        return [_Leg(minutes, estimated=minutes, node=node) for minutes, node in pairs]

    def _last_leg(self, spot: Spot) -> _Leg | None:
        return min(self._legs(spot, from_spot=False), key=self._minutes_by, default=None)

    def _last_leg_off_map(self, target: Point) -> _Leg:
        off_map = self._timing.minutes_to_exits(target)
        totals = list(map(add, self._exit_minutes, off_map))
        best = totals.index(min(totals))
        return _Leg(off_map[best], estimated=off_map[best], node=self._network.exits[best])

    def _legs(self, spot: Spot, from_spot: bool) -> Iterator[_Leg]:
        """The legs that are open between a spot and the two ends of its stretch."""
        stretch = spot.stretch
        off_road = self._off_road_minutes(spot)
        estimated = self._estimated_minutes(spot)
        blockages = self._blockages_around(spot)
        for node, along in ((stretch.start, 0), (stretch.end, stretch.meters)):
            if any(node in blockage.nodes for blockage in blockages):
                continue
            first, last = (spot.along, along) if from_spot else (along, spot.along)
            if self._is_passable(stretch, first, last, blockages):
                on_road = self._timing.minutes(stretch, abs(along - spot.along))
                yield _Leg(off_road + on_road, estimated, node, along)

    def _off_road_minutes(self, spot: Spot) -> float:
        """The minutes between a point and its road."""
        return estimate(spot.away, self._timing.policy)

    def _estimated_minutes(self, spot: Spot) -> float:
        """The off-road minutes, if the point is so far from its road that the drive must be called an estimate."""
        return self._off_road_minutes(spot) if spot.away > ON_ROAD_METERS else 0

    def _blockages_around(self, spot: Spot) -> list[Blockage]:
        """The closures that may stand between a spot and its stretch's ends."""
        if spot.stretch not in self._cut_stretches and self._shut_nodes.isdisjoint(spot.stretch.ends):
            return []
        if self._to_calls:
            return [blockage for blockage in self._blockages if not blockage.is_scene(spot, self._junctions)]
        if not self._inbound:
            return self._blockages
        # A unit that is working at a closure can drive away from it.
        return [blockage for blockage in self._blockages if not blockage.touches(spot, self._junctions)]

    def _is_passable(self, stretch: Stretch, first: float, last: float, blockages: list[Blockage]) -> bool:
        """Whether the search may go from `first` meters along a stretch to `last`."""
        low, high = sorted((first, last))
        for blockage in blockages:
            for obstacle in blockage.spots:
                if obstacle.stretch is stretch and low - _OBSTACLE_METERS <= obstacle.along <= high + _OBSTACLE_METERS:
                    return False
        # A point in a junction may have been placed just down a one-way arm, so a few meters are allowed either way.
        if high - low <= JUNCTION_METERS:
            return True
        return self._is_with_traffic(stretch, forward=first <= last) or stretch in self._two_way

    # A target on the scene's own stretch

    def _direct_minutes(self, scene: Spot, spot: Spot) -> float:
        if scene.stretch is not spot.stretch:
            return math.inf
        if not self._is_passable(spot.stretch, scene.along, spot.along, self._blockages_around(spot)):
            return math.inf
        on_road = self._timing.minutes(spot.stretch, abs(spot.along - scene.along))
        return self._off_road_minutes(scene) + on_road + self._off_road_minutes(spot)

    def _direct_drive(self, scene: Spot, spot: Spot, target: Point, minutes: float) -> Drive:
        estimated = self._estimated_minutes(scene) + self._estimated_minutes(spot)
        between = spot.stretch.between(scene.along, spot.along)
        points = self._as_driven([self._origin, scene.point, *between, spot.point, target])
        return Drive(minutes, _basis(estimated), estimated, lambda: points)

    # The route, for the map

    def _route(self, target: Point, spot: Spot | None, last: _Leg) -> list[Point]:
        first, points = self._trace(last.node)
        scene = self._scene
        if scene:
            points = [scene.point, *scene.stretch.between(scene.along, first.along), *points]
        if spot:
            points += [*spot.stretch.between(last.along, spot.along), spot.point]
        return self._as_driven([self._origin, *points, target])

    def _trace(self, node: int) -> tuple[_Leg, list[Point]]:
        """The first leg of the quickest way to a node, and the points from there on."""
        points = [self._junctions.place(node)]
        while not self._is_reached_by_first_leg(node):
            stretch = min(self._junctions.touching[node], key=partial(self._arrival_by, node))
            points += stretch.points_from(node)[1:]
            node = stretch.other(node)
        return self._first_legs[node], points[::-1]

    def _is_reached_by_first_leg(self, node: int) -> bool:
        return node in self._first_legs and self._first_legs[node].minutes == self._minutes[node]

    def _arrival_by(self, node: int, stretch: Stretch) -> float:
        """The minutes to a node, coming along one of its stretches."""
        before = stretch.other(node)
        if not self._can_leave(before, stretch):
            return math.inf
        return self._minutes_to(before) + self._timing.minutes(stretch, stretch.meters)

    def _as_driven(self, points: list[Point]) -> list[Point]:
        """The points without repeats, in the order that a vehicle passes them."""
        distinct = [point for point, _ in groupby(points)]
        if self._inbound:
            distinct.reverse()
        return distinct


def _basis(estimated_minutes: float) -> str:
    return "estimate" if estimated_minutes else "road"
