"""The plan, and the patients known one by one."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu

from stormdesk.casualty.plan import Move
from stormdesk.commands.lookups import find_patient, hospital_words
from stormdesk.model.errors import Refusal
from stormdesk.model.hospital import Category, Need
from stormdesk.model.incident import Patient
from stormdesk.model.phrases import joined
from stormdesk.ui.casualties.page import Page, badge
from stormdesk.ui.console import Console
from stormdesk.ui.menus import add_forms, add_item
from stormdesk.ui.rows import Cell, Column, Row
from stormdesk.ui.widgets import Line, menu_button

_PLAN = (Column("Category", 5.8), Column("Patients", 5), Column("Go to", share=5), Column("Why", share=6))
_PATIENTS = (
    Column("No.", 2.3, right=True),
    Column("Category", 5.8),
    Column("Tag", share=3),
    Column("Where", share=8),
    Column("Vehicle", share=3),
    Column("Left", 5.2),
    Column("Arrived", 5.2),
)


def _kind(need: Need) -> str:
    return " ".join(("child",) * need.child + ("burns",) * need.burn)


class PlanPage(Page):
    def __init__(self, console: Console) -> None:
        super().__init__(console, "Plan", _PLAN, "Nobody is waiting for a hospital. Press Count to give the numbers.")
        self._moves: dict[str, Move] = {}
        self._news = Line("What the roads changed")
        self.lay_out(
            self.action("Send…", self._send, lambda: self.list.selected in self._moves, "accent"),
            self.action("Send elsewhere…", partial(console.ask, "transport", number="1"), lambda: self.situation),
            self._news,
        )
        self.list.opened.connect(self._send)

    def count(self) -> int:
        return sum(self.situation.incident.waiting().values()) if self.situation else 0

    def rows(self) -> dict[str, Row]:
        if (situation := self.situation) is None:
            return {}
        self._news.say(self.console.road_news if situation.outlook.current else "Working out drive times…", "warn")
        self._moves = {f"{move.need} {move.hospital}": move for move in situation.plan.moves}
        advice = "Open the next ring" if situation.wants_next_ring else "No hospital on the list has room for them"
        advice = advice if situation.outlook.rings else "There are no rings yet"
        rows = {
            str(need): _row(need, count, Cell("UNPLACED", "danger", True), Cell(advice, "danger"))
            for need, count in situation.plan.unplaced.items()
        }
        for key, move in self._moves.items():
            hospital = Cell(self.console.op.hospital_name(move.hospital), tag="STABILISE" * move.stabilise)
            rows[key] = _row(move.need, move.count, hospital, _why(move, situation.guesses.get(move.hospital, "")))
        return rows

    def _send(self) -> None:
        """A known patient with that need goes before one who is only counted."""
        move, situation, console = self._moves.get(self.list.selected), self.situation, self.console
        if situation and situation.wants_next_ring and not move:
            console.ask("ring")
        elif move and situation:
            hospital = hospital_words(console.op.hospitals[move.hospital], console.board)
            known = (p for p in situation.incident.patients.values() if p.status == "at scene" and p.need == move.need)
            if patient := next(known, None):
                console.ask("send", patient=f"#{patient.number}", hospital=hospital)
            else:
                console.ask(
                    "transport", number="1", category=move.need.category, kind=_kind(move.need), hospital=hospital
                )


def _why(move: Move, guess: str) -> Cell:
    """The doubt comes first, since a long reason is cut short."""
    if not guess:
        return Cell(move.reason, "dim")
    return Cell(joined(guess.capitalize(), move.reason.removesuffix(f" · {guess}")), "warn")


def _row(need: Need, count: int, hospital: Cell, why: Cell) -> Row:
    return Row((badge(need.category), Cell(f"{count} {_kind(need)}".strip(), bold=True), hospital, why))


class PatientsPage(Page):
    def __init__(self, console: Console) -> None:
        empty = "No patient is known one by one yet. Scan or type a tag below, or send them from the Plan by count."
        super().__init__(console, "Patients", _PATIENTS, empty)
        self.tag = QLineEdit(placeholderText="Scan or type a tag, then Enter")
        self.tag.setAccessibleName("Scan a tag")
        self.tag.returnPressed.connect(self._on_tag)
        more = menu_button("Re-triage, more", self._fill_menu)
        self.lay_out(
            self.tag,
            self.action("+ Patient", partial(console.ask, "patient"), lambda: self.situation),
            self.action("Send…", partial(console.ask, "send"), lambda: console.patient),
            self.action("Arrived", self._arrived, lambda: console.patient and not console.patient.arrived),
            more,
        )
        self.list.opened.connect(lambda: console.ask("send"))

    def count(self) -> int:
        return sum(p.status == "en route" for p in self.situation.incident.patients.values()) if self.situation else 0

    def rows(self) -> dict[str, Row]:
        if (situation := self.situation) is None:
            return {}
        duties = self.console.board.due.of(("incident", situation.incident.id))
        late = {duty.subject for duty in duties if duty.rule == "not-arrived" and duty.due <= self.console.now()}
        return {key: self._row(each, f"#{each.number}" in late) for key, each in situation.incident.patients.items()}

    def picked(self, key: str) -> None:
        self.console.select_patient(key)

    def refresh(self) -> None:
        super().refresh()
        if self.list.selected != self.console.patient_id:
            self.list.select(self.console.patient_id, scroll=True)

    def _row(self, patient: Patient, late: bool) -> Row:
        console = self.console
        where = console.op.hospital_name(patient.hospital) if patient.hospital and not patient.released else ""
        was = f"was {patient.earlier[-1].label}" if patient.earlier else ""
        arrival = console.time(patient.arrived) if patient.arrived else "en route" * (patient.status == "en route")
        return Row(
            (
                Cell(f"#{patient.number}", bold=True),
                badge(patient.category),
                Cell(joined(patient.tag, _kind(patient.need), was)),
                Cell(
                    joined(where or patient.released or "at the scene", patient.override, patient.note),
                    tag="override" * bool(patient.override),
                ),
                Cell(patient.vehicle),
                Cell(console.time(patient.left) if patient.left else ""),
                Cell("! overdue", "danger", True) if late else Cell(arrival, "good" if patient.arrived else "dim"),
            )
        )

    def _on_tag(self) -> None:
        """A scanner types the tag and presses Enter. A known tag finds its patient; a new one starts a record."""
        tag = self.tag.text().strip()
        self.tag.clear()
        try:
            patient = find_patient(tag, self.console.board)
        except Refusal:
            patient = None
        if patient and (patient.tag.casefold() == tag.casefold() or tag.startswith("#")):
            self.console.select_incident(patient.incident)
            self.console.select_patient(patient.id)
        elif tag:
            self.console.ask("patient", tag=tag)

    def _arrived(self) -> None:
        if patient := self.console.patient:
            (self.console.act if patient.hospital else self.console.ask)("arrived", who=f"#{patient.number}")

    def _fill_menu(self, menu: QMenu) -> None:
        if self.console.patient:
            for category in Category:
                add_item(
                    menu, f"Re-triage as {category.label}", partial(self.console.act, "retriage", category=category)
                )
            menu.addSeparator()
            add_forms(menu, self.console, "amend", "released")
        add_forms(menu, self.console, "arrived", "transport")
