"""How much of a call from CAD is this desk's work."""

from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.entry import in_one_action, logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation

# Any of these marks shows that this desk has taken a hand in the call.
_TAKING_OVER = (
    MarkKind.ALARM,
    MarkKind.SPECIAL,
    MarkKind.BALANCE,
    MarkKind.TONED,
    MarkKind.INFO,
    MarkKind.CONFIRMED,
    MarkKind.STAGING,
)


def is_cads_alone(call: Call) -> bool:
    """Whether the call came from CAD, and nobody here has sent it a unit or asked for more."""
    if call.typed or call.marks.last(*_TAKING_OVER):
        return False
    return all(assignment.from_cad for assignment in call.assignments)


def came_finished(call: Call, op: Operation) -> bool:
    """Whether the call was over when it was first imported, so that nothing about it was ever owed here."""
    if call.typed or call.ended is None:
        return False
    entries = op.entries_of(call.id)
    if in_one_action(entries):
        return True
    taking = min((entry for entry in entries if isinstance(entry.fact, Taken)), key=logical_order)
    first_import = [entry for entry in entries if entry.action_id == taking.action_id]
    if call.ended > taking.recorded:
        return False
    as_imported = fold_call(call.id, first_import)
    return as_imported is not None and not as_imported.open


def began_following(op: Operation, since: datetime) -> datetime | None:
    """The first time, from `since` on, that the desk left dispatching to CAD."""
    changes = op.setup.policy_periods[1:]
    for place, (start, policy) in enumerate(changes):
        is_last = place == len(changes) - 1
        replaced_at_once = not is_last and changes[place + 1][0] == start
        if policy.dispatches is False and start >= since and not replaced_at_once:
            return start
    return None
