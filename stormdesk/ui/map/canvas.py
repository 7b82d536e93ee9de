"""The map itself: it paints, pans and zooms, and says what was pointed at."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from stormdesk.model.region.places import Point
from stormdesk.ui.map.camera import Camera
from stormdesk.ui.map.drawing import (
    draw_cross_hair,
    draw_marks,
    draw_outline,
    draw_paths,
    draw_routes_and_closures,
    draw_runs,
)
from stormdesk.ui.map.ground_layer import GroundLayer, PictureKey
from stormdesk.ui.map.layout import MapLayout, diagram_layout, map_layout
from stormdesk.ui.map.outliner import Outliner
from stormdesk.ui.map.paint import CENTERED, clear_picture, color, pen
from stormdesk.ui.map.scale import draw_scale_and_note
from stormdesk.ui.map.weather import draw_alerts
from stormdesk.ui.widgets.basic import ENTER, tip
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.area import OutlineShape
from stormdesk.views.map.chart import Chart, Polyline
from stormdesk.views.map.crowding import pile_tooltip

ZOOM_STEP = 1.6
_WHEEL_PER_ZOOM_STEP = 180  # in eighths of a degree, which is one and a half notches
_PAN_PIXELS = 50
_FINE_PAN_PIXELS = 5  # with Shift
# Which way the ground moves.
_PAN_KEYS: dict[int, QPointF] = {
    Qt.Key.Key_Left: QPointF(1, 0),
    Qt.Key.Key_Right: QPointF(-1, 0),
    Qt.Key.Key_Up: QPointF(0, 1),
    Qt.Key.Key_Down: QPointF(0, -1),
}
_ZOOM_KEYS = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP}
_OUTLINE_KEYS: dict[Qt.KeyboardModifier, OutlineShape] = {  # to hold while dragging
    Qt.KeyboardModifier.ShiftModifier: "box",
    Qt.KeyboardModifier.ControlModifier: "loop",
}
_NOTHING_TO_DRAW = (
    "Nothing to draw yet.\n\nFor streets and house numbers, use Import above to read your county's addresses.\n"
    "For rings, import hospitals and give an incident its coordinates, as in:\nmci 30 bus crash @ 41.4225, -87.9859"
)


def _highlighter() -> QPen:
    line = pen("warn fill", 12, alpha=0.6)
    line.setCapStyle(Qt.PenCapStyle.RoundCap)
    return line


class _Overlay(Struct, frozen=True):
    """The chart, laid out and drawn on a clear picture that goes over the ground."""

    key: PictureKey
    layout: MapLayout
    picture: QPixmap


class _Press(Struct):
    """A press of the left button, which will turn out to be a click or a drag."""

    start: QPointF
    camera: Camera  # as it was then
    outline_shape: OutlineShape | None  # what a drag would draw, by the key that was held
    dragged: bool = False


class MapCanvas(QWidget):
    """The picture of the map, worked by the mouse or by the keys and a cross-hair."""

    moved = Signal()
    aimed = Signal()  # the pointer or the cross-hair is over another place
    picked = Signal()  # by a click, or by Enter
    toggled = Signal()  # by a click with Ctrl
    outlined = Signal()  # an area has been drawn, and is in `outline`
    menu_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Map picture")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.camera = Camera()
        self.chart = Chart()
        self.layer = GroundLayer(self)
        self.diagram = False  # the ring diagram is shown in place of the map
        self.view_is_chosen = False  # once a person chooses what to look at, the map stops fitting `_home`
        self.highlight: Sequence[Polyline] = ()  # what a search found, or a click would close
        self.outliner: Outliner | None = None  # while an area is being drawn, or is about to be
        self.outline: Polyline = ()  # of the area that is selected
        self._home: Sequence[Point] = ()
        self._pointer: QPointF | None = None  # None while the keys are in use
        self._press: _Press | None = None
        self._kept_overlay: _Overlay | None = None
        self.layer.drawn.connect(self.update)
        self.layer.surveyed.connect(self._forget_overlay)

    @property
    def has_ground(self) -> bool:
        """Whether there is any part of the world to look at."""
        return self.view_is_chosen or bool(self._home)

    @property
    def mapped(self) -> bool:
        """Whether what is shown is a map to scale."""
        return self.has_ground and not self.diagram

    @property
    def is_worked_by_keys(self) -> bool:
        return self._pointer is None

    @property
    def aim(self) -> QPointF:
        """Where the pointer is, or the cross-hair while the keys are in use."""
        if self._pointer is None:
            return self.camera.area.center()
        return self._pointer

    @property
    def outline_so_far(self) -> Polyline:
        """The area that is being drawn, if it ended where the pointer is."""
        if self.outliner is None:
            return ()
        return self.outliner.outline_to(self.camera.point(self.aim))

    @property
    def laid_out(self) -> MapLayout:
        return self._overlay().layout

    def show_chart(self, chart: Chart, home: Sequence[Point], diagram: bool) -> None:
        """Show this chart, fitted to `home` unless a person has moved the map."""
        if chart == self.chart and home == self._home and diagram == self.diagram:
            return
        self.chart = chart
        self._home = home
        self.diagram = diagram
        self._kept_overlay = None
        self._refit()

    def look_at(self, camera: Camera) -> None:
        if self.diagram:
            return
        self.camera = camera
        self.view_is_chosen = True
        self._refit()
        self.aimed.emit()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        if about is None:
            about = self.camera.area.center()
        if self.mapped:
            self.look_at(self.camera.zoomed(factor, about))

    def set_highlight(self, paths: Sequence[Polyline]) -> None:
        if paths != self.highlight:
            self.highlight = paths
            self.update()

    def set_outliner(self, shape: OutlineShape | None) -> None:
        """Make the next drag, or the next clicks, draw an area. With None, give up any that is being drawn."""
        self.outliner = Outliner(shape) if shape else None
        self._press = None  # If the button is down, its release must not count as a click.
        self.update()

    def forget_outline(self) -> None:
        if self.outline:
            self.outline = ()
            self.update()

    def take_keys(self) -> None:
        self._pointer = None
        self.setFocus()
        self.update()

    def _refit(self) -> None:
        self.camera = replace(self.camera, width=max(1, self.width()), height=max(1, self.height()))
        if self._home and not self.view_is_chosen:
            self.camera = self.camera.fitted(self._home)
        self.update()
        self.moved.emit()

    def _forget_overlay(self) -> None:
        self._kept_overlay = None
        self.update()

    def _overlay(self) -> _Overlay:
        """It is kept, so that a moving pointer or a new picture of the roads does not lay the chart out again."""
        key = PictureKey(self.camera, self.devicePixelRatioF(), look.name, look.em)
        if self._kept_overlay is None or self._kept_overlay.key != key:
            self._kept_overlay = self._draw_overlay(key)
        return self._kept_overlay

    def _draw_overlay(self, key: PictureKey) -> _Overlay:
        camera = key.camera
        picture = clear_picture(camera.width, camera.height, key.pixel_ratio)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.diagram:
                layout = diagram_layout(self.chart, camera.area)
            else:
                layout = map_layout(self.chart, camera, self.layer.towns)
                draw_alerts(painter, camera, self.chart.alerts)
                draw_routes_and_closures(painter, camera, self.chart)
                draw_runs(painter, camera, self.chart)
            draw_marks(painter, layout, camera.area)
        return _Overlay(key, layout, picture)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), color("panel"))
            if self.mapped:
                self.layer.paint(painter, self.camera)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                draw_paths(painter, self.camera, self.highlight, _highlighter())
                draw_outline(painter, self.camera, self.outline_so_far or self.outline)
            elif not self.diagram:
                painter.setPen(color("dim"))
                painter.drawText(self.rect(), CENTERED | Qt.TextFlag.TextWordWrap, _NOTHING_TO_DRAW)
            if self.diagram:
                draw_scale_and_note(painter, self.camera.area, None, "Not to scale")
            elif self.mapped:
                draw_scale_and_note(painter, self.camera.area, self.camera.meters_per_pixel, self.layer.ground.credit)
            painter.drawPixmap(0, 0, self._overlay().picture)
            if self.mapped and self.hasFocus() and self._pointer is None:
                draw_cross_hair(painter, self.aim)
            painter.setPen(pen("accent" if self.hasFocus() else "line"))
            painter.drawRect(self.camera.area.adjusted(0.5, 0.5, -0.5, -0.5))

    def resizeEvent(self, event: QResizeEvent) -> None:
        # The top left corner stays, so that a line of news appearing below does not shift the map.
        self.camera = replace(self.camera, center=self.camera.point(QRectF(self.rect()).center()))
        self._refit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            placed = self.laid_out.placed_at(QPointF(event.pos()))
            words = pile_tooltip(placed.mark, placed.under) if placed else ""
            QToolTip.showText(event.globalPos(), tip(words), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press = _Press(event.position(), self.camera, _OUTLINE_KEYS.get(event.modifiers()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(event.position())
        press = self._press
        if press is None or not self.mapped:
            return
        moved_by = self.aim - press.start
        if not press.dragged and moved_by.manhattanLength() >= QApplication.startDragDistance():
            press.dragged = True
            self._begin_drag(press)
        if not press.dragged:
            return
        if self.outliner:
            self.outliner.drag_to(self.aim, self.camera)
        else:
            self.look_at(press.camera.panned(moved_by))

    def _begin_drag(self, press: _Press) -> None:
        shape = press.outline_shape
        if self.outliner and not shape:
            shape = self.outliner.shape
        if shape:
            self.outliner = Outliner(shape)
            self._add_corner(press.start)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._press is None:
            return
        press = self._press
        self._press = None
        self._point_at(event.position())
        if press.dragged:
            self._finish_outline()
        elif self.outliner:
            self._add_corner(self.aim)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.toggled.emit()
        else:
            self.picked.emit()

    def _add_corner(self, spot: QPointF) -> None:
        if self.outliner is None or not self.mapped:
            return
        self.view_is_chosen = True  # A call that arrives now must not shift the ground under the outline.
        if self.outliner.is_finished_by(spot, self.camera):
            self._finish_outline()
        else:
            self.outliner.add(self.camera.point(spot))
            self.aimed.emit()

    def _finish_outline(self) -> None:
        if self.outliner:
            self.outline = self.outline_so_far
            self.outliner = None
            self.update()
            self.outlined.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A double click is one click: the second must not select something else."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        steps = event.angleDelta().y() / _WHEEL_PER_ZOOM_STEP
        self.zoom(ZOOM_STEP**steps, about=event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        self._point_at(QPointF(event.pos()) if by_mouse else None)
        self.menu_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PAN_KEYS:
            self._point_at(None)
            self._pan(event)
        elif event.text() in _ZOOM_KEYS:
            self._point_at(None)
            self.zoom(_ZOOM_KEYS[event.text()])
        elif event.key() in ENTER:
            self._enter(event)
        elif event.key() == Qt.Key.Key_Space and self.mapped:
            self._space(event)
        else:
            event.ignore()

    def _pan(self, event: QKeyEvent) -> None:
        fine = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        pixels = _FINE_PAN_PIXELS if fine else _PAN_PIXELS
        if self.mapped:
            self.look_at(self.camera.panned(_PAN_KEYS[event.key()] * pixels))

    def _enter(self, event: QKeyEvent) -> None:
        """Enter acts only at a cross-hair that can be seen, so after the mouse the first press just shows it."""
        if self._pointer is not None:
            self._point_at(None)
        elif event.isAutoRepeat():
            return
        elif self.outliner:
            self._add_corner(self.aim)
        else:
            self.picked.emit()

    def _space(self, event: QKeyEvent) -> None:
        """Space marks a corner of an area, with or without the tool."""
        if event.isAutoRepeat():
            return
        if self.outliner is None:
            self.set_outliner("box")
        self._point_at(None)
        self._add_corner(self.aim)

    def _point_at(self, spot: QPointF | None) -> None:
        """Aim with the pointer at this spot, or with None by the cross-hair."""
        cross_hair_changes = (spot is None) != (self._pointer is None)
        if cross_hair_changes or self.outliner:
            self.update()
        self._pointer = spot
        self.aimed.emit()
