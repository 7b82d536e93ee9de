"""The times that a unit was held for an incident: assigned to it, staged at it, or working at its scene."""

from collections.abc import Collection
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.incidents.resource_facts import PostStage, UnitPosted
from stormdesk.model.units.facts import UnitRemoved, UnitService


class Posting(Struct, gc=False):
    """One spell at one incident."""

    incident: str
    unit: str  # its name
    type: str  # if it is on no roster
    began: datetime
    stage: PostStage
    since: datetime  # when it reached that stage
    order: tuple[int, str, int]  # the logical order of the entry that said so
    place: str = ""
    ended: datetime | None = None


def postings_in(story: list[Entry], assignments: Collection[Assignment]) -> tuple[Posting, ...]:
    """A unit's postings, oldest first. `story` has its own entries, in the order they happened."""
    postings: list[Posting] = []
    for entry in story:
        fact = entry.fact
        posting = postings[-1] if postings else None
        if posting and posting.ended and posting.ended <= entry.at:
            posting = None
        if isinstance(fact, UnitService | UnitRemoved) and posting:
            posting.ended = entry.at
        if not isinstance(fact, UnitPosted):
            continue
        if fact.stage is PostStage.RELEASED:
            # A release from one incident does not end what another station has since given it to do.
            if posting and posting.incident == fact.incident:
                posting.ended = entry.at
            continue
        if posting and posting.incident != fact.incident:
            posting.ended = entry.at
            posting = None
        if posting is None:
            posting = Posting(fact.incident, fact.unit, fact.type, entry.at, fact.stage, entry.at, logical_order(entry))
            postings.append(posting)
        posting.stage = fact.stage
        posting.since = entry.at
        posting.order = logical_order(entry)
        posting.place = fact.place
        posting.type = fact.type or posting.type
        posting.ended = _left_for_a_call(entry, fact, assignments)
    return tuple(postings)


def _left_for_a_call(entry: Entry, posted: UnitPosted, assignments: Collection[Assignment]) -> datetime | None:
    """When the unit next took a call, or reported clear of the incident's own."""
    times = []
    for assignment in assignments:
        if posted.assignment in assignment.ids:
            if assignment.cleared and not assignment.ending:
                times.append(max(assignment.cleared, entry.at))
        elif assignment.begun and (assignment.since, assignment.order) > (entry.at, logical_order(entry)):
            times.append(assignment.since)
    return min(times, default=None)
