"""What has been reported of a call, in the order it was learned, and which of it the crews have yet to hear."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Canceled, Closed, Corrected, Covered, Joined, Noted, Stage, Staged, Taken
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.natures.lookup import Natures, natures_of
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.reported_signs import ReportedSigns

# Where a report was made, if not in a mark.
NATURE = "nature"
NOTE = "note"

FROM_COMMAND = (MarkKind.SIZE_UP, MarkKind.PROGRESS)
ALWAYS_NEWS = frozenset({CallFinding.ENTRAPMENT, CallFinding.MANY_VICTIMS})  # a second report may be a second person
_THREATS_TO_LIFE = ALWAYS_NEWS | {CallFinding.FIRE, CallFinding.PATIENT, CallFinding.WATER}
_THREATS_TO_CREWS = frozenset({CallFinding.HAZARD, CallFinding.VIOLENCE})
_LEAVING = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
_FACTS_WITH_WORDS = (Taken, Corrected, Noted, CallMarked)
_REPORTING = r"(?::|reports?\b|reporting\b|advises\b|says\b|states\b|confirms\b|found\b|finds\b)"


class CallNews(Struct, frozen=True):
    """One thing said about a call."""

    id: str
    entry: Entry  # the entry that brought it to this call, which for a repeat may be the join
    source: str  # NATURE, NOTE, or the kind of its mark
    text: str
    account: ReportedSigns


class Alert(Struct, frozen=True):
    """A threat that was reported after the crews had gone."""

    report: CallNews
    crews: list[Assignment]  # none if dispatch's own units have the call
    to_life: bool  # somebody needs help, and it is not only a danger to the crews


class _RadioPhrases:
    """A policy's lists of phrases. Each phrase is its own key, so that a second one can be told from the first."""

    def __init__(self, policy: Policy) -> None:
        def indexed(phrases: Iterable[str]) -> PhraseLists:
            return PhraseLists({phrase: [phrase] for phrase in phrases}, policy.triage)

        self.grave = indexed(policy.radio.grave)
        self.safety = indexed(policy.radio.safety)
        self.working = indexed(policy.radio.working)
        self.people = indexed(policy.radio.people)
        self.people_safe = indexed(policy.radio.people_safe)


def _phrases(policy: Policy) -> _RadioPhrases:
    return _cached_phrases(natures_of(policy))  # a policy cannot be hashed, but its natures can


@lru_cache(maxsize=16)
def _cached_phrases(natures: Natures) -> _RadioPhrases:
    return _RadioPhrases(natures.policy)


def says_working(text: str, policy: Policy) -> bool:
    """Whether the text says that it is a working incident."""
    return bool(_phrases(policy).working.found_in(text))


def may_be_inside(text: str, policy: Policy) -> bool:
    """Whether the text puts people in a fire. "Baby in the back bedroom" needs no word for being trapped."""
    phrases = _phrases(policy)
    return bool(phrases.people.found_in(text)) and not phrases.people_safe.found_in(text)


# What has been reported


def reports(procedure: CallProcedure) -> list[CallNews]:
    """The reports of the call and its repeats. They follow the journal, not the clock: a late entry is still news."""
    op = procedure.op
    by_id: dict[str, CallNews] = {}
    for call in op.reports(procedure.call):
        entries = sorted(op.entries_of(call.id), key=logical_order)
        joins = []
        if call.id != procedure.call.id:
            joins = [entry for entry in entries if _joins(entry, call.id, op)]
        for entry in entries:
            report = _report_in(entry, procedure)
            if report is None:
                continue
            if joins:
                report = replace(report, entry=max(entry, joins[-1], key=logical_order))
            by_id.setdefault(report.id, report)
    return sorted(by_id.values(), key=lambda report: logical_order(report.entry))


def _joins(entry: Entry, repeat_id: str, op: Operation) -> bool:
    return isinstance(entry.fact, Joined) and op.canonical(entry.fact.call) == repeat_id


def _report_in(entry: Entry, procedure: CallProcedure) -> CallNews | None:
    policy = procedure.policy
    fact = entry.fact
    match fact:
        case Taken(nature=text) | Corrected(field="nature", value=str(text)):
            signs = natures_of(policy).triage.signs_in_text(text, True)
            if signs.victims >= policy.incident.least_victims:
                signs = signs._replace(findings=signs.findings | {CallFinding.MANY_VICTIMS})
            return CallNews(entry.id, entry, NATURE, text, signs)
        case Noted():
            return CallNews(fact.note, entry, NOTE, fact.text, procedure.account_of(fact.text))
        case CallMarked(what=MarkKind.ANSWER) if not is_denial(fact.text):
            text = answer_text(fact.ref, fact.text, policy)
            meaning = natures_of(policy).triage.answered(fact.ref, fact.text)
            return CallNews(entry.id, entry, fact.what, text, procedure.account_of(meaning))
        case CallMarked() if fact.what in (MarkKind.INFO, MarkKind.SAFETY, *FROM_COMMAND):
            return CallNews(entry.id, entry, fact.what, fact.text, procedure.account_of(fact.text))
    return None


def _new_threats(procedure: CallProcedure) -> Iterator[tuple[CallNews, bool]]:
    """Each report of a threat that no earlier report had given, and whether it is a threat to life."""
    policy = procedure.policy
    phrases = _phrases(policy)
    known: set[str] = set()  # the findings and phrases so far
    known_types: set[str] = set()
    known_texts: set[str] = set()
    for report in reports(procedure):
        findings = report.account.findings
        if CallFinding.FIRE in known and report.source != MarkKind.ANSWER and may_be_inside(report.text, policy):
            findings |= {CallFinding.ENTRAPMENT}
        types = {policy.triage.types[key].utility or key for key in report.account.types}
        grave = set(phrases.grave.keys_in(report.text))
        dangers = set(phrases.safety.keys_in(report.text))

        new_findings = findings - known
        if report.source != NATURE and key_of(report.text) not in known_texts:
            new_findings |= findings & ALWAYS_NEWS
        # "Still arcing" adds nothing to "wires down", but a gas leak does.
        same_hazard = findings & _THREATS_TO_CREWS == {CallFinding.HAZARD} and types <= known_types
        another_danger = not same_hazard and bool(dangers - known or CallFinding.HAZARD in findings)
        if new_findings & _THREATS_TO_LIFE or grave - known:
            yield report, True
        elif new_findings & _THREATS_TO_CREWS or another_danger or report.source == MarkKind.SAFETY:
            yield report, False

        known.update(findings, grave, dangers)
        known_types.update(types)
        known_texts.add(key_of(report.text))


# What the crews have yet to hear


def alerts(procedure: CallProcedure) -> list[Alert]:
    """Each new threat that reached the desk while crews were out, and that did not come from them."""
    call = procedure.call
    anything_added = call.notes or call.marks or call.repeats or call.earlier_natures or call.matched
    if not anything_added or not (call.assignments or call.covered):
        return []
    if not procedure.sent and not call.covered:
        return []
    entries = procedure.op.entries_of(call.id)
    if not (call.covered or call.repeats or _anything_said_since_dispatch(procedure.sent, entries)):
        return []
    endings = [entry for entry in entries if _ends_work(entry)]
    covers = [logical_order(entry) for entry in entries if isinstance(entry.fact, Covered)]
    found = []
    for report, to_life in _new_threats(procedure):
        crews = [assignment for assignment in procedure.sent if _was_out(assignment, report.entry, entries, endings)]
        # Dispatch already knows what was imported from its CAD.
        news_to_dispatch = call.covered and min(covers) < logical_order(report.entry) and not report.entry.via
        if (crews or news_to_dispatch) and not _is_from_the_scene(report, procedure):
            found.append(Alert(report, crews, to_life))
    return found


def _anything_said_since_dispatch(sent: list[Assignment], entries: list[Entry]) -> bool:
    """Mostly nothing has been, and then no words need be read."""
    first_time = sent[0].since
    first_order = min([_first_entered(assignment, entries) for assignment in sent])
    for entry in entries:
        is_later = entry.at > first_time or logical_order(entry) > first_order
        if is_later and isinstance(entry.fact, _FACTS_WITH_WORDS):
            return True
    return False


def _first_entered(assignment: Assignment, entries: list[Entry]) -> tuple[int, str, int]:
    """The logical order at which the desk first had the unit going. A step back-dated later does not change that."""
    orders = []
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, Staged) and fact.assignment in assignment.ids and fact.stage is not Stage.QUEUED:
            orders.append(logical_order(entry))
    return min(orders, default=assignment.order)


def _ends_work(entry: Entry) -> bool:
    if isinstance(entry.fact, Staged):
        return entry.fact.stage in _LEAVING
    return isinstance(entry.fact, Closed | Canceled)


def _was_out(assignment: Assignment, report: Entry, entries: list[Entry], endings: list[Entry]) -> bool:
    """Whether the unit had gone, and had not come back, when the report reached the desk."""
    report_order = logical_order(report)
    if assignment.since >= report.at and _first_entered(assignment, entries) > report_order:
        return False
    if assignment.ended is None:
        return True
    its_endings = [entry for entry in endings if entry.at == assignment.ended and _applies_to(entry, assignment)]
    # Two laptops' clocks may differ, so only a time that was stated can put the ending before the report.
    if assignment.ended < report.at and not any(entry.live for entry in its_endings):
        return False
    return not any(logical_order(entry) < report_order or entry.action_id == report.action_id for entry in its_endings)


def _applies_to(ending: Entry, assignment: Assignment) -> bool:
    """The end of a call ends every assignment on it."""
    return not isinstance(ending.fact, Staged) or ending.fact.assignment in assignment.ids


def _is_from_the_scene(report: CallNews, procedure: CallProcedure) -> bool:
    """Nobody needs to be told what they have just said."""
    if report.source != NOTE:
        return report.source in FROM_COMMAND
    speakers = ["command", *(assignment.unit for assignment in procedure.sent)]
    names = "|".join(map(re.escape, speakers))
    cited = rf"\s*(?:per (?:{names})\b|(?:{names})\s*{_REPORTING})"
    return bool(re.match(cited, report.text, re.IGNORECASE))
