"""Whether two addresses are one place, however each is spelled."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA


def _table(groups: str) -> dict[str, str]:
    """Each spelling in a comma-separated group, mapped to the group's first."""
    return {word: group.split()[0] for group in groups.split(",") for word in group.split()}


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
_INSIDE = re.compile(r"(?:\b(?:apt|apartment|unit|suite|ste|rm|room|flat|fl|floor|bldg|lot|spc)\b|#)\s*#?\s*[\w-]+")
_ORDINAL = re.compile(r"\b(\d+)(?:st|nd|rd|th)\b")
_CROSSING = re.compile(r"[&/@+\\]|\s(?:and|at|x)\s")
_HOUSE = re.compile(r"(?:^|\s)0*(\d+)(?:-?[a-z]|\s?-\s?\d+|\s1/2)?\s+(?=\w)")
_NUMBERED_ROADS = ("rt", "hwy", "i", "us", "cr", "cir", "mile", "mm", "exit")


class Street(NamedTuple):
    name: str
    suffix: str
    direction: str


class Site(NamedTuple):
    """A house number and its street, two streets that cross, or a named building."""

    number: str
    streets: tuple[Street, ...]

    @property
    def bucket(self) -> str:
        """Equal for any two sites that can be the same."""
        return self.number + "".join(sorted(street.name[: 1 if self.number else 2] for street in self.streets))


class Place(NamedTuple):
    sites: tuple[Site, ...]  # none for a bare street name, which may be miles long
    town: str


def unmarked(text: str) -> str:
    """Without capitals, accents, apostrophes or full stops, so that O'Neil St. has one spelling."""
    return re.sub(r"[\u0300-\u036f'’.]", "", unicodedata.normalize("NFKD", text.casefold()))


@lru_cache(maxsize=50_000)
def place_of(address: str) -> Place:
    plain = _INSIDE.sub(" ", unmarked(address[:300]))
    plain = re.sub(r"^\s*(\d+[a-z]?)\s*,", r"\1 ", plain)
    parts = [part.strip() for part in re.split(r"[,;()]|\s-\s(?=\D)", plain) if part.strip()]
    sites: list[Site] = []
    town = ""
    for part in parts:
        if found := _sites(part):
            sites += found
            town = ""
        elif sites and not town:
            town = "".join(filter(str.isalpha, part))
    return Place(tuple(sites), town)


def _sites(part: str) -> list[Site]:
    first, _, rest = part.partition(" ")
    pieces = _CROSSING.split(f"{_HOUSE_WORDS.get(first, first)} {rest}".replace(" 1/2 ", " "))
    sites = [site for piece in pieces if (site := _house(piece))]
    streets = [street for piece in pieces if (street := street_of(piece))]
    if len(streets) > 1:
        sites.append(Site("", tuple(streets[:2])))
    elif streets and not sites and not streets[0].suffix and len(words := _words(part)) > 1 and words[-1] in _LANDMARKS:
        sites.append(Site("", (streets[0],)))
    return sites


def _house(piece: str) -> Site | None:
    for found in _HOUSE.finditer(piece):
        before = _words(piece[: found.start()]) if found.start() else []
        street = street_of(piece[found.end() :])
        named = street and street.name not in _SUFFIXES and (street.suffix or street.name not in _DIRECTIONS)
        if street and named and not (before and (before[-1] in _NUMBERED_ROADS or not street.suffix)):
            return Site(found[1], (street,))
    return None


def _words(text: str) -> list[str]:
    words = re.findall(r"[^\W\d_]+|\d+", _ORDINAL.sub(r"\1", text))
    return [_SPELLINGS.get(word, word) for word in words if word not in _FILLERS]


@lru_cache(maxsize=4096)
def street_of(text: str) -> Street | None:
    words = _words(text)
    end = next((place for place in range(1, len(words)) if words[place] in _SUFFIXES), len(words))
    while end + 1 < len(words) and words[end + 1] in _SUFFIXES:  # Mill Run Rd
        end += 1
    name, suffix, after = words[:end], "".join(words[end : end + 1]), words[end + 1 : end + 2]
    direction = ""
    if after and after[0].isdigit() and suffix in ("hwy", "rd") and len(after[0]) < 5:  # County Rd 12
        name += after
    if len(name) > 1 and name[0] in _DIRECTIONS:
        direction = name.pop(0)
    elif after and after[0] in _DIRECTIONS:
        direction = after[0]
    elif len(name) > 1 and name[-1] in _DIRECTIONS:
        direction = name.pop()
    return Street("".join(name), suffix, direction) if name else None


def after_street(address: str) -> str:
    """What was written after the street. Where no street ends, all of it, unless it is short enough to be a name."""
    words = list(re.finditer(r"[^\W\d_]+|,", address))
    ends = (word.end() for word in words[1:] if word[0] == "," or word[0].casefold() in _SUFFIXES)
    return address[next(ends, 0 if len(words) > 2 else len(address)) :].strip(" ,.")


@lru_cache(maxsize=50_000)
def plain_words(address: str) -> frozenset[str]:
    """Its words in one spelling, so that Avenue finds AVE."""
    return frozenset(_words(address[:300].casefold()))


def same_place(a: Place, b: Place) -> bool:
    return _same_town(a.town, b.town) and any(_same_site(x, y) for x in a.sites for y in b.sites)


def _same_site(a: Site, b: Site) -> bool:
    if a.number != b.number or len(a.streets) != len(b.streets):
        return False
    return any(all(map(same_street, a.streets, order)) for order in (b.streets, b.streets[::-1]))


def same_street(a: Street, b: Street) -> bool:
    """A suffix or direction left off agrees with any. A long name may have one slip of the finger."""
    if not (_agree(a.suffix, b.suffix) and _agree(a.direction, b.direction)):
        return False
    if a.name == b.name:
        return True
    spelled = a.name.isalpha() and b.name.isalpha() and max(len(a.name), len(b.name)) >= 6
    return spelled and OSA.distance(a.name, b.name, score_cutoff=1) <= 1


def _agree(a: str, b: str) -> bool:
    return not a or not b or a == b


def _same_town(a: str, b: str) -> bool:
    """CAD writes a town as a few of its letters, such as MPV for Mapleview."""
    short, long = sorted((a, b), key=len)
    letters = iter(long)
    return len(short) <= 2 or all(letter in letters for letter in short) or OSA.distance(a, b, score_cutoff=1) <= 1
