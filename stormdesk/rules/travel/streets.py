"""Streets by name, and where two of them cross."""

import re
from collections.abc import Iterable
from functools import lru_cache

from stormdesk.model.calls.addresses import Street, same_street, street_of, unmarked
from stormdesk.model.errors import Refusal
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.junctions import Junctions
from stormdesk.rules.travel.stretch import Road

_ONE_CROSSING_METERS = 250  # spans a divided highway, its turning lanes, or a staggered crossroads
_LONGEST_NAME = 200  # characters
_MOST_LISTED = 6
_ROUTE = re.compile(r"(?:(?:i|interstate|us|sr|rt|rte|route|hwy|highway|state|[a-z]{2})[\s-]*)+(\d{1,4})")


def roads_called(name: str, roads: Iterable[Road]) -> set[Road]:
    """The roads with this name. A typo is allowed for only when no road has the name as it was typed."""
    wanted = _street(name)
    if wanted is None:
        return set()
    exact = set()
    alike = set()
    for road in roads:
        for street in map(_street, road.names):
            if street and same_street(wanted, street):
                alike.add(road)
                if street.name == wanted.name:
                    exact.add(road)
    return exact or alike


def crossing(junctions: Junctions, a: str, b: str) -> Point | None:
    """Where two streets meet. Refuses, naming the places, if they meet in several that are far apart."""
    roads = {stretch.road for stretch in junctions.stretches}
    meetings = _meetings(junctions, roads_called(a, roads), roads_called(b, roads))
    places = [_most_central(cluster) for cluster in _clusters(meetings)]
    if not places:
        return None
    if len(places) == 1:
        return places[0]
    listed = [f"{meetings[lat, lon]} at {lat:.5f}, {lon:.5f}" for lat, lon in places[:_MOST_LISTED]]
    if len(places) > _MOST_LISTED:
        listed.append(f"and {len(places) - _MOST_LISTED} more")
    raise Refusal(f"{a} and {b} cross in {len(places)} places: {'; '.join(listed)}. Give the coordinates of one.")


@lru_cache(maxsize=100_000)
def _street(name: str) -> Street | None:
    plain = unmarked(name[:_LONGEST_NAME]).strip()
    route = _ROUTE.fullmatch(plain)
    if route:  # The map's "OH 315" is the caller's "Route 315".
        return Street(name=route[1], suffix="route", direction="")
    return street_of(plain)


def _meetings(junctions: Junctions, first: set[Road], second: set[Road]) -> dict[Point, str]:
    """Each point where one of the first roads meets one of the second, with the two names."""
    meetings = {}
    for stretch in junctions.stretches:
        if stretch.road not in first:
            continue
        for node in stretch.ends:
            for other in junctions.touching[node]:
                # Where North High becomes South High, "High" does not cross "High".
                is_same_street = other.name == stretch.name or (stretch.road in second and other.road in first)
                if other.road in second and not is_same_street:
                    meetings[junctions.place(node)] = f"{stretch.name} and {other.name}"
    return meetings


def _clusters(points: Iterable[Point]) -> list[list[Point]]:
    """The points in groups that are each close enough together to be one crossing."""
    clusters: list[list[Point]] = []
    for point in points:
        merged = [point]
        others = []
        for cluster in clusters:
            if any(meters_between(point, member) <= _ONE_CROSSING_METERS for member in cluster):
                merged += cluster
            else:
                others.append(cluster)
        clusters = [*others, merged]
    return clusters


def _most_central(points: list[Point]) -> Point:
    """One of the points, and not their mean, which could be off the road."""
    return min(sorted(points), key=lambda point: sum(meters_between(point, other) for other in points))
