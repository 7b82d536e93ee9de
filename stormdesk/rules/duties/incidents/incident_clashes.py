"""Clashes over one patient, one count or one hospital. Each duty's button offers the graver of the two reports."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.incidents.facts import (
    Counted,
    PatientArrived,
    PatientFact,
    PatientReleased,
    PatientSent,
    Retriaged,
)
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import BEDS, Door, DoorSet, by_category
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import clash, clash_rule
from stormdesk.rules.duties.duty import Owed, earliest
from stormdesk.rules.duties.incidents.patient_names import about_patient

_GRAVEST_FIRST = (Category.IMMEDIATE, Category.EXPECTANT, Category.DELAYED, Category.MINOR, Category.DECEASED)
_MOVES = (PatientSent, PatientArrived, PatientReleased)


def _rival_pairs(entries: Sequence[Entry], op: Operation) -> Iterator[tuple[Entry, Entry]]:
    """Of entries about one thing, each pair that were two stations' last words before they heard each other."""
    causes = op.ledger.causes
    for one, other in combinations(entries, 2):
        if causes.apart(one, other) and all(causes.saw(entry, one) == causes.saw(entry, other) for entry in entries):
            yield one, other


def _until_decided(
    rule: str, one: Entry, other: Entry, decisions: Sequence[Entry], op: Operation, /, **details: str
) -> Owed:
    """A clash that is also met by any of the `decisions` that was made with both entries in view."""
    causes = op.ledger.causes
    informed = [entry.at for entry in decisions if causes.saw(entry, one) and causes.saw(entry, other)]
    owed = clash(one, other, op.posture.marks, rule, **details)
    owed.met = earliest(owed.met, *informed)
    return owed


def _entries_that_may_clash(situation: Situation, op: Operation) -> list[Entry]:
    if not op.ledger.causes.forked:
        return []
    return sorted(op.about(("incident", situation.incident.id)), key=logical_order)


def _entries_by_patient(situation: Situation, op: Operation) -> dict[str, list[Entry]]:
    by_patient = defaultdict(list)
    for entry in _entries_that_may_clash(situation, op):
        if isinstance(entry.fact, PatientFact) and entry.fact.patient in situation.incident.patients:
            by_patient[entry.fact.patient].append(entry)
    return by_patient


@clash_rule(
    "clash-triage",
    about=scopes.INCIDENT,
    title="Two laptops gave a patient two categories",
    blanks=("patient", "one", "other", "now"),
    command="retriage",
    label="Triage again",
    accept_label="It stands",
)
def _two_categories(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for patient_id, entries in _entries_by_patient(situation, op).items():
        patient = situation.incident.patients[patient_id]
        categories = {entry.id: entry.fact.category for entry in entries if isinstance(entry.fact, Retriaged)}
        retriages = [entry for entry in entries if entry.id in categories]
        for first, second in _rival_pairs(retriages, op):
            one = categories[first.id]
            other = categories[second.id]
            if one is other:
                continue
            details = {"now": patient.category.label, "patient": patient.label, "one": one.label, "other": other.label}
            owed = about_patient(_until_decided("clash-triage", first, second, retriages, op, **details), patient)
            owed.values["category"] = min(one, other, key=_GRAVEST_FIRST.index)
            yield owed


@clash_rule(
    "clash-released",
    about=scopes.INCIDENT,
    title="One laptop released a patient that another did not",
    blanks=("patient", "other", "now"),
    command="send",
    label="Send",
    accept_label="It stands",
)
def _released_or_not(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for patient_id, entries in _entries_by_patient(situation, op).items():
        patient = situation.incident.patients[patient_id]
        moves = [entry for entry in entries if isinstance(entry.fact, _MOVES)]
        releases = [entry for entry in moves if isinstance(entry.fact, PatientReleased)]
        changes = [entry for entry in entries if isinstance(entry.fact, (Retriaged, *_MOVES))]
        for release in releases:
            unseen = [entry for entry in changes if op.ledger.causes.apart(release, entry)]
            conflict = _conflict_with_release(unseen[-1]) if unseen else ""
            if conflict:
                details = {"patient": patient.label, "other": conflict, "now": patient.status}
                owed = _until_decided("clash-released", release, unseen[-1], moves, op, **details)
                yield about_patient(owed, patient)


def _conflict_with_release(entry: Entry) -> str:
    """What the other station did with the patient. Empty if that agrees with releasing them."""
    if isinstance(entry.fact, PatientReleased):
        return ""
    if not isinstance(entry.fact, Retriaged):
        return "sent to a hospital"
    if entry.fact.category is Category.MINOR:
        return ""
    return f"made {entry.fact.category.label}"


@clash_rule(
    "clash-count",
    about=scopes.INCIDENT,
    title="Two laptops counted an incident differently",
    blanks=("one", "other", "now"),
    command="count",
    label="Count again",
    accept_label="It stands",
)
def _two_counts(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    entries = _entries_that_may_clash(situation, op)
    figures = {
        entry.id: entry.fact.counts
        for entry in entries
        if isinstance(entry.fact, Counted) and entry.fact.group == "all"
    }
    counts = [entry for entry in entries if entry.id in figures]
    for first, second in _rival_pairs(counts, op):
        one = figures[first.id]
        other = figures[second.id]
        if all(one[category] == other[category] for category in one.keys() & other.keys()):
            continue
        now = {category: situation.incident.tally(category).total for category in PLANNED}
        details = {"one": by_category(one), "other": by_category(other), "now": by_category(now)}
        owed = _until_decided("clash-count", first, second, counts, op, **details)
        for category in PLANNED:
            highest = max(one.get(category, 0), other.get(category, 0), now[category])
            owed.values[str(category)] = str(highest)
        yield owed


@clash_rule(
    "clash-door",
    about=scopes.INCIDENT,
    title="Two laptops gave a hospital two statuses",
    blanks=("hospital", "one", "other", "now"),
    command="hospital",
    label="Say which",
    accept_label="It stands",
)
def _two_hospital_statuses(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Hospitals are shared, so the first incident has the duty for all."""
    if not op.ledger.causes.forked or situation.incident.id != next(iter(op.incidents)):
        return
    reports_by_hospital: dict[str, list[Entry]] = defaultdict(list)
    statuses: dict[str, Door] = {}
    for entry in sorted(op.about(BEDS), key=logical_order):
        if isinstance(entry.fact, DoorSet):
            reports_by_hospital[entry.fact.hospital].append(entry)
            statuses[entry.id] = entry.fact.status
    for hospital, reports in reports_by_hospital.items():
        for first, second in _rival_pairs(reports, op):
            one = statuses[first.id]
            other = statuses[second.id]
            if one is other:
                continue
            name = op.hospital_title(hospital)
            details = {"hospital": name, "one": one, "other": other, "now": op.hospital_news[hospital].door}
            owed = _until_decided("clash-door", first, second, reports, op, **details)
            owed.subject = name
            owed.values = {"hospital": f"{name} [{hospital}]", "status": max(one, other, key=list(Door).index)}
            yield owed
