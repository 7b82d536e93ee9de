"""The transport worksheet: what each hospital can take, and where every patient went."""

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.hospital import Category, Need
from stormdesk.reports.document import Block, Cell, Document, Text, alert, quiet, strong
from stormdesk.reports.incidents.hospital_cells import HospitalCells
from stormdesk.reports.incidents.pages import each_incident, overview
from stormdesk.reports.incidents.patient_totals import TOTAL_FIELDS, totals
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.plan.distribution import Move
from stormdesk.rules.casualty.situation import Situation

_NOTE = "Available is the figure polled, pre-set or assumed; room is what is left of it"
_BLANK_FOOTER = (
    "Use 24-hour times. Tally each patient under a hospital as they leave, and stop at what it has available."
)


def build(sheet: Sheet) -> Document:
    return each_incident(sheet, _part, _NOTE)


def build_blank(sheet: Sheet) -> Document:
    blocks = [
        *sheet.section("incident", {}, []),
        *sheet.section("totals", {}, []),
        *sheet.section("hospitals", {}, [], fills_page=True),
        *sheet.section("patients", {}, [], fills_page=True),
    ]
    return sheet.document(blocks, ("", ""), _BLANK_FOOTER)


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    incident, cells = situation.incident, HospitalCells(sheet, situation)
    return [
        *overview(sheet, incident),
        *cells.section(cells.listed()),
        *sheet.section("totals", TOTAL_FIELDS, totals(incident, sheet.op)),
        *_patients(sheet, incident),
        *_plan(sheet, situation),
    ]


def _patients(sheet: Sheet, incident: Incident) -> list[Block]:
    duties = sheet.due.of(("incident", incident.id))
    late = {duty.subject for duty in duties if duty.kind == "not-arrived" and duty.due <= sheet.now}
    fields: Fields[Patient] = {
        "number": lambda each: [strong(f"#{each.number}")],
        "tag": lambda each: [Text(each.tag)],
        "category": _category,
        "kind": lambda each: [Text(_kind(each.need))],
        "vehicle": lambda each: [Text(each.vehicle)],
        "destination": lambda each: _destination(each, sheet),
        "left": lambda each: [Text(sheet.clock(each.left))],
        "arrived": lambda each: [_arrival(each, f"#{each.number}" in late, sheet)],
        "note": lambda each: [Text(each.override and f"OVERRIDE: {each.override}"), Text(each.note)],
    }
    patients = sorted(incident.patients.values(), key=lambda each: each.number)
    away, unnamed = sum(each.status == "en route" for each in patients), sum(incident.unnamed.values())
    remark = joined(
        f"{len(patients):,} listed",
        f"{away:,} left and not arrived" if away else "",
        f"{unnamed:,} more counted at the scene" if unnamed else "",
    )
    empty = "Nobody has been recorded singly or sent yet."
    return sheet.section("patients", fields, patients, remark=remark, empty=empty, row_name=lambda each: each.label)


def _arrival(patient: Patient, late: bool, sheet: Sheet) -> Text:
    if patient.status != "en route":
        return Text(sheet.clock(patient.arrived))
    return alert("Not arrived") if late else strong("En route")


def _category(patient: Patient) -> Cell:
    earlier = ", then ".join(each.label for each in patient.earlier)
    return [_graded(patient.category), quiet(earlier and f"was {earlier}")]


def _graded(category: Category) -> Text:
    return strong(category.label) if category is Category.IMMEDIATE else Text(category.label)


def _kind(need: Need) -> str:
    return ", ".join(filter(None, ("child" * need.child, "burns" * need.burn)))


def _destination(patient: Patient, sheet: Sheet) -> Cell:
    hospital = Text(patient.hospital and sheet.op.hospital_name(patient.hospital))
    if patient.released:
        return [hospital, Text("Released" if patient.released == "released" else f"Released: {patient.released}")]
    return [hospital if patient.hospital else quiet("At the scene")]


def _plan(sheet: Sheet, situation: Situation) -> list[Block]:
    plan, waiting = situation.plan, sum(situation.incident.waiting().values())
    fields: Fields[Move] = {
        "count": lambda move: [strong(f"{move.count:,}")],
        "category": lambda move: [_graded(move.need.category)],
        "kind": lambda move: [Text(_kind(move.need))],
        "hospital": lambda move: [Text(sheet.op.hospital_name(move.hospital)) if move.hospital else alert("Unplaced")],
        "reason": lambda move: [strong(move.reason) if move.stabilize else Text(move.reason)],
    }
    why = "No suitable hospital in the open rings has room" + "; open the next ring" * situation.wants_next_ring
    unplaced = [Move(need, "", count, None, why) for need, count in plan.unplaced.items()]
    remark = f"{counted(waiting, 'patient')} · a suggestion, not a record"
    empty = "Nobody who has been triaged is waiting for a hospital."
    if waiting and situation.incident.stood_down:
        empty = f"None, since the incident is stood down. The record still has {waiting:,} at the scene."
    if expectant := situation.incident.tally(Category.EXPECTANT).at_scene:
        living = f"{counted(expectant, 'living Expectant patient')} still at the scene"
        remark = joined(living, remark)
        empty = f"{empty} {living}." if waiting else f"{living}."
    return sheet.section("plan", fields, [*unplaced, *plan.moves], remark=remark, empty=empty)
