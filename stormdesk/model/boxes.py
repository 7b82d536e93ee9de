"""Boxes and their run cards. Field names here are part of the file format."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.addresses import Street, place_of, plain_words, same_place, same_street, street_of
from stormdesk.model.ids import key_of
from stormdesk.model.places import Point

EVERYWHERE = "*"
_RANGE = re.compile(r"(\d+)\s*(?:-|–|to)\s*(\d+)\s+(?:\(?(odd|even)\)?\s+)?(.+)", re.IGNORECASE)
_BY_ADDRESS, _BY_RANGE, _BY_OUTLINE, _BY_WORDS, _BY_DEFAULT = range(5, 0, -1)  # the closer fit wins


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


class Area(Struct, frozen=True, omit_defaults=True):
    name: str
    addresses: tuple[str, ...] = ()  # each an address, a range of them, a street, a town, or EVERYWHERE
    outline: tuple[Point, ...] = ()

    def fit(self, address: str, point: Point | None) -> int:
        """How closely it takes in a place; 0 if it does not."""
        outlined = _BY_OUTLINE if point and _inside(point, self.outline) else 0
        return max([outlined, *(_fit(each, address) for each in self.addresses)])


class Box(Struct, frozen=True, omit_defaults=True):
    number: str
    name: str = ""
    addresses: tuple[str, ...] = ()
    outline: tuple[Point, ...] = ()
    high_hazard: bool = False
    cross: str = ""  # cross streets
    extra: dict[str, int] = {}  # what it adds to every response, by need
    cards: tuple[Card, ...] = ()

    @property
    def area(self) -> Area:
        return Area(self.number, self.addresses, self.outline)

    def card_at(self, local: datetime) -> Card | None:
        """A card for certain hours or days comes before the usual one."""
        holding = (card for card in self.cards if card.holds_at(local))
        return max(holding, key=lambda card: bool(card.hours) + bool(card.days), default=None)


class Boxes:
    """Every box, looked up by number or by place."""

    def __init__(self, boxes: Iterable[Box] = ()) -> None:
        self.by_number = {key_of(box.number): box for box in boxes}
        self._outlined = [box for box in self.by_number.values() if box.outline]
        self._by_initial: dict[str, list[tuple[str, Box]]] = defaultdict(list)
        for box in self.by_number.values():
            for each in box.addresses:
                self._by_initial[_initial(each)].append((each, box))
        self.around = lru_cache(maxsize=4096)(self._around)

    def __len__(self) -> int:
        return len(self.by_number)

    def get(self, number: str) -> Box | None:
        return self.by_number.get(key_of(number).removeprefix("box").strip())

    def _around(self, address: str, point: Point | None) -> tuple[Box, ...]:
        """The boxes that take in a place: a high-hazard one first, and then the closest fit."""
        fits: dict[str, int] = defaultdict(int)
        for fit, box in self._fits(address, point):
            if fit:
                fits[key_of(box.number)] = max(fit, fits[key_of(box.number)])
        found = sorted(fits, key=lambda key: (not self.by_number[key].high_hazard, -fits[key], key))
        return tuple(self.by_number[key] for key in found)

    def _fits(self, address: str, point: Point | None) -> Iterator[tuple[int, Box]]:
        for initial in {"", *(word[0] for word in plain_words(address))}:
            yield from ((_fit(each, address), box) for each, box in self._by_initial.get(initial, ()))
        yield from ((_BY_OUTLINE, box) for box in self._outlined if point and _inside(point, box.outline))


class _Range(NamedTuple):
    numbers: range
    street: Street


@lru_cache(maxsize=50_000)
def _range_of(listed: str) -> _Range | None:
    if not (found := _RANGE.fullmatch(listed.strip()[:300])) or not (street := street_of(found[4].casefold())):
        return None
    low, high = sorted((int(found[1]), int(found[2])))
    if found[3]:
        return _Range(range(low + (low % 2 != (found[3].casefold() == "odd")), high + 1, 2), street)
    return _Range(range(low, high + 1), street)


def _initial(listed: str) -> str:
    """A letter that begins some word of every address that it takes in."""
    if stretch := _range_of(listed):
        return stretch.street.name[0]
    if sites := place_of(listed).sites:
        return sites[0].streets[0].name[0]
    return street.name[0] if (street := street_of(listed.casefold())) else ""


def _fit(listed: str, address: str) -> int:
    if listed == EVERYWHERE:
        return _BY_DEFAULT
    sites = place_of(address).sites
    if stretch := _range_of(listed):
        numbered = (site for site in sites if site.number and same_street(site.streets[0], stretch.street))
        return _BY_RANGE * any(int(site.number) in stretch.numbers for site in numbered)
    if place_of(listed).sites:
        return _BY_ADDRESS * same_place(place_of(listed), place_of(address))
    street = street_of(listed.casefold())
    if street and street.suffix and sites:
        return _BY_WORDS * any(same_street(street, each) for site in sites for each in site.streets)
    return _BY_WORDS * bool(plain_words(listed) and plain_words(listed) <= plain_words(address))


def _inside(point: Point, outline: tuple[Point, ...]) -> bool:
    inside = False
    for (lat1, lon1), (lat2, lon2) in zip(outline, outline[1:] + outline[:1], strict=True):
        if (lat1 > point[0]) != (lat2 > point[0]):
            inside ^= point[1] < lon1 + (point[0] - lat1) * (lon2 - lon1) / (lat2 - lat1)
    return inside
