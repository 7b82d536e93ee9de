"""Finding units in a line, by any name that they go by."""

import re

from stormdesk.commands.reading.radio.line import Line, once_a_position
from stormdesk.model.policy.radio import ACTIONS, UNIT_TYPES
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_named

_MOST_WORDS = 5
_SIGN = re.compile(r"([a-z]+)0*(\d+)")
_ALSO_WORDS = ("a", "i")  # "a 3 car crash" is not about unit A3


def units_at(line: Line, start: int) -> tuple[list[Unit], int]:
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
        if unit is None:
            return units, end
        if unit not in units:
            units.append(unit)
        end = at = after
        if line.word(at) in ("and", "/"):
            at += 1


@once_a_position
def unit_at(line: Line, start: int) -> tuple[Unit | None, int]:
    """The unit whose name begins here, and where the name ends. The longest name is taken."""
    if start >= line.size:
        return None, start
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
        return _unit_called(line, sign[1], int(sign[2][:9]))
    if len(kind) == 1 and "-" in last.typed:
        return line.op.unit_named(f"{kind[0].word} {last.typed}")
    return None


def _unit_called(line: Line, kind: str, number: int | None) -> Unit | None:
    """The unit that a word and a number mean. A spoken type fits any one unit of that type, but a letter does not."""
    same_number = line.units_numbered(number)
    if not same_number:
        return None
    for word in dict.fromkeys((kind, kind.removesuffix("s"))):
        candidates = {unit.key: unit for unit in same_number}
        unit = unit_named(f"{word} {number}", candidates, line.op.policy.units)
        if unit and (len(word) > 1 or word == kind):
            return unit
        types = line.meanings_of(word).intersection(UNIT_TYPES)
        alike = [unit for unit in same_number if unit.type in types or _is_only_a_number(unit, word, types)]
        if len(alike) == 1:
            return alike[0]
    return None


def _is_only_a_number(unit: Unit, word: str, types: set[str]) -> bool:
    """Whether the roster's plain 41 can be "unit 41" or, if it has no type, "engine 41"."""
    return unit.name.isdigit() and (word == "unit" or (bool(types) and not unit.type))


def _is_something_else(line: Line, start: int, end: int) -> bool:
    if line.word(start) in _ALSO_WORDS and end > start + 1:
        return not line.says(end, *ACTIONS, "link") and not line.breaks(end)
    if line.is_digits(start) and end == start + 1:
        return not line.breaks(end) and bool(line.means(end, "counted"))
    return False


def is_like_a_call_sign(line: Line, at: int) -> int:
    """Where a name such as "e99" or "engine 99" ends, whether or not there is such a unit. Otherwise 0."""
    sign = _SIGN.fullmatch(line.typed(at))
    if sign:
        types = line.op.policy.units.types.values()
        is_a_prefix = any(sign[1].upper() in kind.prefixes for kind in types)
        is_a_subject = len(sign[1]) <= 2 and (line.word(at + 1) == "to" or line.means(at + 1, *ACTIONS))
        return at + 1 if is_a_prefix or is_a_subject or line.meanings_of(sign[1]).intersection(UNIT_TYPES) else 0
    end = line.says(at, *UNIT_TYPES)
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
