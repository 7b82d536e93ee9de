"""This operation's calls as a source of addresses."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, street_label, town_label
from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.rules.places.listing import (
    CROSSING,
    LANDMARK,
    House,
    Listing,
    area_of,
    landmark_key,
    listed_as,
    series_and_number,
)

_MOST_READ = 200  # addresses on one street


class EarlierCalls:
    """An index of the calls by the names of their streets and buildings."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._calls_on: dict[str, set[str]] = {}
        self._names_of: dict[str, list[str]] = {}
        self.update(op.calls)

    def update(self, call_ids: Iterable[str]) -> None:
        """Index again the calls that have changed."""
        for call_id in call_ids:
            for name in self._names_of.pop(call_id, ()):
                self._calls_on[name].discard(call_id)
                if not self._calls_on[name]:
                    del self._calls_on[name]
            call = self._op.calls.get(call_id)
            if call:
                self._names_of[call_id] = _names(call)
                for name in self._names_of[call_id]:
                    self._calls_on.setdefault(name, set()).add(call_id)

    def labels_called(self, name: str) -> list[str]:
        """How one call writes the street or building of this name, whether or not that call is placed."""
        for call_id in self._calls_on.get(name, ()):
            call = self._op.calls[call_id]
            labels = (street_label(call.address), street_label(call.address, which=1))
            return [label for label in labels if listed_as(label, "").name == name] or [call.where]
        return []

    def names_starting(self, start: str) -> list[str]:
        return sorted(name for name in self._calls_on if name.startswith(start))

    def called(self, name: str) -> list[Listing]:
        """Only coordinates that somebody gave count, so that one rough place does not lead to a rougher."""
        calls = [self._op.calls[call_id] for call_id in self._calls_on.get(name, ())]
        placed = [call for call in calls if call.placed_by in placed_by.GIVEN]
        placed.sort(key=lambda call: (call.received, call.id))
        houses: dict[tuple[str, str], dict[House, None]] = defaultdict(dict)
        for call in placed[-_MOST_READ:]:
            for label, series, house in _houses(call):
                houses[label, series][house] = None
        listings = []
        for (label, series), listed in houses.items():
            street = listed_as(label, series)
            if street.name == name:
                listings.append(Listing(label, street, series, sorted(listed, key=lambda house: house.number), []))
        return listings


def _names(call: Call) -> list[str]:
    names = set()
    for site in place_of(call.address).sites:
        if site.number or len(site.streets) > 1:
            names.update(street.name for street in site.streets)
    if call.point:
        names.update(map(landmark_key, _buildings(call)))
    return sorted(names)


def _buildings(call: Call) -> list[str]:
    """The place's name, and an address that is only a building's name."""
    buildings = [call.place] if call.place else []
    sites = place_of(call.address).sites
    if sites and not sites[0].number and len(sites[0].streets) == 1:
        buildings.append(call.address.partition(",")[0])
    return buildings


def _houses(call: Call) -> Iterator[tuple[str, str, House]]:
    """The label and series of each listing that has the call, and its place there."""
    assert call.point
    place = place_of(call.address)
    area = area_of(town_label(call.address), place.postcode)
    for building in _buildings(call):
        yield building, LANDMARK, House(0, call.point, area)
    sites = [site for site in place.sites if site.number or len(site.streets) > 1]
    if not sites or sites[0].block:
        return
    street = street_label(call.address)
    if sites[0].number:
        series, number = series_and_number(sites[0].number)
        yield street, series, House(number, call.point, area)
    else:
        yield street, CROSSING + street_label(call.address, which=1), House(0, call.point, area)
