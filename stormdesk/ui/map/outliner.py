"""An area while it is being drawn, by a drag or corner by corner."""

from PySide6.QtCore import QLineF, QPointF

from stormdesk.model.region.places import Point
from stormdesk.ui.map.camera import Camera
from stormdesk.views.map.area import OutlineShape, box_between
from stormdesk.views.map.chart import Polyline

_STEP_PIXELS = 10  # Corners that are closer than this are one corner.


class Outliner:
    """The corners so far. They are points on the ground, so the map may be moved between one and the next."""

    def __init__(self, shape: OutlineShape) -> None:
        self.shape: OutlineShape = shape
        self._corners: list[Point] = []

    def add(self, corner: Point) -> None:
        self._corners.append(corner)

    def drag_to(self, spot: QPointF, camera: Camera) -> None:
        if self.shape == "loop" and not _is_at(self._corners[-1], spot, camera):
            self.add(camera.point(spot))

    def is_finished_by(self, spot: QPointF, camera: Camera) -> bool:
        """A box ends at its second corner. A loop ends at its first corner, or at one that is given twice."""
        if not self._corners:
            return False
        if self.shape == "box":
            return True
        ends = self._corners[0], self._corners[-1]
        return len(self._corners) > 2 and any(_is_at(corner, spot, camera) for corner in ends)

    def outline_to(self, point: Point) -> Polyline:
        if not self._corners:
            return ()
        if self.shape == "box":
            return box_between(self._corners[0], point)
        return *self._corners, point


def _is_at(corner: Point, spot: QPointF, camera: Camera) -> bool:
    return QLineF(camera.spot(corner), spot).length() < _STEP_PIXELS
