"""Rows of a table of call types or timers. What they mean depends on the policy, so here they are only text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.columns import ColumnSample, missing_column
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.importers.tables.list_columns import find_columns, nameless_row, with_header
from stormdesk.model.errors import Refusal
from stormdesk.system.sheet_text import restored

Values = Mapping[str, str]


class Said(NamedTuple):
    line: int
    values: dict[str, str]  # only the cells that are filled


@dataclass(frozen=True)
class RowSource:
    noun: str
    fields: Mapping[str, str]
    names: Callable[[], Mapping[str, FieldNames]]
    by_values: Callable[[str, ColumnSample], float]  # for a column whose header says nothing
    lack: Callable[[Mapping[str, str], bool], str]  # what the columns found are short of; true if a person chose them

    def guess(self, table: Table) -> dict[str, str]:
        return self._columns(with_header(table, self.names()), None)

    def read(self, table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Said]:
        """`mapping` overrides the guessed columns field by field; "" switches a field off."""
        table = with_header(table, self.names())
        used = self._columns(table, mapping)
        if lack := self.lack(used, bool(mapping)):
            raise missing_column(f"a list of {self.noun}s", lack, table)
        if not table.rows:
            raise Refusal("It has no rows under its header.")
        at = {field: table.headers.index(header) for field, header in used.items()}
        rows, skipped, doubts = [], list(table.skipped), Doubts()
        for row in table.rows:
            values = {
                field: cell for field, place in at.items() if (cell := value_or_blank(restored(row.cells[place])))
            }
            for cell in (row.cells[place] for field, place in at.items() if field not in values):
                if cell.startswith("#") or cell.casefold() == "nan":
                    doubts.add("A spreadsheet's error was taken as a blank cell", row.line, cell)
            if values.keys() & {"name", "code"}:
                rows.append(Said(row.line, values))
            else:
                skipped.append(nameless_row(row, self.noun))
        return Reading(
            rows, len(table.rows) + len(table.skipped), used, skipped, [*table.warnings, *doubts.sentences()]
        )

    def _columns(self, table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
        def score(field: str, column: ColumnSample, by_name: float) -> float:
            return by_name + self.by_values(field, column)

        return find_columns(table, self.fields, self.names(), score, mapping)
