"""The one thing to do next for a call. Its row, its button, the Due list and `show` all say this."""

from enum import StrEnum
from typing import NamedTuple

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


class NextAction(NamedTuple):
    """A command with its arguments, and why."""

    verb: Verb
    command: str
    values: dict[str, str]
    line: str  # the same, as it is typed
    units: tuple[str, ...] = ()
    reason: str = ""

    @property
    def label(self) -> str:
        if len(self.units) > 1:
            return f"{self.verb} {self.units[0]} +{len(self.units) - 1}"
        return " ".join((self.verb, *self.units))


def next_action(call: Call, board: Board) -> NextAction | None:
    """None for a call that needs no unit now: it has its response, is held, or is queued behind other work."""
    suggestions, number = board.suggestions, call.number
    if call.finished and call.id not in board.op.mayday_calls():
        return NextAction(
            Verb.CLOSE, "close-gone", {"calls": number}, f"close gone {number}", (), "CAD has finished it"
        )
    if not call.open or logged_only(suggestions.scene(call)):
        return None
    if response := suggestions.response_now(call):
        units = tuple(unit.name for unit in response.units)
        return NextAction(Verb.SEND, "dispatch", {"call": number}, f"dispatch {number}", units, response.words)
    if best := suggestions.for_call(call):
        return _with_unit(call, best)
    short = suggestions.response(call) if call.working else None
    if short or (call.waiting and call.priority is Priority.HIGH):
        return _with_no_unit(call, board)
    return None


def for_duty(duty: Duty, board: Board) -> NextAction | None:
    """The next action of the call that a duty wants a unit for. None for any other duty."""
    sort, name = duty.about
    call = board.op.calls.get(name) if sort == "call" and duty.command in _WANTS_A_UNIT else None
    return next_action(call, board) if call else None


def _with_unit(call: Call, best: Suggestion) -> NextAction | None:
    if best.now:
        verb, command = Verb.SEND, "assign"
    elif best.diverted:
        verb, command = Verb.DIVERT, "divert"
    elif best.unit.current and not call.queued:
        verb, command = Verb.QUEUE, "assign"
    else:  # it is queued already, or the unit is idle and a graver call has first claim on it
        return None
    unit = best.unit.name
    values = {"unit": unit, "call": call.number}
    return NextAction(verb, command, values, f"{command} {unit} {call.number}", (unit,), best.reason)


def _with_no_unit(call: Call, board: Board) -> NextAction | None:
    """Once mutual aid has been asked for, what is left is to line up the first of our own to come free."""
    if call.waiting and call.marks.last(MarkKind.MUTUAL_AID):
        later = board.suggestions.next_free(call)
        return _with_unit(call, later) if later else None
    reason = "no unit is free, and none is on a less grave call" if call.waiting else "no unit is free for it"
    return NextAction(Verb.MUTUAL_AID, "mutual-aid", {"call": call.number}, f"mutualaid {call.number}", (), reason)
