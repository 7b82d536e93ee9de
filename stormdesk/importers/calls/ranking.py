"""Weighing what CAD adds to a call, by the same rules as a typed correction or note."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from stormdesk.commands.context import Context
from stormdesk.importers.calls.comments import new_notes
from stormdesk.model.calls.call import Call, Note
from stormdesk.model.calls.facts import Corrected, Noted
from stormdesk.model.calls.priority import Priority
from stormdesk.model.facts import Fact
from stormdesk.model.records import CallRecord
from stormdesk.rules.dispatch import retriage

_PLACE_FIELDS = ("address", "place")
_NOTES_KEPT_FOR_CONTEXT = 50  # more than a new note is ever read with
_GRAVITY = {Priority.MEDIUM: 1, Priority.HIGH: 2}


def notes_to_add(ctx: Context, record: CallRecord, call_id: str, known: Sequence[Note]) -> list[Noted]:
    """What is new in the record's notes. Old words are repeated only where they make the new ones graver."""

    def gravity(text: str) -> int:
        verdict = ctx.board.triage.read_note(record.nature, text)
        if verdict:
            return _GRAVITY.get(verdict.priority, 0)
        return 0

    def says_more(old: str, new: str, together: str) -> bool:
        return gravity(together) > max(gravity(old), gravity(new))

    return new_notes(call_id, record.notes, known, says_more)


def rank_changes(
    ctx: Context, call: Call, record: CallRecord, changed_fields: Collection[str], notes: list[Noted], *, live: bool
) -> list[Fact]:
    """The new ranks and prompts that the record's news calls for. Each piece is weighed with those before it."""
    triage = ctx.board.triage
    moves = [Corrected(call.id, field, getattr(record, field)) for field in _PLACE_FIELDS if field in changed_fields]
    changes: list[Fact] = []
    if "nature" in changed_fields or "cad_priority" in changed_fields:
        changes += retriage.on_new_nature(
            _after(ctx, call, moves),
            record.nature or call.nature,
            record.cad_priority,
            triage,
            may_lower=False,
            repeats=ctx.op.reports(call)[1:],
        )
    if moves:
        changes += retriage.on_new_place(_after(ctx, call, [*moves, *changes]), triage)

    # If CAD is still working a call that has ended here, whoever ended it does not know what CAD adds now.
    is_news = live and not call.open and not record.closed
    current = _after(ctx, call, changes)
    for note in notes:
        heard = (*current.notes[-_NOTES_KEPT_FOR_CONTEXT:], Note(note.note, ctx.now, note.text))
        raised = retriage.on_note(current, note.text, triage, news=is_news)
        if raised:
            changes += raised
            current = _after(ctx, call, changes)
        current = replace(current, notes=heard)
    return changes


def _after(ctx: Context, call: Call, changes: Sequence[Fact]) -> Call:
    if changes:
        return ctx.after(call, *changes)
    return call
