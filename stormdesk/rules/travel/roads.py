"""The loaded road map, and the questions that it answers."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache

from stormdesk.model.distances import miles_text
from stormdesk.model.phrases import counted
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point
from stormdesk.rules.travel import road_blob
from stormdesk.rules.travel.blockage import Blockage, blockage_at
from stormdesk.rules.travel.junctions import Junctions
from stormdesk.rules.travel.network import Network
from stormdesk.rules.travel.scenery import Feature
from stormdesk.rules.travel.streets import RoadNames, crossing, names_in
from stormdesk.rules.travel.stretch import Stretch
from stormdesk.rules.travel.timing import Timing


class RoadMap:
    """A set of stretches, with indexes that are built when first needed.

    It never changes. Each index is whole before it is shared, so at worst two threads build the same one.
    """

    def __init__(
        self,
        stretches: Iterable[Stretch],
        credit: str = "",
        scenery: Iterable[Feature] = (),
        parts: Iterable[road_blob.MapPart] = (),
    ) -> None:
        self.lines = tuple(stretches)
        self.credit = credit
        self.scenery = tuple(scenery)
        self.parts = tuple(parts)
        self._blockage = lru_cache(maxsize=2000)(lambda point, street: blockage_at(self._junctions, point, street))
        self._timing = lru_cache(maxsize=2)(lambda policy: Timing(self._network, policy))

    @classmethod
    def decode(cls, blob: bytes) -> "RoadMap":
        return cls(*road_blob.decode(blob))

    def encode(self) -> bytes:
        return road_blob.encode(self.lines, self.credit, self.scenery, self.parts)

    @cached_property
    def bounds(self) -> tuple[Point, Point]:
        """The southwest and northeast corners."""
        lats = [lat for line in self.lines for lat, _ in line.points]
        lons = [lon for line in self.lines for _, lon in line.points]
        return (min(lats), min(lons)), (max(lats), max(lons))

    @cached_property
    def summary(self) -> str:
        meters = sum(line.meters for line in self.lines)
        arms = Counter(node for line in self.lines for node in line.ends)
        junctions = sum(count > 2 for count in arms.values())
        return f"{miles_text(meters)} of road, {counted(junctions, 'junction')}"

    @cached_property
    def street_names(self) -> tuple[str, ...]:
        return tuple(sorted({line.name for line in self.lines} - {""}))

    @cached_property
    def streets(self) -> RoadNames:
        return names_in(self._junctions)

    def crossing(self, a: str, b: str) -> Point | None:
        """Where two streets meet. Refuses, naming the places, if they meet in several far apart."""
        return crossing(self._junctions, a, b)

    def blockage(self, point: Point, street: str = "") -> Blockage | None:
        """What a closure at `point` shuts, or None if no road is near."""
        return self._blockage(point, street)

    def is_near_a_road(self, point: Point) -> bool:
        """Whether a road is near enough for a closure at `point` to shut it."""
        return self.blockage(point) is not None

    def covers(self, point: Point) -> bool:
        """Whether a drive can start or end at `point` without leaving the map."""
        return self._network.snap(point) is not None

    def prepare(self) -> None:
        """Build the indexes now, so that the first street to be looked up need not wait for them."""
        self.covers(self.bounds[0])
        self.crossing("-", "-")

    def timing(self, policy: TravelPolicy) -> Timing:
        return self._timing(policy)

    @cached_property
    def _junctions(self) -> Junctions:
        return Junctions(self.lines)

    @cached_property
    def _network(self) -> Network:
        return Network(self._junctions, self.bounds)
