"""The transport worksheet: what each hospital can take, and where every patient went."""

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.capitals import ordinary_capitals
from stormdesk.model.region.hospital import Category, Need
from stormdesk.reports.document import Block, Cell, Document, Text, alert, quiet, strong
from stormdesk.reports.incidents.hospital_cells import HospitalCells
from stormdesk.reports.incidents.pages import overview, part_for_each_incident
from stormdesk.reports.incidents.patient_totals import TOTAL_FIELDS
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.children_and_burns import Marks
from stormdesk.rules.casualty.plan.distribution import Move
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.incident import (
    en_route_count,
    expectant_at_scene,
    overdue_patients,
    patient_number,
    patient_totals,
    waiting_count,
)
from stormdesk.views.casualties.patients import destination_name
from stormdesk.views.people.unreached import people_figures

_NOTE = "Available is the figure polled, pre-set or assumed; room is what is left of it"
_BLANK_FOOTER = (
    "Use 24-hour times. Tally each patient under a hospital as they leave, and stop at what it has available."
)


def build(sheet: Sheet) -> Document:
    return part_for_each_incident(sheet, _part, note=_NOTE)


def build_blank(sheet: Sheet) -> Document:
    blocks = [
        *sheet.section("incident", {}, []),
        *sheet.section("totals", {}, []),
        *sheet.section("hospitals", {}, [], fills_page=True),
        *sheet.section("patients", {}, [], fills_page=True),
    ]
    return sheet.document(blocks, subject=("", ""), footer=_BLANK_FOOTER)


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    incident = situation.incident
    hospitals = HospitalCells(sheet, situation)
    return [
        *overview(sheet, incident),
        *hospitals.section(hospitals.listed()),
        *sheet.section("totals", TOTAL_FIELDS, patient_totals(incident, sheet.op)),
        *_patients(sheet, incident),
        *_plan(sheet, situation),
    ]


def _patients(sheet: Sheet, incident: Incident) -> list[Block]:
    overdue = overdue_patients(sheet.due.of(("incident", incident.id)), sheet.now)
    children, burns = Marks(incident, "child"), Marks(incident, "burn")

    def kind(patient: Patient) -> Cell:
        child, burn = children.of(patient), burns.of(patient)
        known = _kind(Need(patient.category, bool(child), bool(burn)))
        doubt = "not recorded" if None in (child, burn) and not known else ""
        return [Text(known or doubt), strong("responder" if patient.responder else "")]

    fields: Fields[Patient] = {
        "number": lambda patient: [strong(patient_number(patient))],
        "tag": lambda patient: [Text(patient.tag)],
        "category": _category,
        "kind": kind,
        "vehicle": lambda patient: [Text(patient.vehicle)],
        "destination": lambda patient: _destination(patient, sheet),
        "left": lambda patient: [Text(sheet.clock(patient.left))],
        "arrived": lambda patient: [_arrival(patient, overdue, sheet)],
        "note": lambda patient: [strong(sheet.op.people.identity(patient.id).words), *_note(patient)],
    }
    return sheet.section(
        "patients",
        fields,
        sorted(incident.patients.values(), key=lambda patient: patient.number),
        remark=_patients_remark(incident),
        empty="Nobody has been recorded singly or sent yet.",
        row_name=lambda patient: patient.label,
    )


def _patients_remark(incident: Incident) -> str:
    en_route = en_route_count(incident)
    only_counted = sum(incident.unnamed.values())
    parts = [f"{len(incident.patients):,} listed"]
    if en_route:
        parts.append(f"{en_route:,} left and not arrived")
    if only_counted:
        parts.append(f"{only_counted:,} more counted at the scene")
    return joined(*parts, *people_figures([incident]))


def _category(patient: Patient) -> Cell:
    earlier = ", then ".join(category.label for category in patient.earlier)
    return [_category_text(patient.category), quiet(f"was {earlier}" if earlier else "")]


def _category_text(category: Category) -> Text:
    if category is Category.IMMEDIATE:
        return strong(category.label)
    return Text(category.label)


def _kind(need: Need) -> str:
    """Whether the patient is a child or has burns: "child, burns"."""
    return ", ".join(need.kind.split())


def _destination(patient: Patient, sheet: Sheet) -> Cell:
    hospital = Text(ordinary_capitals(destination_name(patient, sheet.op)))
    if patient.released == "released":  # with no reason given
        return [hospital, Text("Released")]
    if patient.released:
        return [hospital, Text(f"Released: {patient.released}")]
    if patient.hospital:
        return [hospital]
    if sheet.op.incidents[patient.incident].is_trapped(patient):
        return [alert("Trapped")]
    return [quiet("At the scene")]


def _arrival(patient: Patient, overdue: set[str], sheet: Sheet) -> Text:
    if patient.status != "en route":
        return Text(sheet.clock(patient.arrived))
    if patient_number(patient) in overdue:
        return alert("Not arrived")
    return strong("En route")


def _note(patient: Patient) -> Cell:
    override = ""
    if patient.override:
        override = f"OVERRIDE: {patient.override}"
    return [Text(override), Text(patient.note)]


def _plan(sheet: Sheet, situation: Situation) -> list[Block]:
    incident = situation.incident
    fields: Fields[Move] = {
        "count": lambda move: [strong(f"{move.count:,}")],
        "category": lambda move: [_category_text(move.need.category)],
        "kind": lambda move: [Text(_kind(move.need))],
        "hospital": lambda move: [_planned_hospital(move, sheet)],
        "reason": _reason,
    }
    moves = [*_unplaced_as_moves(situation), *situation.plan.moves]
    waiting = counted(waiting_count(incident), "patient")
    remark = joined(_expectant_words(incident), waiting, "a suggestion, not a record")
    return sheet.section("plan", fields, moves, remark=remark, empty=_why_no_plan(incident))


def _unplaced_as_moves(situation: Situation) -> list[Move]:
    """Rows for the patients who have no hospital."""
    reason = "No suitable hospital in the open rings has room"
    if situation.wants_next_ring:
        reason += "; open the next ring"
    return [
        Move(need=need, hospital="", count=count, minutes=None, reason=reason)
        for need, count in situation.plan.unplaced.items()
    ]


def _planned_hospital(move: Move, sheet: Sheet) -> Text:
    if move.hospital:
        return Text(ordinary_capitals(sheet.op.hospital_name(move.hospital)))
    return alert("Unplaced")


def _reason(move: Move) -> Cell:
    """It is in bold for a patient who will have to be moved on to another hospital."""
    if move.stabilize:
        return [strong(move.reason)]
    return [Text(move.reason)]


def _expectant_words(incident: Incident) -> str:
    """The plan leaves Expectant patients out, so the page must say that they are there."""
    expectant = expectant_at_scene(incident)
    if not expectant:
        return ""
    return f"{counted(expectant, 'living Expectant patient')} still at the scene"


def _why_no_plan(incident: Incident) -> str:
    waiting = waiting_count(incident)
    expectant = _expectant_words(incident)
    if expectant and not waiting:
        return f"{expectant}."
    reason = "Nobody who has been triaged is waiting for a hospital."
    if waiting and incident.stood_down:
        reason = f"None, since the incident is stood down. The record still has {waiting:,} at the scene."
    if expectant:
        return f"{reason} {expectant}."
    return reason
