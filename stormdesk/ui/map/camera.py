"""Which part of the world is on the screen, and where a place falls on it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF, QTransform

from stormdesk.model.region.places import METERS_PER_DEGREE, Point

CLOSE = 2.5  # meters a pixel, at which every street is named
_CLOSEST, _FARTHEST = 0.25, 8000


@dataclass(frozen=True)
class Camera:
    center: Point = (0, 0)
    meters: float = CLOSE  # in a pixel
    width: int = 1
    height: int = 1

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def transform(self) -> QTransform:
        """From longitude and latitude, as x and y, to pixels."""
        north = METERS_PER_DEGREE / self.meters
        east = north * max(0.05, math.cos(math.radians(self.center[0])))
        lat, lon = self.center
        return QTransform(east, 0, 0, -north, self.width / 2 - lon * east, self.height / 2 + lat * north)

    def spot(self, point: Point) -> QPointF:
        return self.transform.map(QPointF(point[1], point[0]))

    def point(self, spot: QPointF) -> Point:
        found = self.transform.inverted()[0].map(spot)
        return max(-85, min(85, found.y())), max(-180, min(180, found.x()))

    def panned(self, by: QPointF) -> "Camera":
        return replace(self, center=self.point(self.area.center() - by))

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        closer = replace(self, meters=max(_CLOSEST, min(_FARTHEST, self.meters / factor)))
        return closer.panned(about - closer.spot(self.point(about)))

    def fitted(self, points: Sequence[Point], share: float = 0.8) -> "Camera":
        """With the points in that share of the width and height."""
        box = polygon(points).boundingRect()
        centered = replace(self, center=(box.center().y(), box.center().x()), meters=1)
        size = centered.transform.mapRect(box)
        meters = max(size.width() / self.width, size.height() / self.height) / share
        return replace(centered, meters=max(CLOSE, min(_FARTHEST, meters)))


def polygon(points: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(lon, lat) for lat, lon in points])
