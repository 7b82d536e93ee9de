"""Each duty there was, and what became of it. One that was owed and not done is never counted as met, nor left out."""

from collections import Counter
from datetime import datetime, timedelta
from enum import StrEnum
from functools import cache, singledispatch

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import Call, Status
from stormdesk.model.operation import Operation
from stormdesk.model.policy.review import RuleReview
from stormdesk.rules.board import Board
from stormdesk.rules.duties.duty import Duty, earliest
from stormdesk.rules.duties.registry import RULES, all_duties
from stormdesk.rules.review.calldown import SKIPPED, UNMARKED, call_down_duties
from stormdesk.rules.review.incidents.duty_words import LATER_WORDS
from stormdesk.rules.review.rings import ring_duties
from stormdesk.rules.review.waits import wait_is_known


class DutyResult(StrEnum):
    """What became of a duty. Only the first two were done."""

    ON_TIME = "on time"
    LATE = "late"
    NEVER = "never"  # it was on somebody's Due list past its grace, and the record does not show it met
    CUT_OFF = "cut off"  # not done, but its call, its incident or the record ended within its grace
    DISMISSED = "dismissed"  # a person took it off the list without doing it
    NOT_RECORDED = "not recorded"


DONE = (DutyResult.ON_TIME, DutyResult.LATE)


class Judged(Struct, frozen=True):
    """One duty, with what became of it."""

    duty: Duty
    result: DutyResult
    delay: timedelta  # from when it was due until it was met, ended or the record ends; never negative
    met: datetime | None = None
    ended: datetime | None = None  # without being met; None if it was still owed when the record ends
    reason: str = ""  # for which it was dismissed
    seen: bool = True  # false if only CAD wrote about its call, so that nobody here is known to have had it


class RuleTally(Struct):
    """One rule's judged duties."""

    key: str
    rule: RuleReview
    duties: list[Judged] = []

    @property
    def counts(self) -> Counter[DutyResult]:
        return Counter(judged.result for judged in self.duties)

    @property
    def only_unmet(self) -> bool:
        """Whether a met duty leaves no trace, so that the tally can show failures and never a pass."""
        return not RULES[self.key].keeps_past


@singledispatch
def every_duty(board: Board, end: datetime) -> list[Duty]:
    """Every duty, met or not, in the order they fell due. A public board registers its own version of this."""
    duties = [duty for duty in all_duties(board.op, board.casualties, end) if not RULES[duty.kind].counted_separately]
    duties += ring_duties(board)
    duties += call_down_duties(board)
    return sorted(duties, key=lambda duty: (duty.due, duty.key))


def compliance(board: Board, end: datetime) -> list[RuleTally]:
    """One tally for each rule that had a duty by `end`: in the policy's order, and then any that it does not review."""
    op = board.op

    @cache
    def was_worked_here(call_id: str) -> bool:
        return any(not entry.via for entry in op.entries_of(call_id))

    tallies = {key: RuleTally(key, rule_review(key, op)) for key in op.policy.review.rules}
    for duty in every_duty(board, end):
        if duty.kind not in tallies:
            tallies[duty.kind] = RuleTally(duty.kind, rule_review(duty.kind, op))
        tally = tallies[duty.kind]
        call = call_of(duty, op)
        seen = call is None or was_worked_here(call.id) or (tally.rule.from_times and _cad_has_times(duty, call, op))
        judged = _judge(duty, call, tally.rule, end, seen)
        if judged:
            tally.duties.append(judged)
    return [tally for tally in tallies.values() if tally.duties]


def rule_review(kind: str, op: Operation) -> RuleReview:
    """A rule that the policy does not review is counted all the same, and draws no finding."""
    stored = op.policy.review.rules.get(kind)
    later = LATER_WORDS.get(kind)
    if later and stored and not (stored.noun or stored.weight):
        return replace(stored, weight=later.weight, noun=later.noun, fault=later.fault, praise=later.praise)
    if later and not stored and later.capability in op.policy.review.capabilities:
        # The release that recorded this night may have had no such duty, so one that is not met proves nothing.
        return replace(later, ticked=True)
    return stored or RuleReview(title=kind.replace("-", " ").capitalize(), capability="")


def call_of(duty: Duty, op: Operation) -> Call | None:
    """The call that a duty is about, or that its unit was on."""
    sort, name = duty.about
    if sort == "call":
        return op.calls.get(name)
    if sort == "unit":
        return next(iter(op.numbered(duty.details.get("number", ""))), None)
    return None


def _cad_has_times(duty: Duty, call: Call, op: Operation) -> bool:
    """On a call that only CAD wrote about, a missing time means a missing column as often as a missing unit."""
    if not RULES[duty.kind].waits_for_unit:
        return any(sent.enroute == duty.met for sent in call.assignments if sent.enroute)
    if call.assignments:
        return any(sent.dispatched == duty.met for sent in call.assignments if sent.dispatched)
    # A call that came on the live feed, and sat on the stack, is not excused.
    return duty.met is None and wait_is_known(call, op)


def _judge(duty: Duty, call: Call | None, review: RuleReview, end: datetime, seen: bool) -> Judged | None:
    """None for a duty that was never really owed."""
    if duty.raised > end:
        return None
    rule = RULES[duty.kind]
    details = dict(duty.own_details)
    due = max(duty.due, duty.raised)  # A reopened call keeps its age, but was not waiting while it was closed.
    met, ended = _met_or_ended(duty, call, end)
    owed_until = met or ended or end
    within_grace = owed_until <= due + timedelta(minutes=review.allow)
    reason = ""
    if ended:
        reason = duty.dismissed or details.get(SKIPPED, "")

    if not (met or reason):
        if rule.is_timer and owed_until < due:
            return None
        if within_grace and _became_a_repeat(duty, call, ended):
            return None

    if reason:
        result = DutyResult.DISMISSED
    elif not seen or UNMARKED in details:
        result = DutyResult.NOT_RECORDED
    elif met:
        result = DutyResult.ON_TIME if within_grace else DutyResult.LATE
    elif within_grace:
        result = DutyResult.NOT_RECORDED if rule.often_unlogged else DutyResult.CUT_OFF
    else:
        result = DutyResult.NOT_RECORDED if review.ticked else DutyResult.NEVER
    return Judged(
        duty, result, delay=max(owed_until - due, timedelta()), met=met, ended=ended, reason=reason, seen=seen
    )


def _met_or_ended(duty: Duty, call: Call | None, end: datetime) -> tuple[datetime | None, datetime | None]:
    """When it was met, or else when it stopped being owed. Nothing that happened after `end` counts."""
    if duty.met and duty.met <= end:
        # A call's wait also ends when it is joined or ranked anew, and then no unit was sent.
        answers_wait = RULES[duty.kind].answers_wait
        if call and answers_wait and not any(answers_wait(phase) for phase in call.phases if phase.at == duty.met):
            return None, duty.met
        return duty.met, None
    ended = duty.lapsed if duty.dismissed else earliest(duty.lapsed, duty.expires)
    if ended and ended <= end:
        return None, ended
    return None, None


def _became_a_repeat(duty: Duty, call: Call | None, at: datetime | None) -> bool:
    """What a repeat was owed is owed to the call that it was joined to, and is counted there."""
    if call is None or duty.about[0] != "call":
        return False
    return any(phase.at == at and phase.status is Status.REPEAT for phase in call.phases)
