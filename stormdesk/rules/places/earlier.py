"""This operation's calls as a source of addresses."""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, street_label, town_label
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.street_names import Street
from stormdesk.model.letters import starting_with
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
from stormdesk.rules.places.postcodes import Lesson, lesson_of


class EarlierCalls:
    """An index of the calls by their streets and buildings."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._calls_on: dict[Street, set[str]] = {}
        self._streets_called: dict[str, set[Street]] = {}
        self._names: list[str] = []  # in order
        self._streets_of: dict[str, list[Street]] = {}
        # Only coordinates that somebody gave count, so that one rough place does not lead to a rougher.
        self._given: dict[str, None] = {}
        self._listings: dict[str, list[Listing]] = {}  # a cache, by name
        self.lessons: Counter[Lesson] = Counter()  # what calls have shown of towns' ZIP codes, and how many calls each
        self._lesson_of: dict[str, Lesson] = {}
        self.update(op.calls)

    def update(self, call_ids: Iterable[str]) -> None:
        """Index again the calls that have changed."""
        for call_id in call_ids:
            self._forget_listings(call_id)
            self._given.pop(call_id, None)
            self._forget_lesson(call_id)
            for street in self._streets_of.pop(call_id, ()):
                self._take_off(street, call_id)
            call = self._op.calls.get(call_id)
            if call:
                self._add(call)
                self._forget_listings(call_id)

    def _add(self, call: Call) -> None:
        if call.placed_by in placed_by.GIVEN:
            self._given[call.id] = None
        lesson = lesson_of(call)
        if lesson:
            self._lesson_of[call.id] = lesson
            self.lessons[lesson] = self.lessons.get(lesson, 0) + 1  # a layered copy has no default of 0
        self._streets_of[call.id] = _streets(call)
        for street in self._streets_of[call.id]:
            self._calls_on.setdefault(street, set()).add(call.id)
            if street.name not in self._streets_called:
                insort(self._names, street.name)
            self._streets_called.setdefault(street.name, set()).add(street)

    def _forget_lesson(self, call_id: str) -> None:
        lesson = self._lesson_of.pop(call_id, None)
        if lesson:
            self.lessons[lesson] -= 1
            if not self.lessons[lesson]:
                del self.lessons[lesson]

    def _take_off(self, street: Street, call_id: str) -> None:
        self._calls_on[street].remove(call_id)
        if self._calls_on[street]:
            return
        del self._calls_on[street]
        self._streets_called[street.name].remove(street)
        if not self._streets_called[street.name]:
            del self._streets_called[street.name]
            del self._names[bisect_left(self._names, street.name)]

    def _forget_listings(self, call_id: str) -> None:
        if self._listings and call_id in self._given:
            for street in self._streets_of[call_id]:
                self._listings.pop(street.name, None)

    def labels_called(self, name: str) -> list[str]:
        """How calls write the streets or buildings of this name, whether or not those calls are placed."""
        labels = []
        for street in self._streets_called.get(name, ()):
            for call_id in islice(self._calls_on[street], 1):
                call = self._op.calls[call_id]
                written = (street_label(call.address), street_label(call.address, which=1))
                labels += [label for label in written if listed_as(label, "") == street]
                labels += [building for building in _buildings(call) if landmark_key(building) == name]
        return sorted(labels)

    def names_starting(self, start: str) -> list[str]:
        return starting_with(self._names, start)

    def called(self, name: str) -> list[Listing]:
        if name not in self._streets_called:
            return []
        if name not in self._listings:
            self._listings[name] = self._listed(name)
        return self._listings[name]

    def _listed(self, name: str) -> list[Listing]:
        call_ids = {call_id for street in self._streets_called[name] for call_id in self._calls_on[street]}
        houses: dict[tuple[str, str], dict[House, None]] = defaultdict(dict)
        for call_id in sorted(call_id for call_id in call_ids if call_id in self._given):
            for label, series, house in _houses(self._op.calls[call_id]):
                houses[label, series][house] = None
        listings = []
        for (label, series), listed in houses.items():
            street = listed_as(label, series)
            if street.name == name:
                listings.append(Listing(label, street, series, sorted(listed, key=lambda house: house.number), []))
        return listings


def _streets(call: Call) -> list[Street]:
    """Words with no suffix, such as those of "2 trees down", are taken for a street only if they placed the call."""
    is_confirmed = call.point is not None and call.placed_by != placed_by.CHOSEN
    streets = []
    for site in place_of(call.address).sites:
        if site.number or len(site.streets) > 1:
            streets += [street for street in site.streets if street.suffix or is_confirmed]
    if call.placed_by in placed_by.GIVEN:
        streets += [Street(landmark_key(building)) for building in _buildings(call)]
    return list(dict.fromkeys(streets))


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
