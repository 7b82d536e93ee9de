"""The towns of ZIP codes, for address files that have the codes and no towns, as the Census Bureau's do."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Call
from stormdesk.rules.places.book import Book
from stormdesk.rules.places.found import Hit
from stormdesk.rules.places.listing import Area
from stormdesk.rules.places.towns import Towns
from stormdesk.rules.places.wording import found_address


def area_taught_by(call: Call) -> Area | None:
    """The town that a call's address names, with the ZIP code that was written after it or that a person chose.

    A call that was placed unasked teaches nothing, or one wrong town would lead to more.
    """
    place = place_of(call.address)
    town = place.town or place.tail
    postcode = place.postcode
    if town and not postcode and call.placed_by == placed_by.CHOSEN:
        chosen = place_of(found_address(call))
        if same_place(place, chosen):
            postcode = chosen.postcode
    if town and postcode:
        return Area(town, postcode)
    return None


def lacks_a_town(area: Area) -> bool:
    return bool(area.postcode) and not area.town


def checked_against(town: str, hits: list[Hit], known: frozenset[Area], books: tuple[Book, ...]) -> list[Hit]:
    """The hits, with a doubt on each whose ZIP code may not be the typed town's.

    `known` pairs towns with ZIP codes. A town that it lacks will do only for a street that is in one code, which has
    no other name.
    """
    towns = towns_in(known)
    its_codes = {area.postcode for area in known if towns.is_meant(town, area.town)}
    named_codes = {area.postcode for area in known}

    def doubt_of(hit: Hit) -> str:
        if not lacks_a_town(hit.area) or hit.area.postcode in its_codes:
            return ""
        if its_codes:
            return "it is not known in that town"
        if hit.area.postcode in named_codes or (hit.street and _is_in_several_postcodes(books, hit.street.name)):
            return "that town's ZIP code is not known yet"
        return ""

    # A street that is only similar must not crowd the one that was typed out of the few choices.
    as_typed = [hit for hit in hits if not hit.doubt] or hits
    return [replace(hit, doubt=hit.doubt or doubt_of(hit)) for hit in as_typed]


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
def named_areas_of(books: tuple[Book, ...]) -> frozenset[Area]:
    named: set[Area] = set()
    for area in chain.from_iterable(book.areas for book in books):
        if area.postcode:
            named.update(Area(town, area.postcode) for town in area.towns if town)
    return frozenset(named)
