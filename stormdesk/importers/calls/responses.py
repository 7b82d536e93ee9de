"""Comparing a record's units with what CAD had said of them before."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime

from stormdesk.model.calls.call import GONE, TIMED_STAGES, Assignment, Call
from stormdesk.model.calls.facts import Stage, Staged
from stormdesk.model.entry import Draft, Entry
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord, ResponseRecord

UNLISTED = "CAD no longer lists it"


def response_drafts(
    record: CallRecord, call_id: str, known: Sequence[Assignment], cad_entries: list[Entry], learned: datetime
) -> Iterator[Draft]:
    """`known` and `cad_entries` are what CAD said of the call before. A change with no time is dated `learned`."""
    unpaired = list(known)
    times_sent: Counter[str] = Counter()
    for assignment in known:
        times_sent[key_of(assignment.unit)] += len(assignment.ids)

    for response in record.responses:
        earlier = _earlier_assignment(response, unpaired)
        if earlier:
            unpaired.remove(earlier)
            yield from _time_drafts(response, call_id, earlier.id, _steps_of(earlier, cad_entries))
            if earlier.working and not record.is_over:
                yield from _status_drafts(response, call_id, earlier.id, earlier.stage, [learned, *earlier.contacts])
            continue
        unit_key = key_of(response.unit)
        times_sent[unit_key] += 1
        assignment_id = derived_id(call_id, unit_key, str(times_sent[unit_key]))
        if response.unit and not (response.dispatched or response.enroute or response.onscene):
            listed_at = min(learned, response.cleared or record.closed or learned)
            yield Draft(Staged(call_id, assignment_id, response.unit, Stage.LISTED), listed_at)
        yield from _time_drafts(response, call_id, assignment_id, [])
        if not record.is_over:
            yield from _status_drafts(response, call_id, assignment_id, Stage.DISPATCHED, [learned])

    if record.lists_all_units and not record.is_over:
        for assignment in unpaired:
            if assignment.working:
                yield Draft(_delisting(call_id, assignment), max(learned, *assignment.contacts))


def left_meanwhile(call: Call, record: CallRecord, op: Operation) -> Iterator[Draft]:
    """When a call returns to the feed, the units that it no longer lists stay off it, from when it left."""
    units = (op.unit_named(response.unit) for response in record.responses)
    listed = {unit.key for unit in units if unit}
    for assignment in call.assignments:
        if assignment.ending == GONE and assignment.ended and key_of(assignment.unit) not in listed:
            yield Draft(_delisting(call.id, assignment), assignment.ended)


def _delisting(call_id: str, assignment: Assignment) -> Staged:
    return Staged(call_id, assignment.id, assignment.unit, Stage.DELISTED, UNLISTED)


def _earlier_assignment(response: ResponseRecord, known: list[Assignment]) -> Assignment | None:
    """The assignment that this response already is. A unit that had left and is sent again has a new one."""
    same_unit = [assignment for assignment in known if key_of(assignment.unit) == key_of(response.unit)]
    for assignment in same_unit:
        if response.dispatched and assignment.dispatched == response.dispatched:
            return assignment
    return next((assignment for assignment in same_unit if not _was_over_before(assignment, response)), None)


def _was_over_before(earlier: Assignment, response: ResponseRecord) -> bool:
    if earlier.ending == UNLISTED:
        return not response.is_over
    return bool(response.dispatched and earlier.cleared and response.dispatched >= earlier.cleared)


def _steps_of(assignment: Assignment, entries: list[Entry]) -> list[tuple[Stage, Entry]]:
    steps = []
    for entry in entries:
        if isinstance(entry.fact, Staged) and entry.fact.timed and entry.fact.assignment in assignment.ids:
            steps.append((entry.fact.stage, entry))
    return steps


def _time_drafts(
    response: ResponseRecord, call_id: str, assignment_id: str, known_steps: list[tuple[Stage, Entry]]
) -> Iterator[Draft]:
    """An entry for each of the response's times that is new, and a correction for each that CAD has changed."""
    for stage in TIMED_STAGES:
        time = getattr(response, stage)
        if not time:
            continue
        entries = [entry for known_stage, entry in known_steps if known_stage is stage]
        if not entries:
            yield Draft(Staged(call_id, assignment_id, response.unit, stage), time)
        elif all(entry.at != time for entry in entries):
            yield from (Draft(Retimed(entry.id, time), time) for entry in entries)


def _status_drafts(
    response: ResponseRecord, call_id: str, assignment_id: str, reached: Stage, earlier_times: list[datetime]
) -> Iterator[Draft]:
    """The entry for a status that comes with no time, if it takes the unit beyond the stage that it has `reached`."""
    if not response.status or not response.unit:
        return
    stage = Stage(response.status)
    step = TIMED_STAGES.index(stage)
    if step <= TIMED_STAGES.index(reached) or any(getattr(response, later) for later in TIMED_STAGES[step:]):
        return
    at = max([*earlier_times, *filter(None, (response.dispatched, response.enroute, response.onscene))])
    if stage is Stage.CLEARED:
        yield Draft(Staged(call_id, assignment_id, response.unit, Stage.DELISTED, UNLISTED), at)
    else:
        yield Draft(Staged(call_id, assignment_id, response.unit, stage, timed=False), at)
