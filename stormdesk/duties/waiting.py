"""Calls that wait: one nobody has ranked, a High one with no unit, and any that has been stacked too long."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

from stormdesk.dispatch.needs import logged_only
from stormdesk.dispatch.scene import Scene
from stormdesk.duties.duty import Owed, Rule, Urgency, after
from stormdesk.model.call import OPEN, WAITING, Call, Phase, Status
from stormdesk.model.operation import Operation
from stormdesk.model.policy import DutyPolicy
from stormdesk.model.priority import Priority


def _spells(call: Call, holds: Callable[[Phase], bool]) -> list[tuple[Phase, datetime | None]]:
    """Each stretch during which `holds` was true, as its first phase and its end. Newest first."""
    spells: list[tuple[Phase, datetime | None]] = []
    start = None
    for phase in call.phases:
        if holds(phase):
            start = start or phase
        elif start:
            spells.append((start, phase.at))
            start = None
    return ([(start, None)] if start else []) + spells[::-1]


def _untriaged(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    for start, end in _spells(call, lambda phase: phase.priority is Priority.UNTRIAGED and phase.status in WAITING):
        yield Owed(start.at, after(start.at, policy), end)


def _high_waiting(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A queued call is still waiting, so queueing it behind a busy unit does not meet this."""
    call = scene.call
    for start, end in _spells(call, lambda phase: phase.priority is Priority.HIGH and phase.status in WAITING):
        yield Owed(start.at, after(start.at, policy), end)


def _stack_age(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The wait counts from the first report, even for a call that has left the stack and come back."""
    call = scene.call
    limits = policy.minutes_by_priority
    for start, end in _spells(call, lambda phase: phase.priority in limits and phase.status is Status.STACKED):
        if logged_only(scene):
            return
        last = [phase for phase in call.phases if phase.priority in limits and (end is None or phase.at <= end)][-1]
        yield Owed(start.at, call.since + timedelta(minutes=limits[last.priority]), end)


def _hold_check(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A held call has its own clock, which a note starts again."""
    call = scene.call
    for start, end in _spells(call, lambda phase: phase.status is Status.HELD and not logged_only(scene)):
        notes = (note.at for note in call.notes if start.at < note.at and (end is None or note.at < end))
        met = end
        for since in sorted({start.at, *notes}, reverse=True):
            yield Owed(since, after(since, policy), met, (("hold", call.hold),))
            met = since


def _retriage(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    ended = "" if call.open else f"it is {call.status.upper()}, but "
    for prompt in reversed(call.prompts):
        if prompt.met or prompt is call.prompt:
            yield Owed(prompt.at, after(prompt.at, policy), prompt.met, (("why", ended + prompt.why),))


def _left_feed(scene: Scene, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    if call.left_feed and call.status in OPEN:
        yield Owed(call.left_feed, after(call.left_feed, policy))


RULES = (
    Rule("high-waiting", _high_waiting, "assign", asks=True, urgency=Urgency.WAITING),
    Rule("untriaged", _untriaged, "priority", asks=True, urgency=Urgency.WAITING),
    Rule("retriage", _retriage, "priority", ("why",), asks=True, urgency=Urgency.WAITING),
    Rule("stack-age", _stack_age, "assign", asks=True),
    Rule("hold-check", _hold_check, "note", ("hold",), asks=True, lengthy=True),
    Rule("left-feed", _left_feed, "close", asks=True),
)
