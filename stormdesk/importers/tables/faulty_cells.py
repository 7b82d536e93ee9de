"""Naming the cells that hold a spreadsheet's error, and cutting those that are too long to be worked with."""

import re
from dataclasses import replace

from stormdesk.importers.reading import Doubts
from stormdesk.importers.tables.cells import is_error
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.limits import LONGEST_CELL

KEPT_OF_A_VAST_CELL = 10_000  # characters
_SHAPE = re.compile(r"""(?:SRID=\d+;)?(?:MULTI)?(?:POLYGON|LINESTRING)|\{\s*["'](?:type|rings|coordinates)""", re.I)


def with_faults_named(table: Table) -> Table:
    doubts = Doubts()
    rows = []
    for row in table.rows:
        whole = "".join(row.cells)  # a quick test first, since nearly every row is sound
        if "#" in whole or "Err:" in whole or len(whole) > LONGEST_CELL:
            rows.append(_checked(row, table, doubts))
        else:
            rows.append(row)
    return replace(table, rows=rows, warnings=(*table.warnings, *doubts.sentences()))


def _checked(row: TextRow, table: Table, doubts: Doubts) -> TextRow:
    cells = list(row.cells)
    for place, cell in enumerate(cells):
        if is_error(cell):
            doubts.add(f'A spreadsheet error under "{table.headers[place]}" was read as blank', row.line, cell)
        elif len(cell) > LONGEST_CELL and not _SHAPE.match(cell):  # a district's outline is rightly long
            limit = f"the limit of {LONGEST_CELL:,} characters"
            doubts.add(f'A cell under "{table.headers[place]}" is over {limit}, so only its start was read', row.line)
            cells[place] = cell[:KEPT_OF_A_VAST_CELL]
    return TextRow(row.line, cells)
