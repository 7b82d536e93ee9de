"""Choosing among the sheets of a workbook, or the tables of a web page, and joining the pages of a list."""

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
from stormdesk.importers.tables.limits import check_cells_added, check_width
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


def joined_pages(pages: list[Table]) -> Table:
    """One list from its pages. A row that is added or removed between two of them makes another repeat or be missed."""
    filled = [page for page in pages if page.rows] or pages[:1]
    headers = list(dict.fromkeys(header for page in filled for header in page.headers))
    check_width(len(headers))
    check_cells_added(sum(len(page.rows) * (len(headers) - len(page.headers)) for page in filled))
    rows: list[TextRow] = []
    for page in filled:
        known = {tuple(row.cells) for row in rows}
        lines_before = rows[-1].line if rows else 0
        for row in page.rows:
            by_header = dict(zip(page.headers, row.cells, strict=True))
            cells = [by_header.get(header, "") for header in headers]
            if tuple(cells) not in known:
                rows.append(TextRow(lines_before + row.line, cells))
    return replace(
        filled[0],
        headers=headers,
        rows=rows,
        warnings=tuple(dict.fromkeys(warning for page in pages for warning in page.warnings)),
        skipped=tuple(row for page in pages for row in page.skipped),
        cut_short=any(page.cut_short for page in filled),
        may_lack_rows=True,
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
