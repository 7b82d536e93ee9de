"""Finding the table of records in a web page, among the tables that only lay the page out."""

import re
from dataclasses import replace

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.grid import (
    HEAD_ROWS,
    SURE_NAMES,
    Table,
    TextRow,
    count_field_names,
    find_header,
    is_stamp,
    table_from,
)
from stormdesk.importers.tables.limits import MOST_TABLES, check_cells_added
from stormdesk.importers.tables.markup.grids import Grid, GridRow, Grids
from stormdesk.importers.tables.markup.html_text import html_text
from stormdesk.importers.tables.markup.parsing import parse_html, parse_xml
from stormdesk.importers.tables.server_errors import TROUBLE
from stormdesk.importers.tables.sheets import best_table
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief

NO_CALLS = re.compile(
    r"\bno (?:(?:active|current|open|pending|recent|matching|fire|ems|traffic|or|and)[ /]){0,4}"
    r"(?:incidents|calls|events|records|results|rows|dispatches|data to display)\b",
    re.IGNORECASE,
)
_STILL_LOADING = re.compile(r"\b(?:loading|please wait|enable javascript|no data available)\b|\{\{", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<(?P<slash>/?)table\b", re.IGNORECASE)
_PAGE_START = re.compile(r"<(?:html|body)\b", re.IGNORECASE)
_PAGE_END = re.compile(r"</(?:html|body)\b", re.IGNORECASE)
_EXCEL_TIME = re.compile(r"1899-12-3[01]T(?P<clock>[\d:]{8})\.000")
_FILLED_BY_SCRIPT = "The table has no rows. If a browser shows some, a script adds them, and they cannot be read."
_MAY_BE_CUT_SHORT = "The page has no closing tag, and may have been cut short."
_NAMES_THAT_OUTWEIGH_A_TITLE = 3


def html_table(text: str, progress: Progress) -> Table:
    page = Grids(is_html=True)
    parse_html(text, page, progress)
    has_its_end = bool(_PAGE_END.search(text))
    slashes = _TABLE_TAG.findall(text)
    if not has_its_end and slashes.count("") > slashes.count("/"):
        raise Refusal("it is a web page that is cut short in the middle of a table")

    tables = _tables_in(page.grids, "table")
    filled = [table for table in tables.values() if table.rows]
    if all(_count_names(table) < _NAMES_THAT_OUTWEIGH_A_TITLE for table in filled):
        _check_is_no_error(page)
    of_records = {name: table for name, table in tables.items() if _count_names(table) >= SURE_NAMES}
    may_be_cut_short = not has_its_end and bool(_PAGE_START.search(text))
    if not of_records and not may_be_cut_short and _says_no_calls(text, page, filled):
        return Table([], [])
    if not tables:
        raise Refusal("it is a web page with no table in it")

    table = best_table(of_records or tables, "Tables")
    if may_be_cut_short:
        if not table.rows:
            raise Refusal("it is a web page that is cut short")
        return replace(table, cut_short=True, warnings=(*table.warnings, _MAY_BE_CUT_SHORT))
    if not table.rows:
        return _checked_empty(table, page)
    return table


def excel_xml_table(text: str, progress: Progress) -> Table:
    book = Grids(is_html=False)
    parse_xml(text, book, progress)
    for grid in book.grids:
        for row in grid.rows:
            row.cells = [_EXCEL_TIME.sub(r"\g<clock>", cell) for cell in row.cells]  # a time of day has a dummy date
    return best_table(_tables_in(book.grids, "sheet"), "Sheets")


def _count_names(table: Table) -> int:
    return count_field_names(table.headers) if table.headed else 0


def _check_is_no_error(page: Grids) -> None:
    if page.asks_for_password:
        raise Refusal("it is a sign-in page")
    for heading in page.headings:
        if TROUBLE.search(heading):
            raise Refusal(f'it is a sign-in or error page, headed "{brief(heading)}"')


def _says_no_calls(text: str, page: Grids, tables: list[Table]) -> bool:
    """On a page with a script, the words may only hold the place of a list that the script fetches."""
    if page.has_script or any(is_stamp(cell) for table in tables for row in table.rows[:3] for cell in row.cells):
        return False
    seen = html_text(text)
    return bool(NO_CALLS.search(seen)) and not TROUBLE.search(seen)


def _checked_empty(table: Table, page: Grids) -> Table:
    """A header with nothing under it is a quiet night, unless the page says that it has yet to be filled."""
    lone_cells = [" ".join(row.cells).strip() for grid in page.grids for row in grid.rows if _is_lone(row)]
    for cell in lone_cells:
        if _STILL_LOADING.search(cell) or TROUBLE.search(cell):
            raise Refusal(f'its table has no rows, and says "{brief(cell)}"')
    if not _count_names(table):
        raise Refusal("it is a web page with no table of records in it")
    if page.has_script and not any(map(NO_CALLS.search, lone_cells)):
        return replace(table, warnings=(*table.warnings, _FILLED_BY_SCRIPT))
    return table


def _is_lone(row: GridRow) -> bool:
    return len(row.cells) - row.cells.count("") == 1


def _tables_in(grids: list[Grid], noun: str) -> dict[str, Table]:
    """The tables by name."""
    for grid in grids:
        grid.rows = [row for row in grid.rows if any(map(value_or_blank, row.cells))]
    filled = _with_bodies_joined([grid for grid in grids if grid.rows])
    if len(filled) > MOST_TABLES:
        raise Refusal(f"it is over the limit of {MOST_TABLES:,} tables")
    tables: dict[str, Table] = {}
    for number, grid in enumerate(filled, 1):
        name = brief(grid.title)
        if not name or name in tables:
            name = f"{noun} {number}"
        doubts = Doubts()
        rows = _text_rows(grid.rows, doubts)
        if any(character.isalnum() for row in rows for cell in row.cells for character in cell):
            tables[name] = table_from(rows, doubts)
    return tables


def _with_bodies_joined(grids: list[Grid]) -> list[Grid]:
    """A page whose rows scroll under a fixed header has the header in one table, and the rows in the next ones."""
    joined: list[Grid] = []
    header: list[str] = []  # of the last table, if it had no rows of its own
    for grid in grids:
        first = grid.rows[0].cells
        is_headed = count_field_names(first) >= SURE_NAMES
        if header and not is_headed and len(header) / 2 < len(first) <= len(header):
            joined[-1].rows += grid.rows
        else:
            joined.append(grid)
            header = first if is_headed and len(grid.rows) == 1 else []
    return joined


def _text_rows(rows: list[GridRow], doubts: Doubts) -> list[TextRow]:
    """Below the header, a cell across the table is a heading, a footer, or a remark on the row above it."""
    numbered = [TextRow(number, row.cells) for number, row in enumerate(rows, 1)]
    start, headed = find_header(numbered[:HEAD_ROWS])
    if not headed or len(rows[start].cells) == 1:
        return numbered
    body = [(line, row) for line, row in enumerate(rows, 1) if line > start + 1 and not _says_it_is_empty(row)]
    kept = numbered[: start + 1]
    remarks: dict[int, list[str]] = {}  # by the place of their row among those kept
    has_remarks = bool(body) and not body[0][1].is_banner and any(row.is_banner for _, row in body[:-1])
    for line, row in body:
        is_footer = row.in_footer and (row.is_banner or not any(map(is_stamp, row.cells)))
        if is_footer or (row.is_banner and not has_remarks):
            doubts.add("A heading or footer was left out", line, brief(" ".join(row.cells).strip(), 40))
        elif row.is_banner:
            remarks.setdefault(len(kept) - 1, []).append(row.cells[-1])
        else:
            kept.append(TextRow(line, row.cells))
    return _with_remarks(kept, {start: ["Remarks"], **remarks}) if remarks else kept


def _says_it_is_empty(row: GridRow) -> bool:
    return _is_lone(row) and bool(NO_CALLS.search(row.cells[-1]))


def _with_remarks(rows: list[TextRow], remarks: dict[int, list[str]]) -> list[TextRow]:
    """The rows with the remarks in one more column."""
    width = max(len(row.cells) for row in rows)
    check_cells_added(sum(width - len(row.cells) for row in rows))
    for place, lines in remarks.items():
        row = rows[place]
        padding = [""] * (width - len(row.cells))
        rows[place] = TextRow(row.line, [*row.cells, *padding, "\n".join(lines)])
    return rows
