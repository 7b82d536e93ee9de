"""Drive times on a network at one policy's speeds. Closures do not change these, so they are worked out once."""

from functools import lru_cache
from typing import TYPE_CHECKING

from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.network import Network
from stormdesk.rules.travel.stretch import Stretch

if TYPE_CHECKING:
    import networkx

SOURCE = -1  # a node with an edge to every other, so that a search can start anywhere without changing a shared graph
_MINUTES_PER_METER_AT_1_KMH = 0.06


class Timing:
    """A network's graph, weighted in minutes."""

    def __init__(self, network: Network, policy: TravelPolicy) -> None:
        self.network = network
        self.policy = policy
        self.graph = lru_cache(maxsize=2)(self._graph)
        self.minutes_to_exits = lru_cache(maxsize=2000)(self._minutes_to_exits)

    def minutes(self, stretch: Stretch, meters: float) -> float:
        """The time to drive some meters of a stretch."""
        road = stretch.road
        kmh = road.limit
        if not (kmh and self.policy.use_limits):
            kmh = getattr(self.policy.speeds, road.kind)
        return meters * _MINUTES_PER_METER_AT_1_KMH / kmh * self.policy.time_factor

    def _graph(self, inbound: bool) -> "networkx.DiGraph[int]":
        """Every edge is reversed if `inbound`. Where several stretches join two nodes, the edge is the quickest."""
        import networkx

        junctions = self.network.junctions
        quickest: dict[tuple[int, int], float] = {}
        for stretch in junctions.stretches:
            minutes = self.minutes(stretch, stretch.meters)
            a, b = stretch.ends
            if inbound:
                a, b = b, a
            quickest[a, b] = min(minutes, quickest.get((a, b), minutes))
            if not stretch.road.oneway:
                quickest[b, a] = min(minutes, quickest.get((b, a), minutes))
        graph: networkx.DiGraph[int] = networkx.DiGraph()
        graph.add_weighted_edges_from((a, b, minutes) for (a, b), minutes in quickest.items())
        graph.add_edges_from((SOURCE, node) for node in junctions.touching)
        return graph

    def _minutes_to_exits(self, point: Point) -> list[float]:
        """Estimated minutes between a point off the map and each of the network's exits.

        Distance over and above the nearest exit's costs half as much again. Otherwise a straight line from the far side
        would fly over the map, and over its closures, quicker than the roads run.
        """
        distances = [meters_between(point, self.network.junctions.place(node)) for node in self.network.exits]
        nearest = min(distances)
        return [
            estimate(meters, self.policy, ends=1) + estimate(meters - nearest, self.policy, ends=1) / 2
            for meters in distances
        ]
