"""Roads that go by a number or a letter. Each function gives the position after the one that begins here, or 0."""

import re

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.name_words import (
    AT,
    is_bound,
    is_direction,
    is_name,
    is_plain_name,
    is_suffix,
    with_direction,
)
from stormdesk.model.calls.address_words import DIRECTIONS, STATES
from stormdesk.model.policy.radio import ACTIONS

_ROUTE_NUMBER = re.compile(r"\d+(?:\.\d+)?[a-z]?")
_ROUTE_LETTERS = re.compile(r"([b-hj-vxyz])\1?")  # County Road K, Highway JJ
_JOINED_ROUTE = re.compile(r"(?:i|ih|us|sr|sh|rt|rte|hwy|cr|fm)\d{1,4}[a-z]?")
_JOINED_MARKER = re.compile(r"(?:mm|mp)\d+")
_SIDE_ROADS = ("frontage", "service", "access", "feeder")
_IN_A_PHRASE = ("in", "on", "at", "or", "ok", "hi", "me", "oh", "co", "id", "pa", "ma", "md", "ct")  # also states
_MOST_AT_A_SCENE = 6  # of cars or people


@once_a_position
def route_end(line: Line, at: int) -> int:
    if line.typed(at) == "route" and line.typed(at - 1) in ("en", "in"):
        return 0
    if is_bound(line, at) or line.typed(at) in ("old", "business") or is_direction(line, at):
        at += 1
    if _JOINED_ROUTE.fullmatch(line.typed(at)):
        return with_direction(line, at + 1)
    end = line.says(at, "route") or _state_end(line, at)
    if not end or line.breaks(end):
        return 0
    is_lettered = _ROUTE_LETTERS.fullmatch(line.typed(end)) and line.typed(at) not in ("i", "us", *STATES)
    if is_lettered or (_ROUTE_NUMBER.fullmatch(line.typed(end)) and not _counts(line, end)):
        return _with_side_road(line, with_direction(line, end + 1))
    return 0


def _with_side_road(line: Line, end: int) -> int:
    """As in "I-35 frontage road"."""
    if line.typed(end) in _SIDE_ROADS and not line.breaks(end) and is_suffix(line, end + 1):
        return end + 2
    return end


def highway_end(line: Line, at: int) -> int:
    """As in "the turnpike northbound"."""
    if not line.says(at, "highway"):
        return 0
    end = with_direction(line, at + 1)
    is_marked = end > at + 1 or line.typed(at - 1) == "the" or is_bound(line, at - 1)
    return end if is_marked else 0


def _state_end(line: Line, at: int) -> int:
    """As in "NY 17" and "PA-100"."""
    if line.typed(at) not in STATES or not line.is_digits(at + 1):
        return 0
    if line.units_numbered(line.number(at + 1)) and line.typed(at - 1) != "on":
        return 0
    is_hyphenated = line.text[line.tokens[at].end] == "-"
    if line.typed(at) in (*_IN_A_PHRASE, *DIRECTIONS) and not is_hyphenated:
        is_before_a_house = is_suffix(line, at + 3) or is_plain_name(line, at + 2)
        is_marked = line.typed(at - 1) in (*AT, "on", "and") or line.typed(at + 2) in (*AT, "and")
        if line.typed(at) not in ("pa", "ma", "md", "ct") or is_before_a_house or not is_marked:
            return 0
    return 0 if line.means(at, *ACTIONS) else at + 1


def _counts(line: Line, number: int) -> bool:
    """As in "highway 2 cars", but not in "highway 20 tree down"."""
    if line.breaks(number + 1) or not line.means(number + 1, "counted"):
        return False
    has_a_name = line.has_trouble(range(number)) or is_name(line, number - 2)
    return (line.number(number) or 0) <= _MOST_AT_A_SCENE and has_a_name


def marker_end(line: Line, at: int) -> int:
    if _JOINED_MARKER.fullmatch(line.typed(at)):
        return with_direction(line, at + 1)
    end = line.says(at, "marker")
    if end and _ROUTE_NUMBER.fullmatch(line.typed(end)):
        if line.typed(at - 1) in ("between", "btwn") and line.typed(end + 1) == "and" and line.is_digits(end + 2):
            end += 2
        return with_direction(line, end + 1)
    return 0


def grid_end(line: Line, at: int) -> int:
    """After a house's number, a street that is a number: "S 300 W", "E 14", "700 East"."""
    is_led = is_direction(line, at)
    number = at + 1 if is_led else at
    if not line.is_digits(number) or line.breaks(number):
        return 0
    if is_suffix(line, number + 1):
        return with_direction(line, number + 2)
    if line.typed(number + 1) == "mile" and is_suffix(line, number + 2):
        return with_direction(line, number + 3)
    end = with_direction(line, number + 1)
    is_on_a_grid = end > number + 1 and (is_led or line.typed(number).endswith("0"))
    return end if is_on_a_grid else 0
