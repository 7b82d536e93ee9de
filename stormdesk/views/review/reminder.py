"""Which corrective actions are overdue, and the reminder of those that an earlier operation left open."""

from datetime import datetime

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.review.judgment import Action


def is_overdue(action: Action, op: Operation, now: datetime) -> bool:
    """Whether the action is open past its due date, by the calendar of the operation's time zone."""
    return action.overdue(now.astimezone(op.zone).date())


def carried_actions_reminder(op: Operation, now: datetime) -> str:
    """The reminder's words. They are empty once the board needs the room; the Review tab still has the count."""
    carried = [action for action in op.review.actions.values() if action.origin and action.open]
    if not carried or _is_busy(op):
        return ""
    origins = list(dict.fromkeys(action.origin for action in carried))
    words = f"{counted(len(carried), 'corrective action')} from {some(origins, 2)} still open"
    overdue = sum(is_overdue(action, op, now) for action in carried)
    if overdue:
        return joined(words, f"{overdue} overdue")
    return words


def _is_busy(op: Operation) -> bool:
    return bool(op.storm.in_force or op.incidents or any(call.open for call in op.calls.values()))
