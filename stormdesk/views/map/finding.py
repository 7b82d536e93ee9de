"""The places that a search of the map finds."""

import re
from collections.abc import Callable, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.addresses import place_of, street_label
from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point, find_point, meters_between
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.board import Board
from stormdesk.rules.places.finder import call_named
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.views.map.chart import Chart, MapMark, Polyline
from stormdesk.views.map.streets import street_paths

_LONGEST_SEARCH = 100  # letters

Matcher = Callable[[str], object]  # gives something true for a name that fits the search


class Pin(Struct, frozen=True):
    """A place that the words may mean."""

    name: str
    point: Point


class FoundPlace(Struct, frozen=True):
    """What a search found."""

    name: str
    points: Sequence[Point]  # none for something that has no place on the map
    highlight: Sequence[Polyline] = ()  # the stretches of a street, or single points along it
    doubts: Sequence[Pin] = ()  # where an address may be, if that is not sure


def find_place(text: str, board: Board, chart: Chart, roads: RoadMap | None) -> FoundPlace | None:
    """The likeliest thing that the words mean."""
    if text:
        return next(_matches(text, board, chart, roads), None)
    return None


def find_address(address: str, board: Board, roads: RoadMap | None) -> FoundPlace | None:
    """As near as an address can be told: its place, the places that it may be, or its street."""
    if board.op.roads.loaded and roads is None:
        # Looking up two streets would unpack the roads on the window's thread, so only coordinates are read.
        point = find_point(address)
        return _at_point(address, point) if point else None
    placing = board.places.find(address)
    if placing.sure:
        return _at_point(placing.sure.label or address, placing.sure.point)
    if placing.candidates:
        pins = [Pin(found.label, found.point) for found in placing.candidates]
        return FoundPlace(address, [pin.point for pin in pins], doubts=pins)
    paths = street_paths(address, board, roads)
    if not paths:
        return None
    name = street_label(address) or address
    if place_of(address).sites:
        name = f"only the street, {name}"
    return FoundPlace(name, _ends(paths), highlight=paths)


def _ends(paths: Sequence[Polyline]) -> list[Point]:
    return [end for path in paths for end in (path[0], path[-1])]


def with_pins(chart: Chart, found: FoundPlace | None) -> Chart:
    """The chart with a mark on what was found, if that is a single point, or on each place that it may be."""
    if found is None:
        return chart
    pins = [_pin(f"{brief(pin.name, 40)}?", pin.name, pin.point, "warn") for pin in found.doubts]
    if not pins and not found.highlight and len(found.points) == 1:
        pins = [_pin(brief(found.name, 40), found.name, found.points[0], "good")]
    if not pins:
        return chart
    return replace(chart, marks=[*chart.marks, *pins])


def _pin(name: str, about: str, point: Point, tone: str) -> MapMark:
    return MapMark("place", "", point, name=name, tone=tone, about=about, major=True)


def marks_near(point: Point, meters: float, marks: Sequence[MapMark]) -> list[MapMark]:
    """Those within reach of a point, including any that are hidden under another's symbol."""
    return [mark for mark in marks if mark.point and meters_between(point, mark.point) <= meters]


def _matches(text: str, board: Board, chart: Chart, roads: RoadMap | None) -> Iterator[FoundPlace]:
    """Everything that the words may mean, with the likeliest first."""
    call = call_named(text.removeprefix("#"), board.op)
    if call:
        yield _at_point(f"call {call.number}: {call.summary}", call.point)
    unit = board.op.unit_named(text)
    if unit:
        where = whereabouts(unit, board.op)
        yield _at_point(f"{unit.name}: {where.in_full}", where.point)
    address = find_address(text, board, roads)
    if address and not address.highlight:
        yield address

    fits = _matcher(text)
    major_hospitals = [mark for mark in chart.of("hospital") if mark.major]
    yield from _matching_marks([*chart.of("place"), *chart.of("station"), *major_hospitals], fits)
    street = _matching_street(roads, fits) if roads else None
    if street:
        yield street
    if address:
        yield address
    yield from _matching_marks(chart.marks, fits)
    for hospital in board.op.hospitals.values():
        if fits(f"{hospital.name} {hospital.town}"):
            yield _at_point(hospital.title, hospital.point)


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
    return FoundPlace(name, _ends(stretches), highlight=stretches)


def _at_point(name: str, point: Point | None) -> FoundPlace:
    return FoundPlace(name, [point] if point else [])
