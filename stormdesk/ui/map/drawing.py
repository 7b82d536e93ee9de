"""Drawing all that lies over the roads: routes, closures, rings, marks and the cross-hair."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from stormdesk.ui.map.camera import Camera, clamped, polygon
from stormdesk.ui.map.labels import draw_card, draw_name
from stormdesk.ui.map.layout import MapLayout, PlacedMark, PlacedRing
from stormdesk.ui.map.paint import pen, write
from stormdesk.ui.map.symbols import draw_arrow, draw_symbol
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import Chart, Polyline, Route

_cached_polygon = lru_cache(maxsize=500)(polygon)


def draw_paths(painter: QPainter, camera: Camera, paths: Iterable[Polyline], line: QPen) -> None:
    painter.setPen(line)
    for path in paths:
        painter.drawPolyline(camera.transform.map(_cached_polygon(path)))


def draw_routes_and_closures(painter: QPainter, camera: Camera, chart: Chart) -> None:
    selected_last = sorted(chart.routes, key=lambda route: route.selected)
    for route in selected_last:
        draw_paths(painter, camera, [route.path], _route_pen(route))
    draw_paths(painter, camera, chart.closed, pen("warn fill", 7))
    draw_paths(painter, camera, chart.closed, pen("panel", 3, Qt.PenStyle.DotLine))


def route_style(route: Route) -> Qt.PenStyle:
    if route.estimated:
        return Qt.PenStyle.DashLine
    return Qt.PenStyle.SolidLine


def _route_pen(route: Route) -> QPen:
    width = 1.5 if route.estimated else 3
    if route.selected:
        return pen("text", width + 1, route_style(route))
    return pen("accent", width, route_style(route))


def draw_marks(painter: QPainter, layout: MapLayout, area: QRectF) -> None:
    """What matters most is drawn last, so that it lies on top."""
    for ring in layout.rings:
        _draw_ring(painter, ring)

    lesser = [placed for placed in layout.placed if not placed.mark.major]
    for placed in reversed(lesser):
        draw_symbol(painter, placed.mark, placed.box)
        if placed.label:
            draw_name(painter, placed.mark, placed.label)

    major = [placed for placed in layout.placed if placed.mark.major]
    for placed in major:
        if placed.label:
            draw_card(painter, placed.mark, placed.label, placed.compact)
    for placed in major:
        _draw_leaders(painter, placed, area)
    for placed in major:
        draw_symbol(painter, placed.mark, placed.box)


def _draw_ring(painter: QPainter, ring: PlacedRing) -> None:
    painter.setPen(pen("good", alpha=0.55))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(ring.outline)
    if ring.label:
        write(painter, ring.label, ring.name, "good", bold=True)


def _draw_leaders(painter: QPainter, placed: PlacedMark, area: QRectF) -> None:
    """Draw lines from a symbol to its card and to its true place. They go over other cards, to be easy to follow."""
    center = placed.box.center()
    painter.setPen(pen("text", 1.3))
    if placed.label:
        painter.drawLine(center, _nearest_in(placed.label, center))
    if area.contains(placed.spot):
        painter.drawLine(center, placed.spot)
    else:
        draw_arrow(painter, placed.box, placed.spot)


def _nearest_in(box: QRectF, spot: QPointF) -> QPointF:
    return QPointF(clamped(spot.x(), box.left(), box.right()), clamped(spot.y(), box.top(), box.bottom()))


def draw_cross_hair(painter: QPainter, center: QPointF) -> None:
    """It is outlined in the ground's color, so that it shows over anything."""
    arms = []
    for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        step = QPointF(x, y) * look.px(0.3)
        arms.append(QLineF(center + step, center + step * 4))
    for line in (pen("panel", 5), pen("text", 2)):
        painter.setPen(line)
        painter.drawLines(arms)
