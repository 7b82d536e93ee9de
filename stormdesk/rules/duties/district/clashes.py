"""What two stations decided apart, and a person must settle. Both entries stand meanwhile."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import combinations
from typing import Any

from stormdesk.model.calls.addresses import place_of, same_place
from stormdesk.model.calls.call import Assignment, Call, Status
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
    Held,
    Joined,
    Noted,
    Parted,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientArrived, PatientFact, PatientFound, PatientSent
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.marks.marks import Marks
from stormdesk.model.narration import narrate, narrate_action
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.hospital import PLANNED
from stormdesk.model.units.unit import Unit
from stormdesk.rules.casualty.situation import Casualties
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.duties.duty import DONE, Owed, Rule, done_at

Find = Callable[[Any, DutyPolicy, Operation], Iterator[Owed]]
PATIENTS, UNDOS = ("clashes", "patients"), ("clashes", "undos")
_STATIONS = ("here", "there")
_UPDATES = (Noted, Ranked, Flagged, Held, Joined, Corrected, Covered)
_TO_SETTLE = {Status.CLOSED: "reopen", Status.CANCELED: "reopen", Status.REPEAT: "separate"}
_TYPED_TWICE_WITHIN = timedelta(hours=2)


def clash(a: Entry, b: Entry, op: Operation, marks: Marks, rule: str, /, **details: str) -> Owed:
    """It is due from the earlier of the two, so that one fast clock cannot put it off."""
    token = " ".join(sorted((a.id, b.id)))
    at = min(a.recorded, b.recorded)
    words = tuple((details | {"here": a.station, "there": b.station}).items())
    return Owed(at, at, done_at(marks, rule, token), words, part=token, covers=(token,))


def sending(assignment: Assignment, op: Operation) -> Entry:
    steps = (e for e in op.entries_of(assignment.call) if isinstance(e.fact, Staged))
    return min((e for e in steps if logical_order(e) >= assignment.rank and _is_of(e, assignment)), key=logical_order)


def _is_of(entry: Entry, assignment: Assignment) -> bool:
    return isinstance(entry.fact, Staged) and entry.fact.assignment in assignment.ids


def sent_apart(unit: Unit, other: Assignment, op: Operation) -> bool:
    if not (op.ledger.causes.forked and unit.current) or unit.current.from_cad or other.from_cad:
        return False
    return op.ledger.causes.apart(sending(other, op), sending(unit.current, op))


def _unit_twice(unit: Unit, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for other in unit.also_on:
        if unit.current and sent_apart(unit, other, op):
            numbers = {"number": op.number_of(other.call), "other": op.number_of(unit.current.call)}
            owed = clash(sending(other, op), sending(unit.current, op), op, unit.marks, "clash-unit", **numbers)
            yield owed._replace(values={"call": numbers["number"]})


def _two_priorities(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    if len(ranks := [op.ledger.find(each) for each in scene.call.rivals]) == 2 and ranks[0] and ranks[1]:
        higher, lower = (each.fact.verdict.priority.label for each in ranks if each and isinstance(each.fact, Ranked))
        yield clash(ranks[0], ranks[1], op, scene.marks, "clash-priority", higher=higher, lower=lower)


def _two_corrections(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The later one holds, and may have put a lesser nature or a wrong address in place of the other."""
    typed = [e for e in sorted(op.entries_of(scene.call.id), key=logical_order) if not e.via]
    for field in ("nature", "address"):
        given = [(e, str(e.fact.value)) for e in typed if isinstance(e.fact, Corrected) and e.fact.field == field]
        for entry, value in given[:-1]:
            last, standing = given[-1]
            alike = key_of(value) == key_of(standing) or (
                field == "address" and same_place(place_of(value), place_of(standing))
            )
            if not alike and not any(op.ledger.causes.saw(later, entry) for later, _ in given):
                words = {"one": brief(standing, 40), "other": brief(value, 40)}
                owed = clash(last, entry, op, scene.marks, "clash-detail", **words)
                yield owed._replace(values={"field": field, "value": value})
                break


def _is_ending(entry: Entry, call: Call) -> bool:
    fact = entry.fact
    cleared = isinstance(fact, Staged) and fact.stage is Stage.CLEARED and call.status is Status.CLOSED
    joined = isinstance(fact, Joined) and fact.call == call.id and call.status is Status.REPEAT
    return cleared or joined or isinstance(fact, Closed | Canceled)


def _is_update(entry: Entry, call: Call) -> bool:
    """Of a repeat, only what does not carry over to the call that it was joined to."""
    fact = entry.fact
    if call.status is Status.REPEAT and not isinstance(fact, Staged | Ranked | CallMarked):
        return False
    if isinstance(fact, Staged):
        return fact.stage in (Stage.QUEUED, Stage.DISPATCHED)
    return isinstance(fact, _UPDATES) or (
        isinstance(fact, CallMarked) and fact.what not in (MarkKind.DONE, MarkKind.NOTIFIED)
    )


def _closed_and_updated(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """It is settled by closing, canceling or reopening the call with both in view, or by saying that it stands."""
    call, causes = scene.call, op.ledger.causes
    typed = sorted((e for e in op.entries_of(call.id) if not e.via), key=logical_order) if causes.forked else []
    decisions = [e for e in typed if isinstance(e.fact, Closed | Canceled | Restacked | Parted)]
    for ending in (each for each in reversed(typed) if _is_ending(each, call)):
        for update in (each for each in reversed(typed) if _is_update(each, call) and causes.apart(ending, each)):
            if not any(causes.saw(each, ending) and causes.saw(each, update) for each in decisions):
                words = {"update": brief(narrate(update, op), 80), "status": "open" if call.open else str(call.status)}
                owed = clash(ending, update, op, scene.marks, "clash-closed", **words)
                yield owed._replace(command=_TO_SETTLE.get(call.status, "close"))
            return


def _taking(call: Call, op: Operation) -> Entry:
    return min((e for e in op.entries_of(call.id) if isinstance(e.fact, Taken)), key=logical_order)


def _typed_twice(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The duty is the later call's. Their times prove little, since the two clocks may differ."""
    call, causes = scene.call, op.ledger.causes
    for other in (op.calls[each] for each in sorted(op.typed_near(call))) if causes.forked and call.typed else ():
        settled = other.id in call.separate_from or op.head(other) is op.head(call)
        close = other.open or abs(other.received - call.received) < _TYPED_TWICE_WITHIN
        alike = same_place(place_of(other.address), place_of(call.address)) or key_of(other.address) == key_of(
            call.address
        )
        if other is not call and close and alike and not settled:
            first, second = _taking(other, op), _taking(call, op)
            later = logical_order(first) < logical_order(second) or not other.open
            if later and causes.apart(first, second):
                owed = clash(first, second, op, scene.marks, "clash-repeat", other=other.number)
                yield owed._replace(values={"first": other.number})
                return


def _entries_of_patients(op: Operation) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry in sorted((e for each in op.incidents for e in op.about(("incident", each))), key=logical_order):
        if isinstance(entry.fact, PatientFact):
            found.setdefault(entry.fact.patient, []).append(entry)
    return found


def _patients(op: Operation) -> list[Patient]:
    return [each for incident in op.incidents.values() for each in incident.patients.values() if not each.released]


def _where(patient: Patient, op: Operation) -> str:
    return op.hospital_name(patient.hospital) if patient.hospital else "the scene"


def _last_moves(entries: list[Entry], op: Operation) -> list[tuple[Entry, str]]:
    """Of one patient's, those that no later one had seen; each with its hospital."""
    moves = [(e, e.fact.hospital) for e in entries if isinstance(e.fact, PatientSent | PatientArrived)]
    return [(e, to) for e, to in moves if not any(op.ledger.causes.saw(later, e) for later, _ in moves)]


def sent_two_ways(patient: Patient, op: Operation) -> bool:
    return len({to for _, to in _last_moves(_entries_of_patients(op).get(patient.id, []), op)}) > 1


def _one_tag(casualties: Casualties, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Either two records have one tag, or one record was sent two ways."""
    entries, causes, marks = _entries_of_patients(op), op.ledger.causes, op.posture.marks
    tagged: dict[str, Patient] = {}
    for patient in _patients(op):
        own = entries.get(patient.id, [])
        first = tagged.setdefault(key_of(patient.tag), patient) if patient.tag else patient
        found = [next(e for e in entries[each.id] if isinstance(e.fact, PatientFound)) for each in (first, patient)]
        if first is not patient and causes.apart(*found):
            words = {"patient": patient.label, "one": _where(first, op), "other": _where(patient, op)}
            values = {"patient": f"#{patient.number}", "reason": f"entered twice: see #{first.number}"}
            owed = clash(found[0], found[1], op, marks, "clash-patient", **words)
            yield owed._replace(
                subject=values["patient"], command="released", values=values, case=policy.cases.get("twice")
            )
        for (a, one), (b, other) in combinations(_last_moves(own, op), 2):
            if one != other:
                words = {"patient": patient.label, "one": op.hospital_name(one), "other": op.hospital_name(other)}
                words["now"] = _where(patient, op)
                owed = clash(a, b, op, marks, "clash-patient", **words)
                yield owed._replace(subject=f"#{patient.number}", values={"patient": f"#{patient.number}"})
                break


def _last_bed(casualties: Casualties, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A station that went over a capacity knowingly has already said why."""
    entries, moving = _entries_of_patients(op), _patients(op)
    for hospital in (op.hospitals[key] for key in sorted({each.hospital for each in moving} & op.hospitals.keys())):
        for category in filter(casualties.beds(hospital).over, PLANNED):
            there = [each for each in moving if (each.hospital, each.category) == (hospital.id, category)]
            sent = ((each, [e for e in entries[each.id] if isinstance(e.fact, PatientSent)]) for each in there)
            sends = sorted(
                ((own[-1], each) for each, own in sent if own), key=lambda pair: logical_order(pair[0]), reverse=True
            )
            apart = (pair for pair in combinations(sends, 2) if op.ledger.causes.apart(pair[0][0], pair[1][0]))
            if pair := next(apart, None):
                (b, patient), (a, _) = pair
                words = {"hospital": hospital.label, "category": category.label, "patient": patient.label}
                owed = clash(a, b, op, op.posture.marks, "clash-bed", **words)
                yield owed._replace(subject=f"#{patient.number}", values={"patient": f"#{patient.number}"})


def _overruled(_: None, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    ledger = op.ledger
    for undo, work in ledger.foundations.overruled.values():
        if not ledger.undone_by(undo):
            action = brief(narrate_action(list(ledger.targets(undo)), op), 60)
            owed = clash(undo, work, op, op.posture.marks, "clash-undo", action=action)
            met = done_at(op.posture.marks, "clash-undo", undo.id)
            yield owed._replace(raised=undo.recorded, met=met, part=undo.id, covers=(undo.id,))


def _rule(
    name: str,
    find: Find,
    command: str,
    label: str,
    *blanks: str,
    other: str = "",
    other_label: str = "",
    cases: tuple[str, ...] = (),
) -> Rule[Any]:
    return Rule(
        name,
        find,
        command,
        blanks=(*_STATIONS, *blanks),
        asks=command != DONE,
        label=label,
        other=other,
        other_label=other_label,
        shown="clash",
        cases=cases,
        outlasts=name == "clash-closed",
    )


OF_UNIT = (_rule("clash-unit", _unit_twice, "unassign", "Take it off one", "number", "other"),)
OF_CALL = (
    _rule("clash-priority", _two_priorities, "priority", "Rank it", "higher", "lower"),
    _rule(
        "clash-closed", _closed_and_updated, "reopen", "Reopen", "update", "status", other=DONE, other_label="It stands"
    ),
    _rule(
        "clash-detail",
        _two_corrections,
        "correct",
        "Correct it",
        "one",
        "other",
        other=DONE,
        other_label="The first stands",
    ),
    _rule("clash-repeat", _typed_twice, "same", "Join", "other", other=DONE, other_label="Two calls"),
)
OF_PATIENTS = (
    _rule(
        "clash-patient",
        _one_tag,
        "send",
        "Say where",
        "patient",
        "now",
        "one",
        "other",
        other=DONE,
        other_label="It stands",
        cases=("twice",),
    ),
    _rule(
        "clash-bed",
        _last_bed,
        "send",
        "Redirect",
        "hospital",
        "category",
        "patient",
        other=DONE,
        other_label="It can take them",
    ),
)
OF_UNDOS = (_rule("clash-undo", _overruled, DONE, "It stands", "action"),)
