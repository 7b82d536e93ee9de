"""How long each call waited for a unit, where the record can say."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from stormdesk.model.calls.call import WAITING, Call, Status
from stormdesk.model.entry import IMPORT
from stormdesk.model.operation import Operation

Length = TypeVar("Length", int, timedelta)


class WaitEnd(Enum):
    """How a call's wait ended."""

    SENT = auto()  # a unit was sent, or dispatch covered it
    WAITING = auto()  # it is still waiting when the record ends
    NO_UNIT = auto()  # it was closed or canceled without a unit
    NOT_RECORDED = auto()


class Wait(NamedTuple):
    """One call's wait for a unit."""

    call: Call
    end: WaitEnd
    length: timedelta = timedelta()  # so far, for one still waiting
    again: bool = False  # it had had a unit, and was then reopened or left


def wait_is_known(call: Call, op: Operation) -> bool:
    """An export that names no unit, or a unit and no time, says nothing of how long the call waited."""
    begun = [run for run in call.assignments if run.begun]
    if begun:
        return any(run.dispatched or not run.from_cad for run in begun)
    return not call.history and any(entry.via != IMPORT for entry in op.entries_of(call.id))


def waits(op: Operation, end: datetime) -> list[Wait]:
    """A repeat has no wait of its own."""
    return [_wait(call, op, end) for call in op.calls.values() if call.status is not Status.REPEAT]


def _wait(call: Call, op: Operation, end: datetime) -> Wait:
    if not wait_is_known(call, op):
        return Wait(call, WaitEnd.NOT_RECORDED)
    sent = min((run.dispatched for run in call.assignments if run.dispatched), default=None)
    if sent is None:
        sent = next((phase.at for phase in call.phases if phase.status is Status.ACTIVE), None)
    if sent and sent < call.received:
        return Wait(call, WaitEnd.NOT_RECORDED)
    if sent:
        return Wait(call, WaitEnd.SENT, sent - call.received)
    if call.open and not call.finished:
        return Wait(call, WaitEnd.WAITING, max(end - call.received, timedelta()))
    ended = call.ended if call.status is Status.CANCELED else call.closed_at
    return Wait(call, WaitEnd.NO_UNIT, max((ended or call.received) - call.received, timedelta()))


def later_waits(first_waits: list[Wait], op: Operation, end: datetime) -> list[Wait]:
    """The waits of calls that went back on the stack. CAD's record alone does not show that a unit was still owed."""
    reports = defaultdict(list)
    for call in op.calls.values():
        if call.status is Status.REPEAT:
            reports[op.head(call).id].append(call.received)
    answered = (wait.call for wait in first_waits if wait.end is WaitEnd.SENT)
    by_hand = (call for call in answered if not any(run.from_cad for run in call.assignments))
    return [wait for call in by_hand for wait in _waits_again(call, reports[call.id], end)]


def _waits_again(call: Call, reports: list[datetime], end: datetime) -> Iterator[Wait]:
    """One that a repeat reopened has waited since the repeat came. A hold is an answer, so it is no such wait."""
    had_a_unit = False
    since = closed = None
    for phase in call.phases:
        if phase.status in WAITING and phase.status is not Status.HELD:
            if had_a_unit and since is None:
                since = min((at for at in reports if closed and closed <= at <= phase.at), default=phase.at)
            continue
        is_active = phase.status is Status.ACTIVE
        if since:
            yield Wait(call, WaitEnd.SENT if is_active else WaitEnd.NO_UNIT, phase.at - since, again=True)
        since = None
        closed = phase.at if phase.status is Status.CLOSED else None
        had_a_unit = had_a_unit or is_active
    if since and not call.finished:
        yield Wait(call, WaitEnd.WAITING, max(end - since, timedelta()), again=True)


def nearest_rank(lengths: list[Length], percent: int) -> Length:
    """The percentile, by nearest rank, of lengths that are already sorted."""
    rank = math.ceil(len(lengths) * percent / 100)
    return lengths[rank - 1]
