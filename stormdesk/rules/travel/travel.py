"""Drive times under one set of roads, closures and speeds."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.estimate import estimate

if TYPE_CHECKING:
    from stormdesk.rules.travel.roads import RoadMap
    from stormdesk.rules.travel.search import RouteSearch

_ROUNDABOUT = 2  # how many times its estimate a drive may take, and still be found in the neighborhood
_LEAST_REACH_MINUTES = 2


class Travel:
    """A calculator of drives. One goes by road if either of its ends is on the map, and is otherwise an estimate."""

    def __init__(self, roads: "RoadMap | None", closures: Sequence[tuple[Point, str]], policy: TravelPolicy) -> None:
        self._roads = roads
        self._closures = tuple(closures)
        self._policy = policy

    def drives(
        self, origin: Point, targets: Sequence[Point], inbound: bool = False, to_calls: bool = False
    ) -> list[Drive]:
        """A drive from `origin` to each target, or from each target to it if `inbound`.

        With `to_calls`, the neighborhood is searched first, which spares a search of the whole map.
        """
        if to_calls and self._roads and targets:
            farthest = max(meters_between(origin, target) for target in targets)
            reach = estimate(farthest, self._policy) * _ROUNDABOUT + _LEAST_REACH_MINUTES
            drives = self._drives(origin, targets, inbound, to_calls, reach)
            if all(drive.minutes is not None and drive.minutes <= reach for drive in drives):
                return drives
        return self._drives(origin, targets, inbound, to_calls, reach=None)

    def _drives(
        self, origin: Point, targets: Sequence[Point], inbound: bool, to_calls: bool, reach: float | None
    ) -> list[Drive]:
        roads = self._roads
        search = None
        drives = []
        for target in targets:
            if roads and (roads.covers(origin) or roads.covers(target)):
                search = search or self._search(roads, origin, inbound, to_calls, reach)
                drives.append(search.drive(target))
            else:
                drives.append(self._straight(origin, target, inbound))
        return drives

    def _search(
        self, roads: "RoadMap", origin: Point, inbound: bool, to_calls: bool, reach: float | None
    ) -> "RouteSearch":
        from stormdesk.rules.travel.search import RouteSearch  # Launch does not need it.

        shut = (roads.blockage(point, street) for point, street in self._closures)
        blockages = [blockage for blockage in shut if blockage]
        return RouteSearch(roads.timing(self._policy), blockages, origin, inbound, to_calls, reach)

    def _straight(self, origin: Point, target: Point, inbound: bool) -> Drive:
        minutes = estimate(meters_between(origin, target), self._policy)
        line = (target, origin) if inbound else (origin, target)
        return Drive(minutes, "estimate", estimated=minutes, route=lambda: line)
