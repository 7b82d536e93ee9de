"""The routes on the map, from the scene in view to its hospitals."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from stormdesk.model.region.places import Point
from stormdesk.rules.travel.drive import Drive
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.map.chart import MapInputs, Polyline, Route


def routes_of(inputs: MapInputs) -> list[Route]:
    """To wherever patients are planned or on their way, and to the selected hospital."""
    situation = inputs.situation
    if situation is None:
        return []
    patients = situation.incident.patients.values()
    destinations = {inputs.hospital_id}
    destinations.update(move.hospital for move in situation.plan.moves)
    destinations.update(patient.hospital for patient in patients if patient.status == "en route")
    routes = []
    for hospital_id in sorted(destinations):
        drive = situation.outlook.drives.get(hospital_id)
        if drive:
            routes += _legs(drive, inputs.roads, selected=hospital_id == inputs.hospital_id)
    return routes


def _legs(drive: Drive, roads: RoadMap | None, *, selected: bool) -> list[Route]:
    """The part of a drive that is by road, and then any estimated leg: a straight line to an end with no road near."""
    path = _traced(drive.route)
    if len(path) < 2:
        return []
    if len(path) == 2 or not drive.estimated:
        return [Route(path, estimated=bool(drive.estimated), selected=selected)]
    by_road = path
    estimated_legs = []
    if not _is_near_a_road(path[0], roads):
        by_road = by_road[1:]
        estimated_legs.append(Route(path[:2], estimated=True, selected=selected))
    if not _is_near_a_road(path[-1], roads):
        by_road = by_road[:-1]
        estimated_legs.append(Route(path[-2:], estimated=True, selected=selected))
    return [Route(by_road, estimated=False, selected=selected), *estimated_legs]


def _is_near_a_road(point: Point, roads: RoadMap | None) -> bool:
    return roads is not None and roads.is_near_a_road(point)


@lru_cache(maxsize=64)
def _traced(route: Callable[[], Sequence[Point]]) -> Polyline:
    """A drive's points, kept so that each change to the board does not trace the same drive again."""
    return tuple(route())
