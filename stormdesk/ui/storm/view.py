"""The Storm view: the stack, the calls being worked, and the units."""

from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.filter import CallFilter
from stormdesk.ui.storm.calls.lists import StackBox, WorkingBox
from stormdesk.ui.storm.units import UnitsBox
from stormdesk.ui.widgets.basic import GAP, column, row, set_caption, splitter, tab_button


class StormView(QWidget):
    """With no room for all three panes, as under a Mayday on a small screen, it shows one at a time, on tabs."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.stack, self.working, self.units = StackBox(session), WorkingBox(session), UnitsBox(session)
        self._lists = self.stack.calls, self.working.working, self.working.finished
        self.divider = lists = splitter(Qt.Orientation.Vertical, (self.stack, 67), (self.working, 33))
        self._panes: dict[str, QWidget] = {"Stack": self.stack, "Working": self.working, "Units": self.units}
        self._session, self._cramped = session, False
        self._tabs = {name: tab_button(name, partial(self._turn_to, name)) for name in self._panes}
        self._tab_row = QWidget()
        self._tab_row.setLayout(row(*self._tabs.values(), None, gap=2))
        self._tab_row.hide()
        self.setLayout(layout := column(self._tab_row, lists, self.units, gap=GAP))
        layout.setStretch(1, 1)
        session.changed.connect(self._count)
        self.working.turned.connect(lambda: lists.setSizes(lists.sizes()[::-1]))  # room goes to the list being read

    def narrow(self, search: str, kind: str) -> None:
        for calls in self._lists:
            calls.set_filter(CallFilter(search, kind))
        self.stack.recount()
        self.working.recount()

    def enter_first_found(self) -> None:
        calls = next((each for each in self._lists if len(each)), self.stack.calls)
        self._turn_to("Stack" if calls is self.stack.calls else "Working")
        if calls is not self.stack.calls:
            self.working.turn_to(calls)
        calls.enter()

    def enter(self, name: str) -> None:
        self._turn_to(name)
        {"Stack": self.stack.calls.enter, "Working": self.working.enter, "Units": self.units.grid.enter}[name]()

    def minimumSizeHint(self) -> QSize:
        return QSize(1, 1)  # so that it is told the room that there really is

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            needed = sum(pane.minimumSizeHint().height() for pane in self._panes.values()) + 2 * GAP
            if self._cramped != (cramped := self.height() < needed):
                self._cramped = cramped
                focused = self.window().focusWidget() or self
                self._turn_to(next((name for name, pane in self._panes.items() if pane.isAncestorOf(focused)), "Stack"))
        return super().event(event)

    def _turn_to(self, front: str) -> None:
        for name, pane in self._panes.items():
            pane.setVisible(name == front or not self._cramped)
            self._tabs[name].setChecked(name == front)
        self.divider.setVisible(front != "Units" or not self._cramped)
        self._tab_row.setVisible(self._cramped)
        self._count()
        for calls in self._lists:
            calls.refresh()

    def _count(self) -> None:
        if self._cramped:
            set_caption(self._tabs["Stack"], f"Stack {len(self._session.board.stack):,}")
            set_caption(self._tabs["Working"], f"Working {len(self.working.working):,}")

    def showEvent(self, event: QShowEvent) -> None:
        for calls in self._lists:
            calls.refresh()
