"""What can be done at a spot on the map."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from stormdesk.model.region.facts import RoadClosed
from stormdesk.model.region.places import Point
from stormdesk.rules.travel.blockage import Blockage
from stormdesk.views.actions import Action
from stormdesk.views.map.chart import MapInputs, MapMark, Polyline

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


def actions_at(inputs: MapInputs, target: Target) -> list[MapAction]:
    """All that can be done at a spot, for its menu."""
    actions = (tool.action_at(inputs, target) for tool in TOOLS)
    return [action for action in actions if action]


def _place_scene(inputs: MapInputs, target: Target) -> MapAction | None:
    if inputs.situation is None:
        return None
    label = f"Put the scene of {inputs.situation.incident.label} here"
    return MapAction(Action(label, "scene", {"where": target.coordinates}))


def _new_incident(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("New incident here…", "mci", {"where": target.coordinates}, asks=True))


def _place_call(inputs: MapInputs, target: Target) -> MapAction | None:
    if inputs.call is None:
        return None
    values = {"call": inputs.call.number, "field": "coordinates", "value": target.coordinates}
    return MapAction(Action(f"Put call {inputs.call.number} here", "correct", values))


def _new_call(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("New call here…", "call", {"address": target.coordinates}, asks=True))


def _save_place(inputs: MapInputs, target: Target) -> MapAction:
    return MapAction(Action("Save this place…", "place", {"where": target.coordinates}, asks=True))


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


TOOLS = (
    Tool("Place scene", "Click where the scene is", _place_scene, lambda inputs: inputs.situation is not None),
    Tool("Incident here", "Click where the new incident is", _new_incident, lambda _: True),
    Tool("Place call", "Click where the selected call is", _place_call, lambda inputs: inputs.call is not None),
    Tool("Call here", "Click where the new call is", _new_call, lambda _: True),
    Tool("Close road", "Click the road to close", _close_road, lambda inputs: inputs.op.roads.loaded is not None),
    Tool("Reopen road", "Click the closure to reopen", _reopen_road, lambda inputs: bool(inputs.op.roads.closures)),
    Tool("Save place", "Click the place to save", _save_place, lambda _: True),
)
