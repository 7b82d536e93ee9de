"""The preview of an import: what it would do, worked out without writing anything."""

from dataclasses import dataclass, field
from typing import Any

from stormdesk.app.importing.files import Source, is_long_over
from stormdesk.app.jobs.process import Progress
from stormdesk.app.setup.catalog import LISTS
from stormdesk.desk import Desk
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.calls.columns import narrowed
from stormdesk.importers.calls.coordinates import projected_columns
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.summary import so_many
from stormdesk.importers.tables.columns import column_samples
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.records import CANCELED, CallRecord
from stormdesk.model.region.home import nearest_first
from stormdesk.model.times import clock_text
from stormdesk.views.rows import Cell, ListColumn, ListRow
from stormdesk.views.storm.calls.rows import badge

CALL_COLUMNS = (
    ListColumn("Priority", ems=3.6),
    ListColumn("Received", ems=8.3),
    ListColumn("What", share=3),
    ListColumn("Where", share=3),
    ListColumn("Units", share=1.6),
    ListColumn("State", ems=4.2),
)
_MOST_RECORDS_SHOWN = 500


@dataclass
class ImportPreview:
    """What a person is shown of a file before importing it."""

    source: Source
    reading: Reading[Any] | None = None  # None if the file cannot be read with these columns
    rows: list[ListRow] = field(default_factory=list)
    headline: str = ""
    remarks: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    needs_system: bool = False  # it has an X and a Y that are not degrees
    twins: dict[str, str] = field(default_factory=dict)  # each offered match to a typed call in words, by record id


def preview_of(source: Source, desk: Desk, progress: Progress) -> ImportPreview:
    try:
        preview = _preview_records(source, desk, progress)
    except Stopped:
        raise
    except Refusal as refusal:
        return ImportPreview(source, headline="Choose its columns on the left", remarks=[str(refusal)])
    if preview.skipped:
        preview.headline = joined(preview.headline, f"{counted(len(preview.skipped), 'row')} NOT taken")
    if preview.reading:
        # The warnings come first, since only a few lines show without scrolling.
        warnings = preview.reading.warnings
        preview.remarks = list(filter(None, (*warnings, *preview.remarks, preview.reading.date_order)))
        if warnings:
            preview.headline = joined(preview.headline, f"{counted(len(warnings), 'warning')} below")
    preview.remarks += not_taken(preview.skipped)
    return preview


def not_taken(skipped: list[Skipped]) -> list[str]:
    return [f"Line {row.line} not taken: {row.cause}" for row in skipped]


def _headline(kind: str, total: int, added: int, updated: int) -> str:
    return f"{so_many(total, kind)} in the file: {added:,} new, {updated:,} to update"


def _preview_records(source: Source, desk: Desk, progress: Progress) -> ImportPreview:
    if source.kind in LISTS:
        return _preview_list(source, desk)
    return _preview_calls(source, desk, progress)


def _preview_list(source: Source, desk: Desk) -> ImportPreview:
    reading = source.listed()
    plan = source.list_plan(desk.op, reading)
    records = plan.records_taken(reading)
    sheet = LISTS[source.kind].sheet
    if LISTS[source.kind].has_places:
        records = nearest_first(records, desk.op)
    rows = []
    for record in records[:_MOST_RECORDS_SHOWN]:
        rows += [ListRow(tuple(map(Cell, texts))) for texts in sheet.preview_rows(desk.board, record)]
    headline = _headline(source.kind, len(records), plan.added, plan.updated)
    needs_system = bool(projected_columns(column_samples(source.table), reading.mapping))
    remarks = [*plan.warnings, *plan.remarks]
    return ImportPreview(source, reading, rows, headline, remarks, plan.rows_skipped(reading), needs_system)


def _preview_calls(source: Source, desk: Desk, progress: Progress) -> ImportPreview:
    reading = source.calls(desk.op.setup, desk.clock(), lambda done: progress(done / 2))
    records = reading.records
    plan = CallPlan(desk.context()).add(records, lambda done: progress(0.5 + done / 2))
    preview = ImportPreview(
        source,
        reading,
        rows=[_call_row(record, desk) for record in records[:_MOST_RECORDS_SHOWN]],
        headline=_headline("calls", len(records), len(plan.added), len(plan.updated)),
        skipped=reading.skipped,
        needs_system=bool(projected_columns(column_samples(narrowed(source.table, reading.mapping)), reading.mapping)),
    )
    for record in records:
        twin = plan.twins.get(record.id)
        if twin:
            imported = f"{record.nature} at {record.address}"
            preview.twins[record.id] = f"{imported} is typed call {twin.number}, {twin.summary}"
    new_units = list(plan.new_units.values())
    if new_units:
        preview.remarks.append(
            f"It puts {counted(len(new_units), 'unit')} on the board beside your {len(desk.op.units):,}: "
            f"{some(new_units, 8)}. Only those that you edit go on to the next operation."
        )
    if is_long_over(records, desk.clock()):
        preview.remarks.append("Every call is over a day old. If the storm is over, take it as history.")
    return preview


def _call_row(record: CallRecord, desk: Desk) -> ListRow:
    rank = desk.board.triage.rank(record.nature, record.notes, record.cad_priority)
    units = " ".join(response.unit for response in record.responses)
    if record.outcome == CANCELED:
        state = "canceled"
    elif record.is_over:
        state = "closed"
    elif record.under_way or any(response.unit and not response.is_over for response in record.responses):
        state = "active"
    else:
        state = "stacked"
    cells = (
        badge(rank.priority),
        Cell(clock_text(record.received, desk.op.zone), "dim"),
        Cell(record.nature),
        Cell(record.address),
        Cell(units),
        Cell(state, "dim"),
    )
    return ListRow(cells)
