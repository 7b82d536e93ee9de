"""Reading a table from JSON: a list of objects wherever it is wrapped, JSON lines, or map features."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from stormdesk.importers.calls.own_table import own_json_table
from stormdesk.importers.reading import Doubts, Progress, Skipped
from stormdesk.importers.tables.grid import Table, TextRow, table_from, unique_headers
from stormdesk.importers.tables.json_cells import FlatRow, flat_rows, text_of
from stormdesk.importers.tables.json_records import has_an_empty_list, records_in
from stormdesk.importers.tables.limits import MOST_COLUMNS, check_cells_added
from stormdesk.importers.tables.news_items import with_news_columns
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

_ByLine = list[tuple[int, Any]]  # JSON values, each with its line

# Numbers stay as written, since a long call number would lose digits as a float.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False)
_JSON_START = re.compile(  # stricter than a bracket, which may also open a title such as "[Draft]"
    r"\s*(?://[^\n]*\s*)*"
    r"""(?:\{\s*(?:["}']|//|$)"""
    r"""|\[\s*(?:[\[\]{"]|//|$|null|[-\d.]+\s*[,\]]\s*[\d\]]))"""
)
_NEXT_DOCUMENT = re.compile(r"[^\s,\x1e]")
_STRING_OR_FAULT = re.compile(r'(?P<string>"(?:[^"\\]|\\.)*+")|,(?=\s*[\]}])|//[^\n]*')
_RECORDS_BETWEEN_REPORTS = 5000


def looks_like_json(text: str) -> bool:
    return bool(_JSON_START.match(text[:4096]))


def json_table(text: str, progress: Progress) -> Table:
    """A row's line is its line in JSON lines, and otherwise its place in the list."""
    try:
        documents, skipped = _parsed(text)
        return _table_in(documents, skipped, progress)
    except RecursionError:
        raise Refusal("its JSON is nested too deeply") from None


def _table_in(documents: _ByLine, skipped: list[Skipped], progress: Progress) -> Table:
    values = [value for _, value in documents]
    is_one_document = len(values) == 1
    own_export = own_json_table(values[0] if is_one_document else values)
    if own_export:
        return replace(own_export, skipped=tuple(skipped))

    if is_one_document and not skipped:
        table = table_of_records(list(enumerate(records_in(values[0]), 1)), skipped, progress)
        if not table.row_count and not has_an_empty_list(values[0]):
            raise Refusal("its JSON holds nothing, not even an empty list of calls")
        return replace(table, crs=_system_named(values[0]))
    return table_of_records(_records_in_lines(documents), skipped, progress)


def _system_named(document: Any) -> str:
    """The coordinate system of an ArcGIS reply or a GeoJSON file."""
    match document:
        case {"spatialReference": dict(system)} | {"features": [{"geometry": {"spatialReference": dict(system)}}, *_]}:
            return text_of(system.get("latestWkid") or system.get("wkid") or system.get("wkt"))
        case {"crs": {"properties": dict(system)}}:
            return text_of(system.get("name") or system.get("code"))
    return ""


def table_of_records(records: _ByLine, skipped: list[Skipped], progress: Progress) -> Table:
    if records and not any(isinstance(record, dict) for _, record in records):
        return table_from([TextRow(line, _cells_of(record)) for line, record in records], Doubts())
    return _table_of_objects(records, skipped, progress)


def _cells_of(record: Any) -> list[str]:
    if isinstance(record, list):
        return list(map(text_of, record))
    return [text_of(record)]


def _records_in_lines(documents: _ByLine) -> _ByLine:
    """In JSON lines, a line is one record or a whole list of them."""
    records: _ByLine = []
    for line, value in documents:
        if isinstance(value, list) and all(isinstance(item, dict) for item in value):
            records += [(line, item) for item in value]
        else:
            records.append((line, value))
    return records


def _parsed(text: str) -> tuple[_ByLine, list[Skipped]]:
    """The text's documents, and the lines that are broken. Forgiving ways are tried only if the strict one fails."""
    try:
        return list(_documents(text)), []
    except json.JSONDecodeError as error:
        fault = f"its JSON is broken or cut short at line {error.lineno} ({error.msg.removesuffix(' at')})"
    by_line = _parsed_line_by_line(text)
    if by_line is not None:
        return by_line
    try:
        return list(_documents(_mended(text))), []
    except json.JSONDecodeError:
        raise Refusal(fault) from None


def _mended(text: str) -> str:
    """The text without comments, and without the comma that a hand-written exporter leaves after the last item."""
    return _STRING_OR_FAULT.sub(lambda found: found["string"] or "", text)


def _documents(text: str) -> Iterator[tuple[int, Any]]:
    """Each of the JSON documents that follow one another in the text, with its line."""
    line = 1
    start = 0
    end = 0
    while found := _NEXT_DOCUMENT.search(text, end):
        line += text.count("\n", start, found.start())
        start = found.start()
        value, end = _DECODER.raw_decode(text, start)
        yield line, value


def _parsed_line_by_line(text: str) -> tuple[_ByLine, list[Skipped]] | None:
    """For JSON lines with some lines broken. None if the text is not JSON lines."""
    documents: _ByLine = []
    skipped: list[Skipped] = []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        try:
            documents.append((number, _DECODER.decode(_mended(line).rstrip().removesuffix(","))))
        except json.JSONDecodeError:
            # Before any whole line, only one broken record is forgiven. Anything else opens a longer document.
            is_a_record = line.lstrip().startswith('{"') and not line.rstrip().endswith("[")
            if not documents and (skipped or not is_a_record):
                return None
            skipped.append(Skipped(number, f"it is not whole JSON: {brief(line)}"))
    if not documents:
        return None
    return documents, skipped


def _table_of_objects(records: _ByLine, skipped: list[Skipped], progress: Progress) -> Table:
    flat: list[tuple[int, FlatRow]] = []
    for place, (line, record) in enumerate(records):
        if progress and place % _RECORDS_BETWEEN_REPORTS == 0:
            progress(place / len(records))
        if isinstance(record, dict):
            flat += [(line, row) for row in flat_rows(record)]
        elif record:
            skipped.append(Skipped(line, f"it is not a record: {brief(text_of(record))}"))
    flat_cells = [row for _, row in flat]
    flat_cells = with_news_columns(flat_cells, _keys_in(flat_cells))
    keys = _keys_in(flat_cells)
    check_cells_added(sum(len(keys) - len(row) for row in flat_cells))
    rows = []
    for (line, _), row in zip(flat, flat_cells, strict=True):
        if any(row.values()):
            rows.append(TextRow(line, [row.get(key, "") for key in keys]))
    return Table(unique_headers(keys), rows, skipped=tuple(skipped))


def _keys_in(rows: list[FlatRow]) -> list[str]:
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if len(keys) > MOST_COLUMNS:
        raise Refusal(f"its records are not alike: they have over {MOST_COLUMNS:,} different fields")
    return keys
