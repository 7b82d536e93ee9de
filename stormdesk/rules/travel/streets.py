"""Streets by name, and where two of them cross."""

import re
from collections.abc import Iterable
from functools import lru_cache

from stormdesk.model.calls.addresses import Street, same_street, street_of, unmarked
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.junctions import Junctions
from stormdesk.rules.travel.stretch import Road

_ONE_CROSSING_METERS = 250  # spans dual carriageways, slip lanes and a staggered crossroads
_ROUTE = re.compile(r"(?:(?:i|interstate|us|sr|rt|rte|route|hwy|highway|state|[a-z]{2})[\s-]*)+(\d{1,4})")


@lru_cache(maxsize=100_000)
def _street(name: str) -> Street | None:
    plain = unmarked(name[:200]).strip()
    if route := _ROUTE.fullmatch(plain):  # the map's "OH 315" is the caller's "Route 315"
        return Street(route[1], "route", "")
    return street_of(plain)


def roads_called(name: str, roads: Iterable[Road]) -> set[Road]:
    """A slip of the finger is allowed for only when no road has the name as it was typed."""
    wanted = _street(name)
    if wanted is None:
        return set()
    alike = [
        (road, street.name == wanted.name)
        for road in roads
        for street in map(_street, road.names)
        if street and same_street(wanted, street)
    ]
    return {road for road, exact in alike if exact} or {road for road, _ in alike}


def crossing(layout: Junctions, a: str, b: str) -> Point | None:
    roads = {stretch.road for stretch in layout.stretches}
    first, second = roads_called(a, roads), roads_called(b, roads)
    meetings = {
        layout.place(node): f"{stretch.name} and {other.name}"
        for stretch in layout.stretches
        if stretch.road in first
        for node in (stretch.start, stretch.end)
        for other in layout.touching[node]
        if other.road in second
        and other.name != stretch.name
        and not _one_road(stretch.road, other.road, first, second)
    }
    places = [_middle(group) for group in _groups(meetings)]
    if len(places) > 1:
        listed = "; ".join(f"{meetings[place]} at {place[0]:.5f}, {place[1]:.5f}" for place in places[:6])
        more = f"; and {len(places) - 6} more" if len(places) > 6 else ""
        raise Refusal(f"{a} and {b} cross in {len(places)} places: {listed}{more}. Give the coordinates of one.")
    return places[0] if places else None


def _one_road(a: Road, b: Road, first: set[Road], second: set[Road]) -> bool:
    """Where North High becomes South High, "High" does not cross "High"."""
    return a in second and b in first


def _groups(points: Iterable[Point]) -> list[list[Point]]:
    groups: list[list[Point]] = []
    for point in points:
        near = [group for group in groups if any(meters_between(point, p) <= _ONE_CROSSING_METERS for p in group)]
        groups = [group for group in groups if group not in near] + [[point, *(p for group in near for p in group)]]
    return groups


def _middle(points: list[Point]) -> Point:
    """One of the points and not their mean, which could be off the road."""
    return min(sorted(points), key=lambda point: sum(meters_between(point, other) for other in points))
