"""What a record is allowed to do to its call, once its words have been weighed."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.commands.context import Context
from stormdesk.importers.calls.ranking import notes_to_add
from stormdesk.importers.pages.page import read_text
from stormdesk.importers.updates import doubts
from stormdesk.importers.updates.address_doubts import doubt_in_words
from stormdesk.importers.updates.dropped_units import DroppedUnits
from stormdesk.importers.updates.following import are_alike, is_same_page, pages_in, tells_another_story
from stormdesk.importers.updates.lateness import cad_closings
from stormdesk.importers.updates.prompts import (
    is_in_a_persons_hands,
    question_of_calling_off,
    question_of_cancellation,
)
from stormdesk.importers.updates.units import PagedUnits
from stormdesk.importers.updates.unordered import is_address_unproven
from stormdesk.importers.updates.wording import denies_an_ending, is_a_reply, when_replied
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import SEEMS_CLOSED, Paged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry
from stormdesk.model.ids import key_of
from stormdesk.model.records import CANCELED, CallRecord


class Effect(Struct):
    """A record as it is to be applied, and what follows from it."""

    record: CallRecord  # without any ending or unit that is not believed
    late: bool = False  # word that was sent after it is on the call already
    reopens: str = ""  # why the call returns to the stack
    questions: list[str] = []  # for a person
    address_doubts: list[str] = []  # why the call's address may be wrong
    closing: CallRecord | None = None  # a report that came before it, and is no longer in doubt


def first_effect(ctx: Context, record: CallRecord) -> Effect:
    """For a call that is new to the board."""
    effect = Effect(record)
    if record.page and not record.unread:
        _weigh_page(ctx, effect, None, [], record.notes)
        if not effect.record.is_over and (record.follows or is_a_reply(record.page)):
            effect.address_doubts += doubt_in_words(record, record.notes)
            _ask_of_calling_off(effect, record.notes, [])
    return effect


def later_effect(
    ctx: Context, record: CallRecord, known: Call, cad_entries: list[Entry], *, late: bool, is_an_update: bool
) -> Effect:
    """For a page or a feed's row. `known` is the call as CAD alone has told it."""
    call = ctx.op.call(known.id) or known
    head = ctx.op.head(call)
    pages = pages_in(cad_entries)
    news = [note.text for note in notes_to_add(ctx, record, known.id, known.notes)]
    if any(is_same_page(record, page) for page in pages):
        news = list(record.notes)
    effect = Effect(record, late)
    if late and record.page and _is_a_call_out(ctx, record, head, pages, news):
        effect.late = False
    if record.page:
        _weigh_page(ctx, effect, call, pages, news)
        if not (record.cad_id and known.cad_id) and tells_another_story(record, known, pages):
            effect.questions.append("a second page has another narrative, and may be another call")
    if effect.late and record.page and not cad_closings(cad_entries):
        effect.closing = _closing_explained(ctx, record, call, pages)
    if not effect.late:
        _weigh_ending(ctx, effect, head, cad_entries, news)
        _weigh_dropped_units(ctx, effect, call, is_an_update=is_an_update)
    is_history = head.history or (effect.late and not head.open and not is_a_reply(record.page))
    if not is_history:
        effect.address_doubts += doubt_in_words(record, news)
    if record.page and not effect.late:
        if head.open and not record.is_over:
            _ask_of_calling_off(effect, news, pages)
        if is_address_unproven(record, known, cad_entries):
            _hold_address(effect, known, head)
    return effect


def _ask_of_calling_off(effect: Effect, news: Sequence[str], pages: list[Paged]) -> None:
    """A page that is already in question for its cancellation needs no second question."""
    if not any("cancel" in question for question in effect.questions):
        effect.questions += question_of_calling_off(news, pages)


def _hold_address(effect: Effect, known: Call, head: Call) -> None:
    """The call stays where it is, so that no crew is sent back to an old address."""
    both = f"{known.address} and {effect.record.address}"
    if (head.open and not effect.record.is_over) or effect.reopens:
        effect.address_doubts.append(f"its pages give both {both}, and do not show which is the later")
    effect.record = replace(effect.record, address="", place="", point=None)


def _closing_explained(ctx: Context, record: CallRecord, call: Call, pages: list[Paged]) -> CallRecord | None:
    """A closing report was held for its threat, and this earlier page shows that the call was High before it closed."""
    held_for = f"{SEEMS_CLOSED}, but {doubts.THREAT}"
    is_held = any(prompt.why.startswith(held_for) and not prompt.met for prompt in call.prompts)
    if not is_held or not all(page.told for page in pages):
        return None
    if not call.open or call.typed or call.repeats or call.ranked_by_person or is_in_a_persons_hands(call):
        return None
    triage = ctx.board.triage
    if triage.rank(record.nature, record.notes).priority is not Priority.HIGH:
        return None
    last = max(reversed(pages), key=lambda page: page.told or call.received)
    reports = read_text(last.text, ctx.op.setup, ctx.now).records
    if len(reports) != 1 or not reports[0].closed or reports[0].outcome == CANCELED:
        return None
    report = reports[0]
    if doubts.is_only_of_units(report, call) or doubts.doubt_of_page(report, call, report.notes, triage):
        return None
    was_sent_before = record.told and report.told and record.told <= report.told
    return report if was_sent_before else None


def _weigh_dropped_units(ctx: Context, effect: Effect, call: Call, *, is_an_update: bool) -> None:
    dropped = DroppedUnits(effect.record, call, ctx.op.entries_of(call.id), is_an_update=is_an_update)
    effect.record = dropped.record()
    asked = {prompt.why for prompt in call.prompts}
    effect.questions += [question for question in dropped.questions() if question not in asked]


def _is_a_call_out(ctx: Context, record: CallRecord, call: Call, pages: list[Paged], news: Sequence[str]) -> bool:
    """For a page that seems late. It may be a reply that quotes an early one, or the first page of a canceled call."""
    replied = when_replied(record.page)
    sent = replied or record.told
    if call.ended is None or sent is None or any(sent < (page.told or call.ended) for page in pages):
        return False
    if replied:
        return bool(doubts.word_against_ending(record, call, news, ctx.board.triage))
    return any(map(denies_an_ending, news)) or doubts.is_paged_since(record, call.ended, pages, late=True)


def _weigh_page(ctx: Context, effect: Effect, call: Call | None, pages: list[Paged], news: Sequence[str]) -> None:
    """Takes out of the record an ending that is in doubt, and any unit that it does not send."""
    record = effect.record
    triage = ctx.board.triage
    doubt = ""
    if doubts.is_only_of_units(record, call):
        effect.record = doubts.still_going(record)
    elif record.is_over and effect.late:
        if call and doubts.was_carried_on(record, call, pages, triage):
            doubt = "a later page has it going on"
    elif record.is_over:
        doubt = doubts.doubt_of_page(record, call, news, triage)
    if doubt:
        effect.record = replace(doubts.still_going(record), responses=())
        if call is None or call.open:
            effect.questions.append(f"a page seems to {_verb(record)} it, but {doubt}")
        return

    def roster_key(name: str) -> str:
        unit = ctx.op.unit_named(name)
        return unit.key if unit else key_of(name)

    units = PagedUnits(effect.record, call, pages, roster_key, late=effect.late)
    effect.record = units.record()
    effect.questions += filter(None, [units.question()])


def _verb(record: CallRecord) -> str:
    return "cancel" if record.outcome == CANCELED else "close"


def _weigh_ending(ctx: Context, effect: Effect, call: Call, cad_entries: list[Entry], news: Sequence[str]) -> None:
    """A row's ending is recorded even when it is in doubt, so that reading the row again does not close the call."""
    record = effect.record
    if call.open and not record.is_over:
        return
    why = doubts.word_against_ending(record, call, news, ctx.board.triage)
    if call.open:
        is_first_ending = not cad_closings(cad_entries)
        if is_first_ending and not (why or record.page):
            why = doubts.doubt_of_row(record, call, ctx.op.entries_of(call.id), ctx.board.triage)
        if why and not record.page:
            effect.reopens = why
            effect.questions.append(f"CAD has ended it, but {why}")
        elif record.page or is_first_ending:
            effect.questions += filter(None, [question_of_cancellation(call, record)])
        return

    sent = when_replied(record.page) or record.told
    if sent and call.ended and sent < call.ended:
        return  # whoever ended the call had heard this
    if record.page and call.ended and not why:
        is_retyped = record.told is not None and not are_alike(record.nature, call.nature)
        pages = pages_in(cad_entries)
        if doubts.is_paged_since(replace(record, follows=record.follows and not is_retyped), call.ended, pages):
            why = doubts.PAGED_SINCE
    if why and doubts.was_ended_by_cad(call, ctx.op.entries_of(call.id)):
        effect.reopens = why
        effect.questions.append(f"it is back on the stack: {why}")
    elif why and record.page:
        effect.questions.append(why)
