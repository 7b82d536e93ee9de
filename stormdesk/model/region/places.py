"""Points on the map: reading them from text, and the distance between two."""

import math
import re

Point = tuple[float, float]  # latitude, longitude

METERS_PER_DEGREE = 111_195
_FEWEST_DIGITS = 8  # in a latitude and longitude
_DECIMAL_PAIR = (
    r"(?i)(?<![\d.])(-?\d{1,2}\.\d{3,})°?\s*(?:[,/ ]|,?\s?lon(?:g|gitude)?[:=]?)\s*(-?\d{1,3}\.\d{3,})(°? ?W\b(?! \w))?"
)
# Degrees with decimals, or with minutes, or with minutes and seconds.
_ANGLE = (
    r"(\d{1,3}\.\d{2,}|\d{1,3}(?=[°º:\s-]+\d))[°º]?"
    r"(?:[:\s-]*(\d{1,2}(?:\.\d+)?)(?!\d)['′’]?(?:[:\s-]*(\d{1,2}(?:\.\d+)?)(?!\d)(?:[\"″”]|'')?)?)??"
)
_WITH_HEMISPHERES = (
    rf"(?i)(?<![\w.])(){_ANGLE}\s*([NS])[\s,/]*-?(){_ANGLE}\s*([EW])(?![a-z])",
    rf"(?i)(?<![\w.])([NS])\s*{_ANGLE}()[\s,/]*([EW])\s*{_ANGLE}()(?![\s:-]*[\d.]|[°º'′’\"″”])",
    # A GPS may give minutes with a sign in place of the hemispheres.
    r"(?<![\w.])(-?)(\d{1,2})[°\s]+(\d{1,2}\.\d{2,})['′’]?()()[\s,/]+(-?)(\d{1,3})[°\s]+(\d{1,2}\.\d{2,})['′’]?()()",
)


def point_or_none(lat: float, lon: float) -> Point | None:
    """The point, if it is a real one. Systems write 0, 0 for a place that they could not find."""
    if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon):
        return lat, lon
    return None


def find_point(text: str) -> Point | None:
    """The latitude and longitude written anywhere in `text`, as decimals or with hemispheres, minutes and seconds."""
    point, _ = _point_and_rest(text)
    return point


def without_point(text: str) -> str:
    """The text without any latitude and longitude."""
    _, rest = _point_and_rest(text)
    return rest


def _point_and_rest(text: str) -> tuple[Point | None, str]:
    if sum(map(str.isdigit, text)) < _FEWEST_DIGITS:
        return None, text
    point = None
    found = re.search(_DECIMAL_PAIR, text)
    if found:
        point = point_or_none(float(found[1]), -abs(float(found[2])) if found[3] else float(found[2]))
    for pattern in _WITH_HEMISPHERES:
        if not found:
            found = re.search(pattern, text)
            if found:
                point = point_or_none(_degrees(*found.groups()[:5]), _degrees(*found.groups()[5:]))
    if found and point:
        return point, f"{text[: found.start()]},{text[found.end() :]}"
    return None, text


def _degrees(sign: str, degrees: str, minutes: str | None, seconds: str | None, hemisphere: str) -> float:
    """Infinite, and so no point, if the minutes or seconds cannot be."""
    parts = [float(part or 0) for part in (minutes, seconds)]
    if max(parts) >= 60 or (minutes and "." in degrees):
        return math.inf
    angle = round(float(degrees) + parts[0] / 60 + parts[1] / 3600, 7)
    if (sign or hemisphere).upper() in ("-", "S", "W"):
        return -angle
    return angle


def meters_between(a: Point, b: Point) -> float:
    """Straight-line distance on a flat map, which is within 0.1% across a county."""
    east = (a[1] - b[1]) * math.cos(math.radians((a[0] + b[0]) / 2))
    return math.hypot(a[0] - b[0], east) * METERS_PER_DEGREE
