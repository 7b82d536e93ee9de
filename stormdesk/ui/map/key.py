"""The strip under the map that says what the symbols mean."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.map.chips import chip_size, draw_chip
from stormdesk.ui.map.drawing import route_style, run_pen
from stormdesk.ui.map.paint import pen, text_size, write
from stormdesk.ui.map.room import square
from stormdesk.ui.map.symbols import count_box, draw_count, draw_symbol
from stormdesk.ui.map.weather import alert_pen
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import AlertShape, MapMark, Route, RunLine
from stormdesk.views.map.key import KeyEntry, Sample

_LINE_EMS = 1.35
_MARGIN = 6  # pixels
_SAMPLE_LINE = 20  # pixels


class MapKey(QWidget):
    """The key of a map. It takes as many lines as its entries need."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[KeyEntry] = ()
        self.setAccessibleName("Map key")

    def show_entries(self, entries: Sequence[KeyEntry]) -> None:
        if entries != self.entries:
            self.entries = entries
            self.setAccessibleDescription(", ".join(entry.words for entry in entries))
            self.updateGeometry()
            self.update()

    def minimumSizeHint(self) -> QSize:
        bottom = max((box.bottom() for _, box in self._laid_out()), default=look.px(_LINE_EMS))
        return QSize(0, round(bottom))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, box in self._laid_out():
                _draw_sample(painter, QPointF(box.left(), box.center().y()), entry.sample)
                if entry.meaning:
                    write(painter, box.adjusted(_width(entry.sample), 0, 0, 0), entry.meaning, "dim")

    def _laid_out(self) -> Iterator[tuple[KeyEntry, QRectF]]:
        height = look.px(_LINE_EMS)
        corner = QPointF(_MARGIN, 0)
        for entry in self.entries:
            width = _width(entry.sample) + text_size(entry.meaning).width()
            if corner.x() > _MARGIN and corner.x() + width > self.width():
                corner = QPointF(_MARGIN, corner.y() + height)
            yield entry, QRectF(corner.x(), corner.y(), width, height)
            corner += QPointF(width + look.px(0.3), 0)


def _width(sample: Sample) -> float:
    if isinstance(sample, int):
        return count_box(QRectF(), sample).width()
    if not isinstance(sample, MapMark):
        return _SAMPLE_LINE + 2
    if sample.kind == "unit":
        return chip_size(sample, compact=True).width() - 3
    return 2 * look.px(0.55)


def _draw_sample(painter: QPainter, start: QPointF, sample: Sample) -> None:
    if isinstance(sample, int):
        size = count_box(QRectF(), sample).size()
        draw_count(painter, QRectF(start - QPointF(0, size.height() / 2), size), sample)
    elif isinstance(sample, Route):
        painter.setPen(pen("accent", 2, route_style(sample)))
        painter.drawLine(start, start + QPointF(_SAMPLE_LINE, 0))
    elif isinstance(sample, RunLine):
        painter.setPen(run_pen())
        painter.drawLine(start, start + QPointF(_SAMPLE_LINE, 0))
    elif isinstance(sample, AlertShape):
        painter.setPen(alert_pen(sample))
        half = look.px(0.35)
        painter.drawRect(QRectF(start.x() + 2, start.y() - half, _SAMPLE_LINE - 4, 2 * half))
    elif sample.kind == "unit":
        size = chip_size(sample, compact=True)
        draw_chip(painter, sample, QRectF(start - QPointF(0, size.height() / 2), size), compact=True)
    else:
        half = look.px(0.55)
        draw_symbol(painter, sample, square(start + QPointF(half, 0), half))
