"""A row of a list as plain data, and how it is drawn."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from stormdesk.model.phrases import brief
from stormdesk.ui.widgets.theme import look
from stormdesk.views.rows import Cell, Columns, ListColumn, ListRow

ROW_EMS = 1.67


class RowStyle(NamedTuple):
    """All that a row's picture depends on, apart from the row."""

    columns: Columns
    width: int
    ratio: float
    theme: str
    em: int


@lru_cache(maxsize=400)
def picture(row: ListRow, ground: str, canvas: RowStyle) -> QPixmap:
    """Kept, so that a list that shifts by a row copies its other rows and does not set their text again."""
    height = look.px(ROW_EMS)
    pixmap = QPixmap(round(canvas.width * canvas.ratio), round(height * canvas.ratio))
    pixmap.setDevicePixelRatio(canvas.ratio)
    pixmap.fill(QColor(look.color("panel" if ground == "panel" else "selected")))
    with QPainter(pixmap) as painter:
        painter.fillRect(0, height - 1, canvas.width, 1, QColor(look.color("line")))
        if ground != "panel":
            painter.fillRect(0, 0, 3, height, QColor(look.color("accent")))
        if ground == "focused":
            painter.setPen(QColor(look.color("accent")))
            painter.drawRect(0, 0, canvas.width - 1, height - 1)
        for cell, column, (left, width) in zip(row.cells, canvas.columns, spans(canvas), strict=False):
            _draw(painter, cell, QRect(left, 0, width, height - 1), column, row.struck)
    return pixmap


@lru_cache(maxsize=32)
def spans(canvas: RowStyle) -> Sequence[tuple[int, int]]:
    """Each column's left edge and width."""
    gap = look.px(0.55)
    spare = canvas.width - gap - sum(look.px(column.ems) + gap for column in canvas.columns)
    shares = sum(column.share for column in canvas.columns) or 1
    found, left = [], gap
    for column in canvas.columns:
        width = look.px(column.ems) + max(0, int(spare * column.share / shares))
        found.append((left, width))
        left += width + gap
    return found


def _draw(painter: QPainter, cell: Cell, area: QRect, column: ListColumn, struck: bool) -> None:
    if cell.badge:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(look.color(f"{cell.tone} fill")))
        painter.drawRoundedRect(QRectF(area.adjusted(0, 3, 0, -3)), 3, 3)
        write(painter, area, cell.text, look.on_fill(cell.tone), look.font(True, 0.87), Qt.AlignmentFlag.AlignHCenter)
        return
    if cell.tag:
        used = write(painter, area, cell.tag, look.color(cell.tag_tone), look.font(True, 0.93))
        area = area.adjusted(used + look.px(0.4), 0, 0, 0)
    font = look.font(cell.bold)
    if struck:
        font = QFont(font)
        font.setStrikeOut(True)
    if cell.text:
        side = Qt.AlignmentFlag.AlignRight if column.right else Qt.AlignmentFlag.AlignLeft
        write(painter, area, cell.text, look.color(cell.tone), font, side, column.keep_end)


def write(
    painter: QPainter,
    area: QRect,
    text: str,
    color: str,
    font: QFont,
    side: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    keep_end: bool = False,
) -> int:
    """Draw as much as fits on one line. Returns the width used."""
    painter.setFont(font)
    painter.setPen(QColor(color))
    metrics = painter.fontMetrics()
    cut = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
    shown = metrics.elidedText(brief(text, 250), cut, area.width())
    painter.drawText(area, side | Qt.AlignmentFlag.AlignVCenter, shown)
    return metrics.horizontalAdvance(shown)
