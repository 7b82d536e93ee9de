"""A table from JSON: a list of objects wherever it is wrapped, JSON lines, or map features."""

import json
import re
from collections.abc import Iterator
from typing import Any

from stormdesk.importers.cells import tidy
from stormdesk.importers.grid import MOST_COLUMNS, Row, Table, known_names, table_from, unique
from stormdesk.importers.names import LIKELY, is_known, name_score, vocabulary
from stormdesk.importers.reading import Doubts, Progress, Skipped
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

Flat = dict[str, str]
# Numbers stay as written: a long call number would lose digits as a float.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False)
_GAP = re.compile(r"[\s,\x1e]*")
_STRING_OR_LAST_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+")|,(?=\s*[\]}])|//[^\n]*')
_WRAPPERS = ("properties", "attributes", "fields", "_source")


def looks_like_json(text: str) -> bool:
    return bool(
        re.match(
            r'\s*(?://[^\n]*\s*)*(?:\{\s*(?:["}\']|//|$)|\[\s*(?:[\[\]{"]|//|$|null|[-\d.]+\s*[,\]]\s*[\d\]]))',
            text[:4096],
        )
    )


def json_table(text: str, progress: Progress) -> Table:
    """A row's line is its line in JSON lines, and otherwise its place in the list."""
    try:
        values, skipped = _values(text)
        items = list(enumerate(_records(values[0][1]), 1)) if len(values) == 1 and not skipped else _each(values)
        if items and not any(isinstance(item, dict) for _, item in items):
            rows = [Row(n, [_text(cell) for cell in (item if isinstance(item, list) else [item])]) for n, item in items]
            return table_from(rows, Doubts())
        return _table(items, skipped, progress)
    except RecursionError:
        raise Refusal("its JSON is nested too deeply") from None


def _each(values: list[tuple[int, Any]]) -> list[tuple[int, Any]]:
    """JSON lines, where a line may also be a whole list of records."""
    listed = ((n, v if isinstance(v, list) and all(isinstance(i, dict) for i in v) else [v]) for n, v in values)
    return [(line, item) for line, items in listed for item in items]


def _values(text: str) -> tuple[list[tuple[int, Any]], list[Skipped]]:
    try:
        return list(_documents(text)), []
    except json.JSONDecodeError as error:
        fault = f"its JSON is broken or cut short at line {error.lineno} ({error.msg.removesuffix(' at')})"
    if (by_line := _line_by_line(text)) is not None:
        return by_line
    try:
        return list(_documents(_mended(text))), []
    except json.JSONDecodeError:
        raise Refusal(fault) from None


def _mended(text: str) -> str:
    """Without comments, and without the comma that a hand-written exporter leaves after the last item."""
    return _STRING_OR_LAST_COMMA.sub(lambda found: found[1] or "", text)


def _documents(text: str) -> Iterator[tuple[int, Any]]:
    line, counted, end = 1, 0, 0
    while (gap := _GAP.match(text, end)) and (start := gap.end()) < len(text):
        line, counted = line + text.count("\n", counted, start), start
        value, end = _DECODER.raw_decode(text, start)
        yield line, value


def _line_by_line(text: str) -> tuple[list[tuple[int, Any]], list[Skipped]] | None:
    """JSON lines with some lines broken. None if the text is not JSON lines."""
    values: list[tuple[int, Any]] = []
    skipped: list[Skipped] = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            if line.strip():
                values.append((number, _DECODER.decode(_mended(line).rstrip().removesuffix(","))))
        except json.JSONDecodeError:
            if not values and (skipped or not line.lstrip().startswith('{"') or line.rstrip().endswith("[")):
                return None
            skipped.append(Skipped(number, f"it is not whole JSON: {brief(line)}"))
    return (values, skipped) if values else None


def _records(value: Any) -> list[Any]:
    if not isinstance(value, dict):
        return value if isinstance(value, list) else [value]
    if _is_record(value):
        return [value]
    if columns := _column_names(value):
        data = value.get("data") or value.get("rows") or []
        return [dict(zip(columns, row, strict=False)) if isinstance(row, list) else row for row in data]
    if fault := value.get("error") or value.get("errors"):
        # A server's error must not pass for a feed with no open calls.
        raise Refusal(f"it holds an error message: {brief(_text(fault), 120)}")
    lists = list(_lists(value))
    if not lists:
        return _keyed(value)
    best = max(lists, key=lambda items: (_names(items), len(items)))
    if _names(best) < 2 and not all(lists):
        return []
    # Feeds list active and recent calls apart.
    alike = [items for items in lists if items is best or len(_keys(items) & _keys(best)) * 3 > len(_keys(best)) * 2]
    return [item for items in alike for item in items]


def _is_record(value: dict[str, Any]) -> bool:
    plain = [key for key, item in value.items() if isinstance(item, str)]
    calls = vocabulary().calls
    said = [any(name_score(key, calls[field]) >= LIKELY for key in plain) for field in ("address", "nature")]
    return all(said) or (value.get("type") == "Feature")


def _column_names(value: dict[str, Any]) -> list[str]:
    """The names in a wrapper that lists its columns once and its rows as lists."""
    meta = value.get("meta")
    view = meta.get("view") if isinstance(meta, dict) else None
    columns = (view if isinstance(view, dict) else value).get("columns") or value.get("fields")
    if not isinstance(columns, list) or not isinstance(value.get("data", value.get("rows")), list):
        return []
    return [_text(each.get("name") or each.get("id") if isinstance(each, dict) else each) for each in columns]


def _lists(value: dict[str, Any]) -> Iterator[list[Any]]:
    for key, item in value.items():
        if isinstance(item, list) and key not in ("fields", "errors", "warnings", "links", "bbox"):
            yield item
        elif isinstance(item, dict) and not _is_record(item):
            yield from _lists(item)


def _keyed(value: dict[str, Any]) -> list[Any]:
    """Records filed under their numbers, or one record alone."""
    inner = {key: item for key, item in value.items() if isinstance(item, dict)}
    if not inner or sum(map(is_known, value.keys() - inner.keys())) > 1:
        return [value] if value else []
    if len(inner) == 1 and not re.search(r"\d", next(iter(inner))):
        return _records(*inner.values())
    if all(map(str.isdecimal, next(iter(inner.values())))):
        places = dict.fromkeys(place for column in inner.values() for place in column)
        return [{name: column.get(place) for name, column in inner.items()} for place in places]
    return [{"id": key, **item} for key, item in inner.items()]


def _keys(items: list[Any]) -> set[str]:
    return {key for item in items[:5] if isinstance(item, dict) for key in _flat_rows(item)[0]}


def _names(items: list[Any]) -> int:
    first = items[0] if items else None
    names = [_text(cell) for cell in first] if isinstance(first, list) else list(_keys(items))
    return known_names([name.rpartition(".")[2] for name in names])


def _table(items: list[tuple[int, Any]], skipped: list[Skipped], progress: Progress) -> Table:
    flats: list[tuple[int, Flat]] = []
    for place, (line, item) in enumerate(items):
        if progress and place % 5000 == 0:
            progress(place / len(items))
        if isinstance(item, dict):
            flats += [(line, flat) for flat in _flat_rows(item)]
        elif item:
            skipped.append(Skipped(line, f"it is not a record: {brief(_text(item))}"))
    keys = list(dict.fromkeys(key for _, flat in flats for key in flat))
    if len(keys) > MOST_COLUMNS:
        raise Refusal("its JSON is not a list of records that are alike")
    rows = [Row(line, [flat.get(key, "") for key in keys]) for line, flat in flats if any(flat.values())]
    return Table(unique(keys), rows, skipped=tuple(skipped))


def _flat_rows(item: dict[str, Any]) -> list[Flat]:
    """One row, or one for each unit where the record has a list of units with their own times."""
    flat: Flat = {}
    units: list[Flat] = []
    _flatten(item, "", flat, units)
    return [flat | unit for unit in units] or [flat]


def _flatten(item: dict[str, Any], prefix: str, flat: Flat, units: list[Flat]) -> None:
    feature = item.get("type") == "Feature"
    for name, value in item.items():
        key = prefix + _text(name)
        if isinstance(value, str):
            if not (feature and name in ("type", "id")):
                flat[key] = _text(value)
        elif isinstance(value, dict) and isinstance(pair := value.get("coordinates"), list):
            flat.update(zip((f"{key}.longitude", f"{key}.latitude"), map(_text, pair), strict=False))
        elif isinstance(value, dict):
            _flatten(value, prefix if name in _WRAPPERS else f"{key}.", flat, units)
        elif isinstance(value, list) and name_score(name, vocabulary().calls["unit"]) >= LIKELY:
            _add_units(value, key, flat, units)
        elif value is not None or not feature:
            flat[key] = _text(value)


def _add_units(listed: list[Any], key: str, flat: Flat, units: list[Flat]) -> None:
    flat[key] = ", ".join(_text(each) for each in listed if each and not isinstance(each, dict))
    for each in (each for each in listed if isinstance(each, dict)):
        unit: Flat = {}
        _flatten(each, "", unit, [])
        name = max(unit, key=lambda field: name_score(field, vocabulary().units["name"]), default="")
        units.append({key if field == name else f"unit.{field}": value for field, value in unit.items()})


def _text(value: Any) -> str:
    if isinstance(value, str):
        return tidy(value if value.isascii() else value.encode(errors="replace").decode()).replace("\0", "")
    if isinstance(value, list):
        numbers = all(isinstance(each, str) and re.fullmatch(r"-?[\d.]+", each) for each in value)
        return (", " if numbers else "\n").join(filter(None, map(_text, value)))
    if isinstance(value, dict):
        return " ".join(filter(None, map(_text, value.values())))
    return "" if value is None else str(value).lower()
