"""One shortest-path search from a scene, round the closures."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from operator import add
from typing import Any, NamedTuple

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.blockage import Blockage
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.junctions import Spot
from stormdesk.rules.travel.network import ON_ROAD_METERS
from stormdesk.rules.travel.stretch import JUNCTION_METERS, Stretch
from stormdesk.rules.travel.timing import SOURCE, Timing

_CUT_OFF = Drive(None, "road")


class _Leg(NamedTuple):
    """Between an end of the journey and a node of the graph."""

    minutes: float
    estimated: float
    node: int
    along: float = 0  # where the node is on the end's stretch


class RouteSearch:
    """Works outward from the origin. For an inbound journey that is against the traffic."""

    def __init__(self, timing: Timing, blockages: Sequence[Blockage], origin: Point, inbound: bool) -> None:
        self._timing, self._origin, self._inbound = timing, origin, inbound
        self._network, self._layout = timing.network, timing.network.layout
        self._scene = scene = self._network.snap(origin)
        own = [blockage for blockage in blockages if scene and blockage.holds(scene, self._layout)]
        self._blockages = [blockage for blockage in blockages if blockage not in own]
        self._both_ways = {stretch for blockage in own for stretch in blockage.stretches}
        self._shut = {node for blockage in self._blockages for node in blockage.nodes}
        self._cut = {spot.stretch for blockage in self._blockages for spot in blockage.spots}
        self._starts = {leg.node: leg for leg in sorted(self._first_legs(), reverse=True)}
        self._minutes = self._dijkstra()
        self._to_exits = [math.inf if node in self._shut else self._reached(node) for node in self._network.exits]

    def drive(self, target: Point) -> Drive:
        spot = self._network.snap(target)
        last = self._last_leg(spot) if spot else self._way_out(target)
        minutes = last.minutes + self._reached(last.node) if last else math.inf
        if self._scene and spot and (direct := self._direct(self._scene, spot)) <= minutes and direct < math.inf:
            estimated = self._off_road(self._scene)[1] + self._off_road(spot)[1]
            between = spot.stretch.between(self._scene.along, spot.along)
            points = self._in_order([self._origin, self._scene.point, *between, spot.point, target])
            return Drive(direct, "estimate" if estimated else "road", estimated, lambda: points)
        if last is None or minutes == math.inf:
            return _CUT_OFF
        first = self._off_road(self._scene)[1] if self._scene else self._trace(last.node)[0].estimated
        estimated = first + last.estimated
        return Drive(minutes, "estimate" if estimated else "road", estimated, partial(self._route, target, spot, last))

    def _reached(self, node: int) -> float:
        return self._minutes.get(node, math.inf)

    def _first_legs(self) -> list[_Leg]:
        if self._scene:
            return list(self._legs(self._scene, outward=True))
        pairs = zip(self._timing.beyond(self._origin), self._network.exits, strict=True)
        return [_Leg(minutes, minutes, node) for minutes, node in pairs]

    def _last_leg(self, spot: Spot) -> _Leg | None:
        legs = self._legs(spot, outward=False)
        return min(legs, key=lambda leg: leg.minutes + self._reached(leg.node), default=None)

    def _way_out(self, target: Point) -> _Leg:
        beyond = self._timing.beyond(target)
        totals = list(map(add, self._to_exits, beyond))
        best = totals.index(min(totals))
        return _Leg(beyond[best], beyond[best], self._network.exits[best])

    def _legs(self, spot: Spot, outward: bool) -> Iterator[_Leg]:
        stretch = spot.stretch
        minutes, estimated = self._off_road(spot)
        barring = self._barring(spot)
        for node, along in ((stretch.start, 0), (stretch.end, stretch.meters)):
            first, last = (spot.along, along) if outward else (along, spot.along)
            if self._passable(stretch, first, last, barring) and not any(node in each.nodes for each in barring):
                yield _Leg(minutes + self._timing.minutes(stretch, abs(along - spot.along)), estimated, node, along)

    def _direct(self, scene: Spot, spot: Spot) -> float:
        same = scene.stretch is spot.stretch
        if not (same and self._passable(spot.stretch, scene.along, spot.along, self._barring(spot))):
            return math.inf
        on_road = self._timing.minutes(spot.stretch, abs(spot.along - scene.along))
        return self._off_road(scene)[0] + on_road + self._off_road(spot)[0]

    def _off_road(self, spot: Spot) -> tuple[float, float]:
        """The minutes between a point and its road, and how many of them to own up to as an estimate."""
        minutes = estimate(spot.away, self._timing.policy)
        return minutes, minutes if spot.away > ON_ROAD_METERS else 0

    def _barring(self, spot: Spot) -> list[Blockage]:
        """The closures that may stand between a spot and its stretch's ends. A unit working at one can drive away."""
        stretch = spot.stretch
        if stretch not in self._cut and stretch.start not in self._shut and stretch.end not in self._shut:
            return []
        return [each for each in self._blockages if not (self._inbound and each.touches(spot, self._layout))]

    def _passable(self, stretch: Stretch, first: float, last: float, barring: list[Blockage]) -> bool:
        low, high = sorted((first, last))
        obstacles = (spot.along for each in barring for spot in each.spots if spot.stretch is stretch)
        if any(low - 1 <= along <= high + 1 for along in obstacles):
            return False
        backing = high - low <= JUNCTION_METERS  # a point in a junction may have been put just down a one-way arm
        return backing or self._with_traffic(stretch, first <= last) or stretch in self._both_ways

    def _with_traffic(self, stretch: Stretch, forward: bool) -> bool:
        return not stretch.road.oneway or forward != self._inbound

    def _open(self, a: int, stretch: Stretch) -> bool:
        """Whether the search may leave node `a` by a stretch."""
        blocked = a in self._shut or stretch in self._cut
        return not blocked and self._with_traffic(stretch, a == stretch.start)

    def _dijkstra(self) -> dict[int, float]:
        import networkx

        starts = {node: leg.minutes for node, leg in self._starts.items()}
        changed = self._shut | {node for stretch in self._cut for node in (stretch.start, stretch.end)}

        def weight(a: int, b: int, edge: dict[str, Any]) -> float | None:
            if a == SOURCE:
                return starts.get(b)
            return self._quickest(a, b) if a in changed else edge["weight"]

        return networkx.single_source_dijkstra_path_length(self._timing.graph(self._inbound), SOURCE, weight=weight)

    def _quickest(self, a: int, b: int) -> float | None:
        usable = (s for s in self._layout.touching[a] if s.other(a) == b and self._open(a, s))
        return min((self._timing.minutes(stretch, stretch.meters) for stretch in usable), default=None)

    def _trace(self, node: int) -> tuple[_Leg, list[Point]]:
        """The first leg and the points from it to a node, found from the times, as the search keeps no paths."""
        points = [self._layout.place(node)]
        while not (node in self._starts and self._starts[node].minutes == self._minutes[node]):
            stretch = min(self._layout.touching[node], key=partial(self._arrival, node))
            points += stretch.points[1:] if node == stretch.start else stretch.points[-2::-1]
            node = stretch.other(node)
        return self._starts[node], points[::-1]

    def _arrival(self, node: int, stretch: Stretch) -> float:
        before = stretch.other(node)
        if not self._open(before, stretch):
            return math.inf
        return self._reached(before) + self._timing.minutes(stretch, stretch.meters)

    def _route(self, target: Point, spot: Spot | None, last: _Leg) -> list[Point]:
        first, points = self._trace(last.node)
        if scene := self._scene:
            points = [scene.point, *scene.stretch.between(scene.along, first.along), *points]
        if spot:
            points += [*spot.stretch.between(last.along, spot.along), spot.point]
        return self._in_order([self._origin, *points, target])

    def _in_order(self, points: list[Point]) -> list[Point]:
        distinct = [point for point, _ in groupby(points)]
        return distinct[::-1] if self._inbound else distinct
