"""Words that no head accounted for. They are kept as a note, unless they could change what the line orders."""

from stormdesk.commands.reading.radio.call_names import calls_at, calls_in
from stormdesk.commands.reading.radio.call_signs import unit_at
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location
from stormdesk.commands.reading.radio.name_words import is_a_rare_suffix, is_suffix
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import SENDING, Clause
from stormdesk.model.phrases import brief
from stormdesk.model.policy.radio import UNIT_TYPES
from stormdesk.model.units.unit import Unit

_CORRECTS = ("no", "or", "rather", "sorry", "correction", "actually", "wait")
_IMPERATIVES = ("cancel", "disregard", "divert", "recall", "release", "forget", "skip", "reassign", "redirect")
_MOVES = ("enroute", "onscene", "clear", "available", "oos", "divert", "send")
_ENDINGS = ("close", "closed", "cancel", "hold", "unassign", "clear", "available")
_OTHERS = ("source", "police", "utility", *UNIT_TYPES)  # an order about these is not one for the board
_LEAVES_IT_SO = ("keep", "keeping", "leave", "leaving", "until", "til", "till", "unless", "get")


def check_leftovers(orders: Orders, clauses: list[Clause]) -> None:
    """A new call is never held up for its remarks, and a mere note orders nothing."""
    if orders.doubt or orders.new_calls or orders.only_notes:
        return
    for clause in clauses:
        start = clause.tail if clause.acts else clause.start
        doubt = _governed(orders, clause)
        if not doubt and start < clause.end:
            words = range(start, clause.end)
            doubt = _loose_unit(orders, words) or _loose_order(orders, clause, words) or _other_place(orders, clause)
        if doubt:
            orders.ask(doubt)
            return


def _quoted(line: Line, start: int, end: int) -> str:
    return f'"{brief(line.words(start, end), 30)}"'


def _governed(orders: Orders, clause: Clause) -> str:
    """As in "keep E2 available", where the word before a head makes it no report."""
    line = orders.line
    if not clause.acts or not clause.units or line.breaks(clause.start) or clause.action in ("", *SENDING):
        return ""
    if line.word(clause.start - 1) in _LEAVES_IT_SO and any(unit.current for unit in clause.units):
        return f"{_quoted(line, clause.start - 1, clause.end)} may not be so yet."
    return ""


def _loose_unit(orders: Orders, words: range) -> str:
    """A unit that is given nothing, though the words beside it correct the line or tell it to move."""
    line = orders.line
    for at in words:
        unit, after = unit_at(line, at)
        if unit is None or line.is_digits(at) or any(each.values.get("unit") == unit.name for each in orders.requests):
            continue
        is_a_correction = line.word(at - 1) in _CORRECTS
        is_included = line.word(after) in ("too", "also", "same") and line.breaks(after + 1)
        if is_a_correction or is_included or (_is_moved(line, at, after) and not hedge_in(line, words.start, at)):
            return f"It is not plain what that says of {unit.name}."
    return ""


def _is_moved(line: Line, start: int, end: int) -> bool:
    """Whether a unit's name has a status or a call beside it."""
    if line.means(end, *_MOVES) and not line.means(end, "weak", "filler"):
        return True
    if line.word(end) == "to" and calls_at(line, end + 1):
        return True
    if line.op.numbered(line.typed(end)) and not line.says(end + 1, "counted", "minutes"):
        return True
    follows_a_status = any(line.means(before, *_MOVES) == start for before in range(start)[-3:])
    return follows_a_status and not line.breaks(start) and line.breaks(end)


def _loose_order(orders: Orders, clause: Clause, words: range) -> str:
    """As in "E1 disregard that and take 7", where E1 would only have 7 queued."""
    line = orders.line
    unit, _ = unit_at(line, words.start)
    if unit and clause.action in ("hold", "close") and not clause.named and not line.breaks(words.start):
        return f"That is said of a call, and {unit.name} is a unit."
    if clause.action in _ENDINGS:  # the words are its reason
        return ""
    if clause.action in SENDING and line.word(words.start) == "then" and line.is_digits(words.start + 1):
        return f"{_quoted(line, words.start, words.stop)} may be another call."
    queues = any(_has_only_queued(orders, unit) for unit in orders.units)
    for at in words:
        opens = at == words.start or line.breaks(at) or line.means(at - 1, "joiner") or at == clause.tail
        is_an_order = opens and line.word(at) in _IMPERATIVES and not line.find(at, words.stop, *_OTHERS)
        if (is_an_order and not line.means(at, "weak")) or (queues and line.word(at) in ("instead", "first")):
            return f"{_quoted(line, at, words.stop)} may be an order too."
    return ""


def _has_only_queued(orders: Orders, unit: Unit) -> bool:
    if unit.current is None or not orders.has("assign", unit=unit.name):
        return False
    return orders.call_of(unit) == orders.line.op.number_of(unit.current.call)


def _other_place(orders: Orders, clause: Clause) -> str:
    """The call was named by a word or two, and what follows them says somewhere else."""
    line = orders.line
    named = clause.named
    if named is None or named.by_number or named.end != clause.tail or line.breaks(named.end) or not clause.acts:
        return ""
    after = named.end
    is_a_longer_name = line.says(after, "landmark") or is_suffix(line, after) or is_a_rare_suffix(line, after)
    is_a_longer_name = is_a_longer_name or (line.is_capitalized(after) and line.is_capitalized(after - 1))
    is_by_street = named.by != "nature" and not line.is_digits(named.start)
    if is_by_street and is_a_longer_name and after not in line.trouble and not line.means(after, "counted"):
        return f"{_quoted(line, named.start, after + 1)} may be somewhere else."
    place = best_location(line, after, min(clause.end, line.next_break(after))) if named.by == "nature" else None
    if place is None or (place.kind < Kind.STREET and line.word(place.start - 1) != "on"):
        return ""
    there = calls_in(line, place)
    if there is None or not any(call in named.calls for call in there.calls):
        return f"That call is not at {_quoted(line, place.start, place.end)}."
    return ""
