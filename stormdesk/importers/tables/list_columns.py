"""Finding the columns of a hospital or contact list."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from stormdesk.importers.reading import Skipped
from stormdesk.importers.tables.cells import as_identifier, one_line, value_or_blank
from stormdesk.importers.tables.columns import (
    ColumnSample,
    assign_columns,
    checked_mapping,
    column_samples,
    in_field_order,
)
from stormdesk.importers.tables.grid import Table, TextRow, is_stamp, unique_headers, with_cells
from stormdesk.importers.tables.header_names import LIKELY, FieldNames, name_score

Score = Callable[[str, ColumnSample, float], float]  # of a field for a column, given the score of its header

_UNKNOWN = frozenset({"not available", "unknown", "unk", "tbd", "?", "-999", "-999.0", "not applicable"})
_PHONE = re.compile(r"(?<![\d.])(?:\d[ ()./–-]{0,2}){6,14}\d")
_DECIMAL = re.compile(r"-?\d+[.,]\d*[1-9]\d*")


def said(cell: str) -> str:
    """The cell on one line, or "" if it says that nothing is known."""
    return "" if cell.lower() in _UNKNOWN else one_line(value_or_blank(cell))


def is_phone(cell: str) -> bool:
    return bool(_PHONE.search(cell)) and not _DECIMAL.fullmatch(cell) and not is_stamp(cell)


def phone_text(cell: str) -> str:
    """As it was typed, less what a spreadsheet does to a number."""
    return cell if " " in cell else as_identifier(cell)


def is_words(cell: str) -> bool:
    return sum(map(str.isalpha, cell)) * 2 > len(cell)


def with_header(table: Table, names: Mapping[str, FieldNames]) -> Table:
    """The table reader knows the headers of calls and units. This finds one that it took for data."""

    def known(cells: list[str]) -> int:
        return sum(any(name_score(cell, field) >= LIKELY for field in names.values()) for cell in cells if cell)

    best = known(list(table.headers)) if table.headed else 0
    for place, row in enumerate(table.rows[:5] if best < 2 else ()):
        filled = [cell for cell in row.cells if cell]
        if known(filled) > max(best, len(table.headers) // 2) and not any(map(is_phone, filled)):
            return replace(table, headers=unique_headers(row.cells), rows=table.rows[place + 1 :], headed=True)
    return table


def find_columns(
    table: Table,
    fields: Mapping[str, str],
    names: Mapping[str, FieldNames],
    score: Score,
    mapping: Mapping[str, str] | None,
) -> dict[str, str]:
    """`mapping` overrides the guess field by field; "" switches a field off."""
    columns = [ColumnSample(c.header, [said(cell) for cell in c.cells]) for c in column_samples(table).values()]
    scores = {}
    for field in fields:
        for column in columns:
            by_name = name_score(column.header, names[field]) if table.headed else 0
            scores[field, column.header] = score(field, column, by_name) if column.values else by_name / 4
    return in_field_order(assign_columns(scores, checked_mapping(mapping, fields, table.headers)), fields)


def cell_reader(
    table: Table, fields: Mapping[str, str], used: Mapping[str, str]
) -> Callable[[TextRow], dict[str, str]]:
    """Gives what a row says of every field."""
    at = {field: table.headers.index(header) for field, header in used.items()}
    blank = dict.fromkeys(fields, "")
    return lambda row: blank | {field: said(row.cells[place]) for field, place in at.items()}


def nameless_row(row: TextRow, what: str) -> Skipped:
    return Skipped(row.line, with_cells(f"it names no {what}", row))
