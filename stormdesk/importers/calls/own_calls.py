"""StormDesk's own export of calls, read exactly: nothing in it is guessed."""

import re
from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from itertools import count, takewhile
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import msgspec

from stormdesk.importers.calls.own_table import ID, RECEIVED
from stormdesk.importers.reading import Doubts, Progress, Reading, Skipped
from stormdesk.importers.tables.cells import as_identifier, is_rounded, point_from, value_or_blank, yes_or_no
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.calls.call import Status
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.phrases import brief
from stormdesk.model.records import CallRecord, ResponseRecord
from stormdesk.model.times import stored
from stormdesk.system.sheet_text import continued, restored

Choice = TypeVar("Choice", bound=StrEnum)
_COLUMNS = {
    "id": "dispatch_internal_id",
    "received": RECEIVED,
    "nature": "dispatch_incident_code",
    "address": "dispatch_location",
    "lat": "latitude",
    "lon": "longitude",
    "priority": "priority",
    "caller": "caller",
    "phone": "phone",
    "notes": "dispatch_comment",
    "unit": "dispatch_unit_response",
}


class OwnResponse(ResponseRecord, frozen=True, kw_only=True):
    begun: bool
    since: datetime
    ended: datetime | None
    ending: str


class OwnCall(CallRecord, frozen=True, kw_only=True):
    number: str
    verdict: Verdict
    by_person: bool
    noted: tuple[datetime, ...]  # when each note was written
    status: Status
    status_since: datetime
    hold: str
    covered: datetime | None
    history: bool
    repeat_of: str  # a number in the same file
    outcome: str

    @property
    def serial(self) -> int:
        found = re.match(r"[0-9]{1,9}", self.number)
        return int(found[0]) if found else 0


def read_own_calls(table: Table, zone: ZoneInfo, progress: Progress = None) -> Reading[CallRecord]:
    places = {squashed(header): place for place, header in enumerate(table.headers)}
    calls: dict[str, CallRecord] = {}
    skipped, doubts = list(table.skipped), Doubts()
    for done, row in enumerate(table.rows):
        if progress and done % 500 == 0:
            progress(done / len(table.rows))
        try:
            call = _call(_Cells(row, places, zone), doubts)
        except Refusal as cause:
            skipped.append(Skipped(row.line, str(cause)))
        else:
            if calls.setdefault(call.id, call) is not call:
                skipped.append(Skipped(row.line, f"it has the same {ID} as line {calls[call.id].line}"))
    if table.rows and not calls:
        raise Refusal(f"No row of this file could be read as a call. Line {skipped[0].line}: {skipped[0].cause}.")
    mapping = {
        field: table.headers[places[key]] for field, name in _COLUMNS.items() if (key := squashed(name)) in places
    }
    lacking = [name for name in (*_COLUMNS.values(), "number", "status") if table.rows and squashed(name) not in places]
    warnings = [
        *table.warnings,
        *doubts.sentences(),
        *(f'The export has lost its column "{name}".' for name in lacking),
    ]
    return Reading(list(calls.values()), len(table.rows) + len(table.skipped), mapping, skipped, warnings)


class _Cells:
    def __init__(self, row: TextRow, places: Mapping[str, int], zone: ZoneInfo) -> None:
        self.line, self._cells, self._places, self._zone = row.line, row.cells, places, zone

    def text(self, column: str) -> str:
        keys = takewhile(self._places.__contains__, (squashed(continued(column, piece)) for piece in count()))
        return "".join(restored(self._cells[self._places[key]]) for key in keys)

    def value(self, column: str) -> str:
        """For a column that nobody types in, where NULL or N/A can only mean nothing."""
        return value_or_blank(self.text(column))

    def flag(self, column: str) -> bool:
        return bool(yes_or_no(self.text(column)))

    def choice(self, column: str, default: Choice) -> Choice:
        try:
            return type(default)(self.value(column).casefold() or default)
        except ValueError:
            raise Refusal(
                f'its {column} is "{brief(self.text(column))}", not one of {", ".join(type(default))}'
            ) from None

    def objects(self, column: str) -> list[dict[str, Any]]:
        try:
            return msgspec.json.decode(self.value(column) or "[]", type=list[dict[str, str | bool | None]])
        except msgspec.DecodeError:
            raise Refusal(f"its {column} is no longer the JSON list that StormDesk wrote") from None

    def time(self, text: object) -> datetime | None:
        try:
            moment = datetime.fromisoformat(str(text).upper()) if text else None
            if moment and not 1900 < moment.year < 3000:
                raise ValueError
        except ValueError:
            raise Refusal(f'"{brief(str(text))}" is not a time in the form 2026-06-01T14:05:30-05:00') from None
        return moment and stored(moment if moment.tzinfo else moment.replace(tzinfo=self._zone))


def _call(cells: _Cells, doubts: Doubts) -> OwnCall:
    received = cells.time(cells.value(RECEIVED))
    if received is None:
        raise Refusal(f"its {RECEIVED} is empty")
    notes, number = _notes(cells), as_identifier(cells.value("number")).upper().lstrip("0")
    for column in ("dispatch_internal_id", "phone"):
        if is_rounded(cells.text(column)):
            doubts.add(f"A spreadsheet has rounded {column}", cells.line, cells.text(column))
    return OwnCall(
        id=cells.value(ID).lower() or derived_id("own", number, received.isoformat()),
        line=cells.line,
        number=number,
        received=received,
        cad_id=cells.value("dispatch_internal_id"),
        nature=cells.text("dispatch_incident_code"),
        address=cells.text("dispatch_location"),
        place=cells.text("place"),
        point=point_from(cells.value("latitude"), cells.value("longitude")),
        verdict=Verdict(_priority(cells, doubts), cells.text("reason"), cells.value("call_type")),
        by_person=cells.flag("ranked_by_person"),
        cad_priority=cells.value("cad_priority"),
        caller=cells.text("caller"),
        phone=cells.text("phone"),
        notes=tuple(str(note.get("dispatch_comment") or "") for note in notes),
        noted=tuple(cells.time(note.get("dispatch_comment_timestamp")) or received for note in notes),
        responses=tuple(_response(each, cells, received) for each in cells.objects("dispatch_unit_response")),
        status=cells.choice("status", Status.STACKED),
        status_since=cells.time(cells.value("status_since")) or received,
        closed=cells.time(cells.value("time_incident_clear")),
        hold=cells.value("hold"),
        covered=(cells.time(cells.value("covered_since")) or received) if cells.flag("covered") else None,
        history=cells.flag("history"),
        repeat_of=as_identifier(cells.value("repeat_of")).upper().lstrip("0"),
        outcome=cells.text("dispatch_final_disposition"),
    )


def _notes(cells: _Cells) -> list[dict[str, Any]]:
    """Words that somebody has typed over the list are one note."""
    try:
        return cells.objects("dispatch_comment")
    except Refusal:
        return [{"dispatch_comment": cells.text("dispatch_comment")}]


def _priority(cells: _Cells, doubts: Doubts) -> Priority:
    try:
        return cells.choice("priority", Priority.UNTRIAGED)
    except Refusal:
        doubts.add("A priority cannot be read, so the call is left to be ranked", cells.line, cells.text("priority"))
        return Priority.UNTRIAGED


def _response(said: dict[str, Any], cells: _Cells, received: datetime) -> OwnResponse:
    return OwnResponse(
        unit=str(said.get("unit_id_reported") or ""),
        unit_type=str(said.get("unit_type") or ""),
        dispatched=cells.time(said.get("time_dispatch")),
        enroute=cells.time(said.get("time_enroute_to_scene")),
        onscene=cells.time(said.get("time_on_scene")),
        cleared=cells.time(said.get("time_unit_clear")),
        begun=bool(said.get("begun", True)),
        since=cells.time(said.get("since")) or received,
        ended=cells.time(said.get("ended") or said.get("time_unit_clear")),
        ending=str(said.get("ending") or ""),
    )
