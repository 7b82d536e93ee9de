"""The Casualties view: the incident, the next call to make, and a tab for each list."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenu

from stormdesk.ui.casualties.calldown import CallDownPage, NextCall
from stormdesk.ui.casualties.heading import IncidentHeading
from stormdesk.ui.casualties.hospitals import HospitalsPage, ToConfirmPage
from stormdesk.ui.casualties.patients import PatientsPage, PlanPage
from stormdesk.ui.casualties.resources import DirectoryPage, RequestsPage
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import column, offer
from stormdesk.ui.widgets.tabs import Tabs


class CasualtiesView(Tabs):
    def __init__(self, session: Session, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._session = session
        self.heading, self.next_call = IncidentHeading(session, fill_reports), NextCall(session)
        self.calldown, self.hospitals, self.plan = CallDownPage(session), HospitalsPage(session), PlanPage(session)
        self.patients, self.requests = PatientsPage(session), RequestsPage(session)
        self.directory, self.to_confirm = DirectoryPage(session), ToConfirmPage(session)
        pages = self.calldown, self.hospitals, self.plan, self.patients, self.requests, self.directory, self.to_confirm
        lists = self.hold(*pages)
        self.setLayout(layout := column(self.heading, self.next_call, lists))
        layout.setStretchFactor(lists, 1)
        self.calldown.chosen.connect(self.next_call.choose)
        for signal in (session.changed, session.ticked, session.casualty_selected):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.heading.refresh()
        self.next_call.refresh()
        offer(self.next_call, shown=bool(self._session.situation and self._session.situation.parties))
        super().refresh()
