"""An operation looked back on: its period, its judged duties and its findings."""

from datetime import UTC, datetime, timedelta
from functools import cached_property

from stormdesk.model.calls.facts import Closed, InFeed, Placed, Taken
from stormdesk.model.entry import IMPORT, Entry
from stormdesk.model.journal_facts import Logged
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.region.facts import ListFact
from stormdesk.model.review.facts import ReviewFact
from stormdesk.model.review.finding import Finding
from stormdesk.model.sources.facts import SourceFact
from stormdesk.model.units.facts import UnitAddressed, UnitEquipped, UnitListed, UnitRated, UnitRemoved
from stormdesk.model.weather.facts import FOR_CREWS, AlertIssued
from stormdesk.rules.board import Board
from stormdesk.rules.review.compliance import Judged, RuleTally, compliance
from stormdesk.rules.review.decisions import with_decisions
from stormdesk.rules.review.duty_findings import duty_findings
from stormdesk.rules.review.hospital_loads import HospitalLoad, hospital_loads
from stormdesk.rules.review.incidents.account import IncidentAccount
from stormdesk.rules.review.incidents.findings import incident_findings, without_false_comfort
from stormdesk.rules.review.record_findings import event_findings, hospital_findings, target_findings
from stormdesk.rules.review.repeat_findings import repeat_findings
from stormdesk.rules.review.storm.findings import storm_findings
from stormdesk.rules.review.targets import Measure, measures

_AFTERWARD = timedelta(hours=2)  # A remark that is logged this long after all else is no part of the night.
_ROSTER = (UnitListed, UnitRemoved, UnitEquipped, UnitAddressed, UnitRated)
_NOT_EVENTS = (SetupFact, ListFact, ReviewFact, SourceFact, *_ROSTER, InFeed, Placed)


class Night:
    """The review of one operation. Each part is worked out when it is first wanted.

    It holds good until something other than the review itself is added to the operation.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.op = board.op

    @cached_property
    def period(self) -> tuple[datetime, datetime] | None:
        """From the first thing that happened to the last. Nothing is judged past its end, however late it is read."""
        times = event_times(self.op)
        if not times:
            return None
        start, end = times[0], times[-1]
        stated_end = _end_stated_by_author(self.op)
        if stated_end and stated_end < end:
            end = max(start, stated_end)
        return start, end

    @property
    def _end(self) -> datetime | None:
        return self.period[1] if self.period else None

    @cached_property
    def compliance(self) -> list[RuleTally]:
        if self._end is None:
            return []
        return compliance(self.board, self._end)

    @property
    def duties(self) -> list[Judged]:
        """Every duty that the report counts, with what became of it."""
        return [judged for tally in self.compliance for judged in tally.duties]

    @cached_property
    def measures(self) -> list[Measure]:
        return measures(self.op, self._end)

    @cached_property
    def hospitals(self) -> list[HospitalLoad]:
        return hospital_loads(self.board)

    @cached_property
    def incidents(self) -> list[IncidentAccount]:
        if self._end is None or not self.op.incidents:
            return []
        situations = sorted(self.board.casualties.situations.values(), key=lambda each: each.incident.number)
        return [IncidentAccount(situation, self.op, self._end) for situation in situations]

    @cached_property
    def drafts(self) -> list[Finding]:
        """What the rules find: the worst first, and then what went well."""
        if self._end is None:
            return []
        findings = (
            *duty_findings(self.compliance, self.op),
            *repeat_findings(self.board, self._end),
            *hospital_findings(self.hospitals),
            *incident_findings(self.incidents),
            *target_findings(self.measures, self.op),
            *event_findings(self.op),
            *storm_findings(self.board),
        )
        kept = without_false_comfort(list(findings), self.compliance)
        return sorted(kept, key=lambda finding: (finding.good, -finding.gravity, finding.key))

    @property
    def findings(self) -> list[Finding]:
        """The drafts with the author's decisions. Those dismissed are here too, and are left out of the report."""
        return with_decisions(self.drafts, self.op.review)


def event_times(op: Operation) -> list[datetime]:
    """Every moment at which something happened, in order."""
    ledger = op.ledger
    events = [ledger.corrected(entry) for entry in ledger.entries if _is_event(entry) and not ledger.undone_by(entry)]
    last_work = max((event.at for event in events if not isinstance(event.fact, Logged)), default=None)
    times = {event.at for event in events if last_work is None or event.at <= last_work + _AFTERWARD}
    return sorted(at for at in times if op.until is None or at <= op.until)


def _is_event(entry: Entry) -> bool:
    if isinstance(entry.fact, AlertIssued) and entry.fact.event not in FOR_CREWS:
        return False  # The next morning's frost advisory must not lengthen the night.
    return bool(entry.fact.subjects()) and not isinstance(entry.fact, _NOT_EVENTS) and not _is_undated(entry)


def _is_undated(entry: Entry) -> bool:
    """What an import had no time for is dated when it was read, which may be years after the storm."""
    fact = entry.fact
    if isinstance(fact, Closed) and not fact.timed:
        return True
    return entry.via == IMPORT and entry.at == entry.recorded and not isinstance(fact, Taken)


def _end_stated_by_author(op: Operation) -> datetime | None:
    try:
        return datetime.fromisoformat(op.review.overview.get("ended", "")).replace(tzinfo=op.zone).astimezone(UTC)
    except (ValueError, OverflowError):
        return None
