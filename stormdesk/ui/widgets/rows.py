"""Drawing a row of a list."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from msgspec import Struct
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Cell, Columns, ListColumn, ListRow

ROW_EMS = 1.67  # a row's height
_MOST_LETTERS = 250  # more than any column has room for; measuring a longer text would be slow


class Highlight(Enum):
    """How much a row stands out from the others."""

    NONE = auto()
    CURSOR = auto()  # the keyboard is on it, but it is not among the rows selected
    SELECTED = auto()
    FOCUSED = auto()  # selected in the list that has the keyboard, or under a dragged unit


class RowStyle(Struct, frozen=True):
    """All that a row's picture depends on, apart from the row."""

    columns: Columns
    width: int
    height: int
    pixel_ratio: float
    theme: str
    em: int


@lru_cache(maxsize=400)
def picture(row: ListRow, highlight: Highlight, style: RowStyle) -> QPixmap:
    """A row's picture. It is kept, so that a list that shifts by one row does not set the others' text again."""
    width = style.width
    height = style.height
    pixmap = QPixmap(round(width * style.pixel_ratio), round(height * style.pixel_ratio))
    pixmap.setDevicePixelRatio(style.pixel_ratio)
    selected = highlight in (Highlight.SELECTED, Highlight.FOCUSED)
    ground = "raised" if row.heading else "panel"
    pixmap.fill(QColor(look.color("selected" if selected else ground)))
    with QPainter(pixmap) as painter:
        painter.fillRect(0, height - 1, width, 1, QColor(look.color("line")))
        if selected:
            painter.fillRect(0, 0, 3, height, QColor(look.color("accent")))
        if highlight in (Highlight.CURSOR, Highlight.FOCUSED):
            painter.setPen(QColor(look.color("accent")))
            painter.drawRect(0, 0, width - 1, height - 1)
        for cell, column, (left, cell_width) in zip(row.cells, style.columns, spans(style), strict=False):
            area = QRect(left, 0, cell_width, height - 1)
            if row.heading and cell is row.cells[-1]:
                _draw_text(painter, cell, area.adjusted(0, 0, width - area.right(), 0), ListColumn(""), row.struck)
            elif cell.badge:
                _draw_badge(painter, cell, area)
            else:
                _draw_text(painter, cell, area, column, row.struck)
    return pixmap


@lru_cache(maxsize=32)
def spans(style: RowStyle) -> Sequence[tuple[int, int]]:
    """Each column's left edge and width."""
    gap = look.px(0.55)
    spare = style.width - gap - sum(look.px(column.ems) + gap for column in style.columns)
    shares = sum(column.share for column in style.columns) or 1
    found = []
    left = gap
    for column in style.columns:
        width = look.px(column.ems) + max(0, int(spare * column.share / shares))
        found.append((left, width))
        left += width + gap
    return found


def alignment(column: ListColumn) -> Qt.AlignmentFlag:
    if column.right:
        return Qt.AlignmentFlag.AlignRight
    return Qt.AlignmentFlag.AlignLeft


def write(
    painter: QPainter,
    area: QRect,
    text: str,
    color: str,
    font: QFont,
    side: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    keep_end: bool = False,
) -> int:
    """Draw as much of the text as fits on one line. Returns the width used."""
    painter.setFont(font)
    painter.setPen(QColor(color))
    metrics = painter.fontMetrics()
    text = text.replace("\n", " ")
    if keep_end:
        text = brief(text, _MOST_LETTERS)
    width = metrics.horizontalAdvance(text)
    if width >= area.width():
        cut = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
        text = metrics.elidedText(text, cut, area.width())
        width = metrics.horizontalAdvance(text)
    painter.drawText(area, side | Qt.AlignmentFlag.AlignVCenter, text)
    return width


def _draw_badge(painter: QPainter, cell: Cell, area: QRect) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(look.color(f"{cell.tone} fill")))
    margin = (area.height() - look.px(1.1)) // 2
    painter.drawRoundedRect(QRectF(area.adjusted(0, margin, 0, -margin)), 3, 3)
    font = look.font(bold=True, scale=0.87)
    write(painter, area, cell.text, look.on_fill(cell.tone), font, Qt.AlignmentFlag.AlignHCenter)


def _draw_text(painter: QPainter, cell: Cell, area: QRect, column: ListColumn, struck: bool) -> None:
    if cell.tag:
        used = write(painter, area, cell.tag, look.color(cell.tag_tone), look.font(bold=True, scale=0.93))
        area = area.adjusted(used + look.px(0.4), 0, 0, 0)
    if not cell.text:
        return
    font = look.font(cell.bold)
    if struck:
        font = QFont(font)  # a copy, since the theme's fonts are shared
        font.setStrikeOut(True)
    write(painter, area, cell.text, look.color(cell.tone), font, alignment(column), column.keep_end)
