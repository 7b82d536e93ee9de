"""What can be done at a spot on the map."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.region.facts import RoadClosed
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.blockage import Blockage
from stormdesk.views.actions import Action
from stormdesk.views.map.area import OutlineShape
from stormdesk.views.map.chart import MapInputs, MapMark, Polyline
from stormdesk.views.map.units import station_name

_DECIMALS = 6  # of the coordinates that a command is given


class Target(Struct, frozen=True):
    """The spot under the pointer or the cross-hair, and the mark that is there."""

    point: Point
    mark: MapMark | None = None

    @property
    def coordinates(self) -> str:
        lat, lon = self.point
        return f"{lat:.{_DECIMALS}f}, {lon:.{_DECIMALS}f}"


class MapAction(Struct, frozen=True):
    """What a click would do, and the stretches of road that it would close or reopen."""

    action: Action
    highlight: Sequence[Polyline] = ()


class Tool(Struct, frozen=True):
    """A button that decides what the next click on the map does."""

    label: str
    prompt: str
    action_at: Callable[[MapInputs, Target], MapAction | None]  # gives None where the tool can do nothing
    is_usable: Callable[[MapInputs], bool]
    outline: OutlineShape | None = None  # for a tool that draws an area, and so does nothing at one spot


def actions_at(inputs: MapInputs, target: Target) -> list[MapAction]:
    """All that can be done at a spot, for its menu."""
    actions = (tool.action_at(inputs, target) for tool in TOOLS)
    # The district is placed once, so it has no button.
    district = MapAction(Action("Put the district here", "map-district", {"where": target.coordinates}))
    return [*filter(None, actions), district]


def _place_scene(inputs: MapInputs, target: Target) -> MapAction | None:
    if inputs.situation is None:
        return None
    label = f"Put the scene of {inputs.situation.incident.label} here"
    return MapAction(Action(label, "scene", {"where": target.coordinates}))


def _new_incident(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("New incident here…", "mci", {"where": target.coordinates}, asks=True))


def _place_call(inputs: MapInputs, target: Target) -> MapAction | None:
    return put_call(inputs.call, target) if inputs.call else None


def put_call(call: Call, target: Target) -> MapAction:
    """A click on a saved place, or on a pin that a search has offered, means exactly that place."""
    mark = target.mark
    label = f"Put call {call.number} here"
    if mark and mark.kind == "place" and mark.point:
        label = f"Put call {call.number} at {mark.title}"
        target = Target(mark.point)
    values = {"call": call.number, "field": "coordinates", "value": target.coordinates}
    return MapAction(Action(label, "correct", values))


def _new_call(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("New call here…", "call", {"address": target.coordinates}, asks=True))


def _save_place(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("Save this place…", "place", {"where": target.coordinates}, asks=True))


def _place_station(inputs: MapInputs, target: Target) -> MapAction | None:
    """The form begins with the selected unit's station, or with the unit if it has none."""
    if not inputs.op.units:
        return None
    values = {"where": target.coordinates}
    unit = inputs.unit
    if unit and station_name(unit):
        values["station"] = station_name(unit)
    elif unit:
        values["units"] = unit.name
    return MapAction(Action("Put a station here…", "map-station", values, asks=True))


def _close_road(inputs: MapInputs, target: Target) -> MapAction | None:
    road = _road_at(inputs, target)
    if road is None:
        return None
    return MapAction(Action(f"Close {road.name}", "road-close", {"where": target.coordinates}), road.lines)


def _reopen_road(inputs: MapInputs, target: Target) -> MapAction | None:
    road = _road_at(inputs, target)
    for _, closure in inputs.op.roads.closures.values():
        shut = None
        if inputs.roads:
            shut = inputs.roads.blockage(closure.point, closure.street)
        if _is_picked(closure, target.mark, shut, road):
            reopen = Action(f"Reopen {closure.name}", "road-open", {"closure": str(closure.number)})
            return MapAction(reopen, shut.lines if shut else ())
    return None


def _is_picked(closure: RoadClosed, mark: MapMark | None, shut: Blockage | None, road: Blockage | None) -> bool:
    """A closure is picked by its sign, or anywhere along the road that it has `shut`."""
    if mark and mark.kind == "closure":
        return mark.key == str(closure.number)
    if shut is None or road is None:
        return False
    return bool(shut.stretches & road.stretches or shut.nodes & road.nodes)


def _road_at(inputs: MapInputs, target: Target) -> Blockage | None:
    """What a closure here would shut. The point is rounded as the command will read it, so that the two agree."""
    if inputs.roads is None:
        return None
    lat, lon = target.point
    return inputs.roads.blockage((round(lat, _DECIMALS), round(lon, _DECIMALS)))


def _area_tool(label: str, prompt: str, outline: OutlineShape) -> Tool:
    return Tool(label, prompt, lambda inputs, target: None, lambda inputs: bool(inputs.op.calls), outline)


AREA_TOOLS = (
    _area_tool("Select area", "Drag a box around the calls, or click or press Enter at two corners", "box"),
    _area_tool(
        "Draw loop",
        "Drag a loop around the calls, or click or press Enter at each corner and twice at the last",
        "loop",
    ),
)
TOOLS = (  # Those at the end are the first to lose their buttons.
    Tool("Place call", "Click where the selected call is", _place_call, lambda inputs: inputs.call is not None),
    Tool("Place scene", "Click where the scene is", _place_scene, lambda inputs: inputs.situation is not None),
    Tool("Close road", "Click the road to close", _close_road, lambda inputs: inputs.op.roads.loaded is not None),
    Tool("Reopen road", "Click the closure to reopen", _reopen_road, lambda inputs: bool(inputs.op.roads.closures)),
    Tool("Place station", "Click where the station is", _place_station, lambda inputs: bool(inputs.op.units)),
    Tool("Incident here", "Click where the new incident is", _new_incident, lambda _: True),
    Tool("Call here", "Click where the new call is", _new_call, lambda _: True),
    Tool("Save place", "Click the place to save", _save_place, lambda _: True),
)
