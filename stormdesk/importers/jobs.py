"""A whole import: read with the remembered columns, compare, commit as one action, and sum up."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk, bulk
from stormdesk.importers.apply import CallPlan, UnitPlan
from stormdesk.importers.calls import read_calls
from stormdesk.importers.reading import Reading
from stormdesk.importers.summary import Lookalike, Summary
from stormdesk.importers.tables import Table
from stormdesk.importers.units import read_units
from stormdesk.model.entry import IMPORT, Draft
from stormdesk.model.facts import MappingSaved
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.priority import Priority
from stormdesk.model.records import CallRecord, UnitRecord
from stormdesk.model.setup import Setup

Progress = Callable[[float], None] | None


@dataclass(frozen=True)
class Source:
    """A table, and what a person has said about reading it. That is remembered for files with the same headers."""

    kind: str  # calls or units
    table: Table
    mapping: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None

    @property
    def layout(self) -> str:
        return derived_id(self.kind, *sorted(map(key_of, self.table.headers)))

    def with_remembered(self, setup: Setup) -> "Source":
        saved = setup.mappings.get(self.layout)
        if saved is None:
            return self
        day_first = saved.day_first if self.day_first is None else self.day_first
        return replace(self, mapping={**saved.mapping, **self.mapping}, day_first=day_first)

    def calls(self, setup: Setup, now: datetime, progress: Progress = None) -> Reading[CallRecord]:
        return read_calls(
            self.table,
            setup.zone,
            now=now,
            mapping=self.mapping,
            day_first=self.day_first,
            channels=setup.policy.units.channels,
            progress=progress,
        )

    def units(self) -> Reading[UnitRecord]:
        return read_units(self.table, mapping=self.mapping)

    def remembering(self, ctx: Context) -> list[Draft]:
        saved = MappingSaved(self.layout, dict(self.mapping), self.day_first)
        nothing = MappingSaved(self.layout, {})
        return [Draft(saved, ctx.now)] if saved != ctx.op.setup.mappings.get(self.layout, nothing) else []


def import_calls(
    desk: Desk,
    source: Source,
    reading: Reading[CallRecord],
    *,
    history: bool = False,
    match: Collection[str] = (),
    progress: Progress = None,
) -> Summary:
    def compare(ctx: Context) -> CallPlan:
        return CallPlan(ctx, history, match).add(reading.records, progress)

    plan: CallPlan

    def commit(ctx: Context) -> Outcome:
        nonlocal plan
        if len(ctx.op.ledger.entries) != seen:
            plan = compare(ctx)
        return Outcome("", (*plan.drafts, *source.remembering(ctx)))

    with bulk():
        # Comparing is the slow part, so it is done before the file is locked, and again only if someone wrote since.
        plan, seen = compare(desk.context()), len(desk.op.ledger.entries)
        desk.write(commit, IMPORT)
    return _summary(desk, reading, plan)


def _summary(desk: Desk, reading: Reading[CallRecord], plan: CallPlan) -> Summary:
    op = desk.op
    added = [op.calls[call_id] for call_id in plan.added if call_id in op.calls]
    repeats = ((call, desk.board.repeats.earlier(call)) for call in added if call.id not in plan.twins)
    return Summary(
        kind="calls",
        rows=reading.rows,
        added=len(plan.added),
        updated=len(plan.updated),
        unchanged=len(reading.records) - len(plan.added) - len(plan.updated) - len(plan.matched),
        skipped=reading.skipped,
        warnings=reading.warnings,
        mapping=reading.mapping,
        date_order=reading.date_order,
        matched=len(plan.matched),
        untriaged=sum(call.open and call.priority is Priority.UNTRIAGED for call in added),
        units_added=list(plan.new_units.values()),
        possible_repeats=[Lookalike(call.number, [c.number for c in earlier]) for call, earlier in repeats if earlier],
        possible_matches=[
            Lookalike(call.number, [plan.twins[call.id].number]) for call in added if call.id in plan.twins
        ],
    )


def import_units(desk: Desk, source: Source, reading: Reading[UnitRecord]) -> Summary:
    plans: list[UnitPlan] = []

    def commit(ctx: Context) -> Outcome:
        plans.append(UnitPlan(ctx, reading.records))
        return Outcome("", (*plans[0].drafts, *source.remembering(ctx)))

    desk.write(commit, IMPORT)
    added, updated = len(plans[0].added), len(plans[0].updated)
    return Summary(
        kind="units",
        rows=reading.rows,
        added=added,
        updated=updated,
        unchanged=len(reading.records) - added - updated,
        skipped=reading.skipped,
        warnings=reading.warnings,
        mapping=reading.mapping,
    )
