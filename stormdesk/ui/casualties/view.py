"""The Casualties view: the incident, the next call to make, and a tab for each list."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenu

from stormdesk.ui.casualties import lists
from stormdesk.ui.casualties.families import FamiliesTab
from stormdesk.ui.casualties.heading import IncidentHeading
from stormdesk.ui.casualties.next_call import NextCall
from stormdesk.ui.casualties.vehicles import VehiclesTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import column, offer
from stormdesk.ui.widgets.tabs import Tabs


class CasualtiesView(Tabs):
    """The view in which the EOC liaison works a multiple-victim incident."""

    def __init__(self, session: Session, fill_reports: Callable[[QMenu], None]) -> None:
        super().__init__()
        self._session = session
        self.heading = IncidentHeading(session, fill_reports)
        self.next_call = NextCall(session)
        self.calldown = lists.CallDownTab(session)
        self.hospitals = lists.HospitalsTab(session)
        self.plan = lists.PlanTab(session)
        self.patients = lists.PatientsTab(session)
        self.vehicles = VehiclesTab(session)
        self.families = FamiliesTab(session)
        self.requests = lists.RequestsTab(session)
        self.directory = lists.DirectoryTab(session)
        self.to_confirm = lists.ToConfirmTab(session)
        tabs = self.hold(
            self.calldown,
            self.hospitals,
            self.plan,
            self.patients,
            self.vehicles,
            self.families,
            self.requests,
            self.directory,
            self.to_confirm,
        )
        layout = column(self.heading, self.next_call, tabs)
        layout.setStretchFactor(tabs, 1)
        self.setLayout(layout)

        self.calldown.chosen.connect(self.next_call.choose)
        for signal in (session.changed, session.ticked, session.casualty_selected):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        situation = self._session.situation
        self.heading.refresh()
        self.next_call.refresh()
        offer(self.next_call, shown=bool(situation and situation.parties))
        super().refresh()
