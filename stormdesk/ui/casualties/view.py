"""The Casualties view: the incident, the next call to make, and a tab for each list."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenu

from stormdesk.ui.casualties.calldown import CallDownPage, NextCall
from stormdesk.ui.casualties.heading import IncidentHeading
from stormdesk.ui.casualties.hospitals import HospitalsPage, ToConfirmPage
from stormdesk.ui.casualties.patients import PatientsPage, PlanPage
from stormdesk.ui.casualties.resources import DirectoryPage, RequestsPage
from stormdesk.ui.shell.session import Console
from stormdesk.ui.widgets.basic import column, offer
from stormdesk.ui.widgets.tabs import Tabs


class CasualtiesView(Tabs):
    def __init__(self, console: Console, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._console = console
        self.heading, self.next_call = IncidentHeading(console, fill_reports), NextCall(console)
        self.calldown, self.hospitals, self.plan = CallDownPage(console), HospitalsPage(console), PlanPage(console)
        self.patients, self.requests = PatientsPage(console), RequestsPage(console)
        self.directory, self.to_confirm = DirectoryPage(console), ToConfirmPage(console)
        pages = self.calldown, self.hospitals, self.plan, self.patients, self.requests, self.directory, self.to_confirm
        lists = self.hold(*pages)
        self.setLayout(layout := column(self.heading, self.next_call, lists))
        layout.setStretchFactor(lists, 1)
        self.calldown.chosen.connect(self.next_call.choose)
        for signal in (console.changed, console.ticked, console.casualty_selected):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.heading.refresh()
        self.next_call.refresh()
        offer(self.next_call, shown=bool(self._console.situation and self._console.situation.parties))
        super().refresh()
