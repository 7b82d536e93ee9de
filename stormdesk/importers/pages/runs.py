"""Cutting a run of words around whatever in it has a look of its own, such as a time or an address."""

import re

from msgspec import Struct

from stormdesk.importers.pages import looks
from stormdesk.importers.pages.locations import HOUSE, KINDS, Location, find_location
from stormdesk.importers.pages.natures import LIKELY, Natures, is_sentence, without_lead_in
from stormdesk.importers.pages.qualifiers import begins_an_address, ends_an_address
from stormdesk.importers.pages.vocabulary import UNKNOWN
from stormdesk.importers.tables.cells import value_or_blank

EDGES = " \t\n,;|*~^"  # stripped from around a value
SUBJECT = "subject "  # what the key of a piece of the subject begins with

_BETWEEN_LOOKS = EDGES + '-–—/:@()[]{}<>".'
_LINKING_WORDS = re.compile(
    r"(?i)^(?:at|on|in)$|(?<=\s)(?:reported )?(?:at|on|near|in the area of|in front of|in the|on the)$"
)
_PATTERNS = {"point": looks.POINT, "time": looks.STAMP, "phone": looks.PHONE, "number": looks.NUMBER}
_SIGNED_STAMP = re.compile(r"\[[\d/-]{6,10} [\d:]{5,8} [^\[\]]{1,20}\]")  # who added a remark, and when
_LONGEST_RUN = 600  # characters that are searched
_HOUSE_NUMBER = re.compile(r"\d{1,6}(?:-\w{1,5})?")
_NUMBERS = re.compile(r"(?:#?\w*\d[\w./-]*[ /]){1,2}")
_LAST_OF_AN_ADDRESS = re.compile(r" #?(?:\d{1,4}[A-Z]?|[A-Z]-?\d{0,2})$")


class Piece(Struct, eq=False):
    """A value, and where it is in the text."""

    start: int  # of its label, if it has one and is no narrative
    end: int
    value: str
    key: str  # how a remembered layout names it
    label: str = ""
    field: str = ""  # the one that its label names
    look: str = ""  # "time", "number", "phone", "point", "units", or a kind of location
    is_whole: bool = True  # it fills the space between two delimiters
    is_in_narrative: bool = False  # its label is a part of the narrative, and so counts for less than any outside it
    is_before_a_colon: bool = False
    joint: str = ""  # the mark before it

    @property
    def is_free(self) -> bool:
        """Whether only its look can say what it is."""
        return self.field in ("", UNKNOWN)

    @property
    def in_subject(self) -> bool:
        return self.key.startswith(SUBJECT)

    @property
    def place(self) -> str:
        """The key of the space between two delimiters that it is in."""
        return self.key.partition("/")[0]


def _whole_address(text: str, location: Location, is_before_a_colon: bool) -> tuple[int, int, str]:
    """Numbers that are all that a field has before its street, or after it, are part of the address."""
    start, end, kind = location.start, location.end, location.kind
    if _NUMBERS.fullmatch(text, 0, start) and not looks.UNITS.match(text):
        start = 0
        kind = HOUSE
    has_a_tail = _LAST_OF_AN_ADDRESS.match(text, end) and not looks.UNITS.match(text, end + 1)
    if start == 0 and kind == HOUSE and has_a_tail and not is_before_a_colon:
        end = len(text)
    return start, end, kind


class Runs:
    """The runs of words in one text."""

    def __init__(self, text: str, natures: Natures, year: int) -> None:
        self._text = text
        self._natures = natures
        self._year = year

    def cut(self, start: int, end: int, key: str) -> list[Piece]:
        """The pieces between two delimiters. Each is named for its look, or for the look that it follows."""
        start, end = self.trimmed(start, end, EDGES)
        if not value_or_blank(self._text[start:end]):
            return []
        parts = self._parts(start, end)
        last_look = "start"
        for part in parts:
            part.joint = self._text[max(part.start - 3, 0) : part.start].strip(" ")[-1:]
            part.is_whole = len(parts) == 1
            part.is_before_a_colon = self._text.startswith(":", part.end)
            name = "address" if part.look in KINDS else part.look
            part.key = key if part.is_whole else f"{key}/{name or 'after ' + last_look}"
            last_look = name
        return parts

    def look_of(self, start: int, end: int) -> str:
        """The look of a whole value, if it has just one."""
        parts = self.cut(start, end, "")
        if len(parts) == 1:
            return parts[0].look
        return ""

    def trimmed(self, start: int, end: int, edges: str) -> tuple[int, int]:
        text = self._text[start:end]
        start += len(text) - len(text.lstrip(edges))
        return start, start + len(text.strip(edges))

    def _parts(self, start: int, end: int) -> list[Piece]:
        """Once a sentence has begun, whatever follows is part of it."""
        found = self._looks_in(start, min(end, start + _LONGEST_RUN))
        if not found:
            return [Piece(start, end, self._text[start:end], "")]
        parts = []
        position = start
        for first, last, look in found:
            words_start, words_end = self.trimmed(position, first, _BETWEEN_LOOKS)
            words = self._text[words_start:words_end]
            if is_sentence(without_lead_in(words)) or (self._text[start] == "[" and len(words.split()) > 3):
                break
            value = _LINKING_WORDS.sub("", words).strip()
            if value:
                parts.append(Piece(words_start, words_end, value, ""))
            parts.append(Piece(first, last, self._text[first:last], "", look=look))
            position = last
        rest_start, rest_end = self.trimmed(position, end, _BETWEEN_LOOKS)
        if rest_start < rest_end:
            parts.append(Piece(rest_start, rest_end, self._text[rest_start:rest_end], ""))
        return parts

    def _looks_in(self, start: int, end: int) -> list[tuple[int, int, str]]:
        """What is found is blanked out, so that nothing else is found in it."""
        text = _SIGNED_STAMP.sub(lambda stamp: "\0" * len(stamp[0]), self._text[start:end])
        found = []

        def take(first: int, last: int, look: str) -> None:
            nonlocal text
            found.append((start + first, start + last, look))
            text = text[:first] + "\0" * (last - first) + text[last:]

        for look, pattern in _PATTERNS.items():
            for match in list(pattern.finditer(text)):
                if look != "number" or self._is_a_calls_number(match):
                    take(match.start(), match.end(), look)
        is_a_field = start > 0 or end < len(self._text)
        location = find_location(text, self._natures, is_a_field=is_a_field)
        if location and is_a_field:
            location = self._filling_its_field(text, location, self._text.startswith(":", end))
        if location:
            take(*_whole_address(text, location, is_before_a_colon=self._text.startswith(":", end)))
        if looks.is_a_list_of_units(text):
            take(0, len(text), "units")
        for match in list(looks.UNITS.finditer(text)):
            if " " in match[0] or not self._natures.likelihood(match[0]):
                take(match.start(), match.end(), "units")
        return sorted(found)

    def _filling_its_field(self, text: str, location: Location, is_before_a_colon: bool) -> Location:
        """The rest of a field belongs to its address, if it could be nothing else."""
        head = text[: location.start]
        tail = text[location.end :]
        if location.kind != HOUSE and begins_an_address(head) and self._natures.likelihood(head) < LIKELY:
            kind = HOUSE if head[0].isdigit() else location.kind
            location = Location(0, location.end, kind)
        is_a_name = not (is_before_a_colon or is_sentence(tail) or looks.UNITS.search(tail))
        is_more = is_a_name and ends_an_address(tail, is_a_house=location.kind == HOUSE)
        if not location.start and is_more and self._natures.likelihood(tail) < LIKELY:
            return Location(0, len(text), location.kind)
        return location

    def _is_a_calls_number(self, number: re.Match[str]) -> bool:
        """A house's number may have six digits, or an apartment's after a hyphen."""
        if not looks.is_call_number(number[0], self._year):
            return False
        if not _HOUSE_NUMBER.fullmatch(number[0]):
            return True
        location = find_location(number.string[number.start() :], self._natures, is_a_field=False)
        if location is None or location.start > 0:
            return True
        year, hyphen, serial = number[0].partition("-")
        is_like_an_apartment = bool(hyphen) and (len(year) not in (2, 4) or len(serial) < 4)
        return looks.has_the_year(number[0], self._year) and not is_like_an_apartment
