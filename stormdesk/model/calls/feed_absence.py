"""What it means for a call to be gone from the CAD feed, and what keeps it a person's to settle."""

from datetime import datetime
from typing import NamedTuple

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Closed, Flagged, Held, InFeed, Joined, Ranked, Restacked, Stage, Staged
from stormdesk.model.causes import Causes
from stormdesk.model.entry import FEED, Entry
from stormdesk.model.journal_facts import DutyAnswered


class Absence(NamedTuple):
    """A call's present absence from the feed. Once it has returned, an earlier absence counts for nothing."""

    since: datetime
    first_mark: Entry
    finished: bool  # a whole export has shown it, and not only one that may have been cut short
    closings: list[Entry]  # those that closed it for being gone, and that stand


def absence_in(entries: list[Entry], causes: Causes) -> Absence | None:
    """`entries` are in logical order, which no wrong clock can change."""
    marks: list[Entry] = []
    closings: list[Entry] = []
    finished = False
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, InFeed) and fact.present:
            marks, closings, finished = [], [], False
        elif isinstance(fact, InFeed):
            marks.append(entry)
            finished = finished or fact.finished
        elif isinstance(fact, Closed) and fact.gone:
            closings.append(entry)
    if not marks:
        return None
    first = min(marks, key=lambda mark: mark.at)
    standing = [each for each in closings if not any(_overrules(entry, each, causes) for entry in entries)]
    return Absence(first.at, first, finished, standing)


def without_overtaken(entries: list[Entry]) -> list[Entry]:
    """A person who closes a call that CAD has finished takes CAD's word for it, so its return reopens it too."""
    overtaken: list[Entry] = []
    closings: list[Entry] = []
    finished = False
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, InFeed):
            finished = not fact.present and (finished or fact.finished)
            if fact.present:
                overtaken, closings = overtaken + closings, []
        elif finished and isinstance(fact, Closed) and not entry.via:
            closings.append(entry)
    if not overtaken or any(_stake(entry) for entry in entries if entry.clock < overtaken[-1].clock):
        return entries
    return [entry for entry in entries if entry not in overtaken]


def why_kept(call: Call, entries: list[Entry]) -> str:
    """Why the call is never closed for being gone; nothing if it may be."""
    if call.prompt:
        return "it waits for re-triage"
    return next(filter(None, map(_stake, entries)), "")


def _overrules(entry: Entry, closing: Entry, causes: Causes) -> bool:
    """One station may close a call for being gone while, at another, a person takes it up or a threat is heard."""
    if isinstance(entry.fact, Flagged):
        return causes.apart(entry, closing)
    return bool(_stake(entry)) and not causes.saw(entry, closing)


def _stake(entry: Entry) -> str:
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
