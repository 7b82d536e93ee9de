"""The places where a patient was, or was ever said to be."""

import math
from collections import defaultdict
from collections.abc import Iterator

from stormdesk.model.calls.addresses import Place, place_of, same_place
from stormdesk.model.calls.facts import Corrected, Taken
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentOpened, ScenePlaced
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, find_point, meters_between

_NEAR_METERS = 100
_BAND = _NEAR_METERS / METERS_PER_DEGREE


class Sites:
    """Addresses and points, to be asked whether another is at one of them."""

    def __init__(self) -> None:
        self._spelled: set[str] = set()
        self._places: dict[str, set[Place]] = defaultdict(set)
        self._points: dict[int, set[Point]] = defaultdict(set)  # by band of latitude

    def add(self, address: str, point: Point | None) -> None:
        place = place_of(address)
        if address:
            self._spelled.add(key_of(address))
        for site in place.sites:
            self._places[site.bucket].add(place)
        for each in filter(None, (point, find_point(address))):
            self._points[math.floor(each[0] / _BAND)].add(each)

    def has(self, address: str, point: Point | None) -> bool:
        """A bare street's name may be miles long, so it is no place."""
        place = place_of(address)
        if any(same_place(place, other) for site in place.sites for other in self._places.get(site.bucket, ())):
            return True
        if place.sites and key_of(address) in self._spelled:
            return True
        return any(self._is_near(each) for each in filter(None, (point, find_point(address))))

    def _is_near(self, point: Point) -> bool:
        band = math.floor(point[0] / _BAND)
        others = (other for each in (band - 1, band, band + 1) for other in self._points.get(each, ()))
        return any(meters_between(point, other) <= _NEAR_METERS for other in others)


def places_in(fact: Fact) -> Iterator[tuple[str, Point | None]]:
    """Where an entry says that a call or a scene is."""
    if isinstance(fact, Taken):
        yield fact.address, fact.point
    elif isinstance(fact, IncidentOpened | ScenePlaced):
        yield fact.place, fact.point
    elif isinstance(fact, Corrected) and fact.field == "address" and isinstance(fact.value, str):
        yield fact.value, None
    elif isinstance(fact, Corrected) and fact.field == "point" and not isinstance(fact.value, str):
        yield "", fact.value
