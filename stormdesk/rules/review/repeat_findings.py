"""The finding about calls that were reported again and still went unanswered."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import zip_longest

from msgspec import Struct

from stormdesk.model.calls.call import Call, Phase, Status
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.times import clock_text
from stormdesk.rules.board import Board
from stormdesk.rules.review.finding import MOST_EVIDENCE, call_text, gravity, length_text

_WEIGHT = 90
_USUAL_LIMIT_MINUTES = 30  # for a priority that the policy gives none


class _Unanswered(Struct, frozen=True):
    """One repeat, and how long its call then went without an answer."""

    wait: timedelta
    evidence: Evidence


def repeat_findings(board: Board, end: datetime) -> Iterator[Finding]:
    """Only calls that a person worked on are judged. For the rest, who went is not known."""
    op = board.op
    cases = []
    for repeat in op.calls.values():
        first = _call_repeated_by(repeat, board)
        if first and any(not entry.via for entry in op.entries_of(repeat.id)):
            case = _unanswered(repeat, first, op, end)
            if case:
                cases.append(case)
    if not cases:
        return
    cases.sort(key=lambda case: -case.wait)
    longest = cases[0].wait
    repeats = counted(len(cases), "repeat call")
    yield Finding(
        key="repeat",
        text=f"{repeats} went unanswered. The longest wait after one was {length_text(longest)}.",
        capability="dispatch",
        rule="A call reported again has a unit, a hold or dispatch's cover within the limit for its priority",
        evidence=tuple(case.evidence for case in cases[:MOST_EVIDENCE]),
        more=max(0, len(cases) - MOST_EVIDENCE),
        gravity=gravity(_WEIGHT, len(cases), longest),
    )


def _call_repeated_by(call: Call, board: Board) -> Call | None:
    """The call that it was joined to or, if it was canceled with nobody arriving, an unanswered earlier one nearby.

    The second case, a call dropped as a duplicate without being joined, is the one that has cost a life.
    """
    if call.status is Status.REPEAT:
        return board.op.head(call)
    if call.status is not Status.CANCELED or _had_a_unit_on_scene(call):
        return None
    for near in board.repeats.near(call.address, call.point, call.received):
        if near.received < call.received and near.id not in call.separate_from:
            earlier = board.op.head(near)
            if earlier is not call and not _had_a_unit_on_scene(earlier) and not earlier.covered:
                return earlier
    return None


def _had_a_unit_on_scene(call: Call) -> bool:
    return any(assignment.onscene for assignment in call.assignments)


def _unanswered(repeat: Call, first: Call, op: Operation, end: datetime) -> _Unanswered | None:
    """None if the first call had a unit, or was held, soon enough after the repeat came."""
    reported = repeat.received
    phases = _phases_from(first, reported)
    answers = (phase.at for phase in phases if phase.status in (Status.ACTIVE, Status.HELD))
    answered = next((max(at, reported) for at in answers), None)
    if answered is None and first.status is Status.CLOSED and _had_a_unit_on_scene(first):
        return None  # It was a late report of something already dealt with.

    wait = (answered or first.ended or end) - reported
    priorities = [phase.priority for phase in phases if not answered or phase.at <= answered]
    highest = min(priorities, key=lambda priority: priority.order, default=first.priority)
    limit = timedelta(minutes=op.policy.review.repeat_minutes.get(highest, _USUAL_LIMIT_MINUTES))
    both_dropped = answered is None and first.status is Status.CANCELED and repeat.status is Status.CANCELED
    if both_dropped:
        wait = max(end - reported, wait)
    elif wait <= limit:
        return None

    if answered:
        outcome = f"given a unit or held {length_text(wait)} later"
    elif first.open:
        outcome = "no unit is on record"
    else:
        outcome = f"no unit is on record, and it was {first.status}"
    time = clock_text(reported, op.zone, reported)
    words = f"{call_text(first)}: reported again at {time} as call {repeat.number}; {outcome}"
    return _Unanswered(wait, Evidence(reported, words, first.id))


def _phases_from(call: Call, at: datetime) -> list[Phase]:
    """The phase that the call was in at a time, and all later ones."""
    pairs = zip_longest(call.phases, call.phases[1:])
    return [phase for phase, next_phase in pairs if next_phase is None or next_phase.at > at]
