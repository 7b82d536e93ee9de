"""How much of a call from CAD is this desk's work."""

from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.entry import logical_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation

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
    """It came from CAD, and nobody here has sent it a unit or asked for more."""
    if call.typed or call.marks.last(*_TAKING_OVER):
        return False
    return all(each.from_cad for each in call.assignments)


def came_finished(call: Call, op: Operation) -> bool:
    """It was over when it was first imported, so nothing about it was ever owed here."""
    if call.typed or call.ended is None:
        return False
    entries = op.entries_of(call.id)
    taking = min((entry for entry in entries if isinstance(entry.fact, Taken)), key=logical_order)
    at_first = [entry for entry in entries if entry.action_id == taking.action_id]
    if len(at_first) == len(entries):
        return True
    if call.ended > taking.recorded:
        return False
    imported = fold_call(call.id, at_first)
    return imported is not None and not imported.open


def began_following(op: Operation, since: datetime) -> datetime | None:
    """The first time, from then on, that the desk left dispatching to CAD."""
    eras = op.setup.eras[1:]
    for place, (start, policy) in enumerate(eras, 1):
        replaced_at_once = place < len(eras) and eras[place][0] == start
        if policy.dispatches is False and start >= since and not replaced_at_once:
            return start
    return None
