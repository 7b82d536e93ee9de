"""The map's colors, pens and small text."""

import math
from functools import lru_cache

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPixmap

from stormdesk.ui.widgets.theme import look

CENTERED = Qt.AlignmentFlag.AlignCenter
_TEXT_SCALE = 0.87
_TEXT_PADDING = 4


def color(tone: str, alpha: float = 1) -> QColor:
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
