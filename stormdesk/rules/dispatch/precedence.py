"""Which of two calls has the better claim on a unit."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure

_LIFE_AT_STAKE = (CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.FIRE)


def is_graver(call: Call, other: Call, op: Operation) -> bool:
    """A Mayday decides, then priority. Between High calls, a working incident beats one with no life at stake."""
    if other.id in op.mayday_calls():
        return False
    if call.id in op.mayday_calls() or call.priority.outranks(other.priority):
        return True
    if call.priority is not Priority.HIGH or other.priority is not Priority.HIGH:
        return False
    procedure = CallProcedure(call, op)
    if not procedure.level or procedure.controlled:
        return False
    rival = CallProcedure(other, op)
    return not rival.level and rival.findings.isdisjoint(_LIFE_AT_STAKE)


def graver_in_queue(unit: Unit, op: Operation) -> Call | None:
    """The first call queued for a unit that is graver than the one it is on."""
    if unit.current is None:
        return None
    for assignment in unit.queue:
        queued = op.calls[assignment.call]
        if is_graver(queued, op.calls[unit.current.call], op):
            return queued
    return None
