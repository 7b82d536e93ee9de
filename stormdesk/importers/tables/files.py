"""Reading any file of rows and columns as a table. The kind of file is told from its content, never its name."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from stormdesk.importers.calls.own_table import is_own_export
from stormdesk.importers.reading import Doubts, Progress
from stormdesk.importers.tables.decoding import decode
from stormdesk.importers.tables.delimited import delimited_rows
from stormdesk.importers.tables.faulty_cells import with_faults_named
from stormdesk.importers.tables.forgiving_csv import CUT_SHORT
from stormdesk.importers.tables.grid import Table, TextRow, table_from
from stormdesk.importers.tables.json_rows import json_table, looks_like_json
from stormdesk.importers.tables.limits import MOST_BYTES
from stormdesk.importers.tables.markup.documents import looks_like_markup, markup_table
from stormdesk.importers.tables.workbooks import workbook_table
from stormdesk.model.errors import Refusal, Stopped

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")  # zip archives, and the older Office files
_OTHER_SIGNATURES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a word-processor document",
    b"SQLite format": "a database",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
}


def read_table(path: Path, progress: Progress = None) -> Table:
    """`progress` is told the fraction done, and may raise Stopped."""
    with refusals_naming(path):
        return replace(table_in_bytes(_content(path), progress), name=path.stem)


def read_bytes(data: bytes, name: str, progress: Progress = None, charset: str = "") -> Table:
    """For a web reply or an attachment. `name` is for messages, and `charset` is the encoding its sender gave."""
    with refusals_naming(name):
        if len(data) > MOST_BYTES:
            raise _too_large()
        return table_in_bytes(data, progress, charset)


@contextmanager
def refusals_naming(source: Path | str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refusal(f"Cannot read {source}: {error.strerror}.") from None
    except Stopped:
        raise
    except Refusal as cause:
        raise Refusal(f"Cannot read {source}: {cause}.") from None


def _content(path: Path) -> bytes:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise Refusal("it is a folder")
    if status.st_size <= MOST_BYTES:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
        if len(data) <= MOST_BYTES:  # checked again, since a pipe has no size, and a file may grow
            return data
    raise _too_large()


def _too_large() -> Refusal:
    return Refusal(f"it is over the limit of {MOST_BYTES // 10**6} MB. Export a shorter period")


def table_in_bytes(data: bytes, progress: Progress, charset: str = "") -> Table:
    table = _table_as_saved(data, progress, charset)
    if is_own_export(table.headers):  # its cells hold what people typed
        return table
    return with_faults_named(table)


def _table_as_saved(data: bytes, progress: Progress, charset: str) -> Table:
    if data.startswith(WORKBOOK_SIGNATURES):
        return workbook_table(data, MOST_BYTES, progress)
    for signature, kind in _OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise Refusal(f"it is {kind}, not a table. CSV, TSV, xlsx, xls, JSON, XML and HTML can be read")
    text, warning = decode(data, charset)
    table = table_in_text(text, progress)
    if warning:
        return replace(table, warnings=(warning, *table.warnings))
    return table


def table_in_text(text: str, progress: Progress) -> Table:
    if text.startswith("```"):  # pasted from a chat message; its first line stays blank, to keep the line numbers
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise Refusal("it is empty")
    if looks_like_json(text):
        return json_table(text, progress)
    if looks_like_markup(text):
        return markup_table(text, progress)
    doubts = Doubts()
    rows = delimited_rows(text, doubts, progress)
    table = table_from(rows, doubts)
    if table.rows and doubts.has(CUT_SHORT, table.rows[-1].line):
        return replace(table, cut_short=_only_the_last_row_is_short(table, rows))
    return table


def _only_the_last_row_is_short(table: Table, file_rows: list[TextRow]) -> bool:
    """Some programs leave the empty cells off the end of every row, and then a short last row proves nothing."""
    above = (row for row in file_rows if table.rows[0].line <= row.line < table.rows[-1].line and any(row.cells))
    return all(len(row.cells) >= len(table.headers) for row in above)
