"""The legs of a run: how long it takes from one place to each of some calls, and how that is known."""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from heapq import heappop, heappush
from operator import attrgetter

from msgspec import Struct

from stormdesk.model.calls.addresses import place_of, same_town
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.street_names import Street, same_street, street_of, unmarked
from stormdesk.model.policy.travel import TravelPolicy
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.dispatch.runs.positions import Position
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.estimate import estimate
from stormdesk.rules.travel.router import Journey, Router

_FIRST_ROUTED = 8  # calls; more are routed only if all of these are a long way around
_WIDENING = 4
_POINT = attrgetter("point")


class Basis(StrEnum):
    """How a leg's time is known."""

    ROAD = "road"
    ESTIMATE = "estimate"  # from the straight line
    CUT_OFF = "cut off"
    # One of its ends is not on the map.
    STREET = "street"
    TOWN = "town"
    UNKNOWN = "unknown"


# What a leg counts as when it cannot be measured. These minutes are never shown.
_ASSUMED_MINUTES = {Basis.STREET: 1.5, Basis.TOWN: 6, Basis.UNKNOWN: 12, Basis.CUT_OFF: math.inf}
_WORDS = {Basis.STREET: "on the same street", Basis.TOWN: "in the same town", Basis.CUT_OFF: "cut off by closed roads"}


class Leg(Struct, frozen=True):
    """The drive to one call."""

    call: Call
    minutes: float
    basis: Basis

    @property
    def is_measured(self) -> bool:
        return self.basis in (Basis.ROAD, Basis.ESTIMATE)

    @property
    def is_cut_off(self) -> bool:
        return self.basis is Basis.CUT_OFF

    @property
    def words(self) -> str:
        """Such as "2 min away by road". Empty if nothing is known."""
        if self.basis is Basis.ROAD:
            return f"{whole_minutes(self.minutes)} min away by road"
        if self.basis is Basis.ESTIMATE:
            return f"about {whole_minutes(self.minutes)} min away"
        return _WORDS.get(self.basis, "")


def whole_minutes(minutes: float) -> int:
    """No drive is said to take no time."""
    return max(1, round(minutes))


def total_minutes(legs: Iterable[Leg]) -> int:
    """The sum of the minutes as each is said."""
    return sum(whole_minutes(leg.minutes) for leg in legs)


class Legs:
    """A measurer of legs, on the roads as they are closed now.

    With `wait`, it searches the roads itself even where the router would leave that to another thread.
    """

    def __init__(self, router: Router, policy: TravelPolicy, wait: bool = False) -> None:
        self._router = router
        self._policy = policy
        self._wait = wait
        self.provisional = False  # some leg has been given while its road time was still being worked out

    def to_each(self, start: Position, calls: Sequence[Call]) -> list[Leg]:
        points = [call.point for call in calls if call.point]
        if not (start.point and points):
            return [_unmeasured(start, call) for call in calls]
        found, current = self._router.drives(Journey(start.point, to_calls=True), points, self._wait)
        self.provisional = self.provisional or not current
        drives = dict(zip(points, found, strict=True))
        return [_leg(start, call, drives) for call in calls]

    def along(self, start: Position, calls: Sequence[Call]) -> list[Leg]:
        """The leg to each call from the one before."""
        legs = []
        for call in calls:
            legs += self.to_each(start, [call])
            start = start.after(call)
        return legs

    def nearest_first(self, start: Position, calls: Sequence[Call]) -> Iterator[Leg]:
        """Only as many calls are routed as it takes. One that is cut off is given as soon as that is found.

        Of calls that are equally near, the one that is earlier in `calls` comes first.
        """
        placed, unplaced = _by_straight_line(start.point, tuple(map(_POINT, calls)))
        measuring = placed[:_FIRST_ROUTED] + unplaced
        routed = _FIRST_ROUTED
        measured: list[tuple[float, int, Leg]] = []
        while measuring:
            legs = self.to_each(start, [calls[place] for place in measuring])
            for place, leg in zip(measuring, legs, strict=True):
                if leg.is_cut_off:
                    yield leg
                else:
                    heappush(measured, (leg.minutes, place, leg))
            measuring = placed[routed : routed * _WIDENING]
            routed *= _WIDENING
            nearest_left = math.inf
            if measuring:
                nearest_left = self._straight_minutes(start, calls[measuring[0]])
            while measured and measured[0][0] <= nearest_left:
                yield heappop(measured)[2]

    def _straight_minutes(self, start: Position, call: Call) -> float:
        assert start.point and call.point
        return estimate(meters_between(start.point, call.point), self._policy)


@lru_cache(maxsize=64)
def _by_straight_line(start: Point | None, points: tuple[Point | None, ...]) -> tuple[list[int], list[int]]:
    """The places in `points` of those that can be measured, the nearest first, and then of the others.

    It is asked of hundreds of calls after each entry, and most entries change none of them.
    """
    if not start:
        return [], list(range(len(points)))
    lat, lon = start
    narrowing = math.cos(math.radians(lat))
    degrees = {
        place: math.hypot(point[0] - lat, (point[1] - lon) * narrowing) for place, point in enumerate(points) if point
    }
    return sorted(degrees, key=degrees.__getitem__), [place for place, point in enumerate(points) if not point]


def _leg(start: Position, call: Call, drives: dict[Point, Drive]) -> Leg:
    if not call.point:
        return _unmeasured(start, call)
    drive = drives[call.point]
    if drive.minutes is None:
        return Leg(call, math.inf, Basis.CUT_OFF)
    return Leg(call, drive.minutes, Basis(drive.by))


def _unmeasured(start: Position, call: Call) -> Leg:
    basis = _by_address(start.address, call.address)
    return Leg(call, _ASSUMED_MINUTES[basis], basis)


def _by_address(here: str, there: str) -> Basis:
    if not (here and there):
        return Basis.UNKNOWN
    place, other = place_of(here), place_of(there)
    if not same_town(place.town, other.town):
        return Basis.UNKNOWN
    if any(same_street(street, other_street) for street in _streets(here) for other_street in _streets(there)):
        return Basis.STREET
    if place.town and other.town:
        return Basis.TOWN
    return Basis.UNKNOWN


@lru_cache(maxsize=2000)
def _streets(address: str) -> tuple[Street, ...]:
    """A crossing has two. An address with no house number is only its street."""
    streets = tuple(street for site in place_of(address).sites for street in site.streets)
    if streets:
        return streets
    street = street_of(unmarked(address.partition(",")[0]))
    return (street,) if street else ()
