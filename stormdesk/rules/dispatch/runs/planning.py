"""The planning of a run: which calls a unit is given, and where in its queue they go."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.runs.choosing import Chooser
from stormdesk.rules.dispatch.runs.legs import Leg
from stormdesk.rules.dispatch.runs.ordering import driving_order
from stormdesk.rules.dispatch.runs.positions import Position
from stormdesk.rules.dispatch.stack import ROUTINE


class Selection(Struct, frozen=True):
    """The calls that were chosen for a run."""

    calls: list[Call]
    cut_off: list[Call]  # left out, since closed roads leave no way to them


class Run(Struct, frozen=True):
    """The stops to add to a unit's queue, in order."""

    legs: list[Leg]
    put_back: list[Assignment]  # stops that it has already, which are among the legs because graver calls go first


def select(chooser: Chooser, op: Operation, count: int, until: datetime | None = None) -> Selection:
    """The graver calls first, each the one that the unit would be offered on clearing the one before.

    With `until`, only calls that had come in by then.
    """
    start = _end_of(chooser, chooser.unit.queue, op)
    chosen: list[Call] = []
    cut_off: dict[str, Call] = {}
    for priority in ROUTINE:
        if len(chosen) == count:
            break
        waiting = chooser.candidates(priority)
        if until:
            waiting = [call for call in waiting if call.received <= until]
        while waiting and len(chosen) < count:
            pick = chooser.pick(start, waiting, chosen)
            cut_off |= {call.id: call for call in pick.cut_off}
            if pick.leg is None:
                break
            chosen.append(pick.leg.call)
            start = start.after(pick.leg.call)
            waiting = [call for call in waiting if call is not pick.leg.call and call.id not in cut_off]
    return Selection(chosen, list(cut_off.values()))


def arrange(chooser: Chooser, op: Operation, calls: Sequence[Call]) -> Run:
    """The calls in driving order. They follow the unit's queue, except for lesser stops at the end of its run."""
    gravest = min(call.priority.order for call in calls)
    staying = list(chooser.unit.queue)
    put_back: list[Assignment] = []
    while staying and _gives_way(staying[-1], gravest, op):
        put_back.insert(0, staying.pop())
    start = _end_of(chooser, staying, op)
    stops = [*calls, *(op.calls[stop.call] for stop in put_back)]
    return Run(chooser.legs.along(start, driving_order(start, stops, chooser.legs)), put_back)


def _gives_way(stop: Assignment, order: int, op: Operation) -> bool:
    return stop.in_run and op.calls[stop.call].priority.order > order


def _end_of(chooser: Chooser, queue: Sequence[Assignment], op: Operation) -> Position:
    start = chooser.start()
    for stop in queue:
        start = start.after(op.calls[stop.call])
    return start
