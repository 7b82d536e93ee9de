"""Which part of the world is on the screen, and where a place falls on it.

Throughout the map, a `point` is a latitude and longitude, and a `spot` is a position in pixels.
"""

import math
from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF, QTransform

from stormdesk.model.region.places import METERS_PER_DEGREE, Point

# Scales, in meters a pixel.
_CLOSEST = 0.25
_STREET_LEVEL = 2.5  # every street is named; fitting never goes closer than this
_FARTHEST = 8000

_FITTED_SHARE = 0.8  # of the width and height, that fitted points take up
_LEAST_EAST_SCALE = 0.05  # keeps the map from shrinking to a line at a pole
_MOST_LATITUDE = 85


class Camera(Struct, frozen=True):
    """The map's center, scale and size."""

    center: Point = (0, 0)
    meters_per_pixel: float = _STREET_LEVEL
    width: int = 1
    height: int = 1

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def transform(self) -> QTransform:
        """From longitude and latitude, as x and y, to pixels."""
        lat, lon = self.center
        north = METERS_PER_DEGREE / self.meters_per_pixel  # pixels in a degree
        east = north * max(_LEAST_EAST_SCALE, math.cos(math.radians(lat)))
        return QTransform(east, 0, 0, -north, self.width / 2 - lon * east, self.height / 2 + lat * north)

    def spot(self, point: Point) -> QPointF:
        lat, lon = point
        return self.transform.map(QPointF(lon, lat))

    def point(self, spot: QPointF) -> Point:
        degrees = inverse(self.transform).map(spot)
        return clamped(degrees.y(), -_MOST_LATITUDE, _MOST_LATITUDE), clamped(degrees.x(), -180, 180)

    def panned(self, by: QPointF) -> "Camera":
        return replace(self, center=self.point(self.area.center() - by))

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        """Closer by this factor, with the ground at `about` staying where it is."""
        closer = replace(self, meters_per_pixel=clamped(self.meters_per_pixel / factor, _CLOSEST, _FARTHEST))
        return closer.panned(about - closer.spot(self.point(about)))

    def fitted(self, points: Sequence[Point]) -> "Camera":
        """Centered on the points, with all of them in sight."""
        degrees = polygon(points).boundingRect()
        centered = replace(self, center=(degrees.center().y(), degrees.center().x()), meters_per_pixel=1)
        meters = centered.transform.mapRect(degrees)
        scale = max(meters.width() / self.width, meters.height() / self.height) / _FITTED_SHARE
        return replace(centered, meters_per_pixel=clamped(scale, _STREET_LEVEL, _FARTHEST))


def polygon(points: Iterable[Point]) -> QPolygonF:
    """The points with longitude as x and latitude as y, as `Camera.transform` takes them."""
    return QPolygonF([QPointF(lon, lat) for lat, lon in points])


def inverse(transform: QTransform) -> QTransform:
    inverted, _ = transform.inverted()
    return inverted


def clamped(value: float, least: float, most: float) -> float:
    return max(least, min(most, value))
