"""Boxes and their run cards. Field names here are part of the file format."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Annotated, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.addresses import (
    LONGEST_ADDRESS,
    Place,
    Site,
    after_street,
    place_of,
    plain_words,
    same_place,
    same_town,
)
from stormdesk.model.calls.street_names import Street, same_street, street_of, unmarked
from stormdesk.model.ids import key_of
from stormdesk.model.publicity import Public
from stormdesk.model.region.places import Point

EVERYWHERE = "*"
_NUMBER_RANGE = re.compile(r"(\d{1,9})\s*(?:-|–|to)\s*(\d{1,9})\s+(?:\(?(odd|even)\)?\s+)?(.+)", re.IGNORECASE)
_MINUTES_A_DAY = 1440
_ALL_DAY = (0, _MINUTES_A_DAY)


class Fit(IntEnum):
    """The way in which a box takes in a place. A higher one is a closer fit, and wins."""

    NONE = 0
    EVERYWHERE = 1
    WORDS = 2  # by a town's or a building's name
    STREET = 3
    OUTLINE = 4
    RANGE = 5  # of house numbers
    ADDRESS = 6


class ListedAddress(NamedTuple):
    """One of the addresses that a box lists, as it is understood."""

    kind: Fit
    town: str = ""
    sites: tuple[Site, ...] = ()
    street: Street | None = None
    numbers: range = range(0)
    words: frozenset[str] = frozenset()


class Card(Struct, frozen=True, omit_defaults=True):
    """A run card: units in the order that they are due. With hours or days, it holds only then."""

    units: tuple[str, ...]
    hours: tuple[int, int] | None = None  # minutes after local midnight, from and until; it may run past midnight
    days: tuple[int, ...] = ()  # on which those hours begin; Monday is 0

    def holds_at(self, local: datetime) -> bool:
        start, end = self.hours or _ALL_DAY
        minute = local.hour * 60 + local.minute
        day = local.weekday()
        if start < end:
            in_hours = start <= minute < end
        else:
            in_hours = minute >= start or minute < end
            if minute < end:
                day = (day - 1) % 7  # These hours began the day before.
        return in_hours and (not self.days or day in self.days)

    @property
    def minutes(self) -> int:
        """How long it holds at a stretch."""
        start, end = self.hours or _ALL_DAY
        return (end - start) % _MINUTES_A_DAY or _MINUTES_A_DAY


class Area(Struct, frozen=True, omit_defaults=True):
    """A named part of the district, given by addresses or an outline."""

    name: Annotated[str, Public.LABEL]
    # Each is an address, a range of them, a street, a town, or EVERYWHERE.
    addresses: Annotated[tuple[str, ...], Public.AREA_ADDRESSES] = ()
    outline: Annotated[tuple[Point, ...], Public.AS_IS] = ()

    def fit(self, address: str, point: Point | None) -> int:
        """How closely it takes in a place; 0 if it does not."""
        fits = [_fit(read_listed_address(listed), address, place_of(address)) for listed in self.addresses]
        if point and _is_inside(point, self.outline):
            fits.append(Fit.OUTLINE)
        return max(fits, default=Fit.NONE)


class Box(Struct, frozen=True, omit_defaults=True):
    """A numbered response area, with its run cards."""

    number: Annotated[str, Public.AS_IS]
    name: Annotated[str, Public.OMITTED] = ""
    addresses: Annotated[tuple[str, ...], Public.BOX_ADDRESSES] = ()
    outline: Annotated[tuple[Point, ...], Public.AS_IS] = ()
    high_hazard: Annotated[bool, Public.AS_IS] = False
    cross: Annotated[str, Public.OMITTED] = ""  # cross streets
    extra: Annotated[dict[str, int], Public.AS_IS] = {}  # what it adds to every response, by need
    cards: Annotated[tuple[Card, ...], Public.AS_IS] = ()

    def card_at(self, local: datetime) -> Card | None:
        """The card that holds at a time. Of several, the one for the fewest days wins, and then the fewest hours."""
        holding = (card for card in self.cards if card.holds_at(local))
        return min(holding, key=lambda card: (len(card.days) or 7, card.minutes), default=None)


class Boxes:
    """Every box, looked up by number or by place."""

    def __init__(self, boxes: Iterable[Box] = ()) -> None:
        self.by_number = {key_of(box.number): box for box in boxes}
        self._outlined = [box for box in self.by_number.values() if box.outline]
        self._unpadded = {key.lstrip("0"): box for key, box in self.by_number.items()}
        self.around = lru_cache(maxsize=4096)(self._around)

    def __len__(self) -> int:
        return len(self.by_number)

    def get(self, number: str) -> Box | None:
        """The box with this number. "Box 18" finds 018, since nobody says the zeros."""
        key = key_of(number).removeprefix("box").strip(" #")
        if key and key not in self.by_number:
            return self._unpadded.get(key.lstrip("0"))
        return self.by_number.get(key)

    def _around(self, address: str, point: Point | None) -> tuple[Box, ...]:
        """The boxes that take in a place: a high-hazard one first, and then the closest fit."""
        best_fits: dict[str, int] = defaultdict(int)
        for fit, box in self._fits(address, point):
            if fit:
                key = key_of(box.number)
                best_fits[key] = max(fit, best_fits[key])
        keys = sorted(best_fits, key=lambda key: (not self.by_number[key].high_hazard, -best_fits[key], key))
        return tuple(self.by_number[key] for key in keys)

    def _fits(self, address: str, point: Point | None) -> Iterator[tuple[int, Box]]:
        place = place_of(address)
        if not any(same_town(place.town, town) for town in self._towns):
            # What no box knows as a town is not taken for one: "600 River Ave, rear door" must not lose its box.
            place = replace(place, town="")
        for key in _lookup_keys(address, place):
            for listed, box in self._index.get(key, ()):
                yield _fit(listed, address, place), box
        for box in self._outlined:
            if point and _is_inside(point, box.outline):
                yield Fit.OUTLINE, box

    @cached_property
    def _index(self) -> dict[str, list[tuple[ListedAddress, Box]]]:
        """The listed addresses by `_index_keys`. It is built late, so that opening a file need not wait for it."""
        index = defaultdict(list)
        for box in self.by_number.values():
            for listed in map(read_listed_address, box.addresses):
                for key in _index_keys(listed):
                    index[key].append((listed, box))
        return index

    @cached_property
    def _towns(self) -> set[str]:
        """Every word in the boxes' addresses that may be a town."""
        towns = set()
        for indexed in self._index.values():
            for listed, _ in indexed:
                if listed.town:
                    towns.add(listed.town)
                elif listed.words and listed.street:
                    towns.add(listed.street.name)
        return {town for town in towns if len(town) > 2 and town.isalpha()}


@lru_cache(maxsize=50_000)
def read_listed_address(listed: str) -> ListedAddress:
    """Reads one of the addresses that a box lists."""
    if listed == EVERYWHERE:
        return ListedAddress(Fit.EVERYWHERE)
    head, _, rest = listed.strip()[:LONGEST_ADDRESS].partition(",")
    town = _letters(rest.partition(",")[0])

    number_range = _NUMBER_RANGE.fullmatch(head)
    if number_range:
        first, last, side, street_name = number_range.groups()
        street = _street(street_name)
        if street:
            return ListedAddress(Fit.RANGE, town, street=street, numbers=_house_numbers(int(first), int(last), side))

    place = place_of(listed)
    if place.sites:
        return ListedAddress(Fit.ADDRESS, place.town, place.sites)

    street = _street(head)
    if street and street.suffix:
        return ListedAddress(Fit.STREET, town, street=street)
    # Only a call's address shows whether this is a town or a street such as Broadway.
    return ListedAddress(Fit.WORDS, town, street=street, words=plain_words(head))


def _house_numbers(first: int, last: int, side: str | None) -> range:
    """`side` is "odd" or "even" if the range has only those numbers."""
    low, high = sorted((first, last))
    if not side:
        return range(low, high + 1)
    starts_odd = low % 2 == 1
    if starts_odd != (side.casefold() == "odd"):
        low += 1
    return range(low, high + 1, 2)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, unmarked(text)))


@lru_cache(maxsize=20_000)
def _street(text: str) -> Street | None:
    return street_of(unmarked(text))


def _streets(address: str, place: Place) -> list[Street]:
    """The streets that a call's address names."""
    if place.sites:
        return [street for site in place.sites for street in site.streets]
    street = _street(address[:LONGEST_ADDRESS].partition(",")[0])
    return [street] if street else []


def _index_keys(listed: ListedAddress) -> set[str]:
    """The keys that a listed address is filed under. `_lookup_keys` gives one of them for any address that fits it."""
    if listed.kind is Fit.EVERYWHERE:
        return {"everywhere"}
    keys = {f"site {site.bucket}" for site in listed.sites}
    if listed.words:
        keys.add(f"word {min(listed.words)}")
    if listed.street:
        keys.add(f"street {listed.street.name[0]}")
    return keys


def _lookup_keys(address: str, place: Place) -> set[str]:
    keys = {"everywhere"}
    keys.update(f"site {site.bucket}" for site in place.sites)
    keys.update(f"word {word}" for word in plain_words(address))
    keys.update(f"street {street.name[0]}" for street in _streets(address, place))
    return keys


def _fit(listed: ListedAddress, address: str, place: Place) -> Fit:
    if listed.kind is Fit.WORDS:
        return _fit_by_words(listed, address, place)
    if listed.street is None:
        fits = listed.kind is Fit.EVERYWHERE or same_place(Place(listed.sites, listed.town), place)
        return listed.kind if fits else Fit.NONE

    if listed.kind is Fit.RANGE:
        houses = (site for site in place.sites if site.number.isdecimal())
        streets = [site.streets[0] for site in houses if int(site.number) in listed.numbers]
    else:
        streets = _streets(address, place)
    fits = any(same_street(listed.street, street) for street in streets) and same_town(listed.town, place.town)
    return listed.kind if fits else Fit.NONE


def _fit_by_words(listed: ListedAddress, address: str, place: Place) -> Fit:
    """The fit of words that may be a street with no suffix, a town or a building."""
    if not same_town(listed.town, place.town):
        return Fit.NONE
    streets = _streets(address, place)
    if listed.street and any(not street.suffix and same_street(listed.street, street) for street in streets):
        return Fit.STREET if place.sites else Fit.WORDS

    # The street's own name is left out, because Elmton Rd is not in Elmton for its name alone.
    has_suffix = any(street.suffix for street in streets)
    words = plain_words(after_street(address) if has_suffix else address)
    building = re.match(r"\D*(?=\b\d+ )", address)  # whatever comes before the house number
    if building:
        words |= plain_words(building[0])
    if listed.words and listed.words <= words:
        return Fit.WORDS
    return Fit.NONE


def _is_inside(point: Point, outline: tuple[Point, ...]) -> bool:
    """A point is inside if a line running east from it crosses the outline an odd number of times."""
    lat, lon = point
    inside = False
    for (lat1, lon1), (lat2, lon2) in zip(outline, outline[1:] + outline[:1], strict=True):
        if (lat1 > lat) != (lat2 > lat):
            crossing_lon = lon1 + (lat - lat1) * (lon2 - lon1) / (lat2 - lat1)
            if lon < crossing_lon:
                inside = not inside
    return inside
