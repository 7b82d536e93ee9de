"""Rows gathered into calls. In doubt two rows are two calls: a double is seen and joined, a lost call is not."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from stormdesk.importers.calls.rows import CallRow
from stormdesk.importers.reading import Doubts
from stormdesk.model.ids import derived_id, imported_id, key_of
from stormdesk.model.records import CallRecord, ResponseRecord

SAME_CALL = timedelta(hours=6)  # rows with one number this close are one call, even on either side of midnight
_WORD = re.compile(r"\w+")
_NOBODY = ResponseRecord(unit="")
_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(slots=True)
class Part:
    """A row that stands for a call, with any rows under it that only add units or notes."""

    received: datetime
    rows: list[CallRow]
    timed: bool = True  # False when the row has no time, and `received` is borrowed


@dataclass(slots=True)
class Gathered:
    id: str
    cad_id: str
    received: datetime
    rows: list[CallRow]
    timed: bool


def gather(parts: Sequence[Part], zone: ZoneInfo, per_unit: bool, doubts: Doubts) -> list[Gathered]:
    calls: dict[str, Gathered] = {}
    latest: dict[str, Gathered] = {}
    seen: Counter[tuple[object, ...]] = Counter()
    for part in sorted(parts, key=lambda part: (not part.timed, part.received)):
        row, number = part.rows[0], key_of(part.rows[0].cad_id)
        local = part.received.astimezone(zone)
        call_id, cad_id = imported_id(number, local.date()) if number else "", row.cad_id
        near = latest.get(number)
        call = near if near and (not part.timed or part.received - near.received <= SAME_CALL) else calls.get(call_id)
        if call and _differ(call.rows[0], row):
            doubts.add("A different call has the same CAD number, so this one was taken without it", row.line, cad_id)
            row.notes += (f"CAD number {cad_id}, which another call also has",)
            call, cad_id = None, ""
        if not cad_id:
            content = (
                local.strftime("%Y-%m-%d %H:%M:%S") if part.timed else "",
                _words(row.nature),
                _words(row.address),
            )
            # Rows alike but for their unit are one call, if they say where it is.
            alike = (*content, row.units if per_unit and row.address else ())
            seen[alike] += 1
            call_id = derived_id("row", *content, str(seen[alike]))
            call = calls.get(call_id)
        if call is None:
            call = calls[call_id] = Gathered(call_id, cad_id, part.received, [], part.timed)
        if cad_id:
            latest[number] = call
        call.rows += part.rows
    return sorted(calls.values(), key=lambda call: call.rows[0].line)


def _differ(one: CallRow, other: CallRow) -> bool:
    when = bool(one.times[0] and other.times[0] and one.times[0] != other.times[0])
    if one.address and other.address:
        if when:
            return key_of(one.address) != key_of(other.address)
        return _unlike(one.address, other.address) and (one.units == other.units or _unlike(one.nature, other.nature))
    return when and _unlike(one.nature, other.nature)


def _unlike(one: str, other: str) -> bool:
    """Neither is the other with words added."""
    if one == other:
        return False
    words, others = set(_words(one).split()), set(_words(other).split())
    return not (words <= others or others <= words)


def _words(text: str) -> str:
    """Without the case, spacing and punctuation that saving a file again may change."""
    return " ".join(_WORD.findall(text.casefold()))


def record_of(call: Gathered, lists_units: bool, has_closed: bool) -> CallRecord:
    """Where rows disagree the last in the file is believed, and the other types and addresses become notes."""
    rows = sorted(call.rows, key=lambda row: row.line)
    newest = rows[::-1]
    nature, address = _said(row.nature for row in newest), _said(row.address for row in newest)
    notes = [note for row in rows for note in row.notes]
    if len(rows) > 1:
        notes += [f"Also typed as: {r.nature}" for r in rows if r.nature and key_of(r.nature) != key_of(nature)]
        notes += [f"Also placed at: {r.address}" for r in rows if r.address and key_of(r.address) != key_of(address)]
    responses = _responses(call.rows)
    return CallRecord(
        id=call.id,
        received=call.received,
        guessed=not call.timed,
        line=rows[0].line,
        cad_id=call.cad_id,
        nature=nature,
        address=address,
        place=_said(row.place for row in newest),
        point=next((row.point for row in newest if row.point), None),
        cad_priority=_said(row.priority for row in newest),
        caller=_said(row.caller for row in newest),
        phone=_said(row.phone for row in newest),
        notes=tuple(dict.fromkeys(notes)),
        responses=responses,
        lists_all_units=lists_units,
        closed=_closed(rows, responses, has_closed),
    )


def _said(values: Iterable[str]) -> str:
    return next(filter(None, values), "")


def _responses(rows: list[CallRow]) -> tuple[ResponseRecord, ...]:
    """One for each time a unit was sent. A row that repeats a unit without a new dispatch time updates it."""
    sent: dict[str, dict[datetime | None, ResponseRecord]] = {}
    for row in rows:
        _, dispatched, enroute, onscene, cleared, closed = row.times
        for unit in row.units or ([""] if dispatched or enroute or onscene else []):
            turns = sent.setdefault(key_of(unit), {})
            turn = dispatched or next(reversed(turns), None)
            old = turns.pop(turn, None) or turns.pop(None, _NOBODY)
            turns[turn] = ResponseRecord(
                unit=old.unit or unit,
                unit_type=row.unit_type if row.unit_type and len(row.units) == 1 else old.unit_type,
                dispatched=turn,
                enroute=enroute or old.enroute,
                onscene=onscene or old.onscene,
                cleared=cleared or old.cleared or closed,
            )
    responses = (response for turns in sent.values() for response in turns.values())
    return tuple(sorted(responses, key=lambda response: response.dispatched or _NEVER))


def _closed(rows: list[CallRow], responses: Sequence[ResponseRecord], has_closed: bool) -> datetime | None:
    """Where CAD has a column for closing the call, units clearing is not enough: it may be waiting for another."""
    ends = [time for row in rows if (time := row.times[5 if has_closed else 4])]
    return max(ends) if ends and (has_closed or all(response.cleared for response in responses)) else None
