"""The Storm and Log views, and the search and filter that narrow whichever is in front."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSplitter, QStackedWidget, QWidget

from stormdesk.ui.call_filter import FILTERS, CallFilter
from stormdesk.ui.call_lists import StackBox, WorkingBox
from stormdesk.ui.console import Console
from stormdesk.ui.log_view import LOG_FILTERS, LogView
from stormdesk.ui.units import UnitsBox
from stormdesk.ui.widgets import Choice, button, column, row

GAP = 5


def splitter(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each part with its share of the room."""
    made = QSplitter(orientation, childrenCollapsible=False, handleWidth=GAP)
    for place, (part, share) in enumerate(parts):
        made.addWidget(part)
        made.setStretchFactor(place, 1)
        made.setSizes([share * 100 for _, share in parts])
    return made


class Views(QWidget):
    def __init__(self, console: Console, *tools: QWidget) -> None:
        super().__init__()
        self.stack, self.working, self.units = StackBox(console), WorkingBox(console), UnitsBox(console)
        self.storm, self.log = QWidget(), LogView(console)
        lists = splitter(Qt.Orientation.Vertical, (self.stack, 67), (self.working, 33))
        self.storm.setLayout(layout := column(lists, self.units, gap=GAP))
        layout.setStretch(0, 1)
        self.working.turned.connect(lambda: lists.setSizes(lists.sizes()[::-1]))  # room goes to the list being read
        self._pages = QStackedWidget()
        self._tabs = {}
        self._kinds = {self.storm: list(FILTERS), self.log: list(LOG_FILTERS)}
        self._wanted = {page: ("", kinds[0]) for page, kinds in self._kinds.items()}
        for page, name in ((self.storm, "Storm"), (self.log, "Log")):
            self._pages.addWidget(page)
            tab = self._tabs[page] = button(name, partial(self.turn_to, page), about="Ctrl+L")
            tab.setFlat(True)
            tab.setCheckable(True)
        self.search = QLineEdit(placeholderText="Search (Ctrl+F)", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.kind = Choice("Filter")
        self.kind.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(column(row(*self._tabs.values(), self.search, self.kind, *tools), self._pages, gap=GAP))
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self.enter_first_found)
        self.kind.activated.connect(self._narrow)
        self.stack.unfiltered.connect(self.show_all)
        self.turn_to(self.storm)

    def turn_to(self, page: QWidget) -> None:
        """Each view keeps its own search and filter."""
        self._pages.setCurrentWidget(page)
        for each, tab in self._tabs.items():
            tab.setChecked(each is page)
        search, kind = self._wanted[page]
        self.kind.clear()
        self.kind.addItems(self._kinds[page])
        self.kind.setCurrentText(kind)
        self.search.setText(search)
        for calls in (self.stack.calls, self.working.working, self.working.finished):
            calls.refresh()

    def turn(self) -> None:
        self.turn_to(self.storm if self.log.isVisible() else self.log)
        if self.log.isVisible():
            self.log.entries.setFocus()

    def enter(self, pane: StackBox | WorkingBox | UnitsBox) -> None:
        self.turn_to(self.storm)
        (pane.calls if isinstance(pane, StackBox) else pane.grid if isinstance(pane, UnitsBox) else pane).enter()

    def enter_first_found(self) -> None:
        if self.log.isVisible():
            self.log.entries.enter()
        elif len(self.stack.calls):
            self.stack.calls.enter()
        elif calls := next((each for each in (self.working.working, self.working.finished) if len(each)), None):
            self.working.turn_to(calls)
            calls.enter()

    def show_all(self) -> None:
        self.kind.setCurrentIndex(0)
        self.search.clear()
        self._narrow()

    def _narrow(self) -> None:
        page, wanted = self._pages.currentWidget() or self.storm, (self.search.text(), self.kind.currentText())
        if wanted == self._wanted[page]:
            return
        self._wanted[page] = wanted
        if page is self.log:
            self.log.set_filter(*wanted)
            return
        for calls in (self.stack.calls, self.working.working, self.working.finished):
            calls.set_filter(CallFilter(*wanted))
        self.stack.recount()
        self.working.recount()
