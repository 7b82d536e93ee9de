"""Reading a large text file a piece at a time, and a table in one."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from io import TextIOWrapper
from pathlib import Path

from stormdesk.importers.gis.layer import Layer, LayerRow
from stormdesk.importers.tables.decoding import decode, wide_encoding_of
from stormdesk.importers.tables.files import table_in_text
from stormdesk.importers.tables.grid import Table

_PIECE = 1 << 19  # characters
_HEAD_BYTES = 1 << 16
_HEAD_LINES = 200  # all that the table reader looks at to find the separator and the header
_MOST_LINES_IN_A_CELL = 50


def head_of(path: Path) -> str:
    with path.open("rb") as file:
        return decode(file.read(_HEAD_BYTES))[0]


def pieces(path: Path, progress: Callable[[float], None]) -> Generator[str, None, None]:
    """The file's text. A piece ends with a line if one is in reach, and then not inside quotation marks."""
    with path.open("rb") as raw:
        wide_encoding = wide_encoding_of(raw.read(_HEAD_BYTES))
    size = path.stat().st_size
    # Latin-1 leaves the bytes as they are, so that each piece can be decoded as a whole file would be.
    with path.open("rb") as raw, TextIOWrapper(raw, wide_encoding or "latin-1", "replace", newline="") as file:
        while piece := file.read(_PIECE):
            piece += file.readline(_PIECE)
            for _ in range(_MOST_LINES_IN_A_CELL):
                if piece.count('"') % 2 == 0:
                    break
                piece += file.readline(_HEAD_BYTES)
            while not wide_encoding and not piece[-1].isascii() and (more := file.read(1)):
                piece += more
            progress(raw.tell() / size)
            yield piece.lstrip("\ufeff") if wide_encoding else decode(piece.encode("latin-1"))[0]


def whole_table_layer(name: str, table: Table) -> Layer:
    return Layer(name, table.headers, lambda _: _rows_of(table, len(table.headers)), warnings=_warnings(table))


def text_table_layer(path: Path) -> Layer:
    with closing(pieces(path, lambda _: None)) as texts:
        table = table_in_text(next(texts, ""), None)
    return Layer(path.stem, table.headers, partial(_rows, path, len(table.headers)), warnings=_warnings(table))


def _warnings(table: Table) -> tuple[str, ...]:
    return tuple(warning.replace("check its call", "check it") for warning in table.warnings)


def _rows(path: Path, width: int, progress: Callable[[float], None]) -> Iterator[LayerRow]:
    """Each later piece is read below a copy of the file's first lines, so that all are read in the same way."""
    head = ""
    lines_done = 0
    for piece in pieces(path, progress):
        head_lines = _count_lines(head)
        for row in _rows_of(table_in_text(head + piece, None), width):
            if row.line > head_lines:
                row.line += lines_done - head_lines
                yield row
        lines_done += _count_lines(piece)
        head = head or _first_lines(piece)


def _first_lines(text: str) -> str:
    lines = text.splitlines(keepends=True)
    for count in range(_HEAD_LINES, _HEAD_LINES + _MOST_LINES_IN_A_CELL):
        head = "".join(lines[:count])
        if head.count('"') % 2 == 0:
            break
    return head


def _count_lines(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _rows_of(table: Table, width: int) -> Iterator[LayerRow]:
    padding = [""] * (width - len(table.headers))
    for skipped in table.skipped:
        yield LayerRow(skipped.line, [""] * width, fault="it could not be read")
    for row in table.rows:
        # A file that stops in the middle of a coordinate would put its last house in the wrong place.
        fault = "the file stops in the middle of it" if table.cut_short and row is table.rows[-1] else ""
        yield LayerRow(row.line, [*row.cells[:width], *padding], fault=fault)
