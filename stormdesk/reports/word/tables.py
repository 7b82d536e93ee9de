"""Tables as WordprocessingML.

python-docx is not used for them, because it looks through the whole table for each cell, and so slows as they grow.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from stormdesk.reports.document import Cell, DocumentTable, Strip, TableRow, Text
from stormdesk.reports.word.markup import keep_with_next, label_room, paragraph, text_paragraph, texts_of, twips

PADDING = 3.5
SPACER = paragraph("", "Spacer")
_HANDWRITING = 28.0  # a spare row's height. With its margins it is a little under the PDF's, as Word's lines are taller
_KEPT_WHOLE = 600  # characters. A longer row may be cut between pages.
_SHORT_TABLE = 8  # rows. Such a table is not split.
_SHADE = '<w:shd w:val="clear" w:color="auto" w:fill="E6E6E6"/>'
_CANNOT_SPLIT = "<w:cantSplit/>"


def table_start(widths: Sequence[float], style: str) -> str:
    """A table up to its first row. The caller closes it with </w:tbl>."""
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    look = f'<w:tblStyle w:val="{style}"/><w:tblW w:w="{twips(sum(widths))}" w:type="dxa"/>'
    return f'<w:tbl><w:tblPr>{look}<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'


def table_cell(content: str, width: float, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>'


def _table_row(cells: str, properties: str) -> str:
    return f"<w:tr><w:trPr>{properties}</w:trPr>{cells}</w:tr>"


class TableMarkup:
    """The markup of one table. Throughout, `keep` means that a row stays on one page with the next."""

    def __init__(self, table: DocumentTable, width: float, size: float) -> None:
        self._table = table
        self._size = size
        total = sum(column.width for column in table.columns)
        self._widths = [width * column.width / total for column in table.columns]

    def empty(self) -> str:
        """The table with only its header row, which Word repeats on every page."""
        table = self._table
        header = ""
        if any(column.over or any(column.heading) for column in table.columns):
            cells = self._cells([column.header_cell for column in table.columns], keep=True, properties=_SHADE)
            header = _table_row(cells, f"{_CANNOT_SPLIT}<w:tblHeader/>")
        style = "RuledTable" if table.ruled else "ReportTable"
        return f"{table_start(self._widths, style)}{header}</w:tbl>"

    def rows(self, spares: int) -> Iterator[str]:
        """Each row, and then that many spare ones."""
        for index, row in enumerate(self._table.rows):
            yield self._row(row, keep=self._stays_with_next(index))
        empty_cells = self._cells([() for _ in self._widths], keep=False)
        spare_row = _table_row(empty_cells, f'{_CANNOT_SPLIT}<w:trHeight w:val="{twips(_HANDWRITING)}"/>')
        for _ in range(spares):
            yield spare_row

    def _stays_with_next(self, index: int) -> bool:
        count = len(self._table.rows)
        if index == count - 1:
            return bool(self._table.caption)
        return index == 0 or count <= _SHORT_TABLE

    def _row(self, row: TableRow, keep: bool) -> str:
        """One row in Word, or two with no line between them if it has text below its cells."""
        is_kept_whole = _length(row) <= _KEPT_WHOLE
        keep = keep and is_kept_whole
        properties = _CANNOT_SPLIT if is_kept_whole else ""
        if not row.below:
            return _table_row(self._cells(row.cells, keep), properties)
        upper = self._cells(row.cells, keep=is_kept_whole, properties=_no_border("bottom"))
        return _table_row(upper, properties) + _table_row(self._cells_below(row.below, keep), properties)

    def _cells_below(self, below: Cell, keep: bool) -> str:
        """Empty cells up to where the text starts, and one that spans the rest."""
        first = self._table.below_from
        no_top = _no_border("top")
        empty = "".join(self._cell((), width, keep, no_top) for width in self._widths[:first])
        span = f'<w:gridSpan w:val="{len(self._widths) - first}"/>'
        return empty + self._cell(below, sum(self._widths[first:]), keep, span + no_top)

    def _cells(self, cells: Sequence[Cell], keep: bool, properties: str = "") -> str:
        pairs = zip(cells, self._widths, strict=True)
        return "".join(self._cell(cell, width, keep, properties) for cell, width in pairs)

    def _cell(self, cell: Cell, width: float, keep: bool, properties: str) -> str:
        hang = label_room(cell, self._size, width)
        kept = keep_with_next(keep)
        content = ""
        # Neighboring strips with the same number of parts go in one inner table.
        for parts, group in groupby(cell, _count_parts):
            items = list(group)
            if parts > 1:
                strips = [item for item in items if isinstance(item, Strip)]
                content += _inner_table(strips, width - 2 * PADDING) + SPACER
            else:
                content += "".join(text_paragraph(text, "TableText", hang, kept) for text in texts_of(items))
        return table_cell(content or paragraph("", "TableText", kept), width, properties)


def _count_parts(item: Text | Strip) -> int:
    if isinstance(item, Strip):
        return len(item.parts)
    return 1


def _length(row: TableRow) -> int:
    """How many characters the row has, outside its strips."""
    length = 0
    for cell in (*row.cells, row.below):
        length += sum(len(item.text) for item in cell if isinstance(item, Text))
    return length


def _no_border(side: str) -> str:
    return f'<w:tcBorders><w:{side} w:val="nil"/></w:tcBorders>'


def _inner_table(strips: list[Strip], width: float) -> str:
    """Strips as a table within the cell. With tab stops, text that passed a stop would not wrap under itself."""
    parts = len(strips[0].parts)
    part_width = width / parts
    markup = table_start([part_width] * parts, "BareTable")
    for strip in strips:
        cells = "".join(table_cell(text_paragraph(part, "TableText"), part_width) for part in strip.parts)
        markup += f"<w:tr>{cells}</w:tr>"
    return f"{markup}</w:tbl>"
