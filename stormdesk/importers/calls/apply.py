"""Turning call records into entries. Only what is new becomes an entry, so importing again never doubles a call."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from functools import cache
from typing import TypeVar

from msgspec.structs import replace

from stormdesk.commands.calls.placing import placed
from stormdesk.commands.context import Context
from stormdesk.importers.calls.identity import CallFinder, is_another_call, separate_id
from stormdesk.importers.calls.own_calls import OwnCall
from stormdesk.importers.calls.ranking import notes_to_add, rank_changes
from stormdesk.importers.calls.responses import response_drafts
from stormdesk.importers.calls.restoring import Restorer
from stormdesk.importers.reading import Progress
from stormdesk.model.calls import placed_by
from stormdesk.model.calls.call import DETAILS, Call
from stormdesk.model.calls.facts import Closed, Corrected, Matched, Ranked, Staged, Taken
from stormdesk.model.entry import Draft, Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.units.facts import UnitListed
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.dispatch import retriage

_Record = TypeVar("_Record", bound=CallRecord)

_STILL_LIVE = timedelta(hours=24)  # an untimed change to a call this recent is dated now, and counts as contact
_RECORDS_BETWEEN_REPORTS = 200


class CallPlan:
    """The entries that bring the operation up to date with some records, and what they do to its calls."""

    def __init__(self, ctx: Context, history: bool = False, match: Collection[str] = (), live: bool = False) -> None:
        """With `history`, every call is closed and raises no alarm. `live` is for a feed.

        `match` has the ids of the records that a person has agreed are calls already typed.
        """
        self._ctx = ctx
        self._op = ctx.op
        self._history = history
        self._match = match
        self._live = live
        self._finder = CallFinder(ctx.op)
        self._roster_unit = cache(ctx.op.unit_named)
        self._last_number = ctx.op.ledger.highest_number
        self._has_unmatched_typed_calls = any(call.typed and not call.matched for call in ctx.op.calls.values())
        self._claimed: set[str] = set()  # the typed calls that some record is, or looks like

        self.drafts: list[Draft] = []
        self.ids: dict[str, str] = {}  # the id that each record's entries are filed under, by the record's own
        self.added: list[str] = []
        self.updated: list[str] = []
        self.matched: list[str] = []
        self.twins: dict[str, Call] = {}  # the typed call that a new record looks like, by the record's id
        self.new_units: dict[str, str] = {}  # names, by key

    def add(self, records: Sequence[CallRecord], progress: Progress = None) -> "CallPlan":
        own_calls = [record for record in records if isinstance(record, OwnCall)]
        # They go in by number, so that two calls which share one get their letters back.
        own_calls.sort(key=lambda record: (record.serial, record.number))
        restorer = Restorer(self._op, own_calls, self._history)
        for own_call in _reporting(own_calls, progress):
            self._restore(own_call, restorer)

        from_cad = [record for record in records if not isinstance(record, OwnCall)]
        from_cad.sort(key=lambda record: (record.received, record.id))
        for record in _reporting(from_cad, progress):
            self._add_from_cad(record)
        return self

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
        own_id = record.id
        call_id = self._finder.usual_id(record)
        known, cad_entries = self._finder.as_cad_told_it(call_id)
        if known and is_another_call(record, known):
            call_id = separate_id(record)
            record = replace(record, id=call_id)
            known, cad_entries = self._finder.as_cad_told_it(call_id)
        self.ids[own_id] = call_id

        if known is None:
            self._take(record)
            return
        drafts_before = len(self.drafts)
        self._update(record, known, cad_entries)
        if len(self.drafts) > drafts_before:
            self.updated.append(call_id)

    def _take(self, record: CallRecord) -> None:
        """Plans a call that CAD has not told of before. If a person has typed it, the two become one."""
        place = "; ".join(filter(None, (record.place, record.address)))
        verdict = self._ctx.board.triage.rank(record.nature, record.notes, record.cad_priority, place)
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
            self._write(record.received, Taken(record.id, self._last_number, verdict, **details))
            self.added.append(record.id)
        self._write(record.received, *self._placements(record, record.id))
        self._write(record.received, *notes_to_add(self._ctx, record, record.id, known=()))
        self.drafts += response_drafts(record, record.id, known=[], cad_entries=[], learned=record.received)
        self._close_if_over(record, record.id, cad_entries=[])

    def _placements(self, record: CallRecord, call_id: str) -> list[Fact]:
        """A record with no coordinates is placed by its address, as a typed call is."""
        if record.point or not (record.address or record.place):
            return []
        where = ", ".join(filter(None, (record.place, record.address)))
        return placed(call_id, record.address, self._ctx.board.places.find(where).sure)

    def _typed_call(self, record: CallRecord) -> Call | None:
        """The typed call that the record is. The same CAD number is proof; the same place and time is only offered."""
        if not self._has_unmatched_typed_calls:
            return None
        paged = self._finder.typed_from_a_page(record, self._claimed)
        if paged:
            self._claimed.add(paged.id)
            return paged
        twin = self._ctx.board.repeats.typed_twin(record.address, record.point, record.received, self._claimed)
        if twin is None:
            return None
        self._claimed.add(twin.id)
        self.twins[record.id] = twin
        return twin if record.id in self._match else None

    def _update(self, record: CallRecord, known: Call, cad_entries: list[Entry]) -> None:
        """`known` is the call as CAD alone has told it, so that a person's corrections are not undone."""
        now = self._ctx.now
        is_recent = timedelta() <= now - record.received <= _STILL_LIVE
        learned = now if is_recent else record.received
        if known.received != record.received and not record.guessed:
            takings = (entry for entry in cad_entries if isinstance(entry.fact, Taken))
            self._write(now, *(Retimed(entry.id, record.received) for entry in takings))

        changed = self._changed_details(record, known, cad_entries)
        self._write(learned, *(Corrected(known.id, field, getattr(record, field)) for field in changed))
        if "address" in changed and known.placed_by not in placed_by.GIVEN:
            self._write(learned, *self._placements(record, known.id))
        notes = notes_to_add(self._ctx, record, known.id, known.notes)
        self._write(learned, *notes)
        call = self._op.call(known.id) or known
        if not self._history:
            head = self._op.head(call)
            self._write_ranks(head, learned, rank_changes(self._ctx, head, record, changed, notes, live=self._live))

        # A unit that CAD names late, with no time, must not reopen a call that a person has closed.
        units_learned = learned if call.open else call.received
        self.drafts += response_drafts(record, known.id, known.assignments, cad_entries, units_learned)
        self._close_if_over(record, known.id, cad_entries)

    def _changed_details(self, record: CallRecord, known: Call, cad_entries: list[Entry]) -> list[str]:
        fields = []
        for field in DETAILS:
            value = getattr(record, field)
            if not value or value == getattr(known, field):
                continue
            # In a file, a value that CAD has since changed means only that the export is an old one.
            if self._live or not _was_ever(field, value, cad_entries):
                fields.append(field)
        return fields

    def _close_if_over(self, record: CallRecord, call_id: str, cad_entries: list[Entry]) -> None:
        if not record.closed and not self._history:
            return
        closings = list(_closings(cad_entries))
        times = [record.received]
        for response in record.responses:
            times += filter(None, (response.dispatched, response.enroute))

        if record.closed:
            at = max(record.closed, *times)
            timed = [entry for entry, closing in closings if closing.timed]
            if timed:
                self._write(self._ctx.now, *(Retimed(entry.id, at) for entry in timed if entry.at != at))
            else:
                self._write(at, Closed(call_id, history=self._history))
        elif not any(closing.history for _, closing in closings):
            # History has no time of closing, so the call is closed after the last thing that is known of it.
            for response in record.responses:
                times += filter(None, (response.onscene, response.cleared))
            times += [entry.at for entry in cad_entries if isinstance(entry.fact, Staged)]
            self._write(max(times), Closed(call_id, history=True, timed=False))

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


def _closings(cad_entries: list[Entry]) -> Iterator[tuple[Entry, Closed]]:
    """The closings that CAD stated, and not those inferred from a call's leaving the feed."""
    for entry in cad_entries:
        if isinstance(entry.fact, Closed) and not entry.fact.gone:
            yield entry, entry.fact


def _was_ever(field: str, value: object, cad_entries: list[Entry]) -> bool:
    """Whether CAD has given the field this value before."""
    for entry in cad_entries:
        fact = entry.fact
        if isinstance(fact, Taken) and getattr(fact, field) == value:
            return True
        if isinstance(fact, Corrected) and fact.field == field and fact.value == value:
            return True
    return False
