"""Reading a table from HTML or Excel's 2003 XML, which web reports often save under the name .xls."""

from html.parser import HTMLParser

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import MOST_COLUMNS, Table, TextRow, table_from
from stormdesk.importers.tables.workbooks import best_table
from stormdesk.model.errors import Refusal

_Grid = list[list[str]]
_Attributes = list[tuple[str, str | None]]

_CHUNK = 1 << 20  # characters
_ROW_TAGS = ("tr", "row")
_CELL_TAGS = ("td", "th", "cell")
_LINE_BREAK_TAGS = ("br", "p", "div")
_MOST_DIGITS = 8  # in a number of columns


def markup_table(text: str, progress: Progress) -> Table:
    if "<table" not in text[:_CHUNK].lower():
        raise Refusal("it is a web page or XML with no table in it. Export CSV, xlsx or JSON")
    parser = _TableParser()
    for start in range(0, len(text), _CHUNK):
        if progress:
            progress(start / len(text))
        parser.feed(text[start : start + _CHUNK])
    parser.close()

    tables: dict[str, Table] = {}
    for grid in parser.grids:
        rows = [TextRow(number, list(map(tidy, cells))) for number, cells in enumerate(grid, 1)]
        if any(any(row.cells) for row in rows):
            tables[f"table {len(tables) + 1}"] = table_from(rows, Doubts())
    return best_table(tables)


class _TableParser(HTMLParser):
    """A parser that collects the cells of every table, including tables within tables."""

    def __init__(self) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._open_grids: list[_Grid] = []  # the innermost last
        self._open_cell: int | None = None  # its place in the innermost table's last row

    def handle_starttag(self, tag: str, attrs: _Attributes) -> None:
        if tag == "table":
            self._open_cell = None
            self.grids.append([])
            self._open_grids.append(self.grids[-1])
        elif tag in _ROW_TAGS:
            self._open_cell = None
            if self._open_grids:
                self._open_grids[-1].append([])
        elif tag in _CELL_TAGS:
            if self._open_grids and self._open_grids[-1]:
                self._start_cell(self._open_grids[-1][-1], attrs)
        elif tag in _LINE_BREAK_TAGS:
            self.handle_data("\n")

    def _start_cell(self, row: list[str], attrs: _Attributes) -> None:
        """Excel's XML may skip blank cells by giving the next one's index, and a cell may span several columns."""
        numbers = {}
        for name, text in attrs:
            if text and text.isdecimal() and len(text) <= _MOST_DIGITS:
                numbers[name] = min(int(text), MOST_COLUMNS)
        blanks_skipped = numbers.get("ss:index", 0) - 1 - len(row)
        row += [""] * blanks_skipped
        self._open_cell = len(row)
        span = max(numbers.get("colspan", 1), 1 + numbers.get("ss:mergeacross", 0))
        row += [""] * span

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", *_ROW_TAGS, *_CELL_TAGS):
            self._open_cell = None
        if tag == "table" and self._open_grids:
            self._open_grids.pop()

    def handle_data(self, data: str) -> None:
        if self._open_cell is not None:
            row = self._open_grids[-1][-1]
            row[self._open_cell] += data
