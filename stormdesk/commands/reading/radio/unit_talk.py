"""What a clause about units comes to: which action it is, and each report that moves no unit to a call."""

import re

from stormdesk.commands.reading.radio.call_signs import is_like_a_call_sign
from stormdesk.commands.reading.radio.guards.statuses import check_leaving
from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.locations import Kind, best_location
from stormdesk.commands.reading.radio.movements import order_move
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.commands.reading.radio.unsaid import carry_a_patient
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.model.units.unit import Unit, UnitStatus

_PLAIN_COMMANDS = {
    "ok": "ok",
    "no-answer": "unit-no-answer",
    "emergency": "emergency",
    "off-duty": "off-duty",
    "on-duty": "on-duty",
}
_OF_THE_CREW = ("they", "theyre", "them", "their", "our", "rig", "truck")
_FREEING = ("clear", "available", "quarters")
_MOVING = ("send", "divert", "heading", "enroute", "onscene")
_KEEP_OPEN = r"(?i)\b(?:keep|leave|leaving|keeping|stays?|remains?)\b(?: it| the call| call| #?\d+)* open\b"


def order_units(orders: Orders, clause: Clause, units: list[Unit], words: str) -> None:
    """`words` is the clause's free text."""
    action = clause.action
    if clause.named and _leaves_with_a_patient(orders, clause, units):  # a street has a part of the hospital's name
        words = orders.line.words(clause.named.start, clause.end)
        clause.named = None
        action = "transporting"
    if action in ("", "heading", "enroute", "clear") and _is_bound_for_hospital(orders, clause, units):
        action = "transporting"
    action = action or _unspoken_action(orders, clause, units)
    if action == "onscene" and _has_reached_a_hospital(orders, clause, units):
        if not all(unit.transporting for unit in units):
            orders.ask(f"{units[0].name} is on scene already, so that may be its hospital.")
        if clause.named:  # an open call is on a street with the hospital's name
            words = orders.line.words(clause.named.start, clause.end)
            clause.named = None
        action = "at-hospital"
    is_changed = "change" in clause.modifiers or orders.line.word(clause.tail) == "instead"
    if is_changed and action in ("send", "heading") and all(map(orders.call_of, units)):
        action = "divert"
    if action in _MOVING and _moves_within_its_scene(orders, clause, units):
        orders.calls = [orders.call_of(unit) for unit in units]
        orders.note(orders.calls, orders.line.words(clause.start, clause.end))
        return
    if action in _MOVING:
        order_move(orders, clause, units, action, words)
        return
    if action == "command" and clause.named and not orders.call_of(units[0]):
        orders.add("command", call=orders.numbers(clause.named)[0], name=units[0].name)
        return
    calls = [orders.call_of(unit) for unit in units]
    if clause.named and set(orders.numbers(clause.named)) != set(calls) and action not in ("unassign", "cancel"):
        _require_on_call(orders, clause, units)
    for unit in units:
        _report(orders, clause, unit, action, words)
    orders.calls = list(dict.fromkeys(filter(None, calls))) or orders.calls


def _leaves_with_a_patient(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    """As in "M1 leaving for New Hanover Regional with the pt"."""
    line = orders.line
    if clause.named is None or clause.named.by != "street" or line.word(clause.named.start - 1) != "for":
        return False
    return line.word(clause.verb) == "leaving" and carry_a_patient(line, clause, units)


def _has_reached_a_hospital(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    """An ambulance that has a patient and is "out at" some place is not arriving at its call."""
    line = orders.line
    if clause.named and all(unit.transporting for unit in units):
        return clause.named.by == "street" and not line.find(0, clause.verb, *_FREEING)
    if clause.named or clause.tail >= clause.end or "at" not in (line.word(clause.tail - 1), line.word(clause.tail)):
        return False
    place = best_location(line, clause.tail, clause.end)
    if (place and place.is_exact) or line.find(0, clause.verb, *_FREEING):
        return False
    have_patients = (unit.transporting or (unit.current and unit.current.onscene) for unit in units)
    return all(have_patients) and all(unit.type == "ambulance" for unit in units)


def _moves_within_its_scene(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    """As in "T1 to the roof"."""
    line = orders.line
    are_there = ((unit.current and unit.current.onscene) or orders.has("onscene", unit=unit.name) for unit in units)
    if clause.named or not all(are_there):
        return False
    at = line.skip(clause.tail, "link", "filler")
    place = best_location(line, at, clause.end)
    is_a_position = line.says(at, "position") or line.says(at + 1, "position")
    return bool(is_a_position) and clause.action != "onscene" and not (place and place.kind >= Kind.STREET)


def _require_on_call(orders: Orders, clause: Clause, units: list[Unit]) -> None:
    assert clause.named
    named = [call.number for call in clause.named.calls]
    for unit in units:
        if orders.call_of(unit) not in named:
            raise Refusal(f"{unit.name} is not on call {' or '.join(named)}.")


def _is_bound_for_hospital(orders: Orders, clause: Clause, units: list[Unit]) -> bool:
    line = orders.line
    if clause.named:
        return False
    if not all(unit.type == "ambulance" for unit in units):  # in some counties a rescue transports
        can_carry = all(unit.type == "rescue" and unit.current and unit.current.onscene for unit in units)
        is_named = any(line.word(at) in ("hospital", "hosp", "er") for at in range(clause.tail, clause.end))
        return can_carry and is_named and clause.action != "clear"
    if "to" not in (line.word(clause.tail), line.word(clause.tail - 1)) or clause.action == "clear":
        has_a_patient = units[0].current is not None and units[0].current.onscene is not None
        if clause.action == "enroute" and has_a_patient and not line.breaks(clause.tail):
            place = best_location(line, clause.tail, clause.end)
            return not (place and place.kind >= Kind.STREET) and not line.is_digits(line.skip(clause.tail, "link"))
        if clause.action == "clear" and has_a_patient and line.word(clause.verb) == "leaving":
            return line.word(clause.tail) == "for" and line.word(clause.tail + 1) not in ("quarters", "station")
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
    is_at_a_scene = any(unit.current and unit.current.onscene for unit in units)
    if clause.link == "on" and is_at_a_scene and clause.named and clause.named.by == "number":
        orders.ask("That number may be a call or a floor.")
    if not clause.link and clause.units_first and clause.named and clause.named.by == "number":
        is_after_has = orders.line.word(clause.named.start - 1) == "has"
        if is_after_has and orders.choose((False, True), "That number may be a call or a crew."):
            clause.count = clause.named.calls[0].serial
            clause.named = None
            return "crew"
    return "send"


def _report(orders: Orders, clause: Clause, unit: Unit, action: str, words: str) -> None:
    number = orders.call_of(unit)
    if action in _FREEING:
        _free(orders, clause, unit, action, words)
    elif action in ("unassign", "cancel"):
        _take_off(orders, clause, unit, words)
    elif action == "at-hospital" and (orders.has("available", unit=unit.name) or orders.has("clear", unit=unit.name)):
        return  # "available at the hospital"
    elif action in ("transporting", "at-hospital"):
        orders.add(action, unit=unit.name, to=words)
        orders.move(unit, "")
    elif action == "oos":
        said = orders.line.words(clause.verb, clause.tail)
        if _may_be_said_of_a_thing(orders, clause, unit):
            orders.ask(f"That may be said of {unit.name}, or of something at its call.")
        tells_why = not words and "down" in said.casefold()
        if "breakdown" not in orders.line.meanings_of(words.casefold()):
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


def _may_be_said_of_a_thing(orders: Orders, clause: Clause, unit: Unit) -> bool:
    """As in "E1 tagged the furnace, out of service"."""
    line = orders.line
    if clause.units or not (unit.current and unit.current.onscene) or line.find(0, clause.verb, *_FREEING):
        return False
    return not any(line.says(at, "breakdown") or line.word(at) in _OF_THE_CREW for at in range(line.size))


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
    has_just_reported = orders.has("onscene", unit=unit.name) or orders.has("enroute", unit=unit.name)
    if action == "quarters" and number and has_just_reported and not line.breaks(clause.verb):
        is_the_scene = line.word(clause.tail - 1) in ("barn", "house", "home") or orders.has("onscene", unit=unit.name)
        if not is_the_scene or line.word(clause.verb - 1).startswith("arr"):  # "on scene at the barn" is at the call
            orders.ask(f"That may say that {unit.name} is in quarters.")
        _keep(orders, unit, number, words)
        return
    if number:
        check_leaving(orders, clause, unit)
    if action == "clear" and unit.status is UnitStatus.OOS and _ends_in_service(orders, clause):
        action, words = "available", ""  # "done with decon and available"
    is_elsewhere = line.word(clause.tail) in ("of", "from", "to") and not line.breaks(clause.tail)
    if words and is_elsewhere and not (unit.transporting and line.word(clause.tail) != "to"):
        orders.ask(f'"{brief(words, 30)}" is not the call that {unit.name} is on.')
    is_of_a_search = line.word(clause.tail) == "on" and line.word(clause.tail + 1) not in ("arrival", "scene", "radio")
    if is_of_a_search and action == "clear" and not line.breaks(clause.tail):
        orders.ask(f'"{brief(words, 30)}" may be what is clear, and not {unit.name}.')
    kept = re.search(_KEEP_OPEN, words)
    if number and kept and re.sub(r"\D", "", kept[0]) in ("", number) and not orders.has("hold", call=number):
        orders.add("hold", call=number, reason=words)  # or else the call would close as its last unit left
        words = ""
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


def _ends_in_service(orders: Orders, clause: Clause) -> bool:
    line = orders.line
    said = [at for at in line.find(clause.tail, line.size, "available") if line.phrase(at)[1] == line.size]
    return bool(said) and clause.end == line.size and not hedge_in(line, clause.tail, line.size)


def _take_off(orders: Orders, clause: Clause, unit: Unit, words: str) -> None:
    line = orders.line
    if words and not line.breaks(clause.tail) and (is_like_a_call_sign(line, clause.tail) or words.startswith("to ")):
        raise Refusal(f"Say where {unit.name} goes, as in: divert {unit.name} 3")
    has_an_object = bool(words) and not line.breaks(clause.tail)
    if clause.units_first and line.word(clause.verb) in ("cancel", "canceling", "cancelling") and has_an_object:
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
        orders.report([unit], [number], words)
    elif orders.is_a_threat(words):
        orders.ask(f"{unit.name} is not on a call for those words to go on.")


def _keep_threat(orders: Orders, unit: Unit, number: str, words: str) -> None:
    """For a command whose own text triage does not read."""
    if orders.is_a_threat(words):
        _keep(orders, unit, number, words)
