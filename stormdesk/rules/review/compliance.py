"""Each duty there was, and what became of it. One that was owed and not done is never counted as met, nor left out."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from functools import cache, singledispatch

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.operation import Operation
from stormdesk.model.policy.review import RuleReview
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty, earliest
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN
from stormdesk.rules.duties.registry import all_duties
from stormdesk.rules.review.calldown import SKIPPED, UNMARKED, call_down_duties
from stormdesk.rules.review.rings import ring_duties
from stormdesk.rules.review.waits import wait_is_known

# These keep no past: once met, they leave no trace. So their tallies have failures and never a pass.
_SEEN_ONLY_UNMET = ("response", "unplaced", "left-feed", "unit-moved", "queue-next", "channel-clash")
# These ask for nothing until their time runs out. Any other rule's duty is owed from the moment it is raised.
TIMERS = (
    *("stack-age", "hold-check", "unit-contact", "time-check", "status-check", "par"),
    *("retone", "mutual-aid", "next-unit", "tone-test", "eta", "bed-poll", "request"),
)
_OFTEN_UNLOGGED = ("mayday", "not-arrived")  # inside their grace, these may well have been done and not yet typed
# The review works out the first two afresh, with their past. The third only gathers calls of the second.
COUNTED_OTHERWISE = ("next-ring", CALL_DOWN, "never-told")
WAITING_RULES = ("high-waiting", "stack-age", "untriaged")


class DutyResult(StrEnum):
    """What became of a duty. Only the first two were done."""

    ON_TIME = "on time"
    LATE = "late"
    NEVER = "never"  # it was on somebody's Due list past its grace, and the record does not show it met
    CUT_OFF = "cut off"  # not done, but its call, its incident or the record ended within its grace
    DISMISSED = "dismissed"  # a person took it off the list without doing it
    NOT_RECORDED = "not recorded"


DONE = (DutyResult.ON_TIME, DutyResult.LATE)


@dataclass(frozen=True)
class Judged:
    """One duty, with what became of it."""

    duty: Duty
    result: DutyResult
    delay: timedelta  # from when it was due until it was met, ended or the record ends; never negative
    met: datetime | None = None
    ended: datetime | None = None  # without being met; None if it was still owed when the record ends
    reason: str = ""  # for which it was dismissed
    seen: bool = True  # false if only CAD wrote about its call, so that nobody here is known to have had it


@dataclass
class RuleTally:
    """One rule's duties."""

    key: str
    rule: RuleReview
    duties: list[Judged] = field(default_factory=list)

    @property
    def counts(self) -> Counter[DutyResult]:
        return Counter(each.result for each in self.duties)

    @property
    def only_unmet(self) -> bool:
        return self.key in _SEEN_ONLY_UNMET


@singledispatch
def every_duty(board: Board, end: datetime) -> list[Duty]:
    """Met or not, in the order they fell due. A public board has its own way to them."""
    duties = [each for each in all_duties(board.op, board.casualties, end) if each.kind not in COUNTED_OTHERWISE]
    return sorted((*duties, *ring_duties(board), *call_down_duties(board)), key=lambda each: (each.due, each.key))


def compliance(board: Board, end: datetime) -> list[RuleTally]:
    """One tally for each rule that had a duty by `end`: in the policy's order, and then any that it does not review."""
    op = board.op
    tallies = {key: RuleTally(key, rule) for key, rule in op.policy.review.rules.items()}
    attended = cache(lambda call_id: any(not entry.via for entry in op.entries_of(call_id)))
    for duty in every_duty(board, end):
        if duty.kind not in tallies:
            tallies[duty.kind] = RuleTally(duty.kind, rule_review(duty.kind, op))
        tally, call = tallies[duty.kind], call_of(duty, op)
        seen = call is None or attended(call.id) or (tally.rule.from_times and _has_times(duty, call, op))
        if judged := _judged(duty, call, tally.rule, end, seen):
            tally.duties.append(judged)
    return [each for each in tallies.values() if each.duties]


def rule_review(kind: str, op: Operation) -> RuleReview:
    """A rule that the policy does not review is counted all the same, and draws no finding."""
    return op.policy.review.rules.get(kind) or RuleReview(title=kind.replace("-", " ").capitalize(), capability="")


def call_of(duty: Duty, op: Operation) -> Call | None:
    if duty.about[0] == "call":
        return op.calls.get(duty.about[1])
    return next(iter(op.numbered(duty.details.get("number", ""))), None) if duty.about[0] == "unit" else None


def _has_times(duty: Duty, call: Call, op: Operation) -> bool:
    """On a call that only CAD wrote about, a missing time means a missing column as often as a missing unit."""
    if duty.kind in ("high-waiting", "stack-age"):
        if not call.assignments:  # one that came on the live feed, and sat on the stack, is not excused
            return duty.met is None and wait_is_known(call, op)
        return any(each.dispatched == duty.met for each in call.assignments if each.dispatched)
    return any(each.enroute == duty.met for each in call.assignments if each.enroute)


def _judged(duty: Duty, call: Call | None, rule: RuleReview, end: datetime, seen: bool) -> Judged | None:
    """None for one that was never owed: raised after the end, a timer that did not run out, or a prompt repeat's."""
    if duty.raised > end:
        return None
    due = max(duty.due, duty.raised)  # a reopened call keeps its age, but was not waiting while it was closed
    limit = due + timedelta(minutes=rule.allow)
    met, ended = _met_or_ended(duty, call, end)
    last, own = met or ended or end, dict(duty.own_details)
    reason = (duty.dismissed or own.get(SKIPPED, "")) if ended else ""
    unexpired_timer = duty.kind in TIMERS and last < due
    if not (met or reason) and (unexpired_timer or (last <= limit and _became_a_repeat(duty, call, ended))):
        return None
    if reason:
        result = DutyResult.DISMISSED
    elif not seen or UNMARKED in own:
        result = DutyResult.NOT_RECORDED
    elif met:
        result = DutyResult.ON_TIME if met <= limit else DutyResult.LATE
    elif last <= limit:
        result = DutyResult.NOT_RECORDED if duty.kind in _OFTEN_UNLOGGED else DutyResult.CUT_OFF
    else:
        result = DutyResult.NOT_RECORDED if rule.ticked else DutyResult.NEVER
    return Judged(duty, result, max(last - due, timedelta()), met, ended, reason, seen)


def _met_or_ended(duty: Duty, call: Call | None, end: datetime) -> tuple[datetime | None, datetime | None]:
    """When it was met, or else when it stopped being owed. Nothing that happened after `end` counts."""
    met = duty.met if duty.met and duty.met <= end else None
    if met and call and duty.kind in WAITING_RULES and not _wait_was_answered(duty.kind, call, met):
        return None, met
    if met:
        return met, None
    ended = duty.lapsed if duty.dismissed else earliest(duty.lapsed, duty.expires)
    return None, ended if ended and ended <= end else None


def _wait_was_answered(kind: str, call: Call, at: datetime) -> bool:
    """A wait also ends when the call is joined or ranked anew, and then no unit was sent."""
    phases = [each for each in call.phases if each.at == at]
    if kind == "untriaged":
        return any(each.priority is not Priority.UNTRIAGED or each.status is Status.ACTIVE for each in phases)
    answers = (Status.ACTIVE,) if kind == "high-waiting" else (Status.ACTIVE, Status.HELD)
    return any(each.status in answers for each in phases)


def _became_a_repeat(duty: Duty, call: Call | None, at: datetime | None) -> bool:
    """What it was owed is owed to the call that it repeats, and is counted there."""
    if call is None or duty.about[0] != "call":
        return False
    return any(each.at == at and each.status is Status.REPEAT for each in call.phases)
