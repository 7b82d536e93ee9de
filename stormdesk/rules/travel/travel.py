"""Drive times as things stand: these roads, these closures, this policy."""

from collections.abc import Sequence

from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.search import RouteSearch


class Travel:
    def __init__(self, roads: RoadMap | None, closures: Sequence[tuple[Point, str]], policy: TravelPolicy) -> None:
        self._roads = roads
        self._closures = tuple(closures)
        self._policy = policy

    def drives(self, origin: Point, targets: Sequence[Point], inbound: bool = False) -> list[Drive]:
        """A drive from `origin` to each target, or from each target to it if `inbound`."""
        roads = self._roads
        mapped = [bool(roads and (roads.covers(origin) or roads.covers(target))) for target in targets]
        if roads is None or not any(mapped):
            return [self._straight(origin, target, inbound) for target in targets]
        blockages = [blockage for closure in self._closures if (blockage := roads.blockage(*closure))]
        search = RouteSearch(roads.timing(self._policy), blockages, origin, inbound)
        return [
            search.drive(target) if on_map else self._straight(origin, target, inbound)
            for target, on_map in zip(targets, mapped, strict=True)
        ]

    def _straight(self, origin: Point, target: Point, inbound: bool) -> Drive:
        minutes = estimate(meters_between(origin, target), self._policy)
        return Drive(minutes, "estimate", minutes, lambda: (target, origin) if inbound else (origin, target))
