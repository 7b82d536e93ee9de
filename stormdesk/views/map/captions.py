"""The words around the map: the status line above it, and the key below."""

from msgspec import Struct

from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import counted, joined
from stormdesk.views.details import Span, dim
from stormdesk.views.map.chart import Chart, MapInputs, MapMark, Route
from stormdesk.views.map.finding import FoundPlace
from stormdesk.views.map.tools import MapAction, Tool
from stormdesk.views.rows import PRIORITY_TONES

_PRIORITY_NAMES = {
    Priority.HIGH: "High",
    Priority.UNTRIAGED: "Unranked",
    Priority.MEDIUM: "Medium",
    Priority.LOW: "Low",
}


class KeyEntry(Struct, frozen=True):
    """A sample of a symbol or a line, and what it means."""

    sample: MapMark | Route
    meaning: str


def tool_status(tool: Tool, under_pointer: MapAction | None) -> Span:
    if under_pointer:
        words = under_pointer.action.label
    else:
        words = tool.prompt
    return Span(joined(words, "click or Enter; Esc cancels"), "warn")


def search_status(search: str, found: FoundPlace | None) -> Span:
    if found is None:
        return Span(f'Nothing matches "{search}"', "warn")
    if not found.points:
        return Span(f"No place for {found.name}", "warn")
    return Span(f"Found {found.name}", "good")


def resting_status(inputs: MapInputs, chart: Chart, *, diagram: bool) -> Span:
    """What there is, and above all what the map cannot show."""
    op = inputs.op
    parts = []
    if chart.scene and not chart.scene.point:
        parts.append(f"{chart.scene.name}: scene not placed")

    call_points = [call.point for call in op.calls.values() if call.open]
    calls = counted(len(call_points), "open call")
    unplaced_calls = call_points.count(None)
    if unplaced_calls:
        calls += f", {unplaced_calls:,} with no place"
    parts.append(calls)

    unplaced_hospitals = sum(not mark.point for mark in chart.of("hospital"))
    if unplaced_hospitals and not diagram:
        parts.append(f"{counted(unplaced_hospitals, 'hospital')} with no place")
    if op.roads.closures:
        parts.append(counted(len(op.roads.closures), "closure"))
    if not op.roads.loaded:
        parts.append("no roads loaded")
    elif inputs.roads is None:
        parts.append("roads not ready")
    return dim(joined(*parts))


def key_entries(chart: Chart, *, mapped: bool) -> list[KeyEntry]:
    """An entry for each kind of thing that is drawn. Calls and routes are drawn only on the map, not the diagram."""
    entries = []
    call_tones = {call.tone for call in chart.of("call") if call.point}
    for priority, name in _PRIORITY_NAMES.items():
        tone = PRIORITY_TONES[priority]
        if mapped and tone in call_tones:
            entries.append(KeyEntry(MapMark("call", key="", point=None, name="", tone=tone), name))
    if chart.of("hospital"):
        hospital = MapMark("hospital", key="", point=None, name="", tone="accent", ring=1)
        entries.append(KeyEntry(hospital, "Ring · taken/capacity +planned"))
    if mapped and any(not route.estimated for route in chart.routes):
        entries.append(KeyEntry(Route(path=(), estimated=False, selected=False), "Route"))
    if mapped and any(route.estimated for route in chart.routes):
        entries.append(KeyEntry(Route(path=(), estimated=True, selected=False), "Estimated"))
    return entries
