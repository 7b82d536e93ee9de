"""Which of two calls has the better claim on a unit."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.call_procedure import CallProcedure

_A_LIFE = (CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.FIRE)


def is_graver(call: Call, other: Call, op: Operation) -> bool:
    """Between High calls, a Mayday is graver; and a working incident is graver than a call with no life at stake."""
    if other.id in op.mayday_calls():
        return False
    if call.id in op.mayday_calls() or call.priority.outranks(other.priority):
        return True
    if not (call.priority is other.priority is Priority.HIGH):
        return False
    scene, rival = CallProcedure(call, op), CallProcedure(other, op)
    return bool(scene.level) and not scene.controlled and not rival.level and rival.findings.isdisjoint(_A_LIFE)


def graver_in_queue(unit: Unit, op: Operation) -> Call | None:
    """The first call queued for a unit that is graver than the one it is on."""
    if unit.current is None:
        return None
    queued = (op.calls[each.call] for each in unit.queue)
    return next((call for call in queued if is_graver(call, op.calls[unit.current.call], op)), None)
