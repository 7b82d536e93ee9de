"""All that one source knows of one street."""

import re
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.calls.addresses import LONGEST_ADDRESS
from stormdesk.model.calls.street_names import Street, standard, street_of, unmarked, words_of
from stormdesk.model.region.places import Point

# A listing's series is empty for ordinary house numbers. It may also be the start of a grid number or a marker, such
# as "w152n" or "mm", or one of these.
LANDMARK = "@"  # the listing's label is a landmark's name
CROSSING = "&"  # followed by the name of the street that crosses

_NO_TOWN = ("unincorporated", "uninc", "county", "rural", "none", "unknown")


class Area(Struct, frozen=True, array_like=True, gc=False):
    """A town and a ZIP code. Either may be unknown."""

    town: str = ""
    postcode: str = ""
    other_town: str = ""  # A house in a township gets its mail from a town, and people name either.

    @property
    def towns(self) -> tuple[str, str]:
        return self.town, self.other_town


class House(Struct, frozen=True, gc=False):
    """One address point."""

    number: int
    point: Point
    area: Area


class Span(Struct, frozen=True, gc=False):
    """The house numbers on one side of a line."""

    first: int
    last: int
    area: Area
    left: bool


class Line(Struct, frozen=True, gc=False):
    """A length of a street."""

    points: tuple[Point, ...]
    sides: tuple[Span, ...] = ()


class Listing(Struct, frozen=True, eq=False):
    """A street's address points in order of number, and its lines."""

    label: str
    street: Street
    series: str
    houses: list[House]
    lines: list[Line]
    complete: bool = False  # its source has nearly every house, so a number that it lacks is probably none


def area_of(town: str, postcode: str, other_town: str = "") -> Area:
    digits = postcode.strip()[:5]
    code = digits.zfill(5) if digits.isdecimal() and int(digits) else ""
    names = [name for name in dict.fromkeys(map(_town_name, (town, other_town))) if name]
    first, second, *_ = *names, "", ""
    return Area(first, code, second)


def _town_name(town: str) -> str:
    """A CAD's code for a town keeps its capitals."""
    name = " ".join(town[:LONGEST_ADDRESS].split())
    if name.casefold().partition(" ")[0] in _NO_TOWN:
        name = ""
    if len(name) > 3 and (name.isupper() or name.islower()):
        name = name.title()
    return name


def series_and_number(number: str) -> tuple[str, int]:
    """A site's number as its series and the digits that it ends with: "w152n8811" is "w152n" and 8811."""
    series = number.rstrip("0123456789")
    return series, int(number[len(series) :] or 0)


def shown_number(series: str, number: int) -> str:
    spaced = re.sub(r"^(mm|exit|[nsew]\d+(?=[nsew]))", r"\1 ", series)
    return f"{spaced.upper()}{number}"


@lru_cache(maxsize=4096)
def landmark_key(name: str) -> str:
    """A key that is equal for the spellings of a landmark's name, and for no street's."""
    return LANDMARK + "".join(standard(words_of(unmarked(name))))


@lru_cache(maxsize=4096)
def listed_as(label: str, series: str) -> Street:
    """The street that a listing is filed under."""
    if series == LANDMARK:
        return Street(landmark_key(label))
    return street_of(unmarked(label)) or Street("")
