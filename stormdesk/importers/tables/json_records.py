"""Finding the records in a JSON or XML document, however it wraps them."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from stormdesk.importers.tables.grid import LIST_COLUMN, SURE_NAMES, count_field_names, is_stamp, parts_open_from_past
from stormdesk.importers.tables.header_names import LIKELY, SURE, is_known_header, name_score, squashed, vocabulary
from stormdesk.importers.tables.json_cells import OWN_TEXT, WRAPPERS, flat_rows, means_units, text_of
from stormdesk.importers.tables.limits import DEEPEST_NESTING
from stormdesk.importers.tables.server_errors import check_counts_none, check_is_no_error
from stormdesk.model.errors import Refusal

_NEVER_RECORDS = ("fields", "errors", "warnings", "messages", "links", "bbox")
_LIST_NAME = re.compile(
    r"arrayof\w+|\w*(?:calls|incidents|events|records|rows|items|results?|features|entries|alerts|markers|dispatches"
    r"|list|data|dataset|collection)|documentelement"
)
LIST_OF_CALLS = re.compile(r"(?:calls|incidents)$", re.IGNORECASE)
_FIELDS_OF_A_CALL = ("id", "received", "nature", "address")
_WHAT_AND_WHERE = {"nature", "address"}
_FIELDS_THAT_SHOW_A_CALL = 3
_ITEMS_SAMPLED = 5
_KEYS_SAMPLED = 300
_OF_A_WHOLE_GROUP = ("date", "status")


def records_in(document: Any) -> list[Any]:
    if isinstance(document, dict):
        _check_depth(document)
    if isinstance(document, list):
        if len(document) == 1 and isinstance(document[0], dict) and not _holds_calls(document):
            check_is_no_error(document[0], has_records=True)
        return _ungrouped(document)
    if not isinstance(document, dict) or is_record(document):
        return [document]
    records = _ungrouped(_records_in_wrapper(document))
    has_records = _count_names(records) >= SURE_NAMES and records != [document]
    for wrapper in _wrappers_in(document, records):
        check_is_no_error(wrapper, has_records=has_records)
        if not records:
            check_counts_none(wrapper)
    return records


def has_an_empty_list(document: Any) -> bool:
    """Whether it says that there are no records. A server that has failed often answers with a bare {}."""
    if isinstance(document, list):
        return not document or any(map(has_an_empty_list, document))
    if not isinstance(document, dict):
        return False
    for key, item in document.items():
        if LIST_OF_CALLS.search(key) or (squashed(key) == "count" and item == "0"):
            return True
        if key not in _NEVER_RECORDS and has_an_empty_list(item):
            return True
    return False


def _check_depth(document: dict[str, Any]) -> None:
    level = [document]
    for _ in range(DEEPEST_NESTING):
        level = [item for outer in level for item in outer.values() if isinstance(item, dict)]
    if level:
        raise Refusal(f"its JSON is nested too deeply: the limit is {DEEPEST_NESTING} levels")


def _records_in_wrapper(document: dict[str, Any]) -> list[Any]:
    columns = _column_names(document)
    if columns:
        rows = document.get("data") or document.get("rows") or []
        return [_with_names(row, columns) for row in rows]
    lists = list(_lists_in(document))
    lone = [wrapper for wrapper in _objects_in(document) if is_record(wrapper)]
    if lists and (any(_holds_calls(items) for _, items in lists) or not lone):
        return _records_in_lists(lists)
    if len(lone) == 1 and not _is_filed_by_number(document):
        return lone
    return _records_under_keys(document)


def _ungrouped(items: list[Any]) -> list[Any]:
    """A feed may list its agencies or its days, each with its own list of calls. Then the calls are the records."""
    groups = [item for item in items if isinstance(item, dict)]
    if not groups or is_record(groups[0]) or len(_fields_named(_text_keys(groups[0]))) >= SURE_NAMES:
        return items
    inner = [found for group in groups for found in _calls_within(group, {})]
    return inner or items


def _calls_within(group: dict[str, Any], inherited: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Each call at any depth, with its groups' date and status."""
    inherited = inherited | {key: group[key] for key in _text_keys(group) if squashed(key) in _OF_A_WHOLE_GROUP}
    for key, value in group.items():
        if isinstance(value, str) or means_units(key):
            continue
        listed = value if isinstance(value, list) else [value]
        items = [item for item in listed if isinstance(item, dict)]
        if key not in WRAPPERS and any(map(_is_call_like, items[:_ITEMS_SAMPLED])):
            yield from (inherited | item for item in items)
        else:
            for item in items:
                yield from _calls_within(item, inherited)


def _is_call_like(item: dict[str, Any]) -> bool:
    """Whether it has a place, and a time or else a number and a type."""
    keys = _text_keys(item)
    fields = _fields_named(keys)
    if "address" not in fields:
        return False
    return fields >= {"id", "nature"} or any(is_stamp(text_of(item[key])) for key in keys)


def _objects_in(wrapper: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The objects within it at any depth, but not those within a list or a record."""
    for item in wrapper.values():
        if isinstance(item, dict):
            yield item
            if not is_record(item):
                yield from _objects_in(item)


def _wrappers_in(document: dict[str, Any], records: list[Any]) -> list[dict[str, Any]]:
    if records and records != [document]:
        return [document]
    return [document, *_objects_in(document)]


def _is_filed_by_number(wrapper: dict[str, Any]) -> bool:
    for key, item in wrapper.items():
        if isinstance(item, dict) and (re.search(r"\d", key) or (not is_record(item) and _is_filed_by_number(item))):
            return True
    return False


def is_record(value: dict[str, Any]) -> bool:
    """A wrapper may have a type and a location of its own, but a record does not hold a list of calls."""
    if value.get("type") == "Feature":
        return not any(_holds_calls(items) for _, items in _side_lists(value))
    keys = _text_keys(value)
    own = _fields_named(keys)
    is_in_groups = not own >= _WHAT_AND_WHERE
    if is_in_groups:  # a record may keep its address in one object, and its type in another
        groups = [_text_keys(item) for item in islice(value.values(), _KEYS_SAMPLED) if isinstance(item, dict)]
        if any(_fields_named(group) >= _WHAT_AND_WHERE for group in groups):
            return False
        keys += [key for group in groups for key in group]
        own = _fields_named(keys)
    is_numbered = any(name_score(key, vocabulary().calls["id"]) >= SURE for key in keys)
    for key, items in _side_lists(value):
        listed = _fields_named(_keys_of(items))
        could_be_the_feed = LIST_OF_CALLS.search(key) or (is_in_groups and is_list_name(key))
        if is_numbered and own >= {"received", "address"} and not listed >= _WHAT_AND_WHERE:
            own |= listed  # it lists the parts of this call, such as the type that each service gave it
        elif len(listed) >= _FIELDS_THAT_SHOW_A_CALL or (could_be_the_feed and not items and not is_numbered):
            return False
    return own >= _WHAT_AND_WHERE or (is_numbered and len(own) >= _FIELDS_THAT_SHOW_A_CALL)


def _side_lists(value: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """Its lists at any depth, with their keys, apart from those of units."""
    for key, item in value.items():
        if isinstance(item, dict):
            yield from _side_lists(item)
        elif isinstance(item, list) and not means_units(key):
            yield key, item


@lru_cache(maxsize=1024)
def is_list_name(name: str) -> bool:
    """Whether a key or an element of this name holds records."""
    return bool(_LIST_NAME.fullmatch(squashed(name)))


def _text_keys(value: dict[str, Any]) -> list[str]:
    return [key for key, item in islice(value.items(), _KEYS_SAMPLED) if _is_text(item)]


def _is_text(item: Any) -> bool:
    return isinstance(item, str) or (isinstance(item, dict) and OWN_TEXT in item)


def _fields_named(keys: Iterable[str]) -> set[str]:
    return {field for key in keys for field in _fields_meant_by(key)}


@lru_cache(maxsize=4096)
def _fields_meant_by(key: str) -> list[str]:
    return [field for field in _FIELDS_OF_A_CALL if name_score(key, vocabulary().calls[field]) >= LIKELY]


def _holds_calls(items: list[Any]) -> bool:
    return len(_fields_named(_keys_of(items))) >= _FIELDS_THAT_SHOW_A_CALL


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


def _lists_in(wrapper: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    """Each with its key."""
    for key, item in wrapper.items():
        if isinstance(item, list) and key not in _NEVER_RECORDS:
            yield key, item
        elif item is None and LIST_OF_CALLS.search(key):  # some servers write an empty list as null
            yield key, []
        elif isinstance(item, dict) and not is_record(item):
            yield from _lists_in(item)


def _records_in_lists(lists: list[tuple[str, list[Any]]]) -> list[Any]:
    best = max((items for _, items in lists), key=lambda items: (_holds_calls(items), _count_names(items), len(items)))
    if _count_names(best) < SURE_NAMES and not all(items for _, items in lists):
        return []  # the empty list is more likely the calls, on a quiet night
    # Feeds list pending, active and recent calls apart, and not always with the same keys.
    best_keys = _keys_of(best)
    taken = []
    for key, items in lists:
        if items is best or not items or _holds_calls(items) or (best_keys and _keys_of(items) == best_keys):
            taken.append((key, items))
    if not parts_open_from_past([key for key, _ in taken]):
        return [item for _, items in taken for item in items]
    return [_with_list(item, key) for key, items in taken for item in items]


def _with_list(record: Any, list_key: str) -> Any:
    if isinstance(record, dict):
        return {**record, LIST_COLUMN: list_key}
    return record


def _records_under_keys(document: dict[str, Any]) -> list[Any]:
    """For a document with no list in it: records that are filed under their numbers, or one record alone."""
    if not document:
        return []
    objects = {key: item for key, item in document.items() if isinstance(item, dict)}
    own_fields = sum(is_known_header(key) for key in islice(document, _KEYS_SAMPLED) if key not in objects)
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
            keys.update(islice(flat_rows(item)[0], _KEYS_SAMPLED))
    return keys


def _count_names(items: list[Any]) -> int:
    """How many fields the records' keys name; or the first row does, in a list of lists."""
    names: Iterable[str] = _keys_of(items)
    if items and isinstance(items[0], list):
        names = map(text_of, items[0])
    return count_field_names([name.rpartition(".")[2] for name in names])
