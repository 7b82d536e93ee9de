"""A table flowed over as many pages as it needs, with its header on each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from msgspec import Struct

from stormdesk.reports.document import Cell, DocumentTable, TableRow, quiet
from stormdesk.reports.pdf.flow import BETWEEN_BLOCKS, FEWEST_LINES, PageFlow
from stormdesk.reports.pdf.lines import Line, one_line, set_cell, side_by_side
from stormdesk.reports.pdf.page import RuledLine, Shade

_PAD_X = 3.5
_PAD_Y = 2.5
_HANDWRITING = 36.0  # a spare row's height: two lines of small writing, or one made in a moving vehicle
_KEPT_WHOLE = 12  # a row of up to this many lines moves to the next page, and is not cut
_TALLEST_HEADER = 8  # lines, so that a long heading on a narrow column leaves room for the rows
_SHORT_TABLE = 8  # rows. Such a table is not split, so that totals stay under what they add up.
_FEWEST_ROWS = 3  # with which a table may start at the foot of a page

_RULE_WEIGHT = 0.5
_DARK_RULE = 0.3
_LIGHT_RULE = 0.6
_HEADER_SHADE = 0.9


class _SetRow(Struct, frozen=True):
    """A row broken into lines."""

    lines: list[Line]
    cell_lines: int  # how many of them come before the text that runs below the cells


class TableFlow:
    """The placing of one table on the pages."""

    def __init__(self, flow: PageFlow, table: DocumentTable) -> None:
        self._flow = flow
        self._table = table
        scale = flow.frame.text_width / sum(column.width for column in table.columns)
        widths = (column.width * scale for column in table.columns)
        self._edges = list(accumulate(widths, initial=flow.frame.left))  # of the columns, from left to right
        headings = self._set_cells([column.header_cell for column in table.columns])
        self._header = side_by_side(headings)[:_TALLEST_HEADER]
        self._caption = flow.set_caption(table.caption)
        self._just_headed = True  # no row is yet under the latest header, so a new page would give no more room
        self.spares = 0  # how many spare rows have been placed

    @property
    def box_height(self) -> float:
        """The height of a table that is only a row or two to be written in, such as a signature. Otherwise 0."""
        table = self._table
        if table.rows or table.fills_page or not 0 < table.spare_rows < _FEWEST_ROWS:
            return 0
        return self._head_height + table.spare_rows * _HANDWRITING

    def place(self, followed_by: float = 0) -> Iterator[None]:
        """Place the table, yielding after each row.

        `followed_by` is the height of what comes next and must not be alone on its page. The table's last rows go
        to that page with it.
        """
        table = self._table
        next_block = 0.0
        if followed_by and table.rows and not table.fills_page:
            next_block = followed_by + BETWEEN_BLOCKS
        last_rows = []
        if next_block and not table.spare_rows:
            last_rows = self._last_rows_heights()

        self._flow.start_block(self._head_height + self._opening_height(len(last_rows), next_block))
        self._write_head(table.remark)
        for number, row in enumerate(table.rows, 1):
            rows_to_come = len(table.rows) - number
            self._place_row(row, self._height_kept_after(rows_to_come, last_rows, next_block))
            yield
        self._place_spare_rows(next_block)
        if self._caption:
            self._flow.y += 2 * _PAD_Y
            self._flow.write_across_pages(self._caption)

    # Measuring

    @property
    def _head_height(self) -> float:
        return self._flow.heading_height + self._height_of(len(self._header))

    @property
    def _caption_height(self) -> float:
        if self._caption:
            return self._height_of(len(self._caption))
        return 0

    def _height_of(self, lines: int) -> float:
        return lines * self._flow.leading + 2 * _PAD_Y

    def _least_height(self, row: _SetRow) -> float:
        """The least of a row that may end a page."""
        if len(row.lines) <= _KEPT_WHOLE:
            return self._height_of(len(row.lines))
        cells_and_a_line = min(row.cell_lines + 1, _KEPT_WHOLE)
        return self._height_of(max(FEWEST_LINES, cells_and_a_line))

    def _opening_height(self, rows_kept_with_next: int, next_block: float) -> float:
        """How much must fit under the header for the table to start on this page: all of a short one."""
        first_rows = [self._least_height(self._set_row(row)) for row in self._table.rows[: _SHORT_TABLE + 1]]
        is_short = len(first_rows) <= _SHORT_TABLE and sum(first_rows) < self._flow.frame.height / 4
        if not is_short:
            return sum(first_rows[:_FEWEST_ROWS])
        height = (sum(first_rows) or _HANDWRITING) + self._caption_height
        if rows_kept_with_next == len(first_rows):
            height += next_block
        return height

    def _last_rows_heights(self) -> list[float]:
        """The heights of the last rows, which stay on one page with the next block. They take under a quarter page."""
        rows = self._table.rows
        if len(rows) > _SHORT_TABLE:
            rows = rows[-_FEWEST_ROWS:]
        heights = [self._height_of(len(self._set_row(row).lines)) for row in rows]
        while sum(heights) >= self._flow.frame.height / 4:
            heights.pop(0)
        return heights

    def _height_kept_after(self, rows_to_come: int, last_rows: list[float], next_block: float) -> float:
        """How much that follows a row must be on the same page as the row."""
        is_first_of_last_rows = rows_to_come == len(last_rows) - 1
        if is_first_of_last_rows:
            return sum(last_rows[1:]) + self._caption_height + next_block
        if rows_to_come:
            return 0
        if self._table.spare_rows:  # the last of those keeps the next block with it
            return self._caption_height
        return self._caption_height + next_block

    # Breaking text into lines

    def _set_cells(self, cells: Sequence[Cell]) -> list[list[Line]]:
        edges = pairwise(self._edges)
        return [self._set_between(cell, left, right) for cell, (left, right) in zip(cells, edges, strict=True)]

    def _set_between(self, cell: Cell, left: float, right: float) -> list[Line]:
        return set_cell(cell, left + _PAD_X, right - left - 2 * _PAD_X, self._flow.size)

    def _set_row(self, row: TableRow) -> _SetRow:
        columns = self._set_cells(row.cells)
        first = self._table.below_from
        above = side_by_side(columns[first:])
        below = self._set_between(row.below, self._edges[first], self._edges[-1])
        lines = side_by_side([*columns[:first], above + below])
        fewest_lines = 2 if self._table.ruled else 1  # a ruled table has room to write
        while len(lines) < fewest_lines:
            lines.append([])
        if below:
            return _SetRow(lines, cell_lines=len(above))
        return _SetRow(lines, cell_lines=len(lines))

    # Writing on the page

    def _place_row(self, row: TableRow, followed_by: float) -> None:
        """Write a row, over several pages if it is long."""
        flow = self._flow
        set_row = self._set_row(row)
        if self._least_height(set_row) + followed_by > flow.room and not self._just_headed:
            self._turn_page()
        start = 0
        while start < len(set_row.lines):
            if start:
                self._continue_row(row.name)
            lines_that_fit = int((flow.room - 2 * _PAD_Y + 0.01) / flow.leading)
            end = start + max(1, lines_that_fit)
            self._write_lines(set_row.lines[start:end], cell_lines=set_row.cell_lines - start)
            start = end

    def _continue_row(self, name: str) -> None:
        flow = self._flow
        self._turn_page()
        if name:
            note = one_line(quiet(f"{name}, continued"), self._edges[0] + _PAD_X, flow.frame.width / 2, flow.size)
            flow.y += _PAD_Y
            flow.write([[note]])

    def _write_lines(self, lines: Sequence[Line], cell_lines: int) -> None:
        """Write as much of a row as is on this page, with its rules."""
        flow = self._flow
        top = flow.y
        flow.y += _PAD_Y
        flow.write(lines)
        flow.y += _PAD_Y
        cells_bottom = flow.y
        if cell_lines < len(lines):
            cells_bottom = max(top, top + _PAD_Y + cell_lines * flow.leading)
        self._rule_row(top, cells_bottom)

    def _place_spare_rows(self, next_block: float) -> None:
        flow = self._flow
        fills_page = self._table.fills_page
        owed = self._table.spare_rows
        while owed > 0 or (fills_page and flow.room >= _HANDWRITING):
            # The last spare row is placed by itself, so that it can go to a new page with the next block.
            needed = _HANDWRITING
            if owed == 1:
                needed += next_block
            if flow.room < needed and not self._just_headed:
                self._turn_page()
            rows_that_fit = max(1, int(flow.room / _HANDWRITING))
            if fills_page:
                count = rows_that_fit
                height = max(_HANDWRITING, flow.room / rows_that_fit)
            else:
                wanted_now = max(1, owed - 1) if next_block else owed
                count = min(rows_that_fit, wanted_now)
                height = _HANDWRITING
            for _ in range(count):
                self._write_spare_row(height)
            owed -= count
            self.spares += count

    def _write_spare_row(self, height: float) -> None:
        """An empty row, with a box for each part of a column that has several headings."""
        flow = self._flow
        top = flow.y
        flow.y += height
        self._rule_row(top, flow.y)
        for column, (left, right) in zip(self._table.columns, pairwise(self._edges), strict=True):
            for part in range(1, len(column.heading)):
                x = left + (right - left) * part / len(column.heading)
                flow.page.rules.append(RuledLine(x, top, x, flow.y, _RULE_WEIGHT, _LIGHT_RULE))

    def _rule_row(self, top: float, cells_bottom: float) -> None:
        """Rule under a row and, in a ruled table, between its columns, but not through the text below its cells."""
        self._just_headed = False
        if not self._table.ruled:
            self._rule_across(_LIGHT_RULE)
            return
        self._rule_across(_DARK_RULE)
        for index, x in enumerate(self._edges):
            is_above_text = self._table.below_from < index < len(self._edges) - 1
            bottom = cells_bottom if is_above_text else self._flow.y
            self._flow.page.rules.append(RuledLine(x, top, x, bottom, _RULE_WEIGHT, _DARK_RULE))

    def _rule_across(self, gray: float) -> None:
        y = self._flow.y
        self._flow.page.rules.append(RuledLine(self._edges[0], y, self._edges[-1], y, _RULE_WEIGHT, gray))

    def _turn_page(self) -> None:
        self._flow.turn_page()
        self._write_head("continued")

    def _write_head(self, remark: str) -> None:
        """The table's heading, and its header row."""
        flow = self._flow
        flow.write_heading(self._table.heading, remark)
        self._rule_across(_DARK_RULE)
        if self._header:
            width = self._edges[-1] - self._edges[0]
            height = self._height_of(len(self._header))
            flow.page.shades.append(Shade(self._edges[0], flow.y, width, height, _HEADER_SHADE))
            self._write_lines(self._header, cell_lines=len(self._header))
        self._just_headed = True
