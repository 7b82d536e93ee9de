"""Which calls may have a patient. In doubt, a call has one."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import CallFact, Ranked, Taken
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentOpened, ScenePlaced
from stormdesk.model.marks.facts import CallMarked, MarkKind, MaydayMarked
from stormdesk.model.operation import Operation
from stormdesk.model.publicity import Public, decisions_of
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.views.redaction.sites import Sites, places_in
from stormdesk.views.redaction.vocabulary import OPEN_TYPES
from stormdesk.views.redaction.wording import mentions_a_patient

_PATIENT_MARKS = (MarkKind.MEDEVAC, MarkKind.RUN_NUMBER, MarkKind.SECOND_MEDICAL, MarkKind.MISSING)
_PATIENT_FINDINGS = frozenset(
    (CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.WATER, CallFinding.VIOLENCE, CallFinding.MANY_VICTIMS)
)
# The text fields that do not describe what happened. Every other is read, so that no new kind of entry is overlooked.
_NOT_DESCRIPTIONS = ("caller", "phone", "place", "cad_id", "cad_priority", "unit", "what", "ref", "words", "dismissed")

_TextTest = Callable[[str], bool]  # whether some words tell of a patient


def with_patients(board: Board) -> set[str]:
    """The ids of the calls that may have a patient, and of the repeats and neighbors that would give them away."""
    call_ids, _ = calls_and_sites(board)
    return call_ids


def calls_and_sites(board: Board) -> tuple[set[str], Sites]:
    """The ids that `with_patients` gives, and every place where a patient was said to be."""
    op = board.op
    tells_of_patient = _text_test(board)
    call_ids = {call.id for call in op.calls.values() if _has_patient(call, op, tells_of_patient)}
    call_ids.update(_scene_call_ids(op))
    sites = _sites_of(call_ids, op, tells_of_patient)

    for call in _calls(call_ids, op):
        call_ids.update(other.id for other in board.repeats.near(call.address, call.point, call.received))
    call_ids.update(call.id for call in op.calls.values() if sites.has(call.address, call.point))
    heads = _head_ids(call_ids, op)
    call_ids.update(call.id for call in op.calls.values() if op.head(call).id in heads)
    return call_ids, sites


def may_have_a_patient(call: Call, board: Board) -> bool:
    """The same judgment as `with_patients` for one call, without reading the whole operation."""
    op = board.op
    reports = op.reports(op.head(call))
    sites = Sites()
    for incident in op.incidents.values():
        sites.add(incident.place, incident.point)
    if any(sites.has(report.address, report.point) for report in reports):
        return True

    scene_ids = {op.canonical(incident.call) for incident in op.incidents.values()}
    scene_ids.update(op.canonical(mayday.call) for mayday in op.maydays.values())
    near = chain.from_iterable(board.repeats.near(report.address, report.point, report.received) for report in reports)
    tells_of_patient = _text_test(board)
    return any(other.id in scene_ids or _has_patient(other, op, tells_of_patient) for other in chain(reports, near))


def _calls(call_ids: Iterable[str], op: Operation) -> list[Call]:
    """The calls with these ids, less any that were undone."""
    return [call for call in map(op.call, call_ids) if call]


def _head_ids(call_ids: Iterable[str], op: Operation) -> set[str]:
    return {op.head(call).id for call in _calls(call_ids, op)}


def _sites_of(call_ids: set[str], op: Operation, tells_of_patient: _TextTest) -> Sites:
    """Wherever those calls, their repeats, a scene or an undone call with a patient was ever said to be."""
    heads = _head_ids(call_ids, op)
    sites = Sites()
    for entry in op.ledger.entries:
        fact = entry.fact
        places = list(places_in(fact))
        if places and isinstance(fact, CallFact):
            call = op.call(fact.call)
            if call and op.head(call).id not in heads:
                continue
            if call is None and not any(map(tells_of_patient, _texts_in(fact))):
                continue
        for address, point in places:
            sites.add(address, point)
    return sites


def _text_test(board: Board) -> _TextTest:
    @cache
    def tells_of_patient(text: str) -> bool:
        if not _PATIENT_FINDINGS.isdisjoint(board.triage.signs_in_text(text, True).findings):
            return True
        return mentions_a_patient(text) or _implies_a_patient(board.triage.rank(text, (), ""))

    return tells_of_patient


def _scene_call_ids(op: Operation) -> Iterator[str]:
    """The calls that an incident or a Mayday was ever tied to."""
    for entry in op.ledger.entries:
        fact = entry.fact
        if isinstance(fact, IncidentOpened | ScenePlaced):
            yield op.canonical(fact.call)
        elif isinstance(fact, MaydayMarked) and fact.what == MarkKind.LINKED:
            yield op.canonical(fact.ref)


def _has_patient(call: Call, op: Operation, tells_of_patient: _TextTest) -> bool:
    """Whether the call's own record, undone entries included, suggests a patient."""
    if call.priority is Priority.UNTRIAGED or call.call_type not in OPEN_TYPES:
        return True
    if call.marks.of(*_PATIENT_MARKS):
        return True
    if any(_unit_type(assignment.unit, op) == "ambulance" for assignment in call.assignments):
        return True
    facts = [entry.fact for entry in (*op.entries_of(call.id), *op.ledger.written_about(("call", call.id)))]
    verdicts = [fact.verdict for fact in facts if isinstance(fact, Taken | Ranked)]
    if any(_implies_a_patient(verdict) or mentions_a_patient(verdict.reason) for verdict in verdicts):
        return True
    texts = {text for fact in facts for text in _texts_in(fact)}
    return any(map(tells_of_patient, texts))


def _texts_in(fact: Fact) -> list[str]:
    if isinstance(fact, CallMarked) and fact.what == MarkKind.DONE:
        return []  # a script that was read is the policy's wording, and says nothing new of the call
    texts = []
    for field, decision in decisions_of(type(fact)).items():
        if decision is Public.AS_IS or field in _NOT_DESCRIPTIONS:
            continue
        value = getattr(fact, field)
        if isinstance(value, str) and value:
            texts.append(value)
    return texts


def _implies_a_patient(verdict: Verdict) -> bool:
    if verdict.reason.startswith("life threat"):
        return True
    return bool(verdict.call_type) and verdict.call_type not in OPEN_TYPES


def _unit_type(name: str, op: Operation) -> str:
    unit = op.units.get(key_of(name))
    return unit.type if unit else unit_type(name, "", op.policy.units)
