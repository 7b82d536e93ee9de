"""A whole import: read with the remembered columns, compare, commit as one action, and sum up."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.calls.table import guess_call_columns, read_calls
from stormdesk.importers.lists.changes import LISTS
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.reading import Progress, Reading
from stormdesk.importers.summary import ImportSummary, Lookalike
from stormdesk.importers.tables.files import Table
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import IMPORT, Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.policy.facts import MappingSaved
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.region.facts import RoadsLoaded
from stormdesk.model.region.hospital import Hospital
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.system.collector import bulk

_CALL_COLUMNS = {"received", "nature", "address"}


@dataclass(frozen=True)
class Source:
    """A table, and what a person has said about reading it. That is remembered for files with the same headers."""

    kind: str  # calls, or one of LISTS
    table: Table
    mapping: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    within: tuple[Point, float] | None = None  # only the hospitals within so many kilometers of a place

    @property
    def layout(self) -> str:
        return derived_id(self.kind, *sorted(map(key_of, self.table.headers)))

    def with_remembered(self, setup: Setup) -> "Source":
        saved = setup.mappings.get(self.layout)
        if saved is None:
            return self
        day_first = saved.day_first if self.day_first is None else self.day_first
        return replace(self, mapping={**saved.mapping, **self.mapping}, day_first=day_first)

    def calls(self, setup: Setup, now: datetime, progress: Progress = None, live: bool = False) -> Reading[CallRecord]:
        return read_calls(
            self.table,
            setup.zone,
            now=now,
            mapping=self.mapping,
            day_first=self.day_first,
            channels=setup.policy.units.channels,
            progress=progress,
            live=live,
        )

    def listed(self) -> Reading[Any]:
        """As one of LISTS."""
        if self.kind == "units" and not self.mapping and guess_call_columns(self.table).keys() >= _CALL_COLUMNS:
            raise Refusal("This is an export of calls, not a roster. Importing it as calls lists its units too.")
        reading = LISTS[self.kind].read(self.table, mapping=self.mapping)
        return _within(reading, *self.within) if self.within else reading

    def remembering(self, ctx: Context) -> list[Draft]:
        saved = MappingSaved(self.layout, dict(self.mapping), self.day_first)
        nothing = MappingSaved(self.layout, {})
        return [Draft(saved, ctx.now)] if saved != ctx.op.setup.mappings.get(self.layout, nothing) else []


def _within(reading: Reading[Hospital], center: Point, km: float) -> Reading[Hospital]:
    near = [each for each in reading.records if each.point and meters_between(each.point, center) <= km * 1000]
    if not near:
        placed = any(each.point for each in reading.records)
        raise Refusal(f"No hospital in it is within {km:g} km." if placed else "It has no coordinates to cut by.")
    unplaced = sum(each.point is None for each in reading.records)
    warnings = [f"{unplaced:,} with no coordinates were left out."] * bool(unplaced)
    return replace(reading, records=near, warnings=[*reading.warnings, *warnings])


def long_over(records: Collection[CallRecord], now: datetime) -> bool:
    return bool(records) and now - max(record.received for record in records) > timedelta(days=1)


def import_calls(
    desk: Desk,
    source: Source,
    reading: Reading[CallRecord],
    *,
    history: bool = False,
    match: Collection[str] = (),
    progress: Progress = None,
) -> ImportSummary:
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


def _summary(desk: Desk, reading: Reading[CallRecord], plan: CallPlan) -> ImportSummary:
    op = desk.op
    added = [op.calls[call_id] for call_id in plan.added if call_id in op.calls]
    repeats = ((call, desk.board.repeats.earlier(call)) for call in added if call.id not in plan.twins)
    return ImportSummary(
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


def import_list(desk: Desk, source: Source, reading: Reading[Any]) -> ImportSummary:
    plans: list[ListPlan] = []

    def commit(ctx: Context) -> Outcome:
        plans.append(LISTS[source.kind].plan(ctx.op, reading, source.layout))
        return Outcome("", (*(Draft(fact, ctx.now) for fact in plans[0].facts), *source.remembering(ctx)))

    desk.write(commit, IMPORT)
    [plan] = plans
    taken, skipped = plan.outcome_of(reading)
    return ImportSummary(
        kind=source.kind,
        rows=reading.rows,
        added=plan.added,
        updated=plan.updated,
        unchanged=len(taken) - plan.added - plan.updated,
        skipped=skipped,
        warnings=reading.warnings,
        mapping=reading.mapping,
        remarks=plan.remarks,
    )


def import_roads(desk: Desk, roads: RoadMap, encoded: bytes = b"") -> ImportSummary:
    """They replace any loaded before. Closures stay where they are."""
    data, before = encoded or roads.encode(), desk.board.router.blob

    def commit(ctx: Context) -> Outcome:
        return ctx.outcome("", RoadsLoaded(desk.journal.put_blob(data), roads.summary))

    if data != before:
        desk.write(commit, IMPORT)
    count = len(roads.lines)
    added, unchanged = (0, count) if data == before else (count, 0)
    remarks = [f"{roads.summary}. {roads.credit}".strip()]
    return ImportSummary(kind="roads", rows=count, added=added, updated=0, unchanged=unchanged, remarks=remarks)
