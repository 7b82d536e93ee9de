"""The entries that put exported calls back. What the operation already has is never changed, only added to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from stormdesk.importers.calls.own_calls import OwnCall, OwnResponse
from stormdesk.model.calls.call import DETAILS, OPEN, Assignment, Call, Status
from stormdesk.model.calls.facts import (
    Canceled,
    Closed,
    Covered,
    Held,
    Joined,
    Noted,
    Ranked,
    Restacked,
    Stage,
    Staged,
    Taken,
)
from stormdesk.model.entry import Draft
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation


class Restoring:
    def __init__(self, op: Operation, records: Sequence[OwnCall], history: bool) -> None:
        self._op, self._history = op, history
        self._spare = max([op.ledger.highest_number, *(each.serial for each in records)])
        self._by_number = {each.number: each for each in records}

    def known(self, record: OwnCall) -> Call | None:
        """A public export has ids of its own, made from the operation's and the call's number."""
        op = self._op
        ours = op.numbered(record.number) if record.id == derived_id(op.setup.id, record.number) else ()
        return op.call(record.id) or next(iter(ours), None)

    def drafts(self, record: OwnCall) -> list[Draft]:
        known = self.known(record)
        call_id = known.id if known else record.id
        steps = list(_assignments(record, call_id, known))
        drafts = [*(() if known else self._taking(record)), *_notes(record, call_id, known), *steps]
        if known is None or self._has_moved_on(record, known):
            drafts += self._standing(record, call_id, max([record.status_since, *(each.at for each in steps)]))
        return drafts

    def _has_moved_on(self, record: OwnCall, known: Call) -> bool:
        """Only a later export moves a call, and only one that no person has worked on here."""
        later = record.status is not known.status and record.status_since >= known.phases[-1].at
        return later and all(entry.via for entry in self._op.entries_of(known.id))

    def _taking(self, record: OwnCall) -> Iterator[Draft]:
        serial = record.serial
        if not serial or self._op.numbered(str(serial)):
            serial = self._spare = self._spare + 1
        details = {field: getattr(record, field) for field in DETAILS}
        yield Draft(Taken(record.id, serial, record.verdict, **details), record.received)
        if record.by_person:
            yield Draft(Ranked(record.id, record.verdict, by_person=True), record.received)

    def _standing(self, record: OwnCall, call_id: str, at: datetime) -> Iterator[Draft]:
        history = record.history or self._history
        if record.covered:
            yield Draft(Covered(call_id), record.covered)
        if record.status is Status.REPEAT and (first := self._by_number.get(record.repeat_of)):
            yield Draft(Joined(call_id, (self.known(first) or first).id, record.received), at)
        elif record.status is Status.CANCELED:
            yield Draft(Canceled(call_id, record.outcome), at)
        elif record.status is Status.CLOSED or history:
            yield Draft(Closed(call_id, record.outcome, history, timed=record.closed is not None), at)
        elif record.hold or record.status is Status.HELD:
            yield Draft(Held(call_id, record.hold), at)
        elif (
            record.status in OPEN
            and not record.covered
            and any(each.onscene and each.cleared for each in record.responses)
        ):
            # Otherwise the unit that came and cleared would have closed it.
            yield Draft(Restacked(call_id), at)


def _notes(record: OwnCall, call_id: str, known: Call | None) -> Iterator[Draft]:
    had, seen = Counter(note.text for note in known.notes) if known else Counter[str](), Counter[str]()
    for text, at in zip(record.notes, record.noted, strict=True):
        seen[text] += 1
        if seen[text] > had[text]:
            # The first has the id that CAD's export would give it.
            again = [str(seen[text])] if seen[text] > 1 else []
            yield Draft(Noted(call_id, derived_id(call_id, text, *again), text), at)


def _assignments(record: OwnCall, call_id: str, known: Call | None) -> Iterator[Draft]:
    earlier: dict[str, list[Assignment]] = defaultdict(list)
    for assignment in known.assignments if known else ():
        earlier[key_of(assignment.unit)].append(assignment)
    turns: Counter[str] = Counter()
    for response in record.responses:
        assert isinstance(response, OwnResponse)
        turns[key := key_of(response.unit)] += 1
        had = earlier[key].pop(0) if earlier[key] else None
        name = had.id if had else derived_id(call_id, key, str(turns[key]))
        for stage, at, why in _steps(response):
            if had is None or (had.ended is None and _is_new(stage, had)):
                yield Draft(Staged(call_id, name, response.unit, stage, why), at)


def _is_new(stage: Stage, had: Assignment) -> bool:
    return not had.begun if stage is Stage.LISTED else stage is not Stage.QUEUED and had.time_of(stage) is None


def _steps(response: OwnResponse) -> Iterator[tuple[Stage, datetime, str]]:
    times = {Stage.DISPATCHED: response.dispatched, Stage.ENROUTE: response.enroute, Stage.ONSCENE: response.onscene}
    if not any(times.values()):
        yield Stage.LISTED if response.begun else Stage.QUEUED, response.since, ""
    yield from ((stage, at, "") for stage, at in times.items() if at)
    if response.cleared:
        yield Stage.WITHDRAWN if response.ending else Stage.CLEARED, response.cleared, response.ending
    elif response.ended:
        yield Stage.DELISTED if response.begun else Stage.WITHDRAWN, response.ended, response.ending
