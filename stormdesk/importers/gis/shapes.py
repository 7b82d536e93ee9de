"""Shapes in a file's own coordinates, from GeoJSON, ArcGIS's JSON or well-known text."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

XY = tuple[float, float]
# The parts of a line. A point is one part of one pair, and so is an area, of which only the middle is kept.
Shape = Sequence[Sequence[XY]]

_WKT = re.compile(
    r"(?:SRID=(?P<srid>\d+);\s*)?(?:MULTI)?(?P<kind>POINT|LINESTRING|POLYGON)\s*Z?M?\s*\(.*\)\s*", re.IGNORECASE | re.S
)
_WKT_PART = re.compile(r"\(([^()]+)\)")


def is_line(shape: Shape) -> bool:
    return bool(shape) and len(shape[0]) > 1


def shape_of(kind: str, parts: Sequence[Sequence[Sequence[Any]]]) -> Shape:
    """`kind` is "point", "line" or "area". Heights and measures are dropped."""
    lines = [[(float(pair[0]), float(pair[1])) for pair in part] for part in parts if part]
    if not lines:
        return ()
    if kind == "point":
        return [lines[0][:1]]
    if kind == "area":
        return [[middle_of_area(max(lines, key=lambda ring: abs(signed_area(ring))))]]
    return lines


def signed_area(ring: Sequence[XY]) -> float:
    """It is positive if the ring runs counterclockwise."""
    x0, y0 = ring[0]
    return sum((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0) for (x1, y1), (x2, y2) in pairwise(ring)) / 2


def middle_of_area(ring: Sequence[XY]) -> XY:
    """The center of gravity. The mean of the corners would be drawn toward a curved side."""
    x0, y0 = ring[0]
    area = signed_area(ring)
    if not area:
        return x0, y0
    east = north = 0.0
    for (x1, y1), (x2, y2) in pairwise((x - x0, y - y0) for x, y in ring):
        weight = x1 * y2 - x2 * y1
        east += (x1 + x2) * weight
        north += (y1 + y2) * weight
    return x0 + east / (6 * area), y0 + north / (6 * area)


def wkt_shape(text: str) -> Shape:
    """Empty if the text is not a shape."""
    found = _WKT.fullmatch(text)
    if not found:
        return ()
    kind = {"POINT": "point", "LINESTRING": "line", "POLYGON": "area"}[found["kind"].upper()]
    try:
        return shape_of(kind, [[pair.split() for pair in part.split(",")] for part in _WKT_PART.findall(text)])
    except (ValueError, IndexError):
        return ()


def wkt_system(text: str) -> str:
    """The code that PostGIS writes before a shape, if it is there."""
    found = _WKT.fullmatch(text)
    return (found and found["srid"]) or ""


def json_shape(geometry: Any) -> Shape:
    """Empty if the value is not a shape."""
    try:
        return _json_shape(geometry)
    except (ValueError, LookupError, TypeError, AttributeError):
        return ()


def _json_shape(geometry: dict[str, Any]) -> Shape:
    coordinates = geometry.get("coordinates", ())
    match geometry.get("type"):
        case "Point":
            return shape_of("point", [[coordinates]])
        case "MultiPoint":
            return shape_of("point", [coordinates])
        case "LineString":
            return shape_of("line", [coordinates])
        case "MultiLineString":
            return shape_of("line", coordinates)
        case "Polygon":
            return shape_of("area", coordinates)
        case "MultiPolygon":
            return shape_of("area", [polygon[0] for polygon in coordinates])
        case "GeometryCollection":
            return _json_shape(geometry["geometries"][0])
    if "paths" in geometry:
        return shape_of("line", geometry["paths"])
    if "rings" in geometry:
        return shape_of("area", geometry["rings"])
    return shape_of("point", [geometry.get("points") or [(geometry["x"], geometry["y"])]])
