"""Gathering the cells of every table in a web page, or of every sheet in Excel's 2003 XML."""

from stormdesk.importers.tables.limits import MOST_COLUMNS, check_cells_added, check_width
from stormdesk.importers.tables.markup.html_text import BLOCK_TAGS, UNSEEN_TAGS, seen_text, unwrapped
from stormdesk.importers.tables.markup.parsing import Attributes, Listener, local_name

_ROW_TAGS = ("tr", "row")
_CELL_TAGS = ("td", "th", "cell")
_HEADING_TAGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
_UNSEEN_TAGS = UNSEEN_TAGS | {"comment"}  # Excel's remark on a cell
_MOST_DIGITS = 8  # in a number of rows or columns
_WIDEST_IN_A_CELL = 2  # columns
_DEEPEST_IN_A_CELL = 8  # tables within tables


class GridRow:
    """The cells of one row, each in its own column."""

    def __init__(self, *, in_footer: bool) -> None:
        self.cells: list[str] = []
        self.in_footer = in_footer
        self.is_banner = False  # its only text is in a cell that spans columns
        self.own_columns: list[int] = []  # those of its filled cells that do not come from a row above


class Grid:
    """One table as it is being read, with the cells that span rows or columns laid out."""

    def __init__(self, title: str) -> None:
        self.title = title  # the sheet's name, the caption, or the heading above
        self.rows: list[GridRow] = []
        self.in_footer = False
        self.pieces: list[str] | None = None  # of the text of the cell that is open
        self.cells_added = 0
        self._next_column = 0
        self._columns_spanned = 1
        self._rows_spanned = 1
        self._from_above: dict[int, tuple[str, int]] = {}  # by column: the text, and how many more rows it covers
        self._covered: set[int] = set()  # the columns of this row that a cell above spans

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append(GridRow(in_footer=self.in_footer))
        self._next_column = 0
        self._covered = set(self._from_above)
        self.cells_added += len(self._covered)
        for column, (text, rows_left) in list(self._from_above.items()):
            self._put(column, text)
            if rows_left > 1:
                self._from_above[column] = (text, rows_left - 1)
            else:
                del self._from_above[column]

    def start_cell(self, attributes: Attributes) -> None:
        """Excel's XML skips blank cells by giving the next one's index."""
        self.end_cell()
        if not self.rows:
            self.start_row()
        numbers = _numbers_in(attributes)
        self._next_column = max(self._next_column, numbers.get("index", 0) - 1)
        while self._next_column in self._covered:
            self._next_column += 1
        self._columns_spanned = min(max(numbers.get("colspan", 1), 1 + numbers.get("mergeacross", 0)), MOST_COLUMNS)
        self._rows_spanned = max(numbers.get("rowspan", 1), 1 + numbers.get("mergedown", 0))
        self.pieces = []

    def end_cell(self) -> None:
        if self.pieces is None:
            return
        text = seen_text(self.pieces)
        self.pieces = None
        row = self.rows[-1]
        if text:
            row.is_banner = self._columns_spanned > 1 and not row.cells
            row.own_columns.append(self._next_column)
            self._put(self._next_column, text)
        if self._rows_spanned > 1:
            self.cells_added += self._columns_spanned
            for column in range(self._next_column, self._next_column + self._columns_spanned):
                self._from_above[column] = (text if column == self._next_column else "", self._rows_spanned - 1)
        self._next_column += self._columns_spanned

    def end_section(self) -> None:
        """No cell spans from a table's head into its body."""
        self.end_cell()
        self._from_above.clear()
        self.in_footer = False

    def _put(self, column: int, text: str) -> None:
        if not text:
            return
        check_width(column + 1)
        cells = self.rows[-1].cells
        self.cells_added += max(0, column - len(cells))
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


class Grids(Listener):
    """A listener that gathers every table, including tables within tables, and what else tells what a page is."""

    def __init__(self, *, is_html: bool) -> None:
        self.grids: list[Grid] = []
        self.headings: list[str] = []  # with the page's title
        self.asks_for_password = False
        self.has_script = False
        self._is_html = is_html
        self._open: list[Grid] = []  # the innermost last
        self._unseen = 0  # how many tags are open, from the outermost that is not shown
        self._heading: list[str] | None = None  # the pieces of the one that is open
        self._next_title = ""
        self._cells_added = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local_name(tag).lower()
        if self._unseen or _is_unseen(tag, attributes):
            self._unseen += 1
        if tag == "table":
            self._open.append(Grid(self._next_title))
            self.grids.append(self._open[-1])
            self._next_title = ""
        elif self._open and (tag in _CELL_TAGS or tag in _ROW_TAGS):
            self._start_row_or_cell(tag, attributes)
        elif self._open and tag == "tfoot":
            self._open[-1].in_footer = True
        else:
            self._start_other(tag, attributes)

    def _start_row_or_cell(self, tag: str, attributes: Attributes) -> None:
        grid = self._open[-1]
        if tag in _ROW_TAGS:
            grid.start_row()
        else:
            grid.start_cell(attributes)
        self._cells_added += grid.cells_added
        grid.cells_added = 0
        check_cells_added(self._cells_added)

    def _start_other(self, tag: str, attributes: Attributes) -> None:
        if tag in _HEADING_TAGS or tag == "title":
            self._heading = []
        elif tag == "worksheet":
            self._next_title = next((name for key, name in attributes.items() if key.endswith("Name")), "")
        elif tag == "script":
            self.has_script = True
        elif tag == "input" and attributes.get("type", "").lower() == "password":
            self.asks_for_password = True
        if tag in BLOCK_TAGS:
            self._add("\n")

    def end(self, tag: str) -> None:
        tag = local_name(tag).lower()
        self._unseen = max(0, self._unseen - 1)
        if tag in _HEADING_TAGS or tag == "title":
            self._end_heading(tag)
        if not self._open:
            return
        if tag in _CELL_TAGS:
            self._open[-1].end_cell()
        elif tag in ("thead", "tbody", "tfoot"):
            self._open[-1].end_section()
        elif tag == "table":
            self._end_table()
        elif tag in BLOCK_TAGS:
            self._add("\n")

    def _end_heading(self, tag: str) -> None:
        heading = seen_text(self._heading or [])
        self._heading = None
        self.headings.append(heading)
        if tag == "caption" and self._open:
            self._open[-1].title = heading
        elif tag != "title":
            self._next_title = heading

    def _end_table(self) -> None:
        """A narrow table within a cell, such as a list of units, is also that cell's text."""
        grid = self._open.pop()
        grid.end_cell()
        is_in_a_row_of_data = bool(self._open) and len(self._open[-1].rows) > 1 and len(self._open) < _DEEPEST_IN_A_CELL
        if is_in_a_row_of_data and all(len(row.cells) <= _WIDEST_IN_A_CELL for row in grid.rows):
            self._add("".join(f"\n{' '.join(row.cells)}\n" for row in grid.rows))

    def data(self, text: str) -> None:
        if self._heading is not None:
            self._heading.append(text)
        if not self._unseen:
            self._add(unwrapped(text) if self._is_html else text)

    def _add(self, text: str) -> None:
        if self._open and self._open[-1].pieces is not None:
            self._open[-1].pieces.append(text)


def _is_unseen(tag: str, attributes: Attributes) -> bool:
    """Sortable tables hide a key in each cell, which would run into its text."""
    if tag == "span":
        return "hidden" in attributes or "display:none" in attributes.get("style", "").replace(" ", "")
    return tag in _UNSEEN_TAGS


def _numbers_in(attributes: Attributes) -> dict[str, int]:
    numbers = {}
    for name, value in attributes.items():
        digits = value.strip()
        if digits.isdecimal() and len(digits) <= _MOST_DIGITS:
            numbers[local_name(name).lower()] = int(digits)
    return numbers
