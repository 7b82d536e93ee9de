"""Calls that wait: one nobody has ranked, a High one with no unit, and any that has been stacked too long."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.calls.call import WAITING, Call, Phase, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import logged_only
from stormdesk.rules.duties.duty import Owed, Rule, Urgency, after


class _Spell(NamedTuple):
    """A stretch of a call's life. One that ends only because the call does was never dealt with."""

    start: datetime
    met: datetime | None = None
    lapsed: datetime | None = None

    @property
    def end(self) -> datetime | None:
        return self.met or self.lapsed

    def owed(self, due: datetime) -> Owed:
        return Owed(self.start, due, self.met, lapsed=self.lapsed)


def _spells(call: Call, holds: Callable[[Phase], bool]) -> list[_Spell]:
    """Each stretch during which `holds` was true. Newest first."""
    spells: list[_Spell] = []
    start = None
    for phase in call.phases:
        if holds(phase):
            start = start or phase.at
        elif start:
            dropped = phase.status in (Status.CLOSED, Status.CANCELED)
            spells.append(_Spell(start, lapsed=phase.at) if dropped else _Spell(start, met=phase.at))
            start = None
    if start:
        spells.append(_Spell(start, lapsed=call.finished))
    return spells[::-1]


def _untriaged(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for spell in _spells(scene.call, lambda phase: phase.priority is Priority.UNTRIAGED and phase.status in WAITING):
        yield spell.owed(after(spell.start, policy))


def _high_waiting(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A queued call is still waiting, so queueing it behind a busy unit does not meet this."""
    for spell in _spells(scene.call, lambda phase: phase.priority is Priority.HIGH and phase.status in WAITING):
        yield spell.owed(after(spell.start, policy))


def _stack_age(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The wait counts from the first report, even for a call that has left the stack and come back."""
    call = scene.call
    limits = policy.minutes_by_priority
    for spell in _spells(call, lambda phase: phase.priority in limits and phase.status is Status.STACKED):
        if logged_only(scene):
            return
        limited = [phase for phase in call.phases if phase.priority in limits]
        last = [phase for phase in limited if spell.end is None or phase.at <= spell.end] or limited
        yield spell.owed(call.since + timedelta(minutes=limits[last[-1].priority]))


def _hold_check(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A held call has its own clock, which a note starts again. Ending the call settles it too."""
    call = scene.call
    for spell in _spells(call, lambda phase: phase.status is Status.HELD and not logged_only(scene)):
        met = spell.end
        notes = (note.at for note in call.notes if spell.start < note.at and (met is None or note.at < met))
        for since in sorted({spell.start, *notes}, reverse=True):
            yield Owed(since, after(since, policy), met, (("hold", call.hold),))
            met = since


def _retriage(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = scene.call
    ended = "" if call.open else f"it is {call.status.upper()}, but "
    for prompt in reversed(call.prompts):
        if prompt.met or prompt is call.prompt:
            yield Owed(prompt.at, after(prompt.at, policy), prompt.met, (("why", ended + prompt.why),))


def _no_address(scene: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Nobody can be sent to it. A unit that has arrived has found it, and one that CAD sent has been told by CAD."""
    call = scene.call
    placed = any(each.address or each.point or each.place for each in op.reports(call))
    found = placed or scene.arrival or call.marks.last(MarkKind.BOX)
    needs_us = call.waiting or (call.typed and call.open)
    if needs_us and not (found or call.covered or call.finished):
        since = call.phases[0].at
        yield Owed(since, after(since, policy), values={"field": "address"})


RULES = (
    Rule("high-waiting", _high_waiting, "assign", asks=True, urgency=Urgency.WAITING),
    Rule("untriaged", _untriaged, "priority", asks=True, urgency=Urgency.WAITING),
    Rule("retriage", _retriage, "priority", ("why",), asks=True, urgency=Urgency.WAITING),
    Rule("no-address", _no_address, "correct", asks=True, label="Address"),
    Rule("stack-age", _stack_age, "assign", asks=True),
    Rule("hold-check", _hold_check, "note", ("hold",), asks=True, lengthy=True),
)
