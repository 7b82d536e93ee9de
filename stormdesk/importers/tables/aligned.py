"""Rows from a printed report, whose columns are lined up with spaces."""

import re
from itertools import pairwise

from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import HEAD, TextRow, known_names

_CELL = re.compile(r"\S+(?: \S+)*")


def aligned_rows(lines: list[str]) -> list[TextRow]:
    """Nothing, unless some line is a header with wide gaps between its names."""
    header = max(lines[:HEAD], key=lambda line: known_names(_CELL.findall(line)))
    if known_names(_CELL.findall(header)) < 2:
        return []
    starts = [0, *(found.start() for found in _CELL.finditer(header))]
    del starts[1]
    return [TextRow(number, _cells(line, starts)) for number, line in enumerate(lines, 1)]


def _cells(line: str, starts: list[int]) -> list[str]:
    """Gaps part the cells when they can. With a cell blank or full to the edge, the header's places do."""
    cells = _CELL.findall(line)
    if len(cells) not in (1, len(starts)):
        # A cut inside a word moves back to its start, as figures are set flush right.
        cuts = [line.rfind(" ", 0, start) + 1 if line[start : start + 1].strip() else start for start in starts]
        cells = [line[start:end] for start, end in pairwise([*cuts, len(line)])]
    return list(map(tidy, cells))
