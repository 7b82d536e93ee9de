"""The calls on the map, each with its priority and whether it still needs a unit."""

from msgspec.structs import replace

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import brief, some, with_detail
from stormdesk.rules.dispatch.stack import URGENT, is_parked
from stormdesk.views.map.chart import CallState, MapInputs, MapMark
from stormdesk.views.rows import PRIORITY_TONES

PRIORITY_NAMES = {  # with the gravest first
    Priority.HIGH: "High",
    Priority.UNTRIAGED: "Unranked",
    Priority.MEDIUM: "Medium",
    Priority.LOW: "Low",
}
_PRIORITY_ORDER = {priority: place for place, priority in enumerate(PRIORITY_NAMES)}
_STATE_ORDER = {"waiting": 0, "working": 1, "queued": 2, "held": 3}


def call_state(call: Call) -> CallState:
    """A call that may be a life threat is waiting until a unit is sent, even if it has been queued or held."""
    if not call.waiting:
        return "working"
    if is_parked(call):
        return "held"
    if call.assignments and call.priority not in URGENT and call.queued:
        return "queued"
    return "waiting"


def gravest_first(call: Call) -> tuple[bool, int, int]:
    """Where calls lie together, the first in this order is drawn. So only a life threat stands for another."""
    return call.priority not in URGENT, _STATE_ORDER[call_state(call)], _PRIORITY_ORDER[call.priority]


def call_marks(inputs: MapInputs) -> list[MapMark]:
    """The selected call, even if it is closed, and then the other open calls."""
    selected = inputs.call
    others = [call for call in inputs.op.calls.values() if call.open and call is not selected]
    others.sort(key=gravest_first)
    marks = [_mark(call, chosen=call.id in inputs.chosen) for call in others]
    if selected:
        return [_selected_mark(selected), *marks]
    return marks


def _mark(call: Call, *, chosen: bool) -> MapMark:
    about = f"Call {call.number}: {call.summary}\n{PRIORITY_NAMES[call.priority]}, {_standing(call)}"
    if not call.open:
        return MapMark("call", call.id, call.point, call.number, "dim", about)
    tone = PRIORITY_TONES[call.priority]
    return MapMark("call", call.id, call.point, call.number, tone, about, chosen=chosen, state=call_state(call))


def _standing(call: Call) -> str:
    if not call.open:
        return str(call.status)
    if not call.waiting:
        return with_detail("working", some([assignment.unit for assignment in call.working]))
    if call.finished:
        return "finished by CAD"
    if call.held_at:
        return with_detail("held", call.hold)
    if call.assignments and call.queued:
        return f"queued for {some([assignment.unit for assignment in call.queued])}"
    return "waiting"


def _selected_mark(call: Call) -> MapMark:
    return replace(
        _mark(call, chosen=False),
        name=f"{call.number} {brief(call.nature, 24)}",
        detail=brief(call.address, 28) if call.open else call.status,
        major=True,
        selected=True,
    )
