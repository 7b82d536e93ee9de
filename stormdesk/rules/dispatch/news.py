"""What has been reported of a call, in the order it was learned, and which of it the crews have yet to hear."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Canceled, Closed, Corrected, Covered, Joined, Noted, Stage, Staged, Taken
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.policy.policy import Policy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.intake import answer_text, is_denial
from stormdesk.rules.dispatch.natures import Natures, natures_of
from stormdesk.rules.triage.phrase_lists import PhraseLists
from stormdesk.rules.triage.reported_signs import ReportedSigns

NATURE, NOTE = "nature", "note"  # where a report was made, if not in a mark
FROM_COMMAND = (MarkKind.SIZE_UP, MarkKind.PROGRESS)
ALWAYS_NEWS = frozenset({CallFinding.ENTRAPMENT, CallFinding.MANY_VICTIMS})  # a second report may be a second person
_TO_LIFE = ALWAYS_NEWS | {CallFinding.FIRE, CallFinding.PATIENT, CallFinding.WATER}
_TO_CREWS = frozenset({CallFinding.HAZARD, CallFinding.VIOLENCE})
_LEAVING = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
_WITH_WORDS = (Taken, Corrected, Noted, CallMarked)
_REPORTING = r"(?::|reports?\b|reporting\b|advises\b|says\b|states\b|confirms\b|found\b|finds\b)"


class CallNews(NamedTuple):
    """One thing said about a call."""

    id: str
    entry: Entry  # that brought it to this call, which for a repeat may be the join
    source: str  # NATURE, NOTE, or what its mark says
    text: str
    account: ReportedSigns


class Alert(NamedTuple):
    """A threat that was reported after the crews had gone."""

    report: CallNews
    crews: list[Assignment]  # none if dispatch's own units have the call
    to_life: bool  # somebody needs help, and it is not only a danger to the crews


class _Wording(NamedTuple):
    """A policy's phrases, each under its own name so that a second one can be told from the first."""

    grave: PhraseLists
    safety: PhraseLists
    working: PhraseLists
    people: PhraseLists
    people_safe: PhraseLists


@lru_cache(maxsize=16)
def _wording(natures: Natures) -> _Wording:
    radio, triage = natures.policy.radio, natures.policy.triage
    lists = (radio.grave, radio.safety, radio.working, radio.people, radio.people_safe)
    return _Wording(*(PhraseLists({phrase: [phrase] for phrase in each}, triage) for each in lists))


def reports(scene: CallProcedure) -> list[CallNews]:
    """With those of its repeats. They follow the journal and not the clock, since a late entry is still news."""
    op, found = scene.op, dict[str, CallNews]()
    for call in op.reports(scene.call):
        entries = sorted(op.entries_of(call.id), key=logical_order)
        joins = [e for e in entries if isinstance(e.fact, Joined) and op.canonical(e.fact.call) == call.id]
        for entry in entries:
            if report := _report_in(entry, scene):
                if joins and call.id != scene.call.id:
                    report = report._replace(entry=max(entry, joins[-1], key=logical_order))
                found.setdefault(report.id, report)
    return sorted(found.values(), key=lambda report: logical_order(report.entry))


def _report_in(entry: Entry, scene: CallProcedure) -> CallNews | None:
    match fact := entry.fact:
        case Taken(nature=text) | Corrected(field="nature", value=str(text)):
            account = natures_of(scene.policy).triage.account(text, True)
            if account.victims >= scene.policy.incident.least_victims:
                account = account._replace(findings=account.findings | {CallFinding.MANY_VICTIMS})
            return CallNews(entry.id, entry, NATURE, text, account)
        case Noted():
            return CallNews(fact.note, entry, NOTE, fact.text, scene.account_of(fact.text))
        case CallMarked(what=MarkKind.ANSWER) if not is_denial(fact.text):
            text = answer_text(fact.ref, fact.text, scene.policy)
            meaning = natures_of(scene.policy).triage.answered(fact.ref, fact.text)
            return CallNews(entry.id, entry, fact.what, text, scene.account_of(meaning))
        case CallMarked() if fact.what in (MarkKind.INFO, MarkKind.SAFETY, *FROM_COMMAND):
            return CallNews(entry.id, entry, fact.what, fact.text, scene.account_of(fact.text))
    return None


def says_working(text: str, policy: Policy) -> bool:
    return bool(_wording(natures_of(policy)).working.found_in(text))


def may_be_inside(text: str, policy: Policy) -> bool:
    """Said of a fire, "baby in the back bedroom" needs no word for being trapped."""
    wording = _wording(natures_of(policy))
    return bool(wording.people.found_in(text)) and not wording.people_safe.found_in(text)


def alerts(scene: CallProcedure) -> list[Alert]:
    call = scene.call
    anything_added = call.notes or call.marks or call.repeats or call.earlier_natures or call.matched
    if not anything_added or not (scene.sent or call.covered):
        return []
    entries = scene.op.entries_of(call.id)
    if not (call.covered or call.repeats or _heard_more(scene.sent, entries)):
        return []
    endings = [entry for entry in entries if _ends_work(entry)]
    covers = [logical_order(entry) for entry in entries if isinstance(entry.fact, Covered)]
    found = []
    for report, to_life in _new_threats(scene):
        crews = [each for each in scene.sent if _was_out(each, report.entry, entries, endings)]
        with_dispatch = call.covered and min(covers) < logical_order(report.entry) and not report.entry.via
        if (crews or with_dispatch) and not _is_from_the_scene(report, scene):
            found.append(Alert(report, crews, to_life))
    return found


def _heard_more(sent: list[Assignment], entries: list[Entry]) -> bool:
    """Whether anything at all was said after the first unit went. Mostly not, and then no words need be read."""
    since, rank = sent[0].since, min(_first_entered(each, entries) for each in sent)
    said = (entry for entry in entries if isinstance(entry.fact, _WITH_WORDS))
    return any(entry.at > since or logical_order(entry) > rank for entry in said)


def _first_entered(assignment: Assignment, entries: list[Entry]) -> tuple[int, str, int]:
    """When the desk first had the unit going. A step that is back-dated later does not change that."""
    steps = ((entry, entry.fact) for entry in entries if isinstance(entry.fact, Staged))
    own = (entry for entry, step in steps if step.assignment in assignment.ids and step.stage is not Stage.QUEUED)
    return min(map(logical_order, own), default=assignment.rank)


def _new_threats(scene: CallProcedure) -> Iterator[tuple[CallNews, bool]]:
    """Each report of a threat that no earlier one had given, and whether it is a threat to life."""
    wording, known = _wording(natures_of(scene.policy)), set[str]()
    for report in reports(scene):
        findings = report.account.findings
        if CallFinding.FIRE in known and report.source != MarkKind.ANSWER and may_be_inside(report.text, scene.policy):
            findings |= {CallFinding.ENTRAPMENT}
        types = {f"type {scene.policy.triage.types[each].utility or each}" for each in report.account.types}
        grave, dangers = set(wording.grave.keys_in(report.text)), set(wording.safety.keys_in(report.text))
        new = findings - known
        if report.source != NATURE and f"said {key_of(report.text)}" not in known:
            new |= findings & ALWAYS_NEWS
        # "Still arcing" adds nothing to "wires down", but a gas leak does.
        same_hazard = findings & _TO_CREWS == {CallFinding.HAZARD} and types <= known
        another_danger = not same_hazard and bool(dangers - known or CallFinding.HAZARD in findings)
        if new & _TO_LIFE or grave - known:
            yield report, True
        elif new & _TO_CREWS or another_danger or report.source == MarkKind.SAFETY:
            yield report, False
        known.update(findings, types, grave, dangers, [f"said {key_of(report.text)}"])


def _ends_work(entry: Entry) -> bool:
    fact = entry.fact
    return isinstance(fact, Closed | Canceled) or (isinstance(fact, Staged) and fact.stage in _LEAVING)


def _was_out(assignment: Assignment, report: Entry, entries: list[Entry], endings: list[Entry]) -> bool:
    """Whether the unit had gone, and had not come back, when the report reached the desk."""
    order = logical_order(report)
    if assignment.since >= report.at and _first_entered(assignment, entries) > order:
        return False
    if assignment.ended is None:
        return True
    own = [
        entry
        for entry in endings
        if entry.at == assignment.ended and getattr(entry.fact, "assignment", assignment.id) in assignment.ids
    ]
    # Two laptops' clocks may differ, so only a time that was stated can put the ending before the report.
    if assignment.ended < report.at and not any(entry.live for entry in own):
        return False
    return not any(logical_order(entry) < order or entry.action_id == report.action_id for entry in own)


def _is_from_the_scene(report: CallNews, scene: CallProcedure) -> bool:
    """Nobody needs to be told what they have just said."""
    if report.source != NOTE:
        return report.source in FROM_COMMAND
    names = "|".join(re.escape(name) for name in ("command", *(each.unit for each in scene.sent)))
    cited = rf"\s*(?:per (?:{names})\b|(?:{names})\s*{_REPORTING})"
    return bool(re.match(cited, report.text, re.IGNORECASE))
