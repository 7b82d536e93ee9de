"""The symbol of each kind of mark. Shape tells them apart as well as color."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap, QPolygonF

from stormdesk.ui.map.paint import CENTERED, clear_picture, color, pen, small_font
from stormdesk.ui.map.room import square
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import MapMark, MapMarkKind

_RADIUS_EMS = {"scene": 0.95, "hospital": 0.66, "closure": 0.6, "call": 0.52, "place": 0.3}
_SMALLER = 0.75
_LARGER = 1.3
_CALL_CORNERS = {"danger": 3, "warn": 4}  # by tone; any other call is round
_LETTER_SHARE = 0.72  # of a symbol's height
_CLEARANCE = 4  # pixels from a symbol to its arrow, or to the ring that shows it is selected


def radius(mark: MapMark) -> int:
    ems = _RADIUS_EMS[mark.kind]
    if mark.is_high_call:
        ems *= _LARGER
    elif mark.is_low_call or (mark.kind == "hospital" and not mark.major):
        ems *= _SMALLER
    return look.px(ems)


def draw_symbol(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    pixel_ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(box.topLeft(), _symbol(mark.kind, mark.tone, mark.ring, box.width(), pixel_ratio, look.name))
    if mark.selected:
        painter.setPen(pen("text", 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(box.adjusted(-_CLEARANCE, -_CLEARANCE, _CLEARANCE, _CLEARANCE))


def draw_arrow(painter: QPainter, box: QRectF, toward: QPointF) -> None:
    """Draw an arrow beside a symbol at the edge of the map, pointing to where the thing really is."""
    direction = toward - box.center()
    base = box.width() / 2 + _CLEARANCE
    size = look.px(0.4)
    painter.save()
    painter.translate(box.center())
    painter.rotate(math.degrees(math.atan2(direction.y(), direction.x())))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color("text"))
    painter.drawPolygon([QPointF(base, -size), QPointF(base + size * 1.5, 0), QPointF(base, size)])
    painter.restore()


@lru_cache(maxsize=200)
def _symbol(kind: MapMarkKind, tone: str, ring: int, size: float, pixel_ratio: float, theme: str) -> QPixmap:
    """A symbol's picture. The theme is an argument only so that each theme has its own pictures in the cache."""
    picture = clear_picture(size, size, pixel_ratio)
    half = size / 2
    box = square(QPointF(half, half), half - 1)
    ink = QColor(look.on_fill(tone))
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(tone, 1.2))
        painter.setBrush(color(f"{tone} fill"))
        _draw_shape(painter, kind, tone, box)

        font = QFont(small_font(bold=True))
        font.setPixelSize(round(size * _LETTER_SHARE))
        painter.setFont(font)
        painter.setPen(ink)
        if kind == "hospital":
            painter.drawText(box, CENTERED, str(ring or "H"))
        elif kind == "closure":
            no_entry_bar = QRectF(half * 0.4, half * 0.8, half * 1.2, half * 0.4)
            painter.fillRect(no_entry_bar, ink)
        elif tone == "unknown":
            painter.drawText(box, CENTERED, "?")
    return picture


def _draw_shape(painter: QPainter, kind: MapMarkKind, tone: str, box: QRectF) -> None:
    if kind == "scene":
        painter.drawPolygon(_polygon_in(box, corners=16, notch=0.55))
    elif kind in ("hospital", "place"):
        painter.drawRoundedRect(box, 3, 3)
    elif kind == "call" and tone in _CALL_CORNERS:
        painter.drawPolygon(_polygon_in(box, corners=_CALL_CORNERS[tone]))
    else:
        painter.drawEllipse(box)


def _polygon_in(box: QRectF, corners: int, notch: float = 1) -> QPolygonF:
    """A regular polygon with a corner at the top. To make a star, every other corner is drawn in to `notch`."""
    points = []
    for corner in range(corners):
        angle = 2 * math.pi * corner / corners
        reach = box.width() / 2
        if corner % 2:
            reach *= notch
        points.append(box.center() + QPointF(math.sin(angle), -math.cos(angle)) * reach)
    return QPolygonF(points)
