"""What the Review view shows of a night, without the operation that it was worked out from."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from stormdesk.desk import Desk
from stormdesk.model.operation import Operation
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.rules.review.compliance import DutyResult, RuleTally
from stormdesk.rules.review.duty_findings import evidence_of, worst_first
from stormdesk.rules.review.night import Night
from stormdesk.views.redaction.outgoing import prose_notice

_MOST_DUTIES = 60


@dataclass(frozen=True)
class DutyRecord:
    title: str
    counts: Counter[DutyResult]
    worst: list[Evidence]


@dataclass(frozen=True)
class ReviewContents:
    period: tuple[datetime, datetime] | None
    drafts: list[Finding]
    duties: dict[str, DutyRecord]


def read_night(path: Path) -> ReviewContents:
    with Desk(path) as desk:
        night = Night(desk.board)
        return ReviewContents(
            night.period, night.drafts, {each.key: _record(each, desk.op) for each in night.compliance}
        )


def read_prose(path: Path, with_past: bool) -> list[str]:
    with Desk(path) as desk:
        return prose_notice(desk.board, with_past=with_past)


def _record(tally: RuleTally, op: Operation) -> DutyRecord:
    worst = sorted(tally.duties, key=worst_first)
    return DutyRecord(tally.rule.title, tally.counts, [evidence_of(each, op) for each in worst[:_MOST_DUTIES]])
