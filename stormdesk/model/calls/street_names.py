"""Reads a street's name or a route's number, and tells whether two are one street however each is spelled."""

import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from stormdesk.model.calls.address_words import (
    DIRECTIONS,
    FILLERS,
    ROUTE_BRANCHES,
    ROUTE_SYSTEMS,
    ROUTE_WORDS,
    SPELLINGS,
    STATE_NAMES,
    STATES,
    SUFFIXES,
    TENS,
    WHEREABOUTS,
)
from stormdesk.model.letters import edits_between

ROUTE = "route"  # the suffix of every numbered or lettered route
# Stored address files are indexed by `Street.name`. Raise this when any name is read anew, and they are indexed again.
EDITION = 2

_LONGEST_ROAD_NUMBER = 4  # digits
_SHORTEST_MISTYPED = 6  # letters; a shorter street name that differs by one is probably another street
_LETTERED_STATES = ("m", "k")  # Michigan's M-28 and Kansas's K-10


class Street(Struct, frozen=True, gc=False):
    """A street in one standard spelling. "North Main Street" has the name "main", suffix "st" and direction "n"."""

    name: str  # "rt612" for County Road 612
    suffix: str = ""
    direction: str = ""  # two words for a street with one at each end, such as "E 400 S"
    system: str = ""  # whose route it is, where that was said


def unmarked(text: str) -> str:
    """The text without capitals, accents, apostrophes or periods, so that O'Neil St. has one spelling."""
    plain = text.casefold()
    if not plain.isascii():
        plain = re.sub("[\u0300-\u036f’]", "", unicodedata.normalize("NFKD", plain))
    return plain.replace("'", "").replace(".", "")


def words_of(text: str) -> list[str]:
    """The words of a lowercase text as they are written. A number loses its leading zeros and any "st" or "th"."""
    found = re.findall(r"([^\W\d_]+)|0*(\d+)(?:(?:st|nd|rd|th)\b)?", text)
    return [word or number for word, number in found if word not in FILLERS]


def standard(words: list[str]) -> list[str]:
    """The words in their standard spellings."""
    return [DIRECTIONS.get(word) or SPELLINGS.get(word, word) for word in words]


def street_of(text: str) -> Street | None:
    """The street that a lowercase text begins with."""
    street, _ = street_and_rest(text)
    return street


@lru_cache(maxsize=8192)
def street_and_rest(text: str) -> tuple[Street | None, tuple[str, ...]]:
    """The street that a lowercase text begins with, and the words that come after it."""
    written = _without_state_name(_with_tens_joined(words_of(text)))
    if not written:
        return None, ()
    words = standard(written)
    street, end = _route(written, words) or _named_street(written, words)
    return street, tuple(written[end:])


def _with_tens_joined(written: list[str]) -> list[str]:
    """Twenty First becomes 21."""
    if TENS.isdisjoint(written):
        return written
    joined: list[str] = []
    for word in written:
        units = SPELLINGS.get(word, "")
        if joined and joined[-1] in TENS and len(units) == 1 and units.isdigit():
            joined[-1] = SPELLINGS[joined[-1]][0] + units
        else:
            joined.append(word)
    return joined


def _without_state_name(written: list[str]) -> list[str]:
    """Vermont Route 105 becomes State Route 105. Washington Hwy, with no number, is a name."""
    for length in (1, 2):
        if "".join(written[:length]) not in STATE_NAMES:
            continue
        rest = written[length + (_at(written, length) == "state") :]
        if SPELLINGS.get(_at(rest, 0)) in ("rt", "hwy") and _at(rest, 1).isdigit():
            return ["state", *rest]
    return written


def _at(words: list[str], place: int) -> str:
    return words[place] if place < len(words) else ""


def _route(written: list[str], words: list[str]) -> tuple[Street, int] | None:
    """The route that the words begin with, and how many of them it takes."""
    start = int(words[0] in DIRECTIONS)
    directions = words[:start]
    old = "old" if _at(words, start) == "old" else ""
    if old:
        start += 1
    system, end = _route_title(written, words, start)
    designation = _designation(written, end, may_be_letters=_is_lettered(written[start:end], words[start:end]))
    if not designation:
        return None
    has_title = end > start
    is_spelled_out = not ROUTE_WORDS.isdisjoint(words[start:end])
    end += len(designation)
    if _at(words, end) == "hwy":  # 28 Hwy
        end += 1
    elif not has_title or (_at(words, end) in SUFFIXES and not is_spelled_out):  # 28 St, or Co 28 St
        return None
    if _at(words, end) in ROUTE_BRANCHES:
        designation.append(words[end])
        end += 2 if _at(words, end + 1) == "hwy" else 1
    if _at(words, end) in DIRECTIONS:
        directions.append(words[end])
        end += 1
    return Street(f"{old}rt{'-'.join(designation)}", ROUTE, " ".join(directions), system), end


def _route_title(written: list[str], words: list[str], start: int) -> tuple[str, int]:
    """The system that a title such as "County Road" or "US" names, and where the title ends."""
    first = _at(written, start)
    system = ROUTE_SYSTEMS.get(first, "")
    abbreviates_state = first == "st" and _at(words, start + 1) in ROUTE_WORDS
    if not system and (first in STATES or first in _LETTERED_STATES or abbreviates_state):
        system = "state"
    if not system and _at(words, start) not in ("rt", "hwy", "rd"):
        return "", start
    end = start + 1
    while _at(words, end) in ROUTE_WORDS or _at(written, end) in ROUTE_WORDS:
        end += 1
    return system, end


def _is_lettered(written: list[str], words: list[str]) -> bool:
    """Whether a route with this title may be known by letters. State Rd N is a street, but County Rd N is a route."""
    if not written:
        return False
    return written[0] in ("cr", "cth") or "hwy" in words or "rt" in words or ROUTE_SYSTEMS.get(written[0]) == "county"


def _designation(written: list[str], start: int, may_be_letters: bool) -> list[str]:
    """The number of a route, with that of any other that shares its road, and its letter: 17 401, or 9 A, or DD."""
    end = start
    while _at(written, end).isdigit() and len(written[end]) <= _LONGEST_ROAD_NUMBER:
        end += 1
    following = _at(written, end)
    if end > start:
        if len(following) == 1 and following not in DIRECTIONS:
            end += 1
        return written[start:end]
    is_letters = 0 < len(following) <= 2 and following not in SUFFIXES and following not in WHEREABOUTS
    if may_be_letters and is_letters and _at(written, end + 1) not in SUFFIXES:
        return [following]
    return []


def _named_street(written: list[str], words: list[str]) -> tuple[Street, int]:
    """The street that the words begin with, and how many of them it takes."""
    end = _suffix_index(words)
    if end == len(words) and words[-1] != "ramp":
        end = next((place for place in range(1, end) if words[place] in WHEREABOUTS), end)
    name = list(range(end))  # the places of its words
    suffix = SUFFIXES.get(_at(words, end), "")
    if suffix:
        end += 1
    number = _at(words, end)
    if suffix in ("hwy", "rd") and number.isdigit() and len(number) <= _LONGEST_ROAD_NUMBER:
        name.append(end)  # Coast Hwy 1
        end += 1
    if suffix and _at(words, end) in ("extension", "bypass", "spur"):  # Oak St Ext is not Oak St.
        name.append(end)
        end += 1

    directions = []
    if len(name) > 2 and words[0] in ("n", "s") and words[1] in ("e", "w"):
        directions.append(words[0] + words[1])
        name = name[2:]
    elif len(name) > 1 and words[0] in DIRECTIONS:
        directions.append(words[name.pop(0)])
    is_lettered_avenue = len(name) == 2 and words[name[0]] == "ave" and len(written[name[1]]) == 1
    if suffix and _at(words, end) in DIRECTIONS:
        directions.append(words[end])
        end += 1
    elif len(name) > 1 and words[name[-1]] in DIRECTIONS and not is_lettered_avenue:
        directions.append(words[name.pop()])

    if len(name) == 1 and words[name[0]] in DIRECTIONS:
        return Street(written[name[0]], suffix, " ".join(directions)), end  # E St is not East St.
    return Street(_in_full("".join(words[place] for place in name)), suffix, " ".join(directions)), end


def _in_full(name: str) -> str:
    """Nearly every city has a street that is written as MLK, M L King or Dr Martin Luther King Jr."""
    bare = name.removeprefix("rev").removeprefix("dr").removesuffix("jr")
    if bare in ("mlk", "mlking", "martinlking", "martinlutherking"):
        return "martinlutherking"
    return name


def _suffix_index(words: list[str]) -> int:
    """Where a street's suffix is, or the number of words if it has none. The first word is never the suffix."""
    index = 1
    while index < len(words) and (words[index] not in SUFFIXES or _is_a_title(words, index)):
        index += 1
    while _at(words, index + 1) in SUFFIXES and not _is_a_title(words, index + 1):  # Mill Run Rd
        index += 1
    return index


def _is_a_title(words: list[str], index: int) -> bool:
    """Whether St or Dr begins a name, as in N St Johns Rd, or in 12 Oak Ave St Charles."""
    following = _at(words, index + 1)
    if words[index] not in ("st", "dr") or not following.isalpha():
        return False
    if following in DIRECTIONS or following in SUFFIXES or following in WHEREABOUTS:
        return False
    before = words[index - 1]
    if index > 1 and before in ("st", "ave", "rd", "dr", "ln", "blvd"):
        return True
    begins_the_name = index == 1 and (before in DIRECTIONS or before in ("old", "mount"))
    return begins_the_name and any(word in SUFFIXES for word in words[index + 2 :])


def same_street(a: Street, b: Street) -> bool:
    """A suffix or direction that is left off agrees with any. A long name may have one typo."""
    if not directions_agree(a.direction, b.direction) or not _agree(a.system, b.system):
        return False
    if a.name + a.suffix == b.name or a.name == b.name + b.suffix:  # Dale Crescent, for Dale Crescent St
        return True
    if not _agree(a.suffix, b.suffix):
        return False
    return a.name == b.name or is_mistyped(a.name, b.name)


def is_mistyped(name: str, other: str) -> bool:
    """Whether two long names differ by one slip of the finger."""
    may_be_mistyped = name.isalpha() and other.isalpha() and max(len(name), len(other)) >= _SHORTEST_MISTYPED
    return may_be_mistyped and edits_between(name, other) <= 1


def directions_agree(a: str, b: str) -> bool:
    """Whether they are the same, or one leaves off some of the other."""
    return _agree(a, b) or a in b.split() or b in a.split()


def _agree(a: str, b: str) -> bool:
    return not a or not b or a == b


def tidied(name: str) -> str:
    """A street or a town as it is shown: "01ST STREET" is "1st St". Capitals that a person chose are kept."""
    has_own_capitals = not name.isupper() and not name.islower()
    words = name.split()
    shown = []
    for place, word in enumerate(words):
        plain = unmarked(word)
        is_last = all(unmarked(later) in DIRECTIONS for later in words[place + 1 :])
        if place and is_last and plain in SUFFIXES:
            shown.append(SUFFIXES[plain].capitalize())
        elif word[0].isdigit():
            shown.append(_tidied_number(word))
        elif DIRECTIONS.get(plain) == plain or plain in ("us", "sr", "cr", "fm"):
            shown.append(plain.upper())
        else:
            shown.append(word if has_own_capitals else word.title().replace("'S", "'s"))
    return " ".join(shown)


def _tidied_number(word: str) -> str:
    word = word.lstrip("0") or "0"
    if word.casefold().endswith(("st", "nd", "rd", "th")):
        return word.casefold()
    return word.upper()
