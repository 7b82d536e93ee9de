"""The Map view: the map, its buttons, and what a click on it does."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu

from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point
from stormdesk.ui.map.canvas import ZOOM_STEP, MapCanvas
from stormdesk.ui.map.key import MapKey
from stormdesk.ui.map.tool_row import ToolRow, toggle_button
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at, perform
from stormdesk.ui.widgets.basic import Line, Pane, button, caption, label, menu_button, offer, row, tip
from stormdesk.ui.widgets.theme import look
from stormdesk.views.actions import Action
from stormdesk.views.map.captions import resting_status, search_status, tool_status
from stormdesk.views.map.chart import MapInputs, MapMark
from stormdesk.views.map.finding import FoundPlace, calls_near, find_place, with_pin
from stormdesk.views.map.framing import framings, home_points, shows_diagram
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.tools import TOOLS, MapAction, Target, Tool, actions_at

_REFRESH_DELAY_MS = 20


class MapView(Pane):
    """The map with its status line, tools and key. It does no work while out of sight, and catches up when shown."""

    def __init__(self, session: Session, routing: Routing) -> None:
        super().__init__()
        self._session = session
        self._routing = routing
        self.armed: Tool | None = None  # the tool that the next click will use
        self._diagram_chosen: bool | None = None  # None until a person chooses the ring diagram or the map
        self._search = ""
        self._found: FoundPlace | None = None

        self.canvas = MapCanvas()
        self.status = Line("Map status")
        self.news = label(wrap=True)
        self.news.setAccessibleName("What the last closure changed")
        self.news.setProperty("fill", "warn")
        self.tools = ToolRow(self._toggle_tool)
        self._diagram_button = toggle_button(
            "Ring diagram", self._toggle_diagram, "The hospitals by ring, not to scale"
        )
        self._zoom_buttons = [
            button("Zoom in", partial(self.canvas.zoom, ZOOM_STEP), about="+"),
            button("Zoom out", partial(self.canvas.zoom, 1 / ZOOM_STEP), about="-"),
        ]
        self._menu = QMenu(self)
        fit = menu_button("Fit", self._fill_fit_menu)
        heading = row(self.status, *self._zoom_buttons, fit, self._diagram_button, gap=3)
        self.lay_out(heading, self.tools, self.canvas, MapKey(self.canvas), self.news)
        self.news.hide()

        # One command sends several signals. They are answered once, after any keys that are waiting.
        self._refresh_timer = QTimer(self, singleShot=True, interval=_REFRESH_DELAY_MS)
        self._refresh_timer.timeout.connect(self._refresh)
        self.canvas.aimed.connect(self._show_status)
        self.canvas.picked.connect(self._on_pick)
        self.canvas.menu_wanted.connect(self._open_menu)
        for signal in (session.changed, session.selected, session.casualty_selected, routing.roads_ready):
            signal.connect(self._refresh_soon)

    @property
    def busy(self) -> bool:
        return self._refresh_timer.isActive() or self.canvas.layer.busy

    def enter(self) -> None:
        self.canvas.take_keys()

    def find(self, text: str) -> None:  # type: ignore[override]  # Qt's own finds a window by its handle
        """Search for a place, and look at it."""
        self._search = text.strip()
        self._found = find_place(self._search, self._session.board, self.canvas.chart, self.canvas.layer.roads)
        if self._found and self._found.points:
            self._fit(self._found.points)
        self._refresh_soon()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.armed = None
        self._refresh_timer.stop()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.armed:
            self._toggle_tool(self.armed)
        else:
            event.ignore()

    def _inputs(self) -> MapInputs:
        session = self._session
        return MapInputs(
            board_at(session), self.canvas.layer.roads, session.situation, session.call, session.hospital_id
        )

    def _refresh_soon(self) -> None:
        if self.isVisible() and not self._refresh_timer.isActive():
            self._refresh_timer.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        roads = None
        if self._routing.has_roads:
            roads = self._session.board.router.roads()
        self.canvas.layer.load(roads)
        inputs = self._inputs()
        chart = with_pin(chart_of(inputs), self._found)
        diagram = shows_diagram(chart, chosen=self._diagram_chosen, roads_loaded=bool(inputs.op.roads.loaded))
        self.canvas.show_chart(chart, home_points(chart, roads), diagram)
        if self.armed and not self.armed.is_usable(inputs):
            self.armed = None
        self._offer_buttons(inputs)
        self._show_road_news()
        self._show_status()

    def _offer_buttons(self, inputs: MapInputs) -> None:
        canvas = self.canvas
        usable = [tool for tool in TOOLS if canvas.has_ground and tool.is_usable(inputs)]
        self.tools.show_tools(usable, self.armed)
        for zoom in self._zoom_buttons:
            offer(zoom, enabled=canvas.mapped)
        offer(self._diagram_button, enabled=bool(canvas.chart.of("hospital")))
        self._diagram_button.setChecked(canvas.diagram)
        if self.armed:
            canvas.setCursor(Qt.CursorShape.CrossCursor)
        else:
            canvas.setCursor(Qt.CursorShape.ArrowCursor)

    def _show_road_news(self) -> None:
        news = self._session.road_news
        self.news.setText(brief(news, 200))
        self.news.setToolTip(tip(news))
        self.news.setVisible(bool(news))

    def _show_status(self) -> None:
        """Set the status line, and highlight the roads that it speaks of."""
        highlight = self._found.highlight if self._found else ()
        if self.armed:
            under_pointer = self._armed_action()
            highlight = under_pointer.highlight if under_pointer else ()
            status = tool_status(self.armed, under_pointer)
        elif self._search:
            status = search_status(self._search, self._found)
        else:
            status = resting_status(self._inputs(), self.canvas.chart, diagram=self.canvas.diagram)
        self.status.say(status.text, status.tone)
        self.canvas.setAccessibleDescription(status.text)
        self.canvas.set_highlight(highlight)

    def _target(self) -> Target:
        canvas = self.canvas
        return Target(canvas.camera.point(canvas.aim), canvas.laid_out.mark_at(canvas.aim))

    def _armed_action(self) -> MapAction | None:
        """What a click would do now, with the tool that is armed."""
        if self.armed and self.canvas.mapped:
            return self.armed.action_at(self._inputs(), self._target())
        return None

    def _toggle_tool(self, tool: Tool) -> None:
        if tool is self.armed:
            self.armed = None
        else:
            self.armed = tool
            self._diagram_chosen = False
            self.enter()
        self._refresh()

    def _toggle_diagram(self) -> None:
        self._diagram_chosen = not self.canvas.diagram
        self.armed = None
        self._refresh()

    def _on_pick(self) -> None:
        if self.armed:
            under_pointer = self._armed_action()
            if under_pointer:
                self._perform(under_pointer.action)
        else:
            mark = self._target().mark
            if mark:
                self._select(mark)

    def _perform(self, action: Action) -> None:
        self.armed = None
        self.canvas.view_is_chosen = True  # so that the person sees the thing land where they clicked
        self._refresh()
        perform(self._session, action)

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
        canvas = self.canvas
        if not canvas.mapped:
            return
        target = self._target()
        menu = self._menu
        menu.clear()
        if target.mark and target.mark.point:
            menu.addAction(caption(f"Zoom to {target.mark.name}"), partial(self._fit, [target.mark.point]))
        for call in calls_near(target.point, canvas.camera.meters_per_pixel * look.em, canvas.chart):
            menu.addAction(caption(call.title), partial(self._select, call))
        menu.addSeparator()
        for offered in actions_at(self._inputs(), target):
            menu.addAction(caption(offered.action.label, 90), partial(self._perform, offered.action))
        menu.popup(canvas.mapToGlobal(canvas.aim.toPoint()))

    def _fill_fit_menu(self, menu: QMenu) -> None:
        for framing in framings(self.canvas.chart, self.canvas.layer.roads):
            menu.addAction(framing.name, partial(self._fit, framing.points)).setEnabled(bool(framing.points))

    def _fit(self, points: Sequence[Point]) -> None:
        if self.canvas.diagram:
            self._toggle_diagram()
        self.canvas.look_at(self.canvas.camera.fitted(points))
