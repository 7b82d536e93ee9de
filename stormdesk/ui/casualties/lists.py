"""The seven tabs of the Casualties view. Each shows the list of the module in `views/casualties` with its name."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu

from stormdesk.model.region.home import nearest_first
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.region.places import Point
from stormdesk.rules.casualty.situation import Situation
from stormdesk.ui.casualties.tab import CasualtyTab
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.actions import add_items
from stormdesk.ui.widgets.basic import Line, menu_button
from stormdesk.views.actions import Action
from stormdesk.views.casualties import calldown, directory, hospitals, patients, plan, requests, to_confirm
from stormdesk.views.casualties.incident import en_route_count
from stormdesk.views.casualties.parts import ADD_CONTACT
from stormdesk.views.clocks import BoardAt
from stormdesk.views.rows import ListRow


class CallDownTab(CasualtyTab):
    """Every party to be told of the incident, in calling order."""

    chosen = Signal(str)  # the key of a party that a person wants to call out of turn

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Call-down", calldown.COLUMNS, calldown.EMPTY)
        self.lay_out(_note("Hint", "Click a party to call it out of turn."), *self.buttons)

    def count_of(self, situation: Situation) -> int:
        return calldown.owed_count(situation)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return calldown.party_rows(situation, at)

    def offers(self, situation: Situation | None) -> list[Action]:
        return [ADD_CONTACT]

    def picked(self, key: str) -> None:
        self.chosen.emit(key)


class HospitalsTab(CasualtyTab):
    """The hospitals by ring, with their loads."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Hospitals", hospitals.COLUMNS, hospitals.EMPTY)
        more = menu_button("More", lambda menu: add_items(menu, session, hospitals.MORE_MENU))
        more.setAccessibleName("More for the hospital")
        self.lay_out(*self.buttons, more, _note("Key", hospitals.KEY))
        self.list.opened.connect(self._on_open)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return hospitals.hospital_rows(situation, at)

    def offers(self, situation: Situation | None) -> list[Action]:
        return hospitals.hospital_actions(situation, self.session.hospital_id)

    def picked(self, key: str) -> None:
        self.session.select_hospital(key)

    def refresh(self) -> None:
        super().refresh()
        self.follow_selection(self.session.hospital_id)

    def _on_open(self, key: str) -> None:
        self.perform(hospitals.bed_poll(key))


class PlanTab(CasualtyTab):
    """Everyone living who is still at the scene, and where each should go."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan", plan.COLUMNS, plan.EMPTY)
        self._news = Line("What the roads changed")
        self.lay_out(*self.buttons, self._news)
        self.list.opened.connect(self._on_open)

    def count_of(self, situation: Situation) -> int:
        return plan.to_send_count(situation.incident)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return plan.plan_rows(situation, at.op)

    def offers(self, situation: Situation | None) -> list[Action]:
        return plan.plan_actions(situation, self.list.selected, self.session.board)

    def refresh(self) -> None:
        super().refresh()
        if self.situation:
            self._news.say(plan.plan_news(self.situation, self.session.road_news), "warn")

    def _on_open(self) -> None:
        self.perform(plan.send_action(self.situation, self.list.selected, self.session.board))


class PatientsTab(CasualtyTab):
    """The patients who are known one by one, and a box to scan a triage tag into."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Patients", patients.COLUMNS, patients.EMPTY)
        self.tag = QLineEdit(placeholderText="Scan or type a tag, then Enter")
        self.tag.setAccessibleName("Scan a tag")
        self.tag.returnPressed.connect(self._on_tag)
        self.lay_out(self.tag, *self.buttons, menu_button("Re-triage, more", self._fill_menu))
        self.list.opened.connect(self._on_open)

    def count_of(self, situation: Situation) -> int:
        return en_route_count(situation.incident)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return patients.patient_rows(situation.incident, at)

    def offers(self, situation: Situation | None) -> list[Action]:
        return patients.patient_actions(situation, self.session.patient_id)

    def picked(self, key: str) -> None:
        self.session.select_patient(key)

    def refresh(self) -> None:
        super().refresh()
        self.follow_selection(self.session.patient_id)

    def _on_open(self) -> None:
        self.perform(patients.send_action(self.session.patient))

    def _on_tag(self) -> None:
        """A scanner types the tag and presses Enter. A known tag finds its patient; a new one starts a record."""
        tag = self.tag.text().strip()
        self.tag.clear()
        patient = patients.scanned_patient(tag, self.session.board)
        if patient:
            self.session.select_incident(patient.incident)
            self.session.select_patient(patient.id)
        elif tag:
            self.session.ask("patient", tag=tag)

    def _fill_menu(self, menu: QMenu) -> None:
        add_items(menu, self.session, patients.patient_menu(self.session.patient, self.session.board))


class RequestsTab(CasualtyTab):
    """The resources that have been asked for."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Requests", requests.COLUMNS, requests.EMPTY)
        self.lay_out(*self.buttons, None)

    def count_of(self, situation: Situation) -> int:
        return requests.awaited_count(situation.incident)

    def rows_of(self, situation: Situation, at: BoardAt) -> dict[str, ListRow]:
        return requests.request_rows(situation.incident, at)

    def offers(self, situation: Situation | None) -> list[Action]:
        return requests.request_actions(situation, self.list.selected)


class DirectoryTab(CasualtyTab):
    """The contacts, and what each can supply."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Directory", directory.COLUMNS, directory.EMPTY)
        self.lay_out(*self.buttons, _note("Hint", "The search box above finds a name or a resource."))
        self.list.opened.connect(self._on_open)

    def rows(self) -> dict[str, ListRow]:
        return directory.contact_rows(self.session.op)

    def offers(self, situation: Situation | None) -> list[Action]:
        return directory.contact_actions(self._selected_contact(), has_incident=situation is not None)

    def _selected_contact(self) -> Contact | None:
        return self.session.op.contacts.get(self.list.selected)

    def _on_open(self) -> None:
        self.perform(directory.request_from(self._selected_contact(), has_incident=self.situation is not None))


class ToConfirmTab(CasualtyTab):
    """The sites near the scene that may have no emergency department."""

    def __init__(self, session: Session) -> None:
        self._sites: list[Hospital] = []
        super().__init__(session, "To confirm", to_confirm.COLUMNS, to_confirm.EMPTY)
        # The scene and the hospital list that those sites were found for.
        self._scene: Point | None = None
        self._hospital_list: object = None
        self.lay_out(*self.buttons, None)

    def count(self) -> int:
        return len(self._doubtful_sites())

    def rows(self) -> dict[str, ListRow]:
        return to_confirm.site_rows(self._doubtful_sites())

    def offers(self, situation: Situation | None) -> list[Action]:
        any_unproven = any(site.is_unproven or site.is_presumed for site in self._sites)
        return to_confirm.site_actions(self.list.selected, listed=self.list.has_row, any_unproven=any_unproven)

    def _doubtful_sites(self) -> list[Hospital]:
        """Finding them means a pass over the whole list, so it is done again only for a new list or scene."""
        scene = None
        if self.situation:
            scene = self.situation.incident.point
        hospital_list = self.session.op.hospitals
        if scene != self._scene or hospital_list is not self._hospital_list:
            self._scene = scene
            self._hospital_list = hospital_list
            casualties = self.session.board.casualties
            self._sites = [*casualties.presumed(scene), *casualties.to_confirm(scene)]
            if scene is None:
                self._sites = nearest_first(self._sites, self.session.op)
        return self._sites


def _note(name: str, words: str) -> Line:
    """A line of fixed words beside a tab's buttons."""
    line = Line(name)
    line.say(words)
    return line
