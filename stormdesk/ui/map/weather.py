"""Drawing the outlines of weather alerts. They lie under every mark, and their fill is faint."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from stormdesk.ui.map.camera import Camera, polygon
from stormdesk.ui.map.paint import color, pen, small_font, text_size, write_outlined
from stormdesk.views.map.chart import AlertShape

_FILL = 0.07
_MARGIN = 6  # pixels


def alert_pen(shape: AlertShape) -> QPen:
    """A warning that crews must be told of has a solid, heavy line."""
    if shape.tone == "danger":
        return pen(shape.tone, 3)
    return pen(shape.tone, 2, Qt.PenStyle.DashDotLine)


def draw_alerts(painter: QPainter, camera: Camera, shapes: Sequence[AlertShape]) -> None:
    # Qt is slow to dash a line that runs far off the picture.
    sight = QPolygonF(camera.area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
    names: list[QRectF] = []
    for shape in reversed(shapes):
        for outline in shape.outlines:
            seen = camera.transform.map(polygon(outline)).intersected(sight)
            if seen.isEmpty():
                continue
            painter.setPen(alert_pen(shape))
            painter.setBrush(color(shape.tone, alpha=_FILL))
            painter.drawPolygon(seen)
            box = _name_box(shape.name, seen, camera.area, names)
            names.append(box)
            write_outlined(painter, box, shape.name, shape.tone, small_font(bold=True))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _name_box(name: str, seen: QPolygonF, area: QRectF, taken: list[QRectF]) -> QRectF:
    """Just under the top of what is in sight of the outline, and clear of the other names."""
    top = min(seen.toList(), key=lambda corner: (round(corner.y()), corner.x()))
    size = text_size(name, bold=True)
    left = max(area.left() + _MARGIN, min(top.x() + _MARGIN, area.right() - size.width() - _MARGIN))
    box = QRectF(QPointF(left, max(top.y(), area.top()) + _MARGIN), size)
    while any(box.intersects(other) for other in taken):
        box.translate(0, size.height())
    return box
