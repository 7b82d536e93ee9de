"""What to look at: the places that Fit frames, and those that a search finds."""

import re
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from stormdesk.model.region.places import Point, find_point, meters_between
from stormdesk.rules.travel.locate import call_named, located
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.ui.map.marks import Chart, MapMark, Path
from stormdesk.ui.shell.session import Session

_STRAY_METERS = 50_000


class FoundPlace(NamedTuple):
    name: str
    points: Sequence[Point]  # none for something that has no place
    lit: Sequence[Path] = ()


def framings(chart: Chart, roads: RoadMap | None) -> Iterator[tuple[str, Sequence[Point]]]:
    """The first that has any points is what the map shows until a person moves it."""
    scene = [chart.scene.point] if chart.scene and chart.scene.point else []
    hospitals = [mark.point for mark in chart.of("hospital") if mark.point and mark.major]
    near = _within(hospitals, roads) if _within(scene, roads) else []
    high = _within([mark.point for mark in chart.of("call") if mark.point and mark.tone == "danger"], roads)
    yield "Scene and routes by road", [*scene, *near, *high] if near else []
    yield "Scene and open rings", [*scene, *hospitals] if scene else []
    yield "Scene, close up", scene
    yield "Calls", _without_strays([mark.point for mark in chart.of("call") if mark.point])
    yield "Roads", roads.bounds if roads else []
    yield "Everything", [mark.point for mark in chart.marks if mark.point]


def _within(points: list[Point], roads: RoadMap | None) -> list[Point]:
    if not roads:
        return []
    (south, west), (north, east) = roads.bounds
    return [(lat, lon) for lat, lon in points if south <= lat <= north and west <= lon <= east]


def _without_strays(points: list[Point]) -> list[Point]:
    """One call with wrong coordinates must not shrink the town to a dot."""
    if not points:
        return []
    middle = median(lat for lat, _ in points), median(lon for _, lon in points)
    away = [meters_between(middle, point) for point in points]
    limit = max(_STRAY_METERS, 5 * median(away))
    return [point for point, meters in zip(points, away, strict=True) if meters <= limit]


def matches(text: str, session: Session, chart: Chart, roads: RoadMap | None) -> Iterator[FoundPlace]:
    """The likeliest first."""
    op = session.op
    if call := call_named(text.removeprefix("#"), op):
        yield FoundPlace(f"call {call.number}: {call.summary}", _some(call.point))
    waits = op.roads.loaded and not roads  # looking up two streets would unpack the roads on this thread
    if point := find_point(text) if waits else located(text, op, session.board.router):
        yield FoundPlace(text, [point])
    beginnings = "".join(rf"(?=.*(?<!\w){re.escape(word)})" for word in text[:100].split())
    wanted = re.compile(beginnings, re.IGNORECASE).match
    yield from _marks([*chart.of("place"), *(mark for mark in chart.of("hospital") if mark.major)], wanted)
    if roads and (name := min(filter(wanted, roads.street_names), key=len, default="")):
        paths = [line.points for line in roads.lines if name in line.road.names]
        yield FoundPlace(name, [path[end] for path in paths for end in (0, -1)], paths)
    yield from _marks(chart.marks, wanted)
    hospitals = (each for each in op.hospitals.values() if wanted(f"{each.name} {each.town}"))
    yield from (FoundPlace(each.label, _some(each.point)) for each in hospitals)


def _marks(marks: Sequence[MapMark], wanted: Callable[[str], object]) -> Iterator[FoundPlace]:
    return (FoundPlace(mark.title, _some(mark.point)) for mark in marks if mark.key and wanted(mark.title))


def _some(point: Point | None) -> list[Point]:
    return [point] if point else []
