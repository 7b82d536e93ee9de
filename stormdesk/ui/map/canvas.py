"""The map itself: it paints, pans and zooms, and says what was pointed at."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from stormdesk.model.region.places import Point
from stormdesk.ui.map.camera import Camera
from stormdesk.ui.map.drawing import draw_cross_hair, draw_lines, draw_marks, draw_paths
from stormdesk.ui.map.layout import MapLayout, as_a_diagram, on_the_map
from stormdesk.ui.map.marks import Chart, Path
from stormdesk.ui.map.road_layer import RoadLayer
from stormdesk.ui.map.symbols import CENTERED, blank, color, pen
from stormdesk.ui.widgets.basic import ENTER, tip
from stormdesk.ui.widgets.theme import look

STEP = 1.6  # of zoom
_Key = Qt.Key
_PANS = {_Key.Key_Left: (1, 0), _Key.Key_Right: (-1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOMS = {"+": STEP, "=": STEP, "-": 1 / STEP}
_NOTHING = (
    "Nothing to draw yet.\n\nFor streets, use Import above to read an OpenStreetMap extract.\n"
    "For rings, import hospitals and give an incident its coordinates, as in:\nmci 30 bus crash @ 41.4225, -87.9859"
)


class MapCanvas(QWidget):
    moved = Signal()
    aimed = Signal()  # the pointer or the cross-hair is over another place
    picked = Signal()
    menu_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Map picture")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.camera, self.chart, self.layer = Camera(), Chart(), RoadLayer(self)
        self.diagram = False
        self.held = False  # a person has chosen what to look at, so it no longer fits itself
        self.lit: Sequence[Path] = ()  # what a search found, or a click would close
        self._home: Sequence[Point] = ()
        self._pointer: QPointF | None = None  # None while the keys are in use
        self._press: tuple[QPointF, Camera] | None = None
        self._dragged = False
        self._drawn: tuple[object, MapLayout, QPixmap] | None = None
        self.layer.drawn.connect(self.update)

    @property
    def mapped(self) -> bool:
        return not self.diagram and (self.held or bool(self._home))

    @property
    def aim(self) -> QPointF:
        return self.camera.area.center() if self._pointer is None else self._pointer

    @property
    def laid_out(self) -> MapLayout:
        return self._overlay()[0]

    def show_chart(self, chart: Chart, home: Sequence[Point], diagram: bool) -> None:
        if (chart, home, diagram) != (self.chart, self._home, self.diagram):
            self.chart, self._home, self.diagram, self._drawn = chart, home, diagram, None
            self._settle()

    def look_at(self, camera: Camera) -> None:
        if not self.diagram:
            self.camera, self.held = camera, True
            self._settle()
            self.aimed.emit()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        if self.mapped:
            self.look_at(self.camera.zoomed(factor, self.camera.area.center() if about is None else about))

    def light(self, paths: Sequence[Path]) -> None:
        self.lit = paths
        self.update()

    def take_keys(self) -> None:
        self._pointer = None
        self.setFocus()
        self.update()

    def _settle(self) -> None:
        self.camera = replace(self.camera, width=max(1, self.width()), height=max(1, self.height()))
        if self._home and not self.held:
            self.camera = self.camera.fitted(self._home)
        self.update()
        self.moved.emit()

    def _overlay(self) -> tuple[MapLayout, QPixmap]:
        """Kept, so that a moving pointer or a new picture of the roads does not lay it out again."""
        camera, ratio = self.camera, self.devicePixelRatioF()
        state = camera, ratio, look.name, look.em
        if not self._drawn or self._drawn[0] != state:
            layout = as_a_diagram(self.chart, camera.area) if self.diagram else on_the_map(self.chart, camera)
            picture = blank(camera.width, camera.height, ratio)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                if not self.diagram:
                    draw_lines(painter, camera, self.chart)
                draw_marks(painter, layout, camera.area)
            self._drawn = state, layout, picture
        return self._drawn[1:]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), color("panel"))
            if self.mapped:
                self.layer.paint(painter, self.camera)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                draw_paths(painter, self.camera, self.lit, pen("warn fill", 14, alpha=0.75))
            elif not self.diagram:
                painter.setPen(color("dim"))
                painter.drawText(self.rect(), CENTERED | Qt.TextFlag.TextWordWrap, _NOTHING)
            painter.drawPixmap(0, 0, self._overlay()[1])
            if self.mapped and self.hasFocus() and self._pointer is None:
                draw_cross_hair(painter, self.aim)
            painter.setPen(pen("accent" if self.hasFocus() else "line"))
            painter.drawRect(self.camera.area.adjusted(0.5, 0.5, -0.5, -0.5))

    def resizeEvent(self, event: QResizeEvent) -> None:
        # The top left corner stays, so that a line of news appearing below does not shift the map.
        self.camera = replace(self.camera, center=self.camera.point(QRectF(self.rect()).center()))
        self._settle()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            mark = self.laid_out.at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(mark.about if mark else ""), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press, self._dragged = (event.position(), self.camera), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(event.position())
        if self._press and self.mapped:
            start, camera = self._press
            self._dragged |= (self.aim - start).manhattanLength() >= QApplication.startDragDistance()
            if self._dragged:
                self.look_at(camera.panned(self.aim - start))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._press = self._press, None
        if pressed and not self._dragged and event.button() == Qt.MouseButton.LeftButton:
            self._point_at(event.position())
            self.picked.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A double click is one click: the second must not select something else."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(STEP ** (event.angleDelta().y() / 180), event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._point_at(QPointF(event.pos()) if event.reason() == QContextMenuEvent.Reason.Mouse else None)
        self.menu_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if way := _PANS.get(_Key(event.key())):
            fine = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._point_at(None)
            if self.mapped:
                self.look_at(self.camera.panned(QPointF(*way) * (5 if fine else 50)))
        elif event.text() in _ZOOMS:
            self._point_at(None)
            self.zoom(_ZOOMS[event.text()])
        elif event.key() in ENTER:
            self._enter(event)
        else:
            event.ignore()

    def _enter(self, event: QKeyEvent) -> None:
        """Enter acts only at a cross-hair that can be seen, so after the mouse the first press just shows it."""
        if self._pointer is not None:
            self._point_at(None)
        elif not event.isAutoRepeat():
            self.picked.emit()

    def _point_at(self, spot: QPointF | None) -> None:
        if (spot is None) != (self._pointer is None):
            self.update()
        self._pointer = spot
        self.aimed.emit()
