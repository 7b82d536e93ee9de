"""How long each call waited for its first unit, where the record can say."""

import math
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from stormdesk.model.calls.call import Call, Status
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
    """One call's wait for its first unit."""

    call: Call
    end: WaitEnd
    length: timedelta = timedelta()  # so far, for one still waiting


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
    return Wait(call, WaitEnd.NO_UNIT)


def nearest_rank(lengths: list[Length], percent: int) -> Length:
    """The percentile, by nearest rank, of lengths that are already sorted."""
    rank = math.ceil(len(lengths) * percent / 100)
    return lengths[rank - 1]
