"""The list of patients who are known one by one, and what can be done for each."""

from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.hospital import Category
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.lookups import find_patient
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import SEPARATOR, Action, MenuItem, forms
from stormdesk.views.casualties.incident import overdue_patients, patient_number
from stormdesk.views.casualties.parts import category_badge, no_action
from stormdesk.views.clocks import BoardAt
from stormdesk.views.people.families import identifying
from stormdesk.views.rows import Cell, ListColumn, ListRow

COLUMNS = (
    ListColumn("No.", ems=2.3, right=True),
    ListColumn("Category", ems=5.8),
    ListColumn("Tag, name", share=5),
    ListColumn("Where", share=8),
    ListColumn("Vehicle", share=3),
    ListColumn("Left", ems=5.2),
    ListColumn("Arrived", ems=5.2),
)
EMPTY = "No patient is known one by one yet. Scan or type a tag below, or send them from the Plan by count."


def patient_rows(incident: Incident, at: BoardAt) -> dict[str, ListRow]:
    overdue = overdue_patients(at.board.due.of(("incident", incident.id)), at.now)
    return {
        key: _row(patient, at, overdue=patient_number(patient) in overdue) for key, patient in incident.patients.items()
    }


def destination_name(patient: Patient, op: Operation) -> str:
    """The hospital that a patient was last sent to or reached, if any."""
    if patient.hospital:
        return op.hospital_title(patient.hospital)
    return ""


def patient_actions(situation: Situation | None, patient_id: str) -> list[Action]:
    patient = None
    if situation:
        patient = situation.incident.patients.get(patient_id)
    add = Action("+ Patient", "patient", asks=True, enabled=situation is not None)
    return [add, send_action(patient), _arrived_action(patient)]


def send_action(patient: Patient | None) -> Action:
    return Action("Send…", "send", asks=True, enabled=patient is not None)


def patient_menu(patient: Patient | None, board: Board) -> list[MenuItem]:
    items: list[MenuItem] = []
    if patient:
        for category in Category:
            items.append(Action(f"Re-triage as {category.label}", "retriage", {"category": category}))
        items += [SEPARATOR, identifying(patient.id, patient_number(patient), board.op), *forms("amend", "released")]
        items += _entrapment_items(patient, board.op.incidents[patient.incident])
    if patient and patient.leg:
        trip = next(trip for trip in board.casualties.trips if patient in trip.aboard)
        aboard = {"who": " ".join(map(patient_number, trip.aboard))}
        items.append(Action("Everyone in its vehicle has arrived", "arrived", aboard))
        items.append(Action("Redirect its vehicle…", "redirect", aboard, asks=True))
    return items + forms("arrived", "transport")


def _entrapment_items(patient: Patient, incident: Incident) -> list[MenuItem]:
    if incident.is_trapped(patient):
        return [Action("Is freed", "freed-patient")]
    if incident.can_leave(patient):
        return [Action("Is trapped", "trapped-patient")]
    return []


def scanned_patient(tag: str, board: Board) -> Patient | None:
    """The patient with exactly this tag, or with this number after a #. Anything less exact is a new tag."""
    try:
        patient = find_patient(tag, board)
    except Refusal:
        return None
    if tag.startswith("#") or patient.tag.casefold() == tag.casefold():
        return patient
    return None


def _arrived_action(patient: Patient | None) -> Action:
    """For a patient who was never sent, the form opens to ask where they arrived."""
    if patient is None:
        return no_action("Arrived")
    values = {"who": patient_number(patient)}
    return Action("Arrived", "arrived", values, asks=not patient.hospital, enabled=not patient.arrived)


def _row(patient: Patient, at: BoardAt, *, overdue: bool) -> ListRow:
    left = at.time(patient.left) if patient.left else ""
    return ListRow(
        (
            Cell(patient_number(patient), bold=True),
            category_badge(patient.category),
            _description(patient, at.op),
            _whereabouts(patient, at.op),
            Cell(patient.vehicle),
            Cell(left),
            _arrival(patient, at, overdue=overdue),
        )
    )


def _description(patient: Patient, op: Operation) -> Cell:
    parts = [patient.tag, op.people.identity(patient.id).words, patient.need.kind]
    if patient.responder:
        parts.insert(0, "RESPONDER")
    if patient.earlier:
        parts.append(f"was {patient.earlier[-1].label}")
    return Cell(joined(*parts))


def _whereabouts(patient: Patient, op: Operation) -> Cell:
    where = patient.released or ordinary_capitals(destination_name(patient, op)) or "at the scene"
    if op.incidents[patient.incident].is_trapped(patient):
        return Cell(joined(where, patient.note), tag="TRAPPED")
    if patient.override:
        return Cell(joined(where, patient.override, patient.note), tag="override")
    return Cell(joined(where, patient.note))


def _arrival(patient: Patient, at: BoardAt, *, overdue: bool) -> Cell:
    if overdue:
        return Cell("! overdue", "danger", bold=True)
    if patient.arrived:
        return Cell(at.time(patient.arrived), "good")
    if patient.leg:
        return Cell("en route", "dim")
    return Cell(tone="dim")
