"""Rows from text with commas, tabs or another separator, including text that breaks the rules of quoting."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.aligned import aligned_rows
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import HEAD, TextRow, find_header, is_stamp, known_names
from stormdesk.model.errors import Refusal

CUT_SHORT = "The file stops in the middle of a row, and may have been cut short"
_SEPARATORS = ",\t;|^~\x1f"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_SAMPLE = 1 << 17
_LARGE = 2_000_000  # characters; a larger file is judged by its first lines, so that a refusal is quick


def delimited_rows(text: str, doubts: Doubts, progress: Progress) -> list[TextRow]:
    csv.field_size_limit(2**31 - 1)
    head = _lines(text[:_SAMPLE])[:200]
    declared = _DECLARED.fullmatch(head[0])
    if declared:
        head[0] = "\n"
    separator = declared[1] if declared and declared[1] != '"' else max(_SEPARATORS, key=lambda s: _fit(head, s))
    aligned = not _fit(head, separator)[0] and aligned_rows(head)
    if len(text) > _LARGE and not aligned and not any(map(_could_be_table, _loosely(head, separator))):
        raise Refusal("it is text, but not in rows and columns with names or times")
    lines = _lines(text)
    if declared:
        lines[0] = "\n"
    if aligned:
        return aligned_rows(lines)
    rows = _Parser(lines, separator, _header_width(_loosely(head, separator)), doubts).rows(progress)
    return _unwrapped(rows, doubts) or rows


def _could_be_table(row: TextRow) -> bool:
    return known_names(row.cells) > 1 or any(map(is_stamp, row.cells))


def _lines(text: str) -> list[str]:
    return io.StringIO(text, newline="").readlines()


def _split(line: str, separator: str) -> list[str]:
    return next(
        csv.reader([re.sub(r"[\r\n]+", " ", line.rstrip("\r\n"))], delimiter=separator, skipinitialspace=True), []
    )


def _loosely(lines: list[str], separator: str) -> list[TextRow]:
    rows = (TextRow(n, [tidy(cell) for cell in _split(line, separator)]) for n, line in enumerate(lines))
    return [row for row in rows if any(row.cells)][:HEAD]


def _fit(lines: list[str], separator: str) -> tuple[int, float]:
    """The right separator shows the most field names, or else splits the most lines into the same many cells."""
    rows = [row.cells for row in _loosely(lines, separator) if len(row.cells) > 1]
    widths = Counter(map(len, rows))
    steady = max((count * min(width, 8) ** 0.5 for width, count in widths.items()), default=0)
    names = max(map(known_names, rows[:20]), default=0)
    return names if names > 1 else 0, steady


def _header_width(rows: list[TextRow]) -> int:
    """0 where the header does not show how many cells a row should have."""
    if not rows:
        return 0
    start, headed = find_header(rows)
    width = len(rows[start].cells)
    longer = [len(row.cells) for row in rows[start + 1 :] if len(row.cells) > width]
    return width if headed and (len(longer) < 3 or len(longer) * 10 < (len(rows) - start) * 8) else 0


def _unwrapped(rows: list[TextRow], doubts: Doubts) -> list[TextRow]:
    """A spreadsheet that opened a file with the wrong separator saves each whole line as one quoted cell."""
    if not rows or any(any(row.cells[1:]) for row in rows):
        return []
    lines = [row.cells[0] + "\n" for row in rows]
    separator = max(_SEPARATORS, key=lambda each: _fit(lines[:HEAD], each))
    if not _fit(lines[:HEAD], separator)[0] or any("\n" in row.cells[0] for row in rows):
        return []
    return [TextRow(rows[row.line - 1].line, row.cells) for row in _Parser(lines, separator, 0, doubts).rows(None)]


class _Parser:
    def __init__(self, lines: list[str], separator: str, width: int, doubts: Doubts) -> None:
        self._lines, self._separator, self._width, self._doubts = lines, separator, width, doubts
        self._shapes: list[Counter[str]] = []

    def rows(self, progress: Progress) -> list[TextRow]:
        rows: list[TextRow] = []
        long: dict[int, list[str]] = {}
        for line, cells in self._records():
            if progress and len(rows) % 5000 == 0:
                progress(line / len(self._lines))
            if self._width and len(cells) > self._width and any(map(tidy, cells[self._width :])):
                long[len(rows)] = cells
            if cells:
                rows.append(TextRow(line, list(map(tidy, cells))))
        self._mend(rows, long)
        if rows and len(rows[-1].cells) < self._width and self._lines[-1][-1] not in "\r\n":
            self._doubts.add(CUT_SHORT, rows[-1].line)
        return rows

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        """A record that csv cannot read costs nothing but its own first line's quoting: reading resumes below it."""
        done = 0
        while done < len(self._lines):
            base = done
            source = map(self._lines.__getitem__, range(base, len(self._lines)))
            reader = csv.reader(source, delimiter=self._separator, strict=True, skipinitialspace=True)
            try:
                for cells in reader:
                    end = base + reader.line_num
                    if end - done > 1 and self._swallows(done, end):
                        break
                    yield done + 1, cells
                    done = end
                else:
                    return
            except csv.Error:
                pass
            end = self._padded_end(done)
            yield done + 1, self._salvaged("".join(self._lines[done:end]), done + 1)
            done = end

    def _swallows(self, start: int, end: int) -> bool:
        """Whether a quoted cell of several lines is really several rows, as when two stray quotes pair up."""
        first, *others = (line.split(self._separator) for line in self._lines[start : min(end, start + 5)])
        width = max(self._width, 2)
        if len(first) < width:
            return False
        timed = [n for n in (*range(width), *range(-width, 0)) if is_stamp(first[n].strip('" \r\n'))]
        full = [cells for cells in others if len(cells) >= width]
        return any(is_stamp(cells[n].strip('" \r\n')) for cells in full for n in timed)

    def _padded_end(self, start: int) -> int:
        """Where a record ends whose quotes do balance, with a cell of several lines, though csv found fault with it."""
        quotes = 0
        for end in range(start + 1, min(start + 20, len(self._lines)) + 1):
            quotes += self._lines[end - 1].count('"')
            if quotes % 2 == 0:
                whole = len(_split("".join(self._lines[start:end]), self._separator))
                short = self._lines[start].count(self._separator) + 1 < self._width
                return end if short and whole == self._width else start + 1
        return start + 1

    def _salvaged(self, text: str, line: int) -> list[str]:
        text = text.rstrip("\r\n")
        ways = [_split(text, self._separator)]
        if text.count('"') % 2:
            self._doubts.add("A quotation mark is not closed, so the line was read by itself", line)
            marks = [found.start() for found in re.finditer('"', text)][:60]
            ways = [_split(text[:at] + text[at + 1 :], self._separator) for at in marks]
            ways.sort(key=lambda cells: "".join(cells).count('"'))
        return next((cells for cells in ways if len(cells) == self._width), ways[0])

    def _mend(self, rows: list[TextRow], long: dict[int, list[str]]) -> None:
        """A row with too many cells has an unquoted separator: rejoin it where the rest then best fit their columns."""
        regular = [row.cells for row in rows[:500] if len(row.cells) == self._width] if long else []
        self._shapes = [Counter(map(_shape, column)) for column in zip(*regular, strict=True)]
        for place, cells in long.items():
            ways = (self._rejoined(cells, at) for at in reversed(range(self._width)))
            best = max(ways, key=lambda way: self._likeness(way[0]) + way[1])[0]
            self._doubts.add("A row has more cells than the header, so check its call", rows[place].line)
            rows[place] = TextRow(rows[place].line, best)

    def _rejoined(self, cells: list[str], at: int) -> tuple[list[str], float]:
        """The row with its extra cells joined at one column, and a bonus if that column holds prose."""
        end = at + len(cells) - self._width + 1
        joined = f"{self._separator} ".join(filter(None, map(tidy, cells[at:end])))
        prose = " " in cells[at].strip() and not is_stamp(tidy(cells[at]))
        return [*map(tidy, cells[:at]), joined, *map(tidy, cells[end:])], 0.1 * prose

    def _likeness(self, cells: Sequence[str]) -> float:
        return sum(shapes[_shape(cell)] / shapes.total() for cell, shapes in zip(cells, self._shapes, strict=False))


def _shape(cell: str) -> str:
    if is_stamp(cell):
        return "time"
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", cell[:40]))[:2]
