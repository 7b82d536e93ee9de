"""The entries that put exported calls back. What the operation already has is never changed, only added to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.importers.calls.own_calls import OwnCall, OwnResponse
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import DETAILS, OPEN, Assignment, Call, Status
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Covered,
    Held,
    Joined,
    Noted,
    Placed,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.entry import Draft
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.records import CANCELED


class _Step(Struct, frozen=True):
    """One step in a unit's response."""

    stage: Stage
    at: datetime
    why: str = ""


class Restorer:
    """The planner of the entries for the calls of one StormDesk export."""

    def __init__(self, op: Operation, records: Sequence[OwnCall], history: bool) -> None:
        self._op = op
        self._history = history
        self._highest_number = max([op.ledger.highest_number, *(record.serial for record in records)])
        self._by_number = {record.number: record for record in records}

    def known_call(self, record: OwnCall) -> Call | None:
        """A public export has ids of its own, made from the operation's id and the call's number."""
        call = self._op.call(record.id)
        if call is None and record.id == derived_id(self._op.setup.id, record.number):
            return next(iter(self._op.numbered(record.number)), None)
        return call

    def drafts(self, record: OwnCall) -> list[Draft]:
        known = self.known_call(record)
        call_id = known.id if known else record.id
        drafts = [] if known else self._taking(record)
        drafts += _note_drafts(record, call_id, known)
        steps = list(_assignment_drafts(record, call_id, known))
        drafts += steps
        if known and not self._has_moved_on(record, known):
            return drafts
        if record.covered:
            drafts.append(Draft(Covered(call_id), record.covered))
        status = self._status_fact(record, call_id)
        if status is not None:
            drafts.append(Draft(status, max([record.status_since, *(step.at for step in steps)])))
        return drafts

    def _has_moved_on(self, record: OwnCall, known: Call) -> bool:
        """Only a later export changes a call's status, and only of a call that no person has worked on here."""
        if record.status is known.status or record.status_since < known.phases[-1].at:
            return False
        return all(entry.via for entry in self._op.entries_of(known.id))

    def _taking(self, record: OwnCall) -> list[Draft]:
        """The call keeps its number, unless another here has it."""
        number = record.serial
        if not number or self._op.numbered(str(number)):
            self._highest_number += 1
            number = self._highest_number
        details = {field: getattr(record, field) for field in DETAILS}
        is_worked_out = record.point and record.placed_by not in ("", *placed_by.GIVEN)
        if is_worked_out:  # so that it does not come back as coordinates that CAD gave
            details["point"] = None
        drafts = [Draft(Taken(record.id, number, record.verdict, **details), record.received)]
        if is_worked_out:
            drafts.append(Draft(Placed(record.id, record.address, record.point, record.placed_by), record.received))
        if record.by_person:
            drafts.append(Draft(Ranked(record.id, record.verdict, by_person=True), record.received))
        return drafts

    def _status_fact(self, record: OwnCall, call_id: str) -> Fact | None:
        """What gives the call its exported status, where its units' steps do not."""
        first_report = self._by_number.get(record.repeat_of)
        if record.status is Status.REPEAT and first_report:
            joined_to = self.known_call(first_report) or first_report
            return Joined(call_id, joined_to.id, record.received)
        if record.status is Status.CANCELED and record.outcome == CANCELED:
            history = record.history or self._history
            return Closed(call_id, record.outcome, history, timed=record.closed is not None, canceled=True)
        if record.status is Status.CANCELED:
            return Canceled(call_id, record.outcome)
        history = record.history or self._history
        if record.status is Status.CLOSED or history:
            return Closed(call_id, record.outcome, history, timed=record.closed is not None)
        if record.hold or record.status is Status.HELD:
            return Held(call_id, record.hold)
        a_unit_came_and_cleared = any(response.onscene and response.cleared for response in record.responses)
        if record.status in OPEN and not record.covered and a_unit_came_and_cleared:
            return Restacked(call_id)  # otherwise that unit's clearing would close it
        return None


def _note_drafts(record: OwnCall, call_id: str, known: Call | None) -> Iterator[Draft]:
    """The same words may have been noted several times, so notes are counted."""
    known_copies: Counter[str] = Counter()
    if known:
        known_copies.update(note.text for note in known.notes)
    copies: Counter[str] = Counter()
    for text, at in zip(record.notes, record.noted, strict=True):
        copies[text] += 1
        if copies[text] <= known_copies[text]:
            continue
        note_id = derived_id(call_id, text)  # the id that CAD's export would give it
        if copies[text] > 1:
            note_id = derived_id(call_id, text, str(copies[text]))
        yield Draft(Noted(call_id, note_id, text), at)


def _assignment_drafts(record: OwnCall, call_id: str, known: Call | None) -> Iterator[Draft]:
    """A unit's responses are paired in order with its known assignments."""
    unpaired: dict[str, list[Assignment]] = defaultdict(list)
    if known:
        for assignment in known.assignments:
            unpaired[key_of(assignment.unit)].append(assignment)
    times_sent: Counter[str] = Counter()
    for response in record.responses:
        assert isinstance(response, OwnResponse)
        unit_key = key_of(response.unit)
        times_sent[unit_key] += 1
        steps = _steps(response)
        if unpaired[unit_key]:
            assignment = unpaired[unit_key].pop(0)
            assignment_id = assignment.id
            steps = [step for step in steps if _is_new(step.stage, assignment)]
        else:
            assignment_id = derived_id(call_id, unit_key, str(times_sent[unit_key]))
        for step in steps:
            yield Draft(Staged(call_id, assignment_id, response.unit, step.stage, step.why), step.at)


def _is_new(stage: Stage, assignment: Assignment) -> bool:
    if assignment.ended is not None or stage is Stage.QUEUED:
        return False
    if stage is Stage.LISTED:
        return not assignment.begun
    return assignment.time_of(stage) is None


def _steps(response: OwnResponse) -> list[_Step]:
    times = {Stage.DISPATCHED: response.dispatched, Stage.ENROUTE: response.enroute, Stage.ONSCENE: response.onscene}
    steps = [_Step(stage, at) for stage, at in times.items() if at]
    if not steps:
        stage = Stage.LISTED if response.begun else Stage.QUEUED
        steps.append(_Step(stage, response.since))
    if response.cleared:
        stage = Stage.WITHDRAWN if response.ending else Stage.CLEARED
        steps.append(_Step(stage, response.cleared, response.ending))
    elif response.ended:
        stage = Stage.DELISTED if response.begun else Stage.WITHDRAWN
        steps.append(_Step(stage, response.ended, response.ending))
    return steps
