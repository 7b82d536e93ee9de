"""Streets and towns sketched from address files, for where no roads are loaded.

A street range has its own line. Address points are joined in order of number, which follows a street closely where
most houses are known, and cuts its corners where few are. A sketch is only looked at: nothing is routed over it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from msgspec import Struct

from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.places.listing import Area, House, Listing
from stormdesk.rules.travel.scenery import TOWN, VILLAGE, Feature
from stormdesk.views.map.chart import Polyline
from stormdesk.views.map.road_kinds import HOUSE, MAIN_ROAD, STREET, THROUGH_ROAD

_LEAST_STEP = 60  # meters between the points of a sketched line, which is more than a street is wide
_MOST_STEP = 700  # Houses that are further apart than this are not joined.
_ENOUGH_FOR_ONE_SIDE = 24  # With this many houses on each side, only one is followed, or the line would zigzag.
_DOT_DEGREES = 1e-6
_FEWEST_IN_A_TOWN = 3  # streets
# An address file does not say which roads are big, so the longest stand in for them, up to these shares of all.
_KINDS_BY_SHARE = ((0.06, MAIN_ROAD), (0.22, THROUGH_ROAD))


class _Street(Struct, frozen=True):
    """One street's lines."""

    name: str
    lines: tuple[Polyline, ...]
    meters: float


class Sketch:
    """The streets that have been added so far, leaving out any part of them that loaded roads already show."""

    def __init__(self, mapped: tuple[Point, Point] | None) -> None:
        self._mapped = mapped  # the southwest and northeast corners of the loaded roads
        self._streets: list[_Street] = []
        self._lone_houses: list[Feature] = []
        self._seen: set[tuple[Point, Point]] = (
            set()
        )  # the ends of each line, since it is listed under each of its names
        self._in_town: defaultdict[tuple[str, str], list[Point]] = defaultdict(list)  # a point for each street

    def add(self, listing: Listing) -> None:
        houses_by_town: defaultdict[str, list[House]] = defaultdict(list)
        for house in listing.houses:
            houses_by_town[house.area.town].append(house)
        self._note_towns(listing)

        lines = [line.points for line in listing.lines if line.points]
        if not lines:
            lines = [line for houses in houses_by_town.values() for line in _joined_up(houses)]
        lines = [line for line in lines if self._is_new(line)]
        for line in lines:
            if len(line) == 1:
                lat, lon = line[0]
                self._lone_houses.append(Feature(HOUSE, listing.label, (((lat, lon), (lat, lon + _DOT_DEGREES)),)))
        lines = [line for line in lines if len(line) > 1]
        if lines:
            meters = sum(meters_between(a, b) for line in lines for a, b in pairwise(line))
            self._streets.append(_Street(listing.label, tuple(lines), meters))

    def streets(self) -> Iterator[Feature]:
        total = sum(street.meters for street in self._streets)
        so_far = 0.0
        for street in sorted(self._streets, key=lambda street: -street.meters):
            kind = next((kind for share, kind in _KINDS_BY_SHARE if so_far < share * total), STREET)
            so_far += street.meters
            yield Feature(kind, street.name, street.lines)
        yield from self._lone_houses

    def towns(self) -> Iterator[Feature]:
        """Each in the midst of its streets, with the biggest first."""
        for (kind, name), points in sorted(self._in_town.items(), key=lambda item: -len(item[1])):
            if name and len(points) >= _FEWEST_IN_A_TOWN:
                middle = median(lat for lat, _ in points), median(lon for _, lon in points)
                yield Feature(kind, name, ((middle,),))

    def _note_towns(self, listing: Listing) -> None:
        points = {side.area: line.points[0] for line in listing.lines for side in line.sides}
        points |= {house.area: house.point for house in listing.houses}
        for town, point in {_town_of(area): point for area, point in points.items()}.items():
            self._in_town[town].append(point)

    def _is_new(self, line: Polyline) -> bool:
        if self._mapped:
            (south, west), (north, east) = self._mapped
            if all(south <= lat <= north and west <= lon <= east for lat, lon in (line[0], line[-1])):
                return False
        ends = line[0], line[-1]
        is_new = ends not in self._seen
        self._seen.add(ends)
        return is_new


def _town_of(area: Area) -> tuple[str, str]:
    """The kind of place and its name. A Census file has only ZIP codes, which are better than nothing to steer by."""
    if area.postcode and not area.town:
        return VILLAGE, f"ZIP {area.postcode}"
    return TOWN, area.town


def _joined_up(houses: Sequence[House]) -> list[Polyline]:
    """Lines through houses that are in order of number. A line of one point is a house with no neighbor."""
    odd = [house for house in houses if house.number % 2]
    even = [house for house in houses if not house.number % 2]
    if min(len(odd), len(even)) >= _ENOUGH_FOR_ONE_SIDE:
        houses = max(odd, even, key=len)
    lines = [[houses[0].point]]
    for house in houses[1:]:
        meters = meters_between(lines[-1][-1], house.point)
        if meters > _MOST_STEP:
            lines.append([house.point])
        elif meters >= _LEAST_STEP:
            lines[-1].append(house.point)
    return [tuple(line) for line in lines]
