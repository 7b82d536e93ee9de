"""What the map looks at: the choices under Fit, and when the ring diagram takes the map's place."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from msgspec import Struct

from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.map.chart import Chart, MapMark

# A call is a stray if it is further from the middle of the calls than both of these.
_STRAY_METERS = 50_000
_STRAY_TIMES_MEDIAN = 5


class Framing(Struct, frozen=True):
    """Some points that the map can be fitted to."""

    name: str
    points: Sequence[Point]  # none if there is nothing of the kind


def framings(chart: Chart, roads: RoadMap | None, streets: Sequence[Point] = ()) -> Iterator[Framing]:
    """The choices under Fit, with the most useful first. `streets` are the corners of the streets that are drawn."""
    scene = _points([chart.scene]) if chart.scene else []
    hospitals = _points(mark for mark in chart.of("hospital") if mark.major)
    calls = chart.of("call")

    with_rings = []
    if scene:
        with_rings = [*scene, *hospitals]
    by_road = []
    hospitals_by_road = _within(hospitals, roads)
    if hospitals_by_road and _within(scene, roads):
        high_calls = _points(call for call in calls if call.is_high_call)
        by_road = [*scene, *hospitals_by_road, *_within(high_calls, roads)]

    yield Framing("Scene and routes by road", by_road)
    yield Framing("Scene and open rings", with_rings)
    yield Framing("Scene, close up", scene)
    yield Framing("Calls and units", _calls_and_units(chart))
    yield Framing("Roads", roads.bounds if roads else streets)
    yield Framing("Everything", _points(chart.marks))
    yield Framing("The run", [point for run in chart.runs for point in run.path])
    outlines = [outline for shape in chart.alerts for outline in shape.outlines]
    yield Framing("Weather warnings", [corner for outline in outlines for corner in outline])
    yield Framing("The Mayday", _points(chart.of("mayday")))


def _calls_and_units(chart: Chart) -> list[Point]:
    """With no call on the map there are none, since all the streets say more than one station does."""
    calls = _points(chart.of("call"))
    if not calls:
        return []
    return _without_strays([*calls, *_points(chart.of("unit"))])


def home_points(chart: Chart, roads: RoadMap | None, streets: Sequence[Point] = ()) -> Sequence[Point]:
    """What the map shows until a person moves it: the first framing that has any points."""
    return next((framing.points for framing in framings(chart, roads, streets) if framing.points), ())


def shows_diagram(chart: Chart, *, chosen: bool | None, roads_loaded: bool) -> bool:
    """Whether to show the ring diagram. Until a person has `chosen`, it is shown when a map would say nothing."""
    hospitals = chart.of("hospital")
    if not hospitals:
        return False
    if chosen is not None:
        return chosen
    if chart.scene:
        return not (chart.scene.point and _points(hospitals))
    return not (roads_loaded or _points(chart.of("call")))


def _points(marks: Iterable[MapMark]) -> list[Point]:
    return [mark.point for mark in marks if mark.point]


def _within(points: list[Point], roads: RoadMap | None) -> list[Point]:
    """The points that are inside the bounds of the roads."""
    if roads is None or not points:
        return []
    (south, west), (north, east) = roads.bounds
    return [(lat, lon) for lat, lon in points if south <= lat <= north and west <= lon <= east]


def _without_strays(points: list[Point]) -> list[Point]:
    """One call with wrong coordinates must not shrink the town to a dot."""
    if not points:
        return []
    middle = median(lat for lat, _ in points), median(lon for _, lon in points)
    distances = [meters_between(middle, point) for point in points]
    limit = max(_STRAY_METERS, _STRAY_TIMES_MEDIAN * median(distances))
    return [point for point, meters in zip(points, distances, strict=True) if meters <= limit]
