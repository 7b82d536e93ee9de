"""What is notable enough for a person's activity log, and how like entries share one line of it."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import timedelta
from typing import Any

from stormdesk.model.calls.facts import (
    CallFact,
    Closed,
    Flagged,
    Held,
    Noted,
    Paged,
    Parted,
    Ranked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import (
    Contacted,
    ContactResult,
    PatientAmended,
    PatientArrived,
    PatientFound,
    PatientSent,
    Retriaged,
)
from stormdesk.model.incidents.resource_facts import RequestDetailed, UnitPosted
from stormdesk.model.journal_facts import DutyAnswered, LineFact
from stormdesk.model.marks.facts import CallMarked, DistrictMarked, MarkKind, UnitMarked, mark_words
from stormdesk.model.messages.facts import MessageAttempted, MessageQueued, MessageResult, ReplyReceived
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import CallerGiven, Described, MatchJudged, WalkInListed
from stormdesk.model.phrases import counted, some, with_detail
from stormdesk.model.region.facts import Polled
from stormdesk.model.units.facts import UnitFact, UnitService
from stormdesk.reports.ics.events import event_words, only_follows
from stormdesk.reports.ics.loads import is_redirection, load_of, load_words

_GATHERED_WITHIN = timedelta(minutes=30)
_MOST_NAMED = 8

# Record-keeping, which the worksheets, a unit's own log or the communications log has. Any other kind is notable.
_ROUTINE = (
    *(Noted, Paged, Flagged, Parted, LineFact, DutyAnswered),
    *(PatientFound, PatientAmended, PatientArrived, Retriaged, RequestDetailed),
    *(Described, CallerGiven, MatchJudged, WalkInListed),
    *(MessageAttempted, MessageResult, ReplyReceived),
)
_ORDERS = (Stage.QUEUED, Stage.DISPATCHED, Stage.WITHDRAWN)
_NOTABLE_MARKS = (
    *(MarkKind.ALARM, MarkKind.SPECIAL, MarkKind.MUTUAL_AID, MarkKind.MEDEVAC, MarkKind.CONTROL, MarkKind.NOTIFIED),
    *(MarkKind.URGENT, MarkKind.EVACUATION, MarkKind.MISSING, MarkKind.LOST, MarkKind.EMERGENCY, MarkKind.SAFETY),
    *(MarkKind.DEVIATION, MarkKind.REASON, MarkKind.TRANSFERRED, MarkKind.STANDBY, MarkKind.RECALL, MarkKind.COVER),
)
_CONTACT_WORDS = {
    ContactResult.REACHED: "reached",
    ContactResult.TRIED: "tried, and did not reach",
    ContactResult.SKIPPED: "not needed",
}


def is_notable(entry: Entry, op: Operation) -> bool:
    fact = entry.fact
    if isinstance(fact, Staged):
        return fact.stage in _ORDERS
    if isinstance(fact, Ranked):
        return fact.by_person
    if isinstance(fact, CallMarked | UnitMarked | DistrictMarked):
        return fact.what in _NOTABLE_MARKS
    if isinstance(fact, UnitFact):
        return isinstance(fact, UnitService)
    return not (isinstance(fact, _ROUTINE) or only_follows(entry, op))


def gathered(entries: Sequence[Entry], op: Operation, *, of_a_person: bool) -> list[list[Entry]]:
    """The lines of a log. A unit's log keeps the time of every step, so only one load of patients shares a line."""
    lines: list[list[Entry]] = []
    latest: dict[Hashable, list[Entry]] = {}
    apart = {entry.action_id for entry in entries if _sets_its_load_apart(entry, op)}
    for entry in entries:
        likeness = load_of(entry, op)
        if of_a_person and not (likeness and entry.action_id in apart):
            likeness = _likeness(entry) or likeness
        line = latest.get(likeness) if likeness else None
        if line and entry.at - line[0].at <= _GATHERED_WITHIN:
            line.append(entry)
        else:
            lines.append([entry])
            latest[likeness] = lines[-1]
    return lines


def _sets_its_load_apart(entry: Entry, op: Operation) -> bool:
    fact = entry.fact
    return isinstance(fact, PatientSent) and bool(fact.override or fact.reason or is_redirection(entry, op))


def _likeness(entry: Entry) -> Hashable:
    """What an entry has in common with those that may share its line. None if it keeps a line of its own."""
    fact = entry.fact
    match fact:
        case Taken() | Closed() | Polled():
            return fact.kind
        case Held():
            return fact.kind, fact.reason
        case Staged(stage=Stage.DISPATCHED, why=""):
            return fact.kind, fact.call
        case CallMarked(what=MarkKind.NOTIFIED):
            return fact.kind, fact.ref
        case Contacted():
            return fact.kind, fact.incident, fact.result, fact.notice
        case MessageQueued():
            return fact.kind, fact.incident, fact.purpose
        case UnitPosted():
            return fact.kind, fact.incident, fact.stage
        case PatientSent():
            return fact.kind, fact.incident
    return None


def line_words(line: Sequence[Entry], op: Operation) -> str:
    """The words for entries that `gathered` put on one line."""
    first = line[0].fact
    facts: list[Any] = [entry.fact for entry in line]  # They are all of the first one's kind.
    if isinstance(first, MessageQueued):
        return _under_incident(
            first.incident, f"{first.purpose} message queued for {_names(f.name for f in facts)}", op
        )
    if isinstance(first, PatientSent | PatientArrived):
        return load_words(line, op)
    if len(line) == 1:
        return event_words(line[0], op)
    match first:
        case Staged():
            units = ", ".join(fact.unit for fact in facts)
            return units + event_words(line[0], op).removeprefix(first.unit)
        case CallFact():
            return _words_for_calls(facts, op)
        case Polled():
            return f"Bed counts taken for {_names(op.hospital_name(fact.hospital) for fact in facts)}"
        case Contacted():
            heading = _CONTACT_WORDS[first.result] + _news_given(first, op)
            return _under_incident(first.incident, f"{heading}: {_names(fact.name for fact in facts)}", op)
        case UnitPosted():
            return f"{_names(fact.unit for fact in facts)} {first.stage.words} {_label(first.incident, op)}"
    return event_words(line[0], op)


def _words_for_calls(facts: Sequence[CallFact], op: Operation) -> str:
    first = facts[0]
    numbers = list(dict.fromkeys(op.number_of(fact.call) for fact in facts))
    calls = f"{counted(len(numbers), 'call')} ({some(numbers, 2 * _MOST_NAMED)})"
    match first:
        case Taken():
            return f"Took {calls}"
        case Held():
            return with_detail(f"Held {calls}", first.reason)
        case CallMarked():
            told = mark_words(CallMarked(first.call, first.what, ref=first.ref), op)
            return f"{told} of {calls}"
    return f"Closed {calls}"


def _news_given(contact: Contacted, op: Operation) -> str:
    incident = op.incidents.get(contact.incident)
    for notice in incident.notices if incident else ():
        if notice.said.notice == contact.notice:
            return f" ({notice.said.news})"
    return ""


def _names(names: Iterable[str]) -> str:
    return some(list(dict.fromkeys(names)), _MOST_NAMED)


def _label(incident_id: str, op: Operation) -> str:
    incident = op.incidents.get(incident_id)
    return incident.label if incident else "an incident"


def _under_incident(incident_id: str, words: str, op: Operation) -> str:
    if incident_id:
        return f"{_label(incident_id, op)}: {words}"
    return words[:1].upper() + words[1:]
