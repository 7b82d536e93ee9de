"""Records compared with the operation: only what is new becomes entries, so importing again never doubles."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from functools import cache

from msgspec.structs import replace

from stormdesk.commands.context import Context
from stormdesk.importers.calls.comments import new_notes
from stormdesk.importers.calls.gathering import SAME_CALL
from stormdesk.importers.calls.own_calls import OwnCall
from stormdesk.importers.calls.responses import response_drafts
from stormdesk.importers.calls.restoring import Restoring
from stormdesk.importers.reading import Progress
from stormdesk.model.calls.call import DETAILS, Call, Note
from stormdesk.model.calls.facts import Closed, Corrected, Matched, Noted, Ranked, Staged, Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Draft, Entry
from stormdesk.model.facts import Fact
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.journal_facts import Retimed
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.units.facts import UnitListed
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.dispatch import retriage

_SAME_PAGE = timedelta(hours=36)  # a page may be typed in long after it was sent
_STILL_LIVE = timedelta(hours=24)  # an untimed change to a call this recent is dated now, and counts as contact
_WHERE = ("address", "place")
_NOTES_IN_MIND = 50  # more than a new note is ever read with
_GRAVITY = {Priority.MEDIUM: 1, Priority.HIGH: 2}


class CallPlan:
    """The entries that bring the operation up to date with some records."""

    def __init__(self, ctx: Context, history: bool = False, match: Collection[str] = (), live: bool = False) -> None:
        """`match` has the ids of the records that a person has agreed are calls already typed."""
        self._ctx, self._op, self._history, self._match = ctx, ctx.op, history, match
        self._live = live
        self._roster_unit = cache(self._op.unit_named)
        self.drafts: list[Draft] = []
        self.ids: dict[str, str] = {}  # each record's id, to the one its entries are filed under
        self.added: list[str] = []
        self.updated: list[str] = []
        self.matched: list[str] = []
        self.twins: dict[str, Call] = {}  # new records that look like a typed call
        self.new_units: dict[str, str] = {}
        self._number = self._op.ledger.highest_number
        self._claimed: set[str] = set()
        self._by_cad_id: dict[str, list[Call]] = defaultdict(list)
        self._any_typed = False
        for call in self._op.calls.values():
            self._by_cad_id[key_of(call.cad_id)].append(call)
            self._any_typed = self._any_typed or (call.typed and not call.matched)

    def add(self, records: Sequence[CallRecord], progress: Progress = None) -> "CallPlan":
        self._restore([each for each in records if isinstance(each, OwnCall)], progress)
        records = [each for each in records if not isinstance(each, OwnCall)]
        for place, record in enumerate(sorted(records, key=lambda record: (record.received, record.id))):
            if progress and place % 200 == 0:
                progress(place / len(records))
            record = self._with_our_units(record)
            call_id = self.ids[record.id] = self._id_for(record)
            known, said = self._known(call_id)
            if known and _is_another_call(record, known):
                call_id = self.ids[record.id] = _id_apart(record)
                record, (known, said) = replace(record, id=call_id), self._known(call_id)
            before = len(self.drafts)
            if known:
                self._update(record, known, said)
            else:
                self._take(record)
            if known and len(self.drafts) > before:
                self.updated.append(call_id)
        return self

    def id_on_board(self, record: CallRecord, filed: str = "") -> str:
        """The id of the record's call, if the board has that call already. `filed` is the id that it last had."""
        if filed and self._op.call(filed):
            return filed
        call_id = self._id_for(record)
        if call := self._op.call(call_id):
            if not _is_another_call(record, call) or not _is_another_call(record, self._known(call_id)[0] or call):
                return call_id
            call_id = _id_apart(record)
            return call_id if self._op.call(call_id) else ""
        return record.id if self._paged(record) else ""

    def _restore(self, records: list[OwnCall], progress: Progress) -> None:
        """By number, so that two calls which share one get their letters back."""
        restoring = Restoring(self._op, records, self._history)
        for place, record in enumerate(sorted(records, key=lambda record: (record.serial, record.number))):
            if progress and place % 200 == 0:
                progress(place / len(records))
            known, drafts = restoring.known(record), restoring.drafts(record)
            call_id = self.ids[record.id] = known.id if known else record.id
            if drafts:
                (self.updated if known else self.added).append(call_id)
                self._number = max([self._number, *(f.number for f, _ in drafts if isinstance(f, Taken))])
                self._list_units(() if record.history else record.responses)
                self.drafts += drafts

    def _known(self, call_id: str) -> tuple[Call | None, list[Entry]]:
        """The call as CAD alone has told it, and those entries."""
        said = self._op.ledger.as_imported(("call", call_id))
        return fold_call(call_id, said), said

    def _id_for(self, record: CallRecord) -> str:
        if record.cad_id and not self._op.call(record.id):
            for call in self._by_cad_id.get(key_of(record.cad_id), ()):
                if abs(call.received - record.received) <= SAME_CALL or self._is_day_for_month(call, record):
                    takings = (e for e in self._op.entries_of(call.id) if e.via)
                    return next((e.fact.call for e in takings if isinstance(e.fact, Taken)), record.id)
        return record.id

    def _is_day_for_month(self, call: Call, record: CallRecord) -> bool:
        """A growing export may show only on the 13th which way round its dates are."""
        was, now = (each.received.astimezone(self._op.zone) for each in (call, record))
        return (was.year, was.month, was.day, was.time()) == (now.year, now.day, now.month, now.time())

    def _take(self, record: CallRecord) -> None:
        verdict = self._ctx.board.triage.rank(record.nature, record.notes, record.cad_priority, _place_text(record))
        typed = self._typed_call(record)
        self._number += typed is None
        details = {field: getattr(record, field) for field in DETAILS}
        self._write(record.received, Taken(record.id, 0 if typed else self._number, verdict, **details))
        if typed:
            asked = retriage.on_threat(typed, verdict, "CAD's record")
            matched = max(record.received, typed.received)
            self._write(matched, Matched(record.id, typed.id))
            self._write_ranks(typed, matched, asked)
        (self.matched if typed else self.added).append(record.id)
        self._write(record.received, *self._new_notes(record, record.id, ()))
        self.drafts += response_drafts(record, record.id, [], [], record.received)
        self._close(record, record.id, [])

    def _typed_call(self, record: CallRecord) -> Call | None:
        """The same CAD number is proof. The same place and time is only offered."""
        if not self._any_typed:
            return None
        if call := self._paged(record):
            self._claimed.add(call.id)
            return call
        twin = self._ctx.board.repeats.typed_twin(record.address, record.point, record.received, self._claimed)
        if twin is None:
            return None
        self._claimed.add(twin.id)
        self.twins[record.id] = twin
        return twin if record.id in self._match else None

    def _paged(self, record: CallRecord) -> Call | None:
        """The typed call that has the record's CAD number."""
        numbered = self._by_cad_id.get(key_of(record.cad_id), ()) if record.cad_id else ()
        paged = (c for c in numbered if c.typed and not c.matched and abs(c.received - record.received) <= _SAME_PAGE)
        return next((call for call in paged if call.id not in self._claimed), None)

    def _new_notes(self, record: CallRecord, call_id: str, known: Sequence[Note]) -> list[Noted]:
        def gravity(text: str) -> int:
            verdict = self._ctx.board.triage.read_note(record.nature, text)
            return _GRAVITY.get(verdict.priority, 0) if verdict else 0

        def says_more(old: str, new: str, together: str) -> bool:
            return gravity(together) > max(gravity(old), gravity(new))

        return new_notes(call_id, record.notes, known, says_more)

    def _update(self, record: CallRecord, known: Call, said: list[Entry]) -> None:
        call = self._op.call(known.id) or known
        now = self._ctx.now
        learned = now if timedelta() <= now - record.received <= _STILL_LIVE else record.received
        if known.received != record.received and not record.guessed:
            takings = (entry for entry in said if isinstance(entry.fact, Taken))
            self._write(now, *(Retimed(entry.id, record.received) for entry in takings))
        changed = {f: value for f in DETAILS if (value := getattr(record, f)) and value != getattr(known, f)}
        if not self._live:  # a value that CAD has since changed means that this export is an old one
            changed = {field: value for field, value in changed.items() if not _was_said(said, field, value)}
        self._write(learned, *(Corrected(known.id, field, value) for field, value in changed.items()))
        notes = self._new_notes(record, known.id, known.notes)
        self._write(learned, *notes)
        if not self._history:
            head = self._op.head(call)
            self._write_ranks(head, learned, self._reassess(head, record, changed.keys(), notes))
        # A unit that CAD names late, with no time, must not reopen a call that a person has closed.
        self.drafts += response_drafts(
            record, known.id, known.assignments, said, learned if call.open else call.received
        )
        self._close(record, known.id, said)

    def _reassess(self, call: Call, record: CallRecord, changed: Collection[str], notes: list[Noted]) -> list[Fact]:
        """As for a typed correction or note. Each piece of news is weighed with those before it."""
        triage = self._ctx.board.triage
        moved = [Corrected(call.id, field, getattr(record, field)) for field in _WHERE if field in changed]
        changes: list[Fact] = []
        if "nature" in changed or "cad_priority" in changed:
            nature, repeats = record.nature or call.nature, self._op.reports(call)[1:]
            changes += retriage.on_new_nature(
                self._with(call, moved), nature, record.cad_priority, triage, False, repeats
            )
        if moved:
            changes += retriage.on_new_place(self._with(call, [*moved, *changes]), triage)
        standing = self._with(call, changes)
        for note in notes:
            raised = retriage.on_note(standing, note.text, triage, news=self._is_news(call, record))
            changes += raised
            heard = (*standing.notes[-_NOTES_IN_MIND:], Note(note.note, self._ctx.now, note.text))
            standing = replace(self._with(call, changes) if raised else standing, notes=heard)
        return changes

    def _with(self, call: Call, changes: Sequence[Fact]) -> Call:
        return self._ctx.after(call, *changes) if changes else call

    def _is_news(self, call: Call, record: CallRecord) -> bool:
        """CAD is still working a call that has ended here, so what it adds now is not known to whoever ended it."""
        return self._live and not call.open and not record.closed

    def _close(self, record: CallRecord, call_id: str, said: list[Entry]) -> None:
        closings = [(entry, entry.fact) for entry in said if isinstance(entry.fact, Closed)]
        closings = [(entry, closed) for entry, closed in closings if not closed.gone]
        starts = [time for r in record.responses for time in (r.dispatched, r.enroute) if time]
        if record.closed:
            at = max(record.closed, record.received, *starts)
            timed = [entry for entry, closed in closings if closed.timed]
            self._write(self._ctx.now, *(Retimed(entry.id, at) for entry in timed if entry.at != at))
            if not timed:
                self._write(at, Closed(call_id, history=self._history))
        elif self._history and not any(closed.history for _, closed in closings):
            ends = [time for r in record.responses for time in (r.onscene, r.cleared) if time]
            at = max([record.received, *starts, *ends, *(entry.at for entry in said if isinstance(entry.fact, Staged))])
            self._write(at, Closed(call_id, history=True, timed=False))

    def _with_our_units(self, record: CallRecord) -> CallRecord:
        """Its units as the roster spells them. Any that is new is listed, unless its storm is over."""
        strangers = (r.unit for r in record.responses if r.unit and key_of(r.unit) not in self._op.units)
        if respelled := {name: ours.name for name in strangers if (ours := self._roster_unit(name))}:
            responses = (replace(each, unit=respelled.get(each.unit, each.unit)) for each in record.responses)
            record = replace(record, responses=tuple(responses))
        self._list_units(record.responses)
        return record

    def _list_units(self, responses: Sequence[ResponseRecord]) -> None:
        for response in responses:
            key = key_of(response.unit)
            if key and not self._history and key not in self.new_units and not self._op.ledger.about(("unit", key)):
                self.new_units[key] = response.unit
                kind = unit_type(response.unit, response.unit_type, self._op.policy.units)
                self._write(self._ctx.now, UnitListed(response.unit, kind))

    def _write_ranks(self, call: Call, learned: datetime, changes: list[Fact]) -> None:
        """Not before the call was last ranked, or that lower rank would follow these and replace them."""
        if changes:
            ranked = (entry.at for entry in self._op.entries_of(call.id) if isinstance(entry.fact, Ranked))
            self._write(max([learned, *ranked]), *changes)

    def _write(self, at: datetime, *new: Fact) -> None:
        self.drafts += [Draft(fact, at) for fact in new]


def _is_another_call(record: CallRecord, known: Call) -> bool:
    """Two exports may each number their rows from 1. CAD corrects a time or a place, but hardly both at once."""
    elsewhere = record.address and known.address and key_of(record.address) != key_of(known.address)
    return bool(elsewhere) and not record.guessed and record.received != known.received


def _id_apart(record: CallRecord) -> str:
    return derived_id(record.id, record.received.isoformat())


def _place_text(record: CallRecord) -> str:
    return "; ".join(filter(None, (record.place, record.address)))


def _was_said(said: list[Entry], field: str, value: object) -> bool:
    return any(
        getattr(fact, field) == value if isinstance(fact, Taken) else (fact.field, fact.value) == (field, value)
        for entry in said
        if isinstance(fact := entry.fact, Taken | Corrected)
    )
