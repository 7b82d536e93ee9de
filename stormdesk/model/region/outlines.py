"""Closed outlines on the map: what lies inside one, what crosses it, and how far off it is."""

import math
from collections.abc import Iterator

from stormdesk.model.region.places import METERS_PER_DEGREE, Point

Outline = tuple[Point, ...]  # its last corner is joined to its first


def encloses(outline: Outline, point: Point) -> bool:
    """Whether the outline winds around the point. So a loop that overshoots its start leaves no hole."""
    lat, lon = point
    turns = 0
    for (start_lat, start_lon), (end_lat, end_lon) in _edges(outline):
        if (start_lat <= lat) == (end_lat <= lat):
            continue
        crossing = start_lon + (end_lon - start_lon) * (lat - start_lat) / (end_lat - start_lat)
        if crossing > lon:
            turns += 1 if end_lat > start_lat else -1
    return turns != 0


def meets(outline: Outline, start: Point, end: Point) -> bool:
    """Whether any part of a straight line is inside the outline, or on it."""
    if encloses(outline, start) or encloses(outline, end):
        return True
    if start == end:
        return meters_from(outline, start) < 1
    for corner, next_corner in _edges(outline):
        parts_the_line = _side(corner, next_corner, start) != _side(corner, next_corner, end)
        if parts_the_line and _side(start, end, corner) != _side(start, end, next_corner):
            return True
    return False


def meters_from(outline: Outline, point: Point) -> float:
    """The distance from a point to the outline. It is 0 for a point inside."""
    if encloses(outline, point):
        return 0
    lat, lon = point
    narrowing = math.cos(math.radians(lat))
    # Each corner is a complex number, with the point at zero.
    corners = [complex((corner_lon - lon) * narrowing, corner_lat - lat) for corner_lat, corner_lon in outline]
    nearest = math.inf
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        share = 0.0
        if start != end:
            share = min(1, max(0, (start / (start - end)).real))
        nearest = min(nearest, abs(start + share * (end - start)))
    return nearest * METERS_PER_DEGREE


def _edges(outline: Outline) -> Iterator[tuple[Point, Point]]:
    return zip(outline, outline[1:] + outline[:1], strict=True)


def _side(start: Point, end: Point, point: Point) -> int:
    """1 or -1 for the two sides of a line, and 0 for a point that is in line with it."""
    turn = (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])
    if turn == 0:
        return 0
    return 1 if turn > 0 else -1
