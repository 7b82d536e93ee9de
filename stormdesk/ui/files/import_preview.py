"""What an import would do, worked out without writing anything."""

from dataclasses import dataclass, field
from typing import Any

from stormdesk.app.importing.files import Source, long_over
from stormdesk.app.jobs.process import Progress
from stormdesk.desk import Desk
from stormdesk.importers.boxes.times import when_text
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.lists.call_types import type_values
from stormdesk.importers.lists.changes import LISTS
from stormdesk.importers.lists.equipment import equipment_after
from stormdesk.importers.lists.timers import when_due
from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.summary import so_many
from stormdesk.model.errors import Refusal, Stopped
from stormdesk.model.phrases import counted, joined, some
from stormdesk.model.policy.amendments import OwnType, Timer, type_key
from stormdesk.model.policy.timer_words import TIMERS
from stormdesk.model.records import CallRecord, UnitRecord
from stormdesk.model.region.boxes import EVERYWHERE, Box
from stormdesk.model.region.hospital import Contact, Hospital
from stormdesk.model.times import clock_text
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.casualty.calldown import role_of
from stormdesk.ui.storm.calls.rows import badge
from stormdesk.ui.widgets.rows import Cell, ListColumn, ListRow

COLUMNS = {
    "calls": (
        ListColumn("Priority", 3.6),
        ListColumn("Received", 8.3),
        ListColumn("What", share=3),
        ListColumn("Where", share=3),
        ListColumn("Units", share=1.6),
        ListColumn("State", 3.6),
    ),
    "units": (
        ListColumn("Unit", share=1),
        ListColumn("Type", share=1),
        ListColumn("Station", share=1),
        ListColumn("Equipment", share=2),
        ListColumn("State", share=1),
    ),
    "boxes": (
        ListColumn("Box", share=2.6),
        ListColumn("Covers", share=3),
        ListColumn("When", share=2),
        ListColumn("Run card", share=3),
    ),
    "hospitals": (
        ListColumn("Hospital", share=5),
        ListColumn("Phone", 7),
        ListColumn("Care", share=2),
        ListColumn("Receives", share=2),
    ),
    "contacts": (
        ListColumn("Contact", share=3),
        ListColumn("Phone", share=2),
        ListColumn("Called as", share=2),
        ListColumn("Can supply", share=3),
    ),
    "call-types": (
        ListColumn("Call type", share=4),
        ListColumn("Priority", share=2),
        ListColumn("Same as", share=2),
        ListColumn("Other words", share=2),
    ),
    "timers": (ListColumn("Timer", share=5), ListColumn("", 2), ListColumn("Due", share=4)),
}
_MOST_ROWS = 500


@dataclass
class ImportPreview:
    source: Source
    reading: Reading[Any] | None = None  # None while the columns make no sense of the file
    rows: list[ListRow] = field(default_factory=list)
    headline: str = ""
    remarks: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    twins: dict[str, str] = field(default_factory=dict)  # a record's id, and the match offered for it in words


def preview_of(source: Source, desk: Desk, progress: Progress) -> ImportPreview:
    try:
        preview = _calls(source, desk, progress) if source.kind == "calls" else _listed(source, desk)
    except Stopped:
        raise
    except Refusal as refusal:
        return ImportPreview(source, headline="Choose its columns on the left", remarks=[str(refusal)])
    if reading := preview.reading:
        missed = f"{counted(len(preview.skipped), 'row')} NOT taken" if preview.skipped else ""
        preview.headline = joined(preview.headline, missed)
        preview.remarks += [*filter(None, (reading.date_order, *reading.warnings)), *not_taken(preview.skipped)]
    return preview


def not_taken(skipped: list[Skipped]) -> list[str]:
    return [f"Line {row.line} not taken: {row.cause}" for row in skipped]


def _counts(kind: str, total: int, added: int, updated: int) -> str:
    return f"{so_many(total, kind)} in the file: {added:,} new, {updated:,} to update"


def _calls(source: Source, desk: Desk, progress: Progress) -> ImportPreview:
    reading = source.calls(desk.op.setup, desk.clock(), lambda done: progress(done / 2))
    records = reading.records
    plan = CallPlan(desk.context()).add(records, lambda done: progress(0.5 + done / 2))
    preview = ImportPreview(
        source, reading, headline=_counts("calls", len(records), len(plan.added), len(plan.updated))
    )
    preview.skipped = reading.skipped
    preview.rows = [_call_row(record, desk) for record in records[:_MOST_ROWS]]
    for record in records:
        if twin := plan.twins.get(record.id):
            preview.twins[record.id] = (
                f"{record.nature} at {record.address} is typed call {twin.number}, {twin.summary}"
            )
    if added := list(plan.new_units.values()):
        preview.remarks.append(
            f"It puts {counted(len(added), 'unit')} on the board beside your {len(desk.op.units):,}: {some(added, 8)}. "
            "Only those that you edit go on to the next operation."
        )
    if long_over(records, desk.clock()):
        preview.remarks.append("Every call is over a day old. If the storm is over, take it as history.")
    return preview


def _call_row(record: CallRecord, desk: Desk) -> ListRow:
    units = " ".join(each.unit for each in record.responses)
    return ListRow(
        (
            badge(desk.board.triage.rank(record.nature, record.notes, record.cad_priority).priority),
            Cell(clock_text(record.received, desk.op.zone), "dim"),
            Cell(record.nature),
            Cell(record.address),
            Cell(units),
            Cell("closed" if record.closed else "active" if units else "stacked", "dim"),
        )
    )


def _listed(source: Source, desk: Desk) -> ImportPreview:
    reading = source.listed()
    plan = LISTS[source.kind].plan(desk.op, reading, source.layout)
    taken, skipped = plan.outcome_of(reading)
    rows = [ListRow(tuple(map(Cell, words))) for record in taken[:_MOST_ROWS] for words in _lines(record, desk)]
    headline = _counts(source.kind, len(taken), plan.added, plan.updated)
    return ImportPreview(source, reading, rows, headline, plan.remarks, skipped)


def _lines(record: UnitRecord | Hospital | Contact | Box | OwnType | Timer, desk: Desk) -> list[tuple[str, ...]]:
    if isinstance(record, Timer):
        return [(TIMERS[record.name].title, "On" if record.on else "Off", when_due(record))]
    if isinstance(record, OwnType):
        said = type_values(desk.op.setup, type_key(record.name), record)
        ruled = f"{desk.board.triage.rank(said['like'] or record.name).priority.label}, by the rules"
        return [(record.name, said["priority"] or ruled, said["like"], said["phrases"])]
    return _box_lines(record) if isinstance(record, Box) else [_words(record, desk)]


def _box_lines(box: Box) -> list[tuple[str, ...]]:
    """A line for each card."""
    title = joined(box.number, "high hazard" if box.high_hazard else "", box.name)
    places = ["everywhere" if each == EVERYWHERE else each for each in box.addresses[:20]]
    covers = "; ".join(places + ["an outline"] * bool(box.outline)) or "nothing"
    extra = ", ".join(f"+{count} {need}" for need, count in box.extra.items())
    cards = [(when_text(card), ", ".join(card.units)) for card in box.cards]
    (when, units), *others = cards or [("", "outer box's card" if box.high_hazard else "none")]
    return [(title, covers, when, joined(extra, units)), *(("", "", *card) for card in others)]


def _words(record: UnitRecord | Hospital | Contact, desk: Desk) -> tuple[str, ...]:
    policy = desk.op.policy
    if isinstance(record, Hospital):
        return record.label, record.phone, record.care, record.why or "yes"
    if isinstance(record, Contact):
        role = policy.incident.parties.get(role_of(record, policy.incident))
        return record.name, record.phone, role.name if role else "directory only", record.resources
    state = "in service" if record.in_service else "out of service"
    equipment = ", ".join(equipment_after(record, ()))
    return record.name, unit_type(record.name, record.type, policy.units), record.station, equipment, state
