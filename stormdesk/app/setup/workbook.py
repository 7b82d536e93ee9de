"""Writing a list as a spreadsheet that imports back: blank, or with its rows."""

import io
from pathlib import Path
from typing import Any

from msgspec import Struct

from stormdesk.app.setup.sheet import Field, SetupList
from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Progress
from stormdesk.reports.exports.formats import put_text
from stormdesk.reports.saving import check_destination, save
from stormdesk.rules.board import Board
from stormdesk.system.sheet_text import pieces

_TEXT_FORMAT = "@"  # keeps box 018 and phone numbers as they are typed
_LONGEST_CHOICES = 250  # a spreadsheet's limit for a list of choices that is written into a cell's rule
_ROWS_WITH_HINTS = 2000
_ROWS_MEASURED = 200  # for a column's width
_NARROWEST = 10  # widths are in characters
_WIDEST = 55
_PADDING = 3


class WorkbookContents(Struct, frozen=True):
    """A list's spreadsheet as plain data, taken at one moment so that another thread can write it out."""

    title: str
    fields: tuple[Field, ...]
    choices: dict[str, list[str]]  # by the key of each field that has any
    rows: list[dict[str, str]]


def contents_of(sheet: SetupList, board: Board, blank: bool) -> WorkbookContents:
    fields = sheet.spreadsheet_fields()
    choices = {field.key: list(filter(None, field.choices(board))) for field in fields if field.choices}
    if blank:
        return WorkbookContents(sheet.kind.title, fields, choices, sheet.blank_spreadsheet_rows(board))
    return WorkbookContents(sheet.kind.title, fields, choices, sheet.spreadsheet_rows(board))


def save_workbook(contents: WorkbookContents, out: Path, operation: Path, progress: Progress = lambda _: None) -> None:
    from openpyxl import Workbook

    if out.suffix.casefold() != ".xlsx":
        raise Refusal(f"A spreadsheet's name ends in .xlsx, and {out.name} does not.")
    check_destination(out, operation)
    book = Workbook()
    book.properties.creator = "StormDesk"
    page = book.worksheets[0]
    page.title = contents.title
    page.freeze_panes = "A2"
    for column, field in enumerate(contents.fields, 1):
        _head_column(page, column, field, contents)
    for line, row in enumerate(contents.rows, 2):
        progress(line / (len(contents.rows) + 2))
        for column, field in enumerate(contents.fields, 1):
            if row.get(field.key):
                _fill_cell(page.cell(line, column), row[field.key], field)
    data = io.BytesIO()
    book.save(data)
    save(data.getvalue(), out)


def _fill_cell(cell: Any, text: str, field: Field) -> None:
    first, *overflow = pieces(text)
    if overflow:
        raise Refusal(f"{field.heading} in row {cell.row} is longer than a spreadsheet's cell can hold.")
    put_text(cell, first)
    cell.number_format = _TEXT_FORMAT


def _head_column(page: Any, column: int, field: Field, contents: WorkbookContents) -> None:
    """Writes the heading, and gives the cells under it the field's hint and choices."""
    from openpyxl.styles import Font

    heading = page.cell(1, column, field.heading)
    heading.font = Font(bold=True)
    letter = heading.column_letter
    page.column_dimensions[letter].width = _width(field, contents.rows)
    page.column_dimensions[letter].number_format = _TEXT_FORMAT
    rule = _input_rule(field.hint, contents.choices.get(field.key, []))
    rule.add(f"{letter}2:{letter}{_ROWS_WITH_HINTS}")
    page.add_data_validation(rule)


def _width(field: Field, rows: list[dict[str, str]]) -> float:
    longest_cell = max((len(row.get(field.key, "")) for row in rows[:_ROWS_MEASURED]), default=0)
    wanted = max(longest_cell, len(field.heading), len(field.hint) * 0.7, _NARROWEST)
    return min(wanted, _WIDEST) + _PADDING


def _input_rule(hint: str, choices: list[str]) -> Any:
    """A rule lists its choices between commas and inside quotes, so choices that have either are not offered."""
    from openpyxl.worksheet.datavalidation import DataValidation

    listed = ",".join(choices)
    are_plain = not any('"' in choice or "," in choice for choice in choices)
    if choices and are_plain and len(listed) <= _LONGEST_CHOICES:
        rule = DataValidation("list", f'"{listed}"')
    else:
        rule = DataValidation()
    rule.allow_blank = True
    rule.showInputMessage = True
    rule.prompt = hint or None
    return rule
