"""Reading rows from text with commas, tabs or another separator: finding the separator, and the width of a row."""

import csv
import io
import re
from collections import Counter
from typing import NamedTuple

from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.aligned import aligned_rows
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.forgiving_csv import ForgivingParser, split_line
from stormdesk.importers.tables.grid import HEAD_ROWS, SURE_NAMES, TextRow, count_field_names, find_header, is_stamp
from stormdesk.importers.tables.limits import check_width
from stormdesk.model.errors import Refusal

_SEPARATORS = ",\t;|^~\x1f"
_DECLARATION = re.compile(r'"?sep=(?P<separator>.)"?[,;\t]*\s*', re.IGNORECASE)  # a first line that Excel understands
_CHARACTERS_SAMPLED = 1 << 17
_LINES_SAMPLED = 200
_ROWS_SEARCHED_FOR_NAMES = 20
_LARGE_FILE = 2_000_000  # characters; a larger file is judged by its first lines, so that a refusal is quick
_WIDEST_THAT_COUNTS = 8  # more columns than this are no more evidence for a separator
# If this many rows, and this share of them, are longer than the header, it is the header that is short.
_MANY_LONGER_ROWS = 3
_MOST_ROWS_PERCENT = 80


class _Fit(NamedTuple):
    """How well a separator splits some lines. Fits compare in the order of these fields."""

    names: int  # of fields, in its best row; 0 if too few to make a header
    steadiness: float  # grows with the number of lines that it splits into the same many cells


def delimited_rows(text: str, doubts: Doubts, progress: Progress) -> list[TextRow]:
    csv.field_size_limit(2**31 - 1)
    head = _lines(text[:_CHARACTERS_SAMPLED])[:_LINES_SAMPLED]
    declaration = _DECLARATION.fullmatch(head[0])
    if declaration:
        head[0] = "\n"
    if declaration and declaration["separator"] != '"':
        separator = declaration["separator"]
    else:
        separator = _best_separator(head)

    head_rows = _rough_rows(head, separator)
    check_width(max((len(row.cells) - row.cells.count("") for row in head_rows), default=0))
    is_aligned = not _fit(head, separator).names and bool(aligned_rows(head))
    if len(text) > _LARGE_FILE and not is_aligned and not any(map(_could_be_in_a_table, head_rows)):
        raise Refusal("it is text, but not in rows and columns with names or times")

    lines = _lines(text)
    if declaration:
        lines[0] = "\n"
    if is_aligned:
        return aligned_rows(lines)
    rows = ForgivingParser(lines, separator, _expected_width(head_rows), doubts).rows(progress)
    return _unwrapped(rows, doubts) or rows


def _lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this breaks only at carriage returns and line feeds."""
    return io.StringIO(text, newline="").readlines()


def _rough_rows(lines: list[str], separator: str) -> list[TextRow]:
    """The first rows, taking each line by itself."""
    rows = (TextRow(place, list(map(tidy, split_line(line, separator)))) for place, line in enumerate(lines))
    return [row for row in rows if any(row.cells)][:HEAD_ROWS]


def _could_be_in_a_table(row: TextRow) -> bool:
    return count_field_names(row.cells) >= SURE_NAMES or any(map(is_stamp, row.cells))


def _best_separator(lines: list[str]) -> str:
    return max(_SEPARATORS, key=lambda separator: _fit(lines, separator))


def _fit(lines: list[str], separator: str) -> _Fit:
    rows = [row.cells for row in _rough_rows(lines, separator) if len(row.cells) > 1]
    names = max(map(count_field_names, rows[:_ROWS_SEARCHED_FOR_NAMES]), default=0)
    if names < SURE_NAMES:
        names = 0
    widths = Counter(map(len, rows))
    steadiness = max((count * min(width, _WIDEST_THAT_COUNTS) ** 0.5 for width, count in widths.items()), default=0)
    return _Fit(names, steadiness)


def _expected_width(rows: list[TextRow]) -> int:
    """How many cells a row should have; 0 if the header does not show it."""
    if not rows:
        return 0
    start, headed = find_header(rows)
    if not headed:
        return 0
    table = rows[start:]
    width = len(table[0].cells)
    longer = sum(len(row.cells) > width for row in table)
    if longer >= _MANY_LONGER_ROWS and 100 * longer >= _MOST_ROWS_PERCENT * len(table):
        return 0
    return width


def _unwrapped(rows: list[TextRow], doubts: Doubts) -> list[TextRow]:
    """The real rows, if each is wrapped in one cell; otherwise empty.

    A spreadsheet that opened a file with the wrong separator saves each whole line as one quoted cell.
    """
    if not rows or any(any(row.cells[1:]) or "\n" in row.cells[0] for row in rows):
        return []
    lines = [row.cells[0] + "\n" for row in rows]
    separator = _best_separator(lines[:HEAD_ROWS])
    if not _fit(lines[:HEAD_ROWS], separator).names:
        return []
    inner_rows = ForgivingParser(lines, separator, width=0, doubts=doubts).rows()
    return [TextRow(rows[inner.line - 1].line, inner.cells) for inner in inner_rows]
