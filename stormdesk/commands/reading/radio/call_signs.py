"""Finding units in a line, by any name that they go by."""

import re
from string import ascii_lowercase

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.model.letters import is_subsequence
from stormdesk.model.policy.radio import ACTIONS, HEDGES, UNIT_ACTIONS, UNIT_TYPES
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_named

_MOST_WORDS = 5
_SHORTEST_CUT = 3  # letters, as in "dep 2"
_SIGN = re.compile(r"([a-z]+)0*(\d+)")
_ALSO_THINGS = ("car", "truck", "boat", "tank", "tower", "ladder", "rescue", "brush", "pump", "light", "field", "aid")
_SAID_OF_UNITS = (*UNIT_ACTIONS, "par", "accounted", "own-word", "mayday")
_BEFORE_A_UNIT = ("send", "divert", "unassign", "mayday", "joiner", "cancel", "request")
_SELDOM_UNITS = ("car", "brush", "tank", "med", "command", "light", "air", "traffic", "service", "utility", "grass")
_ALSO_WORDS = ("a", "i")  # "a 3 car crash" is not about unit A3


def units_at(line: Line, start: int, stop: int | None = None) -> tuple[list[Unit], int]:
    """The units that are listed from here on, and where the list ends."""
    units: list[Unit] = []
    end = at = start
    kind = ""  # the "engines" of "engines 1 and 2"
    while True:
        unit, after = unit_at(line, at)
        if unit and line.number(after - 1) is not None:
            kind = " ".join(line.word(before) for before in range(at, after - 1))
        elif unit:
            kind = ""
        elif kind and line.number(at) is not None and not line.says(at + 1, "counted", "aboard"):
            may_be_a_call = at == end and not line.breaks(at) and not kind.endswith("s")  # "engine 1 3"
            unit = None if may_be_a_call else _unit_called(line, kind, line.number(at))
            after = at + 1
        if unit is None or at == stop:
            return units, end
        if unit not in units:
            units.append(unit)
        end = at = after
        if line.word(at) in ("and", "/"):
            at += 1


def units_with_one_verb(line: Line, start: int) -> tuple[list[Unit], int]:
    """The units listed after a verb, less any that begin a clause of their own, as in "cancel E1, E2 can handle"."""
    units, end = units_at(line, start)
    goes_on = not line.breaks(end) and not line.means(end, "link") and not line.is_digits(end)
    if line.word(end) == "to" and not line.says(start - 1, "send", "divert"):
        goes_on = True
    last_break = max((at for at in range(start + 1, end) if line.breaks(at)), default=0)
    has_a_predicate = line.says(line.skip(end, "filler"), *_SAID_OF_UNITS, *HEDGES) and line.word(end) not in (
        "off",
        "not",
    )
    if goes_on and last_break and line.word(end) not in ("off", "back", "per"):
        return units_at(line, start, last_break)
    if goes_on and (has_a_predicate or line.word(end) == "to") and line.word(start - 1) not in ("put", "take", "show"):
        last = next((at for at in range(start + 1, end) if unit_at(line, at)[0] is units[-1]), end)
        return units_at(line, start, last)
    return units, end


@once_a_position
def unit_at(line: Line, start: int) -> tuple[Unit | None, int]:
    """The unit whose name begins here, and where the name ends. The longest name is taken."""
    if start >= line.size:
        return None, start
    unit, end = _by_type_alone(line, start)
    if unit:
        return unit, end
    first = line.typed(start)
    may_be_listed = first in line.roster.beginnings or not first.isalpha() or line.number(start) is not None
    for end in range(min(line.next_break(start), start + _MOST_WORDS), start, -1):
        if not may_be_listed and not line.units_numbered(line.number(end - 1)) and "-" not in line.typed(end - 1):
            continue
        unit = _unit_in(line, start, end)
        if unit and not _is_something_else(line, start, end):
            return unit, end
    return None, start


def _unit_in(line: Line, start: int, end: int) -> Unit | None:
    tokens = line.tokens[start:end]
    if len(tokens) > 1 and tokens[0].is_digits and tokens[1].is_digits:  # two numbers are never one call sign
        return None
    spelled = [token.typed if token.number is None or token.is_digits else str(token.number) for token in tokens]
    for words in ([token.typed for token in tokens], spelled):
        named = line.roster.by_letters.get("".join(words).replace("-", "").replace(" ", ""), [])
        if len(named) == 1:
            return line.op.units[named[0]]
    *kind, last = tokens
    if kind and last.number is not None and all(token.word.isalpha() for token in kind):
        return _unit_called(line, " ".join(token.word for token in kind), last.number)
    sign = _SIGN.fullmatch(last.typed)
    if sign and not kind:
        number = int(sign[2][:9])
        return _unit_called(line, sign[1], number) or _by_initials(line, sign[1], number)
    if not kind and "-" in last.typed and not line.phrase(start)[0]:  # "61-1" for E61-1
        alike = [unit for unit in line.op.units.values() if unit.key.lstrip(ascii_lowercase + " ") == last.typed]
        return alike[0] if len(alike) == 1 and not location_at(line, start) else None
    if not kind:
        return _by_number_alone(line, start)
    if len(kind) == 1 and "-" in last.typed:
        is_a_type = line.says(start, *UNIT_TYPES, "apparatus")
        unit = line.op.unit_named(f"{kind[0].word} {last.typed}")
        return unit or (line.op.unit_named(last.typed) if is_a_type else None)
    return None


def _unit_called(line: Line, kind: str, number: int | None) -> Unit | None:
    """The only unit that a word and a number can mean: by its call sign, then its type, then its initials."""
    same_number = line.units_numbered(number)
    if not same_number:
        return None
    for word in dict.fromkeys((kind, kind.removesuffix("s"))):
        candidates = {unit.key: unit for unit in same_number}
        unit = unit_named(f"{word} {number}", candidates, line.op.policy.units)
        if unit and (len(word) > 1 or word == kind):
            return unit
        types = _types_called(line, word)
        is_a_units_word = bool(types) or "apparatus" in line.meanings_of(word)
        alike = [unit for unit in same_number if unit.type in types or word == "unit"]
        if not alike and is_a_units_word:
            alike = [unit for unit in same_number if _may_go_by(unit, word, types)]
        if not alike and len(word) >= _SHORTEST_CUT:
            alike = [unit for unit in same_number if _is_spelled_out(_letters(unit), word)]
        if len(alike) > 1:
            alike = [unit for unit in alike if _is_short_for(_letters(unit), word)]
        if len(alike) == 1:
            return alike[0]
    return None


def _types_called(line: Line, word: str) -> set[str]:
    types = line.op.policy.units.types
    named = {key for key, kind in types.items() if word == key or word in kind.names}
    return named | line.meanings_of(word).intersection(UNIT_TYPES)


def _may_go_by(unit: Unit, word: str, types: set[str]) -> bool:
    """Where T2 is a tanker, it is not Truck 2. The other words mean different things from one county to the next."""
    if unit.type and not types.isdisjoint(("engine", "truck")):
        return False
    if unit.name.isdigit():
        return not unit.type or not types
    return _is_short_for(_letters(unit), word) or (unit.type == "chief" and word.startswith(_letters(unit)[:1]))


def _is_spelled_out(letters: str, words: str) -> bool:
    """Whether words are the start of a name ("dep" for Deputy) or what it stands for ("high water" for HW)."""
    return letters.startswith(words) or (" " in words and letters == "".join(word[0] for word in words.split()))


def _by_type_alone(line: Line, start: int) -> tuple[Unit | None, int]:
    """As in "cancel the ladder", where the district has only one, and "send 73 engine"."""
    at = start + 1 if line.word(start) == "the" or line.is_digits(start) else start
    end = line.says(at, *UNIT_TYPES, "apparatus")
    if not end and at == 0 and len(line.typed(at)) > _SHORTEST_CUT and line.typed(at) in line.roster.beginnings:
        end = at + 1  # "Allina" for Allina 612
    if not end or line.number(end) is not None:
        return None, start
    after = line.skip(end, "filler")
    is_acting = line.means(after, *UNIT_ACTIONS) or line.word(end) == "to" or line.word(end) == "back"
    is_ordered = start == 1 or (start > 1 and (line.breaks(start - 1) or line.means(start - 2, "joiner")))
    is_an_object = is_ordered and at > start and line.means(start - 1, "send", "cancel", "unassign", "divert")
    is_an_object = is_an_object and (start == 1 or line.word(start - 1) in ("send", "cancel", "release", "recall"))
    is_a_subject = (start == 0 or (at > start and line.word(start - 1) in ("and", "have"))) and is_acting
    if not is_a_subject and not (is_an_object and (line.breaks(end) or line.means(end, "link", "filler", *ACTIONS))):
        return None, start
    kind = " ".join(map(line.word, range(at, end)))
    if line.is_digits(start):
        calls = line.op.numbered(line.typed(start))
        is_a_call = calls and (calls[0].working or not line.means(after, "enroute", "onscene"))
        return None if is_a_call else _unit_called(line, kind, line.number(start)), end
    units = line.op.units.values()
    types = _types_called(line, kind)
    alike = [unit for unit in units if _letters(unit) == kind] or [unit for unit in units if unit.type in types]
    if len(alike) != 1 and types:  # "the tower" is TL6 and not L2, and "the squad" is SQ3
        alike = [unit for unit in alike or units if _goes_by(unit, kind, is_of_its_type=bool(alike))]
    is_also_a_thing = kind in _SELDOM_UNITS or (at == start and line.means(after, "weak") and line.word(end) != "back")
    if len(alike) > 1 and is_an_object and not line.means(start - 1, "send"):
        alike = [unit for unit in alike if unit.current]
    if len(alike) != 1 or is_also_a_thing:
        return None, start
    if is_an_object and start > 1 and alike[0].current and not _is_with_the_speaker(line, alike[0]):
        return None, start
    return alike[0], end


def _is_with_the_speaker(line: Line, unit: Unit) -> bool:
    """In "E1 on scene, cancel the medic", it is the one that is coming to E1's call."""
    speaker, _ = unit_at(line, 0)
    return bool(speaker and speaker.current and unit.current and speaker.current.call == unit.current.call)


def _goes_by(unit: Unit, word: str, is_of_its_type: bool) -> bool:
    """Any aerial is "the truck", so that word picks none out."""
    letters = _letters(unit)
    if is_of_its_type and word != "truck" and letters[:1] == word[:1]:
        return True
    return len(letters) > 1 and word.startswith(letters)


def _by_initials(line: Line, letters: str, number: int) -> Unit | None:
    """B1 is Batt1, if no other unit with that number begins so."""
    alike = [unit for unit in line.units_numbered(number) if _letters(unit)[:1] == letters[0]]
    if len(alike) != 1:
        return None
    kind = line.op.policy.units.types.get(alike[0].type)
    is_its_types = kind is not None and len(letters) > 1 and letters.upper() in kind.prefixes
    if is_its_types or _is_short_for(letters, _letters(alike[0])):
        return alike[0]
    return None


def _letters(unit: Unit) -> str:
    return "".join(filter(str.isalpha, unit.key))


def _is_short_for(letters: str, word: str) -> bool:
    return letters[:1] == word[:1] and is_subsequence(letters, word)


def _by_number_alone(line: Line, at: int) -> Unit | None:
    """The only unit with a number, unless the words around it make it a call's, a house's or an amount."""
    units = line.units_numbered(line.number(at)) if line.is_digits(at) else []
    if len(units) != 1:
        return None
    if line.op.numbered(line.typed(at)):
        is_taken_off = line.word(at - 1) in ("pull", "take") and line.word(at + 1) == "off"
        return units[0] if is_taken_off and units[0].current and line.word(at + 2) != "hold" else None
    after = at + 1
    while line.word(after) in ("and", "/") or line.units_numbered(line.number(after)):
        after += 1
    after = line.skip(after, "filler")
    if not line.breaks(at) and line.word(at - 1) not in ("from", "with", "by") and _numbers_a_thing(line, at):
        return None
    is_a_subject = line.word(after) == "to" or line.means(after, *_SAID_OF_UNITS)
    is_placed = (
        at == 0 or line.breaks(at) or line.means(at - 1, *_BEFORE_A_UNIT) or line.word(at - 1) in ("from", "have")
    )
    is_an_amount = (
        not line.breaks(at + 1) and line.says(at + 1, "counted", "minutes") and not line.says(at + 1, "firefighter")
    )
    is_an_amount = is_an_amount and not (at == 0 and len(line.typed(at)) > 2)
    is_distinct = len(line.typed(at)) > 1 and is_placed and not is_an_amount
    is_distinct = is_distinct and (at + 1 not in line.trouble or len(line.typed(at)) > 2)
    if (is_a_subject or is_distinct or (is_placed and line.means(at - 1, "send"))) and not _is_a_houses(line, at):
        return units[0]
    return None


def _numbers_a_thing(line: Line, at: int) -> bool:
    if (
        line.means(at - 1, "send") and not line.breaks(at - 1) and any(unit_at(line, each)[0] for each in range(at - 1))
    ):  # "E1 take 45"
        return True
    return bool(line.says(at - 1, "link", "call", "apparatus", "apartment", "route", "marker", *UNIT_TYPES))


def _is_a_houses(line: Line, at: int) -> bool:
    place = location_at(line, at)
    return place is not None and (place.kind is not Kind.BARE_HOUSE or line.is_unknown(at + 1))


def _is_something_else(line: Line, start: int, end: int) -> bool:
    if line.word(start) in _ALSO_WORDS and end > start + 1:
        return not line.says(end, *ACTIONS, "link") and not line.breaks(end)
    is_also_a_thing = line.word(start) in _ALSO_THINGS and line.is_digits(end - 1)
    if is_also_a_thing and not line.means(end, *ACTIONS, "link"):  # "tree on car 2 trapped", "water rescue 3 Oak St"
        place = location_at(line, end - 1)
        is_counting = line.means(end, "counted") and not line.breaks(end) and start > 0 and not line.breaks(start)
        return bool(is_counting) or (place is not None and place.kind is Kind.HOUSE)
    if line.is_digits(start) and end == start + 1:
        return len(line.typed(start)) < 3 and not line.breaks(end) and bool(line.means(end, "counted"))
    return False


def is_like_a_call_sign(line: Line, at: int) -> int:
    """Where a name such as "e99" or "engine 99" ends, whether or not there is such a unit. Otherwise 0."""
    sign = _SIGN.fullmatch(line.typed(at))
    if sign:
        types = line.op.policy.units.types.values()
        is_a_prefix = any(sign[1].upper() in kind.prefixes for kind in types)
        is_a_subject = len(sign[1]) <= 2 and (line.word(at + 1) == "to" or line.means(at + 1, *ACTIONS))
        is_a_type = is_a_prefix or line.meanings_of(sign[1]).intersection(UNIT_TYPES)
        return at + 1 if is_a_type or is_a_subject else 0
    end = line.says(at, *UNIT_TYPES, "apparatus")
    if end and line.is_digits(end) and line.says(end + 1, *ACTIONS, "link"):
        return end + 1
    return 0


def units_named(line: Line) -> list[tuple[Unit, int, int]]:
    """Every unit in the line, with where its name begins and ends."""
    found = []
    at = 0
    while at < line.size:
        unit, end = unit_at(line, at)
        if unit:
            found.append((unit, at, end))
        at = max(end, at + 1)
    return found
