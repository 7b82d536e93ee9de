"""Finds the place that some words mean, in everything that an operation knows of places."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain
from typing import TYPE_CHECKING

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import LONGEST_ADDRESS, Place, Site, place_of, same_place
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.street_names import Street, standard, street_and_rest, street_of, unmarked, words_of
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.region.facts import point_words
from stormdesk.model.region.places import Point, find_point, meters_between, point_or_none
from stormdesk.rules.places.book import Book
from stormdesk.rules.places.deciding import decide, fits
from stormdesk.rules.places.earlier import EarlierCalls
from stormdesk.rules.places.found import NEARBY, Found, Hit, Placing
from stormdesk.rules.places.listing import Area, landmark_key, listed_as
from stormdesk.rules.places.postcodes import (
    KnownAreas,
    checked_against,
    known_areas,
    lack_towns,
    lacks_a_town,
    towns_in,
)
from stormdesk.rules.places.searching import (
    Source,
    crossing_hits,
    hospital_hits,
    house_hits,
    landmark_hits,
    may_be_a_hospital,
    nearness_of_house,
)
from stormdesk.rules.places.towns import Towns, letters_of

if TYPE_CHECKING:
    from stormdesk.rules.travel.roads import RoadMap
    from stormdesk.rules.travel.streets import RoadNames

_COORDINATES = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*")
_CALL_NUMBER = re.compile(r"(?:call\s+)?(\d+[a-z]?)", re.IGNORECASE)
_ONE_CROSSING_METERS = 250
_DISTRICT_METERS = 40_000  # A hospital that is farther than this from the district is only a namesake.
_MOST_IN_A_LOCAL_LIST = 100  # hospitals
_MOST_TRIED_FOR_A_NUMBER = 16  # streets, since it is done as each letter is typed
_WAYS = (
    "coordinates (41.4225, -87.9859), a saved place, a call's number, two streets once roads are loaded, "
    "or a house once addresses are"
)


def call_named(text: str, op: Operation) -> Call | None:
    """The call that the text names, as "12" or "call 12" does."""
    number = _CALL_NUMBER.fullmatch(text)
    if number is None:
        return None
    return next(iter(op.numbered(number[1])), None)


class Finder:
    """An operation's address files, roads, saved places and earlier calls, asked as one."""

    def __init__(
        self,
        op: Operation,
        books: Callable[[], tuple[Book, ...]],
        roads: Callable[[], "RoadMap | None"],
        earlier: Callable[[], EarlierCalls],
    ) -> None:
        """Each source is asked for only when it is needed, since opening one takes time."""
        self._op = op
        self._books = books
        self._roads = roads
        self._earlier = earlier

    def supposing(self, books: tuple[Book, ...], roads: "RoadMap | None" = None) -> "Finder":
        """As it will be once these books, and perhaps new roads, have been loaded."""
        return Finder(self._op, lambda: books, lambda: roads or self._roads(), self._earlier)

    @property
    def books(self) -> tuple[Book, ...]:
        return self._books()

    def find(self, text: str) -> Placing:
        """Where an address is. It never refuses, so that a call can always be taken."""
        try:
            return self._find(text[:LONGEST_ADDRESS])
        except Refusal as damage:
            return Placing(why=str(damage))

    def point_of(self, text: str) -> Point | None:
        """Where an address surely is."""
        found = self.find(text).sure
        return found.point if found else None

    def locate(self, text: str) -> Point:
        """As `point_of`, but the text may also be a call's number. Refuses if there is no one place."""
        call = call_named(text, self._op)
        if call and key_of(text) not in self._op.roads.places:
            point = call.point or self.point_of(call.address)
            if point is None:
                raise Refusal(f"Call {call.number} is not on the map. Place it in the Map view first.")
            return point
        placing = self.find(text)
        if placing.sure:
            return placing.sure.point
        words = f'"{brief(text, 40)}"'
        if placing.candidates:
            listed = "; ".join(map(_with_coordinates, placing.candidates))
            raise Refusal(f"{words} is not sure, since {placing.why}: {listed}. Give the coordinates of one.")
        if placing.why:
            raise Refusal(f"{words} cannot be found: {placing.why.rstrip('.')}.")
        raise Refusal(f"{words} cannot be found. Give {_WAYS}; or click the map.")

    def is_street(self, text: str) -> bool:
        """Whether the whole text is a known street, with or without its suffix and direction."""
        street, rest = street_and_rest(unmarked(text[:LONGEST_ADDRESS]))
        if street is None or rest:
            return False
        return any(fits(street, listed_as(label, "")) for label in self._labels_called(street.name))

    def is_town(self, text: str) -> bool:
        return self._towns.has(text) or (self.lacks_towns and towns_in(self._known_areas.seen).has(text))

    @property
    def lacks_towns(self) -> bool:
        """Whether the files have ZIP codes without towns, so that a word may be a town though none of them has it."""
        return lack_towns(self.books)

    def is_landmark(self, text: str) -> bool:
        """Whether the whole text names a saved place, a hospital, or a building that a file or earlier call gives."""
        if key_of(text) in self._op.roads.places or any(self._labels_called(landmark_key(text))):
            return True
        return bool(self._hospital_hits(text))

    def streets_starting(self, start: str, most: int = 8, number: str = "") -> list[str]:
        """Those that are shown with these first letters, and then those whose names have them after a direction.

        The ones that have the house `number` go ahead of the rest.
        """
        if number:
            labels = self.streets_starting(start, max(most, _MOST_TRIED_FOR_A_NUMBER))
            with suppress(Refusal):
                labels = sorted(labels, key=lambda label: nearness_of_house(self.books, label, number))
            return labels[:most]
        plain = re.sub(r"\s+", " ", start.casefold().lstrip())
        labels = [label for book in self.books for label in book.labels_starting(plain, most)]
        labels += self._labels_by_name(plain, most)
        # The last word may be the start of a suffix, which is no part of a name.
        name, _, _ = plain.rpartition(" ")
        if name and not labels:
            labels = [label for label in self._labels_by_name(f"{name} ", most) if label.casefold().startswith(plain)]
        by_street: dict[Street, str] = {}
        for label in sorted(labels, key=lambda label: (not label.casefold().startswith(plain), label.casefold())):
            by_street.setdefault(listed_as(label, ""), label)
        return list(by_street.values())[:most]

    def _labels_by_name(self, start: str, most: int) -> list[str]:
        direction, letters = _start_of_a_name(start)
        labels = []
        for source in self._named_sources() if letters else ():
            for name in source.names_starting(letters)[: most * 2]:
                labels += source.labels_called(name)
        return [label for label in labels if direction in ("", listed_as(label, "").direction)]

    def towns_starting(self, start: str, most: int = 8) -> list[str]:
        return self._towns.starting(start)[:most]

    def street_points(self, text: str) -> list[Point]:
        """Points along the street that an address names, for showing where a call might be."""
        sites = place_of(text).sites
        street = street_of(unmarked(text.partition(",")[0]))
        if sites:
            street = sites[0].streets[0]
        if street is None:
            return []
        points: list[Point] = []
        with suppress(Refusal):
            for listing in (listing for book in self.books for listing in book.called(street.name)):
                if fits(street, listing.street):
                    points += [house.point for house in listing.houses]
                    points += [point for line in listing.lines for point in line.points]
        return points

    def prepare(self) -> None:
        """Do now what the first address to be typed would otherwise wait for."""
        self._earlier()
        for book in self.books:
            book.labels_starting("a", 1)
        self.find("1 Unlisted St")

    @property
    def _towns(self) -> Towns:
        return _towns_of(self.books)

    @property
    def _known_areas(self) -> KnownAreas:
        """Each town with each ZIP code that a file or an earlier call gives it."""
        return known_areas(self.books, frozenset(self._earlier().lessons))

    def _named_sources(self) -> Iterator["Source | RoadNames"]:
        yield from self.books
        yield self._earlier()
        with suppress(Refusal):
            roads = self._roads()
            if roads:
                yield roads.streets

    def _labels_called(self, name: str) -> Iterator[str]:
        return (label for source in self._named_sources() for label in source.labels_called(name))

    def _find(self, text: str) -> Placing:
        point = _coordinates_in(text)
        if point:
            return Placing(Found(point, placed_by.TYPED, point_words(point)))
        saved = self._op.roads.places.get(key_of(text))
        if saved:
            return Placing(Found(saved.point, placed_by.SAVED_PLACE, saved.name))

        place = self._read(text)
        steps = (self._saved_site, self._house, self._crossing, self._landmark, self._hospital)
        unsure = Placing()
        for step in steps:
            placing = step(place)
            if placing.sure and _settles(placing.sure, unsure):
                return placing
            if not placing.sure and not unsure.candidates and (placing.candidates or not unsure.why):
                unsure = placing
        return unsure

    def _read(self, text: str) -> Place:
        """The address as it reads once the known towns and streets are allowed for."""
        if not self.books:
            return place_of(text)
        head = text.partition(",")[0]
        if not head.lstrip()[:1].isdigit() and place_of(text).sites and self.is_street(head):
            return Place((), "")  # Seven Oaks Dr is not house 7.
        place = place_of(text)
        parted = place_of(self._towns.parted(text))
        streets = [street for site in parted.sites[:1] for street in site.streets]
        if streets and all(any(self._labels_called(street.name)) for street in streets) and not self._is_listed(place):
            place = parted
        named_towns = (name for name in place.names if self._towns.has(name))
        if not place.town or not self._towns.has(place.town):
            place = replace(place, town=letters_of(next(named_towns, place.town)))
        return place

    def _is_listed(self, place: Place) -> bool:
        """Whether its streets are known as they read, with no word left over, as that of "12 Via San Mateo" is."""
        streets = [street for site in place.sites[:1] for street in site.streets]
        if not streets or place.tail or streets[-1].suffix:
            return False
        return all(any(self._labels_called(street.name)) for street in streets)

    def _saved_site(self, place: Place) -> Placing:
        """A place may be saved under an address or a mile marker, which then need not be spelled the same way."""
        matches = []
        for saved in self._op.roads.places.values():
            if _is_surely_at(place, place_of(saved.name)):
                matches.append(Hit(saved.point, placed_by.SAVED_PLACE, saved.name, Area()))
        return decide(matches, place, None, self._towns)

    def _house(self, place: Place) -> Placing:
        sites = [site for site in place.sites if site.number]
        if not sites:
            return Placing()
        # The readings of one number are rivals, but a second house is only a way to find the first.
        first = sites[0]
        readings = [site for site in sites if site.number == first.number or site.hyphenated == first.hyphenated != ""]
        placing = self._decided(place, lambda sources: _best_readings(sources, readings), first.streets[0])
        if self.books and placing == Placing():
            if any(book.labels_called(first.streets[0].name) for book in self.books):
                return Placing(why="that number is not known on the street")
            return Placing(why="that street is not known")
        return placing

    def _crossing(self, place: Place) -> Placing:
        houses = [site.streets[0].name for site in place.sites if site.number]
        unsure = Placing()
        for site in place.sites:
            # The two cross streets that a CAD gives with a house are not where it is.
            if len(site.streets) == 2 and (not houses or site.streets[0].name.endswith(houses[0])):
                placing = self._decided(place, partial(self._crossing_hits, site=site))
                if placing.sure or placing.candidates:
                    return placing
                if self._roads():
                    unsure = Placing(why="those streets do not cross on the loaded roads")
        return unsure

    def _crossing_hits(self, sources: Sequence[Source], site: Site) -> list[Hit]:
        """A road's own junction is taken where there is one, since a closure must fall on it. Files add its town."""
        listed = crossing_hits(sources, site)
        roads = self._roads()
        hits = []
        for point, label in roads.streets.crossings(*site.streets) if roads else ():
            here = [hit for hit in listed if meters_between(hit.point, point) <= _ONE_CROSSING_METERS]
            listed = [hit for hit in listed if hit not in here]
            hits += [Hit(point, placed_by.CROSSING, label, area) for area in {hit.area for hit in here} or {Area()}]
        return hits + listed

    def _landmark(self, place: Place) -> Placing:
        """The first part of an address may name a building."""
        if not place.names or self._towns.has(place.names[0]) or self.is_street(place.names[0]):
            return Placing()
        for saved in self._op.roads.places.values():
            if landmark_key(saved.name) == landmark_key(place.names[0]):
                return Placing(Found(saved.point, placed_by.SAVED_PLACE, saved.name))
        return self._decided(place, lambda sources: landmark_hits(sources, place.names[0]))

    def _hospital(self, place: Place) -> Placing:
        if not place.names:
            return Placing()
        return decide(self._hospital_hits(place.names[0]), place, None, self._towns)

    def _hospital_hits(self, name: str) -> list[Hit]:
        """The listed hospitals of this name that may be in the district."""
        if not may_be_a_hospital(name):
            return []
        op = self._op
        hits = hospital_hits(op.hospitals.values(), name)
        if not hits:
            return []
        district = _somewhere_in_the_district(op)
        if district:
            return [hit for hit in hits if meters_between(hit.point, district) <= _DISTRICT_METERS]
        if len(op.hospitals) > _MOST_IN_A_LOCAL_LIST:
            return [replace(hit, doubt="that hospital may be far from the district") for hit in hits]
        return hits

    def _decided(
        self, place: Place, search: Callable[[Sequence[Source]], list[Hit]], street: Street | None = None
    ) -> Placing:
        """Earlier calls are asked only when the files have no better answer than a house nearby."""
        hits = search(self.books)
        town = place.town or place.tail
        if town and not place.postcode and any(lacks_a_town(hit.area) for hit in hits):
            hits = checked_against(town, hits, self._known_areas, self.books)
        placing = decide(hits, place, street, self._towns)
        if placing.sure or any(found.how != NEARBY for found in placing.candidates):
            return placing
        by_calls = decide(search([self._earlier()]), place, street, self._towns)
        if by_calls.sure:
            return Placing(replace(by_calls.sure, how=placed_by.EARLIER_CALL))
        if placing.candidates or all(found.how == NEARBY for found in by_calls.candidates):
            return placing
        return by_calls


def _somewhere_in_the_district(op: Operation) -> Point | None:
    if op.roads.district:
        return op.roads.district.point
    stations = (unit.home for unit in op.units.values())
    saved = (place.point for place in op.roads.places.values())
    calls = (call.point for call in op.calls.values())
    return next(filter(None, chain(stations, saved, calls)), None)


def _best_readings(sources: Sequence[Source], readings: list[Site]) -> list[Hit]:
    """Of 12-14 Oak St, a house 1214 that is only near some known number is no rival to house 12."""
    hits = [hit for site in readings for hit in house_hits(sources, site)]
    if len(readings) == 1:
        return hits
    return [hit for hit in hits if hit.how != NEARBY] or hits


def _settles(found: Found, unsure: Placing) -> bool:
    """A crossing or a building settles a doubt about a house only by being at one of the places that it may be."""
    rivals = [other for other in unsure.candidates if other.how != NEARBY]
    return not rivals or any(meters_between(found.point, other.point) <= 2 * _ONE_CROSSING_METERS for other in rivals)


def _is_surely_at(place: Place, saved: Place) -> bool:
    """Two spellings of one address, with no slip in either."""
    if not same_place(place, saved):
        return False
    return {street.name for street in saved.sites[0].streets} == {street.name for street in place.sites[0].streets}


def _start_of_a_name(start: str) -> tuple[str, str]:
    """Any direction that has been typed, and the start of `Street.name`. The last word may be unfinished."""
    words = words_of(unmarked(start))
    finished = len(words) if start.endswith(" ") else len(words) - 1
    spelled = standard(words[:finished]) + words[finished:]
    if len(spelled) > 1 and spelled[0] in ("n", "s", "e", "w", "ne", "nw", "se", "sw"):
        return spelled[0], "".join(spelled[1:])
    return "", "".join(spelled)


def _coordinates_in(text: str) -> Point | None:
    pair = _COORDINATES.fullmatch(text)
    if pair:
        return point_or_none(float(pair[1]), float(pair[2]))
    return find_point(text)


def _with_coordinates(found: Found) -> str:
    where = point_words(found.point)
    return found.label if where in found.label else f"{found.label} at {where}"


@lru_cache(maxsize=4)
def _towns_of(books: tuple[Book, ...]) -> Towns:
    areas = chain.from_iterable(book.areas for book in books)
    return Towns(town for area in areas for town in area.towns)
