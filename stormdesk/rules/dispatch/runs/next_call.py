"""A free unit's next call, with the reason for it."""

from collections.abc import Iterable

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit


class NextCall(Struct, frozen=True):
    """The call that a free unit should go to."""

    call: Call
    why: str
    is_cut_off: bool = False  # closed roads leave the unit no way to it


def gravest(calls: list[Call], op: Operation) -> Call:
    """A Mayday, then a known life threat, then by priority. Of equals, it is the first."""
    maydays = op.mayday_calls()
    return min(
        calls, key=lambda call: (call.id not in maydays, call.priority is not Priority.HIGH, call.priority.order)
    )


def for_its_gravity(call: Call, distance: str, op: Operation) -> NextCall:
    """A call that a unit is offered to for what it is, and not for being near."""
    if call.id in op.mayday_calls():
        reason = "it has a MAYDAY"
    elif call.working:
        reason = "it is short of units"
    elif call.priority is Priority.UNTRIAGED:
        reason = "it has no rank yet"
    else:
        reason = f"it is {call.priority.label}"
    return NextCall(call, "; ".join(filter(None, (reason, distance))))


def may_want_more_units(units: Iterable[Unit], op: Operation) -> list[Call]:
    """The calls being worked whose responses are this desk's to fill. CAD fills its own, unless a life is at stake."""
    calls = {call_id: op.calls[call_id] for call_id in op.mayday_calls()}
    gives_responses = bool(op.policy.responses.types)
    for unit in units:
        if unit.current:
            call = op.calls[unit.current.call]
            if call.priority is Priority.HIGH or (unit.current.by_person and (gives_responses or call.marks)):
                calls[call.id] = call
        for earlier in unit.also_on:  # two stations may each have sent it somewhere
            if earlier.by_person:
                calls[earlier.call] = op.calls[earlier.call]
    return list(calls.values())
