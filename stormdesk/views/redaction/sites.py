"""The places where a patient was, or was ever said to be."""

import math
from collections import defaultdict
from collections.abc import Iterator

from stormdesk.model.calls.addresses import Place, place_of, same_place
from stormdesk.model.calls.facts import Corrected, Placed, Taken
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentOpened, ScenePlaced
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, find_point, meters_between

_NEAR_METERS = 100
_BAND_DEGREES = _NEAR_METERS / METERS_PER_DEGREE


class Sites:
    """A set of addresses and points, which can say whether another is at one of them."""

    def __init__(self) -> None:
        self._spelled: set[str] = set()
        self._places: dict[str, set[Place]] = defaultdict(set)  # by bucket
        self._points: dict[int, set[Point]] = defaultdict(set)  # by band of latitude

    def add(self, address: str, point: Point | None) -> None:
        place = place_of(address)
        if address:
            self._spelled.add(key_of(address))
        for site in place.sites:
            self._places[site.bucket].add(place)
        for position in _positions(address, point):
            self._points[_band(position)].add(position)

    def has(self, address: str, point: Point | None) -> bool:
        """Whether this address or point is at one of the sites. A bare street may be miles long, so it never is."""
        place = place_of(address)
        for site in place.sites:
            if any(same_place(place, other) for other in self._places.get(site.bucket, ())):
                return True
        if place.sites and key_of(address) in self._spelled:
            return True
        return any(self._is_near(position) for position in _positions(address, point))

    def _is_near(self, point: Point) -> bool:
        middle = _band(point)
        for band in (middle - 1, middle, middle + 1):
            if any(meters_between(point, other) <= _NEAR_METERS for other in self._points.get(band, ())):
                return True
        return False


def _positions(address: str, point: Point | None) -> list[Point]:
    """The point, and any coordinates that were typed as the address."""
    return [position for position in (point, find_point(address)) if position]


def _band(point: Point) -> int:
    latitude, _ = point
    return math.floor(latitude / _BAND_DEGREES)


def places_in(fact: Fact) -> Iterator[tuple[str, Point | None]]:
    """Where an entry says that a call or a scene is."""
    if isinstance(fact, Taken | Placed):
        yield fact.address, fact.point
    elif isinstance(fact, IncidentOpened | ScenePlaced):
        yield fact.place, fact.point
    elif isinstance(fact, Corrected) and fact.field == "address" and isinstance(fact.value, str):
        yield fact.value, None
    elif isinstance(fact, Corrected) and fact.field == "point" and not isinstance(fact.value, str):
        yield "", fact.value
