"""A parser for delimited text that breaks the rules of quoting."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import TextRow, is_stamp
from stormdesk.importers.tables.limits import check_width

CUT_SHORT = "The file stops in the middle of a row, and may have been cut short"

_ROWS_BETWEEN_REPORTS = 5000
_LINES_CHECKED_FOR_ROWS = 5  # of a quoted cell that may really be several rows
_MOST_LINES_IN_A_SALVAGED_ROW = 20
_MOST_QUOTES_TRIED = 60
_ROWS_SAMPLED_FOR_SHAPES = 500
_PROSE_BONUS = 0.1  # breaks a tie: a stray separator is most likely in a cell of several words


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line, read without regard to the lines around it."""
    text = re.sub(r"[\r\n]+", " ", line.rstrip("\r\n"))
    return next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])


class ForgivingParser:
    """A CSV parser in which a stray quote or separator harms only its own row. `width` is 0 if it is not known."""

    def __init__(self, lines: list[str], separator: str, width: int, doubts: Doubts) -> None:
        self._lines = lines
        self._separator = separator
        self._width = width
        self._doubts = doubts

    def rows(self, progress: Progress = None) -> list[TextRow]:
        rows: list[TextRow] = []
        too_long: dict[int, list[str]] = {}  # the cells of each, by its place in `rows`
        for line, cells in self._records():
            if progress and len(rows) % _ROWS_BETWEEN_REPORTS == 0:
                progress(line / len(self._lines))
            if self._width and len(cells) > self._width and any(map(tidy, cells[self._width :])):
                too_long[len(rows)] = cells
            if cells:
                rows.append(TextRow(line, list(map(tidy, cells))))
        if too_long:
            self._mend_long_rows(rows, too_long)
        if rows and len(rows[-1].cells) < self._width and not self._lines[-1].endswith(("\r", "\n")):
            self._doubts.add(CUT_SHORT, rows[-1].line)
        return rows

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """Each record with its line number. One that `csv` cannot read is salvaged, and reading resumes below it."""
        done = 0  # lines
        while done < len(self._lines):
            for end, cells in self._sound_records(done):
                yield done + 1, cells
                done = end
            if done < len(self._lines):
                end = self._end_of_faulty_record(done)
                yield done + 1, self._salvaged("".join(self._lines[done:end]), line=done + 1)
                done = end

    def _sound_records(self, first: int) -> Iterator[tuple[int, list[str]]]:
        """The records from this line up to the next faulty one, each with the place of the line after it."""
        lines = map(self._lines.__getitem__, range(first, len(self._lines)))  # a slice would copy them all each time
        reader = csv.reader(lines, delimiter=self._separator, strict=True, skipinitialspace=True)
        start = first
        try:
            for cells in reader:
                end = first + reader.line_num
                if end - start > 1 and self._is_several_rows(start, end):
                    return
                yield end, cells
                start = end
        except csv.Error:
            return

    def _is_several_rows(self, start: int, end: int) -> bool:
        """Whether a record of several lines is really several rows, as when two stray quotes pair up.

        It is, if a later line has a time in the same column as the first line, counting from either end.
        """
        lines = self._lines[start : min(end, start + _LINES_CHECKED_FOR_ROWS)]
        first, *others = (line.split(self._separator) for line in lines)
        width = max(self._width, 2)
        if len(first) < width:
            return False
        time_columns = [column for column in range(-width, width) if _is_raw_stamp(first[column])]
        full_rows = [cells for cells in others if len(cells) >= width]
        return any(_is_raw_stamp(cells[column]) for cells in full_rows for column in time_columns)

    def _end_of_faulty_record(self, start: int) -> int:
        """A faulty record is one line, unless that is too short and its quotes balance on the line that fills it."""
        one_line = start + 1
        if self._lines[start].count(self._separator) + 1 >= self._width:
            return one_line
        quotes = 0
        for place in range(start, min(start + _MOST_LINES_IN_A_SALVAGED_ROW, len(self._lines))):
            quotes += self._lines[place].count('"')
            if quotes % 2 == 0:
                end = place + 1
                cells = split_line("".join(self._lines[start:end]), self._separator)
                if len(cells) == self._width:
                    return end
                return one_line
        return one_line

    def _salvaged(self, text: str, line: int) -> list[str]:
        """With an odd number of quotes, one is dropped: whichever leaves the right width and the fewest in cells."""
        text = text.rstrip("\r\n")
        if text.count('"') % 2 == 0:
            return split_line(text, self._separator)
        self._doubts.add("A quotation mark is not closed, so the line was read by itself", line)
        quote_places = [quote.start() for quote in re.finditer('"', text)][:_MOST_QUOTES_TRIED]
        attempts = [split_line(text[:place] + text[place + 1 :], self._separator) for place in quote_places]
        return min(attempts, key=lambda cells: (len(cells) != self._width, "".join(cells).count('"')))

    def _mend_long_rows(self, rows: list[TextRow], too_long: dict[int, list[str]]) -> None:
        """A row with too many cells has an unquoted separator. It is rejoined where the rest best fit their columns."""
        regular = [row.cells for row in rows[:_ROWS_SAMPLED_FOR_SHAPES] if len(row.cells) == self._width]
        column_shapes = [Counter(map(_shape, column)) for column in zip(*regular, strict=True)]
        for place, cells in too_long.items():
            check_width(len(cells))
            scores = {column: self._fit(cells, column, column_shapes) for column in reversed(range(self._width))}
            best_column = max(scores, key=scores.__getitem__)
            self._doubts.add("A row has more cells than the header, so check its call", rows[place].line)
            rows[place] = TextRow(rows[place].line, self._rejoined(cells, best_column))

    def _rejoined(self, cells: list[str], column: int) -> list[str]:
        """The row with its extra cells joined into this column."""
        cells = list(map(tidy, cells))
        end = column + 1 + len(cells) - self._width
        joined = f"{self._separator} ".join(filter(None, cells[column:end]))
        return [*cells[:column], joined, *cells[end:]]

    def _fit(self, cells: list[str], column: int, column_shapes: list[Counter[str]]) -> float:
        """How much the row would look like the others if it were rejoined at this column."""
        pairs = zip(self._rejoined(cells, column), column_shapes, strict=False)
        likeness = sum(shapes[_shape(cell)] / shapes.total() for cell, shapes in pairs)
        if " " in cells[column].strip() and not is_stamp(tidy(cells[column])):
            return likeness + _PROSE_BONUS
        return likeness


def _is_raw_stamp(piece: str) -> bool:
    return is_stamp(piece.strip('" \r\n'))


def _shape(cell: str) -> str:
    """How a cell starts, with "a" for a word and "9" for a number: "9 " for an address, "a9" for a call sign."""
    if is_stamp(cell):
        return "time"
    numbers_hidden = re.sub(r"\d+", "9", cell[:40])
    return re.sub(r"[^\W\d]+", "a", numbers_hidden)[:2]
