"""The symbol of each kind of mark. Shape tells them apart as well as color."""

import math
from functools import lru_cache

from msgspec import Struct
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPixmap, QPolygonF

from stormdesk.ui.map.paint import CENTERED, clear_picture, color, pen, small_font
from stormdesk.ui.map.room import square
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import MapMark, MapMarkKind

_RADIUS_EMS = {
    "mayday": 1.5,
    "scene": 0.95,
    "hospital": 0.66,
    "closure": 0.6,
    "call": 0.52,
    "station": 0.5,
    "place": 0.3,
}
_SMALLER = 0.75
_LARGER = 1.3
_RINGED = 1.15  # A call that is being worked is this much larger, for its ring.
_INSIDE_RING = 0.68  # and its own shape takes this share of that
_CALL_CORNERS = {"danger": 3, "warn": 4}  # by tone; any other call is round
_LETTER_SHARE = 0.72  # of a symbol's height
_COUNT_SCALE = 0.73  # of the usual text
_CLEARANCE = 4  # pixels from a symbol to its arrow, or to the ring that shows it is selected


class _Face(Struct, frozen=True):
    """All that a symbol's picture depends on."""

    kind: MapMarkKind
    tone: str
    ring: int
    state: str | None
    size: float
    pixel_ratio: float
    theme: str


def radius(mark: MapMark) -> int:
    ems = _RADIUS_EMS[mark.kind]
    if mark.is_high_call:
        ems *= _LARGER
    elif mark.is_low_call or (mark.kind == "hospital" and not mark.major):
        ems *= _SMALLER
    if mark.state == "working":
        ems *= _RINGED
    elif mark.state in ("queued", "held"):
        ems = max(ems, _RADIUS_EMS["call"])  # The sign inside it needs the room.
    return look.px(ems)


def draw_symbol(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    pixel_ratio = painter.device().devicePixelRatioF()
    face = _Face(mark.kind, mark.tone, mark.ring, mark.state, box.width(), pixel_ratio, look.name)
    painter.drawPixmap(box.topLeft(), _symbol(face))
    if mark.selected:
        painter.setPen(pen("text", 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(box.adjusted(-_CLEARANCE, -_CLEARANCE, _CLEARANCE, _CLEARANCE))


def draw_chosen(painter: QPainter, box: QRectF) -> None:
    """Draw the frame that goes under a call that is selected with others."""
    painter.setPen(pen("text", 1.5))
    painter.setBrush(color("selected"))
    painter.drawRect(box.adjusted(-2, -2, 2, 2))


def count_box(symbol: QRectF, count: int) -> QRectF:
    """Where to say how many more marks a symbol stands for."""
    size = _count_picture(count, look.em, 1, look.name).size()
    return QRectF(symbol.right() - 3, symbol.center().y() - size.height() + 1, size.width(), size.height())


def draw_count(painter: QPainter, box: QRectF, count: int) -> None:
    painter.drawPixmap(box.topLeft(), _count_picture(count, look.em, painter.device().devicePixelRatioF(), look.name))


@lru_cache(maxsize=400)
def _count_picture(count: int, em: int, pixel_ratio: float, theme: str) -> QPixmap:
    words = f"+{count}"
    font = look.font(bold=True, scale=_COUNT_SCALE)
    box = QRectF(0, 0, math.ceil(QFontMetricsF(font).horizontalAdvance(words)) + 4, font.pixelSize() + 1)
    picture = clear_picture(box.width(), box.height(), pixel_ratio)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color("dim fill"))
        painter.drawRoundedRect(box, 4, 4)
        painter.setFont(font)
        painter.setPen(color("text"))
        painter.drawText(box, CENTERED | Qt.TextFlag.TextDontClip, words)
    return picture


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
def _symbol(face: _Face) -> QPixmap:
    picture = clear_picture(face.size, face.size, face.pixel_ratio)
    half = face.size / 2
    box = square(QPointF(half, half), half - 1)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if face.kind == "call":
            _draw_call(painter, face, box)
        elif face.kind == "mayday":
            _draw_target(painter, box)
        else:
            _draw_fixture(painter, face, box)
    return picture


def _draw_call(painter: QPainter, face: _Face, box: QRectF) -> None:
    """The shape is the priority. It is solid while the call waits, hollow if it is put by, and ringed once worked."""
    if face.state == "working":
        painter.setPen(pen("accent", 1.6))
        painter.setBrush(color("panel"))
        painter.drawEllipse(box)
        box = square(box.center(), box.width() / 2 * _INSIDE_RING)

    is_hollow = face.state in ("queued", "held")
    painter.setPen(pen(face.tone, 1.5 if is_hollow else 1))
    if is_hollow:
        painter.setBrush(color("panel"))
    elif face.tone == "dim" and face.state:
        painter.setBrush(color("dim"))
    else:
        painter.setBrush(color(f"{face.tone} fill"))
    if face.tone in _CALL_CORNERS:
        painter.drawPolygon(_polygon_in(box, corners=_CALL_CORNERS[face.tone]))
    else:
        painter.drawEllipse(box)

    center = box.center()
    reach = box.width() / 5
    if face.state == "held":
        for side in (-0.6, 0.6):
            painter.drawLine(center + QPointF(side, -1) * reach, center + QPointF(side, 1) * reach)
    elif face.state == "queued":
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color("accent"))
        painter.drawEllipse(center, reach, reach)
    elif face.tone == "unknown":
        _draw_letter(painter, box, "?", face.tone)


def _draw_target(painter: QPainter, box: QRectF) -> None:
    """A Mayday is a heavy ring that is open in the middle, so that its call still shows."""
    ring = square(box.center(), box.width() * 0.4)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for tone, share in (("text", 0.2), ("danger fill", 0.14)):
        painter.setPen(pen(tone, box.width() * share))
        painter.drawEllipse(ring)


def _draw_fixture(painter: QPainter, face: _Face, box: QRectF) -> None:
    """Draw a scene, a hospital, a closure, a station or a place."""
    painter.setPen(pen(face.tone, 1.2))
    painter.setBrush(color(f"{face.tone} fill"))
    if face.kind == "scene":
        painter.drawPolygon(_polygon_in(box, corners=16, notch=0.55))
    elif face.kind == "station":
        house = ((0, -1), (1, -0.1), (0.75, -0.1), (0.75, 0.9), (-0.75, 0.9), (-0.75, -0.1), (-1, -0.1))
        painter.drawPolygon([box.center() + QPointF(x, y) * (box.width() / 2) for x, y in house])
    elif face.kind == "closure":
        painter.drawEllipse(box)
        no_entry_bar = QRectF(face.size * 0.2, face.size * 0.4, face.size * 0.6, face.size * 0.2)
        painter.fillRect(no_entry_bar, QColor(look.on_fill(face.tone)))
    else:
        painter.drawRoundedRect(box, 3, 3)
    if face.kind == "hospital":
        _draw_letter(painter, box, str(face.ring or "H"), face.tone)


def _draw_letter(painter: QPainter, box: QRectF, letter: str, tone: str) -> None:
    font = QFont(small_font(bold=True))
    font.setPixelSize(round((box.height() + 2) * _LETTER_SHARE))
    painter.setFont(font)
    painter.setPen(QColor(look.on_fill(tone)))
    painter.drawText(box, CENTERED, letter)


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
