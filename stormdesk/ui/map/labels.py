"""The labels of the marks. A major mark has a card, with a frame and detail; a lesser mark has only its name."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPixmap

from stormdesk.model.phrases import brief
from stormdesk.ui.map.paint import CENTERED, clear_picture, color, pen, small_font, text_size, write, write_outlined
from stormdesk.ui.widgets.theme import look
from stormdesk.views.details import Span, bold
from stormdesk.views.map.chart import LoadBar, MapMark

# In pixels.
_SIDE_PADDING = 3
_TOP_PADDING = 2
_BAR_ROOM = 4
_BAR_INSET = 5
_BAR_HEIGHT = 3

_MAYDAY_NAME_EMS = 1.5  # the height of its line


def name_size(mark: MapMark) -> QSizeF:
    name = _name(mark)
    return text_size(name.text, name.bold)


def draw_name(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    name = _name(mark)
    write(painter, box, name.text, name.tone, name.bold)


def town_name_size(name: str, large: bool) -> QSizeF:
    return _town_picture(name, large, look.em, 1, look.name).size().toSizeF()


def draw_town_name(painter: QPainter, box: QRectF, name: str, large: bool) -> None:
    painter.drawPixmap(
        box.topLeft(), _town_picture(name, large, look.em, painter.device().devicePixelRatioF(), look.name)
    )


@lru_cache(maxsize=600)
def _town_picture(name: str, large: bool, em: int, pixel_ratio: float, theme: str) -> QPixmap:
    """It is kept, since outlined letters are slow to draw."""
    words = brief(name, 28)
    font = small_font()
    if large:
        font = look.font(bold=True)
    box = QRectF(0, 0, math.ceil(QFontMetricsF(font).horizontalAdvance(words)) + 4, font.pixelSize() + 4)
    picture = clear_picture(box.width(), box.height(), pixel_ratio)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        write_outlined(painter, box, words, "town name", font)
    return picture


def card_size(mark: MapMark, compact: bool) -> QSizeF:
    if mark.kind == "mayday":
        name_width = QFontMetricsF(_mayday_font()).horizontalAdvance(mark.name)
        width = max(name_width, text_size(mark.detail).width()) + look.px(0.8)
        return QSizeF(round(width), look.px(_MAYDAY_NAME_EMS + 1.3))
    lines = _card_lines(mark, compact)
    width = max(map(_width, lines), default=0) + 2 * _SIDE_PADDING
    height = len(lines) * look.em + 2 * _TOP_PADDING
    if mark.load.capacity:
        height += _BAR_ROOM
    return QSizeF(width, height)


def draw_card(painter: QPainter, mark: MapMark, box: QRectF, compact: bool) -> None:
    """Draw a name, some detail, and for a hospital a bar of its load."""
    if mark.kind == "mayday":
        _draw_mayday_card(painter, mark, box)
        return
    painter.setPen(_frame(mark))
    painter.setBrush(color("panel"))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    for number, line in enumerate(_card_lines(mark, compact)):
        corner = box.topLeft() + QPointF(_SIDE_PADDING, _TOP_PADDING + number * look.em)
        for span in line:
            size = text_size(span.text, span.bold)
            write(painter, QRectF(corner, size), span.text, span.tone, span.bold)
            corner += QPointF(size.width(), 0)
    if mark.load.capacity:
        _draw_load(painter, mark.load, box)


def _mayday_font() -> QFont:
    return look.font(bold=True, scale=1.25)


def _draw_mayday_card(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    painter.setPen(pen("text", 2))
    painter.setBrush(color("danger fill"))
    painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), 3, 3)
    painter.setPen(QColor(look.on_fill("danger")))
    name_height = look.px(_MAYDAY_NAME_EMS)
    painter.setFont(_mayday_font())
    painter.drawText(QRectF(box.left(), box.top() + 1, box.width(), name_height), CENTERED, mark.name)
    painter.setFont(small_font())
    painter.drawText(box.adjusted(0, name_height - 2, 0, -2), CENTERED, mark.detail)


def _name(mark: MapMark) -> Span:
    tone = "text" if mark.is_low_call else mark.tone
    return Span(f"{mark.name} {mark.alert}".strip(), tone, bold=mark.kind not in ("hospital", "station"))


def _card_lines(mark: MapMark, compact: bool) -> list[list[Span]]:
    """The words of a card, line by line. A compact card has one line."""
    name = bold(mark.name)
    alert = bold(mark.alert, "warn")
    lines = [[name], [alert, Span(mark.detail)]]
    if compact:
        lines = [[name, alert, Span(mark.short_detail)]]
    lines = [[span for span in line if span.text] for line in lines]
    return [line for line in lines if line]


def _width(line: list[Span]) -> float:
    return sum(text_size(span.text, span.bold).width() for span in line)


def _frame(mark: MapMark) -> QPen:
    if mark.selected:
        return pen("text", 2)
    return pen("edge" if mark.tone == "accent" else mark.tone)


def _draw_load(painter: QPainter, load: LoadBar, card: QRectF) -> None:
    """Draw three bars, each over the last: the capacity, what is taken or planned, and what is taken."""
    bars = (
        (load.capacity, color("line")),
        (load.taken + load.planned, color("accent", alpha=0.7)),
        (load.taken, color("text")),
    )
    for count, fill in bars:
        width = (card.width() - 2 * _BAR_INSET) * min(1, count / load.capacity)
        painter.fillRect(QRectF(card.left() + _BAR_INSET, card.bottom() - _BAR_INSET, width, _BAR_HEIGHT), fill)
