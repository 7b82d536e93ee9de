"""Many rows of a list, typed or pasted as a grid. They are read as a file would be, and saved as one action."""

from typing import Any

from msgspec import Struct

from stormdesk.app.setup.sheet import SetupList
from stormdesk.commands.context import Context, Outcome
from stormdesk.importers.lists import pasted
from stormdesk.importers.reading import Reading
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.phrases import brief, counted, joined

MOST_ROWS = 500
_MOST_COLUMNS = 40
_MOST_CHARACTERS = 200_000
_TOO_MUCH = f"A grid holds {MOST_ROWS} rows and {_MOST_COLUMNS} columns. Save it as a file, and press Import."


class GridColumn(Struct):
    """One column of the grid."""

    field: str  # of the list's importer; empty if the column is not used
    pasted_heading: str = ""  # It can change what a cell means, as "Out of service" does.


class Grid:
    """The text of every cell, and what each column holds."""

    def __init__(self, sheet: SetupList) -> None:
        self.sheet = sheet
        self.columns = [GridColumn(field) for field in sheet.grid_fields]
        self.rows: pasted.Rows = []

    @property
    def is_blank(self) -> bool:
        return not any(map(any, self.rows))

    def heading(self, place: int) -> str:
        column = self.columns[place]
        if column.field:
            return self.sheet.importer.fields[column.field]
        return joined("NOT USED", brief(column.pasted_heading, 20))

    def cell(self, row: int, place: int) -> str:
        return self.rows[row][place] if row < len(self.rows) else ""

    def put(self, row: int, place: int, text: str) -> None:
        while len(self.rows) <= row:
            self.rows.append([""] * len(self.columns))
        self.rows[row][place] = pasted.one_line(text)

    def assign(self, place: int, field: str) -> None:
        """Says what a column holds. Any other that held this field takes the one that it gives up."""
        for other in self.columns:
            if field and other.field == field:
                other.field = self.columns[place].field
        self.columns[place].field = field

    def paste(self, text: str, row: int = 0, place: int = 0) -> None:
        """A list that is pasted on a blank row finds its own columns. Anything else goes where the cursor is."""
        _check_size(text)
        is_on_a_blank_row = row >= len(self.rows) or not any(self.rows[row])
        if is_on_a_blank_row and (place == 0 or (self.is_blank and "\t" in text)):
            self.paste_list(text)
            return
        cells = pasted.cells_as_copied(text)
        self._check_room(row + len(cells), place + len(cells[0]))
        while len(self.columns) < place + len(cells[0]):
            self._add_column("")
        self._fill(cells, row, list(range(place, place + len(cells[0]))))

    def paste_list(self, text: str) -> None:
        """Adds a list, with or without its headings, below the rows that are there."""
        _check_size(text)
        importer = self.sheet.importer
        rows = pasted.rows_of_a_list(text)
        if not rows:
            raise Refusal("What was copied has no rows.")
        first = max((place + 1 for place, row in enumerate(self.rows) if any(row)), default=0)
        self._check_room(first + len(rows), len(rows[0]))
        start = pasted.heading_place(rows, self.sheet.header_names())
        if start is None:
            rows = pasted.one_to_a_row(rows, importer)
            headings = [""] * len(rows[0])
            fields = pasted.fields_by_values(rows, self.sheet.grid_fields, importer)
        else:
            headings, *rows = rows[start:]
            fields = pasted.fields_by_heading(headings, rows, importer)
        places = [self._place_for(field, heading) for field, heading in zip(fields, headings, strict=True)]
        self._fill(rows, first, places)

    def reading(self) -> Reading[Any]:
        """The records, with the warnings that an import would give. A warning's line is the number of its row."""
        importer = self.sheet.importer
        # A blank column says nothing, though a file that has one for capacities is taken to be an agency's own.
        places = [
            place for place, column in enumerate(self.columns) if column.field in ("name", "phone") or self._has(place)
        ]
        headings = [self.columns[place].pasted_heading or self.heading(place) for place in places]
        table = pasted.table_of(headings, [[row[place] for place in places] for row in self.rows])
        used = {self.columns[place].field: header for place, header in zip(places, table.headers, strict=True)}
        return importer.read(table, mapping={field: used.get(field, "") for field in importer.fields})

    def warnings(self) -> list[str]:
        """What would be left out, and why."""
        if self.is_blank:
            return []
        try:
            reading = self.reading()
        except Refusal as refusal:
            return [str(refusal)]
        skipped = [f"Line {row.line} will not be taken: {row.cause}." for row in reading.skipped]
        unused = sum(not column.field and self._has(place) for place, column in enumerate(self.columns))
        warnings = [*skipped, *reading.warnings]
        if unused:
            warnings.append(f"{counted(unused, 'column')} will not be used. Click in one, and say what it holds.")
        return warnings

    def save(self, ctx: Context) -> Outcome:
        """A row that is already in the list changes it, so a grid can be corrected and saved again."""
        kind = self.sheet.kind
        reading = self.reading()
        if not reading.records:
            raise Refusal(f"No row names a {kind.noun}.")
        # Each grid is a list of its own, so that a later one leaves an earlier one's cells as they are.
        plan = self.sheet.importer.plan(ctx.op, reading, derived_id("grid", kind.name, repr(self.rows)))
        counts = [f"{counted(plan.added, kind.noun)} added"]
        if plan.updated:
            counts.append(f"{plan.updated} changed")
        return ctx.outcome(joined(*counts, *plan.warnings, *plan.remarks), *plan.facts)

    def _has(self, place: int) -> bool:
        return any(row[place] for row in self.rows)

    def _place_for(self, field: str, heading: str) -> int:
        fields = [column.field for column in self.columns]
        place = fields.index(field) if field and field in fields else self._add_column(field)
        if not self._has(place):
            self.columns[place].pasted_heading = heading
        return place

    def _add_column(self, field: str) -> int:
        self.columns.append(GridColumn(field))
        for row in self.rows:
            row.append("")
        return len(self.columns) - 1

    def _fill(self, cells: pasted.Rows, first: int, places: list[int]) -> None:
        for row, texts in enumerate(cells, first):
            for place, text in zip(places, texts, strict=True):
                self.put(row, place, text)

    def _check_room(self, rows: int, columns: int) -> None:
        if rows > MOST_ROWS or columns > _MOST_COLUMNS:
            raise Refusal(_TOO_MUCH)


def _check_size(text: str) -> None:
    if not text.strip():
        raise Refusal("There is nothing to paste. First copy the rows from a spreadsheet, a document or an e-mail.")
    if len(text) > _MOST_CHARACTERS:
        raise Refusal(_TOO_MUCH)
