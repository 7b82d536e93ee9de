"""The small map on a crew's run sheet: the stops by number, the way between them, and the closed roads."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from stormdesk.model.phrases import brief, some
from stormdesk.model.region.places import Point
from stormdesk.reports.aar.charts import WIDTH
from stormdesk.reports.aar.figures import figure
from stormdesk.reports.aar.map_view import MapExtent, road_lines
from stormdesk.reports.document import Block
from stormdesk.reports.drawing import BLACK, WHITE, XY, Clipped, Dot, Drawing, Label, Path, Rectangle, Shape
from stormdesk.reports.sheet import Sheet
from stormdesk.rules.dispatch.runs.legs import Leg

_BOX = Rectangle(0.5, 0.5, WIDTH - 1, 200, outline=0.8)
_STOP_RADIUS = 7
_CROSS_ARM = 4.5


def run_map(sheet: Sheet, unit_name: str, start: Point | None, legs: Sequence[Leg]) -> list[Block]:
    """Nothing, unless there are two places to draw."""
    stops = {number: leg.call.point for number, leg in enumerate(legs, start=1) if leg.call.point}
    places = [*filter(None, [start]), *stops.values()]
    if len(places) < 2 or not sheet.layout.section("map").on:
        return []
    routes = [sheet.board.router.route_to_call(here, there) for here, there in pairwise(places)]
    extent = MapExtent(_BOX, [], needed=[*places, *(point for route in routes for point in route)])
    road_map = sheet.board.router.roads()
    roads = extent.roads(road_map.lines) if road_map else []
    closures = [extent.place(closure.said.point) for closure in sheet.op.roads.closures.values()]
    inside: list[Shape] = [
        *road_lines(roads),
        *(Path([extent.place(point) for point in route], weight=2) for route in routes if route),
        *extent.road_names(roads, avoid=[*map(extent.place, places), *closures]),
        *extent.scale_bar(),
        *extent.north_arrow(),
        *(stroke for at in closures for stroke in _cross(at)),
    ]
    if start:
        inside += _start_mark(unit_name, extent.place(start))
    inside += _stop_marks({number: extent.place(point) for number, point in stops.items()})

    caption = ["The numbers are the stops."]
    if any(map(extent.shows, closures)):
        caption.append("A cross is a closed road.")
    unplaced = [str(number) for number, leg in enumerate(legs, start=1) if not leg.call.point]
    if unplaced:
        caption.append(f"Not on the map: stop {some(unplaced)}.")
    if not road_map:
        caption.append("No roads are loaded, so the lines are straight.")
    elif road_map.credit and roads:
        caption.append(f"Roads: {road_map.credit}")
    drawing = Drawing(WIDTH, _BOX.height + 1, [Clipped(_BOX, inside), _BOX])
    return figure(sheet, "map", drawing, f"A map of {unit_name}'s run.", " ".join(caption))


def _cross(at: XY) -> Iterator[Shape]:
    x, y = at
    for slope in (_CROSS_ARM, -_CROSS_ARM):
        yield Path([(x - _CROSS_ARM, y - slope), (x + _CROSS_ARM, y + slope)], weight=2.2)


def _start_mark(unit_name: str, at: XY) -> Iterator[Shape]:
    x, y = at
    yield Rectangle(x - 4, y - 4, 8, 8, fill=BLACK)
    yield Label(x, y - 9, brief(unit_name, 14), "middle", bold=True, backed=True)


def _stop_marks(stops: dict[int, XY]) -> Iterator[Shape]:
    """A stop that would hide an earlier one stands beside it."""
    taken: list[XY] = []
    for number, (x, y) in stops.items():
        while any(math.dist((x, y), other) < 2 * _STOP_RADIUS for other in taken):
            x += _STOP_RADIUS
        taken.append((x, y))
        yield Dot(x, y, _STOP_RADIUS, fill=WHITE)
        yield Label(x, y + 3, str(number), "middle", bold=True)
