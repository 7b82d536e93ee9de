"""Reading cells that give each unit its own time, such as "M1=14:01, E2=14:03"."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from stormdesk.importers.calls.fields import TIMES, header_score
from stormdesk.importers.calls.rows import CallRow
from stormdesk.importers.calls.statuses import DISPATCHED
from stormdesk.importers.tables.grid import Table, TextRow, is_stamp
from stormdesk.importers.tables.header_names import LIKELY
from stormdesk.model.ids import key_of

_UNITS_STEPS = TIMES[1:]
_PAIR = re.compile(r"(?P<unit>[\w][\w -]{0,24}?) ?(?:=|@|: |\() ?(?P<time>[^=@()]{0,40})\)?")
_HINT = re.compile(r"(?:[=@(]|: ) ?\d")
_BETWEEN_PAIRS = re.compile(r" *[,;|\n] *| (?=[\w-]+=)")
_LONGEST_CELL = 4000


def _times_in(cell: str) -> dict[str, str]:
    """Each unit's time, which may be blank. It is empty unless the whole cell is such pairs."""
    if not _HINT.search(cell) or len(cell) > _LONGEST_CELL:
        return {}
    times = {}
    for piece in filter(None, _BETWEEN_PAIRS.split(cell)):
        pair = _PAIR.fullmatch(piece)
        if pair is None or (pair["time"] and not is_stamp(pair["time"])) or is_stamp(pair["unit"]):
            return {}
        times[pair["unit"]] = pair["time"]
    return times


class UnitTimes:
    """The cells of one table that time a step for each unit. `table` has one plain time in the place of each."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self._headers = table.headers
        self._cells: dict[int, dict[int, dict[str, str]]] = {}  # by the places of the row and the column
        columns = [place for place, header in enumerate(table.headers) if _names_a_step(header, chosen)]
        rows = list(table.rows)
        for place, row in enumerate(table.rows):
            found = {column: _times_in(row.cells[column]) for column in columns}
            found = {column: times for column, times in found.items() if times}
            if found:
                self._cells[place] = found
                rows[place] = _with_cells(row, {column: max(times.values()) for column, times in found.items()})
        self.table = replace(table, rows=rows)

    def rows_at(self, place: int, read: Callable[[TextRow], CallRow], used: Collection[str]) -> list[CallRow]:
        """That row of the table as it is read, or else a row for each of its units, if they have their own times."""
        cells = self.table.rows[place]
        whole = read(cells)
        timed = {column: times for column, times in self._cells.get(place, {}).items() if self._headers[column] in used}
        if not timed:
            return [whole]
        names = [*whole.units, *(unit for times in timed.values() for unit in times)]
        rows = []
        for key, unit in {key_of(name): name for name in names}.items():
            row = read(_with_cells(cells, {column: _time_of(key, times) for column, times in timed.items()}))
            row.units = (unit,)
            row.unit_type = ""
            row.unit_states = {key: whole.unit_states.get(key) or DISPATCHED}  # the call's status is not each unit's
            rows.append(row)
        return rows


def _names_a_step(header: str, chosen: Mapping[str, str]) -> bool:
    return any(chosen.get(step) == header or header_score(step, header) >= LIKELY for step in _UNITS_STEPS)


def _time_of(unit_key: str, times: Mapping[str, str]) -> str:
    return next((time for unit, time in times.items() if key_of(unit) == unit_key), "")


def _with_cells(row: TextRow, changed: Mapping[int, str]) -> TextRow:
    return TextRow(row.line, [changed.get(column, cell) for column, cell in enumerate(row.cells)])
