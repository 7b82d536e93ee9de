"""Clashes that belong to no one call or incident: a patient in two places, a bed given twice, and an undo."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientArrived, PatientFact, PatientFound, PatientSent
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.hospital import PLANNED
from stormdesk.rules.casualty.situation import Casualties
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import clash, clash_rule, quoting
from stormdesk.rules.duties.duty import DONE, Owed, done_at
from stormdesk.rules.duties.incidents.patient_names import about_patient, number_of

# The subjects of these rules' duties.
PATIENTS = ("clashes", "patients")
UNDOS = ("clashes", "undos")


def _entries_by_patient(op: Operation) -> dict[str, list[Entry]]:
    entries = [entry for incident in op.incidents for entry in op.about(("incident", incident))]
    by_patient = defaultdict(list)
    for entry in sorted(entries, key=logical_order):
        if isinstance(entry.fact, PatientFact):
            by_patient[entry.fact.patient].append(entry)
    return by_patient


def _unreleased_patients(op: Operation) -> list[Patient]:
    patients = (patient for incident in op.incidents.values() for patient in incident.patients.values())
    return [patient for patient in patients if not patient.released]


def _whereabouts(patient: Patient, op: Operation) -> str:
    if patient.hospital:
        return op.hospital_title(patient.hospital)
    return "the scene"


def _last_moves(entries: list[Entry], op: Operation) -> list[tuple[Entry, str]]:
    """One patient's sendings and arrivals that no later one had seen, each with its hospital."""
    moves = [(entry, entry.fact.hospital) for entry in entries if isinstance(entry.fact, PatientSent | PatientArrived)]
    causes = op.ledger.causes
    return [(move, hospital) for move, hospital in moves if not any(causes.saw(later, move) for later, _ in moves)]


def sent_two_ways(patient: Patient, op: Operation) -> bool:
    hospitals = {hospital for _, hospital in _last_moves(_entries_by_patient(op)[patient.id], op)}
    return len(hospitals) > 1


@clash_rule(
    "clash-patient",
    about=scopes.PATIENT_CLASH,
    title="Two laptops sent one patient to two hospitals",
    blanks=("patient", "now", "one", "other"),
    cases=("twice",),
    command="send",
    label="Say where",
    accept_label="It stands",
)
def _patient_in_two_places(casualties: Casualties, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Either two records have one tag, or one record was sent two ways."""
    entries = _entries_by_patient(op)
    first_with_tag: dict[str, Patient] = {}
    for patient in _unreleased_patients(op):
        if patient.tag:
            first = first_with_tag.setdefault(key_of(patient.tag), patient)
            if first is not patient:
                yield from _entered_twice(first, patient, entries, policy, op)
        yield from _sent_to_two_hospitals(patient, entries[patient.id], op)


def _entered_twice(
    first: Patient, second: Patient, entries: dict[str, list[Entry]], policy: DutyPolicy, op: Operation
) -> Iterator[Owed]:
    first_found = _first_record(entries[first.id])
    second_found = _first_record(entries[second.id])
    if op.ledger.causes.apart(first_found, second_found):
        details = {"patient": second.label, "one": _whereabouts(first, op), "other": _whereabouts(second, op)}
        owed = about_patient(clash(first_found, second_found, op.posture.marks, "clash-patient", **details), second)
        owed.case = policy.cases.get("twice")
        owed.command = "released"
        owed.values["reason"] = f"entered twice: see {number_of(first)}"
        yield owed


def _first_record(entries: list[Entry]) -> Entry:
    return next(entry for entry in entries if isinstance(entry.fact, PatientFound))


def _sent_to_two_hospitals(patient: Patient, entries: list[Entry], op: Operation) -> Iterator[Owed]:
    for (move, hospital), (other_move, other_hospital) in combinations(_last_moves(entries, op), 2):
        if hospital != other_hospital:
            details = {
                "patient": patient.label,
                "one": op.hospital_title(hospital),
                "other": op.hospital_title(other_hospital),
                "now": _whereabouts(patient, op),
            }
            yield about_patient(clash(move, other_move, op.posture.marks, "clash-patient", **details), patient)
            return


@clash_rule(
    "clash-bed",
    about=scopes.PATIENT_CLASH,
    title="Two laptops gave away the same last bed",
    blanks=("hospital", "category", "patient"),
    command="send",
    label="Redirect",
    accept_label="It can take them",
)
def _last_bed_given_twice(casualties: Casualties, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A station that knowingly went over a capacity has already said why, so only a clash raises this."""
    entries = _entries_by_patient(op)
    patients = _unreleased_patients(op)
    for key in sorted({patient.hospital for patient in patients} & op.hospitals.keys()):
        hospital = op.hospitals[key]
        for category in filter(casualties.beds(hospital).over, PLANNED):
            in_beds = [patient for patient in patients if patient.hospital == key and patient.category == category]
            for (later, patient), (earlier, _) in combinations(_latest_sendings(in_beds, entries), 2):
                if op.ledger.causes.apart(later, earlier):
                    details = {"hospital": hospital.title, "category": category.label, "patient": patient.label}
                    yield about_patient(clash(earlier, later, op.posture.marks, "clash-bed", **details), patient)
                    break


def _latest_sendings(patients: list[Patient], entries: dict[str, list[Entry]]) -> list[tuple[Entry, Patient]]:
    """The entry that last sent each patient, newest first."""
    latest = []
    for patient in patients:
        sendings = [entry for entry in entries[patient.id] if isinstance(entry.fact, PatientSent)]
        if sendings:
            latest.append((sendings[-1], patient))
    return sorted(latest, key=lambda sending: logical_order(sending[0]), reverse=True)


@clash_rule(
    "clash-undo",
    about=scopes.UNDO_CLASH,
    title="One laptop undid what another had worked on",
    blanks=("action",),
    command=DONE,
    label="It stands",
)
def _overruled_undo(_: None, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """There is one duty for each undo, whichever entry of the other station's overruled it."""
    ledger = op.ledger
    for undo, work in ledger.foundations.overruled.values():
        if not ledger.undone_by(undo):
            action = brief(quoting(undo, op).words_of_action(list(ledger.targets(undo))), 60)
            owed = clash(undo, work, op.posture.marks, "clash-undo", action=action)
            owed.raised = undo.recorded
            owed.met = done_at(op.posture.marks, "clash-undo", undo.id)
            owed.part = undo.id
            owed.covers = (undo.id,)
            yield owed
