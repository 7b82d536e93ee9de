"""Boxes and their run cards. Field names here are part of the file format."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.calls.addresses import (
    Place,
    Site,
    Street,
    after_street,
    place_of,
    plain_words,
    same_place,
    same_street,
    street_of,
    unmarked,
)
from stormdesk.model.ids import key_of
from stormdesk.model.region.places import Point

EVERYWHERE = "*"
_RANGE = re.compile(r"(\d{1,9})\s*(?:-|–|to)\s*(\d{1,9})\s+(?:\(?(odd|even)\)?\s+)?(.+)", re.IGNORECASE)
_ANY_SITE = (Site("", ()),)


class Fit(IntEnum):
    """How a box takes in a place. The closer fit wins."""

    NONE = 0
    EVERYWHERE = 1
    WORDS = 2
    STREET = 3
    OUTLINE = 4
    RANGE = 5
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
    """Units in the order they are due. With hours or days, it holds only then."""

    units: tuple[str, ...]
    hours: tuple[int, int] | None = None  # minutes after local midnight, from and until; it may run past midnight
    days: tuple[int, ...] = ()  # on which those hours begin; Monday is 0

    def holds_at(self, local: datetime) -> bool:
        minute, day = local.hour * 60 + local.minute, local.weekday()
        start, end = self.hours or (0, 1440)
        if start >= end and minute < end:
            day = (day - 1) % 7
        elif not start <= minute < (end if start < end else 1440):
            return False
        return not self.days or day in self.days

    @property
    def minutes(self) -> int:
        """How long it holds at a stretch."""
        start, end = self.hours or (0, 1440)
        return (end - start) % 1440 or 1440


class Area(Struct, frozen=True, omit_defaults=True):
    name: str
    addresses: tuple[str, ...] = ()  # each an address, a range of them, a street, a town, or EVERYWHERE
    outline: tuple[Point, ...] = ()

    def fit(self, address: str, point: Point | None) -> int:
        """How closely it takes in a place; 0 if it does not."""
        outlined = Fit.OUTLINE if point and _inside(point, self.outline) else Fit.NONE
        return max([outlined, *(_fit(claim_of(each), address, place_of(address)) for each in self.addresses)])


class Box(Struct, frozen=True, omit_defaults=True):
    number: str
    name: str = ""
    addresses: tuple[str, ...] = ()
    outline: tuple[Point, ...] = ()
    high_hazard: bool = False
    cross: str = ""  # cross streets
    extra: dict[str, int] = {}  # what it adds to every response, by need
    cards: tuple[Card, ...] = ()

    def card_at(self, local: datetime) -> Card | None:
        """A card for certain hours or days comes before the usual one: certain days first, then the fewest hours."""
        holding = (card for card in self.cards if card.holds_at(local))
        return max(holding, key=lambda card: (-len(card.days or range(7)), -card.minutes), default=None)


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
        """Nobody says the zeros of box 018."""
        key = key_of(number).removeprefix("box").strip(" #")
        return self.by_number.get(key) or (self._unpadded.get(key.lstrip("0")) if key else None)

    def _around(self, address: str, point: Point | None) -> tuple[Box, ...]:
        """The boxes that take in a place: a high-hazard one first, and then the closest fit."""
        fits: dict[str, int] = defaultdict(int)
        for fit, box in self._fits(address, point):
            if fit:
                fits[key_of(box.number)] = max(fit, fits[key_of(box.number)])
        found = sorted(fits, key=lambda key: (not self.by_number[key].high_hazard, -fits[key], key))
        return tuple(self.by_number[key] for key in found)

    def _fits(self, address: str, point: Point | None) -> Iterator[tuple[int, Box]]:
        place = place_of(address)
        if not any(same_town(place.town, town) for town in self._towns):
            place = place._replace(town="")  # "600 River Ave, rear door" must not lose its box
        shelves = {"", *(f"#{site.bucket}" for site in place.sites), *(s.name[0] for s in _streets(address, place))}
        for shelf in shelves | {f"={word}" for word in plain_words(address)}:
            yield from ((_fit(claim, address, place), box) for claim, box in self._index.get(shelf, ()))
        yield from ((Fit.OUTLINE, box) for box in self._outlined if point and _inside(point, box.outline))

    @cached_property
    def _index(self) -> dict[str, list[tuple[ListedAddress, Box]]]:
        """Built when first wanted, so that opening a file does not wait for it."""
        index = defaultdict(list)
        for box in self.by_number.values():
            for claim in map(claim_of, box.addresses):
                for shelf in _shelves(claim):
                    index[shelf].append((claim, box))
        return index

    @cached_property
    def _towns(self) -> set[str]:
        claims = (claim for shelf in self._index.values() for claim, _ in shelf)
        towns = {claim.town or (claim.street.name if claim.words and claim.street else "") for claim in claims}
        return {town for town in towns if len(town) > 2 and town.isalpha()}


@lru_cache(maxsize=50_000)
def claim_of(listed: str) -> ListedAddress:
    if listed == EVERYWHERE:
        return ListedAddress(Fit.EVERYWHERE)
    head, _, rest = listed.strip()[:300].partition(",")
    town = _letters(rest.partition(",")[0])
    if (found := _RANGE.fullmatch(head)) and (street := _street(found[4])):
        low, high = sorted((int(found[1]), int(found[2])))
        low += bool(found[3]) and low % 2 != (found[3].casefold() == "odd")
        return ListedAddress(Fit.RANGE, town, street=street, numbers=range(low, high + 1, 2 if found[3] else 1))
    if (place := place_of(listed)).sites:
        return ListedAddress(Fit.ADDRESS, place.town, place.sites)
    if (street := _street(head)) and street.suffix:
        return ListedAddress(Fit.STREET, town, street=street)
    # Only a call's address shows whether this is a town or a street such as Broadway.
    return ListedAddress(Fit.WORDS, town, street=street, words=plain_words(head))


def same_town(a: str, b: str) -> bool:
    return same_place(Place(_ANY_SITE, a), Place(_ANY_SITE, b))


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, unmarked(text)))


@lru_cache(maxsize=20_000)
def _street(text: str) -> Street | None:
    return street_of(unmarked(text))


def _streets(address: str, place: Place) -> list[Street]:
    if place.sites:
        return [street for site in place.sites for street in site.streets]
    return [street] if (street := _street(address[:300].partition(",")[0])) else []


def _shelves(claim: ListedAddress) -> set[str]:
    """Where a claim is filed. Any address that it takes in leads to one of these."""
    if claim.kind is Fit.EVERYWHERE:
        return {""}
    shelves = {f"#{site.bucket}" for site in claim.sites} | {f"={word}" for word in sorted(claim.words)[:1]}
    return shelves | {claim.street.name[0]} if claim.street else shelves


def _fit(claim: ListedAddress, address: str, place: Place) -> Fit:
    if claim.kind is Fit.WORDS:
        return _fit_by_words(claim, address, place)
    if claim.street is None:
        fits = claim.kind is Fit.EVERYWHERE or same_place(Place(claim.sites, claim.town), place)
    else:
        numbered = (site.streets[0] for site in place.sites if site.number and int(site.number) in claim.numbers)
        streets = numbered if claim.kind is Fit.RANGE else _streets(address, place)
        fits = any(same_street(claim.street, each) for each in streets) and same_town(claim.town, place.town)
    return claim.kind if fits else Fit.NONE


def _fit_by_words(claim: ListedAddress, address: str, place: Place) -> Fit:
    """Elmton Rd is not in Elmton for its name alone."""
    if not same_town(claim.town, place.town):
        return Fit.NONE
    streets = _streets(address, place)
    if claim.street and any(not each.suffix and same_street(claim.street, each) for each in streets):
        return Fit.STREET if place.sites else Fit.WORDS
    beyond = after_street(address) if any(each.suffix for each in streets) else address
    before = re.match(r"\D*(?=\b\d+ )", address)  # a building's name
    written = plain_words(beyond) | plain_words(before[0] if before else "")
    return Fit.WORDS if claim.words and claim.words <= written else Fit.NONE


def _inside(point: Point, outline: tuple[Point, ...]) -> bool:
    inside = False
    for (lat1, lon1), (lat2, lon2) in zip(outline, outline[1:] + outline[:1], strict=True):
        if (lat1 > point[0]) != (lat2 > point[0]):
            inside ^= point[1] < lon1 + (point[0] - lat1) * (lon2 - lon1) / (lat2 - lat1)
    return inside
