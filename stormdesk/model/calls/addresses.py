"""Reads street addresses, and tells whether two are one place however each is spelled.

The patterns are compiled only when an address needs them, because the window's first paint imports this module.
"""

import re
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.calls.address_words import (
    APARTMENT_WORDS,
    CARDINALS,
    DIRECTIONS,
    LANDMARKS,
    REMARKS,
    ROUTE_SYSTEMS,
    STATES,
    SUFFIXES,
)
from stormdesk.model.calls.street_names import (
    ROUTE,
    Street,
    same_street,
    standard,
    street_and_rest,
    street_of,
    tidied,
    unmarked,
    words_of,
)
from stormdesk.model.letters import edits_between, is_subsequence
from stormdesk.model.region.places import without_point

LONGEST_ADDRESS = 300  # characters; any more are not read
_LONGEST_TOWN = 4  # words
_LONGEST_STREET = 8  # words
_MOST_BEFORE_A_STREET = 10  # words
_WIDEST_BUILDING = 20  # house numbers, as in 1109-1121 Oak St

# Some of these words also begin names, as in Flat Rock Rd, so only a number or a letter may follow them.
_APARTMENT = (
    r"\b\d+(?:st|nd|rd|th) fl(?:oor)?\b|(?:\b(?:apt|apartment|suite)\b|#)[\s#:]*[\w-]+"
    rf"|\b(?:{'|'.join(sorted(APARTMENT_WORDS))})(?![a-z])[\s#:]*(?:[a-z]?-?\d[\w-]*|[a-z]\b)"
)
# The # of "#12 Oak St" or "Route #9" is no apartment's.
_NUMBER_SIGN = (
    r"^#(?=\s*\d+\s+[a-z])|((?:^|\d |state |us )(?:route|rte?|hwy|highway|cr|sr) "
    r"|\b(?:county|co|cty|township|twp) (?:rd|road|route|rte?|hwy|highway) )#"
)
_POSTCODE = r"(?i)\b(\w+)[.,]*\s+(\d{5})(?:-\d{4})?(?:[\s,]+usa?)?[\s,.]*$"
# "1/2 mile N of Hwy 8" and "N/O Elm St" name a place where the call is not.
_OFFSET = (
    r"(?:\b(?:approx |about )?(?:\d+[ -])?[\d_/]+ ?(?:miles?|mi|ft|feet|yds|yards|blocks?) "
    r"(?:(?:north|south|east|west|[ns][ew]|[nsew])(?: of|/o)|past|before|from)|(?<= )[nsew]/of?)\b[^,;()]*"
)
_PARTS = r"[,;:()]|\s-\s(?=\D)"
_CROSSING = r"([&/@+\\]|\s(?:and|at|x|near)\s)"
_MARK = "'"  # `unmarked` has taken out every other
_MARKER_WORDS = frozenset(("mm", "mp", "mile", "milepost", "marker", "exit"))
_MARKER = (
    r"[,\s]*(?:(?:\bat|\bnear|[@/])\s*)?(?:\b(mm|mp|mile(?: ?marker| ?post)?|marker|exit)\s*0*(\d+(?:_\d+)?)[a-z]?\b"
    r"|\b0*(\d+(?:_\d+)?) ?(?:mm|mile ?marker)\b(?!\s*\d))"
)
# 12, 12A, 12-14, 41-22, 12XX or 1200-BLK
_HOUSE = (
    r"(?:^|\s)(\d{1,9})(?:-(\d{1,9})|(xx))?(?:-?[a-df-mo-rt-vx-z](?=\s))?"
    r"(?:\s+|(?=[nsew]{1,2}\s|[a-z]{3}|-bl))(?=-?\w)"
)
# Wisconsin's W152 N8811 and N8811, and Illinois's 28W123
_GRID_HOUSE = r"\s*([nsew]\d{1,6} ?[nsew] ?|[nsew](?=\d{3})|\d{1,2} ?[nsew](?=\d{3}))(\d{1,6})[a-d]?\s+(?=\w)"
_BEFORE_A_ROUTE_NUMBER = frozenset(("rt", "hwy", "cir", "mile", "mm", "exit", *ROUTE_SYSTEMS))
_SUFFIXES_OF_NUMBERS = ("st", "ave", "rd", "hwy", "pl", "ct", "dr", "ln", "ter")  # "5 Ave" is a street, not a house


class Site(Struct, frozen=True, gc=False):
    """A house number or mile marker and its street, two streets that cross, or a named building."""

    number: str  # only digits, unless it is of a grid ("w152n8811") or a marker ("mm12", "exit12")
    streets: tuple[Street, ...]
    hyphenated: str = ""  # the whole of a number such as 41-22 or 12-14, of which this is one reading
    block: bool = False  # it is somewhere in the hundred that begins at the number

    @property
    def bucket(self) -> str:
        """A key that is equal for any two sites that can be the same."""
        letters = 1 if self.number else 2
        return self.number + "".join(sorted(street.name[:letters] for street in self.streets))


class Place(Struct, frozen=True, gc=False):
    """An address as it is understood: the sites that it names, and its town."""

    sites: tuple[Site, ...]  # none for a bare street name, since a street may be miles long
    town: str  # the letters of what may be a town, after a comma
    postcode: str = ""
    tail: str = ""  # the letters of what may be a town, straight after the street
    names: tuple[str, ...] = ()  # the parts that have no house or crossing, such as a building's name


@lru_cache(maxsize=50_000)
def place_of(address: str) -> Place:
    sites: list[Site] = []
    names = []
    town = tail = ""
    for part in _parts(address):
        part_sites, rest = _sites(part)
        is_a_name = not any(site.number or len(site.streets) > 1 for site in part_sites)
        if is_a_name:
            names.append(part)
        # A town may have a building's name, as Mountain Home has.
        if part_sites and not (is_a_name and sites):
            town = ""
            tail = _town_in(rest)
        elif sites:
            town = town or _town_in(tuple(words_of(part)))
        sites += part_sites
    _, postcode = _without_postcode(address)
    return Place(tuple(sites), town, postcode, tail, tuple(names))


def _without_postcode(address: str) -> tuple[str, str]:
    """The address without the state and ZIP code that end it, and that code."""
    text = address[:LONGEST_ADDRESS]
    if not text.rstrip(" ,.USAusa")[-4:].isdigit():
        return text, ""
    found = re.search(_POSTCODE, text)
    if found is None:
        return text, ""
    head = text[: found.start()]
    word = found[1].casefold()
    postcode = found[2]
    if len(head.split()) <= 1 and word in DIRECTIONS:  # 450 E 12300, in Utah
        return text, ""
    if word in STATES and word not in SUFFIXES and word not in DIRECTIONS:
        return head, postcode
    return head + found[1], postcode


def _parts(address: str) -> list[str]:
    """The address between its commas, in lower case, without coordinates, halves, apartments and a ZIP code."""
    text, _ = _without_postcode(address)
    text = without_point(text).replace("½", " ").replace("–", "-")
    if "." in text:
        text = re.sub(r"(?<=\d)\.(?=\d)", "_", text)  # so that mile 12.5 is not mile 125
    text = " ".join(unmarked(text).split())
    if "/b" in text:
        text = re.sub(r"(?<![\w/])([nsew])/b\b", r"\1b", text)
    if any(word in text for word in (" of ", "/o", " past ", " before ", " from ")):
        text = re.sub(_OFFSET, "", text)
    if "1/2" in text:
        text = re.sub(r"(?<=\d)[ -]1/2\b", "", text)
    words = words_of(text)
    if "#" in text or not APARTMENT_WORDS.isdisjoint(words):
        text = re.sub(_APARTMENT, " ", re.sub(_NUMBER_SIGN, r"\1", text))
    if " -" in text or "- " in text:
        text = re.sub(r"^(\d+) ?- ?(?=\d+ )", r"\1-", text)
    if not _MARKER_WORDS.isdisjoint(words):
        text = re.sub(_MARKER, _marker, text, count=1)
    parts = [part.strip() for part in re.split(_PARTS, text) if part.strip()]
    if len(parts) > 1 and parts[0][0].isdigit() and parts[0].rstrip("abcd").isdigit():  # "12, Main St" is one part.
        parts[:2] = [f"{parts[0]} {parts[1]}"]
    return parts


def _marker(found: re.Match[str]) -> str:
    """A mile marker or an exit in one spelling, between two marks."""
    kind = "exit" if found[1] == "exit" else "mm"
    number = (found[2] or found[3]).removesuffix("_0").replace("_", ".")
    return f" {_MARK}{kind}{number}{_MARK} "


def _town_in(words: tuple[str, ...]) -> str:
    """The letters of these words, less a state and a ZIP code, if they may be a town."""
    if not words:
        return ""
    name = [word for word in words if not word.isdigit()]
    if name and name[-1] in STATES:
        name.pop()
    if name and name[0] == "in":
        name.pop(0)
    if len(name) > _LONGEST_TOWN or not REMARKS.isdisjoint(name):
        return ""
    return "".join(name)


def _sites(part: str) -> tuple[list[Site], tuple[str, ...]]:
    """The sites in one part of an address, and the words after them. "12 Main St at Oak" is a house and a crossing."""
    if _MARK in part:
        return _marker_sites(part)
    first, *others = re.split(_CROSSING, part)
    sites, rest = _houses(first)
    if not others:
        street = None if sites else street_of(part)
        if street and not street.suffix and _is_landmark(part):
            sites.append(Site("", (street,)))
        return sites, rest

    joint, second, *_ = others
    # A house's number may really begin the street's name, as in 8 Mile Rd & Oak St.
    crossed = [street_of(first), *(site.streets[0] for site in sites[:1])]
    if sites and not sites[0].streets[0].suffix and joint.strip() in ("&", "and"):
        sites += _houses(f"{first} {second}")[0]  # 12 Lewis and Clark Dr
    for piece in others[1::2]:
        sites += _houses(piece)[0]
    crossing, rest = street_and_rest(second)
    if crossing:
        sites += [Site("", (street, crossing)) for street in crossed if street]
    return sites, rest


def _marker_sites(part: str) -> tuple[list[Site], tuple[str, ...]]:
    """The road may come before the marker or after it."""
    before, marker, after = part.split(_MARK)
    if before.strip():
        sites, _ = _sites(before.strip())
        street = street_of(before)
        rest = tuple(words_of(after))
    else:
        sites = []
        street, rest = street_and_rest(after.strip().removeprefix("on "))
    if street and not sites:
        sites.append(Site(marker, (street,)))
    return sites, rest


def _is_landmark(part: str) -> bool:
    """Whether it names a building, as "Lincoln School" does."""
    words = standard(words_of(part))
    return len(words) > 1 and words[-1] in LANDMARKS


def _houses(piece: str) -> tuple[list[Site], tuple[str, ...]]:
    """Each reading of the first house number that is followed by a street, and the words after that street."""
    first_word, _, later_words = piece.strip().partition(" ")
    piece = f"{CARDINALS.get(first_word, first_word)} {later_words}"
    if not first_word.isalpha() and (not first_word.isdigit() or later_words[1:2].isdigit()):
        grid = re.match(_GRID_HOUSE, piece)
        street, rest = street_and_rest(piece[grid.end() :] if grid else "")
        if grid and street and _has_real_name(street):
            return [Site(grid[1].replace(" ", "") + str(int(grid[2])), (street,))], rest

    for number in re.finditer(_HOUSE, piece):
        after = piece[number.end() :]
        street, rest = street_and_rest(after)
        if street is None or not _has_real_name(street):
            continue
        # After other words, a number may be a route's, or part of a name. Then only a full street name will do.
        if number.start() and (not street.suffix or _ends_in_a_route(piece[: number.end()])):
            continue
        low, high, hundreds = number.groups()
        if high:
            whole = f"{int(low)}-{high}"
            return [Site(reading, (street,), whole) for reading in _hyphen_readings(low, high)], rest
        is_block = bool(hundreds) or after.lstrip("-").startswith(("block ", "blk "))
        house = str(int(f"{low}00" if hundreds else low))
        return [Site(house, (reading,), block=is_block) for reading in (*_after_a_letter(after), street)], rest
    return [], ()


def _after_a_letter(text: str) -> list[Street]:
    """The B of 12 B Oak St is more likely part of the number than of the street."""
    letter, _, rest = text.partition(" ")
    street = street_of(rest) if letter in ("a", "b", "c", "d", "rear") else None
    if street and street.suffix and street.name not in SUFFIXES:
        return [street]
    return []


def _ends_in_a_route(text: str) -> bool:
    """Whether the number that the text ends with is a route's."""
    words = standard(words_of(text))
    street, rest = street_and_rest(text)
    is_one_route = street is not None and street.suffix == ROUTE and not rest
    return is_one_route or (len(words) > 1 and words[-2] in _BEFORE_A_ROUTE_NUMBER)


def _hyphen_readings(low: str, high: str) -> list[str]:
    """The house numbers that one with a hyphen may be: 41-22 is Queens's 4122, and 1016-18 is 1016 and 1018."""
    first = int(low)
    last = int(low[: -len(high)] + high)
    readings = []
    if len(low) <= 3 and len(high) >= 2 and (len(low), len(high)) != (3, 3):
        readings.append(int(low + high))
    if 0 < last - first <= _WIDEST_BUILDING and (last - first) % 2 == 0:
        readings += [first, last]
    return [str(number) for number in readings or [first]]


def _has_real_name(street: Street) -> bool:
    """The 5 of "5 Ave" or "5 North" is no house number, because nothing is left to name the street."""
    return bool(street.suffix) or not (street.name in _SUFFIXES_OF_NUMBERS or street.name in DIRECTIONS)


def after_street(address: str) -> str:
    """What was written after the street. Where no street ends, all of it, unless it is short enough to be a name."""
    words = list(re.finditer(r"[^\W\d_]+|,", address))
    for word in words[1:]:
        if word[0] == "," or word[0].casefold() in SUFFIXES:
            return address[word.end() :].strip(" ,.")
    if len(words) > 2:
        return address.strip(" ,.")
    return ""


@lru_cache(maxsize=50_000)
def plain_words(address: str) -> frozenset[str]:
    """An address's words in their standard spellings, so that Avenue finds AVE."""
    return frozenset(standard(words_of(address[:LONGEST_ADDRESS].casefold())))


@lru_cache(maxsize=50_000)
def street_label(address: str, which: int = 0) -> str:
    """The address's street as it is shown, such as "Oak St", or the second of a crossing. Empty if it has none."""
    sites = [site for site in place_of(address).sites if site.number or len(site.streets) > 1]
    wanted = sites[0].streets[which:] if sites else ()
    for part in _parts(address):
        for piece in re.split(_CROSSING, re.sub(f"{_MARK}.*{_MARK}", " ", part))[::2]:
            bare = None if sites or which else street_of(piece)
            if bare and (bare.suffix or not place_of(address).sites):
                return _as_written(bare, piece)
            if wanted and _as_written(wanted[0], piece):
                return _as_written(wanted[0], piece)
    return ""


def _as_written(street: Street, text: str) -> str:
    """The last and shortest run of words that reads as the street, which leaves out any house number or remark."""
    words = text.split()
    for start in reversed(range(min(len(words), _MOST_BEFORE_A_STREET))):
        for end in range(start + 1, min(len(words), start + _LONGEST_STREET) + 1):
            run = " ".join(words[start:end])
            if street_of(run) == street:
                return tidied(run)
    return ""


@lru_cache(maxsize=50_000)
def town_label(address: str) -> str:
    """The town that is written after a comma, as it is shown. A CAD's code for one keeps its capitals."""
    _, *parts = re.split("[,;]", without_point(address[:LONGEST_ADDRESS]))
    for part in parts:
        town = _town_in(tuple(words_of(unmarked(part))))
        is_more_address = place_of(part).sites or not APARTMENT_WORDS.isdisjoint(words_of(part.casefold()))
        if town and not is_more_address:
            words = [word for word in part.split() if word.isprintable() and not word[0].isdigit()]
            if len(words) > 1 and unmarked(words[-1]) in STATES:
                words.pop()
            name = " ".join(words)
            return name.upper() if len(town) <= 3 else name.title()
    return ""


def same_place(a: Place, b: Place) -> bool:
    return same_town(a.town, b.town) and any(_same_site(site, other) for site in a.sites for other in b.sites)


def _same_site(a: Site, b: Site) -> bool:
    """The streets of a crossing may come in either order."""
    if a.number != b.number or len(a.streets) != len(b.streets):
        return False
    if a.hyphenated and b.hyphenated and a.hyphenated != b.hyphenated:
        return False
    return all(map(same_street, a.streets, b.streets)) or all(map(same_street, a.streets, reversed(b.streets)))


def same_town(a: str, b: str) -> bool:
    """Whether two towns may be one. A CAD writes a town as a few of its letters, such as MPV for Mapleview."""
    short, long = sorted((a, b), key=len)
    return len(short) <= 2 or is_subsequence(short, long) or edits_between(a, b) <= 1
