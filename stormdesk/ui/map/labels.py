"""The labels of the marks. A major mark has a card, with a frame and detail; a lesser mark has only its name."""

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen

from stormdesk.ui.map.paint import color, pen, text_size, write
from stormdesk.ui.widgets.theme import look
from stormdesk.views.details import Span, bold
from stormdesk.views.map.chart import LoadBar, MapMark

# In pixels.
_SIDE_PADDING = 3
_TOP_PADDING = 2
_BAR_ROOM = 4
_BAR_INSET = 5
_BAR_HEIGHT = 3


def name_size(mark: MapMark) -> QSizeF:
    name = _name(mark)
    return text_size(name.text, name.bold)


def draw_name(painter: QPainter, mark: MapMark, box: QRectF) -> None:
    name = _name(mark)
    write(painter, box, name.text, name.tone, name.bold)


def card_size(mark: MapMark, compact: bool) -> QSizeF:
    lines = _card_lines(mark, compact)
    width = max(map(_width, lines), default=0) + 2 * _SIDE_PADDING
    height = len(lines) * look.em + 2 * _TOP_PADDING
    if mark.load.capacity:
        height += _BAR_ROOM
    return QSizeF(width, height)


def draw_card(painter: QPainter, mark: MapMark, box: QRectF, compact: bool) -> None:
    """Draw a name, some detail, and for a hospital a bar of its load."""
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


def _name(mark: MapMark) -> Span:
    tone = "text" if mark.is_low_call else mark.tone
    return Span(f"{mark.name} {mark.alert}".strip(), tone, bold=mark.kind != "hospital")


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
