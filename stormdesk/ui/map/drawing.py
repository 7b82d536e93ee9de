"""Drawing all that lies over the roads."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from stormdesk.ui.map.camera import Camera, polygon
from stormdesk.ui.map.layout import MapLayout, PlacedMark, short_label
from stormdesk.ui.map.marks import Chart, Path
from stormdesk.ui.map.symbols import draw_arrow, draw_card, draw_symbol, pen, text_size, write
from stormdesk.ui.widgets.theme import look

_MILE = 5280
_SCALES = (50, 100, 200, 500, 1000, 2000, *(miles * _MILE for miles in (1, 2, 5, 10, 20, 50, 100, 200, 500)))  # feet

_polygon = lru_cache(maxsize=500)(polygon)


def draw_paths(painter: QPainter, camera: Camera, paths: Iterable[Path], line: QPen) -> None:
    painter.setPen(line)
    for path in paths:
        painter.drawPolyline(camera.transform.map(_polygon(path)))


def draw_lines(painter: QPainter, camera: Camera, chart: Chart) -> None:
    for route in sorted(chart.routes, key=lambda each: each.selected):
        style = Qt.PenStyle.DashLine if route.estimated else Qt.PenStyle.SolidLine
        width = (1.5 if route.estimated else 3) + route.selected
        draw_paths(painter, camera, [route.path], pen("text" if route.selected else "accent", width, style))
    draw_paths(painter, camera, chart.closed, pen("warn fill", 7))
    draw_paths(painter, camera, chart.closed, pen("panel", 3, Qt.PenStyle.DotLine))


def draw_marks(painter: QPainter, layout: MapLayout, area: QRectF) -> None:
    for outline, name, box in layout.rings:
        painter.setPen(pen("good", 1, alpha=0.55))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(outline)
        if box:
            write(painter, box, name, "good", bold=True)
    major = [each for each in layout.placed if each.mark.major]
    for each in reversed(layout.placed[len(major) :]):
        mark = each.mark
        draw_symbol(painter, mark, each.box)
        if each.label:
            tone = "text" if (mark.kind, mark.tone) == ("call", "dim") else mark.tone
            write(painter, each.label, short_label(mark), tone, bold=mark.kind != "hospital")
    for each in major:
        if each.label:
            draw_card(painter, each.mark, each.label, each.compact)
    for each in major:
        _draw_ties(painter, each, area)
    for each in major:
        draw_symbol(painter, each.mark, each.box)


def _draw_ties(painter: QPainter, placed: PlacedMark, area: QRectF) -> None:
    """From a symbol to its label, and to where it really is. They go over other labels, so as to be followed."""
    center = placed.box.center()
    painter.setPen(pen("text", 1.3))
    if placed.label:
        painter.drawLine(center, _nearest(placed.label, center))
    if area.contains(placed.spot):
        painter.drawLine(center, placed.spot)
    else:
        draw_arrow(painter, placed.box, placed.spot)


def _nearest(box: QRectF, spot: QPointF) -> QPointF:
    return QPointF(max(box.left(), min(box.right(), spot.x())), max(box.top(), min(box.bottom(), spot.y())))


def draw_scale(painter: QPainter, corner: QPointF, meters: float) -> None:
    """A bar that ends at `corner`, with its length in words before it."""
    feet = max((each for each in _SCALES if each * 0.3048 / meters <= look.px(7)), default=_SCALES[0])
    words = f"{feet // _MILE} mi" if feet >= _MILE else f"{feet:,} ft"
    start, tick, size = corner - QPointF(feet * 0.3048 / meters, 0), QPointF(0, 4), text_size(words)
    write(painter, QRectF(start - QPointF(size.width() + 3, size.height() / 2), size), words, "text")
    painter.setPen(pen("text", 1.5))
    painter.drawLines([QLineF(start, corner), QLineF(start - tick, start + tick), QLineF(corner - tick, corner + tick)])


def draw_cross_hair(painter: QPainter, center: QPointF) -> None:
    arms = [QPointF(x, y) * look.px(0.3) for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    for line in (pen("panel", 5), pen("text", 2)):
        painter.setPen(line)
        painter.drawLines([QLineF(center + arm, center + arm * 4) for arm in arms])
