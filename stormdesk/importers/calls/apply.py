"""Turning call records into entries. Only what is new becomes an entry, so importing again never doubles a call."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache, partial
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.commands.calls.placing import placed
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.series import Series
from stormdesk.importers.calls.identity import CallFinder
from stormdesk.importers.calls.own_calls import OwnCall
from stormdesk.importers.calls.ranking import rank_changes
from stormdesk.importers.calls.responses import response_drafts
from stormdesk.importers.calls.restoring import Restorer
from stormdesk.importers.reading import Progress
from stormdesk.importers.updates import address_doubts, lateness
from stormdesk.importers.updates.address_doubts import address_flags
from stormdesk.importers.updates.closing import closing_drafts, keeping_closed
from stormdesk.importers.updates.covering import covering_drafts, first_covering
from stormdesk.importers.updates.effect import Effect, first_effect, later_effect
from stormdesk.importers.updates.following import is_follow_up, is_news_again, is_same_page, page_order, pages_in
from stormdesk.importers.updates.noting import notes_from, with_other_values
from stormdesk.importers.updates.own_values import PAGES, OwnValues
from stormdesk.importers.updates.prompts import first_ranking, late_rank_changes, question_for_typed_call
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import DETAILS, Call
from stormdesk.model.calls.facts import Corrected, Flagged, Matched, Paged, Ranked, Restacked, Taken
from stormdesk.model.entry import IMPORT, Draft, Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.phrases import some
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.units.facts import UnitListed
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.dispatch import retriage

_Record = TypeVar("_Record", bound=CallRecord)

_STILL_LIVE = timedelta(hours=24)  # an untimed change to a call this recent is dated now, and counts as contact
_RECORDS_BETWEEN_REPORTS = 200


class Export(Struct, frozen=True):
    """What is known of the whole of an export, of which a feed gives only the records that have changed."""

    ids: Collection[str]  # of all its records
    updates: Collection[str]  # the ids of those that came in a file of their own, and so perhaps out of order
    feed: str = ""  # an id of the feed, if it is one


class CallPlan:
    """The entries that bring the operation up to date with some records, and what they do to its calls.

    They must be the first entries of their action, since one page may correct the time of what another has planned.
    """

    def __init__(self, ctx: Context, history: bool = False, match: Collection[str] = (), live: bool = False) -> None:
        """With `history`, every call is closed and raises no alarm. `live` is for a feed.

        `match` has the ids of the records that a person has agreed are calls already typed.
        """
        self._ctx = ctx
        self._op = ctx.op
        self._board = ctx.board
        self._history = history
        self._match = match
        self._live = live
        self._finder = CallFinder(ctx.op)
        self._roster_unit = cache(ctx.op.unit_named)
        self._last_number = ctx.op.ledger.highest_number
        self._has_unmatched_typed_calls = any(call.typed and not call.matched for call in ctx.op.calls.values())
        self._claimed: set[str] = set()  # the typed calls that some record is, or looks like
        self._export = Export((), ())
        self._listed: set[str] = set()  # the calls on the board that the export's rows are

        self.drafts: list[Draft] = []
        self.ids: dict[str, str] = {}  # the id that each record's entries are filed under, by the record's own
        self.added: list[str] = []
        self.updated: list[str] = []
        self.matched: list[str] = []
        self.twins: dict[str, Call] = {}  # the typed call that a new record looks like, by the record's id
        self.new_units: dict[str, str] = {}  # names, by key

    def add(self, records: Sequence[CallRecord], progress: Progress = None, export: Export | None = None) -> "CallPlan":
        """Without `export`, the records are the whole of one."""
        own_calls = [record for record in records if isinstance(record, OwnCall)]
        # They go in by number, so that two calls which share one get their letters back.
        own_calls.sort(key=lambda record: (record.serial, record.number))
        restorer = Restorer(self._op, own_calls, self._history)
        for own_call in _reporting(own_calls, progress):
            self._restore(own_call, restorer)

        rows = [record for record in records if not isinstance(record, OwnCall) and not record.page]
        rows.sort(key=lambda record: (record.received, record.id))
        ids = [record.id for record in rows]
        self._export = export or Export(ids, ids if len(rows) == 1 else ())
        self._listed = {call.id for call in map(self._op.call, self._export.ids) if call}
        for record in _reporting(rows, progress):
            self._add_from_cad(record)
        self._add_pages(sorted((record for record in records if record.page), key=page_order), progress)
        return self

    def _add_pages(self, pages: list[CallRecord], progress: Progress) -> None:
        """Each page is weighed on the board as those before it would leave it, since it may be about the same call."""
        series = Series(self._ctx, IMPORT)
        series.step(lambda _: Outcome("", tuple(self.drafts)))
        touched = list(self.ids.values())
        for record in _reporting(pages, progress):
            series.step(partial(self._add_page, record, touched))
            touched = [self.ids[record.id]]

    def _add_page(self, record: CallRecord, touched: list[str], ctx: Context) -> Outcome:
        self._ctx = ctx
        self._op = ctx.op
        if touched:
            self._finder.move_on(ctx.op, touched)
        drafts_before = len(self.drafts)
        self._add_from_cad(record)
        return Outcome("", tuple(self.drafts[drafts_before:]))

    def _restore(self, record: OwnCall, restorer: Restorer) -> None:
        known = restorer.known_call(record)
        self.ids[record.id] = known.id if known else record.id
        drafts = restorer.drafts(record)
        if not drafts:
            return
        if known:
            self.updated.append(known.id)
        else:
            self.added.append(record.id)
        for draft in drafts:
            if isinstance(draft.fact, Taken):
                self._last_number = max(self._last_number, draft.fact.number)
        if not record.history:
            self._list_new_units(record.responses)
        self.drafts += drafts

    def _add_from_cad(self, record: CallRecord) -> None:
        record = self._with_roster_names(record)
        self._list_new_units(record.responses)
        drafts_before = len(self.drafts)
        call_id, known, cad_entries = self._finder.filed_id(record)
        doubted = [] if known or self._history else address_doubts.calls_doubted(record, self._op)
        if len(doubted) == 1 and address_doubts.is_only_a_remark(record) and self._finder.imported_id(doubted[0]):
            call_id = self._finder.imported_id(doubted[0])
            known, cad_entries = self._finder.as_cad_told_it(call_id)
            record = address_doubts.as_a_remark_on(doubted.pop(), record)
        if known is None:
            calls = self._calls_by_place(record)
            if len(calls) == 1:
                call_id = self._file_under(calls[0], record, call_id)
                known, cad_entries = self._finder.as_cad_told_it(call_id)
            elif is_follow_up(record):
                record = _for_a_person_to_place(record, calls or self._finder.open_at_its_address(record))
        self.ids[record.id] = call_id

        pages = pages_in(cad_entries)
        if known is None:
            self._take(replace(record, id=call_id))
        elif not any(is_same_page(record, page) for page in pages) or is_news_again(record, known, pages):
            self._update(record, known, cad_entries)
        new_drafts = self.drafts[drafts_before:]
        if new_drafts and doubted:
            self._write(self._ctx.now, *address_doubts.flags_for_others(record, doubted, self._op))
        if known and new_drafts:
            self.updated.append(call_id)
        if self._has_unmatched_typed_calls and (record.page or self._live):
            self.drafts += question_for_typed_call(self._ctx, record, call_id, new_drafts)

    def _calls_by_place(self, record: CallRecord) -> list[Call]:
        """The calls that a record may be about, when no CAD number tells."""
        if self._finder.typed_from_a_page(record, self._claimed):
            return []
        calls = self._finder.paged_at_its_place(record)
        if record.page:
            return calls
        calls = [call for call in calls if call.id not in self._listed]
        retyped = self._finder.row_retyped(record, self._listed, is_same_export=self._live or bool(self._listed))
        return [retyped] if retyped else calls

    def _file_under(self, call: Call, record: CallRecord, own_id: str) -> str:
        """Another laptop may have taken the record as a call of its own. The match makes them one when the two meet."""
        call_id = self._finder.imported_id(call)
        self._listed.add(call.id)
        if not record.follows and self._op.canonical(own_id) != call.id:
            self._write(max(record.received, call.received), Matched(own_id, call_id))
        return call_id

    def _take(self, record: CallRecord) -> None:
        """Plans a call that CAD has not told of before. If a person has typed it, the two become one."""
        effect = Effect(record) if self._history else first_effect(self._ctx, record)
        record = effect.record
        verdict, prompts = first_ranking(self._board.triage, record)
        prompts += [Flagged(record.id, why) for why in effect.questions]
        prompts += address_flags(record.id, effect.address_doubts)
        details = {field: getattr(record, field) for field in DETAILS}
        typed = self._typed_call(record)
        if typed:
            self._write(record.received, Taken(record.id, 0, verdict, **details))  # the typed call keeps its number
            matched_at = max(record.received, typed.received)
            self._write(matched_at, Matched(record.id, typed.id))
            self._write_ranks(typed, matched_at, retriage.on_threat(typed, verdict, "CAD's record"))
            self.matched.append(record.id)
        else:
            self._last_number += 1
            self._write(record.received, Taken(record.id, self._last_number, verdict, **details, tentative=True))
            self.added.append(record.id)
        self._write(record.received, *self._placements(record, record.id), *self._paging(record, record.id))
        self._write(record.received, *notes_from(self._ctx, record, record.id, known=()), *prompts)
        self.drafts += response_drafts(record, record.id, known=[], cad_entries=[], learned=record.received)
        if not (typed or self._history):
            self.drafts += first_covering(record)
        self.drafts += closing_drafts(record, record.id, [], record.received, history=self._history)

    def _paging(self, record: CallRecord, call_id: str) -> list[Fact]:
        if not record.page:
            return []
        return [Paged(call_id, record.page, record.told, record.follows, record.message, record.other_ids)]

    def _placements(self, record: CallRecord, call_id: str) -> list[Fact]:
        """A record with no coordinates is placed by its address, as a typed call is."""
        if record.point or not (record.address or record.place):
            return []
        where = ", ".join(filter(None, (record.place, record.address)))
        return placed(call_id, record.address, self._board.places.find(where).sure)

    def _typed_call(self, record: CallRecord) -> Call | None:
        """The typed call that the record is. The same CAD number is proof; the same place and time is only offered."""
        if not self._has_unmatched_typed_calls:
            return None
        paged = self._finder.typed_from_a_page(record, self._claimed)
        if paged:
            self._claimed.add(paged.id)
            return paged
        twin = self._board.repeats.typed_twin(record.address, record.point, record.received, self._claimed)
        if twin is None:
            return None
        self._claimed.add(twin.id)
        self.twins[record.id] = twin
        return twin if record.id in self._match else None

    def _update(self, record: CallRecord, known: Call, cad_entries: list[Entry]) -> None:
        """`known` is the call as CAD alone has told it, so that a person's corrections are not undone."""
        effect = Effect(record, self._is_late(record, known, cad_entries))
        head = self._op.head(self._op.call(known.id) or known)
        if (record.page or self._live) and not self._history:
            is_an_update = record.id in self._export.updates
            effect = later_effect(self._ctx, record, known, cad_entries, late=effect.late, is_an_update=is_an_update)
        learned = self._when_learned(effect.record, cad_entries, late=effect.late)
        if effect.reopens:
            learned = max(filter(None, (learned, head.ended, effect.record.closed)))
        if lateness.corrects_time_received(record, known, cad_entries):
            takings = (entry for entry in cad_entries if isinstance(entry.fact, Taken))
            self._write(self._ctx.now, *(Retimed(entry.id, record.received) for entry in takings))

        self._write(learned, *self._paging(effect.record, known.id))
        if effect.reopens and not effect.record.is_over:
            self._write(learned, Restacked(head.id, effect.reopens))
        self._update_words(effect, known, cad_entries, learned)
        self._update_units_and_ending(effect, known, cad_entries, learned)
        if effect.reopens and effect.record.is_over:
            self._write(max(learned, lateness.latest_time(record)), Restacked(head.id, effect.reopens))

    def _update_units_and_ending(
        self, effect: Effect, known: Call, cad_entries: list[Entry], learned: datetime
    ) -> None:
        record = effect.record
        call = self._op.call(known.id) or known
        if effect.late and not record.page:
            record = lateness.without_overtaken_units(record, known)
        units_learned = learned
        if not (call.open or effect.reopens):  # a unit that CAD names late, with no time, must not reopen the call
            units_learned = min(call.received, record.received) if record.page else call.received
        unit_drafts = list(response_drafts(record, known.id, known.assignments, cad_entries, units_learned))
        self.drafts += unit_drafts
        if not (effect.late or effect.reopens or record.page or self._history):
            self.drafts += covering_drafts(record, call, known.id, self._op.entries_of(call.id), learned)
        if effect.closing:
            self.drafts += closing_drafts(effect.closing, known.id, cad_entries, learned, history=self._history)
        elif not (effect.late and lateness.cad_closings(cad_entries)):
            self.drafts += closing_drafts(record, known.id, cad_entries, learned, history=self._history)
        if not (known.open or effect.reopens):
            self.drafts += keeping_closed(unit_drafts, cad_entries)

    def _when_learned(self, record: CallRecord, cad_entries: list[Entry], *, late: bool) -> datetime:
        """The time to give a change that has none of its own."""
        now = self._ctx.now
        if record.page:
            return lateness.when_paged(record, cad_entries, now, late=late)
        if timedelta() <= now - record.received <= _STILL_LIVE:
            return now
        return record.received

    def _is_late(self, record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
        if record.page:
            return lateness.is_late_page(record, cad_entries)
        is_an_update = record.id in self._export.updates and not self._history
        return is_an_update and lateness.is_late_update(record, known, cad_entries)

    def _update_words(self, effect: Effect, known: Call, cad_entries: list[Entry], learned: datetime) -> None:
        """Plans what the record changes in the call's details, notes and rank."""
        record = effect.record
        call = self._op.call(known.id) or known
        source = PAGES if record.page else self._export.feed
        own_values = OwnValues(source, self._op.entries_of(call.id))
        differing = lateness.changed_details(record, known, cad_entries, live=self._live, late=effect.late)
        changed = own_values.changes(differing, record, known)
        for field in changed:
            self._write(learned, Corrected(known.id, field, getattr(record, field), record.told, source))
        if not effect.late:
            self._write(learned, *own_values.statements(record, known, changed))
        if "address" in changed and known.placed_by not in placed_by.GIVEN:
            self._write(learned, *self._placements(record, known.id))

        disputed = own_values.disputed(record, known, changed)
        notes = notes_from(self._ctx, with_other_values(effect, known, changed, disputed), known.id, known.notes)
        self._write(learned, *notes)
        if self._history:
            return
        head = self._op.head(call)
        if "nature" not in changed and not effect.late:
            record = replace(record, nature=known.nature)
        if effect.reopens:
            head = self._ctx.after(head, Restacked(head.id))
        if effect.late and not known.open and not head.open:
            changes = late_rank_changes(self._board.triage, head, record)
        else:
            changes = rank_changes(self._ctx, head, record, changed, notes, live=self._live or bool(record.page))
        self._write_ranks(head, learned, [*changes, *(Flagged(head.id, why) for why in effect.questions)])
        doubts = address_doubts.doubt_of_feed(record, known, disputed)
        if not address_doubts.is_its_own_answer(record, known, call, changed):
            doubts += effect.address_doubts
        doubts += address_doubts.doubt_of_repeat(record, call, head, changed)
        self._write(learned, *address_flags(head.id, doubts))

    def _with_roster_names(self, record: CallRecord) -> CallRecord:
        """The record with its units as the roster spells them."""
        roster_names = {}
        for response in record.responses:
            if response.unit and key_of(response.unit) not in self._op.units:
                unit = self._roster_unit(response.unit)
                if unit:
                    roster_names[response.unit] = unit.name
        if not roster_names:
            return record
        responses = (
            replace(response, unit=roster_names.get(response.unit, response.unit)) for response in record.responses
        )
        return replace(record, responses=tuple(responses))

    def _list_new_units(self, responses: Sequence[ResponseRecord]) -> None:
        """A unit that was ever listed is left alone, so that one which a person removed stays removed."""
        if self._history:
            return
        for response in responses:
            key = key_of(response.unit)
            if key and key not in self.new_units and not self._op.ledger.about(("unit", key)):
                self.new_units[key] = response.unit
                kind = unit_type(response.unit, response.unit_type, self._op.policy.units)
                self._write(self._ctx.now, UnitListed(response.unit, kind))

    def _write_ranks(self, call: Call, learned: datetime, changes: list[Fact]) -> None:
        """They are dated no earlier than the call's last ranking, which would otherwise follow and replace them."""
        if changes:
            ranked_at = (entry.at for entry in self._op.entries_of(call.id) if isinstance(entry.fact, Ranked))
            self._write(max([learned, *ranked_at]), *changes)

    def _write(self, at: datetime, *facts: Fact) -> None:
        self.drafts += [Draft(fact, at) for fact in facts]


def _reporting(records: list[_Record], progress: Progress) -> Iterator[_Record]:
    for place, record in enumerate(records):
        if progress and place % _RECORDS_BETWEEN_REPORTS == 0:
            progress(place / len(records))
        yield record


def _for_a_person_to_place(record: CallRecord, calls: list[Call]) -> CallRecord:
    """An update or a cancellation that only may be for one of these calls goes on the stack, and changes none."""
    if not calls:
        return record
    note = f"This page may be about call {some([call.number for call in calls])}: {record.page}"
    return replace(record, notes=(note,), responses=(), closed=None, ended=False, outcome="", unread=True)
