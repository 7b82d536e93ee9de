"""Finding where an address begins and ends among other words. The project's one address reader judges each try."""

import re

from msgspec import Struct

from stormdesk.importers.pages.natures import Natures, casing, is_sentence
from stormdesk.importers.pages.qualifiers import start_of_reference, widened
from stormdesk.importers.pages.vocabulary import listed, plain_words
from stormdesk.model.calls.address_words import APARTMENT_WORDS, DIRECTIONS, SUFFIXES
from stormdesk.model.calls.addresses import place_of
from stormdesk.model.calls.street_names import ROUTE, street_and_rest, unmarked

HOUSE = "house"
CROSSING = "crossing"  # or a mile marker
STREET = "street"
LOOSE_HOUSE = "loose house"  # its street has no suffix
LOOSE_CROSSING = "loose crossing"
KINDS = (HOUSE, LOOSE_HOUSE, CROSSING, STREET, LOOSE_CROSSING)

_MOST_WORDS = 120  # that are searched
_LONGEST_STREET = 7  # words
_LONGEST_LOOSE_NAME = 3
_TOKEN = re.compile(r"\d/\d\b|[\w'’#]+(?:[-.][\w]+)*\.?|\S")
_HOUSE_NUMBER = re.compile(
    r"\d{1,6}(?:-?[A-Z]|-[A-Z]?\d{1,4}[A-Z]?|\.5|XX|-BLK)?|[NSEW]\d{3,6}|\d{1,3}[NSEW]\d{3,5}|[NSEW]\d+[NSEW]\d+", re.I
)
_MARKER = re.compile(
    r"(?:[ ,]{1,2}(?:at |@ ?|near |/ ?)?)"
    r"(?:(?:mm|mp|mile ?marker|mile ?post|mile|exit) ?\d+(?:\.\d)?[a-z]?|\d+(?:\.\d)? ?mm)\b",
    re.I,
)
_MARKER_FIRST = re.compile(r"(?:mm|mp|mile ?marker|mile ?post|exit) ?\d+(?:\.\d)?[a-z]?,? (?:on |of )?", re.IGNORECASE)
_APARTMENT = re.compile(
    rf",? ?(?:\b(?:{'|'.join(sorted(APARTMENT_WORDS))})\b\.? ?#?|#) ?(?:[A-Z]?-?\d+[A-Z]?|[A-Z])\b", re.I
)
_TOWN = re.compile(r" ?, ?[A-Z][A-Za-z.'-]+(?: [A-Z][A-Za-z.'-]+){0,2}(?:,? [A-Z]{2})?(?:,? \d{5})?(?= *(?:$|[(\0]))")
# M4 is a medic, TR12 a truck and CO 9 a company, although each could be a route.
_LIKE_A_UNIT = re.compile(r"(?!(?:i|us|sr|cr|fm|rte?|hwy)\d)[a-z]+\d+|(?:co|in|or|me|ok|hi) \d+")
_JOINTS = ("&", "/", "and", "at", "@", "\\")
_BLOCK_WORDS = ("1/2", "block", "blk", "of", "-")
_NOT_DIRECTIONS = ("no", "so")  # after a street, they are everyday words
_EVERYDAY_SUFFIXES = ("close", "walk", "run", "row", "path", "way", "place", "drive", "crossing", "la", "te", "pk")
_COMMON_SUFFIXES = "st|street|ave?|avenue|rd|road|dr|drive|ln|lane|blvd|boulevard|ct|court|pl|way|cir|pkwy|hwy|ter|trl"
_REST_OF_A_NAME = re.compile(rf"(?: [A-Z][A-Za-z'’]+){{1,2}} (?i:{_COMMON_SUFFIXES})\.?(?= *(?:$|[,#]|(?i:apt)\b))")


class Location(Struct, frozen=True):
    """An address within a text."""

    start: int
    end: int
    kind: str


class _Token(Struct, frozen=True):
    """A word or a mark."""

    start: int
    end: int
    plain: str


def find_location(text: str, natures: Natures, *, is_a_field: bool) -> Location | None:
    """The likeliest address in the text. In a field of its own, a street's name may be taken to start the text."""
    search = _Search(text, natures, is_a_field)
    location = search.house() or search.street() or _loose(text, natures)
    if location is None:
        return None
    if is_a_field:
        location = _to_its_last_suffix(text, location, natures)
    start, end = widened(text, location.start, location.end)
    reference = start_of_reference(text, end)
    if reference and location.kind != HOUSE:
        other = _Search(text[reference:], natures, is_a_field=True).street()
        if other and other.start == 0:
            return Location(start, widened(text, reference, reference + other.end)[1], CROSSING)
    is_marked = location.kind == STREET and _MARKER.search(text, location.end, end)
    return Location(start, end, CROSSING if is_marked else location.kind)


def _to_its_last_suffix(text: str, location: Location, natures: Natures) -> Location:
    """A rare suffix is a part of the name, if the field goes on to end in a common one, as in 8 N La Salle St."""
    rest = _REST_OF_A_NAME.match(text, location.end)
    last_word = text[: location.end].rpartition(" ")[2].casefold()
    if rest is None or last_word not in SUFFIXES or re.fullmatch(_COMMON_SUFFIXES, last_word):
        return location
    words = plain_words(rest[0])
    is_something_else = words[0] in _JOINTS or not listed("not_in_a_street").isdisjoint(words)
    if is_something_else or is_sentence(rest[0]) or natures.likelihood(rest[0]) >= 2:
        return location
    return Location(location.start, rest.end(), location.kind)


def _loose(text: str, natures: Natures) -> Location | None:
    """A whole text such as "100 Broadway" or "Oak & Elm"."""
    head = re.split(r"[,(]", text, maxsplit=1)[0].rstrip()
    words = plain_words(head)
    if is_sentence(head) or not listed("not_in_a_street").isdisjoint(words) or not place_of(head).sites:
        return None
    number, _, name = head.partition(" ")
    names = [word for word in plain_words(name) if word not in DIRECTIONS]
    if any(re.fullmatch(r"[a-z]+\d+\w*", word) for word in names):  # These are units.
        return None
    if (
        _HOUSE_NUMBER.fullmatch(number)
        and not re.match(r"(?i)of \d", name)
        and len(names) <= _LONGEST_LOOSE_NAME
        and natures.likelihood(name) < 2
    ):
        return Location(0, len(head), LOOSE_HOUSE)
    is_short = len(words) <= 2 * _LONGEST_LOOSE_NAME - 1
    if "&" in head and is_short and natures.likelihood(head) < 2 and words[-1] not in listed("name_endings"):
        return Location(0, len(head), LOOSE_CROSSING)
    return None


class _Search:
    """The search of one text, word by word."""

    def __init__(self, text: str, natures: Natures, is_a_field: bool) -> None:
        self._text = text
        self._natures = natures
        self._is_a_field = is_a_field
        words = list(_TOKEN.finditer(text))[:_MOST_WORDS]
        self._tokens = [_Token(word.start(), word.end(), unmarked(word[0])) for word in words]

    def house(self) -> Location | None:
        for place, token in enumerate(self._tokens):
            if not _HOUSE_NUMBER.fullmatch(self._text, token.start, token.end) or self._is_in_a_name(place):
                continue
            first = place + 1
            if re.fullmatch(r"[nsew]\d+", token.plain) and re.fullmatch(r"[nsew]\d+", self._plain(first)):
                first += 1
            elif re.fullmatch(r"[ew]\d+", token.plain) and self._plain(first).isdigit():  # E181 is an engine.
                continue
            while self._plain(first) in _BLOCK_WORDS or (place == 0 and first == 1 and self._plain(first) == ","):
                first += 1
            if len(self._plain(first)) == 1 and self._plain(first + 1) == "&":  # 12 C & B Farm Rd
                first += 2
            end = self._street_end(first)
            if end:
                return self._location(place, self._with_crossing(end), HOUSE)
        return None

    def street(self) -> Location | None:
        """A crossing or a mile marker, or else the first street."""
        alone = None
        for place in range(len(self._tokens)):
            end = self._street_end(place) if self._starts_a_name(place) else 0
            if not end:
                continue
            crossed = self._with_crossing(end)
            before = self._crossed_before(place)
            marker = _MARKER.match(self._text, self._tokens[end - 1].end)
            first_marker = _MARKER_FIRST.search(self._text, 0, self._tokens[place].start)
            if marker:
                return Location(self._tokens[place].start, marker.end(), CROSSING)
            if first_marker and first_marker.end() == self._tokens[place].start:
                return Location(first_marker.start(), self._tokens[end - 1].end, CROSSING)
            if alone and start_of_reference(self._text, alone.end) == self._tokens[before].start:
                return Location(alone.start, self._tokens[crossed - 1].end, CROSSING)
            if crossed > end or before < place:
                return self._location(before, crossed, CROSSING)
            alone = alone or self._location(place, end, STREET)
        return alone

    def _location(self, first: int, end: int, kind: str) -> Location:
        last = self._tokens[end - 1].end
        apartment = _APARTMENT.match(self._text, last) if kind == HOUSE else None
        if apartment:
            last = apartment.end()
        town = _TOWN.match(self._text, last)
        if (
            town
            and self._natures.likelihood(town[0]) < 2
            and not is_sentence(town[0])
            and not self._street_end(end + 1)
        ):
            last = town.end()
        return Location(self._tokens[first].start, last, kind)

    def _plain(self, place: int) -> str:
        if 0 <= place < len(self._tokens):
            return self._tokens[place].plain
        return ""

    def _written(self, first: int, end: int) -> str:
        return self._text[self._tokens[first].start : self._tokens[end - 1].end]

    def _is_in_a_name(self, place: int) -> bool:
        """Whether a number is a route's, a marker's, a box's or an apartment's, and so not a house's."""
        before = self._plain(place - 1)
        if before in ("mm", "mp", "exit", "marker", "box", "station", "sta", "pri", "priority", *APARTMENT_WORDS):
            return True
        street, rest = street_and_rest(f"{before} {self._plain(place)}")
        return (
            before.isalpha()
            and street is not None
            and street.suffix == ROUTE
            and not rest
            and before not in ("in", "or", "me", "co", "ok", "hi")
        )

    def _street_end(self, first: int) -> int:
        """Where the street that begins at a word ends, or 0 if none begins there."""
        best = 0
        for end in range(first + 1, min(first + _LONGEST_STREET, len(self._tokens)) + 1):
            word = self._plain(end - 1)
            if not word[:1].isalnum() or word in listed("not_in_a_street") or word in listed("sentence"):
                break
            if best and not self._may_extend(best, end):
                break
            if self._is_a_street(first, end):
                best = end
            elif word.isdigit() and not self._is_a_numbered_street(first, end):
                break
        return best

    def _is_a_numbered_street(self, first: int, end: int) -> bool:
        """Whether a bare number may be the name, as in 12 W 5 ST."""
        is_first = all(self._plain(place) in DIRECTIONS for place in range(first, end - 1))
        return is_first and self._plain(end) in (*SUFFIXES, "mile", "1/2", *DIRECTIONS)

    def _is_a_street(self, first: int, end: int) -> bool:
        words = [self._plain(place) for place in range(first, end)]
        street, rest = street_and_rest(" ".join(words))
        if street is None or rest:
            return False
        is_lettered = len(words) > 1 and SUFFIXES.get(words[-2]) == "ave" and len(words[-1]) == 1
        is_on_a_grid = len(words) == 3 and words[1].isdigit() and {words[0], words[2]} <= DIRECTIONS.keys()
        if words[-1] in _EVERYDAY_SUFFIXES and casing(self._written(end - 1, end)) == "lower" and not self._is_a_field:
            return False
        if street.suffix == ROUTE and _LIKE_A_UNIT.fullmatch(" ".join(words)):
            return False
        is_spanish = len(words) > 1 and not listed("street_types_first").isdisjoint(words[: min(2, len(words) - 1)])
        is_spanish = is_spanish and words[-1] not in ("de", "del", "la", "el", "los", "las")
        return bool(street.suffix) or is_spanish or is_lettered or is_on_a_grid or words[-1] == "broadway"

    def _may_extend(self, street_end: int, end: int) -> bool:
        """Whether the word after a whole street is more of it, as in Mill Run Rd, Oak St NW or Highway 9 Bypass."""
        word = self._plain(end - 1)
        if end > street_end + 1 or word in _NOT_DIRECTIONS:
            return False
        if casing(self._written(end - 1, end)) == "lower" and casing(self._written(end - 2, end - 1)) != "lower":
            return False
        if word in DIRECTIONS:
            is_of_what_follows = self._plain(end) in ("side", "of", "end", "lane", "bound")
            is_of_what_follows |= len(word) > 2 and self._plain(end).isalpha() and self._starts_a_town(end)
            return not is_of_what_follows and not self._text[self._tokens[end - 1].end :].startswith(("/B", "/O"))
        if word.isdigit():
            is_a_highway = SUFFIXES.get(self._plain(end - 2)) == "hwy" and not self._street_end(end)
            return len(word) <= 4 and (is_a_highway or self._is_route(end - 3, end))
        if len(word) <= 2 and len(set(word)) == 1 and self._is_route(end - 3, end):  # County Road K
            return True
        if word in SUFFIXES:
            return SUFFIXES.get(self._plain(end - 2)) not in ("st", "ave", "rd", "dr", "ln", "blvd")
        return word in ("ext", "extension", "byp", "bypass", "spur", "bus", "business", "alt")

    def _starts_a_town(self, place: int) -> bool:
        """Whether the words from here are the rest of a name such as North Marrow, and not a nature or a remark."""
        word = self._written(place, place + 1)
        return casing(word) != "lower" and word.casefold() not in _JOINTS and not self._natures.likelihood(word)

    def _with_crossing(self, end: int) -> int:
        """Where the address ends, if a street that crosses this one follows."""
        if self._plain(end) not in _JOINTS:
            return end
        crossed = self._street_end(end + 1)
        if crossed and self._natures.likelihood(self._written(end + 1, crossed)) < 3:
            return crossed
        most = _LONGEST_LOOSE_NAME if self._is_a_field and self._plain(end) == "&" else 2
        is_a_last_name = 0 < len(self._tokens) - end - 1 <= most and self._plain(end) in ("&", "and")
        if is_a_last_name:
            return len(self._tokens)
        return end

    def _crossed_before(self, place: int) -> int:
        """Where a crossing begins whose first street has no suffix, as in Oak & Elm St."""
        if self._plain(place - 1) not in ("&", "and") or place < 2 or not self._plain(place - 2).isalnum():
            return place
        start = place - 2
        if self._plain(start - 1) in DIRECTIONS:
            return start - 1
        return start

    def _starts_a_name(self, place: int) -> bool:
        """Whether a street's name may begin here, and not with a word of the nature that comes before it."""
        end = self._street_end(place)
        if not end:
            return False
        names = [at for at in range(place, end) if self._plain(at) not in DIRECTIONS]
        street, _ = street_and_rest(" ".join(self._plain(at) for at in range(place, end)))
        if street and street.suffix == ROUTE:
            return True
        extra = names[:-2]  # the words before the last of its name
        if not extra:
            return True
        if names[0] != place and any(self._plain(at) in DIRECTIONS for at in range(names[0], names[-1])):
            return False
        if any(self._plain(at) in DIRECTIONS or re.search(r"\d", self._plain(at)) for at in range(names[0], names[-2])):
            return False
        if casing(self._written(extra[0], extra[0] + 1)) != casing(self._written(names[-2], names[-2] + 1)):
            return self._plain(names[-2])[0].isdigit() and self._plain(extra[0]) in listed("street_openings")
        if self._is_route(names[-2], end) or self._is_route(names[-1], end):
            return False
        return not any(self._ends_a_nature(at, names[-2]) for at in extra)

    def _is_route(self, first: int, end: int) -> bool:
        street, rest = street_and_rest(" ".join(self._plain(at) for at in range(first, end)))
        return first >= 0 and street is not None and street.suffix == ROUTE and not rest

    def _ends_a_nature(self, place: int, last_name: int) -> bool:
        if self._plain(place) in listed("street_openings"):
            return False
        is_whole_field = self._is_a_field and self._natures.likelihood(self._written(0, place + 1)) < 2
        if is_whole_field or (place == last_name - 1 and self._plain(last_name) in listed("name_endings")):
            return False
        return self._natures.ends_in_a_nature(self._written(max(place - 3, 0), place + 1))
