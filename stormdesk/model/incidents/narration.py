"""Entries about incidents, hospitals and roads, in words for the log."""

from collections.abc import Mapping

from msgspec.structs import asdict

from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import (
    Activated,
    Announced,
    Assessed,
    Contacted,
    Counted,
    Detailed,
    IncidentFact,
    IncidentOpened,
    News,
    Numbered,
    PatientAmended,
    PatientArrived,
    PatientFact,
    PatientFound,
    PatientReleased,
    PatientSent,
    Requested,
    RequestMoved,
    Retriaged,
    RingOpened,
    ScenePlaced,
)
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.region.facts import (
    ContactListed,
    DoorSet,
    HospitalCorrected,
    HospitalsListed,
    PlaceSaved,
    Polled,
    RoadClosed,
    RoadReopened,
    RoadsLoaded,
    WalkedIn,
)
from stormdesk.model.region.hospital import Category, Need
from stormdesk.model.units.unit import Unit, spoken

ACTIVATIONS = {"staffing": "Staffing plan", "mabas": "MABAS", "eoc": "EOC"}


def by_category(counts: Mapping[Category, int]) -> str:
    return ", ".join(f"{count} {category.label}" for category, count in counts.items())


def carried(unit: Unit, op: Operation) -> str:
    """Whom a unit has aboard, and where it is taking them. Nothing if nobody."""
    patients = [f"#{each.patient}" for each in unit.carrying]
    hospitals = " and ".join({op.hospital_name(each.hospital): None for each in unit.carrying})
    noun = "patients" if len(patients) > 1 else "patient"
    return f"{noun} {some(patients, 4)} to {hospitals}" if patients else ""


def narrate_casualty(fact: Fact, op: Operation) -> str:
    """Nothing for a fact of any other sort."""
    if isinstance(fact, IncidentFact):
        words = _of_patient(fact, op) if isinstance(fact, PatientFact) else _of_incident(fact, op)
        return f"MCI {_opening(op, fact.incident, IncidentOpened, 'incident', fact.incident)}: {words}"
    return _of_region(fact, op)


def _opening(op: Operation, incident: str, kind: type[Numbered], key: str, value: str) -> object:
    """The number given to an incident, patient or request, even if that was undone."""
    written = (op.ledger.renumbered(entry).fact for entry in op.ledger.written_about(("incident", incident)))
    return next((fact.number for fact in written if isinstance(fact, kind) and getattr(fact, key) == value), "?")


def _of_incident(fact: IncidentFact, op: Operation) -> str:
    match fact:
        case IncidentOpened():
            what = " at ".join(filter(None, (fact.nature, fact.place)))
            return f"{what}, judged by {fact.judge}" if fact.judge else what
        case Assessed():
            verdict = "a multiple-victim incident" if fact.major else "the local plan"
            return f"{counted(fact.victims, 'victim')} to transport: {verdict}"
        case Detailed():
            return f"{fact.field} is {fact.value or 'not known'}"
        case ScenePlaced():
            return f"scene placed at {fact.place} ({fact.point[0]:.5f}, {fact.point[1]:.5f})"
        case Activated():
            state = "activated" if fact.on else "not active"
            return joined(f"{ACTIVATIONS.get(fact.what, fact.what)} {state}", fact.by and f"decided by {fact.by}")
        case Counted():
            return f"{'counted' if fact.group == 'all' else f'of those, {fact.group}:'} {by_category(fact.counts)}"
        case RingOpened():
            return f"ring {fact.ring} opened"
        case Requested():
            return joined(f"request R{fact.number}: {fact.what}", fact.source and f"from {fact.source}")
        case RequestMoved():
            number = _opening(op, fact.incident, Requested, "request", fact.request)
            return joined(f"request R{number} {spoken(fact.status)}", fact.note)
        case Announced(_, _, News.STAND_DOWN):
            return joined("stood down", fact.text and f"ordered by {fact.text}")
        case Announced():
            return joined(fact.news, fact.text)
        case Contacted():
            return joined(f"{fact.name} {fact.result}", fact.notice and _news_given(fact, op), fact.note)
    return fact.kind


def _news_given(call: Contacted, op: Operation) -> str:
    incident = op.incidents.get(call.incident)
    said = next((each.said for each in incident.notices if each.said.notice == call.notice), None) if incident else None
    if said is None:
        return "with later news"
    if said.news is News.UPDATE:
        return f"with the update: {said.text}"
    return "with the stand-down" if said.news is News.STAND_DOWN else "with word that it has resumed"


def _of_patient(fact: PatientFact, op: Operation) -> str:
    patient = f"patient #{_opening(op, fact.incident, PatientFound, 'patient', fact.patient)}"
    match fact:
        case PatientFound():
            kinds = Need(fact.category, fact.child, fact.burn).kind.split()
            return joined(patient, fact.category.label, *kinds, fact.tag and f"tag {fact.tag}")
        case Retriaged():
            return f"{patient} re-triaged {fact.category.label}"
        case PatientAmended(value=value):
            return f"{patient} {fact.field}: {('no', 'yes')[value] if isinstance(value, bool) else value}"
        case PatientSent():
            way = f"{patient} left for {op.hospital_name(fact.hospital)}"
            return joined(way, fact.vehicle, fact.override and f"OVERRIDE: {fact.override}", fact.reason)
        case PatientArrived():
            return f"{patient} arrived at {op.hospital_name(fact.hospital)}"
        case PatientReleased():
            return joined(f"{patient} released", fact.reason)
    return fact.kind


def _of_region(fact: Fact, op: Operation) -> str:
    match fact:
        case HospitalsListed():
            return f"{counted(len(fact.hospitals), 'hospital')} listed"
        case HospitalCorrected(hospital, removed=True):
            return f"{hospital.name} taken off the list of hospitals"
        case HospitalCorrected(hospital, cleared):
            stated = {key: value for key, value in asdict(hospital).items() if value not in (None, "") and key != "id"}
            stated |= dict.fromkeys(cleared, "cleared")
            changes = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in stated.items())
            return f"{op.hospital_name(hospital.id)} corrected: {changes}"
        case ContactListed(contact, removed):
            return joined(
                f"{contact.name} {'taken out of' if removed else 'in'} the directory", contact.role, contact.phone
            )
        case RoadsLoaded():
            return f"Roads loaded: {fact.summary}"
        case PlaceSaved(name, point):
            return f"Place saved: {name} ({point[0]:.5f}, {point[1]:.5f})"
        case RoadClosed():
            return joined(f"Road closed: {fact.name}", fact.why)
        case RoadReopened():
            return f"Road reopened: {fact.name}"
        case Polled():
            return f"{op.hospital_name(fact.hospital)} can take {by_category(fact.beds)}, says {fact.source}"
        case DoorSet():
            return f"{op.hospital_name(fact.hospital)} status: {fact.status}, says {fact.source}"
        case WalkedIn():
            return f"{fact.count} {fact.category.label} walked in at {op.hospital_name(fact.hospital)}"
    return ""
