"""When a unit was at work, when it only stood by, and which of its times the record lacks."""

from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.calls.call import CALL_ENDED, Assignment
from stormdesk.model.calls.facts import Stage
from stormdesk.model.entry import Entry
from stormdesk.model.incidents.resource_facts import PostStage, UnitPosted
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.times import clock_text
from stormdesk.model.units.postings import Posting, postings_in
from stormdesk.model.units.transports import Transport, transports_in
from stormdesk.rules.costs.spans import Span, merged, without
from stormdesk.rules.review.workload import trip_span

_STANDBY = "standby"  # the call type of a move to cover another station, which CAD records as a call


class MissingTime(Struct, frozen=True):
    """A run whose length the record does not give."""

    unit: str
    run: str  # such as "Call 12"
    began: datetime  # as nearly as is known, so that it can be found in the log
    lacks: str  # a sentence


class Work(Struct, frozen=True):
    """One unit's time. No moment is in two spans."""

    spans: list[Span]
    standby: list[Span]
    missing: list[MissingTime]


def work_of(name: str, story: list[Entry], assignments: list[Assignment], trips: list[Trip], op: Operation) -> Work:
    """`story` has the unit's own entries, in the order they happened."""
    sheet = _TimeSheet(name, op)
    begun = [assignment for assignment in assignments if assignment.begun]
    for assignment in begun:
        sheet.add_assignment(assignment)
    for trip in trips:
        sheet.add_trip(trip)
    for transport in transports_in(story, assignments):
        sheet.add_transport(transport, begun)
    for posting in postings_in(story, assignments):
        sheet.add_posting(posting, story, trips)
    return sheet.work()


class _TimeSheet:
    """A unit's spans, as they are gathered from each source."""

    def __init__(self, name: str, op: Operation) -> None:
        self._name = name
        self._op = op
        self._assigned: list[Span] = []  # work, except while it was staged
        self._driving: list[Span] = []  # to a hospital or back, which is work even if it had been staged
        self._held: list[Span] = []  # standby, except while it worked
        self._staged: list[tuple[datetime, datetime | None]] = []
        self._approaches: list[Span] = []  # from dispatch to the scene, whose reaching ends any staging on the way
        self._missing: list[MissingTime] = []

    def work(self) -> Work:
        staged = []
        for start, end in self._staged:
            # Staging that nobody ended lasts as long as the call that the unit was then on.
            ends = [until for since, until in self._assigned if since <= start]
            arrivals = [arrived for sent, arrived in self._approaches if sent <= start < arrived]
            staged.append((start, min([end or max(ends, default=start), *arrivals])))
        spans = merged([*without(self._assigned, staged), *self._driving])
        standby = without([*self._held, *staged], spans)
        return Work(spans, standby, sorted(self._missing, key=lambda missing: missing.began))

    def _lacks(self, run: str, began: datetime, words: str) -> None:
        self._missing.append(MissingTime(self._name, run, began, words))

    def add_assignment(self, assignment: Assignment) -> None:
        measured = assignment.as_measured
        start = measured.dispatched or measured.responded
        end = None if assignment.ending == CALL_ENDED else measured.cleared
        span = [(start, end)] if start and end and start <= end else []
        call = self._op.call(assignment.call)
        if call and call.call_type == _STANDBY:
            self._held += span
            return
        self._assigned += span
        if start and measured.onscene:
            self._approaches.append((start, measured.onscene))
        lacks = _what_it_lacks(assignment, start, end, self._op.zone)
        if lacks and not assignment.moved:
            self._lacks(f"Call {self._op.number_of(assignment.call)}", start or assignment.since, lacks)

    def add_trip(self, trip: Trip) -> None:
        span = trip_span(trip)
        if span:
            self._driving.append(span)
        else:
            self._lacks(f"Trip to {self._op.hospital_name(trip.hospital)}", trip.left, "No time of arrival.")

    def add_transport(self, transport: Transport, assignments: list[Assignment]) -> None:
        """A unit's next call shows that it was back by then, but not when it came back."""
        if transport.ended and all(assignment.since != transport.ended for assignment in assignments):
            self._driving.append((transport.since, transport.ended))
        elif transport.arrived:
            self._driving.append((transport.since, transport.arrived))
            self._lacks("Trip to a hospital", transport.since, "No time back in service. Counted until its arrival.")
        else:
            self._lacks("Trip to a hospital", transport.since, "No time of arrival, or back in service.")

    def add_posting(self, posting: Posting, story: list[Entry], trips: list[Trip]) -> None:
        steps = _steps_of(posting, story)
        for place, (start, stage) in enumerate(steps):
            end = posting.ended
            next_stage = None
            if place + 1 < len(steps):
                end, next_stage = steps[place + 1]
            its_trips = [trip for trip in trips if start <= trip.left and (end is None or trip.left < end)]
            if end:
                self._held.append((start, end))
            if stage is PostStage.STAGED:
                self._staged.append((start, end))
                self._held += [(start, trip.left) for trip in its_trips[:1]]
            elif its_trips:
                self._assigned.append((start, its_trips[0].left))
            elif end:
                self._assigned.append((start, end))
            else:
                incident = self._op.incidents.get(posting.incident)
                self._lacks(incident.label if incident else "An incident", start, "It has not been released.")
            last_trip = trip_span(its_trips[-1]) if its_trips else None
            if last_trip and end and next_stage in (PostStage.STAGED, PostStage.ONSCENE):
                self._driving.append((last_trip[1], end))


def _steps_of(posting: Posting, story: list[Entry]) -> list[tuple[datetime, PostStage]]:
    """Each stage that the unit reached in this posting, and when."""
    steps: list[tuple[datetime, PostStage]] = []
    for entry in story:
        fact = entry.fact
        if not isinstance(fact, UnitPosted) or fact.incident != posting.incident or fact.stage is PostStage.RELEASED:
            continue
        if posting.began <= entry.at <= posting.since:
            steps.append((entry.at, fact.stage))
    return steps


def _what_it_lacks(assignment: Assignment, start: datetime | None, end: datetime | None, zone: ZoneInfo) -> str:
    """Empty if the assignment's whole length is known."""
    if assignment.working:
        return "It has not cleared."
    if assignment.ending == CALL_ENDED:
        when = ""
        if assignment.cleared:
            when = f" at {clock_text(assignment.cleared, zone, start)}"
        return f"No time cleared: the call was ended{when} with the unit still on it."
    if not end and Stage.CLEARED in assignment.untimed:
        return "No time cleared: CAD showed it clear, but not when."
    if not end:
        return "No time cleared."
    if not start:
        return "No time dispatched."
    if end < start:
        return "It cleared before it was dispatched, so one time is wrong."
    measured = assignment.as_measured
    if not measured.dispatched and (assignment.dispatched or not measured.enroute):
        return "No time dispatched. Counted from its first timed step."
    return ""
