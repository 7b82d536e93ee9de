"""A network at one policy's speeds: all that closures do not change, worked out once."""

from functools import lru_cache
from typing import TYPE_CHECKING

from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.network import Network
from stormdesk.rules.travel.stretch import Stretch

if TYPE_CHECKING:
    import networkx

SOURCE = -1  # has an edge to every node, so that a search can start anywhere without changing a shared graph


class Timing:
    def __init__(self, network: Network, policy: TravelPolicy) -> None:
        self.network = network
        self.policy = policy
        self.graph = lru_cache(maxsize=2)(self._graph)
        self.beyond = lru_cache(maxsize=2000)(self._beyond)

    def minutes(self, stretch: Stretch, meters: float) -> float:
        road = stretch.road
        kmh: float = road.limit if road.limit and self.policy.use_limits else getattr(self.policy.speeds, road.kind)
        return meters * 0.06 / kmh * self.policy.time_factor

    def _graph(self, inbound: bool) -> "networkx.DiGraph[int]":
        """Every edge is turned round if `inbound`. Of parallel stretches an edge has the quickest."""
        import networkx

        edges: dict[tuple[int, int], float] = {}
        for stretch in self.network.layout.stretches:
            minutes = self.minutes(stretch, stretch.meters)
            ends = (stretch.end, stretch.start) if inbound else (stretch.start, stretch.end)
            for edge in (ends,) if stretch.road.oneway else (ends, ends[::-1]):
                edges[edge] = min(minutes, edges.get(edge, minutes))
        graph: networkx.DiGraph[int] = networkx.DiGraph()
        graph.add_weighted_edges_from((a, b, minutes) for (a, b), minutes in edges.items())
        graph.add_edges_from((SOURCE, node) for node in self.network.layout.touching)
        return graph

    def _beyond(self, point: Point) -> list[float]:
        """Estimated minutes between each exit and a point off the map.

        Distance over and above the nearest exit's costs half as much again. Otherwise a straight line from the far side
        would fly over the map, and over its closures, quicker than the roads run.
        """
        spans = [meters_between(point, self.network.layout.place(node)) for node in self.network.exits]
        least = min(spans)
        return [estimate(span, self.policy, 1) + estimate(span - least, self.policy, 1) / 2 for span in spans]
