"""The calls that stay in sight at the top of their list, however it is scrolled, searched or grouped."""

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.natures.lookup import natures_of
from stormdesk.rules.dispatch.sorted_ids import SortKey

_PINNED = -1  # sorts ahead of the first part of every list's own keys

# The kinds of pinned call, from the top.
_MAYDAY = 0
_ALARM = 1
_OUR_FIRE = 2
_CAD_FIRE = 3

# The keys before this one are of calls for which room is always made. CAD may be working a dozen fires by itself.
END_OF_ALWAYS_SHOWN = (_PINNED, _CAD_FIRE)
END_OF_PINNED = (_PINNED + 1,)


def pinned_key(call: Call, board: Board) -> SortKey | None:
    """The place of a Mayday's call or a working fire, newest first. None for any other call."""
    kind = _kind(call, board)
    if kind is None:
        return None
    return _PINNED, kind, -call.since.timestamp(), call.id


def is_in_mayday(call: Call, board: Board) -> bool:
    return bool(board.op.maydays) and call.id in board.op.mayday_calls()


def is_high_in_progress(call: Call) -> bool:
    return call.priority is Priority.HIGH and call.open and not call.waiting


def _kind(call: Call, board: Board) -> int | None:
    if is_in_mayday(call, board):
        return _MAYDAY
    if not _is_worth_examining(call, board):
        return None
    procedure = board.suggestions.procedure(call)
    if procedure.controlled:
        return None
    if procedure.level:
        return _ALARM
    if not is_high_in_progress(call) or CallFinding.FIRE not in procedure.account.findings:
        return None
    if call.typed or any(assignment.by_person for assignment in call.working):
        return _OUR_FIRE
    return _CAD_FIRE


def _is_worth_examining(call: Call, board: Board) -> bool:
    """A quick test, since working out the procedure of each of thousands of calls would be slow."""
    if not call.open or call.finished:
        return False
    if call.marks:
        return True
    if call.priority is not Priority.HIGH:
        return False
    if not call.waiting:
        return True
    policy = board.op.policy
    return bool(policy.natures and natures_of(policy).of(call.nature, call.call_type, high=True).alarm)
