"""Reading a table of call types or timers as rows of text. What a row means depends on the operation's policy."""

from collections.abc import Callable, Mapping

from msgspec import Struct

from stormdesk.importers.reading import Doubts, Reading
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.columns import ColumnSample, column_places, missing_column
from stormdesk.importers.tables.grid import Table, TextRow
from stormdesk.importers.tables.header_names import FieldNames
from stormdesk.importers.tables.list_columns import find_columns, nameless_row, with_header
from stormdesk.model.errors import Refusal
from stormdesk.system.sheet_text import restored

Values = Mapping[str, str]  # a row's text, by field


class PolicyRow(Struct, frozen=True):
    """One row of call types or timers, with only the cells that are filled."""

    line: int
    values: dict[str, str]


class PolicyTable(Struct, frozen=True):
    """How one kind of table is told from others, and its columns found."""

    noun: str
    fields: Mapping[str, str]
    names: Callable[[], Mapping[str, FieldNames]]  # the headers that each field goes by
    values_score: Callable[[str, ColumnSample], float]  # what a column's values add to its header's score for a field
    # Given the columns found, and whether a person chose them: the words for what is missing, or "".
    missing: Callable[[Mapping[str, str], bool], str]

    def guess(self, table: Table) -> dict[str, str]:
        return self._find_columns(with_header(table, self.names()), None)

    def read(self, table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[PolicyRow]:
        """`mapping` overrides the guessed columns field by field; "" switches a field off."""
        table = with_header(table, self.names())
        used = self._find_columns(table, mapping)
        missing = self.missing(used, bool(mapping))
        if missing:
            raise missing_column(f"a list of {self.noun}s", missing, table)
        if not table.rows:
            raise Refusal("It has no rows under its header.")

        places = column_places(table, used)
        rows = []
        skipped = list(table.skipped)
        doubts = Doubts()
        for row in table.rows:
            values = _filled_cells(row, places, doubts)
            if "name" in values or "code" in values:
                rows.append(PolicyRow(row.line, values))
            else:
                skipped.append(nameless_row(row, self.noun))
        return Reading(rows, table.row_count, used, skipped, [*table.warnings, *doubts.sentences()])

    def _find_columns(self, table: Table, mapping: Mapping[str, str] | None) -> dict[str, str]:
        def score(field: str, column: ColumnSample, header_score: float) -> float:
            return header_score + self.values_score(field, column)

        return find_columns(table, self.fields, self.names(), score, mapping)


def _filled_cells(row: TextRow, places: Mapping[str, int], doubts: Doubts) -> dict[str, str]:
    values = {}
    for field, place in places.items():
        cell = row.cells[place]
        value = value_or_blank(restored(cell))
        if value:
            values[field] = value
        elif cell.startswith("#") or cell.casefold() == "nan":
            doubts.add("A spreadsheet's error was taken as a blank cell", row.line, cell)
    return values
