"""Each duty there was, as met on time, late or never. What was never recorded is neither."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from functools import cache

from msgspec.structs import replace

from stormdesk.board import Board
from stormdesk.duties.casualty import CALL_DOWN
from stormdesk.duties.duty import Duty
from stormdesk.duties.rules import all_duties
from stormdesk.model.call import Call
from stormdesk.model.operation import Operation
from stormdesk.model.review_policy import RuleReview
from stormdesk.review.calldown import UNMARKED, call_down_duties
from stormdesk.review.rings import ring_duties
from stormdesk.review.waits import wait_is_known

_STILL_OPEN_ONLY = ("response", "unplaced", "redirect", "left-feed", "unit-moved", "queue-next", "channel-clash")


class Result(StrEnum):
    ON_TIME = "on time"
    LATE = "late"
    NEVER = "never"  # it was on somebody's Due list, and the record does not show it met
    NOT_RECORDED = "not recorded"


@dataclass(frozen=True)
class Judged:
    duty: Duty
    result: Result
    delay: timedelta  # from when it was due until it was met, lapsed or the record ends; never negative


@dataclass
class Tally:
    key: str
    rule: RuleReview
    duties: list[Judged] = field(default_factory=list)

    @property
    def counts(self) -> Counter[Result]:
        return Counter(each.result for each in self.duties)


def compliance(board: Board, end: datetime) -> list[Tally]:
    """One tally for each rule that had a duty by `end`, in the policy's order.

    Some rules keep no past, and are seen only while unmet. Counting those would show failures and never a pass.
    """
    op = board.op
    tallies = {key: Tally(key, rule) for key, rule in op.policy.review.rules.items() if key not in _STILL_OPEN_ONLY}
    attended = cache(lambda call_id: any(not entry.via for entry in op.entries_of(call_id)))
    duties = [each for each in all_duties(op, board.casualties, end) if each.kind not in ("next-ring", CALL_DOWN)]
    for duty in sorted((*duties, *ring_duties(board), *call_down_duties(board)), key=lambda each: (each.due, each.key)):
        if tally := tallies.get(duty.kind):
            call = call_of(duty, op)
            known = call is None or attended(call.id) or (tally.rule.from_times and _has_times(duty, call, op))
            if judged := _judged(duty, tally.rule, end, known and UNMARKED not in duty.details):
                tally.duties.append(judged)
    return [each for each in tallies.values() if each.duties]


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


def _judged(duty: Duty, rule: RuleReview, end: datetime, known: bool) -> Judged | None:
    """None for one that ended, or whose record ends, before it could be called late."""
    due = max(duty.due, duty.raised)  # a reopened call keeps its age, but was not waiting while it was closed
    if duty.raised > end:
        return None
    duty = replace(duty, met=None) if duty.met and duty.met > end else duty
    limit, last = due + timedelta(minutes=rule.allow), min(duty.met or duty.lapsed or end, end)
    delay = max(last - due, timedelta())
    if duty.met and known:
        return Judged(duty, Result.ON_TIME if duty.met <= limit else Result.LATE, delay)
    if not duty.met and last <= limit:
        # Every step of a Mayday is owed at once, however soon it is over; and every patient is owed an arrival.
        counts = (duty.kind == "mayday" and duty.lapsed) or duty.kind == "not-arrived"
        return Judged(duty, Result.NOT_RECORDED, delay) if counts else None
    return Judged(duty, Result.NEVER if known and not rule.ticked else Result.NOT_RECORDED, delay)
