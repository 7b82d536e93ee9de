"""Drive times for an operation's roads and closures, remembered until those change."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from msgspec import Struct

from stormdesk.model.errors import Refusal
from stormdesk.model.operation import Operation
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.travel import Travel

if TYPE_CHECKING:
    from stormdesk.rules.travel.roads import RoadMap

_MOST_JOURNEYS = 48
_MOST_JOURNEYS_TO_CALLS = 200  # there is one from each unit and each stop of a run, and they are small


@lru_cache(maxsize=2)
def decode_roads(blob: bytes) -> "RoadMap":
    """The road map in a blob. Its modules are imported only here, so that launch does not wait for them."""
    from stormdesk.rules.travel.roads import RoadMap

    return RoadMap.decode(blob)


class Journey(Struct, frozen=True):
    """The fixed end of a set of drives, and their direction."""

    origin: Point
    inbound: bool = False  # toward the origin
    usual: bool = False  # as if no road were closed
    to_calls: bool = (
        False  # a unit's drive to calls that are likely to be near, each open to it through its own closure
    )


class Conditions(Struct, frozen=True):
    """All that a drive time depends on, besides its two ends."""

    roads: bytes
    closures: tuple[tuple[Point, str], ...]  # the point and street of each
    policy: TravelPolicy


class RouteRequest(Struct, frozen=True):
    """A request for drive times. It holds all that is needed, so that it can be answered on any thread."""

    trip: Journey
    conditions: Conditions
    targets: tuple[Point, ...]

    def with_targets_of(self, other: "RouteRequest | None") -> "RouteRequest":
        """One request for a journey that two have been made for, unless the other is out of date."""
        if other is None or other.conditions != self.conditions:
            return self
        return RouteRequest(self.trip, self.conditions, tuple(dict.fromkeys(self.targets + other.targets)))

    def answer(self) -> dict[Point, Drive]:
        travel = Travel(decode_roads(self.conditions.roads), self.conditions.closures, self.conditions.policy)
        drives = travel.drives(self.trip.origin, self.targets, self.trip.inbound, self.trip.to_calls)
        if self.trip.to_calls:  # a route holds its whole search in memory
            drives = [Drive(drive.minutes, drive.by, drive.estimated) for drive in drives]
        return dict(zip(self.targets, drives, strict=True))


class _Answers(Struct, frozen=True):
    """The drives that are known for one journey, and the conditions that they were worked out under."""

    conditions: Conditions | None = None
    drives: dict[Point, Drive] = {}


class Router:
    """An operation's source of drive times.

    With `defer` set it never searches. It hands the request to `defer`, and meanwhile gives its last answer or an
    estimate. The real answer comes back through `learn`.
    """

    def __init__(self, op: Operation, read_blob: Callable[[str], bytes | None]) -> None:
        self._op = op
        self._read_blob = read_blob
        self.defer: Callable[[RouteRequest], None] | None = None
        self._loaded = ("", b"")  # a blob's hash and its bytes
        self._answers: dict[Journey, _Answers] = {}
        self._past_answers: dict[Journey, _Answers] = {}

    @property
    def blob(self) -> bytes:
        """The stored roads. Empty when none are loaded."""
        loaded = self._op.roads.loaded
        wanted = loaded.blob if loaded else ""
        name, blob = self._loaded
        if name != wanted:
            blob = self._read_blob(wanted) or b""
            self._loaded = wanted, blob
        return blob

    def share(self, present: "Router") -> None:
        """Makes this a router for a past moment. All such share their answers, and leave the present's alone."""
        self._loaded = present._loaded
        self._answers = present._past_answers

    def roads(self) -> "RoadMap | None":
        return decode_roads(self.blob) if self.blob else None

    def required_roads(self) -> "RoadMap":
        roads = self.roads()
        if roads is None:
            raise Refusal("No roads are loaded. Import an OpenStreetMap extract first.")
        return roads

    def drives(self, trip: Journey, targets: Sequence[Point], wait: bool = False) -> tuple[list[Drive], bool]:
        """A drive for each target, and whether they are all up to date. With `wait`, the search is never deferred."""
        policy = self._op.policy.travel
        without_roads = Travel(roads=None, closures=(), policy=policy)
        if not self.blob:
            return without_roads.drives(trip.origin, targets, trip.inbound), True

        closures = () if trip.usual else self._closures()
        request = RouteRequest(trip, Conditions(self.blob, closures, policy), tuple(targets))
        known = self._answers.get(trip, _Answers())
        missing = [target for target in targets if target not in known.drives]
        if known.conditions == request.conditions and not missing:
            return [known.drives[target] for target in targets], True
        if wait or self.defer is None:
            self.learn(request, request.answer())
            return self.drives(trip, targets)

        self.defer(request)
        estimates = dict(zip(missing, without_roads.drives(trip.origin, missing), strict=True))
        meanwhile = known.drives | estimates
        return [meanwhile[target] for target in targets], False

    def learn(self, request: RouteRequest, answer: dict[Point, Drive]) -> None:
        """Remembers an answer. When there are too many, the journey that was answered longest ago is forgotten."""
        known = self._answers.pop(request.trip, _Answers())
        if known.conditions == request.conditions:
            answer = known.drives | answer
        self._answers[request.trip] = _Answers(request.conditions, answer)
        alike = [trip for trip in self._answers if trip.to_calls == request.trip.to_calls]
        most = _MOST_JOURNEYS_TO_CALLS if request.trip.to_calls else _MOST_JOURNEYS
        if len(alike) > most:
            del self._answers[alike[0]]

    def route_to_call(self, origin: Point, target: Point) -> Sequence[Point]:
        """The points that a unit passes on its way to a call. It searches at once, and is empty if there is no way."""
        travel = Travel(self.roads(), self._closures(), self._op.policy.travel)
        return travel.drives(origin, [target], to_calls=True)[0].route()

    def _closures(self) -> tuple[tuple[Point, str], ...]:
        return tuple((closure.said.point, closure.said.street) for closure in self._op.roads.closures.values())
