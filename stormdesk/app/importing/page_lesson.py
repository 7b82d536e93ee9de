"""A page whose fields a person points at: how it then reads, and the entries that remember it and put calls right."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial

from msgspec.structs import replace

from stormdesk.app.importing.feed_pages import news_of
from stormdesk.commands.calls.placing import placed
from stormdesk.commands.calls.repeats import same
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.series import Series
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.calls.identity import CallFinder
from stormdesk.importers.pages.call import PageCall
from stormdesk.importers.pages.layouts import saved_layout
from stormdesk.importers.pages.page import NOT_READ, Page, read_text
from stormdesk.importers.pages.pointing import Span, pointed_at, pointer_to, word_spans
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import DETAILS, Call
from stormdesk.model.calls.facts import Corrected, Noted, Paged, Taken
from stormdesk.model.entry import IMPORT, Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, squeezed
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.phrases import brief, counted, joined, what_and_where
from stormdesk.model.policy.facts import MappingSaved
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.times import clock_text
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch import retriage
from stormdesk.views.storm.calls.pages import pages_of

_LONGEST_CHOICE = 60  # characters


class PageLesson:
    """One page, as it was read and as it reads now. `call` is the call that it made, or None if it was pasted."""

    def __init__(self, text: str, setup: Setup, now: datetime, call: Call | None = None) -> None:
        self._setup = setup
        self._now = now
        self._call = call
        self._as_it_was = self.page = read_text(text, setup, now)
        self.pointers = dict(self._reading.taught)  # by field
        self.layout = self._reading.layout  # the remembered one that it was read by

    # What is shown

    @property
    def text(self) -> str:
        """The words that can be pointed at: the body, and then the subject."""
        section = self._reading.section
        return f"{section.body}\n{section.subject}"

    @property
    def subject_start(self) -> int:
        return len(self._reading.section.body) + 1

    def choices(self) -> dict[str, str]:
        """The words of each piece, by a pointer to it."""
        choices = {}
        for piece in self._reading.picks.pieces:
            words = f"{piece.value}  ({piece.label})" if piece.label else piece.value
            choices[piece.key] = brief(" ".join(words.split()), _LONGEST_CHOICE)
        return choices

    def pointer(self, field: str) -> str:
        """To what the field is now read from; empty if nothing."""
        if field in self.pointers:
            return self.pointers[field]
        source = self._reading.picks.sources.get(field)
        if source:
            return source.key
        return ""

    def spans(self, field: str) -> list[Span]:
        found = pointed_at(self._reading.picks.pieces, field, self.pointer(field))
        words = [word_spans(piece, self.text)[limits] for piece, limits in found]
        return [(spans[0][0], spans[-1][1]) for spans in words if spans]

    def words(self, field: str) -> str:
        return brief(" ".join(self.text[start:end] for start, end in self.spans(field)), _LONGEST_CHOICE)

    def summary(self, board: Board) -> str:
        """What the page now says, in a line."""
        if not self.page.records:
            return f"Not read: {self.page.cause}"
        record = self._record(self.page)
        rank = board.triage.rank(record.nature, record.notes, record.cad_priority).priority.label
        if record.is_over:
            rank = record.outcome or "closed"
        more = len(self.page.records) - 1
        return joined(
            rank,
            what_and_where(record.nature, record.place, record.address),
            record.cad_id,
            f"received {clock_text(record.received, self._setup.zone, self._now)}",
            f"and {counted(more, 'other call')}" if more else "",
        )

    @property
    def _reading(self) -> PageCall:
        return self.page.calls[self._place_in(self.page)]

    def _record(self, page: Page) -> CallRecord:
        return page.records[self._place_in(page)]

    def _place_in(self, page: Page) -> int:
        """Which of a digest's calls is meant."""
        for place, reading in enumerate(page.calls):
            if self._call and squeezed(self._call.address) in squeezed(reading.section.body):
                return place
        return 0

    # What a person does

    def point(self, field: str, pointer: str) -> None:
        """Words give one field at most, so any other field that was pointed at them is left to the reader again."""
        self.pointers = {other: each for other, each in self.pointers.items() if each != pointer or not pointer}
        self.pointers[field] = pointer
        self.page = read_text(self.page.text, self._setup, self._now, self.pointers)

    def pointer_to(self, start: int, end: int) -> str:
        return pointer_to(self._reading.picks.pieces, self.text, start, end)

    def forget(self, ctx: Context) -> Outcome:
        return ctx.outcome("Layout forgotten. Calls that it read stay as they are", MappingSaved(self.layout, {}))

    def take(self, ctx: Context, remember: bool) -> Outcome:
        """Takes the page or puts its call right. A layout that is remembered also reads the pages left unread."""
        if not self.page.records:
            raise Refusal(f"The page is still not read: {self.page.cause}.")
        series = Series(ctx, IMPORT)
        if self._call is None:
            message = series.step(self._take_pasted).message
        else:
            was_read_as = self._record(self._as_it_was) if self._as_it_was.records else None
            _put_right(series, self._call.id, self._record(self.page), was_read_as, set(self.pointers))
            message = f"Call {self._call.number} is put right"
            others = [record for record in self.page.records if record is not self._record(self.page)]
            series.step(partial(_planned, others))
        if remember and self.pointers:
            series.step(lambda step: step.outcome("", saved_layout(self._reading.shape, self.pointers, self.layout)))
            mended = sum(1 for _ in _mend_unread(series, ctx.now))
            message = joined(message, "layout remembered", f"{counted(mended, 'other page')} read" if mended else "")
        return series.outcome(message)

    def _take_pasted(self, ctx: Context) -> Outcome:
        plan = CallPlan(ctx, live=True).add(self.page.records)
        news = news_of(plan) or "the board has it already"
        call_id = ctx.op.canonical(next(iter(plan.ids.values())))
        return Outcome(f"Page taken: {news}", tuple(plan.drafts), call=call_id)


def _mend_unread(series: Series, now: datetime) -> Iterator[Call]:
    op = series.board.op
    for call in [call for call in op.calls.values() if call.open and call.nature == NOT_READ]:
        for paged in pages_of(call, op)[:1]:
            page = read_text(paged.text, op.setup, paged.told or min(call.received, now))
            if len(page.records) == 1 and page.calls[0].layout:
                _put_right(series, call.id, page.records[0], None, set())
                yield call


def _put_right(series: Series, call_id: str, record: CallRecord, old: CallRecord | None, pointed: set[str]) -> None:
    """A page that proves to be about another call on the board goes to that one, and its own call is joined to it."""
    op = series.board.op
    finder = CallFinder(op)
    filed_id, known, _ = finder.filed_id(record)
    ids = [op.canonical(filed_id)]
    if known is None:
        ids = [call.id for call in finder.paged_at_its_place(record)]
    other = next((each for each in ids if each != call_id), "")
    if other and old is None:
        series.step(partial(_corrections, call_id, replace(record, cad_id="", notes=()), old, pointed))
        series.step(lambda ctx: _joining(ctx, call_id, other))
        series.step(partial(_planned, [replace(record, id=CallFinder(series.board.op).imported_id(op.calls[other]))]))
        return
    series.step(partial(_corrections, call_id, record, old, pointed))
    imported_id = finder.imported_id(op.calls[call_id])
    if imported_id:  # Its units and its closing go in as those of a row do.
        received = series.board.op.calls[call_id].received
        rest = CallRecord(id=imported_id, received=received, guessed=True, responses=record.responses)
        rest = replace(rest, closed=record.closed, ended=record.ended, outcome=record.outcome)
        series.step(partial(_planned, [rest]))


def _joining(ctx: Context, call_id: str, first_id: str) -> Outcome:
    call = ctx.op.calls[call_id]
    if call.repeat_of:
        return Outcome("")
    return same(ctx, call, ctx.op.calls[first_id])


def _planned(records: list[CallRecord], ctx: Context) -> Outcome:
    return Outcome("", tuple(CallPlan(ctx).add(records).drafts))


def _corrections(call_id: str, record: CallRecord, old: CallRecord | None, pointed: set[str], ctx: Context) -> Outcome:
    """A detail that a person or a later page has changed is kept, unless it is one that was pointed at."""
    call = ctx.op.calls[call_id]
    facts: list[Fact] = []
    for field in DETAILS:
        value = getattr(record, field)
        current = getattr(call, field)
        is_as_read = current in ("", None, NOT_READ) or (old is not None and current == getattr(old, field))
        if value != current and (is_as_read or (field in pointed and value)):
            facts.append(Corrected(call.id, field, value))
    moved = any(isinstance(fact, Corrected) and fact.field == "address" for fact in facts)
    if moved and record.address and not record.point and call.placed_by not in placed_by.GIVEN:
        facts += placed(call.id, record.address, ctx.board.places.find(record.address).sure)
    noted = squeezed("".join(note.text for note in call.notes))
    facts += [Noted(call.id, derived_id(call.id, note), note) for note in record.notes if squeezed(note) not in noted]

    corrected = ctx.after(call, *facts)
    repeats = ctx.op.reports(call)[1:]
    if facts and not call.repeat_of:
        triage = ctx.board.triage
        facts += retriage.on_new_nature(corrected, corrected.nature, corrected.cad_priority, triage, True, repeats)
    return Outcome("", (*(Draft(fact, ctx.now) for fact in facts), *_retimings(ctx, call, record)))


def _retimings(ctx: Context, call: Call, record: CallRecord) -> list[Draft]:
    """Only a call's first page can make it younger."""
    entries = ctx.op.entries_of(call.id)
    first_page = next((entry.fact for entry in entries if isinstance(entry.fact, Paged)), None)
    is_first = first_page is not None and first_page.text == record.page
    if record.guessed or record.received == call.received or not (is_first or record.received < call.received):
        return []
    return [Draft(Retimed(entry.id, record.received), ctx.now) for entry in entries if isinstance(entry.fact, Taken)]
