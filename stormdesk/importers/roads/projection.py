"""Turning projected coordinates back into latitude and longitude, for the projections that OSMnx users choose."""

import math
import re
from collections.abc import Callable
from functools import partial

from stormdesk.model.region.places import Point

Unprojection = Callable[[float, float], Point]  # given x and y

_EARTH_RADIUS = 6_378_137  # in meters, at the equator of WGS 84
_N = 1 / (2 * 298.257223563 - 1)  # the third flattening of WGS 84
_UTM_SCALE = 0.9996
_FALSE_EASTING = 500_000
_FALSE_NORTHING_IN_THE_SOUTH = 10_000_000

# EPSG codes. A UTM code's last two digits are its zone.
_UTM_NORTH = (*range(32601, 32661), *range(26901, 26924), *range(25801, 25839))  # WGS 84, NAD83 and ETRS89
_UTM_SOUTH = range(32701, 32761)
_WEB_MERCATOR = 3857
_DEGREES = (4326, 4269, 4258)


def unprojection(crs: str) -> Unprojection | None:
    """None if the coordinate system is not known."""
    crs = crs.lower()
    utm = re.search(r"utm.*?zone[= ]*(?P<zone>\d+)(?P<south>s\b)?", crs)
    if utm:
        return partial(_from_utm, zone=int(utm["zone"]), south="+south" in crs or bool(utm["south"]))
    epsg = re.search(r"epsg:+(?P<code>\d+)", crs)
    code = int(epsg["code"]) if epsg else 0
    if code in _UTM_NORTH or code in _UTM_SOUTH:
        return partial(_from_utm, zone=code % 100, south=code in _UTM_SOUTH)
    if code == _WEB_MERCATOR:
        return _from_web_mercator
    if code in _DEGREES or "longlat" in crs or crs in ("", "wgs84"):
        return lambda x, y: (y, x)
    return None


def _from_web_mercator(x: float, y: float) -> Point:
    return math.degrees(math.atan(math.sinh(y / _EARTH_RADIUS))), math.degrees(x / _EARTH_RADIUS)


def _from_utm(x: float, y: float, *, zone: int, south: bool) -> Point:
    """Krüger's series to the second order, which is good to a few centimeters. The Greek names are the usual ones."""
    if south:
        y -= _FALSE_NORTHING_IN_THE_SOUTH
    scale = _UTM_SCALE * _EARTH_RADIUS / (1 + _N) * (1 + _N**2 / 4)
    north = y / scale
    east = (x - _FALSE_EASTING) / scale
    terms = ((2, _N / 2 - 2 * _N**2 / 3), (4, _N**2 / 48))
    xi = north - sum(beta * math.sin(k * north) * math.cosh(k * east) for k, beta in terms)
    eta = east - sum(beta * math.cos(k * north) * math.sinh(k * east) for k, beta in terms)
    chi = math.asin(math.sin(xi) / math.cosh(eta))
    lat = chi + (2 * _N - 2 * _N**2 / 3) * math.sin(2 * chi) + 7 * _N**2 / 3 * math.sin(4 * chi)
    central_meridian = zone * 6 - 183
    return math.degrees(lat), central_meridian + math.degrees(math.atan2(math.sinh(eta), math.cos(xi)))
