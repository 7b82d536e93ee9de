"""The Map view: the map, its buttons, and what a click on it does."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu

from stormdesk.model.phrases import brief
from stormdesk.model.region.places import Point
from stormdesk.ui.map.canvas import ZOOM_STEP, MapCanvas
from stormdesk.ui.map.key import MapKey
from stormdesk.ui.map.picking import Picker
from stormdesk.ui.map.tool_row import ToolRow, toggle_button
from stormdesk.ui.map.unplaced import UnplacedButton
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import board_at, perform
from stormdesk.ui.widgets.basic import Line, Pane, button, caption, label, menu_button, offer, row, tip
from stormdesk.ui.widgets.theme import look
from stormdesk.views.actions import Action
from stormdesk.views.details import Span
from stormdesk.views.map.area import area_words, calls_in
from stormdesk.views.map.captions import resting_status, search_status, selection_words, tool_status
from stormdesk.views.map.chart import MapInputs
from stormdesk.views.map.finding import FoundPlace, find_address, find_place, with_pins
from stormdesk.views.map.framing import framings, home_points, shows_diagram
from stormdesk.views.map.ground import ground_of
from stormdesk.views.map.key import key_entries
from stormdesk.views.map.marks import chart_of
from stormdesk.views.map.placing import Unplaced, placing_note, unplaced_caption
from stormdesk.views.map.tools import AREA_TOOLS, TOOLS, MapAction, Target, Tool, actions_at
from stormdesk.views.map.weather import alert_shapes

_REFRESH_DELAY_MS = 20
_LEAST_EMS_FOR_KEY = 22  # of height. Under a Mayday's panel, the map needs all that is left.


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
        self._to_place: list[Unplaced] = []  # while things are being placed in turn, with the one in hand first
        self._resting_status = Span("")
        self._resting_note = Span("")

        self.canvas = MapCanvas()
        self._picker = Picker(session, self.canvas)
        self.status = Line("Map status")
        self.note = Line("What is selected on the map")
        self.key = MapKey()
        self.news = label(wrap=True)
        self.news.setAccessibleName("What the last closure changed")
        self.news.setProperty("fill", "warn")
        self.tools = ToolRow(self._toggle_tool)
        self._diagram_button = toggle_button(
            "Ring diagram", self._toggle_diagram, "The hospitals by ring, not to scale"
        )
        self._zoom_buttons = [
            button("Zoom in", partial(self.canvas.zoom, ZOOM_STEP), about="Zoom in (+)"),
            button("Zoom out", partial(self.canvas.zoom, 1 / ZOOM_STEP), about="Zoom out (-)"),
        ]
        for zoom, sign in zip(self._zoom_buttons, "+\N{MINUS SIGN}", strict=True):
            zoom.setText(f" {sign} ")
        self._unplaced = UnplacedButton(session, self._place_in_turn)
        self._placing_buttons = [
            button("Skip", lambda: self._place_in_turn(self._to_place[1:]), about="Leave this one off the map"),
            button("Stop placing", self._disarm, about="Esc"),
        ]
        self._menu = QMenu(self)
        fit = menu_button("Fit", self._fill_fit_menu)
        buttons = *self._placing_buttons, self._unplaced.button, *self._zoom_buttons, fit, self._diagram_button
        heading = row(self.status, *buttons, gap=3)
        foot = row(self.note)
        foot.setContentsMargins(7, 0, 3, 0)
        self.lay_out(heading, self.tools, self.canvas, self.key, foot, self.news)
        self.news.hide()

        # One command sends several signals. They are answered once, after any keys that are waiting.
        self._refresh_timer = QTimer(self, singleShot=True, interval=_REFRESH_DELAY_MS)
        self._refresh_timer.timeout.connect(self._refresh)
        session.ticked.connect(self._drop_expired_alerts)
        self.canvas.aimed.connect(self._show_status)
        self.canvas.picked.connect(self._on_pick)
        self.canvas.menu_wanted.connect(self._open_menu)
        self.canvas.outlined.connect(self._on_outlined)
        selections = session.selected, session.unit_selected, session.casualty_selected, session.selection.changed
        for signal in (session.changed, *selections, routing.roads_ready, self.canvas.layer.surveyed):
            signal.connect(self._refresh_soon)

    @property
    def busy(self) -> bool:
        return self._refresh_timer.isActive() or self.canvas.layer.busy

    def enter(self) -> None:
        self.canvas.take_keys()

    def find(self, text: str) -> None:  # type: ignore[override]  # Qt's own finds a window by its handle
        """Search for a place, and look at it."""
        self._search = text.strip()
        self._show_found(find_place(self._search, self._session.board, self.canvas.chart, self.canvas.layer.roads))

    def _show_found(self, found: FoundPlace | None) -> None:
        self._found = found
        if found and found.points:
            self._fit(found.points)
        self._refresh_soon()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._arm(None)
        self._refresh_timer.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.key.setVisible(self.height() >= look.px(_LEAST_EMS_FOR_KEY))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (self.armed or self.canvas.outliner):
            self._disarm()
        else:
            event.ignore()

    def _inputs(self) -> MapInputs:
        session = self._session
        return MapInputs(
            board_at(session),
            self.canvas.layer.roads,
            session.situation,
            session.call,
            session.hospital_id,
            session.unit,
            frozenset(session.selection.ids),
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
        layer = self.canvas.layer
        layer.load(ground_of(self._session.board, roads))
        inputs = self._inputs()
        if self._to_place and not self._to_place[0].tool.is_usable(inputs):
            self._take_next(self._to_place)
            return
        if self.armed and not self.armed.is_usable(inputs):
            self._arm(None)

        chart = with_pins(chart_of(inputs), self._found)
        has_streets = bool(inputs.op.roads.loaded or inputs.op.roads.addresses)
        diagram = shows_diagram(chart, chosen=self._diagram_chosen, roads_loaded=has_streets)
        self.canvas.show_chart(chart, home_points(chart, roads, layer.bounds), diagram)
        self.key.show_entries(key_entries(chart, mapped=self.canvas.mapped))
        self._resting_status = resting_status(inputs, chart, diagram=diagram)
        self._resting_note = self._selection_note(inputs)
        self._offer_buttons(inputs)
        self._show_road_news()
        self._show_status()

    def _drop_expired_alerts(self) -> None:
        """An alert runs out with no entry to say so."""
        shown = self.canvas.chart.alerts
        if shown and self.isVisible() and shown != alert_shapes(board_at(self._session)):
            self._refresh_soon()

    def _selection_note(self, inputs: MapInputs) -> Span:
        if self._to_place:
            return placing_note(self._to_place, self._found)
        chart = self.canvas.chart
        area = self._picker.area_in_force()
        if area:
            return area_words(area, chart)
        if not self.canvas.mapped:
            return Span("")
        return selection_words(inputs, chart, unit_is_latest=self._picker.unit_is_latest)

    def _offer_buttons(self, inputs: MapInputs) -> None:
        canvas = self.canvas
        usable = [tool for tool in (*AREA_TOOLS, *TOOLS) if canvas.has_ground and tool.is_usable(inputs)]
        self.tools.show_tools(usable, self.armed)
        self._unplaced.say(unplaced_caption(canvas.chart), can_place=canvas.has_ground, shown=not self._to_place)
        for placing in self._placing_buttons:
            offer(placing, shown=bool(self._to_place))
        for zoom in self._zoom_buttons:
            offer(zoom, enabled=canvas.mapped)
        offer(self._diagram_button, shown=bool(canvas.chart.of("hospital")))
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
        """Set the lines above and below the map, and highlight the roads that they speak of."""
        canvas = self.canvas
        highlight = self._found.highlight if self._found else ()
        status = self._resting_status
        if self.armed:
            under_pointer = self._armed_action()
            if under_pointer and under_pointer.highlight:
                highlight = under_pointer.highlight
            status = tool_status(self.armed, under_pointer)
        elif canvas.outliner:
            status = Span("Move to the next corner · Space or Enter marks it; Esc cancels", "warn")
        elif self._search:
            status = search_status(self._search, self._found)
        note = self._resting_note
        outline = canvas.outline_so_far
        if outline:
            note = area_words(calls_in(outline, canvas.chart), canvas.chart)
        self.status.say(status.text, status.tone)
        self.note.say(note.text, note.tone)
        canvas.setAccessibleDescription(status.text)
        canvas.set_highlight(highlight)

    def _target(self) -> Target:
        canvas = self.canvas
        placed = canvas.laid_out.placed_at(canvas.aim)
        return Target(canvas.camera.point(canvas.aim), placed.mark if placed else None)

    def _armed_action(self) -> MapAction | None:
        """What a click would do now, with the tool that is armed."""
        if self.armed and not self.armed.outline and self.canvas.mapped:
            return self.armed.action_at(self._inputs(), self._target())
        return None

    def _arm(self, tool: Tool | None) -> None:
        """Take up a tool, or none. Any placing in turn ends."""
        if self._to_place:
            self._to_place = []
            self._found = None
        self.armed = tool
        self.canvas.set_outliner(tool.outline if tool else None)
        if tool:
            self._diagram_chosen = False

    def _disarm(self) -> None:
        self._arm(None)
        self._refresh()

    def _toggle_tool(self, tool: Tool) -> None:
        if tool is self.armed:
            self._arm(None)
        else:
            self._arm(tool)
            self.enter()
        self._refresh()

    def _place_in_turn(self, things: Sequence[Unplaced]) -> None:
        self._take_next(things)
        self.enter()

    def _take_next(self, things: Sequence[Unplaced]) -> None:
        """Arm the tool for the first of these that still has no place, and look as near to it as its address allows."""
        inputs = self._inputs()
        left = [thing for thing in things if thing.tool.is_usable(inputs)]
        self._arm(left[0].tool if left else None)
        self._to_place = left
        if left and left[0].call_id:
            self._session.select_call(left[0].call_id, picked=False)
            self._show_found(find_address(left[0].address, self._session.board, inputs.roads))
        self._refresh()

    def _toggle_diagram(self) -> None:
        self._arm(None)
        self._diagram_chosen = not self.canvas.diagram
        self._refresh()

    def _on_pick(self) -> None:
        if not self.armed:
            self._picker.pick()
            return
        under_pointer = self._armed_action()
        if under_pointer:
            self._perform(under_pointer.action)

    def _on_outlined(self) -> None:
        self._arm(None)
        self._picker.choose_area()
        self._refresh()

    def _perform(self, action: Action) -> None:
        if not self._to_place:
            self._arm(None)
        self.canvas.view_is_chosen = True  # so that the person sees the thing land where they clicked
        perform(self._session, action)
        self._refresh()

    def _open_menu(self) -> None:
        canvas = self.canvas
        if not canvas.mapped:
            return
        target = self._target()
        menu = self._menu
        menu.clear()
        if target.mark and target.mark.point:
            menu.addAction(caption(f"Zoom to {target.mark.name}"), partial(self._fit, [target.mark.point]))
        self._picker.fill_menu(menu, target)
        menu.addSeparator()
        for offered in actions_at(self._inputs(), target):
            menu.addAction(caption(offered.action.label, 90), partial(self._perform, offered.action))
        menu.popup(canvas.mapToGlobal(canvas.aim.toPoint()))

    def _fill_fit_menu(self, menu: QMenu) -> None:
        for framing in framings(self.canvas.chart, self.canvas.layer.roads, self.canvas.layer.bounds):
            menu.addAction(framing.name, partial(self._fit, framing.points)).setEnabled(bool(framing.points))

    def _fit(self, points: Sequence[Point]) -> None:
        if self.canvas.diagram:
            self._diagram_chosen = False
            self._refresh()
        self.canvas.look_at(self.canvas.camera.fitted(points))
