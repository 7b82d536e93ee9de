"""Response times against the policy's targets."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.rules.duties.duty import earliest
from stormdesk.rules.review.response_times import Spread, spread
from stormdesk.rules.review.waits import WaitEnd, waits

# Each key is also the name of a field of the policy's targets.
STEPS = {
    "processing": "Call processing",
    "turnout_fire": "Turnout, fire",
    "turnout_ems": "Turnout, EMS",
    "travel": "First unit's travel",
}
_MOST_SLOWEST = 5


class StepTime(Struct, frozen=True):
    """How long one step took at one call."""

    seconds: int
    call: Call
    unit: str  # empty for call processing


class Measure(Struct, frozen=True):
    """One step's times, set against its target."""

    step: str  # a key of STEPS
    target: int  # seconds
    spread: Spread
    within: int  # how many of `cases` met the target
    percent: int  # the share that should have
    slowest: tuple[StepTime, ...]
    never: int = 0  # calls that waited past the target and were never sent a unit
    untimed: int = 0  # the step began, and the record does not have its end

    @property
    def cases(self) -> int:
        return self.spread.n + self.never

    @property
    def share(self) -> int:
        return self.within * 100 // self.cases

    @property
    def mostly_untimed(self) -> bool:
        return self.untimed > self.cases

    @property
    def met(self) -> bool:
        return self.within * 100 >= self.percent * self.cases


class _RecordedStep(Struct, frozen=True):
    """One step at one call, with as much of its start and end as the record has."""

    start: datetime | None
    end: datetime | None
    call: Call
    unit: str = ""


def stacked_on_purpose(call: Call, op: Operation) -> bool:
    """Whether it was held, or was a Medium or Low call that came in under storm status or Fallback."""
    first_sent = min((run.since for run in call.assignments if run.begun), default=None)
    waiting = [phase for phase in call.phases if first_sent is None or phase.at < first_sent] or [call.phases[0]]
    if any(phase.status is Status.HELD for phase in waiting):
        return True
    if waiting[0].priority is Priority.HIGH:
        return False
    return op.storm.covers(call.received) or op.posture.level_for(call, call.received) > 0


def measures(op: Operation, end: datetime | None) -> list[Measure]:
    """One for each step that has a target and at least one time."""
    targets = op.policy.review.targets
    found = []
    for step, recorded in _recorded_steps(op).items():
        target = getattr(targets, step)
        never = 0
        if step == "processing" and end:
            never = _never_sent(op, end, target)
        measure = _measure(step, target, targets.percent, recorded, never)
        if target and measure.spread.n:
            found.append(measure)
    return found


def _recorded_steps(op: Operation) -> dict[str, list[_RecordedStep]]:
    ems_types = op.policy.review.targets.ems_types
    steps: dict[str, list[_RecordedStep]] = {step: [] for step in STEPS}
    for call in op.calls.values():
        runs = [run.as_measured for run in call.assignments if not run.moved]
        if not runs or stacked_on_purpose(call, op):
            continue
        first_dispatch = earliest(*(run.dispatched for run in runs))
        steps["processing"].append(_RecordedStep(call.received, first_dispatch, call))
        turnout = "turnout_ems" if call.call_type in ems_types else "turnout_fire"
        steps[turnout] += [_RecordedStep(run.dispatched, run.enroute, call, run.unit) for run in runs]
        first_in = min(runs, key=lambda run: (not run.onscene, run.onscene or run.since))
        steps["travel"].append(_RecordedStep(first_in.enroute, first_in.onscene, call, first_in.unit))
    return steps


def _never_sent(op: Operation, end: datetime, target: int) -> int:
    """How many calls never had a unit. They have no time to set against the target, and missed it all the same."""
    unsent = [wait.call for wait in waits(op, end) if wait.end in (WaitEnd.WAITING, WaitEnd.NO_UNIT)]
    overdue = [call for call in unsent if ((call.ended or end) - call.received).total_seconds() > target]
    return sum(not stacked_on_purpose(call, op) for call in overdue)


def _measure(step: str, target: int, percent: int, recorded: list[_RecordedStep], never: int) -> Measure:
    times = [
        StepTime(int((case.end - case.start).total_seconds()), case.call, case.unit)
        for case in recorded
        if case.start and case.end and case.start <= case.end
    ]
    too_slow = sorted((time for time in times if time.seconds > target), key=lambda time: -time.seconds)
    return Measure(
        step=step,
        target=target,
        spread=spread([(case.start, case.end) for case in recorded]),
        within=len(times) - len(too_slow),
        percent=percent,
        slowest=tuple(too_slow[:_MOST_SLOWEST]),
        never=never,
        untimed=sum(case.start is not None and case.end is None for case in recorded),
    )
