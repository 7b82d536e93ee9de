"""The scale in the corner of the map, and beside it whose map this is."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from stormdesk.ui.map.paint import color, pen, text_size, write
from stormdesk.ui.widgets.theme import look

_METERS_PER_FOOT = 0.3048
_FEET_PER_MILE = 5280
_SCALE_MILES = (1, 2, 5, 10, 20, 50, 100, 200, 500)
_SCALE_FEET = (50, 100, 200, 500, 1000, 2000, *(miles * _FEET_PER_MILE for miles in _SCALE_MILES))
_LONGEST_BAR_EMS = 7
_MARGIN = 8  # pixels


def scale_box(area: QRectF) -> QRectF:
    """The most room that the bar and its words take."""
    return QRectF(area.bottomRight() - QPointF(look.px(_LONGEST_BAR_EMS + 4), look.px(1.2)), area.bottomRight())


def draw_scale_and_note(painter: QPainter, area: QRectF, meters_per_pixel: float | None, note: str) -> None:
    """With no `meters_per_pixel` there is only the note."""
    end = area.bottomRight() - QPointF(_MARGIN, look.px(0.7))
    if meters_per_pixel:
        end = _draw_scale(painter, end, meters_per_pixel)
    if note:
        _write_before(painter, end, note, "dim")


def _draw_scale(painter: QPainter, end: QPointF, meters_per_pixel: float) -> QPointF:
    """Draw the longest bar of a round length that fits, with that length in words. Returns where those begin."""

    def pixels(feet: int) -> float:
        return feet * _METERS_PER_FOOT / meters_per_pixel

    fitting = [feet for feet in _SCALE_FEET if pixels(feet) <= look.px(_LONGEST_BAR_EMS)]
    feet = max(fitting, default=_SCALE_FEET[0])
    if feet >= _FEET_PER_MILE:
        words = f"{feet // _FEET_PER_MILE} mi"
    else:
        words = f"{feet:,} ft"
    start = end - QPointF(pixels(feet), 0)
    tick = QPointF(0, 4)
    painter.fillRect(QRectF(start - tick, end + tick).adjusted(-3, -3, 3, 3), color("panel", alpha=0.8))
    painter.setPen(pen("text", 1.5))
    painter.drawLines([QLineF(start, end), QLineF(start - tick, start + tick), QLineF(end - tick, end + tick)])
    return _write_before(painter, start, words, "text")


def _write_before(painter: QPainter, end: QPointF, words: str, tone: str) -> QPointF:
    size = text_size(words)
    box = QRectF(end - QPointF(size.width() + 3, size.height() / 2), size)
    write(painter, box, words, tone)
    return QPointF(box.left(), end.y())
