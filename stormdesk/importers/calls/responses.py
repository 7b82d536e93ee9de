"""A record's units, compared with what CAD had said of them before."""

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

_UNLISTED = "CAD no longer lists it"


def response_drafts(
    record: CallRecord, call_id: str, known: Sequence[Assignment], said: list[Entry], learned: datetime
) -> Iterator[Draft]:
    """`said` is CAD's earlier entries on the call. A change that has no time of its own is dated `learnt`."""
    unpaired = list(known)
    sent = Counter(key_of(each.unit) for each in known for _ in each.ids)
    for response in record.responses:
        earlier = _pair(response, unpaired)
        if earlier:
            unpaired.remove(earlier)
        else:
            sent[key_of(response.unit)] += 1
        fresh = derived_id(call_id, key_of(response.unit), str(sent[key_of(response.unit)]))
        step = Staged(call_id, earlier.id if earlier else fresh, response.unit, Stage.LISTED)
        if not earlier and response.unit and not (response.dispatched or response.enroute or response.onscene):
            yield Draft(step, min(learned, response.cleared or record.closed or learned))
        yield from _times(response, step, earlier, said)
    if record.lists_all_units and not record.closed:
        for gone in (each for each in unpaired if each.working):
            yield Draft(Staged(call_id, gone.id, gone.unit, Stage.DELISTED, _UNLISTED), max(learned, *gone.contacts))


def left_meanwhile(call: Call, record: CallRecord, op: Operation) -> Iterator[Draft]:
    """When a call returns to the feed, the units that it no longer lists stay off it, from when it left."""
    listed = {unit.key for response in record.responses if (unit := op.unit_named(response.unit))}
    for each in call.assignments:
        if each.ending == GONE and each.ended and key_of(each.unit) not in listed:
            yield Draft(Staged(call.id, each.id, each.unit, Stage.DELISTED, _UNLISTED), each.ended)


def _pair(response: ResponseRecord, known: list[Assignment]) -> Assignment | None:
    """The earlier record of this response. A unit that had left and is sent again is a new one."""
    same_unit = [each for each in known if key_of(each.unit) == key_of(response.unit)]
    sent = response.dispatched
    if exact := next((each for each in same_unit if sent and each.dispatched == sent), None):
        return exact
    return next((each for each in same_unit if not _over_before(each, response)), None)


def _over_before(earlier: Assignment, response: ResponseRecord) -> bool:
    if earlier.ending == _UNLISTED:
        return response.cleared is None
    return bool(response.dispatched and earlier.cleared and response.dispatched >= earlier.cleared)


def _times(response: ResponseRecord, step: Staged, earlier: Assignment | None, said: list[Entry]) -> Iterator[Draft]:
    steps = [(e, e.fact) for e in said if earlier and isinstance(e.fact, Staged) and e.fact.assignment in earlier.ids]
    for stage in TIMED_STAGES:
        if time := getattr(response, stage):
            entries = [entry for entry, fact in steps if fact.stage is stage]
            if not entries:
                yield Draft(Staged(step.call, step.assignment, step.unit, stage), time)
            elif all(entry.at != time for entry in entries):
                yield from (Draft(Retimed(entry.id, time), time) for entry in entries)
