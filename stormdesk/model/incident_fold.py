"""One incident's entries, folded into the incident. Any set of entries folds; nothing here refuses."""

from collections import Counter

from stormdesk.model import casualty_facts as facts
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.hospital import Category, Need
from stormdesk.model.incident import DETAILS, Activation, Attempt, Incident, Notice, Patient, ResourceRequest

_AMENDABLE = {"tag": str, "vehicle": str, "note": str, "child": bool, "burn": bool}


def fold_incident(entries: list[Entry]) -> Incident | None:
    """None until it has been opened."""
    entries = sorted(entries, key=logical_order)
    for entry in entries:
        if isinstance(fact := entry.fact, facts.IncidentOpened):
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
            story = story_order(entries)
            for each in story:
                _apply(incident, each)
            incident.unnamed = _unnamed(incident, story)
            return incident
    return None


def _begin_parts(incident: Incident, entries: list[Entry]) -> None:
    """Patients and requests exist first, so that a back-dated report about one is never dropped as too early."""
    for entry in entries:
        match fact := entry.fact:
            case facts.PatientFound():
                details = {
                    key: getattr(fact, key) for key in ("incident", "number", "category", "tag", "child", "burn")
                }
                incident.patients[fact.patient] = Patient(id=fact.patient, found=entry.at, **details)
            case facts.Requested(_, key, number, what, source):
                request = ResourceRequest(
                    id=key, number=number, what=what, source=source, asked=entry.at, since=entry.at
                )
                incident.requests[key] = request


def _apply(incident: Incident, entry: Entry) -> None:
    match fact := entry.fact:
        case facts.PatientFact() if fact.patient in incident.patients:
            _apply_to_patient(incident.patients[fact.patient], entry)
        case facts.Assessed():
            incident.victims = fact.victims
            # Once parties may have been told, only a stand-down ends it.
            incident.major_since = incident.major_since or (entry.at if fact.major else None)
        case facts.Detailed() if fact.field in DETAILS:
            setattr(incident, fact.field, fact.value)
        case facts.ScenePlaced():
            incident.place, incident.point = fact.place, fact.point
        case facts.Activated():
            incident.activations[fact.what] = Activation(fact.on, entry.at, fact.by)
        case facts.RingOpened():
            incident.rings.setdefault(fact.ring, entry.at)
        case facts.RequestMoved() if request := incident.requests.get(fact.request):
            request.status, request.note, request.since = fact.status, fact.note, entry.at
        case facts.Announced():
            incident.notices += (Notice(entry.at, fact),)
        case facts.Contacted():
            incident.attempts += (Attempt(entry.at, entry.operator, fact),)


def _apply_to_patient(patient: Patient, entry: Entry) -> None:
    match fact := entry.fact:
        case facts.Retriaged() if fact.category is not patient.category:
            patient.earlier, patient.category = (*patient.earlier, patient.category), fact.category
        case facts.PatientAmended() if type(fact.value) is _AMENDABLE.get(fact.field):
            setattr(patient, fact.field, fact.value)
        case facts.PatientSent():
            # Redirected on the road, it left when it first left. Sent on from a hospital, it leaves again.
            patient.left = patient.left if patient.status == "en route" and patient.left else entry.at
            patient.hospital, patient.vehicle = fact.hospital, fact.vehicle or patient.vehicle
            patient.boarded = entry.at, logical_order(entry)
            patient.minutes, patient.arrived, patient.released = fact.minutes, None, ""
            patient.override = ": ".join(filter(None, (fact.override, fact.reason)))
        case facts.PatientArrived():
            patient.hospital, patient.arrived, patient.released = fact.hospital, entry.at, ""
        case facts.PatientReleased():
            patient.released = fact.reason or "released"


def _unnamed(incident: Incident, story: list[Entry]) -> dict[Need, int]:
    """A count includes everyone known by then. A patient found afterwards comes out of it, so nobody counts twice."""
    pool: Counter[Category] = Counter()
    known: dict[str, Category] = {}
    groups: dict[str, dict[Category, int]] = {"children": {}, "burns": {}}
    for entry in story:
        match fact := entry.fact:
            case facts.Counted(_, "all", counts):
                named = Counter(known.values())
                for category, count in counts.items():
                    pool[category] = max(0, count - named[category])
            case facts.Counted():
                groups[fact.group] = fact.counts
            case facts.PatientFound():
                known[fact.patient] = fact.category
                pool[fact.category] = max(0, pool[fact.category] - 1)
            case facts.Retriaged() if fact.patient in known:
                known[fact.patient] = fact.category
    unnamed = {}
    for category in Category:
        found = [each for each in incident.patients.values() if (*each.earlier, each.category)[0] is category]
        children = min(pool[category], max(0, groups["children"].get(category, 0) - sum(p.child for p in found)))
        burns = min(pool[category], max(0, groups["burns"].get(category, 0) - sum(p.burn for p in found)))
        both = max(0, children + burns - pool[category])
        unnamed[Need(category)] = pool[category] - children - burns + both
        unnamed[Need(category, child=True)] = children - both
        unnamed[Need(category, burn=True)] = burns - both
        unnamed[Need(category, True, True)] = both
    return {need: count for need, count in unnamed.items() if count}
