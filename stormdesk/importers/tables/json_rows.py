"""A table from JSON: a list of objects wherever it is wrapped, JSON lines, or map features."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from stormdesk.importers.calls.own_table import own_json_table
from stormdesk.importers.reading import Doubts, Progress, Skipped
from stormdesk.importers.tables.grid import MOST_COLUMNS, Table, TextRow, table_from, unique_headers
from stormdesk.importers.tables.json_cells import Flat, flat_rows, text_of
from stormdesk.importers.tables.json_records import records_in
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

# Numbers stay as written: a long call number would lose digits as a float.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False)
_GAP = re.compile(r"[\s,\x1e]*")
_STRING_OR_LAST_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+")|,(?=\s*[\]}])|//[^\n]*')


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
        if own := own_json_table(values[0][1] if len(values) == 1 else [value for _, value in values]):
            return replace(own, skipped=tuple(skipped))
        items = list(enumerate(records_in(values[0][1]), 1)) if len(values) == 1 and not skipped else _each(values)
        if items and not any(isinstance(item, dict) for _, item in items):
            rows = [
                TextRow(n, [text_of(cell) for cell in (item if isinstance(item, list) else [item])])
                for n, item in items
            ]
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


def _table(items: list[tuple[int, Any]], skipped: list[Skipped], progress: Progress) -> Table:
    flats: list[tuple[int, Flat]] = []
    for place, (line, item) in enumerate(items):
        if progress and place % 5000 == 0:
            progress(place / len(items))
        if isinstance(item, dict):
            flats += [(line, flat) for flat in flat_rows(item)]
        elif item:
            skipped.append(Skipped(line, f"it is not a record: {brief(text_of(item))}"))
    keys = list(dict.fromkeys(key for _, flat in flats for key in flat))
    if len(keys) > MOST_COLUMNS:
        raise Refusal("its JSON is not a list of records that are alike")
    rows = [TextRow(line, [flat.get(key, "") for key in keys]) for line, flat in flats if any(flat.values())]
    return Table(unique_headers(keys), rows, skipped=tuple(skipped))
