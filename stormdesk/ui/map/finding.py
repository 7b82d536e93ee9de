"""What to look at: the places that Fit frames, and those that a search finds."""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from stormdesk.model.places import Point, find_point, metres_between
from stormdesk.travel.locate import call_named, located
from stormdesk.travel.roads import RoadMap
from stormdesk.ui.call_filter import has_words
from stormdesk.ui.console import Console
from stormdesk.ui.map.marks import Chart, Path

_STRAY_METRES = 50_000


class Found(NamedTuple):
    name: str
    points: Sequence[Point]  # none for something that has no place
    lit: Sequence[Path] = ()


def framings(chart: Chart, roads: RoadMap | None) -> dict[str, Sequence[Point]]:
    """The first that has any points is what the map shows until a person moves it."""
    scene = [chart.scene.point] if chart.scene and chart.scene.point else []
    hospitals = [mark.point for mark in chart.of("hospital") if mark.point and mark.major and not mark.selected]
    return {
        "Scene and open rings": [*scene, *hospitals] if scene else [],
        "Calls": _without_strays([mark.point for mark in chart.of("call") if mark.point]),
        "Roads": roads.bounds if roads else [],
        "Scene, close up": scene,
        "Everything": [mark.point for mark in chart.marks if mark.point],
    }


def _without_strays(points: list[Point]) -> list[Point]:
    """One call with wrong coordinates must not shrink the town to a dot."""
    if not points:
        return []
    middle = median(lat for lat, _ in points), median(lon for _, lon in points)
    away = [metres_between(middle, point) for point in points]
    limit = max(_STRAY_METRES, 5 * median(away))
    return [point for point, metres in zip(points, away, strict=True) if metres <= limit]


def matches(text: str, console: Console, chart: Chart, roads: RoadMap | None) -> Iterator[Found]:
    """The likeliest first."""
    op = console.op
    if call := call_named(text.removeprefix("#"), op):
        yield Found(f"call {call.number}: {call.summary}", _some(call.point))
    waits = op.roads.loaded and not roads  # looking up two streets would unpack the roads on this thread
    if point := find_point(text) if waits else located(text, op, console.board.router):
        yield Found(text, [point])
    named = [(mark.about.partition("\n")[0], mark) for mark in chart.marks]
    yield from (Found(n, _some(m.point)) for n, m in named if (m.major or m.kind == "place") and has_words(n, text))
    if roads and (names := [name for name in roads.street_names if has_words(name, text)]):
        name = min(names, key=len)
        paths = [line.points for line in roads.lines if line.name == name]
        yield Found(name, [path[end] for path in paths for end in (0, -1)], paths)
    yield from (Found(name, _some(mark.point)) for name, mark in named if has_words(name, text))
    yield from (Found(each.label, _some(each.point)) for each in op.hospitals.values() if has_words(each.label, text))


def _some(point: Point | None) -> list[Point]:
    return [point] if point else []
