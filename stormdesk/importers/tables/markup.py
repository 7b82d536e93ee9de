"""A table from HTML or Excel's 2003 XML, which web reports often save under the name .xls."""

from html.parser import HTMLParser

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import MOST_COLUMNS, Table, TextRow, table_from
from stormdesk.importers.tables.workbooks import best_table
from stormdesk.model.errors import Refusal

_CHUNK = 1 << 20
_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")


def markup_table(text: str, progress: Progress) -> Table:
    if "<table" not in text[:_CHUNK].lower():
        raise Refusal("it is a web page or XML with no table in it. Export CSV, xlsx or JSON")
    parser = _Tables()
    for start in range(0, len(text), _CHUNK):
        if progress:
            progress(start / len(text))
        parser.feed(text[start : start + _CHUNK])
    parser.close()
    grids = ([TextRow(n, [tidy(cell) for cell in row]) for n, row in enumerate(grid, 1)] for grid in parser.grids)
    filled = [rows for rows in grids if any(any(row.cells) for row in rows)]
    return best_table({f"table {n}": table_from(rows, Doubts()) for n, rows in enumerate(filled, 1)})


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[list[list[str]]] = []
        self._open: list[list[list[str]]] = []
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.grids.append([])
            self._open.append(self.grids[-1])
        if tag in ("table", *_ROWS):
            self._cell = None
        if tag in _ROWS and self._open:
            self._open[-1].append([])
        elif tag in _CELLS and self._open and self._open[-1]:
            sizes = {
                name: min(int(size), MOST_COLUMNS)
                for name, size in attrs
                if size and size[:9].isdecimal() and len(size) < 9
            }
            row = self._open[-1][-1]
            row += [""] * (sizes.get("ss:index", 0) - 1 - len(row))
            self._cell = len(row)
            row += [""] * max(sizes.get("colspan", 1), 1 + sizes.get("ss:mergeacross", 0))
        elif tag in ("br", "p", "div"):
            self._add("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", *_ROWS, *_CELLS):
            self._cell = None
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        self._add(data)

    def _add(self, text: str) -> None:
        if self._cell is not None:
            self._open[-1][-1][self._cell] += text
