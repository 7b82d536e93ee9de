"""A table flowed over as many pages as it needs, with its header on each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from stormdesk.reports.document import Cell, Row, Strip, Table, quiet, strong
from stormdesk.reports.pdf.flow import FEWEST_LINES, Flow
from stormdesk.reports.pdf.lines import Line, one_line, set_cell, side_by_side
from stormdesk.reports.pdf.page import Rule, Shade

_PAD_X, _PAD_Y = 3.5, 2.5
_HANDWRITING = 36.0  # half an inch: two lines of small writing, or one made in a moving vehicle
_KEPT_WHOLE = 12  # a row of up to this many lines moves to the next page sooner than be cut


class TableFlow:
    def __init__(self, flow: Flow, table: Table) -> None:
        self.flow, self.table = flow, table
        scale = (flow.frame.right - flow.frame.left) / sum(column.width for column in table.columns)
        self.edges = list(accumulate((column.width * scale for column in table.columns), initial=flow.frame.left))
        self.header = self._set([[Strip([strong(part) for part in column.heading])] for column in table.columns])
        self.fresh = True  # no row is yet under the latest header

    def place(self) -> Iterator[None]:
        """Yields after each row."""
        flow, table = self.flow, self.table
        first = self._first_part(self._set_row(table.rows[0])) if table.rows else _HANDWRITING
        flow.start_block(flow.heading_height + self._height(len(self.header)) + first)
        self._head(table.remark)
        for row in table.rows:
            self._row(row)
            yield
        self._spare_rows()

    def _set(self, cells: Sequence[Cell]) -> list[Line]:
        return side_by_side(
            set_cell(cell, left + _PAD_X, right - left - 2 * _PAD_X, self.flow.size)
            for cell, (left, right) in zip(cells, pairwise(self.edges), strict=True)
        )

    def _set_row(self, row: Row) -> tuple[list[Line], int]:
        """Its lines, and how many of them are its cells'."""
        lines = self._set(row.cells) or [[]]
        # A wide first column would squeeze what runs below.
        left = self.edges[1] if self.edges[1] - self.edges[0] < (self.edges[-1] - self.edges[0]) / 5 else self.edges[0]
        return lines + set_cell(row.below, left + _PAD_X, self.edges[-1] - left - 2 * _PAD_X, self.flow.size), len(
            lines
        )

    def _height(self, lines: int) -> float:
        return lines * self.flow.leading + 2 * _PAD_Y

    def _first_part(self, row: tuple[list[Line], int]) -> float:
        """The least of a row that may end a page."""
        lines, across = row
        least = max(FEWEST_LINES, min(across + 1, _KEPT_WHOLE))
        return self._height(len(lines) if len(lines) <= _KEPT_WHOLE else least)

    def _row(self, row: Row) -> None:
        flow = self.flow
        lines, across = self._set_row(row)
        if self._first_part((lines, across)) > flow.room and not self.fresh:
            self._turn()
        start = 0
        while True:
            # Two lines at the least, so that even a page with no room left moves the row on.
            end = start + max(2, int((flow.room - 2 * _PAD_Y + 0.01) / flow.leading))
            self._band(lines[start:end], across - start)
            if end >= len(lines):
                return
            start = end
            self._turn()
            if row.name:
                flow.y += _PAD_Y
                words = quiet(f"{row.name}, continued")
                flow.write([[one_line(words, self.edges[0] + _PAD_X, flow.frame.width / 2, flow.size)]])

    def _band(self, lines: Sequence[Line], across: int) -> None:
        flow, top = self.flow, self.flow.y
        flow.y += _PAD_Y
        flow.write(lines)
        flow.y += _PAD_Y
        self._rules(top, min(flow.y, top + self._height(across) - (_PAD_Y if across < len(lines) else 0)))

    def _spare_rows(self) -> None:
        flow, left = self.flow, self.table.spare_rows
        while left > 0 or (self.table.fills_page and flow.room >= _HANDWRITING):
            if flow.room < _HANDWRITING and not self.fresh:
                self._turn()
            fit = max(1, int(flow.room / _HANDWRITING))
            count = fit if self.table.fills_page else min(fit, left)
            height = max(_HANDWRITING, flow.room / fit) if self.table.fills_page else _HANDWRITING
            for _ in range(count):
                flow.y += height
                self._rules(flow.y - height, flow.y)
            left -= count

    def _rules(self, top: float, columns_end: float) -> None:
        rules, y, ruled = self.flow.page.rules, self.flow.y, self.table.ruled
        rules.append(Rule(self.edges[0], y, self.edges[-1], y, 0.5, 0.3 if ruled else 0.6))
        if ruled and columns_end > top:
            rules += [Rule(x, top, x, columns_end, 0.5, 0.3) for x in self.edges]
        self.fresh = False

    def _turn(self) -> None:
        self.flow.turn()
        self._head("continued")

    def _head(self, remark: str) -> None:
        flow = self.flow
        flow.heading(self.table.heading, remark)
        if self.header:
            height = self._height(len(self.header))
            flow.page.shades.append(Shade(self.edges[0], flow.y, self.edges[-1] - self.edges[0], height, 0.9))
        flow.page.rules.append(Rule(self.edges[0], flow.y, self.edges[-1], flow.y, 0.5, 0.3))
        if self.header:
            self._band(self.header, len(self.header))
        self.fresh = True
