"""The map's colors, pens and small text."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPixmap

from stormdesk.ui.widgets.theme import look

CENTERED = Qt.AlignmentFlag.AlignCenter
_TEXT_SCALE = 0.87
_TEXT_PADDING = 4
_OUTLINE_WIDTH = 3.5

# The ground's own tones, by theme. They are muted, so that the calls and units stand out from them.
_GROUND_TONES = {
    "water": {"night": "#14334f", "day": "#c3ddf3"},
    "water line": {"night": "#1f4c75", "day": "#9cc4e8"},
    "water name": {"night": "#79aede", "day": "#2a6399"},
    "road name": {"night": "#929dac", "day": "#5a6573"},
    "town name": {"night": "#c3ccd8", "day": "#3a4553"},
    "boundary": {"night": "#7d6f94", "day": "#a08cb8"},
    "railway": {"night": "#69707b", "day": "#7d838c"},
    "lane": {"night": "#2f3844", "day": "#dde1e6"},
    "street": {"night": "#475262", "day": "#c0c6ce"},
    "through road": {"night": "#5d6a7c", "day": "#a9b0ba"},
    "main road": {"night": "#85816f", "day": "#c9b48a"},
    "highway": {"night": "#9a8a64", "day": "#cf9f6a"},
}


def color(tone: str, alpha: float = 1) -> QColor:
    if tone in _GROUND_TONES:
        result = QColor(_GROUND_TONES[tone][look.name])
    else:
        result = QColor(look.color(tone))
    result.setAlphaF(alpha)
    return result


def pen(tone: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine, alpha: float = 1) -> QPen:
    return QPen(color(tone, alpha), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)


def clear_picture(width: float, height: float, pixel_ratio: float) -> QPixmap:
    picture = QPixmap(math.ceil(width * pixel_ratio), math.ceil(height * pixel_ratio))
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    return picture


def small_font(bold: bool = False) -> QFont:
    return look.font(bold, _TEXT_SCALE)


def text_size(text: str, bold: bool = False) -> QSizeF:
    return _text_size(text, bold, look.em)


@lru_cache(maxsize=8000)
def _text_size(text: str, bold: bool, em: int) -> QSizeF:
    width = QFontMetricsF(small_font(bold)).horizontalAdvance(text)
    return QSizeF(math.ceil(width) + _TEXT_PADDING, em)


def write(painter: QPainter, box: QRectF, text: str, tone: str, bold: bool = False) -> None:
    """Write on a ground of the text's own, so that no line runs through the letters."""
    painter.fillRect(box, color("panel", alpha=0.8))
    painter.setFont(small_font(bold))
    painter.setPen(color(tone))
    painter.drawText(box, CENTERED | Qt.TextFlag.TextDontClip, text)


def write_outlined(painter: QPainter, box: QRectF, text: str, tone: str, font: QFont) -> None:
    """Write with the ground's color around each letter, which hides less of the map than `write` but is slower."""
    metrics = QFontMetricsF(font)
    baseline = box.center().y() + (metrics.ascent() - metrics.descent()) / 2
    start = QPointF(box.left() + _TEXT_PADDING / 2, baseline)
    letters = QPainterPath()
    letters.addText(start, font, text)
    painter.strokePath(letters, pen("panel", _OUTLINE_WIDTH, alpha=0.85))
    painter.fillPath(letters, color(tone))
