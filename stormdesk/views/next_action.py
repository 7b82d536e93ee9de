"""The one thing to do next for a call. Its row, its button, the Due list and `show` all say this."""

from enum import StrEnum

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.needs import logged_only
from stormdesk.rules.dispatch.suggest import Suggestion
from stormdesk.rules.duties.duty import Duty

_WANTS_A_UNIT = ("assign", "dispatch")  # the commands of the duties that a call's next action meets


class Verb(StrEnum):
    """What the action does, as its button says it."""

    SEND = "Send"
    DIVERT = "Divert"
    QUEUE = "Queue"
    MUTUAL_AID = "Mutual aid"
    CLOSE = "Close gone"


class NextAction(Struct, frozen=True):
    """A command with its arguments, and why it is recommended."""

    verb: Verb
    command: str
    values: dict[str, str]
    line: str  # the same command, as it is typed
    units: tuple[str, ...] = ()
    reason: str = ""

    @property
    def label(self) -> str:
        if len(self.units) > 1:
            return f"{self.verb} {self.units[0]} +{len(self.units) - 1}"
        return " ".join((self.verb, *self.units))


def next_action(call: Call, board: Board) -> NextAction | None:
    """None for a call that needs no unit now: it has its response, is held, or is queued behind other work."""
    suggestions = board.suggestions
    if call.finished and call.id not in board.op.mayday_calls():
        line = f"close gone {call.number}"
        return NextAction(Verb.CLOSE, "close-gone", {"calls": call.number}, line, reason="CAD has finished it")
    if not call.open or logged_only(suggestions.procedure(call)):
        return None

    response = suggestions.response_now(call)
    if response:
        units = tuple(unit.name for unit in response.units)
        line = f"dispatch {call.number}"
        return NextAction(Verb.SEND, "dispatch", {"call": call.number}, line, units, reason=response.words)

    best = suggestions.for_call(call)
    if best:
        return _with_unit(call, best)

    is_short_of_units = call.working and suggestions.response(call)
    is_waiting_life_threat = call.waiting and call.priority is Priority.HIGH
    if is_short_of_units or is_waiting_life_threat:
        return _with_no_unit(call, board)
    return None


def for_duty(duty: Duty, board: Board) -> NextAction | None:
    """The next action of the call that a duty wants a unit for. None for any other duty."""
    kind, subject_id = duty.about
    if kind != "call" or duty.command not in _WANTS_A_UNIT:
        return None
    call = board.op.calls.get(subject_id)
    if not call:
        return None
    return next_action(call, board)


def _with_unit(call: Call, best: Suggestion) -> NextAction | None:
    if best.now:
        verb = Verb.SEND
    elif best.diverted:
        verb = Verb.DIVERT
    elif best.unit.current and not call.queued:
        verb = Verb.QUEUE
    else:  # the call is queued already, or the unit is idle and a graver call has first claim on it
        return None
    command = "divert" if verb is Verb.DIVERT else "assign"
    unit = best.unit.name
    values = {"unit": unit, "call": call.number}
    return NextAction(verb, command, values, f"{command} {unit} {call.number}", units=(unit,), reason=best.reason)


def _with_no_unit(call: Call, board: Board) -> NextAction | None:
    """Ask for mutual aid. Once that has been asked for, line up the first of our own units to come free."""
    if not call.waiting:
        return _mutual_aid(call, "no unit is free for it")
    if not call.marks.last(MarkKind.MUTUAL_AID):
        return _mutual_aid(call, "no unit is free, and none is on a less grave call")
    next_free = board.suggestions.next_free(call)
    if not next_free:
        return None
    return _with_unit(call, next_free)


def _mutual_aid(call: Call, reason: str) -> NextAction:
    return NextAction(Verb.MUTUAL_AID, "mutual-aid", {"call": call.number}, f"mutualaid {call.number}", reason=reason)
