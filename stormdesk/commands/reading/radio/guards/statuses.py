"""Whether a unit's status is likely on this board. One that is cleared in error leaves a scene with nobody."""

from stormdesk.commands.reading.radio.hedges import hedge_in
from stormdesk.commands.reading.radio.orders import Orders
from stormdesk.commands.reading.radio.partial_head import Clause
from stormdesk.model.policy.radio import ACTIONS
from stormdesk.model.units.unit import Unit

_LEAVING = ("clear", "available", "quarters")
_GOING = ("assign", "divert", "enroute", "onscene")


def check_leaving(orders: Orders, clause: Clause, unit: Unit) -> None:
    """For a unit that is on a call, before the clause takes it off."""
    if _is_a_second_status(orders, clause, unit):
        orders.ask(f"That gives {unit.name} two statuses at once.")
    elif _is_still_to_leave(orders, clause):
        orders.ask(f"{unit.name} may not be free yet.")
    elif clause.action == "quarters" and _may_be_another_building(orders, clause, unit):
        orders.ask(f"That may say where {unit.name} is, and not that it is in quarters.")


def _is_a_second_status(orders: Orders, clause: Clause, unit: Unit) -> bool:
    """Coming and going in one line takes a pause, an "and" or an outcome between the two."""
    line = orders.line
    if clause.action not in _LEAVING or not any(orders.has(going, unit=unit.name) for going in _GOING):
        return False
    is_set_off = line.breaks(clause.start) or line.means(clause.start - 1, "joiner") or line.word(clause.start) == "now"
    return not is_set_off and not line.find(0, line.size, "outcome") and not clause.when


def _is_still_to_leave(orders: Orders, clause: Clause) -> bool:
    """As in "picking up, will be available in 10"."""
    line = orders.line
    again = line.find(clause.tail, clause.end, "clear", "available")
    if not again or not line.means(clause.verb, "weak"):
        return False
    return hedge_in(line, clause.tail, clause.end) in ("plan", "later")


def _may_be_another_building(orders: Orders, clause: Clause, unit: Unit) -> bool:
    line = orders.line
    end = line.phrase(clause.verb)[1]
    noun = line.word(end - 1)
    has_left = line.find(0, clause.verb, "clear", "available") or "back" in map(line.word, range(end))
    if has_left or unit.current is None or noun in ("quarters", "qtrs"):
        return False
    call = line.op.calls[unit.current.call]
    is_the_scene = noun in call.summary.casefold().split() or (noun == "house" and unit.current.onscene is not None)
    goes_on = not line.breaks(end) and not line.is_digits(end) and not line.says(end, "joiner", "filler", *ACTIONS)
    return is_the_scene or (goes_on and not clause.when)


def check_queueing(orders: Orders) -> None:
    """A call is queued for "when you get done". Said of a free unit, the words mean that it waits on something else."""
    line = orders.line
    sent = [line.op.unit_named(each.values["unit"]) for each in orders.requests if each.command.name == "assign"]
    free = [unit for unit in sent if unit and not unit.current]
    for at in line.find(0, line.size, "queued") if free else ():
        if line.word(line.phrase(at)[1] - 1) not in ("can", "chance"):
            orders.ask(f"{free[0].name} is on no call, so it would be sent at once.")
