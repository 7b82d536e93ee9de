"""A unit's trips to a hospital with a patient of an ordinary call. An incident's trips are in `incidents/trips.py`."""

from collections.abc import Collection
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.units.facts import UnitQuartered, UnitRemoved, UnitService, UnitTransporting


class Transport(Struct, gc=False):
    """One trip. It lasts until the unit is back, which is later than its arrival."""

    since: datetime
    to: str = ""  # as it was typed
    hospital: str = ""  # the id of the listed hospital that this names, if any
    arrived: datetime | None = None
    ended: datetime | None = None


def transports_in(story: list[Entry], assignments: Collection[Assignment]) -> tuple[Transport, ...]:
    """A unit's trips, oldest first. `story` has its own entries, in the order they happened."""
    trips: list[Transport] = []
    for entry in story:
        fact = entry.fact
        trip = trips[-1] if trips and _lasts_past(trips[-1], entry.at) else None
        if not isinstance(fact, UnitTransporting):
            if trip and _is_back(fact, trip):
                trip.ended = entry.at
            continue
        if trip and trip.arrived and not fact.arrived:  # it has left that hospital, with a patient again
            trip.ended = entry.at
            trip = None
        if trip is None:
            trip = Transport(entry.at, ended=_next_sent(entry, assignments))
            trips.append(trip)
        if fact.to or fact.hospital:
            trip.to = fact.to
            trip.hospital = fact.hospital
        if fact.arrived:
            trip.arrived = trip.arrived or entry.at
    return tuple(trips)


def _lasts_past(trip: Transport, at: datetime) -> bool:
    return trip.ended is None or at < trip.ended


def _is_back(fact: Fact, trip: Transport) -> bool:
    """A unit that breaks down on the way still has its patient."""
    if isinstance(fact, UnitService):
        return fact.in_service or trip.arrived is not None
    return isinstance(fact, UnitQuartered | UnitRemoved)


def _next_sent(leaving: Entry, assignments: Collection[Assignment]) -> datetime | None:
    """When the unit next took a call. One that it was taken off before it responded does not count."""
    times = []
    for assignment in assignments:
        if not assignment.begun or assignment.since < leaving.at:
            continue
        known_already = assignment.order < logical_order(leaving)
        if known_already and (leaving.live or assignment.since == leaving.at):
            continue
        if assignment.responded or assignment.from_cad or not assignment.ending:
            times.append(assignment.since)
    return min(times, default=None)
