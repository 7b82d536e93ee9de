"""Reading a table from a spreadsheet workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from stormdesk.importers.calls.own_table import is_own_export
from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import Table, TextRow, table_from
from stormdesk.importers.tables.sheets import best_table
from stormdesk.model.errors import Refusal

_Grid = Sequence[Sequence[object]]

_MOST_CELLS = 40_000_000  # of a sheet, from A1 to its furthest cell
_MOST_CELLS_IF_SPARSE = 2_000_000
_SPARSE = 1 / 20  # the share of those cells that are filled
_SHEETS = "xl/worksheets/"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?r=["'](?P<column>[A-Z]{1,3})(?P<row>\d{1,9})[^<>/]*+>(?!</)""")
_ERROR_TYPE = b' t="e"'
_ROWS_BETWEEN_REPORTS = 5000
_HALF_SECOND = timedelta(milliseconds=500)
_LATEST_TIME = datetime(9999, 1, 1)  # rounding a later one could overflow
_LETTERS = 26
_DAMAGED = "it is a damaged or password-protected workbook, or another kind of Office file"


def workbook_table(data: bytes, most_bytes: int, progress: Progress) -> Table:
    if data.startswith(b"PK"):
        data = _checked_archive(data, most_bytes)
    grids = _visible_sheets(data)
    tables = {}
    for place, (name, grid) in enumerate(grids):
        is_own = bool(grid) and is_own_export(map(str, grid[0]))
        rows = []
        for line, cells in enumerate(grid, 1):
            if progress and line % _ROWS_BETWEEN_REPORTS == 1:
                progress((place + line / len(grid)) / len(grids))
            if cells.count("") < len(cells):
                rows.append(TextRow(line, [_cell_text(cell, is_own) for cell in cells]))
        if any(any(row.cells) for row in rows):
            tables[name] = table_from(rows, Doubts())
    return best_table(tables, "Sheets")


def _visible_sheets(data: bytes) -> list[tuple[str, _Grid]]:
    """The name and cells of each. Hidden sheets are read only if there are no others."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        visible = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        names = [sheet.name for sheet in visible or sheets]
        return [(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False)) for name in names]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the library's own panics are not Exceptions
        raise Refusal(_DAMAGED) from None


def _checked_archive(data: bytes, most_bytes: int) -> bytes:
    """The workbook, ready for the library. Refuses an archive that is not a workbook, or that would exhaust memory."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if sum(part.file_size for part in parts) > most_bytes:
                raise Refusal(f"once unzipped it is over the limit of {most_bytes // 10**6} MB")
            if not any(part.filename.startswith("xl/") or part.filename == "content.xml" for part in parts):
                raise Refusal("it is a zip archive or document, not a workbook. Unzip it, or save it as CSV")
            has_errors = False
            for part in parts:
                # Reading every part also proves that none is larger than the archive claims.
                content = archive.read(part)
                if part.filename.startswith(_SHEETS):
                    _check_extent(content)
                    has_errors = has_errors or _ERROR_TYPE in content
            return _with_errors_as_text(archive) if has_errors else data
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
        raise Refusal(_DAMAGED) from None


def _with_errors_as_text(archive: zipfile.ZipFile) -> bytes:
    """The library gives a cell such as #REF! as blank, and then nobody could be told of it."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as rewritten:
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            if name.startswith(_SHEETS):
                content = re.sub(rb"(<(?:\w+:)?c\b[^<>]*?)" + _ERROR_TYPE, rb'\1 t="str"', content)
            rewritten.writestr(name, content)
    return copy.getvalue()


def _check_extent(sheet_xml: bytes) -> None:
    """The library allocates the whole rectangle, so one stray cell at Z1048576 would exhaust memory."""
    filled = 0
    last_row = 0
    columns = set()
    for place in _FILLED_CELL.finditer(sheet_xml):
        filled += 1
        last_row = max(last_row, int(place["row"]))
        columns.add(place["column"])
    last_column = max(columns, key=_column_number, default=b"A")
    spanned = last_row * _column_number(last_column)
    limit = _MOST_CELLS_IF_SPARSE if filled < spanned * _SPARSE else _MOST_CELLS
    if spanned > limit:
        raise Refusal(
            f"a sheet has cells far outside its table, out to {last_column.decode()}{last_row}, which is over the "
            f"limit of {limit:,} cells. Delete them, or save it as CSV"
        )


def _column_number(letters: bytes) -> int:
    """27 for AA."""
    number = 0
    for letter in letters:
        number = number * _LETTERS + letter - ord("A") + 1
    return number


def _cell_text(value: object, is_own: bool) -> str:
    if isinstance(value, str):
        if not is_own:
            value = value.replace("_x000D_", "")  # a carriage return that another program escaped twice
        return tidy(value)
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        return repr(value)
    # Spreadsheets keep times as fractions of a day, so 14:05:00 may come back as 14:04:59.999.
    if isinstance(value, datetime):
        return (min(value, _LATEST_TIME) + _HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(value, time):
        return (datetime.combine(date.min, value) + _HALF_SECOND).time().isoformat("seconds")
    if isinstance(value, timedelta):
        return (datetime.min + (value + _HALF_SECOND) % timedelta(days=1)).time().isoformat("seconds")
    return str(value).lower()
