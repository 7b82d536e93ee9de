"""Selecting from the map: one thing by a click, or the calls in an area."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu

from stormdesk.model.phrases import clause, counted
from stormdesk.ui.map.canvas import MapCanvas
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items, command_label
from stormdesk.ui.widgets.basic import caption
from stormdesk.ui.widgets.theme import look
from stormdesk.views.map.area import AreaCalls, calls_in, omissions, to_give_out
from stormdesk.views.map.chart import MapMark
from stormdesk.views.map.finding import marks_near
from stormdesk.views.map.tools import Target
from stormdesk.views.storm.units.actions import unit_menu

# In the menu of one spot.
_MOST_CALLS = 8
_MOST_UNITS = 30


class Picker(QObject):
    """The map's part in the window's selection."""

    def __init__(self, session: Session, canvas: MapCanvas) -> None:
        super().__init__(canvas)
        self._session = session
        self._canvas = canvas
        self.unit_is_latest = False  # a unit was selected after the call was
        self._area: AreaCalls | None = None  # as it was when it was drawn
        session.selected.connect(self._on_call_selected)
        session.unit_selected.connect(self._on_unit_selected)
        canvas.toggled.connect(self._toggle)

    def pick(self) -> None:
        """Select what is under the pointer or the cross-hair."""
        placed = self._canvas.laid_out.placed_at(self._canvas.aim)
        if placed is None:
            self._forget_area()
        elif placed.mark.kind == "call" and self._session.selection.ticking:
            self._toggle()
        else:
            self._select(placed.mark)

    def choose_area(self) -> None:
        """Select the calls in the outline. If it was drawn by the keys, those go on to the pane that assigns them."""
        canvas = self._canvas
        selection = self._session.selection
        area = calls_in(canvas.outline, canvas.chart)
        note = clause("When the area was drawn, ", omissions(area, canvas.chart))
        selection.choose(area.ids, note)
        self._area = area
        if area.taken and canvas.is_worked_by_keys:
            selection.keyboard_wanted.emit()

    def area_in_force(self) -> AreaCalls | None:
        """The area that was drawn, while the selection is still that one and its calls stand as they did."""
        area = self._area
        if area is None:
            return None
        session = self._session
        selected = set(session.selection.ids) or {session.call_id} - {""}
        states = {call.key: (call.state, call.tone) for call in self._canvas.chart.of("call")}
        is_unchanged = all(states.get(call.key) == (call.state, call.tone) for call in area.taken)
        if selected != set(area.ids) or not is_unchanged:
            self._forget_area()
        return self._area

    def fill_menu(self, menu: QMenu, target: Target) -> None:
        """List the calls and units at a spot, hidden ones too, and what a unit there can be told."""
        canvas = self._canvas
        reach = canvas.camera.meters_per_pixel * look.em
        placed = canvas.laid_out.placed_at(canvas.aim)
        under_pointer = placed.marks if placed else []
        near = marks_near(target.point, reach, canvas.chart.marks)
        here = {(mark.kind, mark.key): mark for mark in (*under_pointer, *near)}.values()
        self._add_calls(menu, [mark for mark in here if mark.kind == "call"])
        units = [mark for mark in here if mark.kind == "unit"]
        for unit in units[:_MOST_UNITS]:
            menu.addAction(caption(unit.title), partial(self._select, unit))

        session = self._session
        if target.mark and target.mark.kind in ("unit", "mayday") and target.mark.key:
            session.select_unit(target.mark.key)
            items = unit_menu(session.unit, session.call, session.board, command_label)
            add_items(menu.addMenu(caption(target.mark.name)), session, items)

    def _add_calls(self, menu: QMenu, calls: Sequence[MapMark]) -> None:
        for call in calls[:_MOST_CALLS]:
            menu.addAction(caption(call.title), partial(self._select, call))
        together = to_give_out(calls).ids
        if len(together) > 1:
            choose = partial(self._session.selection.choose, together)
            menu.addAction(f"Select {counted(len(together), 'call')} here", choose)

    def _select(self, mark: MapMark) -> None:
        session = self._session
        if mark.kind == "call":
            session.select_call(mark.key)
        elif mark.kind in ("unit", "mayday") and mark.key:
            session.select_unit(mark.key)
        elif mark.kind == "hospital":
            session.select_hospital(mark.key)
        elif mark.kind == "scene":
            session.select_incident(mark.key)
        else:
            session.said.emit(mark.about, "dim")

    def _toggle(self) -> None:
        placed = self._canvas.laid_out.placed_at(self._canvas.aim)
        if placed and placed.mark.kind == "call":
            self._session.selection.toggle(*(to_give_out(placed.marks).ids or [placed.mark.key]))

    def _forget_area(self) -> None:
        self._area = None
        self._canvas.forget_outline()

    def _on_call_selected(self) -> None:
        self.unit_is_latest = False

    def _on_unit_selected(self) -> None:
        self.unit_is_latest = True
