"""The words beside a street that say where on it a call is, such as a direction of travel. None may be cut from it."""

import re

from stormdesk.importers.pages.vocabulary import listed
from stormdesk.model.calls.address_words import APARTMENT_WORDS, DIRECTIONS, SUFFIXES

_COMPASS = r"(?:north|south|east|west|[ns][ew]|[nsew])"
_TRAVEL = r"(?:[nsew]/?b(?:l|nd)?|(?:north|south|east|west|in|out) ?bound|(?:inner|outer) loop)(?: lanes?$)?"
_MARKER = (
    r"(?:(?:mm|mp|mile ?marker|mile ?post|exit) ?#?\d+(?:\.\d+)?[a-z]?|\d+(?:\.\d+)? ?mm|(?:on|off|exit)[ -]?ramp|ramp)"
)
_ROOM = rf"(?:(?:{'|'.join(sorted(APARTMENT_WORDS))})\b\.? ?#?|#) ?(?:[a-z]?-?\d+-?[a-z]?|[a-z])"
_PART = r"(?:rear|front|upper|lower|upstairs|downstairs|bsmt|(?:\d(?:st|nd|rd|th) (?:floor|flr?))|1/2)(?= *(?:$|[,)]))"
_DISTANCE = r"(?:(?:approx\.? |about )?[\d./]{1,5} ?(?:miles?|mi|ft|feet|yds|yards|blocks?) |just )"
_OFFSET = rf"(?:{_DISTANCE}?(?:{_COMPASS} of|[nsew]/?of|[nsew]/o)|{_DISTANCE}(?:past|before|from))"

_AFTER = re.compile(rf"(?i)(?:,? |,| ?@ ?| at | near | - )\(?(?:{_TRAVEL}|{_MARKER}|{_ROOM}|{_PART})(?![\w'’-])\)?")
_BEFORE = re.compile(rf"(?i)(?<![\w/])(?:{_TRAVEL}(?: on)?|rear of|^{_MARKER}|^{_ROOM},?) $")
_TO_A_STREET = re.compile(rf"(?i),? (?:{_OFFSET}|to|onto|btwn|between|jno|jso|jeo|jwo) ")
_ALONE = re.compile(rf"(?i)(?:(?:{_TRAVEL}|{_MARKER})(?: |$))+")
_LANDMARK = re.compile(r"(?: ?[/&@] ?| (?i:at|and|near|over|under) )[A-Z][\w'.-]*(?: [A-Z\d][\w'.-]*){0,3}")
_OPENING = re.compile(r"(?:\d{1,5} [A-Z][A-Za-z]+|NS|EW) ")
_LONGEST = 30  # characters
_LONGEST_ENDING = 3  # words


def widened(text: str, start: int, end: int) -> tuple[int, int]:
    """Where an address starts and ends with all that qualifies it."""
    while before := _BEFORE.search(text, max(start - _LONGEST, 0), start):
        start = before.start()
    while after := _AFTER.match(text, end):
        end = after.end()
    return start, end


def start_of_reference(text: str, end: int) -> int:
    """Where a second street would begin after the likes of "1 mile north of", or 0 if no such words follow."""
    offset = _TO_A_STREET.match(text, end)
    return offset.end() if offset else 0


def begins_an_address(head: str) -> bool:
    """Whether all that a field has before a numbered street is a part of it, as "2 Beach" is of "2 Beach 101 St"."""
    return bool(_OPENING.fullmatch(head)) and listed("not_in_a_street").isdisjoint(head.casefold().split())


def ends_an_address(tail: str, *, is_a_house: bool) -> bool:
    """Whether all that a field has after a street is more of its name, an apartment, or a landmark on it."""
    if _LANDMARK.fullmatch(tail):
        return not is_a_house
    words = tail.casefold().split()
    if not tail.startswith((" ", "-")) or not 0 < len(words) <= _LONGEST_ENDING:
        return False
    endings = {*DIRECTIONS, *SUFFIXES, *listed("street_endings")}
    return words[0] in APARTMENT_WORDS or all(word in endings or re.fullmatch(r"\d{1,3}|-\w", word) for word in words)


def is_a_qualifier(text: str) -> bool:
    """Whether it is only a direction of travel or a mile marker, which some sites give a field of its own."""
    return bool(_ALONE.fullmatch(text))
