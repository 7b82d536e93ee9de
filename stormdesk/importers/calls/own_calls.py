"""Reading StormDesk's own export of calls. It is read exactly, and nothing in it is guessed."""

import re
from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import msgspec

from stormdesk.importers.calls.own_table import ID_COLUMN, RECEIVED_COLUMN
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

_Choice = TypeVar("_Choice", bound=StrEnum)

_COLUMN_OF_FIELD = {
    "id": "dispatch_internal_id",
    "received": RECEIVED_COLUMN,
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
_COLUMNS_WORTH_A_WARNING = (*_COLUMN_OF_FIELD.values(), "number", "status")
_BELIEVABLE_YEARS = range(1901, 3000)
_ROWS_BETWEEN_REPORTS = 500


class OwnResponse(ResponseRecord, frozen=True, kw_only=True):
    """One unit's part in an exported call."""

    begun: bool  # False for a call that was only queued for the unit
    since: datetime
    ended: datetime | None
    ending: str  # why it ended, if the unit did not simply clear


class OwnCall(CallRecord, frozen=True, kw_only=True):
    """An exported call, which says much that CAD's records do not."""

    number: str
    placed_by: str = ""
    verdict: Verdict
    by_person: bool  # it was ranked by a person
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
        """The number without its letter; 0 if it has none."""
        digits = re.match(r"[0-9]{1,9}", self.number)
        if digits:
            return int(digits[0])
        return 0


def read_own_calls(table: Table, zone: ZoneInfo, progress: Progress = None) -> Reading[CallRecord]:
    places = {squashed(header): place for place, header in enumerate(table.headers)}
    calls: dict[str, CallRecord] = {}
    skipped = list(table.skipped)
    doubts = Doubts()
    for done, row in enumerate(table.rows):
        if progress and done % _ROWS_BETWEEN_REPORTS == 0:
            progress(done / len(table.rows))
        try:
            call = _call(_Cells(row, places, zone), doubts)
        except Refusal as cause:
            skipped.append(Skipped(row.line, str(cause)))
            continue
        if call.id in calls:
            skipped.append(Skipped(row.line, f"it has the same {ID_COLUMN} as line {calls[call.id].line}"))
        else:
            calls[call.id] = call
    if table.rows and not calls:
        raise Refusal(f"No row of this file could be read as a call. Line {skipped[0].line}: {skipped[0].cause}.")

    mapping = {}
    for field, column in _COLUMN_OF_FIELD.items():
        if squashed(column) in places:
            mapping[field] = table.headers[places[squashed(column)]]
    warnings = [*table.warnings, *doubts.sentences()]
    if table.rows:
        lost = [column for column in _COLUMNS_WORTH_A_WARNING if squashed(column) not in places]
        warnings += [f'The export has lost its column "{column}".' for column in lost]
    return Reading(list(calls.values()), table.row_count, mapping, skipped, warnings)


class _Cells:
    """One row of the export, read by column name. A column that is missing reads as blank."""

    def __init__(self, row: TextRow, places: Mapping[str, int], zone: ZoneInfo) -> None:
        self.line = row.line
        self._cells = row.cells
        self._places = places
        self._zone = zone

    def text(self, column: str) -> str:
        """Text that was too long for one cell is put together from the columns that continue it."""
        pieces: list[str] = []
        while (key := squashed(continued(column, len(pieces)))) in self._places:
            pieces.append(restored(self._cells[self._places[key]]))
        return "".join(pieces)

    def value(self, column: str) -> str:
        """For a column that nobody types in, where NULL or N/A can only mean nothing."""
        return value_or_blank(self.text(column))

    def flag(self, column: str) -> bool:
        return bool(yes_or_no(self.text(column)))

    def call_number(self, column: str) -> str:
        return as_identifier(self.value(column)).upper().lstrip("0")

    def choice(self, column: str, default: _Choice) -> _Choice:
        choices = type(default)
        try:
            return choices(self.value(column).casefold() or default)
        except ValueError:
            raise Refusal(f'its {column} is "{brief(self.text(column))}", not one of {", ".join(choices)}') from None

    def objects(self, column: str) -> list[dict[str, Any]]:
        try:
            return msgspec.json.decode(self.value(column) or "[]", type=list[dict[str, str | bool | None]])
        except msgspec.DecodeError:
            raise Refusal(f"its {column} is no longer the JSON list that StormDesk wrote") from None

    def time(self, column: str) -> datetime | None:
        return self.time_in(self.value(column))

    def time_in(self, text: object) -> datetime | None:
        """A time with no offset is in the operation's zone."""
        if not text:
            return None
        try:
            moment = datetime.fromisoformat(str(text).upper())
        except ValueError:
            moment = None
        if moment is None or moment.year not in _BELIEVABLE_YEARS:
            raise Refusal(f'"{brief(str(text))}" is not a time in the form 2026-06-01T14:05:30-05:00')
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=self._zone)
        return stored(moment)


def _call(cells: _Cells, doubts: Doubts) -> OwnCall:
    received = cells.time(RECEIVED_COLUMN)
    if received is None:
        raise Refusal(f"its {RECEIVED_COLUMN} is empty")
    notes = _notes(cells)
    number = cells.call_number("number")
    for column in ("dispatch_internal_id", "phone"):
        if is_rounded(cells.text(column)):
            doubts.add(f"A spreadsheet has rounded {column}", cells.line, cells.text(column))
    return OwnCall(
        id=cells.value(ID_COLUMN).lower() or derived_id("own", number, received.isoformat()),
        line=cells.line,
        number=number,
        received=received,
        cad_id=cells.value("dispatch_internal_id"),
        nature=cells.text("dispatch_incident_code"),
        address=cells.text("dispatch_location"),
        place=cells.text("place"),
        point=point_from(cells.value("latitude"), cells.value("longitude")),
        placed_by=cells.value("placed_by"),
        verdict=Verdict(_priority(cells, doubts), cells.text("reason"), cells.value("call_type")),
        by_person=cells.flag("ranked_by_person"),
        cad_priority=cells.value("cad_priority"),
        caller=cells.text("caller"),
        phone=cells.text("phone"),
        notes=tuple(str(note.get("dispatch_comment") or "") for note in notes),
        noted=tuple(cells.time_in(note.get("dispatch_comment_timestamp")) or received for note in notes),
        responses=tuple(_response(fields, cells, received) for fields in cells.objects("dispatch_unit_response")),
        status=cells.choice("status", Status.STACKED),
        status_since=cells.time("status_since") or received,
        closed=cells.time("time_incident_clear"),
        hold=cells.value("hold"),
        covered=_covered_since(cells, received),
        history=cells.flag("history"),
        repeat_of=cells.call_number("repeat_of"),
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


def _covered_since(cells: _Cells, received: datetime) -> datetime | None:
    if not cells.flag("covered"):
        return None
    return cells.time("covered_since") or received


def _response(fields: dict[str, Any], cells: _Cells, received: datetime) -> OwnResponse:
    return OwnResponse(
        unit=str(fields.get("unit_id_reported") or ""),
        unit_type=str(fields.get("unit_type") or ""),
        dispatched=cells.time_in(fields.get("time_dispatch")),
        enroute=cells.time_in(fields.get("time_enroute_to_scene")),
        onscene=cells.time_in(fields.get("time_on_scene")),
        cleared=cells.time_in(fields.get("time_unit_clear")),
        begun=bool(fields.get("begun", True)),
        since=cells.time_in(fields.get("since")) or received,
        ended=cells.time_in(fields.get("ended") or fields.get("time_unit_clear")),
        ending=str(fields.get("ending") or ""),
    )
