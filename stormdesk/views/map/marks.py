"""The chart of an operation: its scenes, hospitals, closures, calls, saved places and routes."""

from msgspec.structs import replace

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.views.casualties.incident import victims_words
from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.chart import Chart, MapInputs, MapMark, Polyline
from stormdesk.views.map.hospitals import hospital_marks
from stormdesk.views.map.routes import routes_of
from stormdesk.views.rows import PRIORITY_TONES

# Where calls would lie on top of each other, only the first in this order is drawn.
_CALL_ORDER = {Priority.HIGH: 0, Priority.UNTRIAGED: 1, Priority.MEDIUM: 2, Priority.LOW: 3}


def chart_of(inputs: MapInputs) -> Chart:
    op = inputs.op
    in_view = ""
    if inputs.situation:
        in_view = inputs.situation.incident.id
    scenes = {key: _scene_mark(incident, in_view=key == in_view) for key, incident in op.incidents.items()}
    marks = [
        *scenes.values(),
        *hospital_marks(inputs),
        *_closure_marks(inputs.at),
        *_call_marks(op, inputs.call),
        *_place_marks(op),
    ]
    return Chart(marks, routes_of(inputs), _closed_stretches(inputs), scenes.get(in_view))


def _scene_mark(incident: Incident, *, in_view: bool) -> MapMark:
    if incident.stood_down:
        state = "stood down"
        tone = "dim"
    else:
        state = victims_words(incident)
        tone = "danger"
    return MapMark(
        "scene",
        incident.id,
        incident.point,
        name=f"{incident.label} {brief(incident.nature, 20)}",
        tone=tone,
        about=f"{incident.label}: {incident.summary}\n{state}",
        detail=state,
        major=in_view or not incident.stood_down,
    )


def _closure_marks(at: BoardAt) -> list[MapMark]:
    marks = []
    for since, closure in at.op.roads.closures.values():
        about = joined(f"Closure {closure.number}: {closure.name}", f"since {at.time(since)}", closure.why)
        marks.append(MapMark("closure", str(closure.number), closure.point, name="CLOSED", tone="warn", about=about))
    return marks


def _closed_stretches(inputs: MapInputs) -> list[Polyline]:
    if inputs.roads is None:
        return []
    stretches: list[Polyline] = []
    for _, closure in inputs.op.roads.closures.values():
        blockage = inputs.roads.blockage(closure.point, closure.street)
        if blockage:
            stretches.extend(blockage.lines)
    return stretches


def _call_marks(op: Operation, selected: Call | None) -> list[MapMark]:
    """The selected call, even if it is closed, and then the other open calls."""
    others = [call for call in op.calls.values() if call.open and call is not selected]
    others.sort(key=lambda call: _CALL_ORDER[call.priority])
    marks = [_call_mark(call) for call in others]
    if selected:
        return [_selected_call_mark(selected), *marks]
    return marks


def _call_mark(call: Call) -> MapMark:
    if call.open:
        tone = PRIORITY_TONES[call.priority]
    else:
        tone = "dim"
    about = f"Call {call.number}: {call.summary}\n{call.priority.label}, {call.status}"
    return MapMark("call", call.id, call.point, call.number, tone, about)


def _selected_call_mark(call: Call) -> MapMark:
    return replace(
        _call_mark(call),
        name=f"{call.number} {brief(call.nature, 24)}",
        detail=brief(call.address, 28) if call.open else call.status,
        major=True,
        selected=True,
    )


def _place_marks(op: Operation) -> list[MapMark]:
    return [
        MapMark("place", key, place.point, name=brief(place.name, 24), tone="dim", about=place.name)
        for key, place in op.roads.places.items()
    ]
