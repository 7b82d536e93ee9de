"""Drawing all that lies over the ground: routes, closures, runs, rings, marks, an area and the cross-hair."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from stormdesk.ui.map.camera import Camera, polygon
from stormdesk.ui.map.chips import draw_chip, draw_unit_leaders
from stormdesk.ui.map.labels import draw_card, draw_name, draw_town_name
from stormdesk.ui.map.layout import MapLayout, PlacedRing
from stormdesk.ui.map.paint import color, pen, write
from stormdesk.ui.map.placed import PlacedMark
from stormdesk.ui.map.room import nearest_in
from stormdesk.ui.map.symbols import count_box, draw_arrow, draw_chosen, draw_count, draw_symbol
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.chart import Chart, Polyline, Route

_cached_polygon = lru_cache(maxsize=500)(polygon)


def draw_paths(painter: QPainter, camera: Camera, paths: Iterable[Polyline], line: QPen) -> None:
    painter.setPen(line)
    for path in paths:
        if len(path) == 1:
            painter.drawPoint(camera.spot(path[0]))
        else:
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


def draw_runs(painter: QPainter, camera: Camera, chart: Chart) -> None:
    paths = [run.path for run in chart.runs]
    draw_paths(painter, camera, paths, pen("panel", 5, alpha=0.7))
    draw_paths(painter, camera, paths, run_pen())


def run_pen() -> QPen:
    return pen("accent", 2.5, Qt.PenStyle.DotLine)


def draw_outline(painter: QPainter, camera: Camera, outline: Polyline) -> None:
    """Draw an area that is being selected, or has been."""
    painter.setPen(pen("accent", 1.5))
    painter.setBrush(color("accent", alpha=0.1))
    painter.drawPolygon(camera.transform.map(polygon(outline)), Qt.FillRule.WindingFill)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def draw_marks(painter: QPainter, layout: MapLayout, area: QRectF) -> None:
    """What matters most is drawn last, so that it lies on top."""
    for ring in layout.rings:
        _draw_ring(painter, ring)
    for town in layout.towns:
        draw_town_name(painter, town.box, town.text, town.large)
    for block in layout.units:
        draw_unit_leaders(painter, block)

    lesser = [placed for placed in reversed(layout.placed) if not placed.mark.major]
    for placed in lesser:
        if not placed.mark.is_urgent_call:
            _draw_lesser(painter, placed)
    for chip in layout.chips:
        draw_chip(painter, chip.mark, chip.box, chip.compact, len(chip.under))
    for placed in lesser:
        if placed.mark.is_urgent_call:
            _draw_lesser(painter, placed)
    for stop in layout.stops:
        write(painter, stop.box, stop.text, "accent", bold=True)

    major = [placed for placed in reversed(layout.placed) if placed.mark.major]
    for placed in major:
        if placed.label:
            draw_card(painter, placed.mark, placed.label, placed.compact)
    for placed in major:
        _draw_leaders(painter, placed, area)
    for placed in major:
        draw_symbol(painter, placed.mark, placed.box)


def _draw_lesser(painter: QPainter, placed: PlacedMark) -> None:
    if placed.mark.kind == "closure":
        painter.setPen(pen("warn", 1.5))
        painter.drawLine(placed.box.center(), placed.spot)
    if any(mark.chosen for mark in placed.marks):
        draw_chosen(painter, placed.box)
    draw_symbol(painter, placed.mark, placed.box)
    if placed.under:
        draw_count(painter, count_box(placed.box, len(placed.under)), len(placed.under))
    if placed.label:
        draw_name(painter, placed.mark, placed.label)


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
    if placed.label and placed.mark.kind == "mayday":
        painter.drawLine(nearest_in(placed.box, placed.label.center()), nearest_in(placed.label, center))
    elif placed.label:
        painter.drawLine(center, nearest_in(placed.label, center))
    if area.contains(placed.spot):
        painter.drawLine(center, placed.spot)
    else:
        draw_arrow(painter, placed.box, placed.spot)


def draw_cross_hair(painter: QPainter, center: QPointF) -> None:
    """It is outlined in the ground's color, so that it shows over anything."""
    arms = []
    for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        step = QPointF(x, y) * look.px(0.3)
        arms.append(QLineF(center + step, center + step * 4))
    for line in (pen("panel", 5), pen("text", 2)):
        painter.setPen(line)
        painter.drawLines(arms)
