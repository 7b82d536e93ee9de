"""Which calls may have a patient. In doubt, a call has one."""

from collections.abc import Callable, Iterator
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
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.views.redaction.sites import Sites, places_in
from stormdesk.views.redaction.wording import mentions_a_patient, vocabulary

_OF_A_PATIENT = (MarkKind.MEDEVAC, MarkKind.RUN_NUMBER, MarkKind.SECOND_MEDICAL, MarkKind.MISSING)
_OF_A_PERSON = frozenset(
    (CallFinding.PATIENT, CallFinding.ENTRAPMENT, CallFinding.WATER, CallFinding.VIOLENCE, CallFinding.MANY_VICTIMS)
)
_WRITTEN = ("nature", "address", "text", "reason", "outcome", "why", "value")


def with_patients(board: Board) -> set[str]:
    """Their ids, with those of their repeats and of other calls to the same place, which would give them away."""
    return calls_and_sites(board)[0]


def calls_and_sites(board: Board) -> tuple[set[str], Sites]:
    """Those calls, and every place where a patient was said to be."""
    op, tells = board.op, _telling(board)
    found = {call.id for call in op.calls.values() if _has_patient(call, op, tells)} | set(_scenes(op))
    sites = _sites_of(found, op, tells)
    for call in filter(None, map(op.call, list(found))):
        found.update(each.id for each in board.repeats.near(call.address, call.point, call.received))
    found.update(call.id for call in op.calls.values() if sites.has(call.address, call.point))
    heads = {op.head(call).id for call in filter(None, map(op.call, found))}
    return found | {call.id for call in op.calls.values() if op.head(call).id in heads}, sites


def _sites_of(call_ids: set[str], op: Operation, tells: Callable[[str], bool]) -> Sites:
    """Wherever those calls, their repeats, a scene or an undone call with a patient was ever said to be."""
    heads = {op.head(call).id for call in filter(None, map(op.call, call_ids))}
    sites = Sites()
    for fact in (entry.fact for entry in op.ledger.entries):
        places = list(places_in(fact))
        if places and isinstance(fact, CallFact):
            call = op.call(fact.call)
            if call and op.head(call).id not in heads:
                continue
            if call is None and not any(map(tells, _words_in(fact))):
                continue
        for address, point in places:
            sites.add(address, point)
    return sites


def may_have_a_patient(call: Call, board: Board) -> bool:
    """The same for one call, without reading the whole operation."""
    op, tells = board.op, _telling(board)
    reports = op.reports(op.head(call))
    near = (other for each in reports for other in board.repeats.near(each.address, each.point, each.received))
    scenes = {op.canonical(each.call) for each in op.incidents.values()}
    scenes.update(op.canonical(each.call) for each in op.maydays.values())
    sites = Sites()
    for incident in op.incidents.values():
        sites.add(incident.place, incident.point)
    if any(sites.has(each.address, each.point) for each in reports):
        return True
    return any(each.id in scenes or _has_patient(each, op, tells) for each in chain(reports, near))


def _telling(board: Board) -> Callable[[str], bool]:
    @cache
    def tells(text: str) -> bool:
        if not _OF_A_PERSON.isdisjoint(board.triage.account(text, True).findings):
            return True
        return mentions_a_patient(text) or _is_of_a_patient(board.triage.rank(text, (), ""))

    return tells


def _scenes(op: Operation) -> Iterator[str]:
    for entry in op.ledger.entries:
        if isinstance(fact := entry.fact, IncidentOpened | ScenePlaced):
            yield op.canonical(fact.call)
        elif isinstance(fact, MaydayMarked) and fact.what == MarkKind.LINKED:
            yield op.canonical(fact.ref)


def _has_patient(call: Call, op: Operation, tells: Callable[[str], bool]) -> bool:
    if call.priority is Priority.UNTRIAGED or call.call_type not in vocabulary().open_types:
        return True
    if call.marks.of(*_OF_A_PATIENT) or any(_type_of(each.unit, op) == "ambulance" for each in call.assignments):
        return True
    written = [entry.fact for entry in (*op.entries_of(call.id), *op.ledger.written_about(("call", call.id)))]
    verdicts = [fact.verdict for fact in written if isinstance(fact, Taken | Ranked)]
    texts = {text for fact in written for text in _words_in(fact)}
    return any(_is_of_a_patient(each) or mentions_a_patient(each.reason) for each in verdicts) or any(map(tells, texts))


def _words_in(fact: Fact) -> list[str]:
    """A script is the policy's wording, and says nothing new of the call."""
    if isinstance(fact, CallMarked) and fact.what == MarkKind.DONE:
        return []
    return [text for field in _WRITTEN if isinstance(text := getattr(fact, field, ""), str) and text]


def _is_of_a_patient(verdict: Verdict) -> bool:
    return verdict.reason.startswith("life threat") or verdict.call_type not in ("", *vocabulary().open_types)


def _type_of(name: str, op: Operation) -> str:
    unit = op.units.get(key_of(name))
    return unit.type if unit else unit_type(name, "", op.policy.units)
