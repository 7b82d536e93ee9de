"""An operation looked back on. Each part is worked out when first wanted."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cached_property

from stormdesk.model.calls.facts import Closed, InFeed, Taken
from stormdesk.model.entry import IMPORT, Entry
from stormdesk.model.journal_facts import Logged
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.region.facts import ListFact
from stormdesk.model.review.facts import FindingJudged, ReviewFact, State
from stormdesk.model.review.finding import Evidence, Finding
from stormdesk.model.review.judgment import Review
from stormdesk.model.units.facts import UnitEquipped, UnitListed, UnitRemoved
from stormdesk.rules.board import Board
from stormdesk.rules.review.compliance import Judged, RuleTally, compliance
from stormdesk.rules.review.duty_findings import duty_findings
from stormdesk.rules.review.hospital_loads import HospitalLoad, hospital_loads
from stormdesk.rules.review.record_findings import event_findings, hospital_findings, repeat_findings, target_findings
from stormdesk.rules.review.targets import Measure, measures

OWN = "own-"  # begins the key of a finding that the author wrote
_AFTERWARD = timedelta(hours=2)  # a remark logged this long after all else is no part of the night
_NOT_EVENTS = (SetupFact, ListFact, ReviewFact, UnitListed, UnitRemoved, UnitEquipped, InFeed)


class Night:
    """Good until something other than the review itself is added to the operation."""

    def __init__(self, board: Board) -> None:
        self.board, self.op = board, board.op

    @cached_property
    def period(self) -> tuple[datetime, datetime] | None:
        """From the first thing that happened to the last. Nothing is judged past its end, however late it is read."""
        times = event_times(self.op)
        return (times[0], max(times[0], min(times[-1], _stated_end(self.op) or times[-1]))) if times else None

    @cached_property
    def compliance(self) -> list[RuleTally]:
        return compliance(self.board, self.period[1]) if self.period else []

    @property
    def duties(self) -> list[Judged]:
        """Every duty that the report counts, with what became of it."""
        return [each for tally in self.compliance for each in tally.duties]

    @cached_property
    def measures(self) -> list[Measure]:
        return measures(self.op, self.period[1] if self.period else None)

    @cached_property
    def hospitals(self) -> list[HospitalLoad]:
        return hospital_loads(self.board)

    @cached_property
    def drafts(self) -> list[Finding]:
        """What the rules find: the worst first, and then what went well."""
        if self.period is None:
            return []
        found = (
            *duty_findings(self.compliance, self.op),
            *repeat_findings(self.board, self.period[1]),
            *hospital_findings(self.hospitals),
            *target_findings(self.measures, self.op),
            *event_findings(self.op),
        )
        return sorted(found, key=lambda each: (each.good, -each.gravity, each.key))

    @property
    def findings(self) -> list[Finding]:
        """With the author's decisions. Those dismissed are here too, and are left out of the report."""
        return with_decisions(self.drafts, self.op.review)


def event_times(op: Operation) -> list[datetime]:
    """Every moment at which something happened, in order."""
    ledger = op.ledger
    events = (each for each in ledger.entries if each.fact.subjects() and not isinstance(each.fact, _NOT_EVENTS))
    standing = [ledger.corrected(each) for each in events if not ledger.undone_by(each) and not _is_undated(each)]
    last = max((each.at for each in standing if not isinstance(each.fact, Logged)), default=None)
    times = {each.at for each in standing if last is None or each.at <= last + _AFTERWARD}
    return sorted(at for at in times if op.until is None or at <= op.until)


def _stated_end(op: Operation) -> datetime | None:
    try:
        return datetime.fromisoformat(op.review.overview.get("ended", "")).replace(tzinfo=op.zone).astimezone(UTC)
    except (ValueError, OverflowError):
        return None


def _is_undated(entry: Entry) -> bool:
    """What an import had no time for is dated when it was read, which may be years after the storm."""
    fact = entry.fact
    if isinstance(fact, Closed) and not fact.timed:
        return True
    return bool(entry.via == IMPORT and entry.at == entry.recorded and not isinstance(fact, Taken))


def with_decisions(drafts: list[Finding], review: Review) -> list[Finding]:
    found, keys = [], {each.key for each in drafts}
    for draft in drafts:
        judged = review.findings.get(draft.key)
        if judged is None or judged.state is State.DRAFT:
            found.append(draft)
        else:
            changed = judged.evidence != tuple(each.text for each in draft.evidence) or (
                judged.state is State.ACCEPTED and judged.text != draft.text
            )
            found.append(
                replace(draft, text=judged.text, state=judged.state, capability=judged.capability, stale=changed)
            )
    kept = (each for key, each in review.findings.items() if key not in keys and each.state is not State.DRAFT)
    found += [_as_stored(each) for each in kept if each.state is not State.DISMISSED or each.key.startswith(OWN)]
    return sorted(found, key=lambda each: each.good)


def _as_stored(judged: FindingJudged) -> Finding:
    evidence = tuple(
        Evidence(judged.moment if place == 0 else None, text) for place, text in enumerate(judged.evidence)
    )
    own = judged.key.startswith(OWN)
    return Finding(
        judged.key, judged.text, judged.capability, judged.good, "", evidence, state=judged.state, stale=not own
    )
