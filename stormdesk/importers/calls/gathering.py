"""Gathering an export's rows into one record for each call.

In doubt, two rows are two calls: a person sees a double and joins it, but nobody sees a lost call.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.importers.calls import statuses
from stormdesk.importers.calls.fields import CLEARED, CLOSED, RECEIVED
from stormdesk.importers.calls.rows import CallRow
from stormdesk.importers.reading import Doubts
from stormdesk.model.ids import derived_id, imported_id, key_of
from stormdesk.model.records import CANCELED, CallRecord, ResponseRecord

SAME_CALL = timedelta(hours=6)  # rows with one number this close are one call, even on either side of midnight
_WORD = re.compile(r"\w+")
_NO_RESPONSE = ResponseRecord(unit="")
_NEVER = datetime.max.replace(tzinfo=UTC)


class RowGroup(Struct):
    """A row that stands for a call, with any rows under it that only add units or notes."""

    received: datetime
    rows: list[CallRow]
    timed: bool = True  # False when the row has no time, and `received` is borrowed


class GatheredCall(Struct):
    """All the rows of one call."""

    id: str
    cad_id: str
    received: datetime
    rows: list[CallRow]
    timed: bool


class ExportKind(Struct, frozen=True):
    """What an export's columns tell of all its calls."""

    lists_all_units: bool
    has_closed_column: bool
    states_closing: bool  # it has the time of closing, if only as a stand-in for the time cleared


def gather(groups: Sequence[RowGroup], zone: ZoneInfo, doubts: Doubts, *, row_per_unit: bool) -> list[GatheredCall]:
    """The calls, in the order of the file."""
    gatherer = _Gatherer(zone, doubts, row_per_unit)
    for group in sorted(groups, key=lambda group: (not group.timed, group.received)):
        gatherer.add(group)
    return sorted(gatherer.calls.values(), key=lambda call: call.rows[0].line)


class _Gatherer:
    """A pass over the groups of rows in time order, which adds each to its call."""

    def __init__(self, zone: ZoneInfo, doubts: Doubts, row_per_unit: bool) -> None:
        self._zone = zone
        self._doubts = doubts
        self._row_per_unit = row_per_unit
        self.calls: dict[str, GatheredCall] = {}
        self._latest_by_number: dict[str, GatheredCall] = {}
        self._copies: Counter[tuple[object, ...]] = Counter()  # of rows with no number, by what they say

    def add(self, group: RowGroup) -> None:
        call = self._call_by_number(group) or self._call_by_content(group)
        call.rows += group.rows

    def _call_by_number(self, group: RowGroup) -> GatheredCall | None:
        """None if the row has no CAD number, or has one that a different call has."""
        row = group.rows[0]
        if not row.cad_id:
            return None
        number = key_of(row.key or row.cad_id)
        call = self._latest_by_number.get(number)
        if call is None or (group.timed and group.received - call.received > SAME_CALL):
            call_id = imported_id(number, group.received.astimezone(self._zone).date())
            call = self._call_with_id(call_id, row.cad_id, group)
        if call.rows and _are_different_calls(call.rows[0], row):
            warning = "A different call has the same CAD number, so this one was taken without it"
            self._doubts.add(warning, row.line, row.cad_id)
            row.notes += (f"CAD number {row.cad_id}, which another call also has",)
            return None
        self._latest_by_number[number] = call
        return call

    def _call_by_content(self, group: RowGroup) -> GatheredCall:
        """A second row that says just the same is a second call; but not if it names another unit at the address."""
        row = group.rows[0]
        local_time = ""
        if group.timed:
            local_time = group.received.astimezone(self._zone).strftime("%Y-%m-%d %H:%M:%S")
        content = (local_time, _words(row.nature), _words(row.address))
        units = row.units if self._row_per_unit and row.address else ()
        self._copies[content, units] += 1
        call_id = derived_id("row", *content, str(self._copies[content, units]))
        return self._call_with_id(call_id, "", group)

    def _call_with_id(self, call_id: str, cad_id: str, group: RowGroup) -> GatheredCall:
        if call_id not in self.calls:
            self.calls[call_id] = GatheredCall(call_id, cad_id, group.received, [], group.timed)
        return self.calls[call_id]


def _are_different_calls(one: CallRow, other: CallRow) -> bool:
    """For two rows with one CAD number. CAD may correct one thing about a call, but two differences make two calls."""
    both_are_timed = one.times[RECEIVED] and other.times[RECEIVED]
    times_differ = bool(both_are_timed) and one.times[RECEIVED] != other.times[RECEIVED]
    if not one.address or not other.address:
        return times_differ and _are_unlike(one.nature, other.nature)
    if times_differ:
        return key_of(one.address) != key_of(other.address)
    if not _are_unlike(one.address, other.address):
        return False
    return one.units == other.units or _are_unlike(one.nature, other.nature)


def _are_unlike(one: str, other: str) -> bool:
    """Whether neither text is the other with words added."""
    if one == other:
        return False
    words = set(_words(one).split())
    other_words = set(_words(other).split())
    return not (words <= other_words or other_words <= words)


def _words(text: str) -> str:
    """The text without the case, spacing and punctuation that saving a file again may change."""
    return " ".join(_WORD.findall(text.casefold()))


def record_of(call: GatheredCall, kind: ExportKind) -> CallRecord:
    """Where rows disagree, the last in the file is believed, and the other types and addresses become notes."""
    rows = sorted(call.rows, key=lambda row: row.line)
    last_first = rows[::-1]
    nature = _first_given(row.nature for row in last_first)
    address = _first_given(row.address for row in last_first)
    notes = [note for row in rows for note in row.notes]
    if len(rows) > 1:
        notes += [f"Also typed as: {other}" for other in _others((row.nature for row in rows), nature)]
        notes += [f"Also placed at: {other}" for other in _others((row.address for row in rows), address)]
    responses = _responses(call.rows)
    state = _call_state(call.rows)
    closed = _time_closed(rows, responses, kind.has_closed_column)
    if state and state not in statuses.ENDINGS and not kind.states_closing:
        closed = None  # its units have cleared, but it may be waiting for another
    ended = state in statuses.ENDINGS
    if not state and not kind.has_closed_column:
        ended = _have_all_finished(rows, responses)
    return CallRecord(
        id=call.id,
        received=call.received,
        guessed=not call.timed,
        line=rows[0].line,
        cad_id=call.cad_id,
        nature=nature,
        address=address,
        place=_first_given(row.place for row in last_first),
        point=next((row.point for row in last_first if row.point), None),
        cad_priority=_first_given(row.priority for row in last_first),
        caller=_first_given(row.caller for row in last_first),
        phone=_first_given(row.phone for row in last_first),
        notes=tuple(dict.fromkeys(notes)),
        responses=responses,
        lists_all_units=kind.lists_all_units,
        closed=closed,
        ended=ended,
        under_way=_is_under_way(call.rows[-1]),
        outcome=CANCELED if state == statuses.CANCELED else "",
    )


def _call_state(rows: list[CallRow]) -> str:
    """In a row for each unit, a plain "Status" may be the unit's own. So the call is over only if every unit's is."""
    latest = {row.units if len(row.units) == 1 else (): row.state for row in rows}
    states = list(latest.values())
    if all(state == statuses.CANCELED for state in states):
        return statuses.CANCELED
    if all(state in statuses.ENDINGS for state in states):
        return statuses.CLOSED
    return statuses.OPEN if any(states) else ""


def _is_under_way(row: CallRow) -> bool:
    """By its status or, where it has none, by times that belong to no named unit."""
    if row.state:
        return row.state in statuses.UNDER_WAY
    _, _, enroute, onscene, cleared, _ = row.times
    return bool(enroute or onscene) and not cleared and not row.units


def _have_all_finished(rows: list[CallRow], responses: Sequence[ResponseRecord]) -> bool:
    """By their statuses. A call whose only unit was canceled may be waiting for another."""
    states = {state for row in rows for state in row.unit_states.values()}
    return all(response.is_over for response in responses) and bool(states & {statuses.CLEARED, statuses.CLOSED})


def _unit_status(row: CallRow, unit: str, earlier: str) -> str:
    """A call's status is also that of its only unit."""
    state = row.unit_states.get(key_of(unit), "")
    if not state and len(row.units) == 1:
        state = row.state
    if state in statuses.ENDINGS:
        return statuses.CLEARED
    if state in statuses.UNDER_WAY:
        return state
    return "" if state else earlier


def _first_given(texts: Iterable[str]) -> str:
    return next(filter(None, texts), "")


def _others(texts: Iterable[str], believed: str) -> list[str]:
    return [text for text in texts if text and key_of(text) != key_of(believed)]


def _responses(rows: list[CallRow]) -> tuple[ResponseRecord, ...]:
    """One for each time that a unit was sent. A row that repeats a unit without a new dispatch time updates it."""
    by_unit: dict[str, dict[datetime | None, ResponseRecord]] = {}  # and then by dispatch time, the latest told last
    for row in rows:
        _, dispatched, enroute, onscene, cleared, closed = row.times
        units = row.units
        if not units and (dispatched or enroute or onscene):
            units = ("",)  # some unit went, though the export does not say which
        for unit in units:
            responses = by_unit.setdefault(key_of(unit), {})
            sent = dispatched or next(reversed(responses), None)
            old = responses.pop(sent, None) or responses.pop(None, _NO_RESPONSE)
            row_gives_its_type = row.unit_type and len(row.units) == 1
            responses[sent] = ResponseRecord(
                unit=old.unit or unit,
                unit_type=row.unit_type if row_gives_its_type else old.unit_type,
                dispatched=sent,
                enroute=enroute or old.enroute,
                onscene=onscene or old.onscene,
                cleared=cleared or old.cleared or closed,
                status=_unit_status(row, unit, old.status),
            )
    every = (response for responses in by_unit.values() for response in responses.values())
    return tuple(sorted(every, key=lambda response: response.dispatched or _NEVER))


def _time_closed(rows: list[CallRow], responses: Sequence[ResponseRecord], has_closed_column: bool) -> datetime | None:
    """Where CAD has a column for closing the call, units clearing is not enough: it may be waiting for another."""
    if not has_closed_column and not all(response.cleared for response in responses):
        return None
    ending = CLOSED if has_closed_column else CLEARED
    return max(filter(None, (row.times[ending] for row in rows)), default=None)
