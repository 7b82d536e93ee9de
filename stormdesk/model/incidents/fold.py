"""One incident's entries, folded into the incident. Any set of entries folds; nothing here refuses."""

from copy import copy

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.counts import Headcount
from stormdesk.model.incidents.eoc import is_of_the_eoc
from stormdesk.model.incidents.facts import (
    Activated,
    Announced,
    Assessed,
    Contacted,
    ContactResult,
    Detailed,
    IncidentOpened,
    PatientFact,
    PatientFound,
    PatientSent,
    Requested,
    RequestMoved,
    RingOpened,
    ScenePlaced,
)
from stormdesk.model.incidents.incident import (
    DETAILS,
    Activation,
    Answer,
    Attempt,
    Development,
    Incident,
    Notice,
    Patient,
)
from stormdesk.model.incidents.patient_fold import apply_to_patient
from stormdesk.model.incidents.requests import ResourceRequest, apply_to_request
from stormdesk.model.incidents.resource_facts import PartyAnswered, RequestDetailed

_NO_HAZARDS = ("", "no", "none", "nil", "n/a", "none known", "no hazards", "unknown", "not known")


class FoldedIncident(Struct, frozen=True):
    """An incident, with the running count that its fold ended on."""

    incident: Incident
    headcount: Headcount


def fold_incident(entries: list[Entry]) -> Incident | None:
    """The incident, or None until it has been opened."""
    folded = fold_from_the_start(entries)
    return folded.incident if folded else None


def fold_from_the_start(entries: list[Entry]) -> FoldedIncident | None:
    entries = sorted(entries, key=logical_order)
    incident = _as_opened(entries)
    if incident is None:
        return None
    return _walk(incident, Headcount(), entries)


def fold_onward(earlier: FoldedIncident, entries: list[Entry]) -> FoldedIncident:
    """The incident after more entries, which come last in its story. The earlier one is left as it was."""
    before = earlier.incident
    incident = replace(
        before,
        changed=max(before.changed, *(entry.at for entry in entries)),
        activations=dict(before.activations),
        rings=dict(before.rings),
        patients=dict(before.patients),
        requests={key: copy(request) for key, request in before.requests.items()},
    )
    for entry in entries:
        if isinstance(entry.fact, PatientFact) and entry.fact.patient in before.patients:
            patient = before.patients[entry.fact.patient]
            incident.patients[patient.id] = replace(patient, legs=tuple(map(copy, patient.legs)))
    return _walk(incident, earlier.headcount.copy(), entries)


def _walk(incident: Incident, headcount: Headcount, entries: list[Entry]) -> FoldedIncident:
    _add_patients_and_requests(incident, entries)
    for entry in story_order(entries):
        size_before = headcount.size
        had_immediate = headcount.has_immediate
        hazards_before = incident.hazards
        headcount.take(entry)
        size = headcount.size
        _apply(incident, entry, size)
        if size > size_before:
            _note_development(incident, Development(entry.at, "victims", size))
        if headcount.has_immediate and not had_immediate:
            _note_development(incident, Development(entry.at, "immediate", size))
        if incident.hazards != hazards_before and key_of(incident.hazards) not in _NO_HAZARDS:
            _note_development(incident, Development(entry.at, "hazards", size))
    incident.unnamed = headcount.unnamed(incident.patients.values())
    incident.unreached = headcount.unreached
    incident.census = headcount.census()
    return FoldedIncident(incident, headcount)


def _as_opened(entries: list[Entry]) -> Incident | None:
    for opening in entries:
        fact = opening.fact
        if isinstance(fact, IncidentOpened):
            return Incident(
                id=fact.incident,
                number=fact.number,
                opened=opening.at,
                changed=max(entry.at for entry in entries),
                nature=fact.nature,
                judge=fact.judge,
                place=fact.place,
                point=fact.point,
                call=fact.call,
            )
    return None


def _add_patients_and_requests(incident: Incident, entries: list[Entry]) -> None:
    """These are made before anything is applied, so that a back-dated report about one is not dropped as too early."""
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, PatientFound):
            incident.patients[fact.patient] = Patient(
                id=fact.patient,
                incident=fact.incident,
                number=fact.number,
                found=entry.at,
                category=fact.category,
                tag=fact.tag,
                child=fact.child,
                burn=fact.burn,
                assumed=("child", "burn") if fact.assumed else (),
            )
        elif isinstance(fact, Requested):
            incident.requests[fact.request] = ResourceRequest(
                id=fact.request, number=fact.number, what=fact.what, source=fact.source, asked=entry.at, since=entry.at
            )


def _apply(incident: Incident, entry: Entry, size: int) -> None:
    """`size` is the number of victims as of this entry."""
    fact = entry.fact
    if is_of_the_eoc(fact):
        incident.eoc_entries += (entry,)
    match fact:
        case PatientFact() if fact.patient in incident.patients:
            apply_to_patient(incident.patients[fact.patient], entry)
            if isinstance(fact, PatientSent):
                incident.attempts = tuple(_after_sending_to(fact.hospital, attempt) for attempt in incident.attempts)
        case Assessed():
            incident.victims = fact.victims
            # Parties may have been told of a multiple-victim incident, so a lower estimate does not end it.
            if fact.major and not incident.major_since:
                incident.major_since = entry.at
                incident.first_size = size
        case Detailed() if fact.field in DETAILS:
            setattr(incident, fact.field, fact.value)
        case ScenePlaced():
            incident.place = fact.place
            incident.point = fact.point
            incident.call = fact.call or incident.call
        case Activated():
            incident.activations[fact.what] = Activation(fact.on, entry.at, fact.by)
        case RingOpened():
            incident.rings.setdefault(fact.ring, entry.at)
        case RequestMoved() | RequestDetailed() if fact.request in incident.requests:
            apply_to_request(incident.requests[fact.request], entry)
        case PartyAnswered():
            incident.answers += (Answer(entry.at, fact),)
        case Announced():
            incident.notices += (Notice(entry.at, fact, size),)
        case Contacted():
            incident.attempts += (Attempt(entry.at, entry.operator, fact, size),)


def _note_development(incident: Incident, development: Development) -> None:
    """Add it to each decision that a party was not needed, which may now have to be made again."""
    if incident.stood_down:
        return
    attempts = list(incident.attempts)
    for place, attempt in enumerate(attempts):
        if attempt.said.result is ContactResult.SKIPPED:
            attempts[place] = attempt._replace(developments=(*attempt.developments, development))
    incident.attempts = tuple(attempts)


def _after_sending_to(hospital_id: str, attempt: Attempt) -> Attempt:
    """A decision that a hospital was not needed is outdated once a patient is sent there."""
    if attempt.said.result is ContactResult.SKIPPED and attempt.said.party == f"hospital:{hospital_id}":
        return attempt._replace(outdated=True)
    return attempt
