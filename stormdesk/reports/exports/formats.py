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
_EXCELS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_IN_EVERY_ROW = ("time_zone", "journal_digest", "public")


def as_json(tables: Tables, about: Record, progress: Progress) -> bytes:
    whole = about | {name: data.records for name, data in tables.items()}
    return json.dumps(whole, ensure_ascii=False, indent=1).encode() + b"\n"


def as_csv(tables: Tables, about: Record, progress: Progress) -> bytes:
    [data] = tables.values()
    stamped = _stamped(data, {key: about[key] for key in _IN_EVERY_ROW} | _damage(about))
    text = io.StringIO()
    writer = csv.writer(text)
    for row in _rows(stamped, progress):
        writer.writerow(guarded(cell) if isinstance(cell, str) else _csv_value(cell) for cell in row)
    # Without the mark, Excel reads the file in the local code page.
    return text.getvalue().encode("utf-8-sig")


def _damage(about: Record) -> Record:
    return {"damage": about["damage"]} if about.get("damage") else {}


def _stamped(data: Data, stamp: Record) -> Data:
    """A table that damage has left with no rows gets one, to say so."""
    records = data.records
    if "damage" in stamp and not records:
        records = [dict.fromkeys(data.columns)]
    return Data([*data.columns, *stamp], [record | stamp for record in records])


def _csv_value(value: object) -> object:
    return str(value).lower() if isinstance(value, bool) else value


def as_workbook(tables: Tables, about: Record, progress: Progress) -> bytes:
    # openpyxl is slow to import, and most runs write no workbook.
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "StormDesk"
    facts = Data(["about", "value"], [{"about": key, "value": value} for key, value in about.items()])
    sheets = {name: _stamped(data, _damage(about)) for name, data in tables.items()} | {"about": facts}
    for place, (name, data) in enumerate(sheets.items()):
        _fill(book.create_sheet(name), data, share(progress, place / len(sheets), (place + 1) / len(sheets)))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _fill(sheet: Any, data: Data, progress: Progress) -> None:
    for line, row in enumerate(_rows(data, progress), 1):
        for place, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                put_text(sheet.cell(line, place), value)
            elif value not in (None, ""):
                sheet.cell(line, place, value)
    for column in sheet.iter_cols(max_row=min(200, len(data.records) + 1)):
        widest = max(len(str(cell.value or "")) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(widest, 70) + 3
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def put_text(cell: Any, text: str) -> None:
    """The cell's type keeps it text, so only what an import would misread needs the apostrophe as well."""
    cell.value = _EXCELS_ESCAPE.sub("_x005F_", guarded(text) if text.startswith(("'", '="')) else text)
    cell.data_type = "s"
    if could_be_formula(text):
        cell.quotePrefix = True  # so that it stays text when the cell is edited


def _rows(data: Data, progress: Progress) -> Iterator[list[Any]]:
    """The headings, then the records. Text too long for a cell goes on in columns beside it."""
    rows = [[_cells(record[name]) for name in data.columns] for record in data.records]
    widths = [max((len(row[place]) for row in rows), default=1) for place in range(len(data.columns))]
    yield [continued(name, piece) for name, width in zip(data.columns, widths, strict=True) for piece in range(width)]
    for place, row in enumerate(rows):
        if place % 200 == 0:
            progress(place / len(rows))
        yield [cell for cells, width in zip(row, widths, strict=True) for cell in cells + [""] * (width - len(cells))]


def _cells(value: object) -> list[Any]:
    if isinstance(value, list):
        text = json.dumps(value, ensure_ascii=False) if value else ""
        # Escaped, what is invisible or has two spellings comes back exactly.
        value = text if text.isprintable() and unicodedata.is_normalized("NFKC", text) else json.dumps(value)
    return list(pieces(value)) if isinstance(value, str) else [value]
