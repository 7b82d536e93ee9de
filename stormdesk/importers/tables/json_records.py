"""Where in a JSON document its records are."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from stormdesk.importers.tables.grid import known_names
from stormdesk.importers.tables.header_names import LIKELY, is_known_header, name_score, vocabulary
from stormdesk.importers.tables.json_cells import flat_rows, text_of
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief


def records_in(value: Any) -> list[Any]:
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if _is_record(value):
        return [value]
    if columns := _column_names(value):
        data = value.get("data") or value.get("rows") or []
        return [dict(zip(columns, row, strict=False)) if isinstance(row, list) else row for row in data]
    if fault := value.get("error") or value.get("errors"):
        # A server's error must not pass for a feed with no open calls.
        raise Refusal(f"it holds an error message: {brief(text_of(fault), 120)}")
    lists = list(_lists(value))
    if not lists:
        return _keyed(value)
    best = max(lists, key=lambda items: (_hold_calls(items), _names(items), len(items)))
    if _names(best) < 2 and not all(lists):
        return []
    # Feeds list pending, active and recent calls apart, and not always with the same keys.
    alike = [items for items in lists if items is best or _hold_calls(items) or _keys(items) == _keys(best) != set()]
    return [item for items in alike for item in items]


def _is_record(value: dict[str, Any]) -> bool:
    """A wrapper may have a type and a location of its own, but a record does not hold a list of calls."""
    if any(isinstance(item, list) and _hold_calls(item) for key, item in value.items() if not _means("unit", [key])):
        return False
    plain = [key for key, item in value.items() if isinstance(item, str)]
    return (_means("address", plain) and _means("nature", plain)) or value.get("type") == "Feature"


def _hold_calls(items: list[Any]) -> bool:
    keys = _keys(items)
    return sum(_means(field, keys) for field in ("id", "received", "nature", "address")) >= 3


def _means(field: str, keys: Iterable[str]) -> bool:
    return any(name_score(key, vocabulary().calls[field]) >= LIKELY for key in keys)


def _column_names(value: dict[str, Any]) -> list[str]:
    """The names in a wrapper that lists its columns once and its rows as lists."""
    meta = value.get("meta")
    view = meta.get("view") if isinstance(meta, dict) else None
    columns = (view if isinstance(view, dict) else value).get("columns") or value.get("fields")
    if not isinstance(columns, list) or not isinstance(value.get("data", value.get("rows")), list):
        return []
    return [text_of(each.get("name") or each.get("id") if isinstance(each, dict) else each) for each in columns]


def _lists(value: dict[str, Any]) -> Iterator[list[Any]]:
    for key, item in value.items():
        if isinstance(item, list) and key not in ("fields", "errors", "warnings", "links", "bbox"):
            yield item
        elif isinstance(item, dict) and not _is_record(item):
            yield from _lists(item)


def _keyed(value: dict[str, Any]) -> list[Any]:
    """Records filed under their numbers, or one record alone."""
    inner = {key: item for key, item in value.items() if isinstance(item, dict)}
    if not inner or sum(map(is_known_header, value.keys() - inner.keys())) > 1:
        return [value] if value else []
    if len(inner) == 1 and not re.search(r"\d", next(iter(inner))):
        return records_in(*inner.values())
    if all(map(str.isdecimal, next(iter(inner.values())))):
        places = dict.fromkeys(place for column in inner.values() for place in column)
        return [{name: column.get(place) for name, column in inner.items()} for place in places]
    return [{"id": key, **item} for key, item in inner.items()]


def _keys(items: list[Any]) -> set[str]:
    return {key for item in items[:5] if isinstance(item, dict) for key in flat_rows(item)[0]}


def _names(items: list[Any]) -> int:
    first = items[0] if items else None
    names = [text_of(cell) for cell in first] if isinstance(first, list) else list(_keys(items))
    return known_names([name.rpartition(".")[2] for name in names])
