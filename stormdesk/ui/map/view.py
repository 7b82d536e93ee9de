"""The Map view: the map, its buttons, and what a click on it does."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu

from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.region.places import Point, meters_between
from stormdesk.ui.map.canvas import STEP, MapCanvas
from stormdesk.ui.map.finding import FoundPlace, framings, matches
from stormdesk.ui.map.key import Key
from stormdesk.ui.map.marks import Chart, MapMark, chart_of
from stormdesk.ui.map.tool_row import ToolRow, switch
from stormdesk.ui.map.tools import TOOLS, Deed, Target, Tool
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, Pane, button, caption, label, menu_button, offer, row, tip
from stormdesk.ui.widgets.theme import look

_MOST_CHOICES = 8


class MapView(Pane):
    """While it is out of sight it does no work, and it catches up when shown."""

    def __init__(self, session: Session, routing: Routing) -> None:
        super().__init__()
        self._session, self._routing = session, routing
        self.armed: Tool | None = None
        self._diagram: bool | None = None  # None until a person chooses
        self._found: FoundPlace | None = None
        self._search = ""
        self.canvas, self.status, self.news = MapCanvas(), Line("Map status"), label(wrap=True)
        self.news.setAccessibleName("What the last closure changed")
        self.news.setProperty("fill", "warn")
        self.tools = ToolRow(self._toggle)
        self._rings = switch("Ring diagram", self._turn, "The hospitals by ring, not to scale")
        self._zooms = [
            button("Zoom in", partial(self.canvas.zoom, STEP), about="+"),
            button("Zoom out", partial(self.canvas.zoom, 1 / STEP), about="-"),
        ]
        self._menu = QMenu(self)
        # One command sends several signals. They are answered once, after any keys that are waiting.
        self._soon = QTimer(self, singleShot=True, interval=20)
        self._soon.timeout.connect(self._refresh)
        heading = row(self.status, *self._zooms, menu_button("Fit", self._fill_fits), self._rings, gap=3)
        self.lay_out(heading, self.tools, self.canvas, Key(self.canvas), self.news)
        self.news.hide()
        self.canvas.aimed.connect(self._say)
        self.canvas.picked.connect(self._pick)
        self.canvas.menu_wanted.connect(self._open_menu)
        for signal in (session.changed, session.selected, session.casualty_selected, routing.roads_ready):
            signal.connect(self._on_change)

    @property
    def busy(self) -> bool:
        return self._soon.isActive() or self.canvas.layer.busy

    def enter(self) -> None:
        self.canvas.take_keys()

    def find(self, text: str) -> None:  # type: ignore[override]  # Qt's own finds a window by its handle
        self._search = text = text.strip()
        found = matches(text, self._session, self.canvas.chart, self.canvas.layer.roads)
        self._found = next(found, None) if text else None
        if self._found and self._found.points:
            self._fit(self._found.points)
        self._on_change()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.armed = None
        self._soon.stop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.armed:
            self._toggle(self.armed)
        else:
            event.ignore()

    def _on_change(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        session, canvas = self._session, self.canvas
        roads = session.board.router.roads() if self._routing.has_roads else None
        canvas.layer.load(roads)
        chart = self._with_found(chart_of(session, roads))
        home = next((points for _, points in framings(chart, roads) if points), ())
        canvas.show_chart(chart, home, self._wants_diagram(chart))
        if self.armed and not self.armed.usable(session):
            self.armed = None
        self.tools.show_tools([tool for tool in TOOLS if tool.usable(session) and (home or canvas.held)], self.armed)
        for each in self._zooms:
            offer(each, canvas.mapped)
        offer(self._rings, bool(chart.of("hospital")))
        self._rings.setChecked(canvas.diagram)
        canvas.setCursor(Qt.CursorShape.CrossCursor if self.armed else Qt.CursorShape.ArrowCursor)
        self.news.setText(brief(session.road_news, 200))
        self.news.setToolTip(tip(session.road_news))
        self.news.setVisible(bool(session.road_news))
        self._say()

    def _with_found(self, chart: Chart) -> Chart:
        if not self._found or len(self._found.points) != 1:
            return chart
        name = self._found.name
        pin = MapMark("place", "", self._found.points[0], brief(name, 40), "good", name, major=True)
        return chart._replace(marks=[*chart.marks, pin])

    def _wants_diagram(self, chart: Chart) -> bool:
        hospitals = chart.of("hospital")
        if self._diagram is not None:
            return self._diagram and bool(hospitals)
        if chart.scene:
            return bool(hospitals) and not (chart.scene.point and any(mark.point for mark in hospitals))
        return bool(hospitals) and not self._session.op.roads.loaded and not any(m.point for m in chart.of("call"))

    def _say(self) -> None:
        lit = self._found.lit if self._found else ()
        if self.armed:
            deed = self._deed()
            lit = deed.lit if deed else ()
            self.status.say(joined(deed.words if deed else self.armed.prompt, "click or Enter; Esc cancels"), "warn")
        elif self._search:
            found = self._found
            words = f"Found {found.name}" if found and found.points else f"No place for {found.name}" if found else ""
            self.status.say(words or f'Nothing matches "{self._search}"', "good" if found and found.points else "warn")
        else:
            self.status.say(self._summary())
        self.canvas.setAccessibleDescription(self.status.words)
        if lit != self.canvas.lit:
            self.canvas.light(lit)

    def _summary(self) -> str:
        op, chart = self._session.op, self.canvas.chart
        calls = [call.point for call in op.calls.values() if call.open]
        unplaced, lost = calls.count(None), sum(not mark.point for mark in chart.of("hospital"))
        return joined(
            f"{chart.scene.name}: scene not placed" if chart.scene and not chart.scene.point else "",
            counted(len(calls), "open call") + f", {unplaced:,} with no place" * bool(unplaced),
            f"{counted(lost, 'hospital')} with no place" if lost and not self.canvas.diagram else "",
            counted(len(op.roads.closures), "closure") if op.roads.closures else "",
            "" if self.canvas.layer.roads else "roads not ready" if op.roads.loaded else "no roads loaded",
        )

    def _target(self) -> Target:
        canvas = self.canvas
        return Target(canvas.camera.point(canvas.aim), canvas.laid_out.at(canvas.aim), canvas.layer.roads)

    def _deed(self) -> Deed | None:
        return self.armed.deed(self._session, self._target()) if self.armed and self.canvas.mapped else None

    def _toggle(self, tool: Tool) -> None:
        self.armed = None if tool is self.armed else tool
        if self.armed:
            self._diagram = False
            self.enter()
        self._refresh()

    def _turn(self) -> None:
        self._diagram, self.armed = not self.canvas.diagram, None
        self._refresh()

    def _pick(self) -> None:
        if deed := self._deed():
            self._do(deed)
        elif not self.armed and (mark := self._target().mark):
            self._select(mark)

    def _do(self, deed: Deed) -> None:
        # The map stays where it is, so that the person sees the thing land where they clicked.
        self.armed, self.canvas.held = None, True
        self._refresh()
        deed.do()

    def _select(self, mark: MapMark) -> None:
        session = self._session
        if mark.kind == "call":
            session.select_call(mark.key)
        elif mark.kind == "hospital":
            session.select_hospital(mark.key)
        elif mark.kind == "scene":
            session.select_incident(mark.key)
        else:
            session.said.emit(mark.about, "dim")

    def _open_menu(self) -> None:
        if not self.canvas.mapped:
            return
        self._menu.clear()
        target = self._target()
        if (mark := target.mark) and mark.point:
            self._menu.addAction(caption(f"Zoom to {mark.name}"), partial(self._fit, [mark.point]))
        for each in self._calls_at(target.point):
            self._menu.addAction(caption(each.title), partial(self._select, each))
        self._menu.addSeparator()
        for deed in filter(None, (tool.deed(self._session, target) for tool in TOOLS)):
            self._menu.addAction(caption(deed.words, 90), partial(self._do, deed))
        self._menu.popup(self.canvas.mapToGlobal(self.canvas.aim.toPoint()))

    def _calls_at(self, point: Point) -> list[MapMark]:
        """Those hidden under another's symbol too."""
        reach, calls = self.canvas.camera.meters * look.em, self.canvas.chart.of("call")
        return [each for each in calls if each.point and meters_between(point, each.point) <= reach][:_MOST_CHOICES]

    def _fill_fits(self, menu: QMenu) -> None:
        for name, points in framings(self.canvas.chart, self.canvas.layer.roads):
            menu.addAction(name, partial(self._fit, points)).setEnabled(bool(points))

    def _fit(self, points: Sequence[Point]) -> None:
        if self.canvas.diagram:
            self._turn()
        self.canvas.look_at(self.canvas.camera.fitted(points))
