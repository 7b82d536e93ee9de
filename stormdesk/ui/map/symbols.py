"""How each kind of mark and its label look. Shape tells them apart as well as color."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPixmap, QPolygonF

from stormdesk.ui.map.marks import Kind, MapMark
from stormdesk.ui.map.room import square
from stormdesk.ui.widgets.theme import look

CENTERED = Qt.AlignmentFlag.AlignCenter
_EMS = {"scene": 0.95, "hospital": 0.66, "closure": 0.6, "call": 0.52, "place": 0.3}
_CORNERS = {"danger": 3, "warn": 4}  # of a call's shape; the others are round


def color(tone: str, alpha: float = 1) -> QColor:
    made = QColor(look.color(tone))
    made.setAlphaF(alpha)
    return made


def pen(tone: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, alpha: float = 1) -> QPen:
    return QPen(color(tone, alpha), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)


def blank(width: float, height: float, ratio: float) -> QPixmap:
    made = QPixmap(math.ceil(width * ratio), math.ceil(height * ratio))
    made.setDevicePixelRatio(ratio)
    made.fill(Qt.GlobalColor.transparent)
    return made


def small(bold: bool = False) -> QFont:
    return look.font(bold, 0.87)


def text_size(text: str, bold: bool = False) -> QSizeF:
    return _text_size(text, bold, look.em)


@lru_cache(maxsize=8000)
def _text_size(text: str, bold: bool, em: int) -> QSizeF:
    return QSizeF(math.ceil(QFontMetricsF(small(bold)).horizontalAdvance(text)) + 4, em)


def write(painter: QPainter, box: QRectF, text: str, tone: str, bold: bool = False) -> None:
    """On a ground of its own, so that no line runs through the letters."""
    painter.fillRect(box, color("panel", 0.8))
    painter.setFont(small(bold))
    painter.setPen(color(tone))
    painter.drawText(box, CENTERED | Qt.TextFlag.TextDontClip, text)


def radius(mark: MapMark) -> int:
    lesser = (mark.kind == "hospital" and not mark.major) or (mark.kind == "call" and mark.tone == "dim")
    return look.px(_EMS[mark.kind] * (0.75 if lesser else 1.3 if (mark.kind, mark.tone) == ("call", "danger") else 1))


def draw_symbol(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(box.topLeft(), _symbol(mark.kind, mark.tone, mark.ring, box.width(), ratio, look.name))
    if mark.selected:
        painter.setPen(pen("text", 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(box.adjusted(-4, -4, 4, 4))


@lru_cache(maxsize=200)
def _symbol(kind: Kind, tone: str, ring: int, size: float, ratio: float, theme: str) -> QPixmap:
    picture, half = blank(size, size, ratio), size / 2
    box = square(QPointF(half, half), half - 1)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(tone, 1.2))
        painter.setBrush(color(f"{tone} fill"))
        if kind == "scene":
            painter.drawPolygon(_star(box, 16, 0.55))
        elif kind in ("hospital", "place"):
            painter.drawRoundedRect(box, 3, 3)
        elif kind == "call" and tone in _CORNERS:
            painter.drawPolygon(_star(box, _CORNERS[tone], 1))
        else:
            painter.drawEllipse(box)
        font = QFont(small(True))
        font.setPixelSize(round(size * 0.72))
        painter.setFont(font)
        painter.setPen(QColor(look.on_fill(tone)))
        painter.drawText(box, CENTERED, str(ring or "H") if kind == "hospital" else "?" * (tone == "unknown"))
        if kind == "closure":
            painter.fillRect(QRectF(half * 0.4, half * 0.8, half * 1.2, half * 0.4), QColor(look.on_fill(tone)))
    return picture


def _star(box: QRectF, corners: int, inner: float) -> QPolygonF:
    turns = ((2 * math.pi * n / corners, box.width() / 2 * (inner if n % 2 else 1)) for n in range(corners))
    return QPolygonF([box.center() + QPointF(math.sin(turn), -math.cos(turn)) * reach for turn, reach in turns])


def draw_arrow(painter: QPainter, box: QRectF, toward: QPointF) -> None:
    """Beside a symbol at the edge, pointing to where the thing really is."""
    way = toward - box.center()
    painter.save()
    painter.translate(box.center())
    painter.rotate(math.degrees(math.atan2(way.y(), way.x())))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color("text"))
    base, size = box.width() / 2 + 4, look.px(0.4)
    painter.drawPolygon([QPointF(base, -size), QPointF(base + size * 1.5, 0), QPointF(base, size)])
    painter.restore()


def _card_lines(mark: MapMark, compact: bool) -> list[list[tuple[str, str, bool]]]:
    """Each line's words, with their tone and whether they are bold."""
    name, alert = (mark.name, "text", True), (mark.alert, "warn", True)
    load = mark.detail.rpartition("· ")[2] if mark.kind == "hospital" else ""
    lines = [[name, alert, (load, "text", False)]] if compact else [[name], [alert, (mark.detail, "text", False)]]
    return [kept for line in lines if (kept := [part for part in line if part[0]])]


def card_size(mark: MapMark, compact: bool) -> QSizeF:
    widths = [sum(text_size(text, bold).width() for text, _, bold in line) for line in _card_lines(mark, compact)]
    return QSizeF(max(widths, default=0) + 6, len(widths) * look.em + (8 if mark.load[2] else 4))


def draw_card(painter: QPainter, mark: MapMark, box: QRectF, compact: bool) -> None:
    """The full label: a name, some detail, and for a hospital a bar of its load."""
    painter.setPen(pen("text", 2) if mark.selected else pen(mark.tone if mark.tone != "accent" else "edge"))
    painter.setBrush(color("panel"))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    for number, line in enumerate(_card_lines(mark, compact)):
        corner = box.topLeft() + QPointF(3, 2 + number * look.em)
        for text, tone, bold in line:
            write(painter, QRectF(corner, text_size(text, bold)), text, tone, bold)
            corner += QPointF(text_size(text, bold).width(), 0)
    taken, planned, capacity = mark.load
    bars = (capacity, color("line")), (taken + planned, color("accent", 0.7)), (taken, color("text"))
    for count, fill in bars if capacity else ():
        width = (box.width() - 10) * min(1, count / capacity)
        painter.fillRect(QRectF(box.left() + 5, box.bottom() - 5, width, 3), fill)
