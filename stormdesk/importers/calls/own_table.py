"""Knowing StormDesk's own export of calls when it comes back."""

import json
from collections.abc import Iterable
from typing import Any

from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.errors import Refusal
from stormdesk.system.sheet_text import guarded

ID, RECEIVED = "stormdesk_id", "dispatch_time_call_create"


def is_own(headers: Iterable[str]) -> bool:
    return {squashed(ID), squashed(RECEIVED)} <= set(map(squashed, headers))


def own_json_table(value: Any) -> Table | None:
    """As its CSV would read. None for any other JSON."""
    wrapped = isinstance(value, dict) and "stormdesk_export" in value
    calls = value.get("calls") if wrapped else value
    if wrapped and not isinstance(calls, list):
        raise Refusal("it is a StormDesk export that has no table of calls")
    if not (isinstance(calls, list) and all(isinstance(each, dict) for each in calls)):
        return None
    if not (wrapped or (calls and is_own(calls[0]))):
        return None
    headers = list(dict.fromkeys(key for call in calls for key in call)) or [ID, RECEIVED]
    return Table(headers, [TextRow(n, [_cell(call.get(key)) for key in headers]) for n, call in enumerate(calls, 1)])


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return guarded(value.encode(errors="replace").decode())
    return "" if value is None else json.dumps(value)
