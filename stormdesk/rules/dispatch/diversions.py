"""Which busy unit to pull off its call for a life threat."""

from collections.abc import Iterable

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit
from stormdesk.rules.dispatch.authority import objection_to_taking_off
from stormdesk.rules.dispatch.precedence import is_graver
from stormdesk.rules.dispatch.procedure_cache import ProcedureCache
from stormdesk.rules.dispatch.unit_ranking import UnitRanking


def unit_to_divert(
    call: Call, units: Iterable[Unit], op: Operation, ranking: UnitRanking, procedures: ProcedureCache
) -> Unit | None:
    """The suitable unit on the least grave work. None is taken from a call as grave as this one."""
    types = ranking.suitable_types(call)
    able = (unit for unit in units if unit.type in types and _can_leave(unit, call, op, procedures))
    queued_for = {key_of(assignment.unit) for assignment in call.queued}
    best_first = ranking.best_first(call, able)
    return max(best_first, key=lambda unit: (unit.key in queued_for, _priority_order_of_work(unit, op)), default=None)


def _can_leave(unit: Unit, call: Call, op: Operation, procedures: ProcedureCache) -> bool:
    """Whether the unit may be pulled off its work for this call."""
    if unit.current is None:
        return False
    work = op.calls[unit.current.call]
    promised = _life_threat_in_queue(unit, work, op)
    if promised and promised.id != call.id:
        return False
    return is_graver(call, work, op) and not objection_to_taking_off(procedures.of(work).procedure, unit.key)


def _life_threat_in_queue(unit: Unit, work: Call, op: Operation) -> Call | None:
    """The first High call that the unit would leave its work for, however far down its queue that is."""
    queued = (op.calls[stop.call] for stop in unit.queue)
    return next((call for call in queued if call.priority is Priority.HIGH and is_graver(call, work, op)), None)


def _priority_order_of_work(unit: Unit, op: Operation) -> int:
    """The larger it is, the less grave is the unit's call."""
    if unit.current is None:
        return 0
    return op.calls[unit.current.call].priority.order
