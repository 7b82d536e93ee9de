"""A table from a spreadsheet workbook."""

import io
import re
import zipfile
import zlib
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stormdesk.importers.calls.own_table import is_own
from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import Table, TextRow, known_names, table_from
from stormdesk.importers.tables.header_names import squashed
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import some

_MOST_CELLS = 40_000_000
_HALF_SECOND = timedelta(milliseconds=500)
_DAMAGED = "it is a damaged or password-protected workbook, or another kind of Office file"


def workbook_table(data: bytes, most_bytes: int, progress: Progress) -> Table:
    if data.startswith(b"PK"):
        _check_archive(data, most_bytes)
    sheets = {}
    for place, (name, grid) in enumerate(grids := _grids(data)):
        rows, exact = [], bool(grid) and is_own(map(str, grid[0]))
        for line, cells in enumerate(grid, 1):
            if progress and line % 5000 == 1:
                progress((place + line / len(grid)) / len(grids))
            rows.append(TextRow(line, [_text(cell, exact) for cell in cells]))
        if any(any(row.cells) for row in rows):
            sheets[name] = table_from(rows, Doubts())
    return best_table(sheets)


def best_table(sheets: dict[str, Table]) -> Table:
    """The sheet that names the most fields, with any others that have the same columns."""
    if not sheets:
        raise Refusal("it is empty")
    if own := [table for table in sheets.values() if is_own(table.headers)]:
        return replace(own[0], rows=[row for each in own if each.headers == own[0].headers for row in each.rows])
    ranked = {name: (known_names(t.headers) if t.headed else 0, len(t.rows)) for name, t in sheets.items()}
    chosen = max(ranked, key=lambda name: (bool(ranked[name][1]) and ranked[name][0] > 1, ranked[name]))
    best = sheets[chosen]
    if len(sheets) == 1:
        return best
    keys = list(map(squashed, best.headers))
    alike = {name: table for name, table in sheets.items() if list(map(squashed, table.headers)) == keys}
    left = [f'"{name}"' for name in sheets if name not in alike]
    said = "Sheets read: " + some([f'"{name}"' for name in alike]) + (f". Not read: {some(left)}." if left else ".")
    return replace(
        best,
        rows=[row for table in alike.values() for row in table.rows],
        warnings=(said, *(warning for table in alike.values() for warning in table.warnings)),
        skipped=tuple(row for table in alike.values() for row in table.skipped),
    )


def _grids(data: bytes) -> list[tuple[str, list[list[object]]]]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        shown = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or sheets
        grids = ((sheet.name, book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)) for sheet in shown)
        return [(name, [list(row) for row in grid]) for name, grid in grids]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the reader's own panics are not Exceptions
        raise Refusal(_DAMAGED) from None


def _check_archive(data: bytes, most_bytes: int) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > most_bytes:
                raise Refusal(f"once unzipped it is over the limit of {most_bytes // 10**6} MB")
            if not any(part.filename.startswith("xl/") or part.filename == "content.xml" for part in parts):
                raise Refusal("it is a zip archive or document, not a workbook. Unzip it, or save it as CSV")
            for part in parts:
                # Reading every part also proves that none is larger than the archive claims.
                content = archive.read(part)
                if part.filename.startswith("xl/worksheets/") and _area(content) > _MOST_CELLS:
                    raise Refusal("a sheet has cells far outside its table. Delete them, or save it as CSV")
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
        raise Refusal(_DAMAGED) from None


def _area(sheet: bytes) -> int:
    """The reader allocates the whole rectangle, so one stray cell at XFD1048576 would exhaust memory."""
    last_value = max(sheet.rfind(b"</v>"), sheet.rfind(b"</is>"), 0)
    last_row = re.match(rb'<row [^>]*?r="(\d+)"', sheet[max(sheet.rfind(b"<row ", 0, last_value), 0) :][:400])
    wide = set(re.findall(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>', sheet))
    columns = (sum((letter - 64) * 26**n for n, letter in enumerate(reversed(name))) for name in wide)
    return int(last_row[1]) * max(columns, default=26) if last_row else 0


def _text(value: object, exact: bool) -> str:
    if isinstance(value, str):
        return tidy(value if exact else value.replace("_x000D_", ""))  # a carriage return, escaped twice
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    # Spreadsheets keep times as fractions of a day, so 14:05:00 may come back as 14:04:59.999.
    if isinstance(value, datetime):
        return (min(value, datetime(9999, 1, 1)) + _HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(value, time):
        return (datetime.combine(date.min, value) + _HALF_SECOND).time().isoformat("seconds")
    if isinstance(value, timedelta):
        return (datetime.min + (value + _HALF_SECOND) % timedelta(days=1)).time().isoformat("seconds")
    return str(value).lower()
