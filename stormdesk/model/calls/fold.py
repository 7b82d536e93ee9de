"""One call's entries, folded into the call. Any set of entries folds; nothing here refuses."""

from collections.abc import Callable
from datetime import datetime

from stormdesk.model.calls.call import (
    CALL_ENDED,
    DETAILS,
    GONE,
    OPEN,
    TIMED_STAGES,
    Assignment,
    Call,
    Note,
    Phase,
    Prompt,
    Status,
)
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Corrected,
    Covered,
    Flagged,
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
from stormdesk.model.calls.feed_absence import Absence, absence_in, why_kept, without_overtaken
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.causes import Causes
from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.marks.marks import marks_in

_ENDINGS = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
_IN_ORDER = Causes()  # knows of no entries written apart


def fold_call(
    call_id: str, entries: list[Entry], canonical: Callable[[str], str] = str, causes: Causes = _IN_ORDER
) -> Call | None:
    """None until the call has been taken. `canonical` gives the id that a matched call folds under."""
    entries = sorted(entries, key=logical_order)
    takings = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, Taken)]
    if not takings:
        return None
    takings.sort(key=lambda taking: taking[1].call != call_id)
    call = _taken(call_id, takings)
    _apply_details(call, takings, entries)
    outranked = _outranked(call, entries, causes) if causes.forked else []
    absence, followed = None, any(isinstance(entry.fact, InFeed) for entry in entries)
    if followed:
        entries = without_overtaken(entries)
        absence = absence_in(entries, causes)
    _Progress(call, canonical, outranked, absence).run(story := story_order(entries))
    call.marks = marks_in(story)
    call.prompts = _prompts(call, entries, causes)
    if absence:
        call.left_feed, call.cad_done, call.kept = absence.since, absence.finished, why_kept(call, entries)
    call.in_feed = followed and not absence
    return call


def _taken(call_id: str, takings: list[tuple[Entry, Taken]]) -> Call:
    entry, first = takings[0]
    received = min(entry.at for entry, _ in takings)
    verdict = first.verdict
    for _, other in takings[1:]:
        if other.verdict.priority.outranks(verdict.priority):
            verdict = other.verdict
    return Call(
        id=call_id,
        serial=first.number,
        number=str(first.number),
        received=received,
        since=received,
        typed=not entry.via,
        matched=any(other.call != call_id for _, other in takings),
        priority=verdict.priority,
        reason=verdict.reason,
        call_type=verdict.call_type,
    )


def _apply_details(call: Call, takings: list[tuple[Entry, Taken]], entries: list[Entry]) -> None:
    """The last correction holds, but what a person wrote is never replaced by CAD."""
    personal: set[str] = set()
    for entry, taken in reversed(takings):
        for field in DETAILS:
            if value := getattr(taken, field):
                setattr(call, field, value)
                if not entry.via:
                    personal.add(field)
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, Corrected) and _fits(fact) and not (entry.via and fact.field in personal):
            if fact.field == "nature":
                call.earlier_natures, call.retyped = (*call.earlier_natures, call.nature), entry.at
            setattr(call, fact.field, fact.value)
            if not entry.via:
                personal.add(fact.field)


def _fits(fact: Corrected) -> bool:
    return fact.field in DETAILS and isinstance(fact.value, str) != (fact.field == "point")


def _outranked(call: Call, entries: list[Entry], causes: Causes) -> list[Entry]:
    """Of ranks given apart, and not since settled, the highest holds. These are the rest."""
    ranks = [(entry, entry.fact) for entry in entries if isinstance(entry.fact, Ranked)]
    personal = [entry for entry, fact in ranks if fact.by_person]
    standing = [
        (entry, fact)
        for entry, fact in ranks
        if not any(causes.saw(later, entry) for later in personal)
        # The rules' rank counts only where it is news of a threat that a person had not seen.
        if fact.by_person or (fact.verdict.priority is Priority.HIGH and all(causes.apart(entry, p) for p in personal))
    ]
    standing.sort(key=lambda pair: (pair[1].verdict.priority.order, not pair[1].by_person))
    lower = [entry for entry, fact in standing if fact.verdict.priority is not standing[0][1].verdict.priority]
    if lower:
        call.rivals = standing[0][0].id, lower[-1].id
    return lower


def _prompts(call: Call, entries: list[Entry], causes: Causes) -> tuple[Prompt, ...]:
    """Only a decision made with the prompt in view answers it, however either is dated."""
    prompts = []
    for place, entry in enumerate(entries):
        if isinstance(flag := entry.fact, Flagged):
            answers = (later for later in entries[place + 1 :] if _answers(later, flag))
            met = next((later.at for later in answers if causes.saw(later, entry)), None)
            if flag.raised and not met and not call.open:
                met = max(entry.at, call.phases[-1].at)
            prompts.append(Prompt(entry.at, flag.why, flag.suggests, met))
    # The one to show is the last: of those unmet, the gravest.
    return tuple(sorted(prompts, key=lambda p: (not p.met, -(p.suggests.order if p.suggests else 9))))


def _answers(entry: Entry, flag: Flagged) -> bool:
    fact = entry.fact
    if isinstance(fact, Ranked):
        return fact.by_person
    if isinstance(fact, Joined):
        return fact.call == flag.call
    if isinstance(fact, Staged):
        return flag.raised and fact.stage is Stage.DISPATCHED
    if isinstance(fact, Covered):
        return flag.raised
    if isinstance(fact, Closed) and fact.gone:
        return False
    return isinstance(fact, Closed | Canceled) and not entry.via


class _Progress:
    """Walks a call's story and keeps its status."""

    def __init__(
        self, call: Call, canonical: Callable[[str], str], outranked: list[Entry], absence: Absence | None
    ) -> None:
        self.call = call
        self.canonical, self.outranked, self.absence = canonical, outranked, absence
        self.assignments: list[Assignment] = []
        self.by_id: dict[str, Assignment] = {}
        self.notes: dict[str, Note] = {}
        self.repeats: dict[str, datetime] = {}
        self.joins: dict[str, datetime] = {}
        self.decided: Status | None = None  # a person closed or canceled it
        self.served = False  # a unit reached it and then cleared
        self.done = False  # nothing is owed once its units, queue and hold are gone
        self.timed = True
        self.cad_done = False  # the story has passed the moment at which CAD finished it

    def run(self, story: list[Entry]) -> None:
        call = self.call
        # A time received that is in the future, from a wrong zone say, must not put off the call's duties.
        known = min(call.received, *(entry.recorded for entry in story if isinstance(entry.fact, Taken)))
        phases = [Phase(known, call.status, call.priority)]
        for entry in story:
            self.apply(entry)
            if self.cad_done:
                self.free_cads_units(entry)
            status = self.status()
            if status is not phases[-1].status or call.priority is not phases[-1].priority:
                at = max(entry.at, phases[-1].at)
                if status not in OPEN and phases[-1].status in OPEN:
                    call.closed_at = at if self.timed else None
                phases.append(Phase(at, status, call.priority))
        call.status = phases[-1].status
        if call.open:
            call.closed_at, call.outcome, call.history = None, "", False
        else:
            call.hold, call.held_at = "", None
        call.since = min([call.received, *self.repeats.values()])
        call.repeats = tuple(self.repeats)
        call.joins = tuple(self.joins[each] for each in self.repeats)
        call.notes = tuple(self.notes.values())
        call.assignments = tuple(self.assignments)
        call.phases = tuple(phases)

    def status(self) -> Status:
        if self.call.repeat_of:
            return Status.REPEAT
        if self.decided:
            return self.decided
        if self.call.closed_as_gone:
            return Status.CLOSED
        unended = [assignment.begun for assignment in self.assignments if assignment.ended is None and assignment.unit]
        if any(unended) or (self.call.covered and not self.done):
            return Status.ACTIVE
        if self.call.hold:
            return Status.HELD
        return Status.CLOSED if self.done and not unended else Status.STACKED

    def apply(self, entry: Entry) -> None:
        call = self.call
        match fact := entry.fact:
            case Staged():
                self.stage(entry, fact)
            case Noted():
                self.note(entry, fact)
            case Ranked() if entry not in self.outranked:
                if fact.verdict.call_type not in ("", call.call_type):
                    call.retyped = max(entry.at, call.retyped or entry.at)
                self.rank(fact.verdict, fact.by_person)
            case Closed(gone=True):
                self.close_as_gone(entry, fact)
            case Closed():
                self.close(entry, fact)
            case Canceled():
                self.end_assignments(entry, timed=True)
                self.decided, call.outcome = Status.CANCELED, fact.reason
            case Held():
                self.restack()
                call.hold, call.held_at = fact.reason or "held", entry.at
            case Covered():
                self.restack()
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
        """A laptop that missed some exports takes more of a growing cell as new. The other has the rest already."""
        earlier = self.notes.setdefault(fact.note, Note(fact.note, entry.at, fact.text))
        if len(fact.text) < len(earlier.text):
            self.notes[fact.note] = Note(fact.note, earlier.at, fact.text)

    def rank(self, verdict: Verdict, by_person: bool) -> None:
        call = self.call
        call.call_type = verdict.call_type or call.call_type
        if by_person or not call.ranked_by_person:
            call.priority, call.reason, call.ranked_by_person = verdict.priority, verdict.reason, by_person

    def restack(self) -> None:
        self.decided, self.done, self.served, self.timed = None, False, False, True
        self.call.hold, self.call.held_at, self.call.covered, self.call.outcome = "", None, False, ""
        self.call.closed_as_gone = False

    def close_as_gone(self, entry: Entry, fact: Closed) -> None:
        if self.absence and entry in self.absence.closings:
            self.cad_done = self.call.closed_as_gone = True
            self.call.outcome = self.call.outcome or fact.outcome

    def free_cads_units(self, entry: Entry) -> None:
        """CAD does not say when they cleared. A unit that a person sent stays until a person clears it."""
        for assignment in self.assignments:
            if assignment.working and assignment.from_cad and not assignment.by_person:
                assignment.ended, assignment.ending = max(entry.at, assignment.since), GONE

    def close(self, entry: Entry, fact: Closed) -> None:
        """CAD's close ends CAD's part only: units, queues and holds that a person set keep the call open."""
        self.end_assignments(entry, fact.timed)
        self.done, self.timed = True, fact.timed
        self.call.history = self.call.history or fact.history
        if not entry.via:
            self.decided, self.call.outcome = Status.CLOSED, fact.outcome
        else:
            self.call.outcome = self.call.outcome or fact.outcome

    def end_assignments(self, entry: Entry, timed: bool) -> None:
        for assignment in self.assignments:
            if assignment.ended is None and (assignment.from_cad or not entry.via):
                assignment.ended, assignment.ending = entry.at, CALL_ENDED
                assignment.cleared = entry.at if timed and assignment.begun else None

    def join(self, fact: Joined) -> None:
        repeat, first = self.canonical(fact.call), self.canonical(fact.other)
        if repeat == first:
            return
        if repeat == self.call.id:
            self.call.repeat_of = first
            self.repeats.pop(first, None)
            return
        # Two stations may each have joined one call to the other; the later join leaves this one standing.
        if self.call.repeat_of == repeat:
            self.call.repeat_of = ""
        self.repeats[repeat] = fact.since
        if fact.reopens:
            self.restack()

    def part(self, fact: Parted) -> None:
        for other in {self.canonical(fact.call), self.canonical(fact.other)} - {self.call.id}:
            self.call.separate_from += (other,)
            self.repeats.pop(other, None)
            if self.call.repeat_of == other:
                self.call.repeat_of = ""

    def stage(self, entry: Entry, fact: Staged) -> None:
        assignment = self.by_id.get(fact.assignment) or self.begin(entry, fact)
        if fact.stage in _ENDINGS:
            self.end(assignment, entry, fact)
        elif fact.stage is not Stage.QUEUED and not assignment.begun:
            assignment.begun, assignment.since, assignment.rank = True, entry.at, logical_order(entry)
        if fact.stage in TIMED_STAGES and assignment.time_of(fact.stage) is None:
            setattr(assignment, fact.stage, entry.at)
        if fact.stage is not Stage.QUEUED and assignment.begun:
            assignment.contacts += (entry.at,)

    def begin(self, entry: Entry, fact: Staged) -> Assignment:
        """A unit cannot be on one call twice at once, so a second record of it is the same response."""
        unit = key_of(fact.unit)
        assignment = next((a for a in self.assignments if unit and not a.ended and key_of(a.unit) == unit), None)
        if assignment:
            assignment.ids += (fact.assignment,)
            assignment.from_cad = assignment.from_cad or bool(entry.via)
        else:
            assignment = Assignment(
                id=fact.assignment,
                ids=(fact.assignment,),
                call=self.call.id,
                unit=fact.unit,
                from_cad=bool(entry.via),
                since=entry.at,
                rank=logical_order(entry),
            )
            self.assignments.append(assignment)
            if fact.stage not in _ENDINGS:
                self.served = self.served and not self.done
                self.decided, self.done, self.timed = None, False, True
                self.call.closed_as_gone = self.call.closed_as_gone and bool(entry.via)
        assignment.by_person = assignment.by_person or not entry.via
        self.by_id[fact.assignment] = assignment
        return assignment

    def end(self, assignment: Assignment, entry: Entry, fact: Staged) -> None:
        """A call closes by itself only if somebody reached it. A unit pulled off it leaves it owed again."""
        cleared = fact.stage is Stage.CLEARED
        assignment.begun = assignment.begun or cleared
        if assignment.ended:
            if cleared and assignment.ending in (CALL_ENDED, GONE):
                assignment.cleared, assignment.ending = entry.at, ""
            return
        assignment.ended, assignment.ending = entry.at, fact.why
        if assignment.begun:
            if fact.stage is not Stage.DELISTED:
                assignment.cleared = entry.at
            self.served = cleared and (self.served or assignment.onscene is not None)
            self.done = self.done or (self.served and not self.call.covered)
            if not cleared:
                self.done = False
