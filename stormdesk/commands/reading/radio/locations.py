"""Finding where an address begins and ends in a line. What it means is left to the address reader."""

import re
from enum import IntEnum

from msgspec import Struct

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.model.calls.address_words import DIRECTIONS, SPELLINGS, SUFFIXES
from stormdesk.model.policy.radio import ACTIONS, HEDGES

_HOUSE_NUMBER = re.compile(r"\d{1,6}[a-z]?|\d{1,5}-\d{1,5}")
_ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth")
_MILES = re.compile(r"\d+(?:\.\d+)?[a-z]?")
_JOINED_ROUTE = re.compile(r"(?:i|us|sr|rt|rte|hwy|cr|fm)\d{1,4}")
_JOINED_MARKER = re.compile(r"(?:mm|mp)\d+")
_NOT_NAMES = ("not-a-name", "filler", "link", "joiner", "call", "update", "outcome", "utility", "trouble", "police")
_CROSSES = ("and", "/", "at", "@", "x", "between")
_NEAR = ("at", "@", "near", "by", "x", "off", "between", "and", "/")
_AT = ("at", "@", "near", "behind", "outside", "by")
_ALSO_WORDS = ("close", "run", "walk", "path", "row", "la", "te", "no", "so")  # seldom part of an address when typed
_MOST_NAME_WORDS = 4


class Kind(IntEnum):
    """How an address is given. A later kind is more surely an address."""

    NAME = 1  # whatever follows "at"
    LANDMARK = 2
    STREET = 3
    BARE_HOUSE = 4  # with no suffix, on a street that is not known
    CROSSING = 5  # or a mile marker
    HOUSE = 6


class Location(Struct, frozen=True):
    """A stretch of a line that says where."""

    kind: Kind
    start: int
    end: int

    @property
    def is_exact(self) -> bool:
        return self.kind > Kind.STREET


def best_location(line: Line, start: int, end: int) -> Location | None:
    """The surest address between two positions, with its apartment, cross street and town."""
    found = filter(None, (location_at(line, at) for at in range(start, end)))
    best = max((place for place in found if place.end <= end), key=lambda place: place.kind, default=None)
    if best is None:
        return None
    return Location(best.kind, best.start, min(end, _with_details(line, best.end)))


@once_a_position
def location_at(line: Line, at: int) -> Location | None:
    """The address that begins just here."""
    if at >= line.size:
        return None
    place = _house(line, at) or _on_a_road(line, at)
    if place and place.is_exact:
        return place
    landmark = _landmark(line, at)
    if place is None or (landmark and landmark.kind is Kind.LANDMARK and landmark.end >= place.end):
        return landmark
    return place


def _house(line: Line, start: int) -> Location | None:
    if not _HOUSE_NUMBER.fullmatch(line.typed(start)) or line.says(start - 1, "route", "marker", "apartment"):
        return None
    at = start + 1
    if (line.typed(at), line.typed(at + 1), line.typed(at + 2)) == ("1", "/", "2"):
        at += 3
    if line.typed(at) in ("block", "blk"):
        at += 2 if line.typed(at + 1) == "of" else 1
    if line.breaks(at):
        return None
    end = _route(line, at) or _street_with_suffix(line, at, after_number=True)
    if end:
        return Location(Kind.HOUSE, start, end)
    end = _bare_street(line, at)
    if end and not line.means(at, "counted"):
        return Location(Kind.HOUSE if _is_known(line, at, end) else Kind.BARE_HOUSE, start, end)
    return None


def _on_a_road(line: Line, start: int) -> Location | None:
    """A crossing, a mile marker or a whole street."""
    marker_end = _marker(line, start)
    if marker_end:
        road = marker_end + 1 if line.typed(marker_end) in ("on", "of") else marker_end
        return Location(Kind.CROSSING, start, _route(line, road) or marker_end)
    sure_end = _route(line, start) or _street_with_suffix(line, start) or _numbered_road(line, start)
    end = sure_end or _bare_street(line, start)
    if not end:
        return None
    link = end + 1 if line.typed(end) in _NEAR else end
    if _marker(line, link):
        return Location(Kind.CROSSING, start, _marker(line, link))
    is_sure = bool(sure_end) or _is_known(line, start, end)
    if line.typed(end) in _CROSSES and not line.breaks(end):
        other = _street(line, end + 1)
        if other and (is_sure or _may_cross(line, start, end, other)):
            return Location(Kind.CROSSING, start, other)
    if sure_end or (is_sure and _stands_apart(line, start, end)):
        return Location(Kind.STREET, start, end)
    if line.typed(start - 1) == "on" and start not in line.trouble:
        return Location(Kind.NAME, start, end)
    return None


def _may_cross(line: Line, start: int, link: int, end: int) -> bool:
    """Whether two unknown names are streets. The first of "cow at elm" is what is wrong."""
    if line.typed(link) in ("at", "@"):
        return line.typed(start - 1) == "on"
    return not line.has_trouble((start, end - 1))


def _stands_apart(line: Line, start: int, end: int) -> bool:
    """Whether a known street's bare name is a street here, and not the tree of "oak down" or "pine on a car"."""
    if line.says(end, "landmark") and not line.breaks(end):
        return False
    if line.says(start, "landmark") and line.typed(start - 1) != "on":
        return False
    if line.typed(start - 1) in ("on", "at", "@", "across", "to"):
        return start not in line.trouble or line.breaks(end) or end not in line.trouble
    if line.breaks(end):
        return line.has_trouble(range(start - 1))
    return start not in line.trouble and not line.says(start, "not-a-name", "high", "water")


def _street(line: Line, at: int) -> int:
    """Where the name of a street of any kind ends, or 0. So it is with each of the functions below."""
    return _route(line, at) or _street_with_suffix(line, at, after_number=True) or _bare_street(line, at)


@once_a_position
def _route(line: Line, at: int) -> int:
    if line.typed(at) in DIRECTIONS and line.typed(at).endswith(("b", "bound")):
        at += 1
    end = line.says(at, "route")
    if _JOINED_ROUTE.fullmatch(line.typed(at)):
        return _with_direction(line, at + 1)
    if end and not line.breaks(end) and _MILES.fullmatch(line.typed(end)) and not line.means(end + 1, "counted"):
        return _with_direction(line, end + 1)
    return 0


def _numbered_road(line: Line, at: int) -> int:
    """A highway that goes by its number alone, as in "101 northbound" or "on 9 at mile 14"."""
    if not line.is_digits(at):
        return 0
    end = _with_direction(line, at + 1)
    is_bound = end > at + 1 and line.typed(at + 1).endswith(("b", "bound"))
    if is_bound or _marker(line, end) or (line.typed(end) in _NEAR and _marker(line, end + 1)):
        return end
    return 0


def _marker(line: Line, at: int) -> int:
    if _JOINED_MARKER.fullmatch(line.typed(at)):
        return _with_direction(line, at + 1)
    end = line.says(at, "marker")
    if end and _MILES.fullmatch(line.typed(end)):
        return _with_direction(line, end + 1)
    return 0


def _with_direction(line: Line, end: int) -> int:
    word = line.typed(end)
    if word not in DIRECTIONS or word in _ALSO_WORDS or line.breaks(end):
        return end
    if word == "w" and not line.breaks(end + 1):  # short for "with"
        return end
    if line.typed(end + 1) in ("of", "side", "end") or (len(word) == 1 and line.is_digits(end + 1)):
        return end
    return end + 1


def is_suffix(line: Line, at: int) -> bool:
    return line.typed(at) in SUFFIXES and not line.breaks(at) and line.typed(at) not in _ALSO_WORDS


def _street_with_suffix(line: Line, start: int, after_number: bool = False) -> int:
    """With no house number to mark its start, a name is one word, or several that are known to go together."""
    first = start
    if line.typed(start) in DIRECTIONS and line.typed(start) not in _ALSO_WORDS and not is_suffix(line, start + 1):
        first += 1
    for suffix in range(first + 1, first + _MOST_NAME_WORDS + 1):
        if line.breaks(suffix) or _route(line, suffix):
            return 0
        if is_suffix(line, suffix):
            if not _is_street_name(line, first, suffix, after_number):
                return 0
            if _has_second_suffix(line, suffix):
                suffix += 1
            return _with_direction(line, suffix + 1)
    return 0


def _has_second_suffix(line: Line, suffix: int) -> bool:
    """As in "Park Place Dr", but not in "Main St road closed"."""
    is_final = SUFFIXES[line.typed(suffix)] in ("st", "ave", "rd", "dr", "blvd", "ln")
    return not is_final and is_suffix(line, suffix + 1) and not _route(line, suffix + 1)


def _is_street_name(line: Line, start: int, suffix: int, after_number: bool) -> bool:
    names = range(start, suffix)
    is_one_word = len(names) == 1
    if _is_name(line, start) and not is_one_word and line.board.places.is_street(line.words(start, suffix + 1)):
        return True
    if is_one_word:
        # Hardly any word but a name comes before "st", but many come before "road" or "way".
        is_short = len(line.typed(suffix)) <= 4 and line.typed(suffix) not in ("road", "way", "lane")
        is_small_word = line.means(start, "link", "filler", "joiner", "trouble") and len(line.typed(start)) > 1
        if is_short and not is_small_word and not line.is_digits(start):
            return True
        if after_number and line.word(start) in ("fire", "mayday"):
            return line.is_digits(start - 1)
        return _is_name(line, start) and (start not in line.trouble or bool(line.says(start, "street")))
    if not all(_is_name(line, at) or line.says(at, "name-opener") for at in names) or line.says(start, "counted"):
        return False
    if after_number:
        elsewhere = (at for at in range(line.size) if not start <= at <= suffix)
        return not line.has_trouble(names) or line.has_trouble(elsewhere)
    is_marked = start - 1 in line.trouble or line.typed(start - 1) in (*_AT, "on") or (start == 0 and len(names) == 2)
    is_clear = all(at not in line.trouble or line.says(at, "street") for at in names)
    return is_clear and (is_marked or bool(line.says(start, "name-opener")))


@once_a_position
def _bare_street(line: Line, start: int) -> int:
    first = start
    if line.typed(start) in DIRECTIONS and line.typed(start) not in _ALSO_WORDS and _is_name(line, start + 1):
        first += 1
    if not _is_name(line, first) and not line.says(first, "name-opener"):
        return 0
    for end in range(min(first + _MOST_NAME_WORDS - 1, line.next_break(first)), first + 1, -1):
        if _is_name(line, end - 1) and line.board.places.is_street(line.words(first, end)):
            return end
    if line.says(first, "name-opener") and _is_plain_name(line, first + 1) and not line.breaks(first + 1):
        first += 1
    elif not _is_plain_name(line, first):
        return 0
    end = first + 1
    ends_many_names = line.says(end, "street") or (line.typed(end) in SPELLINGS and _is_plain_name(line, end))
    if ends_many_names and not line.breaks(end) and end not in line.trouble:  # Cedar Ridge
        end += 1
    return end


def _is_known(line: Line, start: int, end: int) -> bool:
    is_common = line.says(end - 1, "street") or _ORDINAL.fullmatch(line.typed(end - 1))
    return bool(is_common) or line.board.places.is_street(line.words(start, end))


@once_a_position
def _is_name(line: Line, at: int) -> bool:
    """Whether a word could be in a street's name."""
    typed = line.typed(at)
    if line.says(at, "street") or _ORDINAL.fullmatch(typed):
        return not line.means(at, "other", "alarm-2", "alarm-3") and line.typed(at + 1) not in ("floor", "fl")
    if not typed.isalpha() or line.number(at) is not None:
        return False
    return line.word(at) != typed or not line.says(at, *_NOT_NAMES, *ACTIONS, *HEDGES)


@once_a_position
def _is_plain_name(line: Line, at: int) -> bool:
    """Whether a word could be a street's whole name, with no suffix to show it."""
    if not _is_name(line, at) or len(line.typed(at)) < 3 or line.means(at, "high"):
        return False
    if line.says(at, "street") and not line.says(at, "not-a-name", "water", "landmark"):
        return True
    if at in line.trouble or line.typed(at) in SUFFIXES:
        return False
    return not line.typed(at).endswith("ing") or _is_known(line, at, at + 1)


def _landmark(line: Line, start: int) -> Location | None:
    """A building by its name, as in "at the high school" or "Lincoln Elementary"."""
    follows_at = line.typed(start - 1) in _AT
    at = start + 1 if line.typed(start) == "the" else start
    end = named = 0
    while at < line.size and (at == start or not line.breaks(at)):
        if line.says(at, "landmark"):
            at = named = line.says(at, "landmark")
            if line.typed(at - 1) == "station" and line.is_digits(at):
                at = named = at + 1
        elif (_is_name(line, at) or line.says(at, "name-opener")) and at not in line.trouble and not named:
            at += 1
        else:
            break
        end = at
    if end == start + 1 and not follows_at and line.says(start - 1, "not-a-name"):  # "an occupied school"
        return None
    if named or (end and line.board.places.is_landmark(line.words(start, end))):
        return Location(Kind.LANDMARK, start, end)
    if end and follows_at:
        return Location(Kind.NAME, start, end)
    return None


def _with_details(line: Line, end: int) -> int:
    while True:
        further = _apartment(line, end) or _cross_street(line, end) or _town(line, end)
        if not further:
            return end
        end = further


def _apartment(line: Line, at: int) -> int:
    end = line.says(at, "apartment")
    if end and line.typed(end) == "#":
        end += 1
    if end and (line.typed(end)[:1].isdigit() or len(line.typed(end)) == 1):
        return end + 1
    return 0


def _cross_street(line: Line, at: int) -> int:
    if line.breaks(at):
        return 0
    if line.typed(at) in DIRECTIONS and line.typed(at + 1) == "of":
        return _street(line, at + 2)
    if line.typed(at) not in (*_NEAR, "on"):
        return 0
    end = _street(line, at + 1)
    if end and (end > at + 2 or line.typed(at) != "on" or _is_known(line, at + 1, end)):
        return end
    return 0


def _town(line: Line, at: int) -> int:
    """A known town or, after "in" or a comma, a name that triage makes nothing of."""
    start = at + 1 if line.typed(at) == "in" else at
    if start >= line.size:
        return 0
    last = line.next_break(start)
    for end in range(min(last, start + 3), start, -1):
        if line.board.places.is_town(line.words(start, end)):
            return end
    names = range(start, last)
    is_set_off = start > at or line.tokens[at].pause == ","
    if is_set_off and len(names) <= 2 and all(_is_plain_name(line, name) for name in names):
        return last if line.is_unknown_to_triage(start) else 0
    return 0
