"""Reading a shapefile, which is several files of one name: the shapes, their table, its projection and its encoding."""

import codecs
import re
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import shapefile

from stormdesk.importers.gis.layer import Layer, LayerRow
from stormdesk.importers.gis.shapes import Shape, shape_of
from stormdesk.importers.tables.cells import tidy
from stormdesk.importers.tables.grid import unique_headers
from stormdesk.model.errors import Refusal

SIGNATURE = b"\x00\x00\x27\x0a"
SIDE_FILES = (".dbf", ".shx", ".prj", ".cpg")

_KINDS = {1: "point", 3: "line", 5: "area", 8: "point"}  # by the last digit of a shape's type
_ROWS_BETWEEN_REPORTS = 1000
_BYTES_AS_LETTERS = "latin-1"  # The table is read a byte to a letter, and each cell that needs it is decoded after.


def beside(path: Path, suffix: str) -> Path | None:
    """The file of the same name with another suffix, in any case."""
    wanted = (path.stem + suffix).casefold()
    return next((other for other in path.parent.iterdir() if other.name.casefold() == wanted), None)


def shapefile_layer(path: Path) -> Layer:
    encoding = _stated_encoding(_text_beside(path, ".cpg"))
    with _opened(path) as reader:
        headers = unique_headers([_text(field[0], encoding) for field in reader.fields[1:]])
    return Layer(path.stem, headers, partial(_rows, path, encoding), _text_beside(path, ".prj"))


def _text_beside(path: Path, suffix: str) -> str:
    found = beside(path, suffix)
    if found is None:
        return ""
    return found.read_text(encoding="utf-8-sig", errors="replace").strip()


def _stated_encoding(text: str) -> str:
    """A .cpg file may say "UTF-8", "1252", "ANSI 1252" or "88591"."""
    digits = re.sub(r"\D", "", text)
    for spelling in (text, f"cp{digits}", f"iso8859-{digits.removeprefix('8859')}"):
        with suppress(LookupError, ValueError):
            b"a".decode(spelling)
            return codecs.lookup(spelling).name
    return "cp1252"


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """pyshp is given open files and never a name, which it could take for an address to download."""
    files = {"shp": path, "shx": beside(path, ".shx"), "dbf": beside(path, ".dbf")}
    if files["dbf"] is None:
        raise Refusal(f"{path.stem}.dbf is missing. A shapefile is several files, so keep them together")
    try:
        with ExitStack() as stack:
            warnings.filterwarnings("ignore", module="shapefile")
            opened: dict[str, Any] = {key: stack.enter_context(file.open("rb")) for key, file in files.items() if file}
            yield stack.enter_context(shapefile.Reader(**opened, encoding=_BYTES_AS_LETTERS))
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, EOFError) as error:
        raise Refusal(f"the shapefile {path.stem} is damaged or was not copied in full") from error


def _rows(path: Path, encoding: str, progress: Callable[[float], None]) -> Iterator[LayerRow]:
    with _opened(path) as reader:
        pairs = zip(reader.iterShapes(), reader.iterRecords(deleted_as_None=True), strict=True)
        for place, (shape, record) in enumerate(pairs):
            if place % _ROWS_BETWEEN_REPORTS == 0:
                progress(place / reader.numRecords)
            if record is not None:
                yield LayerRow(place + 1, [_text(value, encoding) for value in record], _shape(shape))


def _text(value: object, encoding: str) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return str(value).removesuffix(".0")
    if value.isascii():
        return tidy(value)
    data = value.encode(_BYTES_AS_LETTERS)
    try:
        return tidy(data.decode())  # Text in another encoding is hardly ever sound UTF-8, whatever the file says.
    except UnicodeDecodeError:
        return tidy(data.decode("cp1252" if encoding == "utf-8" else encoding, "replace"))


def _shape(shape: Any) -> Shape:
    kind = _KINDS.get(shape.shapeType % 10)
    if kind is None:
        return ()
    starts = list(shape.parts) or [0]
    ends = [*starts[1:], len(shape.points)]
    return shape_of(kind, [shape.points[start:end] for start, end in zip(starts, ends, strict=True)])
