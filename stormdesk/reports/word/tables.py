"""Tables as WordprocessingML. python-docx looks through the whole table for each cell, so it slows as they grow."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from stormdesk.reports.document import Cell, DocumentTable, Strip, TableRow, Text, strong
from stormdesk.reports.word.markup import KEEP, label_room, paragraph, text_paragraph, twips

PADDING = 3.5
SPACER = paragraph("", "Spacer")
_HANDWRITING = 28.0  # with the cell's own margins, a little under the PDF's, since Word's lines are taller
_KEPT_WHOLE = 600  # characters. A longer row may be cut between pages.
_SHORT = 8  # rows. Such a table is not split.
_SHADE = '<w:shd w:val="clear" w:color="auto" w:fill="E6E6E6"/>'


def opening(widths: Sequence[float], style: str, properties: str = "") -> str:
    grid = "".join(f'<w:gridCol w:w="{twips(each)}"/>' for each in widths)
    look = f'<w:tblStyle w:val="{style}"/><w:tblW w:w="{twips(sum(widths))}" w:type="dxa"/>'
    return f'<w:tbl><w:tblPr>{look}<w:tblLayout w:type="fixed"/>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>'


def box(content: str, width: float, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>'


class TableMarkup:
    def __init__(self, table: DocumentTable, width: float, size: float) -> None:
        self.table, self.size = table, size
        total = sum(column.width for column in table.columns)
        self.widths = [width * column.width / total for column in table.columns]

    def empty(self) -> str:
        """The table with only its header row, which Word repeats on every page."""
        table = self.table
        start = opening(self.widths, "RuledTable" if table.ruled else "ReportTable")
        if not any(column.over or any(column.heading) for column in table.columns):
            return f"{start}</w:tbl>"
        cells: list[Cell] = [[strong(each.over), Strip([*map(strong, each.heading)])] for each in table.columns]
        header = self._across(cells, True, _SHADE)
        return f"{start}<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{header}</w:tr></w:tbl>"

    def rows(self, spares: int) -> Iterator[str]:
        table, count = self.table, len(self.table.rows)
        for place, row in enumerate(table.rows, 1):
            yield self._row(row, bool(table.caption) if place == count else count <= _SHORT or place == 1)
        blank: list[Cell] = [() for _ in self.widths]
        tall = f'<w:trPr><w:cantSplit/><w:trHeight w:val="{twips(_HANDWRITING)}"/></w:trPr>'
        yield from [f"<w:tr>{tall}{self._across(blank, False)}</w:tr>"] * spares

    def _row(self, row: TableRow, keep: bool) -> str:
        short = sum(len(each.text) for cell in (*row.cells, row.below) for each in cell if isinstance(each, Text))
        whole = "<w:cantSplit/>" * (short <= _KEPT_WHOLE)
        start, keep = f"<w:tr><w:trPr>{whole}</w:trPr>", keep and bool(whole)
        if not row.below:
            return f"{start}{self._across(row.cells, keep)}</w:tr>"
        first, (no_foot, no_top) = self.table.below_from, map(_no_border, ("bottom", "top"))
        spanned = f'<w:gridSpan w:val="{len(self.widths) - first}"/>{no_top}'
        under = "".join(self._cell((), width, keep, no_top) for width in self.widths[:first])
        under += self._cell(row.below, sum(self.widths[first:]), keep, spanned)
        return f"{start}{self._across(row.cells, bool(whole), no_foot)}</w:tr>{start}{under}</w:tr>"

    def _across(self, cells: Sequence[Cell], keep: bool, properties: str = "") -> str:
        return "".join(self._cell(*pair, keep, properties) for pair in zip(cells, self.widths, strict=True))

    def _cell(self, cell: Cell, width: float, keep: bool, properties: str = "") -> str:
        hang, content = label_room(cell, self.size, width), ""
        items = (each.parts[0] if isinstance(each, Strip) and len(each.parts) == 1 else each for each in cell)
        for _, group in groupby(items, lambda each: len(each.parts) if isinstance(each, Strip) else 0):
            alike = list(group)
            if strips := [each for each in alike if isinstance(each, Strip)]:
                content += _strips(strips, width - 2 * PADDING) + SPACER
            texts = (each for each in alike if isinstance(each, Text) and (each.text or each.label))
            content += "".join(text_paragraph(each, "TableText", hang, KEEP * keep) for each in texts)
        return box(content or paragraph("", "TableText", KEEP * keep), width, properties)


def _no_border(side: str) -> str:
    return f'<w:tcBorders><w:{side} w:val="nil"/></w:tcBorders>'


def _strips(strips: list[Strip], width: float) -> str:
    """A table within the cell, since text that passes a tab stop would not wrap under itself."""
    each = width / len(strips[0].parts)
    rows = ("".join(box(text_paragraph(part, "TableText", 0), each) for part in strip.parts) for strip in strips)
    return opening([each] * len(strips[0].parts), "BareTable") + "".join(f"<w:tr>{r}</w:tr>" for r in rows) + "</w:tbl>"
