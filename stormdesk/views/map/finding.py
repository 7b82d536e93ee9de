"""The places that a search of the map finds."""

import re
from collections.abc import Callable, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point, find_point, meters_between
from stormdesk.rules.board import Board
from stormdesk.rules.travel.locate import call_named, locate_or_none
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.map.chart import Chart, MapMark, Polyline

_LONGEST_SEARCH = 100  # letters
_MOST_CALLS_AT_A_SPOT = 8

Matcher = Callable[[str], object]  # gives something true for a name that fits the search


class FoundPlace(Struct, frozen=True):
    """What a search found."""

    name: str
    points: Sequence[Point]  # none for something that has no place on the map
    highlight: Sequence[Polyline] = ()  # the stretches of a street


def find_place(text: str, board: Board, chart: Chart, roads: RoadMap | None) -> FoundPlace | None:
    """The likeliest thing that the words mean."""
    if text:
        return next(_matches(text, board, chart, roads), None)
    return None


def with_pin(chart: Chart, found: FoundPlace | None) -> Chart:
    """The chart with a mark on what was found, if that is a single point."""
    if found is None or len(found.points) != 1:
        return chart
    pin = MapMark("place", "", found.points[0], name=brief(found.name, 40), tone="good", about=found.name, major=True)
    return replace(chart, marks=[*chart.marks, pin])


def calls_near(point: Point, meters: float, chart: Chart) -> list[MapMark]:
    """The first few calls within reach of a point, including those that are hidden under another's symbol."""
    near = [call for call in chart.of("call") if call.point and meters_between(point, call.point) <= meters]
    return near[:_MOST_CALLS_AT_A_SPOT]


def _matches(text: str, board: Board, chart: Chart, roads: RoadMap | None) -> Iterator[FoundPlace]:
    """Everything that the words may mean, with the likeliest first."""
    call = call_named(text.removeprefix("#"), board.op)
    if call:
        yield _at_point(f"call {call.number}: {call.summary}", call.point)
    point = _point_named(text, board, roads)
    if point:
        yield _at_point(text, point)

    fits = _matcher(text)
    major_hospitals = [mark for mark in chart.of("hospital") if mark.major]
    yield from _matching_marks([*chart.of("place"), *major_hospitals], fits)
    street = _matching_street(roads, fits) if roads else None
    if street:
        yield street
    yield from _matching_marks(chart.marks, fits)
    for hospital in board.op.hospitals.values():
        if fits(f"{hospital.name} {hospital.town}"):
            yield _at_point(hospital.label, hospital.point)


def _point_named(text: str, board: Board, roads: RoadMap | None) -> Point | None:
    """Coordinates, a saved place, or the crossing of two streets."""
    if board.op.roads.loaded and roads is None:
        # Looking up two streets would unpack the roads on the window's thread, so only coordinates are read.
        return find_point(text)
    return locate_or_none(text, board.op, board.router)


def _matcher(text: str) -> Matcher:
    """A name fits if each word searched for begins one of its words."""
    pattern = "".join(rf"(?=.*(?<!\w){re.escape(word)})" for word in text[:_LONGEST_SEARCH].split())
    return re.compile(pattern, re.IGNORECASE).match


def _matching_marks(marks: Sequence[MapMark], fits: Matcher) -> Iterator[FoundPlace]:
    """The pin of an earlier search has no key, and is passed over."""
    return (_at_point(mark.title, mark.point) for mark in marks if mark.key and fits(mark.title))


def _matching_street(roads: RoadMap, fits: Matcher) -> FoundPlace | None:
    """The street with the shortest name that fits."""
    name = min(filter(fits, roads.street_names), key=len, default="")
    if not name:
        return None
    stretches = [stretch.points for stretch in roads.lines if name in stretch.road.names]
    ends: list[Point] = []
    for points in stretches:
        ends += (points[0], points[-1])
    return FoundPlace(name, ends, highlight=stretches)


def _at_point(name: str, point: Point | None) -> FoundPlace:
    return FoundPlace(name, [point] if point else [])
