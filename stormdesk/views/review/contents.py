"""What the rules made of a night, in a form that can be kept without the operation that it was worked out from."""

from collections import Counter
from datetime import datetime

from msgspec import Struct

from stormdesk.model.operation import Operation
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.board import Board
from stormdesk.rules.review.compliance import DutyResult, RuleTally
from stormdesk.rules.review.duty_findings import evidence_of, worst_first
from stormdesk.rules.review.night import Night
from stormdesk.views.clocks import BoardAt

_MOST_CASES = 60  # that are kept as evidence for one duty


class DutyRecord(Struct, frozen=True):
    """How one duty was kept through the night."""

    title: str
    counts: Counter[DutyResult]
    worst: list[Evidence]


class ReviewContents(Struct, frozen=True):
    """A night's span, its draft findings and the record of each duty."""

    period: tuple[datetime, datetime] | None
    drafts: list[Finding]
    duties: dict[str, DutyRecord]


def review_contents(board: Board) -> ReviewContents:
    night = Night(board)
    duties = {tally.key: _duty_record(tally, board.op) for tally in night.compliance}
    return ReviewContents(night.period, night.drafts, duties)


def _duty_record(tally: RuleTally, op: Operation) -> DutyRecord:
    worst = sorted(tally.duties, key=worst_first)[:_MOST_CASES]
    return DutyRecord(tally.rule.title, tally.counts, [evidence_of(case, op) for case in worst])


def review_state(contents: ReviewContents | None, at: BoardAt, *, catching_up: bool) -> str:
    """The line above the tabs, which says how much of the record they cover."""
    if contents is None:
        return "Reading the record…"
    if contents.period is None:
        return "Nothing has happened yet."
    start, end = contents.period
    words = f"The record runs from {at.time(start)} to {at.time(end)}."
    if catching_up:
        return f"{words} Catching up…"
    return words
