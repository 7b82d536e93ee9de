"""Finding the table of records in a web page, among the tables that only lay the page out."""

import re
from dataclasses import replace
from itertools import dropwhile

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
from stormdesk.importers.tables.limits import MOST_TABLES, check_cells_added, check_width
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
_HARMLESS = re.compile(r"\b(?:no|none|nothing|0|updated?|refresh\w*|as of|generated|printed)\b", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<(?P<slash>/?)table\b", re.IGNORECASE)
_PAGE_START = re.compile(r"<(?:html|body)\b", re.IGNORECASE)
_PAGE_END = re.compile(r"</(?:html|body)\b", re.IGNORECASE)
_EXCEL_TIME = re.compile(r"1899-12-3[01]T(?P<clock>[\d:]{8})\.000")
_FILLED_BY_SCRIPT = "If a browser shows calls, a script adds them, and they cannot be read"
_MAY_BE_CUT_SHORT = "The page has no closing tag, and may have been cut short."
_NAMES_OF_A_LIST = 3  # a header with this many outweighs a sign-in box elsewhere on the page
_ROWS_SAMPLED = 5
_CELLS_OF_A_CALL = 3  # when, what and where
_LONGEST_ADDED_TO = 5000  # characters


def html_table(text: str, progress: Progress) -> Table:
    page = Grids(is_html=True)
    parse_html(text, page, progress)
    has_its_end = bool(_PAGE_END.search(text))
    slashes = _TABLE_TAG.findall(text)
    if not has_its_end and slashes.count("") > slashes.count("/"):
        raise Refusal("it is a web page that is cut short in the middle of a table")
    may_be_cut_short = not has_its_end and bool(_PAGE_START.search(text))

    table = _table_of_records(text, page)
    if not may_be_cut_short:
        return table
    if not table.rows:
        raise Refusal("it is a web page that is cut short")
    return replace(table, cut_short=True, warnings=(*table.warnings, _MAY_BE_CUT_SHORT))


def _table_of_records(text: str, page: Grids) -> Table:
    grids = _named(page.grids, "table")
    tables = _tables_in(grids)
    headed = {name: table for name, table in tables.items() if _count_names(table) >= SURE_NAMES}
    most_names = max(map(_count_names, headed.values()), default=0)
    if most_names < _NAMES_OF_A_LIST:
        _check_is_no_error(page)
    if not headed and not any(map(_has_times, tables.values())) and _says_no_calls(text, page):
        return Table([], [])
    if not tables:
        raise Refusal("it is a web page with no table in it")

    # A menu or a search form may name fields too.
    lists = headed
    if any(map(_has_times, headed.values())):
        lists = {name: table for name, table in headed.items() if _has_times(table) or not table.rows}
    table = best_table(_with_columns_shared(lists or tables), "Tables")
    if table.rows:
        return table
    if not headed:
        raise Refusal("it is a web page with no table of records in it")
    return _checked_empty(table, [grids[name] for name in lists], page)


def excel_xml_table(text: str, progress: Progress) -> Table:
    book = Grids(is_html=False)
    parse_xml(text, book, progress)
    for grid in book.grids:
        for row in grid.rows:
            row.cells = [_EXCEL_TIME.sub(r"\g<clock>", cell) for cell in row.cells]  # a time of day has a dummy date
    return best_table(_tables_in(_named(book.grids, "sheet")), "Sheets")


def _count_names(table: Table) -> int:
    return count_field_names(table.headers) if table.headed else 0


def _check_is_no_error(page: Grids) -> None:
    if page.asks_for_password:
        raise Refusal("it is a sign-in page")
    for heading in page.headings:
        if TROUBLE.search(heading):
            raise Refusal(f'it is a sign-in or error page, headed "{brief(heading)}"')


def _has_times(table: Table) -> bool:
    return any(is_stamp(cell) for row in table.rows[:_ROWS_SAMPLED] for cell in row.cells)


def _says_no_calls(text: str, page: Grids) -> bool:
    """On a page with a script, the words may only hold the place of a list that the script fetches."""
    if page.has_script:
        return False
    seen = html_text(text)
    return bool(NO_CALLS.search(seen)) and not TROUBLE.search(seen)


def _checked_empty(table: Table, grids: list[Grid], page: Grids) -> Table:
    """A header with nothing under it is a quiet night, unless the page tells of trouble or has yet to be filled."""
    remarks = []
    for grid in grids:
        below_titles = dropwhile(_is_lone, grid.rows)
        remarks += [row.cells[-1] for row in below_titles if _is_lone(row)]
    for remark in remarks:
        if _STILL_LOADING.search(remark) or TROUBLE.search(remark) or not _HARMLESS.search(remark):
            raise Refusal(f'its table has no rows, and says "{brief(remark)}"')
    says_so = any(map(NO_CALLS.search, remarks))
    if not says_so:
        _check_is_no_error(page)
    if not page.has_script:
        return table
    if not says_so:
        raise Refusal(f"its table has no rows, and does not say that there are no calls. {_FILLED_BY_SCRIPT}")
    return replace(table, warnings=(*table.warnings, f"Its table says that there are no calls. {_FILLED_BY_SCRIPT}."))


def _is_lone(row: GridRow) -> bool:
    return len(row.cells) - row.cells.count("") == 1


def _with_columns_shared(tables: dict[str, Table]) -> dict[str, Table]:
    """Lists of open and of closed calls differ by a column or two. Each gets the other's, so that both are read."""
    widest = max(tables.values(), key=_count_names)
    alike = {}
    for name, table in tables.items():
        shared = [header for header in table.headers if header in widest.headers]
        if table.headed and count_field_names(shared) >= _NAMES_OF_A_LIST:
            alike[name] = table
    headers = list(dict.fromkeys(header for table in alike.values() for header in table.headers))
    check_width(len(headers))
    check_cells_added(sum(len(table.rows) * (len(headers) - len(table.headers)) for table in alike.values()))
    return tables | {name: _under(headers, table) for name, table in alike.items() if table.headers != headers}


def _under(headers: list[str], table: Table) -> Table:
    rows = []
    for row in table.rows:
        cells = dict(zip(table.headers, row.cells, strict=True))
        rows.append(TextRow(row.line, [cells.get(header, "") for header in headers]))
    return replace(table, headers=headers, rows=rows)


def _named(grids: list[Grid], noun: str) -> dict[str, Grid]:
    """Those that are not blank, by their titles or else their numbers."""
    for grid in grids:
        grid.rows = [row for row in grid.rows if any(map(_has_a_value, row.cells))]
    filled = _with_bodies_joined([grid for grid in grids if grid.rows])
    if len(filled) > MOST_TABLES:
        raise Refusal(f"it is over the limit of {MOST_TABLES:,} tables")
    named: dict[str, Grid] = {}
    for number, grid in enumerate(filled, 1):
        name = brief(grid.title)
        if not name or name in named:
            name = f"{name or noun} {number}"
        named[name] = grid
    return named


def _has_a_value(cell: str) -> bool:
    return any(map(str.isalnum, value_or_blank(cell)))


def _tables_in(grids: dict[str, Grid]) -> dict[str, Table]:
    tables = {}
    for name, grid in grids.items():
        doubts = Doubts()
        tables[name] = table_from(_text_rows(grid.rows, doubts), doubts)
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
        elif _adds_to(row, kept[-1]):
            kept[-1] = _with_addition(kept[-1], row)
        else:
            kept.append(TextRow(line, row.cells))
    if remarks:
        return _with_remarks(kept, {start: ["Remarks"], **remarks})
    return kept


def _adds_to(row: GridRow, above: TextRow) -> bool:
    """Whether a call's cells span down into this row, which has only one more unit or remark of its own."""
    spanned = len(row.cells) - row.cells.count("") - 1
    if len(row.own_columns) != 1 or spanned < _CELLS_OF_A_CALL or len(row.cells) != len(above.cells):
        return False
    return len(above.cells[row.own_columns[0]]) < _LONGEST_ADDED_TO


def _with_addition(above: TextRow, row: GridRow) -> TextRow:
    [column] = row.own_columns
    cells = list(above.cells)
    cells[column] += f"\n{row.cells[column]}"
    return TextRow(above.line, cells)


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
