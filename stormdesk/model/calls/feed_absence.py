"""What it means for a call to be gone from the CAD feed, and when only a person may close it."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Closed, Flagged, Held, InFeed, Joined, Ranked, Restacked, Stage, Staged
from stormdesk.model.causes import Causes
from stormdesk.model.entry import FEED, Entry
from stormdesk.model.journal_facts import DutyAnswered


class Absence(Struct, frozen=True):
    """A call's present absence from the feed. Once it has returned, an earlier absence counts for nothing."""

    since: datetime
    first_mark: Entry  # the earliest entry that said it was gone
    finished: bool  # a whole export has shown it, and not only one that may have been cut short
    closings: list[Entry]  # the entries that closed it for being gone, and that are not overruled


def absence_in(entries: list[Entry], causes: Causes) -> Absence | None:
    """The call's present absence, if any. `entries` are in logical order, which no wrong clock can change."""
    absences: list[Entry] = []
    closings: list[Entry] = []
    finished = False
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, InFeed) and fact.present:
            absences = []
            closings = []
            finished = False
        elif isinstance(fact, InFeed):
            absences.append(entry)
            finished = finished or fact.finished
        elif isinstance(fact, Closed) and fact.gone:
            closings.append(entry)
    if not absences:
        return None
    first = min(absences, key=lambda entry: entry.at)
    standing = [closing for closing in closings if not any(_overrules(entry, closing, causes) for entry in entries)]
    return Absence(since=first.at, first_mark=first, finished=finished, closings=standing)


def without_overtaken(entries: list[Entry]) -> list[Entry]:
    """The entries, less any person's closing that the call's return to the feed has overtaken.

    A person who closes a call that CAD has finished is taking CAD's word for it, so the call's return reopens it. That
    is not so if a person had already made some decision about the call.
    """
    overtaken: list[Entry] = []
    closings: list[Entry] = []
    finished = False
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, InFeed) and fact.present:
            overtaken += closings
            closings = []
            finished = False
        elif isinstance(fact, InFeed):
            finished = finished or fact.finished
        elif finished and isinstance(fact, Closed) and not entry.via:
            closings.append(entry)
    if not overtaken:
        return entries
    if any(_persons_decision(entry) for entry in entries if entry.clock < overtaken[-1].clock):
        return entries
    return [entry for entry in entries if entry not in overtaken]


def why_kept(call: Call, entries: list[Entry]) -> str:
    """Why the call is never closed for being gone. Empty if it may be."""
    if call.prompt:
        return "it waits for re-triage"
    if call.address_doubted:
        return "its address was put in doubt"
    for entry in entries:
        decision = _persons_decision(entry)
        if decision:
            return decision
    return ""


def _overrules(entry: Entry, closing: Entry, causes: Causes) -> bool:
    """Whether, as one station closed the call for being gone, a person at another took it up or heard of a threat."""
    if isinstance(entry.fact, Flagged):
        return causes.apart(entry, closing)
    return bool(_persons_decision(entry)) and not causes.saw(entry, closing)


def _persons_decision(entry: Entry) -> str:
    """What a person decided by this entry, if that makes the call theirs to close."""
    match entry.fact:
        case Ranked(by_person=True):
            return "a person ranked it"
        case Held() if entry.via != FEED:
            return "a person held it"
        case Staged(stage=Stage.QUEUED):
            return "a person queued it"
        case Staged(stage=Stage.DISPATCHED) if not entry.via:
            return "a person sent a unit to it"
        case Joined() if not entry.via:
            return "a person joined another report to it"
        case Restacked() if not entry.via:
            return "a person put it back on the stack"
        case DutyAnswered():
            return "a person kept it open"
    return ""
