"""Tables as CSV, as a workbook and as JSON."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

from stormdesk.reports.document import Progress, share
from stormdesk.reports.exports.table import Data, Record
from stormdesk.system.sheet_text import continued, could_be_formula, guarded, pieces

Tables = Mapping[str, Data]
_EXCELS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as the letter A
_IN_EVERY_CSV_ROW = ("time_zone", "journal_digest", "public")
_ROWS_MEASURED = 200  # to choose a column's width
_WIDEST_COLUMN = 70  # characters
_ROWS_BETWEEN_PROGRESS = 200


def as_json(tables: Tables, about: Record, progress: Progress) -> bytes:
    whole = about | {name: data.records for name, data in tables.items()}
    return json.dumps(whole, ensure_ascii=False, indent=1).encode() + b"\n"


def as_csv(tables: Tables, about: Record, progress: Progress) -> bytes:
    [data] = tables.values()
    stamp = {key: about[key] for key in _IN_EVERY_CSV_ROW} | _damage(about)
    text = io.StringIO()
    writer = csv.writer(text)
    for row in _rows(_stamped(data, stamp), progress):
        writer.writerow(_csv_value(cell) for cell in row)
    # Without the byte-order mark, Excel reads the file in the local code page.
    return text.getvalue().encode("utf-8-sig")


def _damage(about: Record) -> Record:
    if about.get("damage"):
        return {"damage": about["damage"]}
    return {}


def _stamped(data: Data, stamp: Record) -> Data:
    """The table with the stamp's columns added. If damage has left it with no rows, it gets one to say so."""
    records = data.records
    if "damage" in stamp and not records:
        records = [dict.fromkeys(data.columns)]
    return Data([*data.columns, *stamp], [record | stamp for record in records])


def _csv_value(value: object) -> object:
    if isinstance(value, str):
        return guarded(value)
    if isinstance(value, bool):
        return str(value).lower()
    return value


def as_workbook(tables: Tables, about: Record, progress: Progress) -> bytes:
    # openpyxl is slow to import, and most runs write no workbook.
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "StormDesk"
    sheets = {name: _stamped(data, _damage(about)) for name, data in tables.items()}
    sheets["about"] = Data(["about", "value"], [{"about": key, "value": value} for key, value in about.items()])
    for index, (name, data) in enumerate(sheets.items()):
        sheet_progress = share(progress, index / len(sheets), (index + 1) / len(sheets))
        _fill_sheet(book.create_sheet(name), data, sheet_progress)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill_sheet(sheet: Any, data: Data, progress: Progress) -> None:
    for row_number, row in enumerate(_rows(data, progress), 1):
        for column_number, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                put_text(sheet.cell(row_number, column_number), value)
            elif value not in (None, ""):
                sheet.cell(row_number, column_number, value)
    for column in sheet.iter_cols(max_row=min(_ROWS_MEASURED, len(data.records) + 1)):
        widest = max(len(str(cell.value or "")) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(widest, _WIDEST_COLUMN) + 3
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions


def put_text(cell: Any, text: str) -> None:
    """Put text in a workbook's cell so that it stays text, and is imported again as it was."""
    # The cell's type keeps Excel from running it. Only what our own import would misread needs an apostrophe too.
    stored = guarded(text) if text.startswith(("'", '="')) else text
    cell.value = _EXCELS_ESCAPE.sub("_x005F_", stored)
    cell.data_type = "s"
    if could_be_formula(text):
        cell.quotePrefix = True  # so that it stays text when the cell is edited


def _rows(data: Data, progress: Progress) -> Iterator[list[Any]]:
    """The headings, then the records. Text too long for a cell goes on in columns beside it."""
    rows = [[_cells(record[name]) for name in data.columns] for record in data.records]
    cells_needed = []
    headings = []
    for index, name in enumerate(data.columns):
        needed = max((len(row[index]) for row in rows), default=1)
        cells_needed.append(needed)
        headings += [continued(name, piece) for piece in range(needed)]
    yield headings

    for index, row in enumerate(rows):
        if index % _ROWS_BETWEEN_PROGRESS == 0:
            progress(index / len(rows))
        padded = []
        for cells, needed in zip(row, cells_needed, strict=True):
            padded += cells + [""] * (needed - len(cells))
        yield padded


def _cells(value: object) -> list[Any]:
    """The one or more cells that a value takes."""
    if isinstance(value, list):
        value = _list_as_text(value)
    if isinstance(value, str):
        return list(pieces(value))
    return [value]


def _list_as_text(values: list[object]) -> str:
    if not values:
        return ""
    text = json.dumps(values, ensure_ascii=False)
    if text.isprintable() and unicodedata.is_normalized("NFKC", text):
        return text
    # An import tidies characters that are invisible or have two spellings. Escaped, they come back exactly.
    return json.dumps(values)
