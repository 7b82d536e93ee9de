"""The notes that a record adds to its call."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from stormdesk.commands.context import Context
from stormdesk.importers.calls.ranking import notes_to_add
from stormdesk.importers.updates.asides import is_aside, subject_first
from stormdesk.importers.updates.effect import Effect
from stormdesk.importers.updates.following import are_alike, is_nearly
from stormdesk.model.calls.call import Call, Note
from stormdesk.model.calls.facts import Noted
from stormdesk.model.records import CallRecord


def notes_from(ctx: Context, record: CallRecord, call_id: str, known: Sequence[Note]) -> list[Noted]:
    """Nothing in which triage reads a danger is an aside."""
    if not record.page or record.unread:
        return notes_to_add(ctx, record, call_id, known)
    record = replace(record, notes=subject_first(record.notes, record.page))
    notes = []
    for note in notes_to_add(ctx, record, call_id, known):
        is_routine = is_aside(note.text, record.page) and not ctx.board.triage.read_note(record.nature, note.text)
        notes.append(replace(note, aside=is_routine))
    return notes


def with_other_values(effect: Effect, known: Call, changed: Collection[str], disputed: Collection[str]) -> CallRecord:
    """The record with a note of any type or address of its own that the call does not take, so that triage reads it."""
    record = effect.record
    notes = list(record.notes)
    is_known = any(are_alike(record.nature, nature) for nature in (known.nature, *known.earlier_natures))
    if "nature" in disputed or (effect.late and "nature" not in changed and not is_known):
        notes.append(f"Also typed as: {record.nature}")
    if "address" in disputed and not is_nearly(record.address, known.address):
        notes.append(f"Also given as: {record.address}")
    return replace(record, notes=tuple(notes))
