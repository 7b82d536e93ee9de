"""The calls and stations that are not on the map, and the tool that puts each one there."""

from collections.abc import Sequence
from functools import partial

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, joined, some
from stormdesk.model.units.roster import own_units
from stormdesk.model.units.unit import Unit
from stormdesk.views.actions import Action
from stormdesk.views.details import Span
from stormdesk.views.map.calls import PRIORITY_NAMES, gravest_first
from stormdesk.views.map.chart import Chart, MapInputs
from stormdesk.views.map.finding import FoundPlace
from stormdesk.views.map.tools import MapAction, Target, Tool, put_call
from stormdesk.views.map.units import home_of, station_name


class Unplaced(Struct, frozen=True):
    """A call or a station that has no place on the map."""

    words: str
    tool: Tool  # It stops being usable once the thing has a place.
    call_id: str = ""
    address: str = ""  # what to search for, to bring the map near


def unplaced_caption(chart: Chart) -> Span:
    """The words of the button that lists them. They say if a life threat is among them."""
    calls = [call for call in chart.of("call") if call.point is None and call.state]
    units = [unit for unit in chart.of("unit") if unit.point is None]
    parts = []
    if calls:
        parts.append(counted(len(calls), "call"))
    high = sum(call.is_high_call for call in calls)
    if high:
        parts[0] += f" ({high:,} High)"
    if units:
        parts.append(counted(len(units), "unit"))
    if not parts:
        return Span("")
    is_grave = any(call.is_urgent_call for call in calls)
    return Span(f"Not on map: {', '.join(parts)}", "warn" if is_grave else "")


def placing_note(left: Sequence[Unplaced], found: FoundPlace | None) -> Span:
    """What is in hand, and what the map has marked for it, so that the last call's street is not taken for its own."""
    in_hand = left[0]
    hint = ""
    if found and found.doubts:
        hint = "it may be at a pin"
    elif found:
        hint = "its street is marked"
    elif in_hand.call_id:
        hint = "its street is not known"
    return Span(joined(in_hand.words, hint, f"{len(left):,} left to place"))


def unplaced_calls(op: Operation) -> list[Unplaced]:
    """The gravest first, and among equals the oldest."""
    calls = [call for call in op.calls.values() if call.open and call.point is None]
    calls.sort(key=lambda call: (gravest_first(call), call.since))
    return [_unplaced_call(call) for call in calls]


def _unplaced_call(call: Call) -> Unplaced:
    words = f"Call {call.number}, {PRIORITY_NAMES[call.priority]}: {brief(call.summary)}"
    tool = Tool(words, words, partial(_put_call, call.id), partial(_call_needs_a_place, call.id))
    return Unplaced(words, tool, call.id, call.address)


def _put_call(call_id: str, inputs: MapInputs, target: Target) -> MapAction | None:
    """The tool keeps to its own call, even if another is selected meanwhile."""
    call = inputs.op.calls.get(call_id)
    return put_call(call, target) if call else None


def _call_needs_a_place(call_id: str, inputs: MapInputs) -> bool:
    call = inputs.op.calls.get(call_id)
    return call is not None and call.open and call.point is None


def unplaced_stations(op: Operation) -> list[Unplaced]:
    """Each station that has no place, and then each unit that has no station."""
    by_station: dict[str, list[Unit]] = {}
    for unit in own_units(op):
        if home_of(unit, op) is None:
            by_station.setdefault(station_name(unit), []).append(unit)
    with_no_station = by_station.pop("", [])
    stations = [_unplaced_station(name, units) for name, units in sorted(by_station.items())]
    return stations + [_unplaced_station("", [unit]) for unit in with_no_station]


def _unplaced_station(name: str, units: list[Unit]) -> Unplaced:
    first = units[0]
    words = f"{first.name}'s station"
    if name:
        words = f"{name} ({some([unit.name for unit in units], 4)})"
    tool = Tool(words, words, partial(_put_station, name, first.name), partial(_unit_needs_a_home, first.key))
    return Unplaced(words, tool)


def _put_station(name: str, unit: str, inputs: MapInputs, target: Target) -> MapAction:
    """A unit with no station joins the one that is clicked, or else has a new one that is named after it."""
    if name:
        return MapAction(Action(f"Put {name} here", "map-station", {"station": name, "where": target.coordinates}))
    mark = target.mark
    if mark and mark.kind == "station" and mark.key and mark.point:
        values = {"station": mark.key, "where": Target(mark.point).coordinates, "units": unit}
        return MapAction(Action(f"Quarter {unit} at {mark.key}", "map-station", values))
    values = {"station": f"{unit} quarters", "where": target.coordinates, "units": unit}
    return MapAction(Action(f"Put {unit}'s station here", "map-station", values))


def _unit_needs_a_home(key: str, inputs: MapInputs) -> bool:
    unit = inputs.op.units.get(key)
    return unit is not None and home_of(unit, inputs.op) is None
