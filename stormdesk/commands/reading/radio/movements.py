"""Sending units, and their reports of where they are going or have come to."""

from stormdesk.commands.reading.radio.call_names import calls_at, calls_in
from stormdesk.commands.reading.radio.call_signs import unit_at
from stormdesk.commands.reading.radio.evidence import names_another_trouble
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.locations import Kind, Location, best_location, location_at
from stormdesk.commands.reading.radio.new_calls import is_new_trouble, take_calls
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import HELPS, Clause
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit

_OPENS_A_REMARK = ("as", "for", "with", "w", "there", "over", "code", "instead", "next", "first", "in", "out")
_AT_ONCE = ("now", "asap", "immediately", "stat")
_THE_SCENE = ("scene", "call", "it", "location", "address", "incident")


def order_move(orders: Orders, clause: Clause, units: list[Unit], action: str, words: str) -> None:
    line = orders.line
    if clause.named:
        calls = orders.numbers(clause.named)
        _check_target(orders, clause, units)
    elif action != "onscene" and _call_further_on(orders, clause, units):
        calls = _call_further_on(orders, clause, units)
    elif _leads_to_a_place(orders, clause, units, action):
        calls = _calls_at_the_place(orders, clause)
        if line.words(clause.verb, clause.tail).casefold() in HELPS and clause.verb >= 0:
            words = line.words(clause.verb, clause.end)
        words = "" if orders.new_calls or len(calls) > 1 else words
    elif action in ("enroute", "onscene") and not (orders.new_calls and orders.calls):
        calls = _other_call_meant(orders, clause, units)
    elif orders.calls:
        calls = orders.calls
    else:
        raise Refusal(f"Say which call {units[0].name} goes to.")

    for unit in units:
        if action in ("send", "divert"):
            _send(orders, unit, calls, action, is_news=bool(words))
        else:
            _arrive_or_respond(orders, unit, calls, "onscene" if action == "onscene" else "enroute")
    orders.calls = calls or [orders.call_of(unit) for unit in units]
    if words and not any(orders.calls) and orders.is_a_threat(words):
        raise Refusal(f"{units[0].name} is not on a call.")
    is_only_a_purpose = action in ("send", "divert") and line.word(clause.tail) in ("next", "first", "instead")
    if is_only_a_purpose or _only_names_the_call(orders, clause, words):
        return
    if action in ("send", "divert"):
        orders.note(orders.calls, words)
    else:
        orders.report(units, orders.calls, words)


def _call_further_on(orders: Orders, clause: Clause, units: list[Unit]) -> list[str]:
    """The call of "E1 responding code 3 to 7", for a unit that is on none."""
    line = orders.line
    if any(map(orders.call_of, units)) or line.word(clause.tail) == "to":
        return []
    for at in range(clause.tail + 1, min(clause.end, line.next_break(clause.tail)) - 1):
        named = calls_at(line, at + 1) if line.word(at) == "to" else None
        if named and named.by_number and named.end == clause.end and not line.has_trouble(range(clause.tail, at - 1)):
            return orders.numbers(named)
    return []


def _other_call_meant(orders: Orders, clause: Clause, units: list[Unit]) -> list[str]:
    """Asks, if the words after a status fit a call in the unit's queue better than the one that it is on."""
    line = orders.line
    unit = units[0]
    if len(units) > 1 or not unit.current or not unit.queue or clause.tail >= line.size:
        return []
    call_type = line.board.triage.rank(line.words(clause.tail, line.size)).call_type
    if not call_type or call_type == line.op.calls[unit.current.call].call_type:
        return []
    queued = (line.op.calls[waiting.call] for waiting in unit.queue)
    better = next((call for call in queued if call.call_type == call_type), None)
    if better is None or not orders.choose((True, False), f"That may be said of call {better.number}, in the queue."):
        return []
    orders.add("divert", unit=unit.name, call=better.number)
    orders.move(unit, better.number)
    return [better.number]


def _only_names_the_call(orders: Orders, clause: Clause, words: str) -> bool:
    """As the last word of "E1 to the Bear Creek slide" does."""
    if clause.named is None or clause.named.by_number or clause.named.end + 1 != clause.end:
        return False
    return not orders.line.breaks(clause.tail) and not orders.is_a_threat(words)


def _check_target(orders: Orders, clause: Clause, units: list[Unit]) -> None:
    named = clause.named
    assert named
    if named.unsure and named.end == clause.tail:
        orders.ask(f'"{orders.line.words(named.start, named.end + 1)}" may be an address.')
    if clause.other and any(orders.call_of(unit) not in orders.numbers(clause.other) for unit in units):
        orders.ask(f"{units[0].name} is not on the call that it is to leave.")


def _leads_to_a_place(orders: Orders, clause: Clause, units: list[Unit], action: str) -> bool:
    """Whether the free text says where, though it names no open call in so many words."""
    line = orders.line
    if clause.tail >= clause.end:
        return False
    after = line.skip(clause.tail, "link", "filler")
    if line.word(after) in _THE_SCENE and not line.is_digits(after + 1):
        return False
    is_a_remark = line.breaks(clause.tail) or line.word(clause.tail) in _OPENS_A_REMARK
    is_sent = action in ("send", "divert", "heading")
    if orders.new_calls and line.word(clause.tail) == "to" and _names_nothing(line, after, clause.end):  # "to check it"
        return False
    if line.word(clause.tail) == "to" or (is_sent and not (orders.calls and is_a_remark)):
        return after < clause.end or not orders.calls
    is_led = line.word(clause.tail) in ("at", "@", "on") or line.word(clause.tail - 1) == "at"
    place = location_at(line, after)
    if place and place.kind >= Kind.STREET and (is_led or place.is_exact):
        return all(not unit.current or line.op.calls[unit.current.call].address for unit in units)
    if is_led and line.word(clause.tail + 1) == "the" and _ends_with_another_street(orders, clause, units):
        return True
    if is_led and line.is_digits(after) and line.breaks(after + 1):
        return True
    return not any(map(orders.call_of, units)) and best_location(line, clause.tail, clause.end) is not None


def _names_nothing(line: Line, start: int, end: int) -> bool:
    has_a_name = any(unit_at(line, at)[0] or line.is_digits(at) or line.is_unknown(at) for at in range(start, end))
    return not has_a_name and line.word(start - 1) != "the" and best_location(line, start, end) is None


def _ends_with_another_street(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    """As in "E1 on scene at the tree on Jefferson", where E1's call is not on Jefferson."""
    line = orders.line
    place = best_location(line, clause.tail, min(clause.end, line.next_break(clause.tail)))
    if place is None or place.kind < Kind.STREET:
        return False
    there = calls_in(line, place)
    return there is None or all(call.number != orders.call_of(units[0]) for call in there.calls)


def _calls_at_the_place(orders: Orders, clause: Clause) -> list[str]:
    line = orders.line
    start = line.skip(clause.tail, "link")
    helped, _ = unit_at(line, start + 1 if line.word(start) in HELPS else start)
    if helped and orders.call_of(helped):
        return [orders.call_of(helped)]
    place = best_location(line, start, clause.end)
    named = calls_in(line, place) if place else None
    if place and named:
        is_sure = place.is_exact or not names_another_trouble(line, line.words(start, place.start), named.calls)
        if is_sure or orders.choose((True, False), "There is a call on that street."):
            return orders.numbers(named)
    if place and is_new_trouble(line, start, clause.end):
        if line.word(start) == "the" and start + 1 < place.start:
            orders.ask("No open call fits that, though it is spoken of as one.")
        return take_calls(orders, start, clause.end)
    both = _both_streets(line, place) if place and place.start == start else []
    if both:
        return both
    words = brief(line.words(start, clause.end), 40)
    if line.is_digits(line.skip(start, "call")) and not place:
        raise Refusal(f"There is no call {line.typed(line.skip(start, 'call'))}.")
    raise Refusal(f'No open call fits "{words}". Give its number or, for a new call, what is wrong there.')


def _both_streets(line: Line, place: Location) -> list[str]:
    """The calls of "take Oak and Elm", where each street has one and their crossing has none."""
    sides = [line.with_text(side) for side in line.words(place.start, place.end).split(" and ")]
    found = [(calls_at(side, 0), side.size) for side in sides]
    calls = [named.calls[0].number for named, size in found if named and named.end == size and not named.one_of]
    return calls if len(calls) == len(sides) == 2 and line.word(place.start - 1) not in ("to", "at") else []


def _send(orders: Orders, unit: Unit, calls: list[str], action: str, is_news: bool) -> None:
    for number in calls:
        current = orders.call_of(unit)
        if current == number and is_news:
            continue
        diverts = number == calls[0] and (action == "divert" or (bool(current) and is_wanted_now(orders, unit)))
        orders.add("divert" if diverts else "assign", unit=unit.name, call=number)
        if diverts or not current:
            orders.move(unit, number)


def is_wanted_now(orders: Orders, unit: Unit) -> bool:
    """Whether a busy unit is to drop its call. To queue one that is wanted at once would leave it waiting."""
    line = orders.line
    if not unit.current or line.word(line.size - 1) not in _AT_ONCE:
        return False
    return orders.choose((True, False), f"{unit.name} is still on call {orders.call_of(unit)}.")


def _arrive_or_respond(orders: Orders, unit: Unit, calls: list[str], status: str) -> None:
    current = orders.call_of(unit)
    if len(calls) > 1 and status == "onscene":
        raise Refusal(f"{unit.name} can be on scene at only one call.")
    if calls and current != calls[0]:
        command = "assign"
        if current:
            why = f"{unit.name} is still on call {current}."
            if orders.choose(("divert", "clear"), why) == "divert":
                command = "divert"
            else:
                orders.add("clear", unit=unit.name)
        is_next_in_queue = not current and unit.queue and orders.line.op.number_of(unit.queue[0].call) == calls[0]
        if not is_next_in_queue:
            orders.add(command, unit=unit.name, call=calls[0])
        orders.move(unit, calls[0])
    elif not current and unit.queue:
        orders.move(unit, orders.line.op.number_of(unit.queue[0].call))
    if not orders.has(status, unit=unit.name) or calls:
        orders.add(status, unit=unit.name)
    _send(orders, unit, calls[1:], "send", is_news=False)
