"""A unit's status that its clause's head does not give, but the words after the head do."""

import re

from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.line import Line
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.model.units.unit import Unit, UnitStatus

_SETS_UP = ("has", "is", "establishing", "established", "establishes", "assuming", "assumes", "assumed", "taking")
_WITH_A_PATIENT = r"(?i)\b(?:with|w/) (?:the |a |one |1 )?(?:pt|patient)$"
_LONGEST_COMMAND_NAME = 3  # words


def order_unsaid_status(orders: Orders, clause: Clause) -> bool:
    """Whether the clause's free text gives a status, in which case it is ordered."""
    return any(order(orders, clause) for order in (_order_breakdown, _order_repair, _order_command, _order_transport))


def carry_a_patient(line: Line, clause: Clause, units: list[Unit]) -> bool:
    """Whether ambulances at a scene end the line with words such as "with the pt", and nothing hedges them."""
    are_at_a_scene = all(unit.type == "ambulance" and unit.current and unit.current.onscene for unit in units)
    is_said = clause.end == line.size and re.search(_WITH_A_PATIENT, line.words(clause.start, clause.end))
    return bool(is_said) and are_at_a_scene and not hedge_in(line, 0, line.size)


def _order_transport(orders: Orders, clause: Clause) -> bool:
    """As in "M1 leaving for Mercy with the pt"."""
    line = orders.line
    is_leaving = (line.word(clause.tail), line.word(clause.tail + 1)) == ("leaving", "for")
    if not is_leaving or not carry_a_patient(line, clause, clause.units):
        return False
    for unit in clause.units:
        orders.add("transporting", unit=unit.name, to=line.words(clause.tail + 2, clause.end))
        orders.move(unit, "")
    return True


def _order_breakdown(orders: Orders, clause: Clause) -> bool:
    """As in "E1 down, broke a belt". "E1 has a flat" may be news, since a unit can work on with some faults."""
    line = orders.line
    at = line.skip(clause.tail, "filler")
    is_down = line.word(at) in ("down", "out")
    why = at + 1 if is_down else at
    faults = [each for each in range(why, min(clause.end, why + 4)) if line.says(each, "breakdown")]
    is_free = not any(unit.current for unit in clause.units)
    if line.word(at) == "down" and is_free and any(line.says(each, "breakdown") for each in range(why, clause.end)):
        is_sure = True
    elif line.word(at) == "down" and line.breaks(why) and not faults and not line.find(why, clause.end, "distress"):
        is_sure = is_free
    elif not faults or hedge_in(line, clause.tail, faults[0]) or line.has_trouble(range(why, faults[0])):
        return False
    elif is_down or _is_only_a_fault(line, faults[0], clause):
        is_sure = is_down
    else:
        return False
    if not is_sure:
        orders.ask(f"That may put {clause.units[0].name} out of service.")
    for unit in clause.units:
        orders.add("oos", unit=unit.name, reason=line.words(line.skip(why, "link"), clause.end))
        orders.move(unit, "")
    return True


def _is_only_a_fault(line: Line, at: int, clause: Clause) -> bool:
    """Whether the words say a fault and no more. "A broken pole" is the call's, and "flat tire fixed" is over."""
    is_first = at <= line.skip(clause.tail, "filler", "own-word")
    return is_first and line.says(at, "breakdown") == line.size


def _order_repair(orders: Orders, clause: Clause) -> bool:
    """As in "E1 tire fixed back in service". From a unit at work, it could be said of an elevator."""
    line = orders.line
    found = line.find(clause.tail, clause.end, "available")
    said = [at for at in found if not line.means(at, "weak") or line.word(at - 1) == "and"]
    if not all(unit.status is UnitStatus.OOS for unit in clause.units):
        return False
    if line.means(clause.tail, "available") and line.find(clause.tail, clause.end, "outcome", "change"):
        said = [clause.end - 1]  # "back up tire fixed"
    if not said and clause.end == line.size and line.word(clause.end - 1) in ("back", "fixed", "repaired"):
        said = [clause.end - 1]
        if line.word(clause.end - 1) != "back" or line.skip(clause.tail, "filler") < clause.end:
            orders.ask(f"That may put {clause.units[0].name} back in service.")
    if not said:
        return False
    if hedge_in(line, clause.tail, clause.end) or line.skip(line.phrase(said[-1])[1], "filler") < clause.end:
        return False
    if line.word(said[-1] - 1) in ("be", "get", "getting", "until", "til", "till", "to"):
        return False
    for unit in clause.units:
        orders.add("available", unit=unit.name)
    return True


def _order_command(orders: Orders, clause: Clause) -> bool:
    """As in "BC1 has Oak Street command"."""
    line = orders.line
    name = _name_of_command(line, clause)
    number = orders.call_of(clause.units[0])
    if name is None or not number or len(clause.units) > 1:
        return False
    orders.add("command", call=number, name=name or clause.units[0].name)
    orders.calls = [number]
    return True


def _name_of_command(line: Line, clause: Clause) -> str | None:
    last = clause.end - 1
    if line.word(last) not in ("command", "ic"):
        return None
    start = clause.tail
    while line.word(start) in _SETS_UP or line.means(start, "filler"):
        start += 1
    is_a_name = last - start <= _LONGEST_COMMAND_NAME and not line.find(
        start, last, "link", "denial", "request", "plan"
    )
    if not is_a_name or (start == clause.tail and line.word(start - 1) not in _SETS_UP and start < last):
        return None
    return line.words(start, last)
