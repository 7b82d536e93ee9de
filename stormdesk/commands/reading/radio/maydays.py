"""A Mayday however it is spelled or said, and whose it is."""

import re
from itertools import groupby

from stormdesk.commands.reading.radio.call_names import Named, calls_at, is_a_count
from stormdesk.commands.reading.radio.call_signs import unit_at, units_named
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.name_words import is_suffix
from stormdesk.model.letters import edits_between
from stormdesk.model.policy.radio import UNIT_TYPES

_RUN_TOGETHER = re.compile(r"(?i)(?:m+a+y+d+a+y+(?!s\b))+")
_LETTERS = frozenset("mayd")
_NOT_SLIPS = ("monday", "payday", "maydays", "midday", "malady", "madam", "daddy", "mandy", "maddy", "mazda", "heyday")
_FALLS = ("down", "fell", "collapsed", "collapse")
_MOST_WORDS_OF_A_COUNT = 5  # as in "with one of its crew"
_MOST_WORDS_BETWEEN = 2  # as in "firefighter is still trapped"
_LEADS_TO_THE_WORD = (
    *("a", "an", "is", "are", "just", "we", "weve", "i", "has", "have", "got", "theres", "there", "with", "now"),
    *("call", "calls", "called", "calling", "declare", "declares", "declared", "declaring", "transmitting", "reports"),
)
_WITHIN_A_DENIAL = (
    *("a", "the", "any", "is", "has", "have", "been", "ever", "actually", "really", "hear", "heard"),
    *("call", "called", "calling", "declare", "declared", "declaring", "transmit", "transmitted"),
)
_LEADS_TO_A_CALL = ("at", "@", "on", "in", "from", "for")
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
        is_a_verb = typed == "may" and line.typed(at + 1) in ("say", "pay", "lay", "stay")
        return 0 if is_a_verb else at + 2
    return 0


def _is_a_slip(word: str) -> bool:
    if not 5 <= len(word) <= 8 or word in _NOT_SLIPS or len(_LETTERS.intersection(word)) < 3 or not word.isalpha():
        return False
    return edits_between(word, "mayday") <= (2 if set(word) <= _LETTERS else 1)


def is_only_a_street(line: Line) -> bool:
    """As in "tree down 12 Mayday Lane"."""
    said = [at for at in range(line.size) if line.typed(at) == "mayday"]
    return bool(said) and all(at > 0 and is_suffix(line, at + 1) for at in said)


def is_only_talked_of(line: Line) -> bool:
    """Whether each "mayday" is a topic, as in "review the mayday procedure" and "the mayday last year"."""
    said = [at for at in range(line.size) if line.typed(at) in ("mayday", "maydays")]
    return bool(said) and all(_is_a_topic(line, at) for at in said)


def _is_a_topic(line: Line, at: int) -> bool:
    if line.typed(at) == "maydays" or (line.says(at + 1, "mayday-topic") and not line.breaks(at + 1)):
        return True
    start = max((before for before in range(at + 1) if line.breaks(before)), default=0)
    end = line.next_break(at)
    has_a_verb = any(line.says(before, "mayday-verb") for before in range(start, at))
    is_denied = hedge_in(line, start, at) == "denial"  # "this is not a drill mayday"
    is_scheduled = line.word(at + 1) in ("is", "was") and any(
        line.says(each, "mayday-topic") for each in range(at, end)
    )
    is_not_now = any(line.says(each, "mayday-past") for each in range(start, end))
    is_overheard = any(line.says(each, "not-now") for each in range(start, at)) and not units_named(line)
    return ((has_a_verb or is_overheard) and not is_denied) or is_scheduled or is_not_now


def is_denied(line: Line) -> bool:
    """Whether each "mayday" is denied, as in "nobody has called a mayday", but not in "E1 not answering, mayday"."""
    said = [at for at in range(line.size) if line.typed(at) == "mayday" and line.typed(at - 1) != "mayday"]
    return bool(said) and all(_follows_a_denial(line, at) for at in said)


def _follows_a_denial(line: Line, at: int) -> bool:
    while not line.breaks(at) and line.word(at - 1) in _WITHIN_A_DENIAL:
        at -= 1
    return not line.breaks(at) and any(line.says(before, "denial") == at for before in range(at)[-2:])


def tells_of_distress(line: Line) -> bool:
    """Whether anything beside the word says that somebody is in trouble."""
    said = (at for at in range(line.size) if line.says(at, "distress"))
    return any(hedge_in(line, max(0, at - 2), at) != "denial" for at in said)


def heard_in(line: Line) -> str:
    """The line without the word, or those that only lead up to it, as "is calling a" does."""
    kept: list[int] = []
    for at in range(line.size):
        if line.typed(at) == "mayday":
            while kept and line.word(kept[-1]) in _LEADS_TO_THE_WORD:
                kept.pop()
        else:
            kept.append(at)
    pieces = []
    for _, stretch in groupby(enumerate(kept), lambda pair: pair[1] - pair[0]):
        positions = [at for _, at in stretch]
        pieces.append(line.words(positions[0], positions[-1] + 1))
    return " ".join(pieces)


def tells_of_one_of_ours(line: Line) -> bool:
    """Whether a firefighter is down, trapped or missing, which is a Mayday though nobody used the word."""
    if not any(line.says(at, "distress") or line.word(at) in ("downed", *_FALLS) for at in range(line.size)):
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
        is_a_units_own = (
            line.word(at) in ("lost", "missing") and line.word(lost) in ("man", "guy", "member") and units_named(line)
        )
        if lost_one and (line.typed(lost).startswith(("firef", "ff")) or is_a_units_own) and _is_stated(line, at):
            return True
        if _falls_on_one_of_ours(line, at) and _is_stated(line, at):
            return True
    return False


def may_tell_of_one_of_ours(line: Line) -> bool:
    """As in "E1 lost contact with two firefighters", and "E1 has a man down" at a fire, who may be a civilian."""
    for at in range(line.size):
        lost = line.says(at, "no-answer", "cannot-find")
        if lost and _is_stated(line, at) and _ours_follow(line, lost):
            return True
        is_down = line.word(at) in ("man", "guy", "men", "guys") and line.says(at + 1, "distress")
        if is_down and line.word(at + 1) != "trapped" and _is_stated(line, at) and _is_from_a_fire(line):
            return True
    return False


def _ours_follow(line: Line, start: int) -> bool:
    for at in range(start, min(line.size, start + _MOST_WORDS_OF_A_COUNT)):
        if unit_at(line, at)[0] and not line.is_digits(at):  # a unit that does not answer has its own procedure
            return False
        if line.says(at, "firefighter") or line.word(at) in ("guy", "guys", "men"):
            return not line.says(at - 1, "utility", "electric") and line.word(at - 1) not in ("family", "tree", "road")
    return False


def _is_from_a_fire(line: Line) -> bool:
    calls = (line.op.calls[unit.current.call] for unit, _, _ in units_named(line) if unit.current)
    return any(call.call_type.endswith(("fire", "collapse")) for call in calls)


def _falls_on_one_of_ours(line: Line, at: int) -> bool:
    """As in "the ceiling came down on E1's crew"."""
    if line.word(at) not in _FALLS or line.word(at + 1) not in ("on", "onto"):
        return False
    whose = line.skip(at + 2, "filler")
    end = line.says(unit_at(line, whose)[1], "firefighter")
    return bool(end) and not line.says(end, "counted", *UNIT_TYPES)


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
    numbered = heard.units_numbered(heard.number(0)) if heard.is_digits(0) else []
    is_a_count_of_people = len(heard.typed(0)) == 1 and heard.says(1, "counted")
    if not units and len(numbered) == 1 and not heard.op.numbered(heard.typed(0)) and not is_a_count_of_people:
        units = [(numbered[0], 0, 1)]
    if units:
        unit, start, end = units[0]
        if start == 0 and heard.op.unit_named(heard.words(0, end)) is unit and end <= 3:
            return heard.text
        opens = heard.skip(0, "filler", "link", "own-word") >= start or heard.words(0, start).casefold() == "this is"
        is_alone = not heard.op.maydays_in_force() and all(other is unit for other, _, _ in units)
        if opens:
            return f"{unit.name} {heard.words(end, heard.size)}".strip()
        is_called_by = heard.word(start - 1) == "by" and heard.word(start - 2) in ("called", "declared", "transmitted")
        if is_alone and (is_called_by or heard.word(start - 1) not in _NOT_THE_CALLER):
            return f"{unit.name} {heard.text}"
        return heard.text
    named = call_of_the_mayday(heard)
    if named is None or (named.start == 0 and named.by == "number" and not heard.words(1, heard.size)):
        return heard.text
    unit_there = heard.op.unit_named(heard.words(named.end, named.end + 2))  # "on Oak tower 1 ff out of air"
    is_there = unit_there and unit_there.current and unit_there.current.call == named.calls[0].id
    if unit_there and is_there and not heard.op.maydays_in_force():
        return f"{unit_there.name} {heard.text}"
    return f"{named.calls[0].number}: {heard.text}"


def call_of_the_mayday(heard: Line) -> Named | None:
    """The one call that the words name. A bare number may be a floor or a count, so it needs "at", or crews there."""
    in_units = {at for _, start, end in units_named(heard) for at in range(start, end)}
    for at in range(heard.size):
        named = None if at in in_units or heard.means(at, "link") else calls_at(heard, at)
        if named is None or len(named.calls) != 1 or is_a_count(heard, named):
            continue
        is_led = heard.word(at - 1) in _LEADS_TO_A_CALL
        has_crews = bool(named.calls[0].working)
        if named.by == "number":
            is_first = at == 0 or (at == 1 and is_led)
            goes_on = heard.says(named.end, "distress", "firefighter") or heard.word(named.end) in ("floor", "fl")
            if heard.word(at - 1) in ("at", "@") or (is_first and has_crews and (is_led or not goes_on)):
                return named
        elif named.by == "nature":
            if is_led and has_crews and heard.word(at) == "the" and "fire" in heard.words(at, named.end).casefold():
                return named
        elif named.by != "street" or is_led or (has_crews and heard.word(named.end) != "county"):
            return named
    return None
