"""Projected coordinates back to latitude and longitude, for the projections that OSMnx users choose."""

import math
import re
from collections.abc import Callable
from functools import partial

from stormdesk.model.region.places import Point

_RADIUS = 6_378_137
_N = 1 / (2 * 298.257223563 - 1)  # the third flattening of WGS 84
_UTM_CODES = ((32600, 60, False), (32700, 60, True), (26900, 23, False), (25800, 38, False))  # base, zones, south


def unprojection(crs: str) -> Callable[[float, float], Point] | None:
    """A function of x and y, or None if the system is not known."""
    crs = crs.lower()
    code = int(found[1]) if (found := re.search(r"epsg:+(\d+)", crs)) else 0
    if zone := re.search(r"utm.*?zone[= ]*(\d+)(s\b)?", crs):
        return partial(_from_utm, int(zone[1]), "+south" in crs or bool(zone[2]))
    for base, zones, south in _UTM_CODES:
        if 0 < code - base <= zones:
            return partial(_from_utm, code - base, south)
    if code == 3857:
        return lambda x, y: (math.degrees(math.atan(math.sinh(y / _RADIUS))), math.degrees(x / _RADIUS))
    if code in (4326, 4269, 4258) or "longlat" in crs or crs in ("", "wgs84"):
        return lambda x, y: (y, x)
    return None


def _from_utm(zone: int, south: bool, x: float, y: float) -> Point:
    """Krüger's series to the second order, which is good to a few centimeters."""
    scale = 0.9996 * _RADIUS / (1 + _N) * (1 + _N**2 / 4)
    north, east = (y - 10_000_000 * south) / scale, (x - 500_000) / scale
    terms = ((2, _N / 2 - 2 * _N**2 / 3), (4, _N**2 / 48))
    xi = north - sum(beta * math.sin(k * north) * math.cosh(k * east) for k, beta in terms)
    eta = east - sum(beta * math.cos(k * north) * math.sinh(k * east) for k, beta in terms)
    chi = math.asin(math.sin(xi) / math.cosh(eta))
    lat = chi + (2 * _N - 2 * _N**2 / 3) * math.sin(2 * chi) + 7 * _N**2 / 3 * math.sin(4 * chi)
    return math.degrees(lat), zone * 6 - 183 + math.degrees(math.atan2(math.sinh(eta), math.cos(xi)))
