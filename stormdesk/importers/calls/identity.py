"""Finding which of the operation's calls a record from CAD is."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, time
from functools import cached_property

from stormdesk.importers.calls.gathering import SAME_CALL
from stormdesk.importers.updates import following
from stormdesk.importers.updates.following import LAST_PAGE, is_same_address, pages_in
from stormdesk.importers.updates.lateness import was_ever
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Paged, Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.entry import Entry
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord


class CallFinder:
    """An index of the operation's calls by CAD number and by address."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._by_cad_number: dict[str, list[str]] = defaultdict(list)
        for call in op.calls.values():
            self._by_cad_number[key_of(call.cad_id)].append(call.id)

    @cached_property
    def _by_house_number(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for call in self._op.calls.values():
            index[_first_number(call.address)].append(call.id)
        return index

    @cached_property
    def _paged_by_house_number(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        paged = {entry.fact.call for entry in self._op.ledger.entries if isinstance(entry.fact, Paged)}
        for call in self._calls(sorted(paged)):
            index[_first_number(call.address)].append(call.id)
        return index

    @cached_property
    def _by_other_number(self) -> dict[str, list[str]]:
        """A page may give two numbers for its call, and a later page or an export only the second."""
        index: dict[str, list[str]] = defaultdict(list)
        _add_other_numbers(index, self._op.ledger.entries)
        return index

    @cached_property
    def _unnumbered(self) -> dict[tuple[str, datetime | None], list[Call]]:
        """CAD's calls with no number, by address and time. With None for the time, those that are still open."""
        index: dict[tuple[str, datetime | None], list[Call]] = defaultdict(list)
        for call in self._calls(self._by_cad_number.get("", [])):
            if call.typed and not call.matched:
                continue
            index[key_of(call.address), call.received].append(call)
            if call.open and not call.left_feed:
                index[key_of(call.address), None].append(call)
        return index

    def move_on(self, op: Operation, call_ids: Collection[str]) -> None:
        """Goes on with an operation in which only these calls are new or changed."""
        by_house_number = self._by_house_number
        self._op = op
        for call in filter(None, map(op.call, call_ids)):
            self._by_cad_number[key_of(call.cad_id)].append(call.id)
            _add_other_numbers(self._by_other_number, op.entries_of(call.id))
            by_house_number[_first_number(call.address)].append(call.id)

    def filed_id(self, record: CallRecord) -> tuple[str, Call | None, list[Entry]]:
        """The id that a record belongs under by its own id or its CAD number, and what CAD has said under that id."""
        for call_id in self._likely_ids(record):
            known, cad_entries = self.as_cad_told_it(call_id)
            if known and not is_another_call(record, known, cad_entries):
                return call_id, known, cad_entries
        if not self.as_cad_told_it(record.id)[0]:
            return record.id, None, self._op.ledger.as_imported(("call", record.id))
        return separate_id(record), *self.as_cad_told_it(separate_id(record))

    def _likely_ids(self, record: CallRecord) -> Iterator[str]:
        """Its call may have been first imported under another date, or with no number, and so under another id."""
        numbered = []
        for call in self._with_cad_number(record):
            gap = abs(call.received - record.received)
            is_near = gap <= SAME_CALL or (bool(record.page) and gap <= LAST_PAGE)
            if is_near or _is_open_at_its_address(record, call) or self._has_day_and_month_swapped(call, record):
                numbered.append(call)
        if record.page and len(numbered) > 1:  # of several calls with one number, a page is for the one at its address
            yield from (self.imported_id(call) for call in numbered if is_same_address(record.address, call.address))
        own = self._op.call(record.id)
        if own:
            yield record.id
        if own and own.id != record.id:
            yield self.imported_id(own)
        yield from map(self.imported_id, numbered)

    def imported_id(self, call: Call) -> str:
        """The id that CAD's entries about a call are filed under; empty if it has none."""
        imported = (entry.fact for entry in self._op.entries_of(call.id) if entry.via)
        return next((fact.call for fact in imported if isinstance(fact, Taken)), "")

    def as_cad_told_it(self, call_id: str) -> tuple[Call | None, list[Entry]]:
        """The call without what people have done to it, and the imported entries that make it."""
        entries = self._op.ledger.as_imported(("call", call_id))
        return fold_call(call_id, entries), entries

    def typed_from_a_page(self, record: CallRecord, claimed: Collection[str] = ()) -> Call | None:
        """The typed call that has the record's CAD number, and is not yet matched or `claimed`."""
        for call in self._with_cad_number(record):
            is_free = call.typed and not call.matched and call.id not in claimed
            is_near = abs(call.received - record.received) <= LAST_PAGE
            if is_free and (is_near or _is_open_at_its_address(record, call)):
                return call
        return None

    def id_on_board(self, record: CallRecord, last_id: str = "") -> str:
        """The id that the record is filed under, if the board has its call already; otherwise ""."""
        if last_id and self._op.call(last_id):
            return last_id
        call_id, known, _ = self.filed_id(record)
        if known or self.typed_from_a_page(record):
            return call_id
        return ""

    def paged_at_its_place(self, record: CallRecord) -> list[Call]:
        """The calls that a record may be about, where it or they came as a page, and one side has no CAD number."""
        found = []
        index = self._by_house_number if record.page else self._paged_by_house_number
        for call in self._calls(index.get(_first_number(record.address), [])):
            if record.cad_id and call.cad_id:
                continue
            if abs(call.received - record.received) > LAST_PAGE:
                continue
            if not following.are_alike(record.address, call.address):
                continue
            known, cad_entries = self.as_cad_told_it(self.imported_id(call))
            pages = pages_in(cad_entries)
            if known is None or not (pages or record.page):
                continue
            if following.is_page_again(record, call, pages):
                return [call]
            is_there = is_same_address(record.address or record.place, known.address or known.place)
            if is_there and following.belongs_by_place(record, call, pages):
                found.append(call)
        return [call for call in found if call.open] or found[-1:]

    def open_at_its_address(self, record: CallRecord) -> list[Call]:
        """The calls that a page with no CAD number may mean to end, although it names another type."""
        if not (record.page and record.is_over) or record.cad_id:
            return []
        calls = self._calls(self._by_house_number.get(_first_number(record.address), []))
        begun_by = following.when_told(record) + following.PAGED_AGAIN
        paged = (call for call in calls if call.open and pages_in(self._op.entries_of(call.id)))
        return [call for call in paged if call.received <= begun_by and is_same_address(record.address, call.address)]

    def row_retyped(self, record: CallRecord, others: Collection[str], is_same_export: bool) -> Call | None:
        """The call of a row with no CAD number, whose id has changed with its type, or by gaining a number or address.

        `others` has the ids of the calls that the export's other rows are.
        """
        is_timed = not record.guessed and record.received.astimezone(self._op.zone).time() != time()
        if not record.address or not (is_timed or is_same_export):
            return None
        received = None if record.guessed else record.received
        candidates = self._unnumbered.get((key_of(record.address), received), [])
        if not candidates and is_timed and is_same_export:
            candidates = self._unnumbered.get(("", received), [])
        while candidates:  # each is taken out as it is tried, since it is no other row's either
            call = candidates.pop()
            if call.id in others or abs(call.received - record.received) > SAME_CALL:
                continue
            if not pages_in(self._op.entries_of(call.id)):
                return call
        return None

    def _with_cad_number(self, record: CallRecord) -> list[Call]:
        if not record.cad_id:
            return []
        call_ids = list(self._by_other_number.get(key_of(record.cad_id), []))
        for number in (record.cad_id, *record.other_ids):
            call_ids += self._by_cad_number.get(key_of(number), [])
        return self._calls(call_ids)

    def _calls(self, call_ids: list[str]) -> list[Call]:
        return list(filter(None, map(self._op.call, dict.fromkeys(call_ids))))

    def _has_day_and_month_swapped(self, call: Call, record: CallRecord) -> bool:
        """A growing export may show only on the 13th which way round its dates are."""
        old = call.received.astimezone(self._op.zone)
        new = record.received.astimezone(self._op.zone)
        return (old.year, old.month, old.day, old.time()) == (new.year, new.day, new.month, new.time())


def _is_open_at_its_address(record: CallRecord, call: Call) -> bool:
    """With the call's number too, a page is for that call however far off its time is, which may be only a guess."""
    return bool(record.page) and call.open and is_same_address(record.address, call.address)


def _add_other_numbers(index: dict[str, list[str]], entries: Iterable[Entry]) -> None:
    for entry in entries:
        if isinstance(entry.fact, Paged):
            for number in entry.fact.other_ids:
                index[key_of(number)].append(entry.fact.call)


def _first_number(address: str) -> str:
    found = re.search(r"\d+", address)
    return found[0] if found else ""


def is_another_call(record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
    """Two exports may each number their rows from 1. CAD corrects a time or a place, but hardly both at once."""
    pages = pages_in(cad_entries)
    if any(following.is_same_page(record, page) for page in pages):
        return False
    if record.page or pages:
        if record.address and was_ever("address", record.address, cad_entries):
            return False  # its source has not heard of a correction
        return following.shares_only_a_number(record, known, pages)
    if record.guessed or record.received == known.received:
        return False
    return bool(record.address and known.address) and key_of(record.address) != key_of(known.address)


def separate_id(record: CallRecord) -> str:
    """The id for a record whose usual one belongs to another call."""
    if record.page:
        return derived_id(record.id, record.received.isoformat(), key_of(record.address))
    return derived_id(record.id, record.received.isoformat())
