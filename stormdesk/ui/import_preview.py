"""What an import would do, worked out without writing anything."""

from dataclasses import dataclass, field
from datetime import timedelta

from stormdesk.desk import Desk
from stormdesk.importers.apply import CallPlan, UnitPlan
from stormdesk.importers.jobs import Source
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.phrases import counted, joined
from stormdesk.model.records import CallRecord, UnitRecord
from stormdesk.model.times import clock_text
from stormdesk.storm.unit_types import unit_type
from stormdesk.ui.call_rows import badge
from stormdesk.ui.jobs import Progress
from stormdesk.ui.rows import Cell, Column, Row

COLUMNS = {
    "calls": (
        Column("Priority", 3.6),
        Column("Received", 8.3),
        Column("What", share=3),
        Column("Where", share=3),
        Column("Units", share=1.6),
        Column("State", 3.6),
    ),
    "units": (Column("Unit", share=1), Column("Type", share=1), Column("Station", share=2), Column("State", share=1)),
}
_MOST_ROWS = 500
_LONG_OVER = timedelta(hours=24)


@dataclass
class Preview:
    source: Source
    calls: Reading[CallRecord] | None = None
    units: Reading[UnitRecord] | None = None
    rows: list[Row] = field(default_factory=list)
    headline: str = ""
    remarks: list[str] = field(default_factory=list)
    twins: dict[str, str] = field(default_factory=dict)  # a record's id, and the match offered for it in words

    @property
    def reading(self) -> Reading[CallRecord] | Reading[UnitRecord] | None:
        """None when the columns do not yet make sense of the file."""
        return self.calls or self.units


def preview_of(source: Source, desk: Desk, progress: Progress) -> Preview:
    try:
        preview = _calls(source, desk, progress) if source.kind == "calls" else _units(source, desk)
    except Stopped:
        raise
    except Refusal as refusal:
        return Preview(source, headline="Choose its columns on the left", remarks=[str(refusal)])
    if reading := preview.reading:
        missed = f"{counted(len(reading.skipped), 'row')} NOT taken" if reading.skipped else ""
        preview.headline = joined(preview.headline, missed)
        preview.remarks += [*filter(None, (reading.date_order, *reading.warnings)), *not_taken(reading.skipped)]
    return preview


def not_taken(skipped: list[Skipped]) -> list[str]:
    return [f"Line {row.line} not taken: {row.cause}" for row in skipped]


def _counts(noun: str, total: int, added: int, updated: int) -> str:
    return f"{counted(total, noun)} in the file: {added:,} new, {updated:,} to update"


def _calls(source: Source, desk: Desk, progress: Progress) -> Preview:
    reading = source.calls(desk.op.setup, desk.clock(), lambda done: progress(done / 2))
    records = reading.records
    plan = CallPlan(desk.context()).add(records, lambda done: progress(0.5 + done / 2))
    preview = Preview(source, calls=reading, headline=_counts("call", len(records), len(plan.added), len(plan.updated)))
    preview.rows = [_call_row(record, desk) for record in records[:_MOST_ROWS]]
    for record in records:
        if twin := plan.twins.get(record.id):
            preview.twins[record.id] = (
                f"{record.nature} at {record.address} is typed call {twin.number}, {twin.summary}"
            )
    if records and desk.clock() - max(record.received for record in records) > _LONG_OVER:
        preview.remarks.append("Every call is over a day old. If the storm is over, take it as history.")
    return preview


def _call_row(record: CallRecord, desk: Desk) -> Row:
    units = " ".join(each.unit for each in record.responses)
    return Row(
        (
            badge(desk.board.triage.rank(record.nature, record.notes, record.cad_priority).priority),
            Cell(clock_text(record.received, desk.op.zone), "dim"),
            Cell(record.nature),
            Cell(record.address),
            Cell(units),
            Cell("closed" if record.closed else "active" if units else "stacked", "dim"),
        )
    )


def _units(source: Source, desk: Desk) -> Preview:
    reading = source.units()
    plan = UnitPlan(desk.context(), reading.records)
    rows = [
        Row(
            (
                Cell(unit.name, bold=True),
                Cell(unit_type(unit.name, unit.type, desk.op.policy.units)),
                Cell(unit.station),
                Cell("in service" if unit.in_service else "out of service", "dim"),
            )
        )
        for unit in reading.records[:_MOST_ROWS]
    ]
    headline = _counts("unit", len(reading.records), len(plan.added), len(plan.updated))
    return Preview(source, units=reading, rows=rows, headline=headline)
