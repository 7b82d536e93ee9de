"""Drive times for an operation's roads and closures, remembered until those change."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.travel.travel import Travel

_MOST_KEPT = 48

decoded = lru_cache(maxsize=2)(RoadMap.decode)


class Journey(NamedTuple):
    origin: Point
    inbound: bool = False
    usual: bool = False  # as if no road were closed


class Conditions(NamedTuple):
    roads: bytes
    closures: tuple[tuple[Point, str], ...]
    policy: TravelPolicy


class RouteRequest(NamedTuple):
    """All that is needed to route, so that it can be answered on any thread."""

    trip: Journey
    conditions: Conditions
    targets: tuple[Point, ...]

    def answer(self) -> dict[Point, Drive]:
        roads, closures, policy = self.conditions
        drives = Travel(decoded(roads), closures, policy).drives(self.trip.origin, self.targets, self.trip.inbound)
        return dict(zip(self.targets, drives, strict=True))


class Router:
    """With `defer` set it never routes: it hands the question over, and meanwhile gives its last or best answer."""

    def __init__(self, op: Operation, read_blob: Callable[[str], bytes | None]) -> None:
        self._op, self._read_blob = op, read_blob
        self.defer: Callable[[RouteRequest], None] | None = None
        self._blob = ("", b"")
        self._known: dict[Journey, tuple[Conditions, dict[Point, Drive]]] = {}
        self._past: dict[Journey, tuple[Conditions, dict[Point, Drive]]] = {}

    @property
    def blob(self) -> bytes:
        """Empty when no roads are loaded."""
        name = loaded.blob if (loaded := self._op.roads.loaded) else ""
        if name != self._blob[0]:
            self._blob = name, self._read_blob(name) or b""
        return self._blob[1]

    def share(self, present: "Router") -> None:
        """For looks at the past. They share one memory among themselves, apart from the present's."""
        self._blob, self._known = present._blob, present._past

    def roads(self) -> RoadMap | None:
        return decoded(self.blob) if self.blob else None

    def required_roads(self) -> RoadMap:
        if roads := self.roads():
            return roads
        raise Refusal("No roads are loaded. Import an OpenStreetMap extract first.")

    def drives(self, trip: Journey, targets: Sequence[Point]) -> tuple[list[Drive], bool]:
        """The drives, and whether they are up to date."""
        policy = self._op.policy.travel
        if not self.blob:
            return Travel(None, (), policy).drives(trip.origin, targets, trip.inbound), True
        closures = () if trip.usual else tuple((c.said.point, c.said.street) for c in self._op.roads.closures.values())
        question = RouteRequest(trip, Conditions(self.blob, closures, policy), tuple(targets))
        conditions, known = self._known.get(trip, (None, {}))
        missing = [target for target in targets if target not in known]
        if conditions == question.conditions and not missing:
            return [known[target] for target in targets], True
        if self.defer is None:
            self.learn(question, question.answer())
            return self.drives(trip, targets)
        self.defer(question)
        known = known | dict(zip(missing, Travel(None, (), policy).drives(trip.origin, missing), strict=True))
        return [known[target] for target in targets], False

    def learn(self, question: RouteRequest, answer: dict[Point, Drive]) -> None:
        conditions, known = self._known.pop(question.trip, (None, {}))
        self._known[question.trip] = (
            question.conditions,
            known | answer if conditions == question.conditions else answer,
        )
        if len(self._known) > _MOST_KEPT:
            del self._known[next(iter(self._known))]
