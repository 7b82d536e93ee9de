"""The Storm view: the stack, the calls being worked, and the units."""

from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.shell.session import Session
from stormdesk.ui.storm.calls.lists import StackBox, WorkingBox
from stormdesk.ui.storm.units import UnitsBox
from stormdesk.ui.widgets.basic import GAP, column, row, set_caption, splitter, tab_button
from stormdesk.views.storm.calls.filter import CallFilter


class StormView(QWidget):
    """The three panes of the board.

    With no room for all three, as under a Mayday on a small screen, it shows one at a time, on tabs.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._cramped = False
        self.stack = StackBox(session)
        self.working = WorkingBox(session)
        self.units = UnitsBox(session)
        self.divider = splitter(Qt.Orientation.Vertical, (self.stack, 67), (self.working, 33))
        self._panes: dict[str, QWidget] = {"Stack": self.stack, "Working": self.working, "Units": self.units}
        self._tabs = {name: tab_button(name, partial(self._turn_to, name)) for name in self._panes}
        self._tab_row = QWidget()
        self._tab_row.setLayout(row(*self._tabs.values(), None, gap=2))
        self._tab_row.hide()
        layout = column(self._tab_row, self.divider, self.units, gap=GAP)
        layout.setStretchFactor(self.divider, 1)
        self.setLayout(layout)
        session.changed.connect(self._count)
        self.working.turned.connect(self._swap_heights)

    def narrow(self, search: str, kind: str) -> None:
        wanted = CallFilter(search, kind)
        self.stack.calls.set_filter(wanted)
        self.working.set_filter(wanted)

    def enter_first_found(self) -> None:
        """Give the keyboard to the first list that has any call in it, or else to the stack."""
        if not len(self.stack.calls):
            for calls in (self.working.working, self.working.finished):
                if len(calls):
                    self._turn_to("Working")
                    self.working.turn_to(calls)
                    calls.enter()
                    return
        self.enter("Stack")

    def enter(self, name: str) -> None:
        """Give the keyboard to the pane of this name."""
        self._turn_to(name)
        if name == "Stack":
            self.stack.calls.enter()
        elif name == "Working":
            self.working.enter()
        else:
            self.units.grid.enter()

    def minimumSizeHint(self) -> QSize:
        return QSize(1, 1)  # so that it is given the room that there really is, and can tell when that is too little

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fit()
        return super().event(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh_lists()

    def _fit(self) -> None:
        needed = sum(pane.minimumSizeHint().height() for pane in self._panes.values()) + 2 * GAP
        cramped = self.height() < needed
        if cramped != self._cramped:
            self._cramped = cramped
            self._turn_to(self._pane_in_use())

    def _pane_in_use(self) -> str:
        focused = self.window().focusWidget() or self
        for name, pane in self._panes.items():
            if pane.isAncestorOf(focused):
                return name
        return "Stack"

    def _turn_to(self, front: str) -> None:
        for name, pane in self._panes.items():
            pane.setVisible(name == front or not self._cramped)
            self._tabs[name].setChecked(name == front)
        self.divider.setVisible(front != "Units" or not self._cramped)
        self._tab_row.setVisible(self._cramped)
        self._count()
        self._refresh_lists()

    def _swap_heights(self) -> None:
        """The Finished list takes the stack's share of the room while it is being read."""
        top, bottom = self.divider.sizes()
        self.divider.setSizes([bottom, top])

    def _refresh_lists(self) -> None:
        for calls in (self.stack.calls, *self.working.lists):
            calls.refresh()

    def _count(self) -> None:
        if self._cramped:
            set_caption(self._tabs["Stack"], f"Stack {len(self._session.board.stack):,}")
            set_caption(self._tabs["Working"], f"Working {len(self.working.working):,}")
