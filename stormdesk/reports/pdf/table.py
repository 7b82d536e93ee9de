"""A table flowed over as many pages as it needs, with its header on each."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from stormdesk.reports.document import Cell, DocumentTable, Strip, TableRow, quiet, strong
from stormdesk.reports.pdf.flow import BETWEEN_BLOCKS, FEWEST_LINES, PageFlow
from stormdesk.reports.pdf.lines import Line, one_line, set_cell, side_by_side
from stormdesk.reports.pdf.page import RuledLine, Shade

_PAD_X, _PAD_Y = 3.5, 2.5
_HANDWRITING = 36.0  # half an inch: two lines of small writing, or one made in a moving vehicle
_KEPT_WHOLE = 12  # a row of up to this many lines moves to the next page sooner than be cut
_TALLEST_HEADER = 8  # lines, so that a long heading on a narrow column leaves room for the rows
_SHORT = 8  # rows. Such a table is not split, so that totals stay under what they add up.
_FEWEST_ROWS = 3  # with which a table may start at the foot of a page


class _SetRow(NamedTuple):
    lines: list[Line]
    across: int  # how many come before the text that runs below the cells


class TableFlow:
    def __init__(self, flow: PageFlow, table: DocumentTable) -> None:
        self.flow, self.table = flow, table
        scale = (flow.frame.right - flow.frame.left) / sum(column.width for column in table.columns)
        self.edges = list(accumulate((column.width * scale for column in table.columns), initial=flow.frame.left))
        headings = self._set([[strong(each.over), Strip([*map(strong, each.heading)])] for each in table.columns])
        self.header = side_by_side(headings)[:_TALLEST_HEADER]
        self.caption = flow.set_caption(table.caption)
        self.spares = 0  # how many spare rows it has been given
        self.fresh = True  # no row is yet under the latest header

    @property
    def box_height(self) -> float:
        """Of a table that is only a row or two to be written in, such as a signature. Nothing for any other."""
        table = self.table
        if table.rows or table.fills_page or not 0 < table.spare_rows < _FEWEST_ROWS:
            return 0
        return self.flow.heading_height + self._height(len(self.header)) + table.spare_rows * _HANDWRITING

    def place(self, followed_by: float = 0) -> Iterator[None]:
        """Yields after each row. Its last rows stay on one page with the `followed_by` points that come after it."""
        flow, table = self.flow, self.table
        least = [self._least(self._set_row(row)) for row in table.rows[: _SHORT + 1]]
        short = len(least) <= _SHORT and sum(least) < flow.frame.height / 4
        opening = sum(least if short else least[:_FEWEST_ROWS]) or _HANDWRITING
        captioned = self._height(len(self.caption)) if self.caption else 0
        after = followed_by + BETWEEN_BLOCKS if followed_by and table.rows and not table.fills_page else 0
        kept = self._kept(after)
        opening += captioned + after * (len(kept) == len(least)) if short else 0
        flow.start_block(flow.heading_height + self._height(len(self.header)) + opening)
        self._head(table.remark)
        for place, row in enumerate(table.rows, 1):
            to_come = len(table.rows) - place
            if to_come == len(kept) - 1:
                self._row(row, sum(kept[1:]) + captioned + after)
            else:
                self._row(row, 0 if to_come else captioned + after * (not table.spare_rows))
            yield
        self._spare_rows(after)
        if self.caption:
            flow.y += 2 * _PAD_Y
            flow.run_on(self.caption)

    def _kept(self, after: float) -> list[float]:
        """The heights of the last rows, which go overleaf with what follows sooner than leave it alone there."""
        if not after or self.table.spare_rows:
            return []
        rows = self.table.rows if len(self.table.rows) <= _SHORT else self.table.rows[-_FEWEST_ROWS:]
        heights = [self._height(len(self._set_row(row).lines)) for row in rows]
        while sum(heights) >= self.flow.frame.height / 4:
            heights.pop(0)
        return heights

    def _set(self, cells: Sequence[Cell]) -> list[list[Line]]:
        return [
            set_cell(cell, left + _PAD_X, right - left - 2 * _PAD_X, self.flow.size)
            for cell, (left, right) in zip(cells, pairwise(self.edges), strict=True)
        ]

    def _set_row(self, row: TableRow) -> _SetRow:
        columns, first = self._set(row.cells), self.table.below_from
        over = side_by_side(columns[first:])
        below = set_cell(
            row.below, self.edges[first] + _PAD_X, self.edges[-1] - self.edges[first] - 2 * _PAD_X, self.flow.size
        )
        lines = side_by_side([*columns[:first], over + below]) or [[]]
        if self.table.ruled and len(lines) == 1:
            lines.append([])  # room to write
        return _SetRow(lines, len(over) if below else len(lines))

    def _height(self, lines: int) -> float:
        return lines * self.flow.leading + 2 * _PAD_Y

    def _least(self, row: _SetRow) -> float:
        """The least of a row that may end a page."""
        cut = max(FEWEST_LINES, min(row.across + 1, _KEPT_WHOLE))
        return self._height(len(row.lines) if len(row.lines) <= _KEPT_WHOLE else cut)

    def _row(self, row: TableRow, followed_by: float) -> None:
        lines, across = whole = self._set_row(row)
        if self._least(whole) + followed_by > self.flow.room and not self.fresh:
            self._turn()
        start = 0
        while start < len(lines):
            if start:
                self._continue(row.name)
            end = start + max(1, int((self.flow.room - 2 * _PAD_Y + 0.01) / self.flow.leading))
            self._band(lines[start:end], across - start)
            start = end

    def _continue(self, name: str) -> None:
        self._turn()
        if name:
            flow = self.flow
            flow.y += _PAD_Y
            flow.write(
                [[one_line(quiet(f"{name}, continued"), self.edges[0] + _PAD_X, flow.frame.width / 2, flow.size)]]
            )

    def _band(self, lines: Sequence[Line], across: int) -> None:
        flow, top = self.flow, self.flow.y
        flow.y += _PAD_Y
        flow.write(lines)
        flow.y += _PAD_Y
        self._rules(top, flow.y if across >= len(lines) else top + _PAD_Y + across * flow.leading)

    def _spare_rows(self, after: float) -> None:
        flow, left = self.flow, self.table.spare_rows
        while left > 0 or (self.table.fills_page and flow.room >= _HANDWRITING):
            if flow.room < _HANDWRITING + after * (left == 1) and not self.fresh:
                self._turn()
            fit = max(1, int(flow.room / _HANDWRITING))
            count = fit if self.table.fills_page else min(fit, max(1, left - bool(after)))
            height = max(_HANDWRITING, flow.room / fit) if self.table.fills_page else _HANDWRITING
            for _ in range(count):
                flow.y += height
                self._rules(flow.y - height, flow.y)
                self._divide(flow.y - height)
            left -= count
            self.spares += count

    def _divide(self, top: float) -> None:
        """A spare row has a box for each part of a column."""
        for column, (left, right) in zip(self.table.columns, pairwise(self.edges), strict=True):
            for part in range(1, len(column.heading)):
                x = left + (right - left) * part / len(column.heading)
                self.flow.page.rules.append(RuledLine(x, top, x, self.flow.y, 0.5, 0.6))

    def _rules(self, top: float, cells_end: float) -> None:
        """Under a row and, in a ruled table, between its columns, but not through the text below them."""
        rules, y, ruled = self.flow.page.rules, self.flow.y, self.table.ruled
        rules.append(RuledLine(self.edges[0], y, self.edges[-1], y, 0.5, 0.3 if ruled else 0.6))
        for place, x in enumerate(self.edges if ruled else ()):
            crossed = self.table.below_from < place < len(self.edges) - 1
            rules.append(RuledLine(x, top, x, max(top, cells_end) if crossed else y, 0.5, 0.3))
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
        flow.page.rules.append(RuledLine(self.edges[0], flow.y, self.edges[-1], flow.y, 0.5, 0.3))
        if self.header:
            self._band(self.header, len(self.header))
        self.fresh = True
