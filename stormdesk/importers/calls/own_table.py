"""Recognizing StormDesk's own export of calls when it comes back."""

import json
from collections.abc import Iterable
from typing import Any

from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.errors import Refusal
from stormdesk.system.sheet_text import guarded

ID_COLUMN = "stormdesk_id"
RECEIVED_COLUMN = "dispatch_time_call_create"


def is_own_export(headers: Iterable[str]) -> bool:
    return {squashed(ID_COLUMN), squashed(RECEIVED_COLUMN)} <= set(map(squashed, headers))


def own_json_table(document: Any) -> Table | None:
    """The table that the same export as CSV would give. None for any other JSON."""
    is_wrapped = isinstance(document, dict) and "stormdesk_export" in document
    calls = document
    if is_wrapped:
        calls = document.get("calls")
    if is_wrapped and not isinstance(calls, list):
        raise Refusal("it is a StormDesk export that has no table of calls")
    if not isinstance(calls, list) or not all(isinstance(call, dict) for call in calls):
        return None
    if not is_wrapped and not (calls and is_own_export(calls[0])):
        return None
    headers = list(dict.fromkeys(key for call in calls for key in call)) or [ID_COLUMN, RECEIVED_COLUMN]
    rows = []
    for number, call in enumerate(calls, 1):
        rows.append(TextRow(number, [_cell_text(call.get(header)) for header in headers]))
    return Table(headers, rows)


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guarded(value.encode(errors="replace").decode())
    return json.dumps(value)
