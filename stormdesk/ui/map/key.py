"""The strip under the map: what the symbols mean, the scale, and whose roads these are."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.map.canvas import MapCanvas
from stormdesk.ui.map.drawing import route_style
from stormdesk.ui.map.paint import pen, text_size, write
from stormdesk.ui.map.room import square
from stormdesk.ui.map.symbols import draw_symbol
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.captions import key_entries
from stormdesk.views.map.chart import MapMark, Route

_METERS_PER_FOOT = 0.3048
_FEET_PER_MILE = 5280
_SCALE_MILES = (1, 2, 5, 10, 20, 50, 100, 200, 500)
_SCALE_FEET = (50, 100, 200, 500, 1000, 2000, *(miles * _FEET_PER_MILE for miles in _SCALE_MILES))
_LONGEST_BAR_EMS = 7
_SCALE_EMS = 10.5  # the bar and its words

# In pixels.
_LEFT_MARGIN = 6.0
_RIGHT_MARGIN = 8.0
_SAMPLE_LINE = 20


class MapKey(QWidget):
    """The key and the scale of a map. An entry that does not fit is left out."""

    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.setAccessibleName("Map key and scale")
        canvas.moved.connect(self.update)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, look.px(1.4))

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas = self._canvas
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            right = self.width() - _RIGHT_MARGIN
            if canvas.mapped:
                _draw_scale(painter, QPointF(right, self.height() / 2), canvas.camera.meters_per_pixel)
                right -= look.px(_SCALE_EMS)
            note = self._note()
            if note:
                right -= text_size(note).width()
                self._write(painter, right, note)

            left = _LEFT_MARGIN
            for entry in key_entries(canvas.chart, mapped=canvas.mapped):
                if left + look.px(1.5) + text_size(entry.meaning).width() < right:
                    left = self._draw_sample(painter, left, entry.sample)
                    left = self._write(painter, left, entry.meaning) + look.px(0.4)

    def _note(self) -> str:
        if self._canvas.diagram:
            return "Not to scale"
        roads = self._canvas.layer.roads
        return roads.credit if roads else ""

    def _draw_sample(self, painter: QPainter, left: float, sample: MapMark | Route) -> float:
        """Returns where the sample ends."""
        middle = self.height() / 2
        if isinstance(sample, Route):
            painter.setPen(pen("accent", 2, route_style(sample)))
            painter.drawLine(QPointF(left, middle), QPointF(left + _SAMPLE_LINE, middle))
            return left + _SAMPLE_LINE + 2
        half = look.px(0.5)
        draw_symbol(painter, sample, square(QPointF(left + half, middle), half))
        return left + 2 * half

    def _write(self, painter: QPainter, left: float, words: str) -> float:
        """Returns where the words end."""
        box = QRectF(left, 0, text_size(words).width(), self.height())
        write(painter, box, words, "dim")
        return box.right()


def _draw_scale(painter: QPainter, end: QPointF, meters_per_pixel: float) -> None:
    """Draw the longest bar of a round length that fits, with that length in words to its left."""

    def pixels(feet: int) -> float:
        return feet * _METERS_PER_FOOT / meters_per_pixel

    fitting = [feet for feet in _SCALE_FEET if pixels(feet) <= look.px(_LONGEST_BAR_EMS)]
    feet = max(fitting, default=_SCALE_FEET[0])
    if feet >= _FEET_PER_MILE:
        words = f"{feet // _FEET_PER_MILE} mi"
    else:
        words = f"{feet:,} ft"
    start = end - QPointF(pixels(feet), 0)
    size = text_size(words)
    write(painter, QRectF(start - QPointF(size.width() + 3, size.height() / 2), size), words, "text")
    tick = QPointF(0, 4)
    painter.setPen(pen("text", 1.5))
    painter.drawLines([QLineF(start, end), QLineF(start - tick, start + tick), QLineF(end - tick, end + tick)])
