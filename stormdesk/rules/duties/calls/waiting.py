"""Duties for calls that wait: one that nobody has ranked, a High one with no unit, and any stacked too long."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import WAITING, Call, Phase, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import logged_only
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import Owed, Urgency, due_after
from stormdesk.rules.duties.rule import Rule


class _Wait(Struct, frozen=True):
    """A period during which a call waited for something."""

    start: datetime
    met: datetime | None = None
    lapsed: datetime | None = None  # the call ended without ever getting it

    @property
    def end(self) -> datetime | None:
        return self.met or self.lapsed

    def owed(self, due: datetime) -> Owed:
        return Owed(self.start, due, met=self.met, lapsed=self.lapsed)


def _waits(call: Call, is_waiting: Callable[[Phase], bool]) -> list[_Wait]:
    """Each period during which `is_waiting` was true, newest first."""
    waits: list[_Wait] = []
    start = None
    for phase in call.phases:
        if is_waiting(phase):
            start = start or phase.at
        elif start:
            if phase.status in (Status.CLOSED, Status.CANCELED):
                waits.append(_Wait(start, lapsed=phase.at))
            else:
                waits.append(_Wait(start, met=phase.at))
            start = None
    if start:
        waits.append(_Wait(start, lapsed=call.finished))
    waits.reverse()
    return waits


def _when_deserted(call: Call, op: Operation) -> datetime | None:
    """For a High call that no unit has reached: when CAD sent the last of its units on to another call."""
    if call.priority is not Priority.HIGH or call.status is not Status.ACTIVE or call.covered or call.finished:
        return None
    if any(assignment.onscene for assignment in call.assignments):
        return None
    times = []
    for assignment in call.assignments:
        if not assignment.working:
            continue
        unit = op.units.get(key_of(assignment.unit))
        current = unit.current if unit else None
        if current is None or not current.from_cad or op.head(op.calls[current.call]).id == call.id:
            return None
        times.append(current.since)
    return max(times, default=None)


@Rule(
    "high-waiting",
    about=scopes.WAITING_CALL,
    title="A High call has no unit",
    timed_from="it is stacked",
    wall_title="High call with no unit",
    command="assign",
    asks=True,
    urgency=Urgency.WAITING,
    in_stack_order=True,
    answers_wait=lambda phase: phase.status is Status.ACTIVE,
    waits_for_unit=True,
)
def _high_waiting(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A queued call is still waiting, so queueing it behind a busy unit does not meet this."""
    turn = (int(procedure.call.since.timestamp()),)
    deserted = _when_deserted(procedure.call, op)
    if deserted:
        yield Owed(deserted, due_after(deserted, policy), part="deserted", turn=turn)
    for wait in _waits(procedure.call, lambda phase: phase.priority is Priority.HIGH and phase.status in WAITING):
        yield replace(wait.owed(due_after(wait.start, policy)), turn=turn)


@Rule(
    "untriaged",
    about=scopes.WAITING_CALL,
    title="Rank a call that the rules could not",
    timed_from="it is taken",
    wall_title="Call to rank",
    command="priority",
    asks=True,
    urgency=Urgency.WAITING,
    answers_wait=lambda phase: phase.priority is not Priority.UNTRIAGED or phase.status is Status.ACTIVE,
)
def _untriaged(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for wait in _waits(procedure.call, lambda phase: phase.priority is Priority.UNTRIAGED and phase.status in WAITING):
        yield wait.owed(due_after(wait.start, policy))


@Rule(
    "retriage",
    about=scopes.WAITING_CALL,
    title="Look again at a call's priority",
    timed_from="new information comes",
    wall_title="Call to re-triage",
    blanks=("why",),
    command="priority",
    asks=True,
    urgency=Urgency.WAITING,
)
def _retriage(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    call = procedure.call
    for prompt in reversed(call.prompts):
        if prompt.met or prompt is call.prompt:
            why = prompt.why
            if not call.open:
                why = f"it is {call.status.upper()}, but {why}"
            yield Owed(prompt.at, due_after(prompt.at, policy), met=prompt.met, details={"why": why})


@Rule(
    "no-address",
    about=scopes.WAITING_CALL,
    title="Get the address of a call that has none",
    timed_from="the call is taken",
    command="correct",
    label="Address",
    asks=True,
)
def _no_address(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A unit that has arrived has found the place, and one that CAD sent has been told by CAD."""
    call = procedure.call
    if call.address:
        return
    has_place = any(report.address or report.point or report.place for report in op.reports(call))
    if has_place or procedure.arrival or call.marks.last(MarkKind.BOX):
        return
    is_ours_to_send = call.waiting or (call.typed and call.open)
    if is_ours_to_send and not (call.covered or call.finished):
        since = call.phases[0].at
        yield Owed(since, due_after(since, policy), values={"field": "address"})


@Rule(
    "stack-age",
    about=scopes.WAITING_CALL,
    title="A call has waited too long",
    titles_by_priority={"medium": "A Medium call has waited too long", "low": "A Low call has waited too long"},
    timed_from="its first report",
    wall_title="Waited too long",
    command="assign",
    asks=True,
    is_timer=True,
    answers_wait=lambda phase: phase.status in (Status.ACTIVE, Status.HELD),
    waits_for_unit=True,
)
def _stack_age(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The wait counts from the first report, even for a call that has left the stack and come back."""
    call = procedure.call
    limits = policy.minutes_by_priority
    waits = _waits(call, lambda phase: phase.priority in limits and phase.status is Status.STACKED)
    if not waits or logged_only(procedure):
        return
    limited = [phase for phase in call.phases if phase.priority in limits]
    for wait in waits:
        until_its_end = [phase for phase in limited if wait.end is None or phase.at <= wait.end]
        priority = (until_its_end or limited)[-1].priority
        yield wait.owed(call.since + timedelta(minutes=limits[priority]))


@Rule(
    "hold-check",
    about=scopes.WAITING_CALL,
    title="Chase a held call",
    timed_from="it was held, or last chased",
    wall_title="Held call to chase",
    blanks=("hold",),
    command="note",
    asks=True,
    newest_first=True,
    repeats=True,
    is_timer=True,
)
def _hold_check(procedure: CallProcedure, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A held call has its own clock, which each note starts again. Ending the call meets the duty too."""
    call = procedure.call
    for hold in _waits(call, lambda phase: phase.status is Status.HELD and not logged_only(procedure)):
        met = hold.end
        chased = [note.at for note in call.notes if hold.start < note.at and (met is None or note.at < met)]
        for since in sorted({hold.start, *chased}, reverse=True):
            yield Owed(since, due_after(since, policy), met=met, details={"hold": call.hold})
            met = since
