"""The plan, and the patients known one by one."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu

from stormdesk.commands.incidents.lookups import find_patient, hospital_words
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import joined
from stormdesk.model.region.hospital import Category, Need
from stormdesk.rules.casualty.plan.distribution import Move
from stormdesk.ui.casualties.page import CasualtyTab, badge
from stormdesk.ui.shell.menus import add_forms, add_item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import Line, menu_button
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow

_PLAN = (
    ListColumn("Category", 5.8),
    ListColumn("Patients", 5),
    ListColumn("Go to", share=5),
    ListColumn("Why", share=6),
)
_EXPECTANT = "expectant"  # the key of their row
_PATIENTS = (
    ListColumn("No.", 2.3, right=True),
    ListColumn("Category", 5.8),
    ListColumn("Tag", share=3),
    ListColumn("Where", share=8),
    ListColumn("Vehicle", share=3),
    ListColumn("Left", 5.2),
    ListColumn("Arrived", 5.2),
)


class PlanPage(CasualtyTab):
    """Everyone living who is still at the scene, and where each should go."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Plan", _PLAN, "Nobody is waiting for a hospital. Press Count to give the numbers.")
        self._moves: dict[str, Move] = {}
        self._news = Line("What the roads changed")
        self.lay_out(
            self.action("Send…", self._send, lambda: self.list.selected in (*self._moves, _EXPECTANT), "accent"),
            self.action("Send elsewhere…", partial(session.ask, "transport", number="1"), lambda: self.situation),
            self._news,
        )
        self.list.opened.connect(self._send)

    def count(self) -> int:
        if self.situation is None:
            return 0
        incident = self.situation.incident
        return sum(incident.waiting().values()) + incident.tally(Category.EXPECTANT).at_scene

    def rows(self) -> dict[str, ListRow]:
        if (situation := self.situation) is None:
            return {}
        self._news.say(self.session.road_news if situation.outlook.current else "Working out drive times…", "warn")
        self._moves = {f"{move.need} {move.hospital}": move for move in situation.plan.moves}
        advice = "Open the next ring" if situation.wants_next_ring else "No hospital on the list has room for them"
        advice = advice if situation.outlook.rings else "There are no rings yet"
        rows = {
            str(need): _row(need, count, Cell("UNPLACED", "danger", True), Cell(advice, "danger"))
            for need, count in situation.plan.unplaced.items()
        }
        for key, move in self._moves.items():
            hospital = Cell(self.session.op.hospital_name(move.hospital), tag="STABILISE" if move.stabilize else "")
            rows[key] = _row(move.need, move.count, hospital, _why(move, situation.guesses.get(move.hospital, "")))
        if expectant := situation.incident.tally(Category.EXPECTANT).at_scene:
            why = Cell("Reassess, and send once the Immediate and Delayed have left", "warn")
            rows[_EXPECTANT] = _row(Need(Category.EXPECTANT), expectant, Cell("At the scene"), why)
        return rows

    def _send(self) -> None:
        move, situation, session = self._moves.get(self.list.selected), self.situation, self.session
        if situation is None:
            return
        if self.list.selected == _EXPECTANT:
            self._ask(situation.incident, Need(Category.EXPECTANT), "")
        elif move:
            self._ask(situation.incident, move.need, hospital_words(session.op.hospitals[move.hospital], session.board))
        elif situation.wants_next_ring:
            session.ask("ring")

    def _ask(self, incident: Incident, need: Need, hospital: str) -> None:
        """A known patient with that need goes before one who is only counted."""
        known = (each for each in incident.patients.values() if each.status == "at scene" and each.need == need)
        if patient := next(known, None):
            self.session.ask("send", patient=f"#{patient.number}", hospital=hospital)
        else:
            self.session.ask("transport", number="1", category=need.category, kind=need.kind, hospital=hospital)


def _why(move: Move, guess: str) -> Cell:
    """The doubt comes first, since a long reason is cut short."""
    if not guess:
        return Cell(move.reason, "dim")
    return Cell(joined(guess.capitalize(), move.reason.removesuffix(f" · {guess}")), "warn")


def _row(need: Need, count: int, hospital: Cell, why: Cell) -> ListRow:
    return ListRow((badge(need.category), Cell(f"{count} {need.kind}".strip(), bold=True), hospital, why))


class PatientsPage(CasualtyTab):
    """The patients known one by one."""

    def __init__(self, session: Session) -> None:
        empty = "No patient is known one by one yet. Scan or type a tag below, or send them from the Plan by count."
        super().__init__(session, "Patients", _PATIENTS, empty)
        self.tag = QLineEdit(placeholderText="Scan or type a tag, then Enter")
        self.tag.setAccessibleName("Scan a tag")
        self.tag.returnPressed.connect(self._on_tag)
        more = menu_button("Re-triage, more", self._fill_menu)
        self.lay_out(
            self.tag,
            self.action("+ Patient", partial(session.ask, "patient"), lambda: self.situation),
            self.action("Send…", partial(session.ask, "send"), lambda: session.patient),
            self.action("Arrived", self._arrived, lambda: session.patient and not session.patient.arrived),
            more,
        )
        self.list.opened.connect(lambda: session.ask("send"))

    def count(self) -> int:
        return sum(p.status == "en route" for p in self.situation.incident.patients.values()) if self.situation else 0

    def rows(self) -> dict[str, ListRow]:
        if (situation := self.situation) is None:
            return {}
        duties = self.session.board.due.of(("incident", situation.incident.id))
        late = {duty.subject for duty in duties if duty.rule == "not-arrived" and duty.due <= self.session.now()}
        return {key: self._row(each, f"#{each.number}" in late) for key, each in situation.incident.patients.items()}

    def picked(self, key: str) -> None:
        self.session.select_patient(key)

    def refresh(self) -> None:
        super().refresh()
        if self.list.selected != self.session.patient_id:
            self.list.select(self.session.patient_id, scroll=True)

    def _row(self, patient: Patient, late: bool) -> ListRow:
        session = self.session
        where = session.op.hospital_name(patient.hospital) if patient.hospital and not patient.released else ""
        was = f"was {patient.earlier[-1].label}" if patient.earlier else ""
        arrival = "en route" if patient.leg else ""
        if patient.arrived:
            arrival = session.time(patient.arrived)
        return ListRow(
            (
                Cell(f"#{patient.number}", bold=True),
                badge(patient.category),
                Cell(joined(patient.tag, patient.need.kind, was)),
                Cell(
                    joined(where or patient.released or "at the scene", patient.override, patient.note),
                    tag="override" if patient.override else "",
                ),
                Cell(patient.vehicle),
                Cell(session.time(patient.left) if patient.left else ""),
                Cell("! overdue", "danger", True) if late else Cell(arrival, "good" if patient.arrived else "dim"),
            )
        )

    def _on_tag(self) -> None:
        """A scanner types the tag and presses Enter. A known tag finds its patient; a new one starts a record."""
        tag = self.tag.text().strip()
        self.tag.clear()
        try:
            patient = find_patient(tag, self.session.board)
        except Refusal:
            patient = None
        if patient and (patient.tag.casefold() == tag.casefold() or tag.startswith("#")):
            self.session.select_incident(patient.incident)
            self.session.select_patient(patient.id)
        elif tag:
            self.session.ask("patient", tag=tag)

    def _arrived(self) -> None:
        if patient := self.session.patient:
            (self.session.act if patient.hospital else self.session.ask)("arrived", who=f"#{patient.number}")

    def _fill_menu(self, menu: QMenu) -> None:
        patient = self.session.patient
        if patient:
            for category in Category:
                add_item(
                    menu, f"Re-triage as {category.label}", partial(self.session.act, "retriage", category=category)
                )
            menu.addSeparator()
            add_forms(menu, self.session, "amend", "released")
        if patient and patient.leg:
            trip = next(each for each in self.session.board.casualties.trips if patient in each.aboard)
            who = " ".join(f"#{each.number}" for each in trip.aboard)
            add_item(menu, "Everyone in its vehicle has arrived", partial(self.session.act, "arrived", who=who))
            add_item(menu, "Redirect its vehicle…", partial(self.session.ask, "redirect", who=who))
        add_forms(menu, self.session, "arrived", "transport")
