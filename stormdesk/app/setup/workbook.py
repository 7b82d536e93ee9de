"""A list as a spreadsheet that imports back: blank, or with its rows."""

import io
from pathlib import Path
from typing import Any, NamedTuple

from stormdesk.app.setup.sheet import Field, SetupList
from stormdesk.model.errors import Refusal
from stormdesk.reports.document import Progress
from stormdesk.reports.exports.formats import put_text
from stormdesk.reports.saving import check_destination, save
from stormdesk.rules.board import Board
from stormdesk.system.sheet_text import pieces

_LONGEST_CHOICES = 250  # a spreadsheet's limit for a list written into a cell's rule
_GUIDED_ROWS = 2000


class WorkbookContents(NamedTuple):
    """Taken from the operation at one moment, so that another thread can write it out."""

    title: str
    columns: list[tuple[Field, list[str]]]  # each with its choices
    rows: list[dict[str, str]]


def contents_of(sheet: SetupList, board: Board, blank: bool) -> WorkbookContents:
    columns = [(field, list(filter(None, field.choices(board))) if field.choices else []) for field in sheet.headings()]
    return WorkbookContents(sheet.title, columns, sheet.rows(board, blank))


def save_workbook(contents: WorkbookContents, out: Path, operation: Path, progress: Progress = lambda _: None) -> None:
    from openpyxl import Workbook

    if out.suffix.casefold() != ".xlsx":
        raise Refusal(f"A spreadsheet's name ends in .xlsx, and {out.name} does not.")
    check_destination(out, operation)
    book = Workbook()
    book.properties.creator = "StormDesk"
    page = book.worksheets[0]
    page.title, page.freeze_panes = contents.title, "A2"
    for place, (field, choices) in enumerate(contents.columns, 1):
        _head(page, place, field, choices, max((len(row.get(field.key, "")) for row in contents.rows[:200]), default=0))
    for line, row in enumerate(contents.rows, 2):
        progress(line / (len(contents.rows) + 2))
        for place, (field, _) in enumerate(contents.columns, 1):
            if text := row.get(field.key):
                _put(page.cell(line, place), text, field)
    book.save(data := io.BytesIO())
    save(data.getvalue(), out)


def _put(cell: Any, text: str, field: Field) -> None:
    whole, *rest = pieces(text)
    if rest:
        raise Refusal(f"{field.heading} in row {cell.row} is longer than a spreadsheet's cell can hold.")
    put_text(cell, whole)
    cell.number_format = "@"


def _head(page: Any, place: int, field: Field, choices: list[str], widest: int) -> None:
    """The column is text, so that box 018 and a phone number stay as they are typed. Its hint shows on each cell."""
    from openpyxl.styles import Font
    from openpyxl.worksheet.datavalidation import DataValidation

    cell = page.cell(1, place, field.heading)
    cell.font = Font(bold=True)
    column = page.column_dimensions[cell.column_letter]
    column.width, column.number_format = min(max(widest, len(field.heading), len(field.hint) * 0.7, 10), 55) + 3, "@"
    listed = ",".join(choices)
    fits = 0 < len(listed) <= _LONGEST_CHOICES and '"' not in listed and listed.count(",") == len(choices) - 1
    rule = DataValidation("list", f'"{listed}"') if fits else DataValidation()
    rule.allow_blank, rule.showInputMessage, rule.prompt = True, True, field.hint or None
    rule.add(f"{cell.column_letter}2:{cell.column_letter}{_GUIDED_ROWS}")
    page.add_data_validation(rule)
