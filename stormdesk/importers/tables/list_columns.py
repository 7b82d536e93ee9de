"""Finding the header and the columns of a list of hospitals, contacts, call types or timers, and reading its cells."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from stormdesk.importers.reading import Skipped
from stormdesk.importers.tables.cells import as_identifier, one_line, value_or_blank
from stormdesk.importers.tables.columns import (
    ColumnSample,
    assign_columns,
    checked_mapping,
    column_places,
    column_samples,
    empty_column_score,
    in_field_order,
)
from stormdesk.importers.tables.grid import Table, TextRow, is_stamp, unique_headers, with_cells
from stormdesk.importers.tables.header_names import LIKELY, FieldNames, name_score

Score = Callable[[str, ColumnSample, float], float]  # of a column for a field, given the score of its header

_UNKNOWN = frozenset({"not available", "unknown", "unk", "tbd", "?", "-999", "-999.0", "not applicable"})
_PHONE = re.compile(r"(?<![\d.])(?:\d[ ()./–-]{0,2}){6,14}\d")  # 7 to 15 digits, however they are parted
_DECIMAL = re.compile(r"-?\d+[.,]\d*[1-9]\d*")
_ROWS_SEARCHED_FOR_A_HEADER = 5
_NAMES_IN_A_SURE_HEADER = 2


def known_value(cell: str) -> str:
    """The cell on one line, or "" if it says that nothing is known."""
    if cell.lower() in _UNKNOWN:
        return ""
    return one_line(value_or_blank(cell))


def is_phone(cell: str) -> bool:
    return bool(_PHONE.search(cell)) and not _DECIMAL.fullmatch(cell) and not is_stamp(cell)


def phone_text(cell: str) -> str:
    """The number as it was typed, without what a spreadsheet does to a cell that is all digits."""
    if " " in cell:
        return cell
    return as_identifier(cell)


def is_words(cell: str) -> bool:
    """Whether the cell is mostly letters."""
    return sum(map(str.isalpha, cell)) > len(cell) / 2


def with_header(table: Table, names: Mapping[str, FieldNames]) -> Table:
    """Finds a header that `read_table` took for data, since that knows only the headers of calls, units and boxes."""
    named_now = _count_names(table.headers, names) if table.headed else 0
    if named_now >= _NAMES_IN_A_SURE_HEADER:
        return table
    to_beat = max(named_now, len(table.headers) // 2)
    for place, row in enumerate(table.rows[:_ROWS_SEARCHED_FOR_A_HEADER]):
        if _count_names(row.cells, names) > to_beat and not any(map(is_phone, row.cells)):
            return replace(table, headers=unique_headers(row.cells), rows=table.rows[place + 1 :], headed=True)
    return table


def _count_names(cells: Iterable[str], names: Mapping[str, FieldNames]) -> int:
    """How many of the cells are likely to name a field."""
    count = 0
    for cell in filter(None, cells):
        if any(name_score(cell, field) >= LIKELY for field in names.values()):
            count += 1
    return count


def find_columns(
    table: Table,
    fields: Mapping[str, str],
    names: Mapping[str, FieldNames],
    score: Score,
    mapping: Mapping[str, str] | None,
) -> dict[str, str]:
    """The header of each field's column. `mapping` overrides the guess field by field; "" switches a field off."""
    columns = [
        ColumnSample(header, list(map(known_value, sample.cells))) for header, sample in column_samples(table).items()
    ]
    scores = {}
    for field in fields:
        for column in columns:
            header_score = name_score(column.header, names[field]) if table.headed else 0
            if column.values:
                scores[field, column.header] = score(field, column, header_score)
            else:
                scores[field, column.header] = empty_column_score(header_score)
    chosen = checked_mapping(mapping, fields, table.headers)
    return in_field_order(assign_columns(scores, chosen), fields)


def cell_reader(
    table: Table, fields: Mapping[str, str], mapping: Mapping[str, str]
) -> Callable[[TextRow], dict[str, str]]:
    """A function that gives a row's text for every field, with "" for a field that has no column."""
    places = column_places(table, mapping)
    blank = dict.fromkeys(fields, "")

    def cells_of(row: TextRow) -> dict[str, str]:
        return blank | {field: known_value(row.cells[place]) for field, place in places.items()}

    return cells_of


def nameless_row(row: TextRow, noun: str) -> Skipped:
    return Skipped(row.line, with_cells(f"it names no {noun}", row))
