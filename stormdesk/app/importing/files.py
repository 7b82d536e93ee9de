"""Importing one file: read it with the remembered columns, compare it, commit it as one action, and sum it up."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from msgspec import Struct

from stormdesk.app.setup.catalog import LISTS
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.calls.table import read_calls
from stormdesk.importers.gis.projection import named_system
from stormdesk.importers.lists.plan import ListPlan
from stormdesk.importers.pages.files import PageFile, read_page_file
from stormdesk.importers.reading import Progress, Reading
from stormdesk.importers.summary import ImportSummary, Lookalike
from stormdesk.importers.tables.grid import Table
from stormdesk.model.calls.priority import Priority
from stormdesk.model.distances import METERS_PER_MILE
from stormdesk.model.entry import IMPORT, Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import MappingSaved
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.region.facts import RoadsLoaded
from stormdesk.model.region.places import Point, meters_between
from stormdesk.rules.travel.roads import RoadMap
from stormdesk.rules.triage.ranking import Triage
from stormdesk.system.collector import collector_paused


class Radius(Struct, frozen=True):
    """A circle around a place, in the unit that a person gave it in."""

    center: Point
    distance: float
    in_kilometers: bool = False  # otherwise miles

    def holds(self, point: Point) -> bool:
        meters_per_unit = 1000 if self.in_kilometers else METERS_PER_MILE
        return meters_between(point, self.center) <= self.distance * meters_per_unit

    @property
    def text(self) -> str:
        unit = "km" if self.in_kilometers else "mi"
        return f"{self.distance:g} {unit}"


@dataclass(frozen=True)
class Source:
    """A table, and what a person has said about how to read it."""

    kind: str  # "calls", or a name in LISTS
    table: Table
    mapping: Mapping[str, str] = field(default_factory=dict)  # the columns that a person chose, by field
    day_first: bool | None = None
    within: Radius | None = None  # only for a list that has places
    crs: str | None = None  # the coordinate system of its X and Y; "" forgets one that was remembered
    earlier: Mapping[str, str] = field(default_factory=dict)  # the columns that a feed was found to have before

    @property
    def layout(self) -> str:
        """An id that files with the same headers share. The mapping and the date order are remembered under it."""
        return derived_id(self.kind, *sorted(map(key_of, self.table.headers)))

    def with_remembered(self, setup: Setup) -> "Source":
        """This source, with what was said of earlier files like it wherever nothing is said now."""
        saved = setup.mappings.get(self.layout)
        if saved is None:
            return self
        day_first = saved.day_first if self.day_first is None else self.day_first
        crs = saved.crs if self.crs is None else self.crs
        return replace(self, mapping={**saved.mapping, **self.mapping}, day_first=day_first, crs=crs)

    def drafts_to_remember(self, ctx: Context) -> list[Draft]:
        """The entry that remembers this mapping, date order and system, unless they are remembered already."""
        saved = MappingSaved(self.layout, dict(self.mapping), self.day_first, self.crs or "")
        remembered = ctx.op.setup.mappings.get(self.layout, MappingSaved(self.layout, {}))
        if saved == remembered:
            return []
        return [Draft(saved, ctx.now)]

    def calls(self, setup: Setup, now: datetime, progress: Progress = None, live: bool = False) -> Reading[CallRecord]:
        """Reads the table as an export of calls."""
        if isinstance(self.table, PageFile):
            paged = read_page_file(self.table, setup, now, live)
            if paged:
                return paged
        triage = Triage(setup.policy.triage, setup.ranks)
        return read_calls(
            self.table,
            setup.zone,
            now=now,
            mapping=self.mapping,
            earlier=self.earlier,
            day_first=self.day_first,
            crs=self.crs or "",
            channels=setup.policy.units.channels,
            can_rank=lambda nature, notes: triage.rank(nature, notes).priority is not Priority.UNTRIAGED,
            progress=progress,
            live=live,
        )

    def listed(self) -> Reading[Any]:
        """Reads the table as an agency list."""
        kind = LISTS[self.kind]
        table = self.table
        if self.crs:
            table = replace(table, crs=named_system(self.crs).definition)
        reading = kind.sheet.importer.read(table, mapping=self.mapping)
        if self.within:
            return _cut_to_radius(reading, self.within, kind.noun)
        return reading

    def list_plan(self, op: Operation, reading: Reading[Any]) -> ListPlan:
        """What importing the list would change."""
        return LISTS[self.kind].sheet.importer.plan(op, reading, self.layout)


def _cut_to_radius(reading: Reading[Any], radius: Radius, noun: str) -> Reading[Any]:
    placed = [record for record in reading.records if record.point]
    if not placed:
        raise Refusal("It has no coordinates to cut by.")
    near = [record for record in placed if radius.holds(record.point)]
    if not near:
        raise Refusal(f"No {noun} in it is within {radius.text}.")
    warnings = list(reading.warnings)
    unplaced = len(reading.records) - len(placed)
    if unplaced:
        warnings.append(f"{unplaced:,} with no coordinates were left out.")
    return replace(reading, records=near, warnings=warnings)


def is_long_over(records: Collection[CallRecord], now: datetime) -> bool:
    """Whether every call is over a day old."""
    if not records:
        return False
    return now - max(record.received for record in records) > timedelta(days=1)


def import_calls(
    desk: Desk,
    source: Source,
    reading: Reading[CallRecord],
    *,
    history: bool = False,
    match: Collection[str] = (),
    progress: Progress = None,
) -> ImportSummary:
    """`match` has the ids of the records whose offered match to a typed call is accepted."""

    def compare(ctx: Context) -> CallPlan:
        return CallPlan(ctx, history, match).add(reading.records, progress)

    plan: CallPlan

    def commit(ctx: Context) -> Outcome:
        nonlocal plan
        if len(ctx.op.ledger.entries) != entries_compared:
            plan = compare(ctx)
        return Outcome("", (*plan.drafts, *source.drafts_to_remember(ctx)))

    with collector_paused():
        # Comparing is the slow part, so it is done before the file is locked, and again only if someone wrote since.
        plan = compare(desk.context())
        entries_compared = len(desk.op.ledger.entries)
        desk.write(commit, IMPORT)
    return _summary_of_calls(desk, reading, plan)


def _summary_of_calls(desk: Desk, reading: Reading[CallRecord], plan: CallPlan) -> ImportSummary:
    added = [desk.op.calls[call_id] for call_id in plan.added if call_id in desk.op.calls]
    possible_matches = []
    possible_repeats = []
    for call in added:
        if call.id in plan.twins:
            possible_matches.append(Lookalike(call.number, [plan.twins[call.id].number]))
            continue
        earlier = desk.board.repeats.earlier(call)
        if earlier:
            possible_repeats.append(Lookalike(call.number, [other.number for other in earlier]))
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
        possible_repeats=possible_repeats,
        possible_matches=possible_matches,
    )


def import_list(desk: Desk, source: Source, reading: Reading[Any]) -> ImportSummary:
    plan = ListPlan()

    def commit(ctx: Context) -> Outcome:
        nonlocal plan
        plan = source.list_plan(ctx.op, reading)
        drafts = [Draft(fact, ctx.now) for fact in plan.facts]
        return Outcome("", (*drafts, *source.drafts_to_remember(ctx)))

    desk.write(commit, IMPORT)
    return ImportSummary(
        kind=source.kind,
        rows=reading.rows,
        added=plan.added,
        updated=plan.updated,
        unchanged=len(plan.records_taken(reading)) - plan.added - plan.updated,
        skipped=plan.rows_skipped(reading),
        warnings=[*reading.warnings, *plan.warnings],
        mapping=reading.mapping,
        remarks=plan.remarks,
    )


def import_roads(desk: Desk, roads: RoadMap) -> None:
    """Loads roads in place of any before, and keeps the closures. `maps.py` imports a file with all that it holds."""
    blob = desk.journal.put_blob
    desk.write(lambda ctx: ctx.outcome("", RoadsLoaded(blob(roads.encode()), roads.summary)), IMPORT)
