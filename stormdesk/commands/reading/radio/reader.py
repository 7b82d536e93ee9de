"""The reader of radio talk. It is pure, and can be called without the strict grammar."""

from collections.abc import Callable

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.commands.reading.radio.call_names import Named, calls_at, is_a_count
from stormdesk.commands.reading.radio.call_signs import units_named
from stormdesk.commands.reading.radio.gathering.choosing import order_gathered
from stormdesk.commands.reading.radio.guards.notes import checked_as_a_note, without_ranking_names
from stormdesk.commands.reading.radio.guards.remarks import checked_for_other_calls
from stormdesk.commands.reading.radio.guards.statuses import check_queueing
from stormdesk.commands.reading.radio.hedges import Hedged
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, best_location, location_at
from stormdesk.commands.reading.radio.masking import mask_streets
from stormdesk.commands.reading.radio.name_words import is_often_in_names, is_suffix
from stormdesk.commands.reading.radio.new_calls import new_call_in
from stormdesk.commands.reading.radio.orders import Orders, reading_of
from stormdesk.commands.reading.radio.sentences import order_line
from stormdesk.commands.reading.readings import Interpretation, Reading
from stormdesk.model.calls.priority import Priority
from stormdesk.model.errors import Refusal
from stormdesk.model.policy.radio import CALL_ACTIONS, UNIT_ACTIONS, UNIT_TYPES

_LEADS_TO_A_CALL = ("at", "on", "to", "for", "is", "if", "working")
_KEEPING = {"note", "news", "call"}
_RAISING = ("call", "note", "news", "mayday", "working")  # the commands that make a threat known

Order = Callable[[Orders], None]  # a way to read a line


def read_radio(line: Line, when: str = "") -> Interpretation:
    """What a free line means. `when` is a time that was given in brackets."""
    mask_streets(line)
    read = checked_for_other_calls(line, _read(line, when))
    return checked_as_a_note(line, without_ranking_names(line, read))


def _read(line: Line, when: str) -> Interpretation:
    try:
        first = _ordered(order_line, line, when, pick=0)
    except Refusal as why:
        return _gathered(line, when) or in_doubt(line, when, why, ())
    names = {request.command.name for request in first.requests}
    is_only_kept = names <= {"note", "news"} or (first.doubt is not None and names <= _KEEPING)
    is_a_note = line.means(0, "note") and line.word(0) != "update"
    gathered = _gathered(line, when) if is_only_kept and not is_a_note else None
    return gathered or _with_choices(order_line, first, when)


def _gathered(line: Line, when: str) -> Interpretation | None:
    try:
        return _with_choices(order_gathered, _ordered(order_gathered, line, when, pick=0), when)
    except Refusal:
        return None


def _with_choices(order: Order, first: Orders, when: str) -> Interpretation:
    line = first.line
    if first.doubt is None:
        return Interpretation((first.reading(),), free=True)
    readings = [first.reading()]
    for pick in range(1, first.options):
        try:
            readings.append(_ordered(order, line, when, pick).reading())
        except Refusal:
            continue
    return in_doubt(line, when, first.doubt, tuple(readings))


def _ordered(order: Order, line: Line, when: str, pick: int) -> Orders:
    orders = Orders(line, when, pick)
    try:
        order(orders)
    except Refusal as why:
        if not orders.new_calls or isinstance(why, Hedged):
            raise
        orders.ask(why)  # a remark that cannot be read must not lose the call before it
    if not orders.requests:
        raise Refusal("That changes nothing on the board.")
    check_queueing(orders)
    return orders


def in_doubt(line: Line, when: str, why: Refusal, readings: tuple[Reading, ...]) -> Interpretation:
    """A line that a person must decide on, unless it reports a threat to life at a call that is known."""
    units = [unit for unit, _, _ in units_named(line)]
    unit_name = units[0].name if units else ""
    named = _call_named(line)
    number = named.calls[0].number if named else ""
    current = next((unit.current for unit in units if unit.current), None)
    if current and not number:
        number = line.op.number_of(current.call)
    if not tells_of_a_threat(line):
        place = None if readings or named or units else best_location(line, 0, line.size)
        if place and place.kind is Kind.HOUSE and place.end - place.start < line.size and not isinstance(why, Hedged):
            readings = (_raising(line, when, ""),)
        return Interpretation(readings, why, free=True, call=number, unit=unit_name)

    raising = [reading for reading in readings if any(each.command.name in _RAISING for each in reading.requests)]
    if not raising:
        raising = [_raising(line, when, number)]
        is_supposed = isinstance(why, Hedged) and why.is_supposed
        if number and not readings and not is_supposed and isinstance(why, Hedged):
            return Interpretation((raising[0],), free=True)
    others = [reading for reading in readings if reading not in raising]
    return Interpretation((*raising, *others), why, free=True, call=number, unit=unit_name, threat=True)


def _raising(line: Line, when: str, number: str) -> Reading:
    if number:
        return reading_of(Request(COMMANDS["note"], {"call": number, "text": line.text}, when))
    call = new_call_in(line, line.skip(0, "question", "condition"), line.size)
    values = {"nature": call.nature or line.text, "address": call.address, "note": call.note}
    return reading_of(Request(COMMANDS["call"], values, when))


def _call_named(line: Line) -> Named | None:
    """The first call that the line surely names."""
    in_units = {at for _, start, end in units_named(line) for at in range(start, end)}
    for at in range(line.size):
        named = None if at in in_units or line.means(at, "link") else calls_at(line, at)
        if named is None or len(named.calls) != 1 or named.by == "nature" or is_a_count(line, named):
            continue
        is_led = line.word(at - 1) in _LEADS_TO_A_CALL or line.says(at - 1, *CALL_ACTIONS)
        if named.by != "number" or ((at == 0 or is_led) and not line.says(named.end, "minutes")):
            return named
    return None


def tells_of_a_threat(line: Line) -> bool:
    """Triage would take "Rescue 1", "boat 45" or "the medic is transporting" for word of a threat, so it sees none."""
    hidden = {at for _, start, end in units_named(line) for at in range(start, end)}
    for at in range(line.size):
        end = line.says(at, *UNIT_TYPES, "apparatus")
        after = line.skip(end, "filler", "denial", "plan")
        if end and line.is_digits(end) and not location_at(line, end) and not line.means(end + 1, "counted"):
            hidden.update(range(at, end + 1))
        elif end and line.means(after, *UNIT_ACTIONS) and not line.has_trouble(range(at)[-1:]):
            hidden.update(range(at, end))
    for at in line.find(0, line.size, "working"):
        if line.word(0) in ("negative", "neg") and line.next_break(0) > at:
            hidden.update(range(line.phrase(at)[1]))
    named = _call_named(line)
    if named and named.by in ("street", "address"):  # Elk Meadow, Ferry Ln
        hidden.update(range(named.start, named.end))
    for at in range(1, line.size):  # "at the house fire" tells nothing new of a call that is open
        known = calls_at(line, at) if line.word(at) == "the" and line.word(at - 1) in ("at", "to", "for") else None
        if known and known.by == "nature" and all(call.priority is Priority.HIGH for call in known.calls):
            hidden.update(range(at, known.end) if known.calls else ())
    hidden.update(at for at in range(line.size) if is_suffix(line, at + 1) and is_often_in_names(line, at))
    for at in line.find(0, line.size, *UNIT_ACTIONS):
        if not line.means(at, "weak", "crew") or line.means(at, "transporting"):
            hidden.update(range(at, line.phrase(at)[1]))
    words = (token.pause + " " + line.text[token.start : token.end] for token in line.tokens)
    return Orders(line, "").is_a_threat("".join(word for at, word in enumerate(words) if at not in hidden))
