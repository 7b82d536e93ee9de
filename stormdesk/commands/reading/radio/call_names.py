"""Finding the calls that a line names: by number, by address or street, or by what is wrong there."""

import re

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.locations import Kind, Location, location_at
from stormdesk.commands.reading.radio.name_words import is_suffix
from stormdesk.model.calls.address_words import DIRECTIONS, SUFFIXES
from stormdesk.model.calls.call import Call
from stormdesk.model.letters import words_near
from stormdesk.model.policy.radio import ACTIONS
from stormdesk.rules.dispatch.call_words import address_words, standard_words

_CALL_NUMBER = re.compile(r"\d{1,6}[a-z]{0,2}")
_SMALL_WORDS = ("the", "and", "on", "at", "@", "/", "of", "in", "block", "blk", "that")
_FRACTIONS = ("1/2", "1/3", "1/4", "3/4")
_SPELLED_OUT = {
    **{"apt": "apartment", "bsmt": "basement", "cellar": "basement", "basement": "cellar", "xfmr": "transformer"},
    **{"veh": "vehicle", "bldg": "building", "swiftwater": "swift water", "waterflow": "water flow"},
}
_SHORTEST_TYPO = 5  # letters
_LONGEST_RANGE = 20  # calls
_MOST_CHOICES = 4
MOST_COUNTED = 10  # of cars, trees or people; a greater number is a call's


class Named(Struct, frozen=True):
    """Calls that a stretch of the line names."""

    calls: tuple[Call, ...]
    start: int
    end: int
    by: str  # "call" for "call 3", or else "number", "address", "street" or "nature"
    one_of: int = 0  # how many calls fit, if the words mean only one of them; `calls` then has the first few
    unsure: bool = False  # the number may be a house's

    @property
    def by_number(self) -> bool:
        return self.by in ("call", "number")


def calls_at(line: Line, start: int, among: Call | None = None) -> Named | None:
    """The calls that are named from here on. `among` is a call that is meant if the words fit it and others too."""
    named = _any_calls_at(line, start)
    if among and named and named.one_of:
        return _calls_at(line, start, among)
    return named


@once_a_position
def _any_calls_at(line: Line, start: int) -> Named | None:
    return _calls_at(line, start, None)


def _calls_at(line: Line, start: int, among: Call | None) -> Named | None:
    at = line.means(start, "call") or start
    if line.typed(start) in ("no", "the") and line.says(start + 1, "call"):
        at = line.says(start + 1, "call")
    if line.typed(start - 1) == "the" and line.is_digits(start):
        return _by_words(line, start, among)
    by_words = _by_words(line, line.skip(at, "link") if at > start else at, among)
    if by_words and (by_words.by == "address" or line.number(at) is None):
        then = line.says(by_words.end, "joiner")
        following = calls_at(line, then) if line.word(then - 1) == "then" else None
        if following and not following.one_of and not by_words.one_of:
            is_idle = line.words(following.end, line.size).casefold() in ("after that", "after", "next")
            return Named(by_words.calls + following.calls, start, line.size if is_idle else following.end, by_words.by)
        return Named(by_words.calls, start, by_words.end, by_words.by, by_words.one_of)
    return _by_numbers(line, start, at) or by_words


def _by_numbers(line: Line, start: int, first: int) -> Named | None:
    place = location_at(line, first)
    if place and _describes(line, first):
        place = None
    if place and place.kind > Kind.BARE_HOUSE and (place.end > first + 2 or _begins_trouble(line, place.end)):
        return None
    is_explicit = first > start
    calls: list[Call] = []
    end = at = first
    while True:
        found = _numbered(line, at, is_explicit and at == first)
        if not found or (calls and not _continues_list(line, at)):
            break
        if calls and line.breaks(at) and (line.tokens[at].pause == "." or _has_its_own_verb(line, first, at)):
            break
        calls += [call for call in found if call not in calls]
        end = at = at + 1
        if line.word(at) in ("and", "then", "/"):
            at = line.says(at, "joiner")
        at = line.means(at, "call") or at
    if not calls:
        return None
    unsure = place is not None and not is_explicit
    return Named(tuple(calls), start, end, "call" if is_explicit else "number", unsure=unsure)


def _begins_trouble(line: Line, at: int) -> bool:
    return at in line.trouble and not line.means(at, "link", "filler")


def _numbered(line: Line, at: int, is_explicit: bool) -> list[Call]:
    typed = line.typed(at)
    low, dash, high = typed.partition("-")
    if dash and low.isdigit() and high.isdigit() and not line.phrase(at)[0] and len(typed) < 10:
        if not 0 < int(high) - int(low) <= _LONGEST_RANGE:
            return []
        return [call for number in range(int(low), int(high) + 1) for call in line.op.numbered(str(number))]
    if line.means(at, "other") and not is_explicit:  # "18 wheeler"
        return []
    if typed + line.typed(at + 1) + line.typed(at + 2) in _FRACTIONS and not line.breaks(at + 3):
        return []
    goes_on = not line.breaks(at + 1)
    if line.number(at) is not None and not line.is_digits(at):
        if goes_on and not is_explicit and not line.says(at + 1, "joiner", *ACTIONS):
            return []
        typed = str(line.number(at))
    if not _CALL_NUMBER.fullmatch(typed):
        return []
    calls = line.op.numbered(typed)
    return calls if len(calls) == 1 else []


def _has_its_own_verb(line: Line, first: int, at: int) -> bool:
    """As the numbers after the comma do in "close 3, 4 and 9 are waiting"."""
    if line.word(first - 1) == "put" or not any(line.means(before, *ACTIONS) for before in range(first)):
        return False
    while line.is_digits(at) or line.word(at) == "and":
        at += 1
    return not line.breaks(at) and bool(line.says(at, *ACTIONS, "request", "plan", "question", "own-word"))


def _continues_list(line: Line, at: int) -> bool:
    """In "close 3, 2 trees removed" and "close 3, 4 is still open", the second number is no part of the list."""
    if line.breaks(at + 1) or line.number(at + 1) is not None or line.says(at + 1, "joiner"):
        return True
    if line.means(at + 1, "counted") or line.word(at + 1) in ("is", "was", "has", "needs", "still", "not"):
        return False
    if line.word(at + 1) in ("can", "will", "should", "stays", "goes", "gets", "now") and line.breaks(at):
        return False
    place = location_at(line, at)
    return place is None or place.kind is Kind.BARE_HOUSE


def is_a_count(line: Line, named: Named) -> bool:
    """Whether a call's number may only be counting something, as in "2 trees down"."""
    if not named.by_number or line.breaks(named.end) or not line.means(named.end, "counted"):
        return False
    is_one = named.calls[-1].serial == 1
    if (line.says(named.end, "singular") and not is_one) or (line.typed(named.end).endswith("s") and is_one):
        return False
    is_an_age = line.typed(named.end).startswith("y")
    return is_an_age or (named.calls[-1].serial < MOST_COUNTED and not _describes(line, named.end - 1))


def _describes(line: Line, number: int) -> bool:
    """Whether the word after a call's number is one of that call's own, as in "3 wires" or "3 oak st"."""
    words = set(standard_words(line.typed(number + 1)))
    calls = line.op.numbered(line.typed(number))
    return any(call.open and words & {*address_words(call), *standard_words(call.nature)} for call in calls)


def _by_words(line: Line, start: int, among: Call | None) -> Named | None:
    """Takes words for as long as some open call has them all."""
    index = line.board.call_words
    ids: set[str] | None = None
    by = ""
    end = start
    for at in range(start, line.next_break(start) if start < line.size else start):
        if line.typed(at) in _SMALL_WORDS and (ids is not None or line.typed(at) in ("the", "that")):
            continue
        is_its_own = ids is not None and line.means(at, "weak") and _having(index.by_nature, line.typed(at), ids)
        if not is_its_own and _ends_a_name(line, at, is_first=ids is None):
            break
        in_address = _having(index.by_address, _as_meant(line, at), ids)
        in_nature = set() if line.is_digits(at) and ids is None else _of_its_nature(line, at, ids)
        if ids and is_suffix(line, at):
            in_address = in_address | _without_suffix(line, ids)
        is_definite = line.typed(at - 1) == "the" or (at == 0 and line.typed(1) == "is")
        if not in_address and not in_nature and (ids is not None or is_definite):
            in_nature = _of_its_type(line, at, ids)
        if not in_address and not in_nature:
            break
        ids = in_address or in_nature
        end = at + 1
        if in_address and _is_a_name(line, at, start):
            by = "street"
        elif not in_address and not by and (at in line.trouble or line.typed(at - 1) in ("the", "both")):
            by = "nature"
    is_a_subject = line.says(0, "landmark") and line.word(end) in ("is", "now", "has")  # "underpass is flooded"
    is_a_whole_name = line.means(end, "call") or end > 1  # "carport call", "stalled car"
    if ids and not by and start == 0 and (is_a_subject or is_a_whole_name):
        by = "nature" if all(_having(index.by_nature, line.typed(at), ids) for at in range(end)) else ""
    if not ids or not by:
        return None
    by = _checked_against_address(line, start, end, by)
    if not by:
        return None
    if line.word(end) == "command" and by != "nature" and not line.breaks(end + 1):  # "Oak Street command has PAR"
        end += 1
    elif not line.breaks(end):
        end = line.means(end, "call") or end + (1 if line.typed(end) == "one" and line.breaks(end + 1) else 0)
    if among and among.id in ids:
        ids = {among.id}
    if by == "nature" and line.words(start, end).casefold() in ("fire", "the fire"):
        ids = ids & index.by_type.get("structure-fire", set()) or ids
    quantity = line.typed(start - 2) if line.typed(start - 1) in ("the", "of") else line.typed(start - 1)
    if (quantity == "both" and len(ids) == 2) or (quantity == "all" and len(ids) <= _MOST_CHOICES):
        return replace(_named(line, ids, start, end, by), one_of=0)
    return _named(line, ids, start, end, by)


def _named(line: Line, ids: set[str], start: int, end: int, by: str) -> Named:
    calls = []
    if len(ids) <= _MOST_CHOICES:
        calls = sorted((line.op.calls[call_id] for call_id in ids), key=lambda call: call.serial)
    return Named(tuple(calls), start, end, by, one_of=len(ids) if len(ids) > 1 else 0)


def _ends_a_name(line: Line, at: int, is_first: bool) -> bool:
    if line.word(at + 1) in ("floor", "fl") and is_first:
        return True
    if is_suffix(line, at + 1) or line.says(at, "street", "landmark"):
        return False
    if not is_first and (is_suffix(line, at) or line.says(at - 1, "landmark") > at):
        return False
    return bool(line.means(at, *ACTIONS, "link", "filler", "denial"))


def _having(index: dict[str, set[str]], typed: str, ids: set[str] | None) -> set[str]:
    """Those of the ids, or of all calls, that have a word."""
    words = standard_words(typed)
    if not words:
        return set()
    for word in words:
        having = index.get(word, set())
        ids = having if ids is None else ids & having
    return ids or set()


def _of_its_nature(line: Line, at: int, ids: set[str] | None) -> set[str]:
    """The calls whose nature has a word, or what it is short for."""
    typed = line.typed(at)
    index = line.board.call_words.by_nature
    having = _having(index, typed, ids)
    if having or typed not in _SPELLED_OUT:
        return having
    return _having(index, _SPELLED_OUT[typed], ids)


def _of_its_type(line: Line, at: int, ids: set[str] | None) -> set[str]:
    """The calls of the type that a word names, so that "the wreck" is the one that was taken as "MVA"."""
    is_a_noun = line.breaks(at + 1) or line.means(at + 1, "link", "call", "filler", *ACTIONS)
    if not is_a_noun or line.phrase(at)[0]:
        return set()
    if len(line.typed(at)) >= _SHORTEST_TYPO and ids is None:  # "the slide" for a landslide
        ending = "".join(standard_words(line.typed(at)))
        index = line.board.call_words.by_nature
        having = set().union(*(index[word] for word in index if ending and word.endswith(ending)))
        if having:
            return having
    if at not in line.trouble:
        return set()
    call_type = line.board.triage.rank(line.typed(at)).call_type
    having = line.board.call_words.by_type.get(call_type, set()) if call_type else set()
    return having if ids is None else having & ids


def _as_meant(line: Line, at: int) -> str:
    """A street's name with one slip put right, unless it is some other street's name as it stands."""
    typed = line.typed(at)
    index = line.board.call_words.by_address
    if len(typed) < _SHORTEST_TYPO or not typed.isalpha() or not (is_suffix(line, at + 1) or line.is_digits(at - 1)):
        return typed
    if _having(index, typed, None) or line.phrase(at)[0] or line.board.places.is_street(typed):
        return typed
    near = [word for word in words_near(typed, list(index), 1) if index[word] and word[0] == typed[0]]
    return near[0] if len(near) == 1 else typed


def _without_suffix(line: Line, ids: set[str]) -> set[str]:
    """A call that was taken as "55 Pine" is also at 55 Pine St."""
    if len(ids) > _LONGEST_RANGE:
        return set()
    return {call_id for call_id in ids if SUFFIXES.keys().isdisjoint(address_words(line.op.calls[call_id]))}


def _is_a_name(line: Line, at: int, start: int) -> bool:
    """Whether the word tells one address from another, as "st" or a number does not."""
    typed = line.typed(at)
    if line.number(at) is not None:
        return at > start and bool(line.says(at - 1, "route", "marker") or line.says(at - 2, "route") == at)
    if typed in SUFFIXES:
        return is_suffix(line, at + 1) or (at > start and line.typed(at - 1) in DIRECTIONS)
    return typed not in DIRECTIONS and typed not in ("county", "state")


def _checked_against_address(line: Line, start: int, end: int, by: str) -> str:
    """How the words name their call, or empty if they are only part of an address that no call has."""
    after = line.skip(end, "link") if by == "nature" else end
    places = filter(None, (location_at(line, at) for at in range(start, after + 1)))
    for place in places:
        if place.start >= end and (by != "nature" or line.breaks(end) or place.kind is Kind.NAME):
            continue
        if place.end > end and (place.kind >= Kind.STREET or place.start >= end):
            return ""
        if place.is_exact or place.kind is Kind.LANDMARK:
            return "address"
    return by


def calls_in(line: Line, place: Location) -> Named | None:
    """The open calls at an address that is in the line."""
    named = _by_words(line, place.start, None)
    return named if named and named.by != "nature" else None
