"""A call's status, units, notes and repeats, worked out by walking its entries in the order that things happened."""

from collections.abc import Callable
from datetime import datetime

from stormdesk.model.calls.call import CALL_ENDED, GONE, OPEN, TIMED_STAGES, Assignment, Call, Note, Phase, Status
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Covered,
    Held,
    InFeed,
    Joined,
    Noted,
    Parted,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.calls.feed_absence import Absence
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of

_ENDINGS = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
# Why a call drops out of a run, as `Assignment.ending`
_HELD = "the call was held"
_COVERED = "dispatch covered the call"
_ANOTHER_SENT = "another unit was sent"


class Progress:
    """One walk through a call's entries, which fills in the call as it goes."""

    def __init__(
        self, call: Call, canonical: Callable[[str], str], outranked: list[Entry], absence: Absence | None
    ) -> None:
        self.call = call
        self.canonical = canonical
        self.outranked = outranked  # rankings that lost to another station's higher one, and are passed over
        self.absence = absence
        self.assignments: list[Assignment] = []
        self.assignments_by_id: dict[str, Assignment] = {}
        self.notes: dict[str, Note] = {}
        self.repeats: dict[str, datetime] = {}  # when each repeat was first reported
        self.joins: dict[str, datetime] = {}  # when each repeat was joined to the call
        self.decided: Status | None = None  # a person closed or canceled it
        self.served = False  # a unit reached it and then cleared
        self.done = False  # nothing is owed once its units, queue and hold are gone
        self.called_off = False  # CAD ended it by canceling it
        self.end_is_timed = True  # false if its source did not say when it ended
        self.cad_done = False  # the walk has passed the moment at which CAD finished it

    def run(self, story: list[Entry]) -> None:
        call = self.call
        # A time received that is in the future, from a wrong zone say, must not put off the call's duties.
        first_known = call.received
        for entry in story:
            if entry.recorded < first_known and isinstance(entry.fact, Taken):
                first_known = entry.recorded
        phase = Phase(first_known, call.status, call.priority)
        phases = [phase]
        for entry in story:
            self.apply(entry)
            if self.cad_done:
                self.free_cads_units(entry)
            status = self.status()
            if status is not phase.status or call.priority is not phase.priority:
                at = max(entry.at, phase.at)
                if status not in OPEN and phase.status in OPEN:
                    call.closed_at = at if self.end_is_timed else None
                phase = Phase(at, status, call.priority)
                phases.append(phase)

        call.status = phase.status
        if call.open:
            call.closed_at = None
            call.outcome = ""
            call.history = False
        else:
            call.hold = ""
            call.held_at = None
        if self.repeats:
            call.since = min(call.received, *self.repeats.values())
            call.repeats = tuple(self.repeats)
            call.joins = tuple(self.joins[repeat_id] for repeat_id in self.repeats)
        call.notes = tuple(self.notes.values())
        call.assignments = tuple(self.assignments)
        call.phases = tuple(phases)

    def status(self) -> Status:
        """The call's status at this point of the walk."""
        call = self.call
        if call.repeat_of:
            return Status.REPEAT
        if self.decided:
            return self.decided
        if call.closed_as_gone:
            return Status.CLOSED
        has_queued_unit = False
        for assignment in self.assignments:
            if assignment.ended is None and assignment.unit:
                if assignment.begun:
                    return Status.ACTIVE
                has_queued_unit = True
        if call.covered and not self.done:
            return Status.ACTIVE
        if call.hold:
            return Status.HELD
        if self.done and not has_queued_unit:
            return Status.CANCELED if self.called_off and not self.served else Status.CLOSED
        return Status.STACKED

    def apply(self, entry: Entry) -> None:
        call = self.call
        fact = entry.fact
        match fact:
            case Taken():
                pass  # it is in the call already
            case Staged():
                self.stage(entry, fact)
            case Noted():
                self.note(entry, fact)
            case Ranked() if entry not in self.outranked:
                self.rank(entry, fact)
            case Closed(gone=True):
                self.close_as_gone(entry, fact)
            case Closed():
                self.close(entry, fact)
            case Canceled():
                self.end_assignments(entry, timed=True)
                self.decided = Status.CANCELED
                call.outcome = fact.reason
            case Held():
                self.restack()
                call.hold = fact.reason or "held"
                call.held_at = entry.at
                self.drop_from_runs(entry, _HELD)
            case Covered():
                self.restack()
                self.drop_from_runs(entry, _COVERED)
                call.covered = True
            case Restacked():
                self.restack()
                call.restacked += (entry.at,)
            case InFeed() if self.absence and entry is self.absence.first_mark:
                self.cad_done = self.cad_done or self.absence.finished
            case Joined():
                self.join(fact)
                self.joins[self.canonical(fact.call)] = entry.at
            case Parted():
                self.part(fact)

    def note(self, entry: Entry, fact: Noted) -> None:
        """Keep one note for each id, and of two the shorter.

        CAD's notes grow in one cell. A laptop that missed some exports takes more of that cell as one new note, and the
        other laptop has the rest of it as separate notes already.
        """
        earlier = self.notes.setdefault(fact.note, Note(fact.note, entry.at, fact.text, fact.aside))
        if len(fact.text) < len(earlier.text):
            self.notes[fact.note] = Note(fact.note, earlier.at, fact.text, fact.aside)

    def rank(self, entry: Entry, fact: Ranked) -> None:
        """The rules may always change the call type, but never a priority that a person gave."""
        call = self.call
        verdict = fact.verdict
        if verdict.call_type and verdict.call_type != call.call_type:
            call.call_type = verdict.call_type
            call.retyped = max(entry.at, call.retyped or entry.at)
        if fact.by_person or not call.ranked_by_person:
            call.priority = verdict.priority
            call.reason = verdict.reason
            call.ranked_by_person = fact.by_person

    def restack(self) -> None:
        """Forget whatever had ended, held or covered the call."""
        self.decided = None
        self.done = False
        self.called_off = False
        self.served = False
        self.end_is_timed = True
        call = self.call
        call.hold = ""
        call.held_at = None
        call.covered = False
        call.outcome = ""
        call.closed_as_gone = False
        call.cad_ended = False

    def close_as_gone(self, entry: Entry, fact: Closed) -> None:
        """A closing for having left the feed holds only during that absence."""
        if self.absence and entry in self.absence.closings:
            self.cad_done = True
            self.call.closed_as_gone = True
            self.call.outcome = self.call.outcome or fact.outcome

    def free_cads_units(self, entry: Entry) -> None:
        """End CAD's assignments, with no time cleared. A unit that a person sent stays until a person clears it."""
        for assignment in self.assignments:
            if assignment.working and assignment.from_cad and not assignment.by_person:
                assignment.ended = max(entry.at, assignment.since)
                assignment.ending = GONE

    def close(self, entry: Entry, fact: Closed) -> None:
        """CAD's close ends CAD's part only: units, queues and holds that a person set keep the call open."""
        self.end_assignments(entry, fact.timed)
        self.done = True
        self.called_off = self.called_off or fact.canceled
        self.end_is_timed = fact.timed
        self.call.history = self.call.history or fact.history
        if entry.via:
            self.call.cad_ended = True
            self.call.outcome = self.call.outcome or fact.outcome
        else:
            self.decided = Status.CLOSED
            self.call.outcome = fact.outcome

    def end_assignments(self, entry: Entry, timed: bool) -> None:
        """A person's entry ends them all, and CAD's ends only its own."""
        for assignment in self.assignments:
            if assignment.ended is None and (assignment.from_cad or not entry.via):
                assignment.ended = entry.at
                assignment.ending = CALL_ENDED
                assignment.cleared = entry.at if timed and assignment.begun else None

    def join(self, fact: Joined) -> None:
        """The entry is folded into both calls: this one may be the repeat, or the first report."""
        repeat_id = self.canonical(fact.call)
        first_id = self.canonical(fact.other)
        if repeat_id == first_id:
            return
        if repeat_id == self.call.id:
            self.call.repeat_of = first_id
            self.repeats.pop(first_id, None)
            return
        # Two stations may each have joined one call to the other. The later join holds.
        if self.call.repeat_of == repeat_id:
            self.call.repeat_of = ""
        self.repeats[repeat_id] = fact.since
        if fact.reopens:
            self.restack()

    def part(self, fact: Parted) -> None:
        for other_id in {self.canonical(fact.call), self.canonical(fact.other)} - {self.call.id}:
            self.call.separate_from += (other_id,)
            self.repeats.pop(other_id, None)
            if self.call.repeat_of == other_id:
                self.call.repeat_of = ""

    def stage(self, entry: Entry, fact: Staged) -> None:
        assignment = self.assignment_for(entry, fact)
        if fact.stage is Stage.QUEUED:
            # Another station may have sent a unit while this one was making up a run.
            if fact.run and any(other.working and other.unit for other in self.assignments):
                self.drop_from_runs(entry, _ANOTHER_SENT)
            return
        if fact.stage in _ENDINGS:
            self.end_assignment(assignment, entry, fact)
        elif not assignment.begun:
            assignment.begun = True
            assignment.since = entry.at
            assignment.order = logical_order(entry)
            if assignment.unit:
                self.drop_from_runs(entry, _ANOTHER_SENT)
        if fact.stage in TIMED_STAGES:
            self.keep_time(assignment, entry, fact)
        if assignment.begun:
            assignment.contacts += (entry.at,)

    def keep_time(self, assignment: Assignment, entry: Entry, fact: Staged) -> None:
        """The first time of a step holds, unless it was only when CAD's status was read."""
        if assignment.time_of(fact.stage) is None:
            setattr(assignment, fact.stage, entry.at)
            if not fact.timed:
                assignment.untimed += (fact.stage,)
        elif fact.timed and fact.stage in assignment.untimed:
            setattr(assignment, fact.stage, entry.at)
            assignment.untimed = tuple(stage for stage in assignment.untimed if stage is not fact.stage)

    def drop_from_runs(self, entry: Entry, why: str) -> None:
        """A run has only calls that are waiting for a unit. A call that was queued by itself stays as it was put."""
        for assignment in self.assignments:
            if assignment.in_run and assignment.queued:
                assignment.ended = entry.at
                assignment.ending = why

    def assignment_for(self, entry: Entry, fact: Staged) -> Assignment:
        known = self.assignments_by_id.get(fact.assignment)
        if known is None:
            return self.open_assignment(entry, fact)
        was_dropped = not known.begun and known.ending in (_HELD, _COVERED, _ANOTHER_SENT)
        if not was_dropped or fact.stage in (Stage.QUEUED, Stage.WITHDRAWN, Stage.DELISTED):
            return known
        # The unit went after all, sent by a station that had not heard of the call's leaving its run.
        self.assignments.remove(known)
        for known_id in known.ids:
            del self.assignments_by_id[known_id]
        return self.open_assignment(entry, fact)

    def open_assignment(self, entry: Entry, fact: Staged) -> Assignment:
        """The assignment for an id that is new to the call.

        A unit cannot be on one call twice at once, so a second record of a unit that is on it is the same response.
        """
        from_cad = bool(entry.via)
        assignment = self.unended_assignment_of(key_of(fact.unit))
        if assignment:
            assignment.ids += (fact.assignment,)
            assignment.from_cad = assignment.from_cad or from_cad
        else:
            assignment = Assignment(
                id=fact.assignment,
                ids=(fact.assignment,),
                call=self.call.id,
                unit=fact.unit,
                from_cad=from_cad,
                in_run=fact.run,
                since=entry.at,
                order=logical_order(entry),
            )
            self.assignments.append(assignment)
            if fact.stage not in _ENDINGS:
                # A new unit reopens a call that had ended.
                self.served = self.served and not self.done
                self.decided = None
                self.done = False
                self.called_off = False
                self.end_is_timed = True
                self.call.closed_as_gone = self.call.closed_as_gone and from_cad
        assignment.by_person = assignment.by_person or not from_cad
        self.assignments_by_id[fact.assignment] = assignment
        return assignment

    def unended_assignment_of(self, unit_key: str) -> Assignment | None:
        if not unit_key:
            return None
        for assignment in self.assignments:
            if not assignment.ended and key_of(assignment.unit) == unit_key:
                return assignment
        return None

    def end_assignment(self, assignment: Assignment, entry: Entry, fact: Staged) -> None:
        """A call closes by itself only if somebody reached it. A unit pulled off it leaves it owed again."""
        cleared = fact.stage is Stage.CLEARED
        assignment.begun = assignment.begun or cleared
        if assignment.ended:
            if cleared and assignment.ending in (CALL_ENDED, GONE):
                # The unit's own report is better than the end that was inferred from the call's.
                assignment.cleared = entry.at
                assignment.ending = ""
            return
        assignment.ended = entry.at
        assignment.ending = fact.why
        if not assignment.begun:
            return
        if fact.stage is not Stage.DELISTED:
            assignment.cleared = entry.at
        if cleared:
            self.served = self.served or assignment.onscene is not None
            self.done = self.done or (self.served and not self.call.covered)
        else:
            self.served = False
            self.done = False
