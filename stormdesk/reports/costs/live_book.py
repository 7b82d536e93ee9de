"""A workbook whose formulas also carry their results, so that a preview or a protected view shows the figures."""

import io
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from lxml import etree
from msgspec import Struct
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from stormdesk.reports.exports.formats import put_text
from stormdesk.system.sheet_text import pieces

HOURS = "#,##0.00"
DOLLARS = '"$"#,##0.00#'
_NAMESPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_TO_FILL_IN = PatternFill("solid", start_color="FFF2CC")
_HEADING = PatternFill("solid", start_color="D9D9D9")
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="top", horizontal="left", indent=1)
_AT_THE_TOP = Alignment(vertical="top")
_LINE_HEIGHT = 15  # points
_MOST_LINES = 27  # a row can be no taller
_MARGIN = 0.4  # inches
_INDENT = 3  # characters of a cell's width that text cannot use


class Value(Struct, frozen=True):
    """What one cell holds. Text is only ever text."""

    value: str | Decimal | int | None = None
    number_format: str = "General"
    formula: str = ""  # without its "="; `value` is then its result
    is_input: bool = False  # a person may fill it in, so it is shaded while it is empty


Row = Sequence[Value | str]


class LiveBook:
    """A workbook that is written a row at a time."""

    def __init__(self) -> None:
        self._book = Workbook()
        self._book.remove(self._book.worksheets[0])
        self._book.properties.creator = "StormDesk"
        self._results: dict[str, dict[str, Value]] = {}  # by sheet and cell

    def add_sheet(self, title: str, widths: Iterable[float]) -> Any:
        sheet = self._book.create_sheet(title)
        self._results[title] = {}
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = _MARGIN
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        return sheet

    def put_headings(self, sheet: Any, number: int, headings: Sequence[str]) -> None:
        self.put(sheet, number, headings, bold=True)
        for column in range(1, len(headings) + 1):
            sheet.cell(number, column).fill = _HEADING

    def put(self, sheet: Any, number: int, row: Row, *, bold: bool = False) -> None:
        """Text alone in its row runs on across the page. Any other wraps in its cell."""
        lines = 1
        for column, given in enumerate(row, 1):
            content = Value(given) if isinstance(given, str) else given
            cell = sheet.cell(number, column)
            if content.formula:
                cell.value = f"={content.formula}"
                self._results[sheet.title][cell.coordinate] = content
            elif not isinstance(content.value, str):
                cell.value = content.value
            elif content.value:
                put_text(cell, pieces(content.value)[0])
            cell.number_format = content.number_format
            cell.alignment = _AT_THE_TOP
            if len(row) > 1 and isinstance(content.value, str):
                cell.alignment = _WRAPPED
                room = int(sheet.column_dimensions[cell.column_letter].width) - _INDENT
                lines = max(lines, len(textwrap.wrap(content.value, room)))
            if bold:
                cell.font = _BOLD
            if content.is_input and content.value in (None, ""):
                cell.fill = _TO_FILL_IN
        if lines > 1:  # Not every spreadsheet fits a row to its text on opening.
            sheet.row_dimensions[number].height = _LINE_HEIGHT * min(lines, _MOST_LINES)

    def saved(self) -> bytes:
        plain = io.BytesIO()
        self._book.save(plain)
        parts = {sheet.path.lstrip("/"): self._results[sheet.title] for sheet in self._book.worksheets}
        whole = io.BytesIO()
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                data = source.read(name)
                target.writestr(name, _with_results(data, parts[name]) if parts.get(name) else data)
        return whole.getvalue()


def _with_results(sheet_xml: bytes, results: dict[str, Value]) -> bytes:
    """openpyxl writes a formula or a value, but never both."""
    root = etree.fromstring(sheet_xml)
    for cell in root.iter(f"{_NAMESPACE}c"):
        result = results.get(cell.get("r", ""))
        stored = cell.find(f"{_NAMESPACE}v")
        if result is None or stored is None:
            continue
        stored.text = "" if result.value is None else str(result.value)
        if not isinstance(result.value, Decimal | int):
            cell.set("t", "str")
    data: bytes = etree.tostring(root, xml_declaration=True, encoding="UTF-8")
    return data
