"""The Storm view: the stack, the calls being worked, and the units."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from stormdesk.ui.call_filter import CallFilter
from stormdesk.ui.call_lists import StackBox, WorkingBox
from stormdesk.ui.console import Console
from stormdesk.ui.units import UnitsBox
from stormdesk.ui.widgets import GAP, column, splitter


class StormView(QWidget):
    def __init__(self, console: Console) -> None:
        super().__init__()
        self.stack, self.working, self.units = StackBox(console), WorkingBox(console), UnitsBox(console)
        self._lists = self.stack.calls, self.working.working, self.working.finished
        self.divider = lists = splitter(Qt.Orientation.Vertical, (self.stack, 67), (self.working, 33))
        self.setLayout(layout := column(lists, self.units, gap=GAP))
        layout.setStretch(0, 1)
        self.working.turned.connect(lambda: lists.setSizes(lists.sizes()[::-1]))  # room goes to the list being read

    def narrow(self, search: str, kind: str) -> None:
        for calls in self._lists:
            calls.set_filter(CallFilter(search, kind))
        self.stack.recount()
        self.working.recount()

    def enter_first_found(self) -> None:
        calls = next((each for each in self._lists if len(each)), self.stack.calls)
        if calls is not self.stack.calls:
            self.working.turn_to(calls)
        calls.enter()

    def showEvent(self, event: QShowEvent) -> None:
        for calls in self._lists:
            calls.refresh()
