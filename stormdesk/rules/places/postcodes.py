"""The towns of ZIP codes, for address files that have the codes and no towns, as the Census Bureau's do."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Call
from stormdesk.rules.places.book import Book
from stormdesk.rules.places.found import NEARBY, Hit
from stormdesk.rules.places.listing import Area
from stormdesk.rules.places.searching import crossing_hits, house_hits
from stormdesk.rules.places.towns import Towns
from stormdesk.rules.places.wording import found_address


class Lesson(Struct, frozen=True):
    """A call's evidence that a town has addresses in a ZIP code."""

    area: Area
    chosen_for: str = ""  # the address, if the code was chosen for it and not written in it


class KnownAreas(Struct, frozen=True):
    """Towns with their ZIP codes, by how well each pair is known."""

    listed: frozenset[Area]  # in an address file
    taught: frozenset[Area]  # written together, or chosen over another code
    seen: frozenset[Area]  # all of those, and the places that were accepted with no other code on offer


def lesson_of(call: Call) -> Lesson | None:
    """The town that a call's address names, with the ZIP code that was written after it or that a person chose.

    A call that was placed unasked teaches nothing, or one wrong town would lead to more.
    """
    place = place_of(call.address)
    town = place.town or place.tail
    if not town:
        return None
    if place.postcode:
        return Lesson(Area(town, place.postcode))
    if call.placed_by == placed_by.CHOSEN:
        chosen = place_of(found_address(call))
        if chosen.postcode and same_place(place, chosen):
            return Lesson(Area(town, chosen.postcode), chosen_for=call.address)
    return None


@lru_cache(maxsize=4)
def known_areas(books: tuple[Book, ...], lessons: frozenset[Lesson]) -> KnownAreas:
    listed = _named_areas_of(books)
    taught = (each.area for each in lessons if not each.chosen_for or _has_rival_postcodes(books, each.chosen_for))
    return KnownAreas(listed, frozenset(taught), seen=listed.union(each.area for each in lessons))


def _has_rival_postcodes(books: tuple[Book, ...], address: str) -> bool:
    """Whether the files have this very address in more than one code, so that choosing it was choosing a code."""
    site = place_of(address).sites[0]
    hits = []
    if site.number:
        hits = house_hits(books, site)
    elif len(site.streets) == 2:
        hits = crossing_hits(books, site)
    return len({hit.area.postcode for hit in hits if hit.area.postcode and hit.how != NEARBY and not hit.doubt}) > 1


def lacks_a_town(area: Area) -> bool:
    return bool(area.postcode) and not area.town


def checked_against(town: str, hits: list[Hit], known: KnownAreas, books: tuple[Book, ...]) -> list[Hit]:
    """The hits, with a doubt on each whose ZIP code may not be the typed town's.

    A code that is not surely the town's will do only for a street that is in no other code.
    """
    towns = towns_in(known.seen)
    its_areas = {area for area in known.seen if towns.is_meant(town, area.town)}
    its_codes = _codes_of(its_areas)
    sure_codes = _sure_codes(its_areas, known)
    others_codes = _codes_of(known.seen) - its_codes

    def doubt_of(hit: Hit) -> str:
        code = hit.area.postcode
        if not lacks_a_town(hit.area) or code in sure_codes:
            return ""
        if its_codes and code not in its_codes:
            return "it is not known in that town"
        if code in others_codes or (hit.street and _is_in_several_postcodes(books, hit.street.name)):
            return "that town's ZIP code is not certain"
        return ""

    # A street that is only similar must not crowd the one that was typed out of the few choices.
    as_typed = [hit for hit in hits if not hit.doubt] or hits
    return [replace(hit, doubt=hit.doubt or doubt_of(hit)) for hit in as_typed]


def _sure_codes(its_areas: set[Area], known: KnownAreas) -> set[str]:
    """The codes that may decide where a town's address is. A learned one may only while nothing speaks against it."""
    its_codes = _codes_of(its_areas)
    if its_codes == _codes_of(its_areas & known.listed):
        return its_codes
    if len(its_codes) > 1 or its_areas.isdisjoint(known.taught):
        return set()
    return its_codes - _codes_of((known.listed | known.taught) - its_areas)


def _codes_of(areas: Iterable[Area]) -> set[str]:
    return {area.postcode for area in areas}


def _is_in_several_postcodes(books: Iterable[Book], name: str) -> bool:
    areas: set[Area] = set()
    for listing in (listing for book in books for listing in book.called(name)):
        areas.update(house.area for house in listing.houses)
        areas.update(span.area for line in listing.lines for span in line.sides)
    return len({area.postcode for area in areas if area.postcode}) > 1


@lru_cache(maxsize=4)
def towns_in(areas: frozenset[Area]) -> Towns:
    return Towns(area.town for area in areas)


@lru_cache(maxsize=4)
def lack_towns(books: tuple[Book, ...]) -> bool:
    return any(lacks_a_town(area) for book in books for area in book.areas)


@lru_cache(maxsize=4)
def _named_areas_of(books: tuple[Book, ...]) -> frozenset[Area]:
    named: set[Area] = set()
    for area in chain.from_iterable(book.areas for book in books):
        if area.postcode:
            named.update(Area(town, area.postcode) for town in area.towns if town)
    return frozenset(named)
