"""The logs' words for a load of patients: its departure, its redirection and its arrival."""

from collections import Counter
from collections.abc import Hashable, Sequence

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import PatientArrived, PatientFact, PatientSent
from stormdesk.model.incidents.incident import Leg
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import clause, counted, joined, some
from stormdesk.reports.ics.events import event_words

_MOST_VEHICLES = 8


def load_of(entry: Entry, op: Operation) -> Hashable:
    """What the entries of one load have in common. None for an entry that moves no patient."""
    if isinstance(entry.fact, PatientSent | PatientArrived):
        return entry.fact.kind, entry.fact.incident, entry.action_id, is_redirection(entry, op)
    return None


def is_redirection(entry: Entry, op: Operation) -> bool:
    """Whether the entry gives another hospital to a patient who had already left."""
    return any(aim.said.id == entry.id for leg in _legs(entry, op) for aim in leg.aims[1:])


def load_words(line: Sequence[Entry], op: Operation) -> str:
    """The entries are all departures, all redirections or all arrivals."""
    facts = [entry.fact for entry in line if isinstance(entry.fact, PatientSent | PatientArrived)]
    sent = [fact for fact in facts if isinstance(fact, PatientSent)]
    if not sent:
        ended = (leg for entry in line for leg in _legs(entry, op) if leg.ending and leg.ending.id == entry.id)
        words = event_words(line[0], op) if len(line) == 1 else _moved(facts, "arrived at", op)
        return joined(words, _vehicles([leg.vehicle for leg in ended]))
    is_redirected = is_redirection(line[0], op)
    if len(line) == 1 and not is_redirected:
        return event_words(line[0], op)
    overrides = "; ".join(dict.fromkeys(fact.override for fact in sent if fact.override))
    reasons = "; ".join(dict.fromkeys(fact.reason for fact in sent if fact.reason))
    words = _moved(facts, "redirected to" if is_redirected else "left for", op)
    return joined(words, _vehicles([fact.vehicle for fact in sent]), clause("OVERRIDE: ", overrides), reasons)


def _moved(facts: Sequence[PatientSent | PatientArrived], verb: str, op: Operation) -> str:
    patients = counted(len({fact.patient for fact in facts}), "patient")
    loads = Counter(op.hospital_name(hospital) for _, hospital in dict.fromkeys((f.patient, f.hospital) for f in facts))
    hospitals = ", ".join(f"{name} ({count})" for name, count in loads.items())
    if len(loads) == 1:
        [hospitals] = loads
    incident = op.incidents.get(facts[0].incident)
    return f"{incident.label if incident else 'An incident'}: {patients} {verb} {hospitals}"


def _vehicles(names: list[str]) -> str:
    return some(list(dict.fromkeys(filter(None, names))), _MOST_VEHICLES)


def _legs(entry: Entry, op: Operation) -> Sequence[Leg]:
    fact = entry.fact
    if not isinstance(fact, PatientFact) or fact.incident not in op.incidents:
        return ()
    patient = op.incidents[fact.incident].patients.get(fact.patient)
    return patient.legs if patient else ()
