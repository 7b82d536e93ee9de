"""The units, calls and actions that a line has anywhere in it, whatever words lie between them."""

from collections.abc import Sequence

from msgspec import Struct

from stormdesk.commands.reading.radio.call_names import Named, calls_at, is_a_count
from stormdesk.commands.reading.radio.call_signs import unit_at, units_named
from stormdesk.commands.reading.radio.hedges import hedge_at, trailing_hedge
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, location_at
from stormdesk.commands.reading.radio.name_words import is_suffix
from stormdesk.model.policy.radio import CALL_ACTIONS, HEDGES
from stormdesk.model.units.unit import Unit

_LEADS_TO_A_CALL = ("at", "on", "for", "to", "re", "from", "off", "about")
_REACH_OF_A_DENIAL = 3  # words


class Said(Struct, frozen=True):
    """A phrase of the line, with the meaning that it is taken in."""

    meaning: str
    start: int
    end: int


class Parts:
    """What a line names, and which of its words are left over."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.signs = units_named(line)
        self.units: list[Unit] = list({unit.key: unit for unit, _, _ in self.signs}.values())
        self._taken = {at for _, start, end in self.signs for at in range(start, end)}
        self.calls: list[Named] = []
        at = 0
        while at < line.size:
            named = self._call_at(at)
            if named:
                self.calls.append(named)
                self._taken.update(range(named.start, named.end))
            at = named.end if named else at + 1

    def _call_at(self, at: int) -> Named | None:
        line = self.line
        if at in self._taken or line.means(at, "link"):
            return None
        follows_an_order = any(line.means(before, *CALL_ACTIONS, "errand") == at for before in range(at)[-3:])
        named = calls_at(line, at) or (self._number_after_an_order(at) if follows_an_order else None)
        if named is None or not self._taken.isdisjoint(range(named.start, named.end)):
            return None
        is_led = at == 0 or follows_an_order or line.word(at - 1) in _LEADS_TO_A_CALL or line.says(at - 1, "send")
        if named.by == "number":
            is_an_amount = is_a_count(line, named) or line.says(named.end, "minutes")
            return named if is_led and not is_an_amount else None
        if named.by == "nature":
            is_definite = line.word(at) == "the" and (is_led or line.word(at - 1) in ("has", "have", "got"))
            return named if is_definite or (at == 0 and not named.one_of and not line.says(at, "source")) else None
        is_a_name = named.by != "street" or line.is_unknown(at) or is_suffix(line, named.end - 1)
        return named if is_led or is_a_name else None

    def _number_after_an_order(self, at: int) -> Named | None:
        """In "close 11 county road crew got it" the number is a call's, since more than an address follows."""
        line = self.line
        calls = line.op.numbered(line.typed(at))
        place = location_at(line, at)
        if len(calls) != 1 or place is None or line.breaks(place.end) or line.typed(place.end - 1) != "road":
            return None
        return Named(tuple(calls), at, at + 1, "number") if place.kind is Kind.HOUSE else None

    def said(self, *meanings: str) -> list[Said]:
        """The phrases that have one of the meanings and are in no name. Each takes the first meaning that it has."""
        line = self.line
        found = []
        for at in line.find(0, line.size, *meanings):
            has, end = line.phrase(at)
            if at not in self._taken:
                found.append(Said(next(meaning for meaning in meanings if meaning in has), at, end))
        return found

    def start_of_part(self, at: int) -> int:
        """Where the stretch between punctuation begins that has a position in it."""
        return max((before for before in range(at + 1) if self.line.breaks(before)), default=0)

    def is_hedged(self, said: Said, allowed: tuple[str, ...] = ()) -> bool:
        """Whether a word before a phrase in its part of the line, or just after it, keeps it from being so."""
        line = self.line
        if line.word(said.start - 1) in ("to", "be", "about", "from", "or") and not line.breaks(said.start):
            return True
        for at in line.find(self.start_of_part(said.start), said.start, *HEDGES):
            kind = hedge_at(line, at)
            is_far = kind == "denial" and said.start - at > _REACH_OF_A_DENIAL and line.word(at) in ("no", "nobody")
            is_far = is_far or (kind == "hearsay" and line.word(at - 2) == "than")  # "worse than we thought"
            if kind and kind not in allowed and not is_far and at not in self._taken:
                return True
        after = said.end
        while after in self._taken or line.word(after) in ("it", "that", "them"):
            after += 1
        return bool(trailing_hedge(line, said.meaning, after, line.size))

    def after_subject(self) -> str:
        """The line without the unit or the call's number that it opens with."""
        ends = [end for _, start, end in self.signs if start == 0]
        ends += [named.end for named in self.calls if named.start == 0 and named.by_number]
        return self.line.words(max(ends, default=0), self.line.size)

    def rest(self, *used: Said) -> str:
        """The words that are in no name and none of these phrases, less the small ones at the ends of each stretch."""
        line = self.line
        taken = self._taken.difference(self._telling()).union(*(range(said.start, said.end) for said in used))
        stretches = []
        start = 0
        for at in range(line.size + 1):
            if at in taken or at == line.size:
                stretches.append(self._trimmed(start, at))
                start = at + 1
        return ", ".join(filter(None, stretches))

    def _telling(self) -> list[int]:
        """The words of calls' names that tell something too, as "smoke" does in "Oak St smoke in the walls"."""
        telling: list[int] = []
        for named in self.calls:
            words = range(named.start, named.end)
            if named.by == "nature" and len(self.calls) > 1:
                telling += words
            elif named.by != "nature":
                first = next((at for at in words[1:] if at in self.line.trouble), named.end)
                telling += range(first, named.end)
        return telling

    def _trimmed(self, start: int, end: int) -> str:
        line = self.line
        small = ("joiner", "filler", "link", "raise", "lower")
        if all(line.says(at, *small, "call") or line.word(at) in ("go", "that") for at in range(start, end)):
            return ""
        while line.word(start) in ("is", "are", "was", "and", "then"):
            start += 1
        while end > start and not line.breaks(end) and (line.says(end - 1, *small) or line.word(end - 1) == "go"):
            if line.word(end - 1) in ("it", "up", "in", "on", "them", "back", "going") and not line.says(
                end - 2, *small
            ):
                break
            end -= 1
        return line.words(start, end)


def names_another_unit(line: Line, words: range, meant: Sequence[Unit]) -> bool:
    """Whether some other unit could be the subject of what is said after these words."""
    for at in words:
        unit, _ = unit_at(line, at)
        numbered = line.units_numbered(line.number(at)) if len(line.typed(at)) > 1 and line.is_digits(at) else []
        is_an_object = not line.breaks(at) and line.word(at - 1) in ("to", "by", "with", "for", "from", "per", "of")
        if unit is None and len(numbered) == 1 and line.means(at + 1, "own-word", "filler"):
            unit = numbered[0]
        if unit and unit not in meant and not is_an_object:
            return True
    return False


def names_another_call(line: Line, words: range, meant: Sequence[str]) -> bool:
    """Whether some other call, open or new, could be the subject of what is said after these words."""
    in_units = {at for _, start, end in units_named(line) for at in range(start, end)}
    at = words.start
    while at < words.stop:
        named = None if at in in_units or line.means(at, "link") else calls_at(line, at)
        if named is None or not _could_be_a_subject(line, named):
            at += 1
        elif named.calls and all(call.number not in meant for call in named.calls):
            return True
        else:
            at = named.end
    return False


def _could_be_a_subject(line: Line, named: Named) -> bool:
    at = named.start
    opens = line.breaks(at) or at == 0 or bool(line.says(at - 1, "joiner", "raise", "lower", *CALL_ACTIONS))
    if named.by == "number":
        goes_on = line.says(named.end, "filler", "request", "own-word", *CALL_ACTIONS) or line.breaks(named.end)
        goes_on = goes_on or line.says(at - 1, "raise", "lower")
        return not is_a_count(line, named) and (opens or line.word(named.end) == "is") and bool(goes_on)
    if named.by == "nature":
        is_definite = line.word(at) == "the" and (opens or line.word(at - 1) in ("has", "have"))
        if line.says(at, "source"):  # "alarm co"
            return False
        return is_definite or at == 0 or (opens and named.end > at + 1)
    return not (line.word(at) == "the" and named.end == at + 2 and line.says(at + 1, "not-a-name"))  # "on the house"
