"""Finding the layers in a file, which may be an archive of several. A file's kind is told from its content."""

import bz2
import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, cast

from stormdesk.importers.gis.geojson import feature_layer, has_features
from stormdesk.importers.gis.layer import Layer
from stormdesk.importers.gis.shapefiles import SIDE_FILES, SIGNATURE, beside, shapefile_layer
from stormdesk.importers.gis.text import head_of, text_table_layer, whole_table_layer
from stormdesk.importers.tables.files import table_in_bytes
from stormdesk.importers.tables.json_rows import looks_like_json
from stormdesk.importers.tables.limits import MOST_BYTES
from stormdesk.model.errors import Refusal

MOST_UNPACKED_MB = 4000

_DATA_SUFFIXES = (".shp", ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".json", ".geojson", ".geojsonl", ".ndjson", ".osm")
_DEEPEST_ARCHIVE = 2
_BUFFER_BYTES = 1 << 20
_LONGEST_NAME = 120
_ASK_FOR = "Ask for it as a shapefile, GeoJSON or CSV"
_WHOLE_FILE_SIGNATURES = (b"PK", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"7z\xbc\xaf", b"Rar!")


@contextmanager
def data_files(path: Path, keep_going: Callable[[], None]) -> Iterator[list[Path]]:
    """The files that may hold layers. Those in an archive are unpacked into a folder that is removed afterward."""
    with tempfile.TemporaryDirectory(prefix="stormdesk-", ignore_cleanup_errors=True) as folder:
        try:
            found = _Unpacker(Path(folder), keep_going).files_in(path, depth=0)
        except (zipfile.BadZipFile, zlib.error, EOFError, gzip.BadGzipFile) as error:
            raise Refusal("it is damaged or was not downloaded in full") from error
        except (RuntimeError, NotImplementedError) as error:
            raise Refusal("it has a password or an unusual compression. Unzip it first") from error
        yield found


def layer_in(path: Path) -> Layer:
    signature = _signature(path)
    if signature.startswith(SIGNATURE):
        return shapefile_layer(path)
    if signature.startswith(b"SQLite format"):
        raise Refusal(f"it is a GeoPackage or another database. {_ASK_FOR}")
    if is_streamed(path):
        head = head_of(path)
        return feature_layer(path, head) if has_features(head) else text_table_layer(path)
    if path.stat().st_size > MOST_BYTES:
        raise Refusal(f"it is over the limit of {MOST_BYTES // 10**6} MB for this format. {_ASK_FOR}")
    return whole_table_layer(path.stem, table_in_bytes(path.read_bytes(), None))


def is_streamed(path: Path) -> bool:
    """Whether it is text that can be read a piece at a time. Workbooks, markup and other JSON are read whole."""
    if _signature(path).startswith(_WHOLE_FILE_SIGNATURES):
        return False
    head = head_of(path)
    if "<kml" in head[:1000]:
        raise Refusal(f"it is KML. {_ASK_FOR}")
    return has_features(head) or not (looks_like_json(head) or head.lstrip().startswith("<"))


def _signature(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(16)


class _Unpacker:
    """It copies what archives hold into a folder, under names that cannot lead out of it."""

    def __init__(self, folder: Path, keep_going: Callable[[], None]) -> None:
        self._folder = folder
        self._keep_going = keep_going
        self._places: dict[tuple[Path, str], Path] = {}  # a folder of ours for each folder of each archive
        self._bytes = 0

    def files_in(self, path: Path, depth: int) -> list[Path]:
        if path.is_dir():
            return self._in_folder(path)
        if not path.is_file() and path.exists():  # a pipe can be read only once
            with path.open("rb") as pipe:
                path = self._copy(pipe, path, path.name)
        signature = _signature(path)
        if depth < _DEEPEST_ARCHIVE and signature.startswith(b"PK"):
            return self._in_zip(path, depth)
        if depth < _DEEPEST_ARCHIVE and signature.startswith((b"\x1f\x8b", b"BZh9")):
            opener = bz2.open if signature.startswith(b"BZh") else gzip.open
            with opener(path) as file:
                return self.files_in(self._copy(cast(IO[bytes], file), path, path.stem), depth + 1)
        if path.suffix.lower() in SIDE_FILES:
            shapes = beside(path, ".shp")
            if shapes is None:
                raise Refusal(f"{path.stem}.shp is missing. A shapefile is several files, so keep them together")
            return [shapes]
        return [path]

    def _in_folder(self, folder: Path) -> list[Path]:
        found = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".shp")
        if folder.suffix.lower() == ".gdb":
            raise Refusal(f"it is a file geodatabase. {_ASK_FOR}")
        if not found:
            raise Refusal("it is a folder with no shapefile in it. Choose a file")
        return found

    def _in_zip(self, path: Path, depth: int) -> list[Path]:
        found = []
        with zipfile.ZipFile(path) as archive:
            names = sorted(archive.namelist())
            if any(name.startswith("xl/") or name == "content.xml" for name in names):
                return [path]  # a workbook
            for name in names:
                member = PurePosixPath(name.replace("\\", "/"))
                suffix = member.suffix.lower()
                if suffix in (*_DATA_SUFFIXES, *SIDE_FILES, ".zip") and not member.name.startswith("."):
                    with archive.open(name) as file:
                        found.append(self._copy(file, path, str(member)))
        files = [each for each in found if each.suffix.lower() not in SIDE_FILES]
        if files:
            return [inner for each in files for inner in self.files_in(each, depth + 1)]
        if any(".gdb/" in name.lower() for name in names):
            raise Refusal(f"it holds a file geodatabase. {_ASK_FOR}")
        raise Refusal("it is a zip archive with no shapefile, GeoJSON or table in it")

    def _copy(self, source: IO[bytes], archive: Path, name: str) -> Path:
        folder, _, own_name = name.rpartition("/")
        place = self._places.setdefault((archive, folder), self._folder / str(len(self._places)))
        place.mkdir(exist_ok=True)
        safe_name = "".join(letter if letter.isalnum() or letter in " .-" else "_" for letter in own_name)
        target = place / (safe_name[-_LONGEST_NAME:].strip(". ") or "data")
        with target.open("wb") as file:
            while data := source.read(_BUFFER_BYTES):
                self._keep_going()
                self._bytes += file.write(data)
                if self._bytes > MOST_UNPACKED_MB * 10**6:
                    raise Refusal(f"once unpacked it is over the limit of {MOST_UNPACKED_MB:,} MB")
        return target
