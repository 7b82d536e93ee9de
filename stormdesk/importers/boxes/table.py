"""Reading a table as boxes and their run cards. A box may take any number of rows."""

from collections import defaultdict
from collections.abc import Mapping

from stormdesk.importers.boxes.columns import BoxColumns, check_is_box_sheet, find_box_columns
from stormdesk.importers.boxes.rows import BoxRow, BoxRowReader, box_number_in
from stormdesk.importers.boxes.times import ALWAYS, When
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.grid import Table, TextRow, with_cells
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.boxes import Box, Card

# Not every word for "no value" is here: a number lost to #REF! must not give its row to the box above.
_AS_ABOVE = ("", "-", "--", '"', "''", "〃", "ditto", "same", "null")


def read_boxes(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Box]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    columns = find_box_columns(table, mapping)
    check_is_box_sheet(columns, mapped=bool(mapping))
    doubts = Doubts()
    gatherer = _Gatherer(columns, doubts)
    for row in columns.table.rows:
        gatherer.add(row)
    if gatherer.skipped and not gatherer.rows:
        first = gatherer.skipped[0]
        raise Refusal(f"No row of it can be read as a box. Line {first.line}: {first.cause}.")

    boxes = gatherer.boxes()
    warnings = list(table.warnings)
    unread = _unread_headers(columns)
    if unread:
        warnings.append(f"Columns not read: {some(unread, 12)}.")
    warnings += doubts.sentences()
    return Reading(boxes, columns.table.row_count, columns.used, [*table.skipped, *gatherer.skipped], warnings)


def read_typed_box(cells: Mapping[str, str]) -> Reading[Box]:
    """Reads a form's text, by field, as one row. What an import would leave out with a warning is refused.

    A refusal is worded to follow "line 7:", as a skipped row's cause is.
    """
    row = TextRow(1, list(cells.values()))
    columns = find_box_columns(Table(list(cells), [row]), mapping={field: field for field in cells})
    doubts = Doubts()
    gatherer = _Gatherer(columns, doubts)
    gatherer.add(row)
    if gatherer.skipped:
        raise Refusal(gatherer.skipped[0].cause)
    if doubts.left_out:
        part = doubts.left_out[0]
        raise Refusal(f'{part.what} cannot be used ("{part.value}")')
    return Reading(gatherer.boxes(), rows=1, mapping=columns.used)


class _Gatherer:
    """A pass down the sheet that gathers each box's rows. A row with no number belongs to the box above."""

    def __init__(self, columns: BoxColumns, doubts: Doubts) -> None:
        self._reader = BoxRowReader(columns, doubts)
        self._doubts = doubts
        self._number_place = columns.table.headers.index(columns.used["number"])
        self._number = ""  # of the box that the pass is in
        self._above: BoxRow | None = None
        self._numbers: dict[str, str] = {}  # as first written, by key
        self.rows: dict[str, list[BoxRow]] = {}
        self.skipped: list[Skipped] = []

    def add(self, row: TextRow) -> None:
        try:
            self._take(row)
        except Refusal as refusal:
            self._above = None
            cause = f"box {self._number}: {refusal}" if self._number else str(refusal)
            self.skipped.append(Skipped(row.line, cause))

    def boxes(self) -> list[Box]:
        return [_box(self._numbers[key], rows, self._doubts) for key, rows in self.rows.items()]

    def _take(self, row: TextRow) -> None:
        number_cell = row.cells[self._number_place]
        has_number = number_cell.casefold() not in _AS_ABOVE
        if has_number:
            self._number = ""  # so that the rows under an unreadable number do not join the box above
            other_cells = (cell for place, cell in enumerate(row.cells) if place != self._number_place)
            if not any(map(value_or_blank, other_cells)):
                self._take_heading(number_cell, row.line)
                return
            self._number = box_number_in(number_cell)
        if not self._number:
            raise Refusal(with_cells("it names no box", row))

        box_row = self._reader.read(row)
        if box_row.is_empty:
            raise Refusal("it has no units or coverage")
        if not has_number and self._above:
            self._continue(box_row, self._above)
        self._above = box_row
        key = key_of(self._number)
        self._numbers.setdefault(key, self._number)
        self.rows.setdefault(key, []).append(box_row)

    def _take_heading(self, cell: str, line: int) -> None:
        """A number alone heads the rows below it. It must not replace a known box by an empty one."""
        self._above = None
        if not any(map(str.isdecimal, cell)):
            raise Refusal(f'"{brief(cell)}" is a heading, not a box')
        self._number = box_number_in(cell)
        self._doubts.add("A box number with nothing beside it was taken to head the rows below", line, self._number)

    def _continue(self, row: BoxRow, above: BoxRow) -> None:
        if row.name and above.name not in ("", row.name):
            self._doubts.add("A row with a new name but no number was added to the box above", row.line, row.name)
        if _continues_a_timed_card(row, above):
            row.cards = dict.fromkeys(above.cards, row.cards[ALWAYS])
            row.timed = True
            self._doubts.add("Blank hours were taken from the row above", row.line)


def _continues_a_timed_card(row: BoxRow, above: BoxRow) -> bool:
    """Where a card runs down the sheet, a unit to a row, its hours may be merged cells just as its number is."""
    if not above.timed or not above.cards or row.timed or list(row.cards) != [ALWAYS]:
        return False
    if row.order is not None:
        return row.order > (above.order or 0)
    return all(len(units) == 1 for units in (*above.cards.values(), row.cards[ALWAYS]))


def _box(number: str, rows: list[BoxRow], doubts: Doubts) -> Box:
    """The box that these rows make. Of what a box has only once, the first that is given is used."""
    outline = next((row.outline for row in rows if row.outline), ())
    extra = next((row.extra for row in rows if row.extra), {})
    for row in rows:
        if (row.outline and row.outline != outline) or (row.extra and row.extra != extra):
            doubts.add("A box has a second outline or list of extra units, and its first was used", row.line, number)
    places = {key_of(place): place for row in rows for place in row.addresses}
    return Box(
        number=number,
        name=next((row.name for row in rows if row.name), ""),
        addresses=tuple(places.values()),
        outline=outline,
        high_hazard=any(row.high_hazard for row in rows),
        cross=next((row.cross for row in rows if row.cross), ""),
        extra=extra,
        cards=_cards(number, rows, doubts),
    )


def _cards(number: str, rows: list[BoxRow], doubts: Doubts) -> tuple[Card, ...]:
    cards: dict[When, list[str]] = defaultdict(list)
    in_order_due = sorted(rows, key=lambda row: (row.order is None, row.order or 0))
    for row in in_order_due:
        for when, units in row.cards.items():
            so_far = cards[when]
            is_a_whole_card = row.order is None and len(units) > 1
            if so_far and is_a_whole_card and list(dict.fromkeys(units)) != so_far:
                warning = "A box has a second card for the same hours, which was put after its first"
                doubts.add(warning, row.line, number)
            cards[when] = list(dict.fromkeys(so_far + units))
    return tuple(Card(tuple(units), when.hours, when.days) for when, units in cards.items())


def _unread_headers(columns: BoxColumns) -> list[str]:
    """The columns that have something in them, and are not used."""
    used = {*columns.used.values(), *columns.unit_columns}
    unread = []
    for place, header in enumerate(columns.table.headers):
        if header not in used and any(value_or_blank(row.cells[place]) for row in columns.table.rows):
            unread.append(header)
    return unread
