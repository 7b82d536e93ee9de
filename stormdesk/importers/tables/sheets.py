"""Choosing among the sheets of a workbook, or the tables of a web page."""

from dataclasses import replace

from stormdesk.importers.calls.own_table import is_own_export
from stormdesk.importers.tables.grid import (
    LIST_COLUMN,
    SURE_NAMES,
    Table,
    TextRow,
    count_field_names,
    parts_open_from_past,
    unique_headers,
)
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some


def best_table(sheets: dict[str, Table], plural: str) -> Table:
    """The sheet that names the most fields, with the rows of any others that have the same columns."""
    if not sheets:
        raise Refusal("it is empty")
    own_exports = [table for table in sheets.values() if is_own_export(table.headers)]
    if own_exports:
        first = own_exports[0]
        return replace(first, rows=_all_rows([table for table in own_exports if table.headers == first.headers]))

    best = max(sheets.values(), key=_merit)
    if len(sheets) == 1:
        return best
    columns = list(map(squashed, best.headers))
    alike = {name: table for name, table in sheets.items() if list(map(squashed, table.headers)) == columns}
    read = [f'"{name}"' for name in alike]
    unread = [f'"{name}"' for name in sheets if name not in alike]
    which_were_read = f"{plural} read: {some(read)}."
    if unread:
        which_were_read += f" Not read: {some(unread)}."
    tables = list(alike.values())
    if parts_open_from_past(list(alike)):
        best = _with_list_column(best, "")
        tables = [_with_list_column(table, name) for name, table in alike.items()]
    return replace(
        best,
        rows=_all_rows(tables),
        warnings=(which_were_read, *(warning for table in tables for warning in table.warnings)),
        skipped=tuple(row for table in tables for row in table.skipped),
    )


def _with_list_column(table: Table, name: str) -> Table:
    rows = [TextRow(row.line, [*row.cells, name]) for row in table.rows]
    return replace(table, headers=unique_headers([*table.headers, LIST_COLUMN]), rows=rows)


def _merit(table: Table) -> tuple[bool, int, int]:
    """A sheet with a header and rows beats an empty template, however many fields that names."""
    names = count_field_names(table.headers) if table.headed else 0
    is_a_filled_table = bool(table.rows) and names >= SURE_NAMES
    return is_a_filled_table, names, len(table.rows)


def _all_rows(tables: list[Table]) -> list[TextRow]:
    return [row for table in tables for row in table.rows]
