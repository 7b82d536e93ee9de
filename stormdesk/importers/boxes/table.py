"""A table as boxes and their run cards. A box may take any number of rows."""

from collections import defaultdict
from collections.abc import Mapping

from stormdesk.importers.boxes.columns import BoxColumns, check, layout_of
from stormdesk.importers.boxes.rows import BoxRow, BoxRowReader, number_in
from stormdesk.importers.boxes.times import When
from stormdesk.importers.reading import Doubts, Reading, Skipped
from stormdesk.importers.tables.cells import value_or_blank
from stormdesk.importers.tables.grid import Table, TextRow, with_cells
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import brief, some
from stormdesk.model.region.boxes import Box, Card

_AS_ABOVE = ("-", "--", '"', "''", "〃", "ditto", "same", "null")


def read_boxes(table: Table, *, mapping: Mapping[str, str] | None = None) -> Reading[Box]:
    """`mapping` overrides the guessed columns field by field; "" switches a field off."""
    layout, doubts = layout_of(table, mapping), Doubts()
    check(layout, bool(mapping))
    sheet = _Sheet(layout, doubts)
    for row in layout.table.rows:
        sheet.add(row)
    if sheet.skipped and not sheet.rows:
        first = sheet.skipped[0]
        raise Refusal(f"No row of it can be read as a box. Line {first.line}: {first.cause}.")
    boxes = [_box(sheet.numbers[key], rows, doubts) for key, rows in sheet.rows.items()]
    warnings = [*table.warnings, *_unread(layout), *doubts.sentences()]
    count = len(layout.table.rows) + len(table.skipped)
    return Reading(boxes, count, layout.used, [*table.skipped, *sheet.skipped], warnings)


class _Sheet:
    """Gathers the rows of each box."""

    def __init__(self, layout: BoxColumns, doubts: Doubts) -> None:
        self._reader, self._doubts = BoxRowReader(layout, doubts), doubts
        self._at = layout.table.headers.index(layout.used["number"])
        self._number = ""
        self._above: BoxRow | None = None
        self.numbers: dict[str, str] = {}
        self.rows: dict[str, list[BoxRow]] = {}
        self.skipped: list[Skipped] = []

    def add(self, row: TextRow) -> None:
        try:
            self._take(row)
        except Refusal as cause:
            self._above = None
            self.skipped.append(Skipped(row.line, f"box {self._number}: {cause}" if self._number else str(cause)))

    def _take(self, row: TextRow) -> None:
        # Not `value_or_blank`: a number lost to #REF! must not give its row to the box above.
        cell = "" if row.cells[self._at].casefold() in _AS_ABOVE else row.cells[self._at]
        if cell and not any(value_or_blank(each) for place, each in enumerate(row.cells) if place != self._at):
            self._head(cell, row.line)
            return
        if cell:
            self._number = ""  # so that the rows under an unreadable number do not join the box above
            self._number = number_in(cell)
        if not self._number:
            raise Refusal(with_cells("it names no box", row))
        read = self._reader.read(row)
        if read == BoxRow(row.line, order=read.order, timed=read.timed):
            raise Refusal("it has no units or coverage")
        if not cell:
            if read.name and self._above and self._above.name not in ("", read.name):
                self._doubts.add("A row with a new name but no number was added to the box above", row.line, read.name)
            self._carry_hours(read)
        self._above = read
        self.numbers.setdefault(key_of(self._number), self._number)
        self.rows.setdefault(key_of(self._number), []).append(read)

    def _head(self, cell: str, line: int) -> None:
        """A number alone heads the rows below it. It must not replace a box by an empty one."""
        self._number, self._above = "", None
        if not any(map(str.isdecimal, cell)):
            raise Refusal(f'"{brief(cell)}" is a heading, not a box')
        self._number = number_in(cell)
        self._doubts.add("A box number with nothing beside it was taken to head the rows below", line, self._number)

    def _carry_hours(self, row: BoxRow) -> None:
        """Where a card runs down the sheet, its hours may be merged cells just as its number is."""
        above = self._above
        if not (above and above.timed) or row.timed or list(row.cards) != [When()] or not above.cards:
            return
        units = row.cards[When()]
        if (row.order or 0) > (above.order or 0) or (
            row.order is None and not _is_whole_card(above) and len(units) == 1
        ):
            row.cards, row.timed = dict.fromkeys(above.cards, units), True
            self._doubts.add("Blank hours were taken from the row above", row.line)


def _is_whole_card(row: BoxRow) -> bool:
    return any(len(units) > 1 for units in row.cards.values())


def _box(number: str, rows: list[BoxRow], doubts: Doubts) -> Box:
    outlined, adding = [row for row in rows if row.outline], [row for row in rows if row.extra]
    for row in rows:
        if (row.outline and row.outline != outlined[0].outline) or (row.extra and row.extra != adding[0].extra):
            doubts.add("A box has a second outline or list of extra units, and its first was used", row.line, number)
    return Box(
        number=number,
        name=next((row.name for row in rows if row.name), ""),
        addresses=tuple({key_of(place): place for row in rows for place in row.addresses}.values()),
        outline=outlined[0].outline if outlined else (),
        high_hazard=any(row.high_hazard for row in rows),
        cross=next((row.cross for row in rows if row.cross), ""),
        extra=adding[0].extra if adding else {},
        cards=_cards(number, rows, doubts),
    )


def _cards(number: str, rows: list[BoxRow], doubts: Doubts) -> tuple[Card, ...]:
    cards: dict[When, list[str]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row.order is None, row.order or 0)):
        for when, units in row.cards.items():
            card = cards[when]
            if card and row.order is None and len(units) > 1 and list(dict.fromkeys(units)) != card:
                doubts.add(
                    "A box has a second card for the same hours, which was put after its first", row.line, number
                )
            card[:] = dict.fromkeys(card + units)
    return tuple(Card(tuple(units), when.hours, when.days) for when, units in cards.items())


def _unread(layout: BoxColumns) -> list[str]:
    read, table = {*layout.used.values(), *layout.unit_columns}, layout.table
    left = [
        h
        for n, h in enumerate(table.headers)
        if h not in read and any(value_or_blank(row.cells[n]) for row in table.rows)
    ]
    return [f"Columns not read: {some(left, 12)}."] if left else []
