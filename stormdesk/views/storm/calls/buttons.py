"""The buttons that work the selected call, and the question that it raises."""

from msgspec import Struct

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import DISPATCHING_RULE
from stormdesk.rules.dispatch.road_closing import may_close_its_road
from stormdesk.views.actions import Action, Jump
from stormdesk.views.next_action import Verb, next_action
from stormdesk.views.storm.calls.pages import page_offers

MOST_ANSWERS = 2


class CallQuestion(Struct, frozen=True):
    """Something worth asking about a call, and the answers on offer."""

    words: str = ""
    tone: str = "dim"
    answers: tuple[Action | Jump, ...] = ()


class SceneActions(Struct, frozen=True):
    """The two buttons for a scene: its next change of alarm, and its next report."""

    step: Action
    report: Action


def send_button(call: Call | None, board: Board) -> Action:
    action = next_action(call, board) if call else None
    if action is None:
        return Action("Send", "assign", {"unit": ""}, asks=True, enabled=False)
    # A request for mutual aid is a claim that somebody has phoned, so one click does not record it.
    return Action(action.label, action.command, action.values, asks=action.verb is Verb.MUTUAL_AID)


def on_opening(call: Call, board: Board) -> Action:
    """What Enter or a double click on a call's row does. It is always a form."""
    if not call.open:
        return Action("Reopen", "reopen", asks=True)
    action = next_action(call, board)
    if action is None:
        return Action("Assign", "assign", {"unit": ""}, asks=True)
    return Action(action.label, action.command, action.values, asks=True)


def can_go_back_on_the_stack(call: Call) -> bool:
    return bool(call.hold or call.covered or not call.open)


def status_buttons(call: Call | None) -> list[Action]:
    """Note, Hold, Covered, Close and Reopen, always in that order."""
    is_open = call is not None and call.open
    can_be_covered = call is not None and call.open and not call.covered
    can_be_reopened = call is not None and can_go_back_on_the_stack(call) and not call.repeat_of
    return [
        Action("Note", "note", asks=True, enabled=call is not None),
        Action("Hold", "hold", asks=True, enabled=is_open),
        Action("Covered", "covered", enabled=can_be_covered),
        Action("Close", "close", asks=True, enabled=is_open),
        Action("Release" if is_open else "Reopen", "reopen", enabled=can_be_reopened),
    ]


def scene_actions(call: Call | None, board: Board) -> SceneActions | None:
    """None unless the call is a working incident, or the agency dispatches its own calls."""
    if call is None or not call.open:
        return None
    procedure = board.suggestions.procedure(call)
    if not (procedure.level or board.op.policy.is_on(DISPATCHING_RULE)):
        return None
    if procedure.level and not procedure.controlled:
        step = Action("Under control", "control")
    else:
        step = Action("Upgrade", "working")
    if procedure.marks.last(MarkKind.SIZE_UP, MarkKind.PROGRESS):
        report = Action("Progress", "progress", asks=True)
    else:
        report = Action("Size-up", "sizeup", asks=True)
    return SceneActions(step, report)


def question_about(call: Call, board: Board) -> CallQuestion:
    """The one thing most worth asking about the call. It has no words if there is nothing to ask."""
    for ask in (_retriage, _repeat, _unranked, _incident, _road, _unknown_type):
        question = ask(call, board)
        if question:
            return question
    return CallQuestion()


def _retriage(call: Call, board: Board) -> CallQuestion | None:
    if not call.prompt:
        return None
    return CallQuestion(f"Re-triage: {call.prompt.why}", "danger", _pointing(call, board))


def _repeat(call: Call, board: Board) -> CallQuestion | None:
    if call.status is Status.REPEAT:
        return CallQuestion("Joined as a repeat", "dim", (Action("Separate", "separate"),))
    earlier = board.repeats.earlier(call) if call.open else []
    if not earlier:
        return None
    first = earlier[0]
    separate = Action("Not a repeat", "separate")
    # A call from CAD that is like a typed one is most likely CAD's own record of it.
    if first.typed and not first.matched and not call.typed:
        match = Action("Match", "match", {"typed": first.number})
        return CallQuestion(f"CAD's record of {first.number}?", "warn", (match, separate))
    join = Action("Join", "same", {"first": first.number})
    return CallQuestion(f"Repeat of {first.number}?", "warn", (join, separate))


def _unranked(call: Call, board: Board) -> CallQuestion | None:
    if call.open and call.priority is Priority.UNTRIAGED:
        return CallQuestion("Not ranked: press High, Medium or Low", "unknown", _pointing(call, board))
    return None


def _pointing(call: Call, board: Board) -> tuple[Jump, ...]:
    """A call with no address may have come from a page that was not read."""
    if call.address:
        return ()
    return page_offers(call, board.op, "Point at fields…")


def _incident(call: Call, board: Board) -> CallQuestion | None:
    for incident in board.op.incidents.values():
        if incident.call == call.id:
            return CallQuestion(f"This is {incident.label}", "dim", (Jump("Show it", "incident", incident.id),))
    many_victims = CallFinding.MANY_VICTIMS in board.suggestions.procedure(call).findings
    if call.open and (many_victims or call.call_type == "mass-casualty"):
        return CallQuestion("Five or more victims?", "warn", (Action("Open an incident…", "escalate", asks=True),))
    return None


def _road(call: Call, board: Board) -> CallQuestion | None:
    if may_close_its_road(call, board):
        close = Action("Close the road", "road-close", {"where": call.number})
        return CallQuestion("Is the road blocked?", "warn", (close,))
    for closure in board.op.roads.closures.values():
        if closure.said.call == call.id:
            reopen = Action("Reopen the road", "road-open", {"closure": str(closure.said.number)})
            return CallQuestion("Its road is closed", "dim" if call.open else "warn", (reopen,))
    return None


def _unknown_type(call: Call, board: Board) -> CallQuestion | None:
    if not (call.ranked_by_person and call.nature):
        return None
    if board.triage.rank(call.nature).priority is not Priority.UNTRIAGED:
        return None
    teach = Action("Teach it…", "teach", {"priority": call.priority}, asks=True)
    return CallQuestion("The rules do not know this type", "dim", (teach,))
