"""The words around the map: the status line above it, and the line below that tells of what is selected."""

from collections import Counter

from stormdesk.model.phrases import counted, joined
from stormdesk.rules.places.wording import placed_words
from stormdesk.views.details import Span, dim
from stormdesk.views.map.chart import Chart, MapInputs
from stormdesk.views.map.finding import FoundPlace
from stormdesk.views.map.tools import MapAction, Tool
from stormdesk.views.map.units import unit_lines

_HOW_TO_SELECT = "Shift+drag, or Space at two corners, selects the calls in an area"
_NO_GPS = "units are drawn where the record puts them, not by GPS"


def tool_status(tool: Tool, under_pointer: MapAction | None) -> Span:
    if tool.outline:
        return Span(joined(tool.prompt, "Esc cancels"), "warn")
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
    if found.doubts:
        return Span(f"Not sure: {found.name} may be at {counted(len(found.doubts), 'place')}", "warn")
    return Span(f"Found {found.name}", "good")


def resting_status(inputs: MapInputs, chart: Chart, *, diagram: bool) -> Span:
    """What there is, and above all what the map cannot show."""
    op = inputs.op
    lost_maydays = [mayday for mayday in chart.of("mayday") if not mayday.point]
    if lost_maydays:
        return Span(joined(*(f"{mayday.name} is not on the map: {mayday.detail}" for mayday in lost_maydays)), "danger")

    parts = []
    if chart.scene and not chart.scene.point:
        parts.append(f"{chart.scene.name}: scene not placed")

    parts.append(_open_calls(chart))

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


def _open_calls(chart: Chart) -> str:
    states = Counter(call.state for call in chart.of("call") if call.state)
    words = counted(states.total(), "open call")
    if states["working"]:
        words += f", {states['working']:,} working"
    return words


def selection_words(inputs: MapInputs, chart: Chart, *, unit_is_latest: bool) -> Span:
    """What the place of the selected unit or call rests on. With neither, how to select."""
    call = inputs.call
    if inputs.unit and (unit_is_latest or call is None):
        return Span(joined(*unit_lines(inputs.unit, inputs.at)))
    if call and call.point:
        return Span(joined(f"Call {call.number}", call.where, placed_words(call)))
    if call:
        return Span(joined(f"Call {call.number} is not on the map", call.summary), "warn")
    if any(unit.point for unit in chart.of("unit")):
        return dim(joined(_HOW_TO_SELECT, _NO_GPS))
    return dim(_HOW_TO_SELECT)
