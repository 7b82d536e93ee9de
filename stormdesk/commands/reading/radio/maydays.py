"""A Mayday however it is spelled or said, and whose it is."""

import re

from stormdesk.commands.reading.radio.call_names import calls_at
from stormdesk.commands.reading.radio.call_signs import unit_at, units_named
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import is_suffix
from stormdesk.model.letters import edits_between

_RUN_TOGETHER = re.compile(r"(?i)(?:m+a+y+d+a+y+(?!s\b))+")
_LETTERS = frozenset("mayd")
_NOT_SLIPS = ("monday", "payday", "maydays", "midday", "malady", "madam", "daddy", "mandy", "maddy", "mazda", "heyday")
_MOST_WORDS_BETWEEN = 2  # as in "firefighter is still trapped"
_NOT_THE_CALLER = ("by", "per", "send", "to", "rit", "ric", "need", "needs")


def respelled(line: Line) -> str:
    """The line with each misspelling of "mayday" put right, and set apart from any word that it runs into."""
    pieces = []
    done = at = 0
    while at < line.size:
        end = _misspelling_end(line, at)
        token = line.tokens[at]
        if end:
            pieces += [line.text[done : token.start], "mayday"]
            done = line.tokens[end - 1].end
        elif _RUN_TOGETHER.search(token.typed) and not re.fullmatch(r"mayday\d*", token.typed):
            pieces += [line.text[done : token.start], _RUN_TOGETHER.sub(" mayday ", token.typed).strip()]
            done = token.end
        at = max(end, at + 1)
    return "".join(pieces) + line.text[done:]


def _misspelling_end(line: Line, at: int) -> int:
    typed = line.typed(at)
    if line.says(at, "mayday"):
        return line.says(at, "mayday")
    if _is_a_slip(typed):
        return at + 1
    if typed in ("may", "mya", "ma", "mayd") and _is_a_slip(typed + line.typed(at + 1)):
        return 0 if line.typed(at + 1) in ("say", "pay", "lay", "stay", "day") and typed == "may" else at + 2
    return 0


def _is_a_slip(word: str) -> bool:
    if not 5 <= len(word) <= 8 or word in _NOT_SLIPS or len(_LETTERS.intersection(word)) < 3 or not word.isalpha():
        return False
    return edits_between(word, "mayday") <= (2 if set(word) <= _LETTERS else 1)


def is_only_a_street(line: Line) -> bool:
    """As in "tree down 12 Mayday Lane"."""
    said = [at for at in range(line.size) if line.typed(at) == "mayday"]
    return bool(said) and all(at > 0 and is_suffix(line, at + 1) for at in said)


def tells_of_one_of_ours(line: Line) -> bool:
    """Whether a firefighter is down, trapped or missing, which is a Mayday though nobody used the word."""
    if not any(line.says(at, "distress") or line.word(at) == "downed" for at in range(line.size)):
        return False
    for at in range(line.size):
        end = line.says(at, "firefighter")
        is_a_unit = not end and not line.is_digits(at) and line.word(at - 1) not in ("to", "for", "with")
        if is_a_unit:
            end = unit_at(line, at)[1] if unit_at(line, at)[0] else 0
        if end and _is_in_distress(line, end, is_a_unit) and _is_stated(line, at):
            return True
        lost_one = line.word(at) in ("missing", "lost", "downed", "trapped")
        lost = at + 2 if line.word(at + 1) in ("a", "one", "1", "two", "2") else at + 1
        if lost_one and line.typed(lost).startswith(("firef", "ff")) and _is_stated(line, at):
            return True
    return False


def _is_in_distress(line: Line, at: int, is_a_unit: bool) -> bool:
    said = line.skip(at, "filler")
    end = line.says(said, "distress")
    if not end or said > at + _MOST_WORDS_BETWEEN or line.breaks(at) or line.means(said, "oos"):
        return False
    word = line.word(said)
    if is_a_unit:  # "E1 down" is a breakdown, and "E1 trapped occupant" is a report
        return word in ("trapped", "disoriented", "out") and not line.says(end, "counted", "not-a-name")
    if word in ("down", "lost", "missing") and line.word(at - 1) in ("crew", "crews"):
        return line.breaks(end) or line.word(end) in ("in", "inside")
    return word != "down" or line.word(end) not in ("to", "the", "for")


def _is_stated(line: Line, at: int) -> bool:
    """A family's member and a utility's crew are not ours, and "no firefighters missing" is good news."""
    if line.word(at - 1) in ("family", "tree", "line", "road", "staff") or line.says(at - 1, "utility", "electric"):
        return False
    return hedge_in(line, max(0, at - 2), at) != "denial" and line.word(at - 1) not in ("0", "zero")


def with_its_caller(heard: Line) -> str:
    """What was heard, beginning with the unit or the call that it is about, as the command wants it."""
    units = units_named(heard)
    if units:
        unit, start, end = units[0]
        if start == 0 and heard.op.unit_named(heard.words(0, end)) is unit and end <= 3:
            return heard.text
        opens = heard.skip(0, "filler", "link", "own-word") >= start or heard.words(0, start).casefold() == "this is"
        is_alone = not heard.op.maydays_in_force() and all(other is unit for other, _, _ in units)
        if opens:
            return f"{unit.name} {heard.words(end, heard.size)}".strip()
        if is_alone and heard.word(start - 1) not in _NOT_THE_CALLER:
            return f"{unit.name} {heard.text}"
        return heard.text
    for at in range(heard.size):
        is_led = heard.word(at - 1) in ("at", "@") or heard.means(at, "call") or (at <= 1 and heard.word(0) == "on")
        named = calls_at(heard, at) if is_led or at == 0 else None
        if named and len(named.calls) == 1 and (is_led or named.by in ("address", "street")):
            return f"{named.calls[0].number}: {heard.text}"
    return heard.text
