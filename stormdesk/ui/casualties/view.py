"""The Casualties view: the incident, the next call to make, and a tab for each list."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget, QWidget

from stormdesk.ui.casualties.calldown import CallDownPage, NextCall
from stormdesk.ui.casualties.heading import IncidentHeading
from stormdesk.ui.casualties.hospitals import HospitalsPage, ToConfirmPage
from stormdesk.ui.casualties.page import Page
from stormdesk.ui.casualties.patients import PatientsPage, PlanPage
from stormdesk.ui.casualties.resources import DirectoryPage, RequestsPage
from stormdesk.ui.console import Console
from stormdesk.ui.widgets import Box, column, offer, row, set_caption, tab_button


class CasualtiesView(QWidget):
    """While it is out of sight it does no work, and it catches up when shown."""

    def __init__(self, console: Console, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._console = console
        self.heading, self.next_call = IncidentHeading(console, fill_reports), NextCall(console)
        self.calldown, self.hospitals, self.plan = CallDownPage(console), HospitalsPage(console), PlanPage(console)
        self.patients, self.requests = PatientsPage(console), RequestsPage(console)
        self.directory, self.to_confirm = DirectoryPage(console), ToConfirmPage(console)
        pages = self.calldown, self.hospitals, self.plan, self.patients, self.requests, self.directory, self.to_confirm
        self._stack, lists = QStackedWidget(), Box()
        self._tabs: dict[Page, QPushButton] = {
            page: tab_button(page.title, partial(self.turn_to, page)) for page in pages
        }
        for page in pages:
            self._stack.addWidget(page)
        lists.lay_out(tabs := row(*self._tabs.values(), None, gap=2), self._stack)
        tabs.setContentsMargins(2, 2, 2, 2)
        self.setLayout(layout := column(self.heading, self.next_call, lists))
        layout.setStretchFactor(lists, 1)
        self.page: Page = self.calldown
        self.calldown.chosen.connect(self.next_call.choose)
        for signal in (console.changed, console.ticked, console.casualty_selected):
            signal.connect(self.refresh)

    def turn_to(self, page: Page) -> None:
        self.page = page
        self._stack.setCurrentWidget(page)
        self.refresh()

    def enter(self) -> None:
        """Pressed again, its key turns to the next tab."""
        if self.page.list.hasFocus():
            pages = list(self._tabs)
            self.turn_to(pages[(pages.index(self.page) + 1) % len(pages)])
        self.page.list.setFocus()

    def narrow(self, search: str) -> None:
        for page in self._tabs:
            page.search = search
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.heading.refresh()
        self.next_call.refresh()
        offer(self.next_call, shown=bool(self._console.situation and self._console.situation.parties))
        self.page.refresh()
        for page, tab in self._tabs.items():
            set_caption(tab, f"{page.title} {page.count() or ''}".strip())
            tab.setChecked(page is self.page)
