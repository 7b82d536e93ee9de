"""What two stations said, apart, of one patient, one count or one hospital. Each button offers the graver."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import combinations
from typing import Any

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.incidents.facts import (
    Counted,
    PatientArrived,
    PatientFact,
    PatientReleased,
    PatientSent,
    Retriaged,
)
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import BEDS, Door, DoorSet
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.district.clashes import Find, clash
from stormdesk.rules.duties.duty import DONE, Owed, Rule, earliest

_GRAVEST_FIRST = (Category.IMMEDIATE, Category.EXPECTANT, Category.DELAYED, Category.MINOR, Category.DECEASED)
_MOVES = (PatientSent, PatientArrived, PatientReleased)


def _rivals(entries: Sequence[Entry], op: Operation) -> Iterator[tuple[Entry, Entry]]:
    """Each station's last word on one thing before it heard the other's."""
    causes = op.ledger.causes
    for one, other in combinations(entries, 2):
        if causes.apart(one, other) and all(causes.saw(each, one) == causes.saw(each, other) for each in entries):
            yield one, other


def _settled(one: Entry, other: Entry, entries: Sequence[Entry], op: Operation) -> datetime | None:
    """When someone decided it with both in view."""
    causes = op.ledger.causes
    return earliest(*(each.at for each in entries if causes.saw(each, one) and causes.saw(each, other)))


def _owed(rule: str, pair: tuple[Entry, Entry], deciding: Sequence[Entry], op: Operation, **details: str) -> Owed:
    owed = clash(*pair, op, op.posture.marks, rule, **details)
    return owed._replace(met=earliest(owed.met, _settled(*pair, deciding, op)))


def _entries(situation: Situation, op: Operation) -> list[Entry]:
    if not op.ledger.causes.forked:
        return []
    return sorted(op.about(("incident", situation.incident.id)), key=logical_order)


def _by_patient(situation: Situation, op: Operation) -> dict[str, list[Entry]]:
    found = defaultdict(list)
    for entry in _entries(situation, op):
        if isinstance(entry.fact, PatientFact) and entry.fact.patient in situation.incident.patients:
            found[entry.fact.patient].append(entry)
    return found


def _two_categories(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for key, entries in _by_patient(situation, op).items():
        patient = situation.incident.patients[key]
        said = {each.id: each.fact.category for each in entries if isinstance(each.fact, Retriaged)}
        retriages = [each for each in entries if each.id in said]
        for pair in _rivals(retriages, op):
            one, other = (said[each.id] for each in pair)
            if one is not other:
                words = {"patient": patient.label, "one": one.label, "other": other.label}
                owed = _owed("clash-triage", pair, retriages, op, now=patient.category.label, **words)
                number, graver = f"#{patient.number}", min(one, other, key=_GRAVEST_FIRST.index)
                yield owed._replace(subject=number, values={"patient": number, "category": graver})


def _released_or_not(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for key, entries in _by_patient(situation, op).items():
        patient = situation.incident.patients[key]
        moves = [each for each in entries if isinstance(each.fact, _MOVES)]
        for release in (each for each in moves if isinstance(each.fact, PatientReleased)):
            unseen = [each for each in entries if op.ledger.causes.apart(release, each)]
            unseen = [each for each in unseen if isinstance(each.fact, (Retriaged, *_MOVES))]
            if unseen and (other := _against_release(unseen[-1])):
                words = {"patient": patient.label, "other": other, "now": patient.status}
                owed = _owed("clash-released", (release, unseen[-1]), moves, op, **words)
                yield owed._replace(subject=f"#{patient.number}", values={"patient": f"#{patient.number}"})


def _against_release(entry: Entry) -> str:
    if isinstance(entry.fact, Retriaged):
        return "" if entry.fact.category is Category.MINOR else f"made {entry.fact.category.label}"
    return "" if isinstance(entry.fact, PatientReleased) else "sent to a hospital"


def _two_counts(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    entries = _entries(situation, op)
    said = {e.id: e.fact.counts for e in entries if isinstance(e.fact, Counted) and e.fact.group == "all"}
    counts = [each for each in entries if each.id in said]
    for pair in _rivals(counts, op):
        one, other = (said[each.id] for each in pair)
        if any(one[category] != other[category] for category in one.keys() & other.keys()):
            now = {category: situation.incident.tally(category).total for category in PLANNED}
            words = {"one": by_category(one), "other": by_category(other), "now": by_category(now)}
            most = {str(each): str(max(one.get(each, 0), other.get(each, 0), now[each])) for each in PLANNED}
            yield _owed("clash-count", pair, counts, op, **words)._replace(values=most)


def _two_doors(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Hospitals are shared, so the first incident has the duty for all."""
    if not op.ledger.causes.forked or situation.incident.id != next(iter(op.incidents)):
        return
    reports: dict[str, list[Entry]] = defaultdict(list)
    said: dict[str, Door] = {}
    for entry in sorted(op.about(BEDS), key=logical_order):
        if isinstance(entry.fact, DoorSet):
            reports[entry.fact.hospital].append(entry)
            said[entry.id] = entry.fact.status
    for key, entries in reports.items():
        for pair in _rivals(entries, op):
            one, other = (said[each.id] for each in pair)
            if one is not other:
                name, now = op.hospital_name(key), op.hospital_news[key].door
                owed = _owed("clash-door", pair, entries, op, hospital=name, one=one, other=other, now=now)
                graver = max(one, other, key=list(Door).index)
                yield owed._replace(subject=name, values={"hospital": f"{name} [{key}]", "status": graver})


def _rule(name: str, find: Find, command: str, label: str, *blanks: str) -> Rule[Any]:
    blanks = ("here", "there", "other", "now", *blanks)
    return Rule(name, find, command, blanks, asks=True, label=label, other=DONE, other_label="It stands", shown="clash")


RULES = (
    _rule("clash-triage", _two_categories, "retriage", "Triage again", "patient", "one"),
    _rule("clash-released", _released_or_not, "send", "Send", "patient"),
    _rule("clash-count", _two_counts, "count", "Count again", "one"),
    _rule("clash-door", _two_doors, "hospital", "Say which", "hospital", "one"),
)
