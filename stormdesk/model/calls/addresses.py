"""Reads street addresses, and tells whether two are one place however each is spelled."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.letters import edits_between, is_subsequence


def _table(groups: str) -> dict[str, str]:
    """Each spelling in a comma-separated group, mapped to the group's first."""
    table = {}
    for group in groups.split(","):
        spellings = group.split()
        table.update(dict.fromkeys(spellings, spellings[0]))
    return table


_SUFFIXES = _table(
    "st street str, ave avenue av avn aven, rd road, dr drive drv, ln lane la, ct court crt, blvd boulevard bl bv blv,"
    "pl place, way wy, cir circle cr, ter terrace terr te, hwy highway hw hy, pkwy parkway pky pw, trl trail tr tl,"
    "sq square, pike pk, tpke turnpike, expy expressway, fwy freeway, aly alley, cres crescent, close cl, loop lp,"
    "plz plaza, cv cove, xing crossing, run rn, row, path, walk"
)
_DIRECTIONS = _table(
    "n north no, s south so, e east, w west, ne northeast, nw northwest, se southeast, sw southwest,"
    "nb northbound, sb southbound, eb eastbound, wb westbound"
)
_WORDS = _table(
    "st saint, mt mount, ft fort, pt point, hts heights, ctr center centre, crk creek, mtn mountain, lk lake,"
    "rt route rte sr, i interstate, 1 first, 2 second, 3 third, 4 fourth, 5 fifth, 6 sixth, 7 seventh, 8 eighth,"
    "9 ninth, 10 tenth, 11 eleventh, 12 twelfth"
)
_HOUSE_WORDS = _table("1 one, 2 two, 3 three, 4 four, 5 five, 6 six, 7 seven, 8 eight, 9 nine, 10 ten")
_LANDMARKS = _table("school, hospital, church, mall, lodge, library, station, hall, hotel, motel, inn, ctr, home, farm")
_FILLERS = _table("block blk of the corner intersection")

_SPELLINGS = _DIRECTIONS | _SUFFIXES | _WORDS
_NUMBERED_ROADS = ("rt", "hwy", "i", "us", "cr", "cir", "mile", "mm", "exit")  # no house number follows these

_APARTMENT = re.compile(r"(?:\b(?:apt|apartment|unit|suite|ste|rm|room|flat|fl|floor|bldg|lot|spc)\b|#)\s*#?\s*[\w-]+")
_ORDINAL = re.compile(r"\b(\d+)(?:st|nd|rd|th)\b")
_CROSSING = re.compile(r"[&/@+\\]|\s(?:and|at|x)\s")
_HOUSE_NUMBER = re.compile(r"(?:^|\s)0*(\d+)(?:-?[a-z]|\s?-\s?\d+|\s1/2)?\s+(?=\w)")  # 12, 12a, 12-14 or 12 1/2

LONGEST_ADDRESS = 300  # characters; any more are not read
_LONGEST_ROAD_NUMBER = 4  # digits
_SHORTEST_MISTYPED = 6  # letters; a shorter street name that differs by one is probably another street


class Street(NamedTuple):
    """A street in one standard spelling. "North Main Street" has the name "main", suffix "st" and direction "n"."""

    name: str
    suffix: str
    direction: str


class Site(NamedTuple):
    """A house number and its street, two streets that cross, or a named building."""

    number: str
    streets: tuple[Street, ...]

    @property
    def bucket(self) -> str:
        """A key that is equal for any two sites that can be the same."""
        letters = 1 if self.number else 2
        return self.number + "".join(sorted(street.name[:letters] for street in self.streets))


class Place(NamedTuple):
    """An address as it is understood: the sites that it names, and its town."""

    sites: tuple[Site, ...]  # none for a bare street name, since a street may be miles long
    town: str


def unmarked(text: str) -> str:
    """The text without capitals, accents, apostrophes or periods, so that O'Neil St. has one spelling."""
    return re.sub(r"[\u0300-\u036f'’.]", "", unicodedata.normalize("NFKD", text.casefold()))


@lru_cache(maxsize=50_000)
def place_of(address: str) -> Place:
    plain = _APARTMENT.sub(" ", unmarked(address[:LONGEST_ADDRESS]))
    plain = re.sub(r"^\s*(\d+[a-z]?)\s*,", r"\1 ", plain)  # "12, Main St" is one part.
    parts = [part.strip() for part in re.split(r"[,;()]|\s-\s(?=\D)", plain) if part.strip()]

    # The town is the first part that has letters after the last part that has a site.
    sites: list[Site] = []
    town = ""
    for part in parts:
        part_sites = _sites(part)
        if part_sites:
            sites += part_sites
            town = ""
        elif sites and not town:
            town = "".join(filter(str.isalpha, part))
    return Place(tuple(sites), town)


def _sites(part: str) -> list[Site]:
    """The sites in one part of an address. "12 Main St at Oak Ave" has two: a house and a crossing."""
    first_word, _, rest = part.partition(" ")
    text = f"{_HOUSE_WORDS.get(first_word, first_word)} {rest}"
    pieces = _CROSSING.split(text.replace(" 1/2 ", " "))
    sites = [site for site in map(_house, pieces) if site]
    streets = [street for street in map(street_of, pieces) if street]
    if len(streets) > 1:
        sites.append(Site("", (streets[0], streets[1])))
    elif streets and not sites and not streets[0].suffix and _is_landmark(part):
        sites.append(Site("", (streets[0],)))
    return sites


def _is_landmark(part: str) -> bool:
    """Whether it names a building, as "Lincoln School" does."""
    words = _words(part)
    return len(words) > 1 and words[-1] in _LANDMARKS


def _house(piece: str) -> Site | None:
    """The first house number that is followed by a street."""
    for number in _HOUSE_NUMBER.finditer(piece):
        street = street_of(piece[number.end() :])
        if street is None or not _has_real_name(street):
            continue
        # After other words, a number may be a route's, or part of a name. Then only a full street name will do.
        before = _words(piece[: number.start()]) if number.start() else []
        if before and (before[-1] in _NUMBERED_ROADS or not street.suffix):
            continue
        return Site(number[1], (street,))
    return None


def _has_real_name(street: Street) -> bool:
    """The 5 of "5 Ave" or "5 North" is no house number, because nothing is left to name the street."""
    if street.name in _SUFFIXES:
        return False
    return bool(street.suffix) or street.name not in _DIRECTIONS


def _words(text: str) -> list[str]:
    """The words of a lowercase text, in their standard spellings."""
    words = re.findall(r"[^\W\d_]+|\d+", _ORDINAL.sub(r"\1", text))
    return [_SPELLINGS.get(word, word) for word in words if word not in _FILLERS]


@lru_cache(maxsize=4096)
def street_of(text: str) -> Street | None:
    """The street that a lowercase text begins with."""
    words = _words(text)
    if not words:
        return None
    end = _suffix_index(words)
    name = words[:end]
    suffix = words[end] if end < len(words) else ""
    after = words[end + 1] if end + 1 < len(words) else ""

    if suffix in ("hwy", "rd") and after.isdigit() and len(after) <= _LONGEST_ROAD_NUMBER:
        name.append(after)  # County Rd 12

    direction = ""
    if len(name) > 1 and name[0] in _DIRECTIONS:
        direction = name.pop(0)
    elif after in _DIRECTIONS:
        direction = after
    elif len(name) > 1 and name[-1] in _DIRECTIONS:
        direction = name.pop()
    return Street("".join(name), suffix, direction)


def _suffix_index(words: list[str]) -> int:
    """Where a street's suffix is, or the number of words if it has none. The first word is never the suffix."""
    index = 1
    while index < len(words) and words[index] not in _SUFFIXES:
        index += 1
    while index + 1 < len(words) and words[index + 1] in _SUFFIXES:  # Mill Run Rd
        index += 1
    return index


def after_street(address: str) -> str:
    """What was written after the street. Where no street ends, all of it, unless it is short enough to be a name."""
    words = list(re.finditer(r"[^\W\d_]+|,", address))
    for word in words[1:]:
        if word[0] == "," or word[0].casefold() in _SUFFIXES:
            return address[word.end() :].strip(" ,.")
    if len(words) > 2:
        return address.strip(" ,.")
    return ""


@lru_cache(maxsize=50_000)
def plain_words(address: str) -> frozenset[str]:
    """An address's words in their standard spellings, so that Avenue finds AVE."""
    return frozenset(_words(address[:LONGEST_ADDRESS].casefold()))


def same_place(a: Place, b: Place) -> bool:
    return same_town(a.town, b.town) and any(_same_site(site, other) for site in a.sites for other in b.sites)


def _same_site(a: Site, b: Site) -> bool:
    """The streets of a crossing may come in either order."""
    if a.number != b.number or len(a.streets) != len(b.streets):
        return False
    return all(map(same_street, a.streets, b.streets)) or all(map(same_street, a.streets, reversed(b.streets)))


def same_street(a: Street, b: Street) -> bool:
    """A suffix or direction that is left off agrees with any. A long name may have one typo."""
    if not (_agree(a.suffix, b.suffix) and _agree(a.direction, b.direction)):
        return False
    if a.name == b.name:
        return True
    may_be_mistyped = a.name.isalpha() and b.name.isalpha() and max(len(a.name), len(b.name)) >= _SHORTEST_MISTYPED
    return may_be_mistyped and edits_between(a.name, b.name) <= 1


def _agree(a: str, b: str) -> bool:
    return not a or not b or a == b


def same_town(a: str, b: str) -> bool:
    """Whether two towns may be one. A CAD writes a town as a few of its letters, such as MPV for Mapleview."""
    short, long = sorted((a, b), key=len)
    return len(short) <= 2 or is_subsequence(short, long) or edits_between(a, b) <= 1
