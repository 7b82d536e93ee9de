"""Where a house number falls on one listing of a street."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

from msgspec.structs import replace

from stormdesk.model.calls import placed_by
from stormdesk.model.region.places import METERS_PER_DEGREE, Point, meters_between
from stormdesk.rules.places.found import NEARBY, Hit
from stormdesk.rules.places.listing import Area, House, Line, Listing, Span, shown_number

_SETBACK_METERS = 12  # from the middle of the street
_NUMBERS_SEARCHED = 200  # on each side of the one that is wanted
_NEXT_DOOR = 6  # numbers; beyond the last known house, only this near a number is placed
_WIDEST_GAP_METERS = 500  # between two neighbors, since a road may bend between them
_ONE_NEIGHBORHOOD_METERS = 1500
_LONGEST_BLOCK_METERS = 1000

_number = attrgetter("number")


def hits_for_house(listing: Listing, number: int) -> list[Hit]:
    """One street's name may be in several towns, so there may be hits of every sort."""
    label = f"{shown_number(listing.series, number)} {listing.label}"
    known = _houses_between(listing, number - _NUMBERS_SEARCHED, number + _NUMBERS_SEARCHED)
    exact = (house for house in known if house.number == number)
    hits = [_hit(house.point, placed_by.ADDRESS_POINT, label, house.area, listing) for house in exact]
    if listing.series.startswith(("mm", "exit")):
        return hits  # The next marker is a mile away.
    for point, area in _along_ranges(listing, number):
        hits.append(_hit(point, placed_by.STREET_RANGE, label, area, listing))

    known += _range_ends(listing, number)
    for hit in hits:
        _, known = _near_and_far(known, hit.point)
    known.sort(key=lambda house: ((house.number - number) % 2, abs(house.number - number)))
    for neighborhood in _neighborhoods(known):
        hits.append(_among_neighbors(listing, number, neighborhood, label))
    return hits


def hits_for_block(listing: Listing, number: int) -> list[Hit]:
    """The middle of the hundred numbers that begin here."""
    last = number // 100 * 100 + 99
    known = _houses_between(listing, number, last)
    for line, span in _spans(listing):
        low = max(number, min(span.first, span.last))
        high = min(last, max(span.first, span.last))
        if low <= high:
            known += [House(at, _point_on(line, span, at), span.area) for at in (low, (low + high) // 2, high)]
    hits = []
    for block in _neighborhoods(known):
        lats, lons = zip(*(house.point for house in block), strict=True)
        corners = (min(lats), min(lons)), (max(lats), max(lons))
        center = _between(*corners, 0.5)
        middle = min(block, key=lambda house: meters_between(house.point, center))
        is_short = meters_between(*corners) <= _LONGEST_BLOCK_METERS
        how = placed_by.BLOCK if is_short else NEARBY
        hits.append(_hit(middle.point, how, f"{number} block of {listing.label}", middle.area, listing))
    if hits:
        return hits
    # A file may lack one block, and have those on either side.
    return [replace(hit, label=hit.label.replace(" ", " block of ", 1)) for hit in _beside_a_block(listing, number)]


def _beside_a_block(listing: Listing, number: int) -> list[Hit]:
    return [hit for hit in hits_for_house(listing, number) if hit.how == placed_by.NEIGHBORS]


def _hit(point: Point, how: str, label: str, area: Area, listing: Listing) -> Hit:
    has_every_number = listing.complete or not listing.houses
    return Hit(point, how, label, area, listing.street, complete=has_every_number, among_houses=listing.complete)


def _houses_between(listing: Listing, low: int, high: int) -> list[House]:
    houses = listing.houses
    return houses[bisect_left(houses, low, key=_number) : bisect_right(houses, high, key=_number)]


def _spans(listing: Listing) -> Iterator[tuple[Line, Span]]:
    return ((line, span) for line in listing.lines for span in line.sides)


def _along_ranges(listing: Listing, number: int) -> list[tuple[Point, Area]]:
    """The place on each side whose numbers take this one in. A side is odd or even, unless its ends differ."""
    places = []
    for line in listing.lines:
        for span in line.sides:
            is_within = span.first <= number <= span.last or span.last <= number <= span.first
            if is_within and ((number - span.first) % 2 == 0 or (number - span.last) % 2 == 0):
                places.append((_point_on(line, span, number), span.area))
    return places


def _range_ends(listing: Listing, number: int) -> list[House]:
    """For a number that is on no range: the nearest that each range has, which may be across the street."""
    ends = []
    for line, span in _spans(listing):
        low, high = sorted((span.first, span.last))
        if low - _NUMBERS_SEARCHED <= number <= high + _NUMBERS_SEARCHED:
            nearest = min(max(number, low), high)
            ends.append(House(nearest, _point_on(line, span, nearest), span.area))
    return ends


def _point_on(line: Line, span: Span, number: int) -> Point:
    """The number's share of the way along the line, set back on its own side."""
    share = 0.5
    if span.first != span.last:
        share = (number - span.first) / (span.last - span.first)
    legs = [(a, b, meters_between(a, b)) for a, b in pairwise(line.points) if a != b]
    to_go = share * sum(meters for _, _, meters in legs)
    for place, (a, b, meters) in enumerate(legs, start=1):
        if to_go <= meters or place == len(legs):
            lat, lon = _between(a, b, to_go / meters)
            leftward = _SETBACK_METERS / meters * (1 if span.left else -1)
            east_scale = math.cos(math.radians(lat))
            north = (b[1] - a[1]) * east_scale * leftward
            east = (a[0] - b[0]) / east_scale * leftward
            return round(lat + north, 6), round(lon + east, 6)
        to_go -= meters
    return line.points[0]


def _neighborhoods(houses: list[House]) -> Iterator[list[House]]:
    """The houses in groups, each around the first that is left."""
    while houses:
        near, houses = _near_and_far(houses, houses[0].point)
        yield near


def _near_and_far(houses: list[House], point: Point) -> tuple[list[House], list[House]]:
    """Near is within a square, which is quicker to tell than a circle."""
    lat, lon = point
    north = _ONE_NEIGHBORHOOD_METERS / METERS_PER_DEGREE
    east = north / math.cos(math.radians(lat))
    near = []
    far = []
    for house in houses:
        if abs(house.point[0] - lat) <= north and abs(house.point[1] - lon) <= east:
            near.append(house)
        else:
            far.append(house)
    return near, far


def _among_neighbors(listing: Listing, number: int, houses: list[House], label: str) -> Hit:
    """`houses` has those on the number's own side of the street first, and each side's nearest first."""
    by_nearness = sorted(houses, key=lambda house: abs(house.number - number))
    nearest = by_nearness[0]
    for neighbors in (houses, by_nearness):
        below = next((house for house in neighbors if house.number < number), None)
        above = next((house for house in neighbors if house.number > number), None)
        if nearest.number == number or not (below and above) or below.area.town != above.area.town:
            continue
        if meters_between(below.point, above.point) <= _WIDEST_GAP_METERS:
            share = (number - below.number) / (above.number - below.number)
            return _hit(_between(below.point, above.point, share), placed_by.NEIGHBORS, label, nearest.area, listing)
    if abs(nearest.number - number) <= _NEXT_DOOR:
        return _hit(nearest.point, placed_by.NEIGHBORS, label, nearest.area, listing)
    nearby = f"near {shown_number(listing.series, nearest.number)} {listing.label}"
    return _hit(nearest.point, NEARBY, nearby, nearest.area, listing)


def _between(a: Point, b: Point, share: float) -> Point:
    return round(a[0] + (b[0] - a[0]) * share, 6), round(a[1] + (b[1] - a[1]) * share, 6)
