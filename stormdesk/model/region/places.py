"""Points on the map: reading them from text, and the distance between two."""

import math
import re

Point = tuple[float, float]  # latitude, longitude

METERS_PER_DEGREE = 111_195
_PAIR = re.compile(r"(?<![\d.])(-?\d{1,2}\.\d{3,})\s*[, ]\s*(-?\d{1,3}\.\d{3,})")


def point_or_none(lat: float, lon: float) -> Point | None:
    """The point, if it is a real one. Systems write 0, 0 for a place that they could not find."""
    if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon):
        return lat, lon
    return None


def find_point(text: str) -> Point | None:
    """The latitude and longitude written anywhere in `text`."""
    pair = _PAIR.search(text)
    if pair is None:
        return None
    return point_or_none(float(pair[1]), float(pair[2]))


def meters_between(a: Point, b: Point) -> float:
    """Straight-line distance on a flat map, which is within 0.1% across a county."""
    east = (a[1] - b[1]) * math.cos(math.radians((a[0] + b[0]) / 2))
    return math.hypot(a[0] - b[0], east) * METERS_PER_DEGREE
