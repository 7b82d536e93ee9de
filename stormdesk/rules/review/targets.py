"""Response times against the policy's targets."""

from dataclasses import dataclass, replace
from datetime import datetime

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.rules.review.response_times import Span, Spread, spread
from stormdesk.rules.review.waits import End, waits

STEPS = {
    "processing": "Call processing",
    "turnout_fire": "Turnout, fire",
    "turnout_ems": "Turnout, EMS",
    "travel": "First unit's travel",
}


@dataclass(frozen=True)
class Measure:
    step: str  # a key of STEPS
    target: int  # seconds
    spread: Spread
    within: int  # how many of `cases` met the target
    percent: int  # that should have
    slowest: tuple[tuple[int, Call, str], ...]  # a few: the seconds, the call and any unit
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


def stacked_on_purpose(call: Call, op: Operation) -> bool:
    """A Medium or Low call that came in under storm status or Fallback, or any that was held. Its wait is reported."""
    sent = min((each.since for each in call.assignments if each.begun), default=None)
    before = [phase for phase in call.phases if sent is None or phase.at < sent] or call.phases[:1]
    if any(phase.status is Status.HELD for phase in before):
        return True
    if before[0].priority is Priority.HIGH:
        return False
    return op.storm.covers(call.received) or op.posture.level_for(call, call.received) > 0


def measures(op: Operation, end: datetime | None) -> list[Measure]:
    """One for each step that has a target and at least one time."""
    targets = op.policy.review.targets
    spans: dict[str, list[tuple[Span, Call, str]]] = {step: [] for step in STEPS}
    for call in op.calls.values():
        sent = [each for each in call.assignments if not each.moved]
        if not sent or stacked_on_purpose(call, op):
            continue
        spans["processing"].append(
            ((call.received, min((a.dispatched for a in sent if a.dispatched), default=None)), call, "")
        )
        turnout = "turnout_ems" if call.call_type in targets.ems_types else "turnout_fire"
        spans[turnout] += [((a.dispatched, a.enroute), call, a.unit) for a in sent]
        first = min(sent, key=lambda each: (not each.onscene, each.onscene or each.since))
        spans["travel"].append(((first.enroute, first.onscene), call, first.unit))
    found = (_measure(step, getattr(targets, step), targets.percent, spans[step]) for step in STEPS)
    never = _never_sent(op, end, targets.processing) if end else 0
    counted = (replace(each, never=never) if each.step == "processing" else each for each in found)
    return [each for each in counted if each.target and each.spread.n]


def _never_sent(op: Operation, end: datetime, target: int) -> int:
    """They have no time to set against the target, and missed it all the same."""
    unsent = (each.call for each in waits(op, end) if each.end in (End.WAITING, End.NO_UNIT))
    overdue = (call for call in unsent if ((call.ended or end) - call.received).total_seconds() > target)
    return sum(not stacked_on_purpose(call, op) for call in overdue)


def _measure(step: str, target: int, percent: int, spans: list[tuple[Span, Call, str]]) -> Measure:
    seconds = [
        (int((end - start).total_seconds()), call, unit)
        for (start, end), call, unit in spans
        if start and end and start <= end
    ]
    slow = sorted((each for each in seconds if each[0] > target), key=lambda each: -each[0])
    untimed = sum(bool(start and not end) for (start, end), *_ in spans)
    times = spread([span for span, *_ in spans])
    return Measure(step, target, times, len(seconds) - len(slow), percent, tuple(slow[:5]), untimed=untimed)
