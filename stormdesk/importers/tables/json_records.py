"""Finding the records in a JSON document, however it wraps them."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from stormdesk.importers.tables.grid import SURE_NAMES, count_field_names
from stormdesk.importers.tables.header_names import LIKELY, is_known_header, name_score, vocabulary
from stormdesk.importers.tables.json_cells import flat_rows, text_of
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_NEVER_RECORDS = ("fields", "errors", "warnings", "links", "bbox")
_FIELDS_OF_A_CALL = ("id", "received", "nature", "address")
_FIELDS_THAT_SHOW_A_CALL = 3
_ITEMS_SAMPLED = 5


def records_in(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict) or _is_record(document):
        return [document]
    columns = _column_names(document)
    if columns:
        rows = document.get("data") or document.get("rows") or []
        return [_with_names(row, columns) for row in rows]
    error = document.get("error") or document.get("errors")
    if error:
        # A server's error must not pass for a feed with no open calls.
        raise Refusal(f"it holds an error message: {brief(text_of(error), 120)}")
    lists = list(_lists_in(document))
    if lists:
        return _records_in_lists(lists)
    return _records_under_keys(document)


def _is_record(value: dict[str, Any]) -> bool:
    """A wrapper may have a type and a location of its own, but a record does not hold a list of calls."""
    for key, item in value.items():
        if isinstance(item, list) and not _any_key_means("unit", [key]) and _holds_calls(item):
            return False
    if value.get("type") == "Feature":
        return True
    text_keys = [key for key, item in value.items() if isinstance(item, str)]
    return _any_key_means("address", text_keys) and _any_key_means("nature", text_keys)


def _holds_calls(items: list[Any]) -> bool:
    keys = _keys_of(items)
    return sum(_any_key_means(field, keys) for field in _FIELDS_OF_A_CALL) >= _FIELDS_THAT_SHOW_A_CALL


def _any_key_means(field: str, keys: Iterable[str]) -> bool:
    return any(name_score(key, vocabulary().calls[field]) >= LIKELY for key in keys)


def _column_names(document: dict[str, Any]) -> list[str]:
    """The columns of a wrapper that names them once and has its rows as lists, as open-data portals do."""
    described = document
    meta = document.get("meta")
    if isinstance(meta, dict) and isinstance(meta.get("view"), dict):
        described = meta["view"]
    columns = described.get("columns") or document.get("fields")
    rows = document.get("data", document.get("rows"))
    if not isinstance(columns, list) or not isinstance(rows, list):
        return []
    return [_column_name(column) for column in columns]


def _column_name(column: Any) -> str:
    if isinstance(column, dict):
        return text_of(column.get("name") or column.get("id"))
    return text_of(column)


def _with_names(row: Any, columns: list[str]) -> Any:
    if isinstance(row, list):
        return dict(zip(columns, row, strict=False))
    return row


def _lists_in(wrapper: dict[str, Any]) -> Iterator[list[Any]]:
    for key, item in wrapper.items():
        if isinstance(item, list) and key not in _NEVER_RECORDS:
            yield item
        elif isinstance(item, dict) and not _is_record(item):
            yield from _lists_in(item)


def _records_in_lists(lists: list[list[Any]]) -> list[Any]:
    best = max(lists, key=lambda items: (_holds_calls(items), _count_names(items), len(items)))
    if _count_names(best) < SURE_NAMES and not all(lists):
        return []  # the empty list is more likely the calls, on a quiet night
    # Feeds list pending, active and recent calls apart, and not always with the same keys.
    best_keys = _keys_of(best)
    records = []
    for items in lists:
        if items is best or _holds_calls(items) or (best_keys and _keys_of(items) == best_keys):
            records += items
    return records


def _records_under_keys(document: dict[str, Any]) -> list[Any]:
    """For a document with no list in it: records that are filed under their numbers, or one record alone."""
    if not document:
        return []
    objects = {key: item for key, item in document.items() if isinstance(item, dict)}
    own_fields = sum(map(is_known_header, document.keys() - objects.keys()))
    if not objects or own_fields >= SURE_NAMES:
        return [document]

    first_key, first_object = next(iter(objects.items()))
    if len(objects) == 1 and not re.search(r"\d", first_key):  # one more wrapper
        return records_in(first_object)
    if all(map(str.isdecimal, first_object)):  # each object is a column, by row number
        row_numbers = dict.fromkeys(number for column in objects.values() for number in column)
        return [{name: column.get(number) for name, column in objects.items()} for number in row_numbers]
    return [{"id": key, **record} for key, record in objects.items()]


def _keys_of(items: list[Any]) -> set[str]:
    keys: set[str] = set()
    for item in items[:_ITEMS_SAMPLED]:
        if isinstance(item, dict):
            keys.update(flat_rows(item)[0])
    return keys


def _count_names(items: list[Any]) -> int:
    """How many fields the records' keys name; or the first row does, in a list of lists."""
    names: Iterable[str] = _keys_of(items)
    if items and isinstance(items[0], list):
        names = map(text_of, items[0])
    return count_field_names([name.rpartition(".")[2] for name in names])
