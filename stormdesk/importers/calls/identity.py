"""Finding which of the operation's calls a record from CAD is."""

from collections import defaultdict
from collections.abc import Collection
from datetime import timedelta

from stormdesk.importers.calls.gathering import SAME_CALL
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Taken
from stormdesk.model.calls.fold import fold_call
from stormdesk.model.entry import Entry
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord

_SAME_PAGE = timedelta(hours=36)  # a page may be typed in long after it was sent


class CallFinder:
    """An index of the operation's calls by CAD number, as they stood when it was made."""

    def __init__(self, op: Operation) -> None:
        self._op = op
        self._by_cad_number: dict[str, list[Call]] = defaultdict(list)
        for call in op.calls.values():
            self._by_cad_number[key_of(call.cad_id)].append(call)

    def usual_id(self, record: CallRecord) -> str:
        """The record's own id, unless its call was first imported under another date, and so under another id."""
        if self._op.call(record.id):
            return record.id
        for call in self._with_cad_number(record):
            if abs(call.received - record.received) <= SAME_CALL or self._has_day_and_month_swapped(call, record):
                imported = (entry.fact for entry in self._op.entries_of(call.id) if entry.via)
                return next((fact.call for fact in imported if isinstance(fact, Taken)), record.id)
        return record.id

    def as_cad_told_it(self, call_id: str) -> tuple[Call | None, list[Entry]]:
        """The call without what people have done to it, and the imported entries that make it."""
        entries = self._op.ledger.as_imported(("call", call_id))
        return fold_call(call_id, entries), entries

    def typed_from_a_page(self, record: CallRecord, claimed: Collection[str] = ()) -> Call | None:
        """The typed call that has the record's CAD number, and is not yet matched or `claimed`."""
        for call in self._with_cad_number(record):
            is_free = call.typed and not call.matched and call.id not in claimed
            if is_free and abs(call.received - record.received) <= _SAME_PAGE:
                return call
        return None

    def id_on_board(self, record: CallRecord, last_id: str = "") -> str:
        """The id that the record is filed under, if the board has its call already; otherwise ""."""
        if last_id and self._op.call(last_id):
            return last_id
        call_id = self.usual_id(record)
        call = self._op.call(call_id)
        if call is None:
            if self.typed_from_a_page(record):
                return record.id
            return ""
        if not is_another_call(record, call):
            return call_id
        # It may differ only by a person's corrections.
        uncorrected, _ = self.as_cad_told_it(call_id)
        if uncorrected and not is_another_call(record, uncorrected):
            return call_id
        call_id = separate_id(record)
        if self._op.call(call_id):
            return call_id
        return ""

    def _with_cad_number(self, record: CallRecord) -> list[Call]:
        if not record.cad_id:
            return []
        return self._by_cad_number.get(key_of(record.cad_id), [])

    def _has_day_and_month_swapped(self, call: Call, record: CallRecord) -> bool:
        """A growing export may show only on the 13th which way round its dates are."""
        old = call.received.astimezone(self._op.zone)
        new = record.received.astimezone(self._op.zone)
        return (old.year, old.month, old.day, old.time()) == (new.year, new.day, new.month, new.time())


def is_another_call(record: CallRecord, known: Call) -> bool:
    """Two exports may each number their rows from 1. CAD corrects a time or a place, but hardly both at once."""
    if record.guessed or record.received == known.received:
        return False
    return bool(record.address and known.address) and key_of(record.address) != key_of(known.address)


def separate_id(record: CallRecord) -> str:
    """The id for a record whose usual one belongs to another call."""
    return derived_id(record.id, record.received.isoformat())
