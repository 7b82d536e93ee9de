"""The strip under the map: what the symbols mean, the scale, and whose roads these are."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.map.canvas import MapCanvas
from stormdesk.ui.map.drawing import draw_scale
from stormdesk.ui.map.marks import MapMark
from stormdesk.ui.map.room import square
from stormdesk.ui.map.symbols import draw_symbol, pen, text_size, write
from stormdesk.ui.widgets.theme import look

_CALLS = {"danger": "High", "unknown": "Unranked", "warn": "Medium", "dim": "Low"}


class Key(QWidget):
    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.setAccessibleName("Map key and scale")
        canvas.moved.connect(self.update)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, look.px(1.4))

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, roads = self._canvas, self._canvas.layer.roads
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            right = self.width() - 8.0
            if canvas.mapped:
                draw_scale(painter, QPointF(right, self.height() / 2), canvas.camera.meters)
                right -= look.px(10.5)
            if words := "Not to scale" if canvas.diagram else roads.credit if roads else "":
                right -= text_size(words).width()
                self._write(painter, right, words)
            left = 6.0
            for sign, words in self._entries():
                if left + look.px(1.5) + text_size(words).width() < right:
                    left = self._write(painter, self._sign(painter, left, sign), words) + look.px(0.4)

    def _entries(self) -> list[tuple[MapMark | Qt.PenStyle, str]]:
        """Only for what there is."""
        chart, mapped = self._canvas.chart, self._canvas.mapped
        tones = {mark.tone for mark in chart.of("call") if mark.point and mapped}
        dashes = {route.estimated for route in chart.routes if mapped}
        entries: list[tuple[MapMark | Qt.PenStyle, str]] = []
        entries += [(MapMark("call", "", None, "", tone), words) for tone, words in _CALLS.items() if tone in tones]
        entries += [(MapMark("hospital", "", None, "", "accent", ring=1), "Ring · taken/capacity +planned")] * bool(
            chart.of("hospital")
        )
        entries += [(Qt.PenStyle.SolidLine, "Route")] * (False in dashes)
        return entries + [(Qt.PenStyle.DashLine, "Estimated")] * (True in dashes)

    def _sign(self, painter: QPainter, left: float, sign: MapMark | Qt.PenStyle) -> float:
        middle, half = self.height() / 2, look.px(0.5)
        if isinstance(sign, MapMark):
            draw_symbol(painter, sign, square(QPointF(left + half, middle), half))
            return left + 2 * half
        painter.setPen(pen("accent", 2, sign))
        painter.drawLine(QPointF(left, middle), QPointF(left + 20, middle))
        return left + 22

    def _write(self, painter: QPainter, left: float, words: str) -> float:
        box = QRectF(left, 0, text_size(words).width(), self.height())
        write(painter, box, words, "dim")
        return box.right()
