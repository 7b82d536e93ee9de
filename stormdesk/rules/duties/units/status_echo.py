"""The script that repeats a unit's status back to it."""

from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

from stormdesk.model.calls.call import Assignment
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.rules.dispatch.radio import spoken_call_signs
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.calls.scripts import WHEN_SAID
from stormdesk.rules.duties.duty import Owed, until_done
from stormdesk.rules.duties.rule import Rule
from stormdesk.rules.duties.scopes import Crew


class _StatusReport(Struct, frozen=True):
    """One status that a unit reported."""

    at: datetime
    token: str
    words: str


@Rule(
    "status-echo",
    about=scopes.CREW,
    title="Script: repeat a unit's status back",
    timed_from=WHEN_SAID,
    blanks=("sign", "status"),
    label="Said",
    newest_first=True,
    minor=True,
)
def _status_echo(crew: Crew, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A later status supersedes one that was not repeated."""
    reports = sorted(_status_reports(crew, op), key=lambda report: report.at)
    superseded = None
    for report in reversed(reports):
        sign = spoken_call_signs([crew.unit.name], op)
        owed = until_done(
            crew.unit.marks, "status-echo", report.token, report.at, policy, sign=sign, status=report.words
        )
        owed.lapsed = superseded
        yield owed
        superseded = report.at


def _status_reports(crew: Crew, op: Operation) -> Iterator[_StatusReport]:
    unit = crew.unit
    if crew.with_past:
        assignments = list(op.assignments_of(unit.key))
    else:
        assignments = [assignment for assignment in (unit.last, unit.current) if assignment]
    for assignment in sorted(assignments, key=lambda assignment: (assignment.since, assignment.order)):
        if not _reports_to_this_desk(crew, assignment, op):
            continue
        times = {"responding": assignment.enroute, "on scene": assignment.onscene}
        if not assignment.ending:
            times["clear"] = assignment.cleared
        for words, at in times.items():
            if at:
                yield _StatusReport(at, f"{assignment.id} {words}", words)
    if unit.service_since:
        words = "available" if unit.in_service else "out of service"
        yield _StatusReport(unit.service_since, f"{words} {unit.service_since.timestamp():.0f}", words)


def _reports_to_this_desk(crew: Crew, assignment: Assignment, op: Operation) -> bool:
    if not assignment.from_cad:
        return True
    return bool(crew.policy.dispatches) and crew.unit.ours and not op.calls[assignment.call].history
