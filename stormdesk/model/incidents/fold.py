"""One incident's entries, folded into the incident. Any set of entries folds; nothing here refuses."""

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.counts import Headcount
from stormdesk.model.incidents.eoc import is_of_the_eoc
from stormdesk.model.incidents.facts import (
    Activated,
    Announced,
    Assessed,
    Contacted,
    Detailed,
    IncidentOpened,
    PatientFact,
    PatientFound,
    PatientSent,
    Requested,
    RequestMoved,
    Result,
    RingOpened,
    ScenePlaced,
)
from stormdesk.model.incidents.incident import (
    DETAILS,
    REQUEST_STATUSES,
    Activation,
    Attempt,
    Development,
    Incident,
    Notice,
    Patient,
    ResourceRequest,
)
from stormdesk.model.incidents.patient_fold import apply_to_patient

_NO_HAZARDS = ("", "no", "none", "nil", "n/a", "none known", "no hazards", "unknown", "not known")


def fold_incident(entries: list[Entry]) -> Incident | None:
    """None until it has been opened."""
    entries = sorted(entries, key=logical_order)
    for entry in entries:
        if isinstance(fact := entry.fact, IncidentOpened):
            incident = Incident(
                id=fact.incident,
                number=fact.number,
                opened=entry.at,
                changed=max(each.at for each in entries),
                nature=fact.nature,
                judge=fact.judge,
                place=fact.place,
                point=fact.point,
                call=fact.call,
            )
            _begin_parts(incident, entries)
            headcount = Headcount()
            for each in story_order(entries):
                size, had_immediate, hazards = headcount.size, headcount.has_immediate, incident.hazards
                headcount.take(each)
                _apply(incident, each, headcount.size)
                if headcount.size > size:
                    _develop(incident, Development(each.at, "victims", headcount.size))
                if headcount.has_immediate and not had_immediate:
                    _develop(incident, Development(each.at, "immediate", headcount.size))
                if incident.hazards != hazards and key_of(incident.hazards) not in _NO_HAZARDS:
                    _develop(incident, Development(each.at, "hazards", headcount.size))
            incident.unnamed, incident.census = headcount.unnamed(incident.patients.values()), headcount.census()
            return incident
    return None


def _begin_parts(incident: Incident, entries: list[Entry]) -> None:
    """Patients and requests exist first, so that a back-dated report about one is never dropped as too early."""
    for entry in entries:
        match fact := entry.fact:
            case PatientFound():
                details = {
                    key: getattr(fact, key) for key in ("incident", "number", "category", "tag", "child", "burn")
                }
                incident.patients[fact.patient] = Patient(id=fact.patient, found=entry.at, **details)
            case Requested(_, key, number, what, source):
                request = ResourceRequest(
                    id=key, number=number, what=what, source=source, asked=entry.at, since=entry.at
                )
                incident.requests[key] = request


def _apply(incident: Incident, entry: Entry, size: int) -> None:
    if is_of_the_eoc(entry.fact):
        incident.eoc_entries += (entry,)
    match fact := entry.fact:
        case PatientFact() if fact.patient in incident.patients:
            apply_to_patient(incident.patients[fact.patient], entry)
            if isinstance(fact, PatientSent):
                incident.attempts = tuple(_once_sent_to(fact.hospital, each) for each in incident.attempts)
        case Assessed():
            incident.victims = fact.victims
            # Once parties may have been told, only a stand-down ends it.
            if fact.major and not incident.major_since:
                incident.major_since, incident.first_size = entry.at, size
        case Detailed() if fact.field in DETAILS:
            setattr(incident, fact.field, fact.value)
        case ScenePlaced():
            incident.place, incident.point = fact.place, fact.point
            incident.call = fact.call or incident.call
        case Activated():
            incident.activations[fact.what] = Activation(fact.on, entry.at, fact.by)
        case RingOpened():
            incident.rings.setdefault(fact.ring, entry.at)
        case RequestMoved() if request := incident.requests.get(fact.request):
            request.status, request.note, request.since = fact.status, fact.note, entry.at
            if fact.status != REQUEST_STATUSES[0]:
                request.answered = request.answered or entry.at
        case Announced():
            incident.notices += (Notice(entry.at, fact, size),)
        case Contacted():
            incident.attempts += (Attempt(entry.at, entry.operator, fact, size),)


def _develop(incident: Incident, development: Development) -> None:
    if incident.stood_down:
        return
    attempts = list(incident.attempts)
    for place, attempt in enumerate(attempts):
        if attempt.said.result is Result.SKIPPED:
            attempts[place] = attempt._replace(developments=(*attempt.developments, development))
    incident.attempts = tuple(attempts)


def _once_sent_to(hospital: str, attempt: Attempt) -> Attempt:
    said = attempt.said
    if said.result is Result.SKIPPED and said.party == f"hospital:{hospital}":
        return attempt._replace(outdated=True)
    return attempt
