"""What a clause about units comes to: where they are sent, and what they report."""

from stormdesk.commands.reading.radio.call_names import calls_in
from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign, unit_at
from stormdesk.commands.reading.radio.heads import Clause
from stormdesk.commands.reading.radio.locations import Kind, best_location, location_at
from stormdesk.commands.reading.radio.new_calls import is_new_trouble, take_calls
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit

_PLAIN_COMMANDS = {
    "ok": "ok",
    "no-answer": "unit-no-answer",
    "emergency": "emergency",
    "off-duty": "off-duty",
    "on-duty": "on-duty",
}
_FREEING = ("clear", "available", "quarters")
_MOVING = ("send", "divert", "heading", "enroute", "onscene")
_HELPS = ("assist", "help", "join", "meet")
_THE_SCENE = ("scene", "call", "it", "location", "address", "incident")


def order_units(orders: Orders, clause: Clause, units: list[Unit], words: str) -> None:
    """`words` is the clause's free text."""
    action = clause.action
    if action in ("", "heading", "enroute", "clear") and _is_bound_for_hospital(orders, clause, units):
        action = "transporting"
    action = action or _unspoken_action(orders, clause, units)
    if action in _MOVING:
        _move(orders, clause, units, action, words)
        return
    calls = [orders.call_of(unit) for unit in units]
    if clause.named and set(orders.numbers(clause.named)) != set(calls) and action not in ("unassign", "cancel"):
        _require_on_call(orders, clause, units)
    for unit in units:
        _report(orders, clause, unit, action, words)
    orders.calls = list(dict.fromkeys(filter(None, calls))) or orders.calls


def _require_on_call(orders: Orders, clause: Clause, units: list[Unit]) -> None:
    assert clause.named
    named = [call.number for call in clause.named.calls]
    for unit in units:
        if orders.call_of(unit) not in named:
            raise Refusal(f"{unit.name} is not on call {' or '.join(named)}.")


def _is_bound_for_hospital(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    line = orders.line
    if clause.named or not all(unit.type == "ambulance" for unit in units):
        return False
    if "to" not in (line.word(clause.tail), line.word(clause.tail - 1)) or clause.action == "clear":
        is_led = clause.action != "clear" or line.word(clause.tail) in ("to", "for")
        return is_led and bool(line.says(line.skip(clause.tail, "link", "filler"), "hospital"))
    is_a_saint = line.word(clause.tail + 1) in ("st", "saint")
    if is_a_saint or line.find(clause.tail, clause.end, "hospital"):
        return not line.has_trouble(range(clause.tail, clause.end)) or bool(units[0].current)
    place = best_location(line, clause.tail, clause.end)
    is_at_a_scene = units[0].current is not None and units[0].current.onscene is not None
    return is_at_a_scene and clause.action != "" and not (place and place.kind >= Kind.STREET)


def _unspoken_action(orders: Orders, clause: Clause, units: list[Unit]) -> str:
    """What "E1 to 3", "E1 at 3" and "E1 3" mean."""
    if clause.other or orders.line.word(clause.tail) == "instead":
        return "divert"
    if clause.link in ("at", "@"):
        assert clause.named
        numbers = [call.number for call in clause.named.calls]
        if not all(orders.call_of(unit) in numbers for unit in units):
            orders.ask(f"{units[0].name} has not been sent there.")
        return "onscene"
    if not clause.link and clause.units_first and clause.named and clause.named.by == "number":
        is_after_has = orders.line.word(clause.named.start - 1) == "has"
        if is_after_has and orders.choose((False, True), "That number may be a call or a crew."):
            clause.count = clause.named.calls[0].serial
            clause.named = None
            return "crew"
    return "send"


def _move(orders: Orders, clause: Clause, units: list[Unit], action: str, words: str) -> None:
    """Sending, and the reports that say where a unit is going or has come to."""
    line = orders.line
    if clause.named:
        calls = orders.numbers(clause.named)
        _check_target(orders, clause, units)
    elif _leads_to_a_place(orders, clause, units, action):
        calls = _calls_at_the_place(orders, clause)
        words = "" if orders.new_calls else words
    elif action in ("enroute", "onscene") and not (orders.new_calls and orders.calls):
        calls = []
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
    if not is_only_a_purpose and not _only_names_the_call(orders, clause, words):
        orders.note(orders.calls, words)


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
    if line.word(clause.tail) == "to" or (action in ("send", "divert", "heading") and not orders.calls):
        return True
    is_led = line.word(clause.tail) in ("at", "@", "on") or line.word(clause.tail - 1) == "at"
    place = location_at(line, after)
    if place and place.kind >= Kind.STREET and (is_led or place.is_exact):
        return all(not unit.current or line.op.calls[unit.current.call].address for unit in units)
    if is_led and line.is_digits(after) and line.breaks(after + 1):
        return True
    return not any(map(orders.call_of, units)) and best_location(line, clause.tail, clause.end) is not None


def _calls_at_the_place(orders: Orders, clause: Clause) -> list[str]:
    line = orders.line
    start = line.skip(clause.tail, "link")
    helped, _ = unit_at(line, start + 1 if line.word(start) in _HELPS else start)
    if helped and orders.call_of(helped):
        return [orders.call_of(helped)]
    place = best_location(line, start, clause.end)
    named = calls_in(line, place) if place else None
    if place and named and (place.is_exact or orders.choose((True, False), "There is a call on that street.")):
        return orders.numbers(named)
    if place and is_new_trouble(line, start, clause.end):
        return take_calls(orders, start, clause.end)
    words = brief(line.words(start, clause.end), 40)
    if line.is_digits(line.skip(start, "call")) and not place:
        raise Refusal(f"There is no call {line.typed(line.skip(start, 'call'))}.")
    raise Refusal(f'No open call fits "{words}". Give its number or, for a new call, what is wrong there.')


def _send(orders: Orders, unit: Unit, calls: list[str], action: str, is_news: bool) -> None:
    for number in calls:
        current = orders.call_of(unit)
        if current == number and is_news:
            continue
        diverts = action == "divert" and number == calls[0]
        orders.add("divert" if diverts else "assign", unit=unit.name, call=number)
        if diverts or not current:
            orders.move(unit, number)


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


def _report(orders: Orders, clause: Clause, unit: Unit, action: str, words: str) -> None:
    number = orders.call_of(unit)
    if action in _FREEING:
        _free(orders, clause, unit, action, words)
    elif action in ("unassign", "cancel"):
        _take_off(orders, clause, unit, words)
    elif action in ("transporting", "at-hospital"):
        orders.add(action, unit=unit.name, to=words)
        orders.move(unit, "")
    elif action == "oos":
        said = orders.line.words(clause.verb, clause.tail)
        tells_why = not words and "down" in said.casefold()
        _keep_threat(orders, unit, number, words)
        orders.add("oos", unit=unit.name, reason=said if tells_why else words)
        orders.move(unit, "")
    elif action == "covers":
        station = orders.line.words(orders.line.skip(clause.tail, "link"), clause.end)
        if not any(map(str.isdigit, station)):
            raise Refusal(f"Say which station {unit.name} covers.")
        orders.add("covers", unit=unit.name, station=station)
    elif action in ("par", "accounted"):
        if action == "par" and not clause.units_first and clause.units:
            orders.ask("That may ask for a PAR, or give one.")
        orders.add("accounted", unit=unit.name, report=words)
        _keep_threat(orders, unit, number, words)
    else:
        _plain_report(orders, clause, unit, action)
        _keep(orders, unit, number, words)


def _plain_report(orders: Orders, clause: Clause, unit: Unit, action: str) -> None:
    if action == "crew":
        orders.add("crew", unit=unit.name, who=str(clause.count))
    elif action != "command":
        orders.add(_PLAIN_COMMANDS[action], unit=unit.name)
    elif orders.call_of(unit):
        orders.add("command", call=orders.call_of(unit), name=unit.name)
    else:
        raise Refusal(f"{unit.name} is not on a call.")


def _free(orders: Orders, clause: Clause, unit: Unit, action: str, words: str) -> None:
    line = orders.line
    number = orders.call_of(unit)
    if words and line.word(clause.tail) in ("of", "from", "to") and not line.breaks(clause.tail):
        orders.ask(f'"{brief(words, 30)}" is not the call that {unit.name} is on.')
    if action != "quarters" and orders.has("oos", unit=unit.name):
        raise Refusal(f"That puts {unit.name} both in and out of service.")
    if number and orders.has("close", call=number):  # closing its call has cleared it
        orders.move(unit, "")
        orders.note([number], words)
        return
    was_freed = any(orders.has(earlier, unit=unit.name) for earlier in _FREEING) and not number
    if number and action != "clear" and line.word(clause.tail) in ("by", "per"):  # who ordered it is no outcome
        orders.note([number], line.words(clause.verb, clause.end))
    elif number and (action == "clear" or words):
        orders.add("clear", unit=unit.name, outcome=words)
        was_freed = True
    elif words:
        _keep(orders, unit, next(iter(orders.calls), "") if was_freed else "", words)
    goes_out_of_service = bool(line.find(clause.end, line.size, "oos"))
    if action == "quarters" or not (was_freed or (goes_out_of_service and not number)):
        orders.add(action, unit=unit.name)
    orders.move(unit, "")


def _take_off(orders: Orders, clause: Clause, unit: Unit, words: str) -> None:
    line = orders.line
    if words and not line.breaks(clause.tail) and (is_like_a_call_sign(line, clause.tail) or words.startswith("to ")):
        raise Refusal(f"Say where {unit.name} goes, as in: divert {unit.name} 3")
    if clause.units_first and line.word(clause.verb) in ("cancel", "canceling", "cancelling") and words:
        orders.ask(f"That may cancel {unit.name}, or {unit.name} may be canceling something else.")
    numbers = orders.numbers(clause.named) if clause.named else [orders.call_of(unit)]
    if not all(numbers):
        raise Refusal(f"{unit.name} is not on a call.")
    has_worked = line.word(clause.verb).startswith("release") and unit.current and unit.current.onscene
    for number in numbers:
        if has_worked and number == orders.call_of(unit):
            orders.add("clear", unit=unit.name)
        else:
            orders.add("unassign", unit=unit.name, call=number)
        if number == orders.call_of(unit):
            orders.move(unit, "")
    orders.note(numbers, words)


def _keep(orders: Orders, unit: Unit, number: str, words: str) -> None:
    """Words with no call to go on are left to the log, unless they tell of a threat."""
    if number:
        orders.note([number], words)
    elif orders.is_a_threat(words):
        orders.ask(f"{unit.name} is not on a call for those words to go on.")


def _keep_threat(orders: Orders, unit: Unit, number: str, words: str) -> None:
    """For a command whose own text triage does not read."""
    if orders.is_a_threat(words):
        _keep(orders, unit, number, words)
