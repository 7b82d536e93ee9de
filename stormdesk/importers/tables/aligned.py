"""Reading the rows of a printed report, whose columns are lined up with spaces."""

import re
from itertools import pairwise

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import HEAD_ROWS, SURE_NAMES, TextRow, count_field_names

_CELL = re.compile(r"\S+(?: \S+)*")  # words with single spaces between them


def aligned_rows(lines: list[str]) -> list[TextRow]:
    """Empty, unless some line is a header with wide gaps between its names."""
    header = max(lines[:HEAD_ROWS], key=_count_names)
    if _count_names(header) < SURE_NAMES:
        return []
    column_starts = [cell.start() for cell in _CELL.finditer(header)]
    column_starts[0] = 0
    return [TextRow(number, _cells(line, column_starts)) for number, line in enumerate(lines, 1)]


def _count_names(line: str) -> int:
    return count_field_names(_CELL.findall(line))


def _cells(line: str, column_starts: list[int]) -> list[str]:
    """The gaps part the cells if they can. With a cell that is blank or full to the edge, the header's places do."""
    cells = _CELL.findall(line)
    if len(cells) not in (1, len(column_starts)):
        cuts = [_cut_near(line, start) for start in column_starts]
        cells = [line[start:end] for start, end in pairwise([*cuts, len(line)])]
    return list(map(tidy, cells))


def _cut_near(line: str, place: int) -> int:
    """A cut inside a word moves back to the word's start, since figures are set flush right."""
    if line[place : place + 1].strip():
        return line.rfind(" ", 0, place) + 1
    return place
