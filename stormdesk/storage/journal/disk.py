"""Connecting to a file, and making a new one that is private, is whole or absent, and replaces no other."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.system.permissions import make_folder


def connect(path: Path, patience: float, *, read_only: bool = False) -> sqlite3.Connection:
    """Connect to a file, never making it. The URI has no host part: SQLite would refuse one for a Windows share."""
    name = quote(os.fsencode(path.absolute().as_posix()), safe="/:")
    if not name.startswith("/"):  # a Windows drive letter
        name = f"/{name}"
    mode = "ro" if read_only else "rw"
    uri = f"file://{name}?mode={mode}"
    db = sqlite3.connect(uri, timeout=patience, check_same_thread=False, uri=True, isolation_level=None)
    db.text_factory = lambda text: text.decode("utf-8", "replace")  # so that a damaged row can still be named
    return db


def private_folder(folder: Path) -> None:
    """Make a folder that only this user can read, or fail in plain words."""
    try:
        make_folder(folder)
    except OSError as error:
        raise StorageFailure(f"Cannot make the folder {folder}: {error.strerror or error}.") from error


def try_writing(folder: Path) -> None:
    """Raises OSError at once if no file can be made there.

    On Windows, `os.access` says yes of a forbidden folder, and so `tempfile` goes on trying other names for hours.
    """
    trial = _partial_path(folder)
    _create_private(trial)
    with suppress(OSError):  # a share may let files be added and not removed
        trial.unlink()


def is_taken(path: Path) -> bool:
    """Whether a name is in use. A leftover rollback journal counts: SQLite would play it into a new file."""
    return os.path.lexists(path) or os.path.lexists(f"{path}-journal")


def unused(folder: Path, stem: str) -> Path:
    """The first free name among STEM.stormdesk, STEM (2).stormdesk, and so on."""
    path = folder / f"{stem}.stormdesk"
    number = 1
    while is_taken(path):
        number += 1
        path = folder / f"{stem} ({number}).stormdesk"
    return path


@contextmanager
def arriving(path: Path) -> Iterator[Path]:
    """An empty file to fill, which then takes the name `path`."""
    if is_taken(path):
        in_the_way = path if os.path.lexists(path) else f"{path}-journal"
        raise Refusal(f"{in_the_way} already exists. Choose another name.")
    with scratch(path.parent, path) as unfinished:
        yield unfinished
        settle(unfinished, path)


@contextmanager
def scratch(folder: Path, called: Path | None = None) -> Iterator[Path]:
    """An empty file that is gone afterward. Failures speak of `called`, since its own name would mean nothing."""
    unfinished = _partial_path(folder)
    shown = str(called or f"a file in {folder}")
    try:
        _create_private(unfinished)
        yield unfinished
    except OSError as error:
        raise StorageFailure(f"Cannot create {shown}: {error.strerror or error}.") from error
    except StorageFailure as failure:
        failure.args = (str(failure).replace(str(unfinished), shown),)
        raise
    finally:
        for leftover in (unfinished, Path(f"{unfinished}-journal")):
            with suppress(OSError):
                leftover.unlink()


def settle(unfinished: Path, path: Path) -> None:
    """Flush a finished file to the disk, and give it its name.

    A hard link is tried first, because it fails where a rename would replace another file.
    A USB drive's file system has no links, so there the file is renamed.
    """
    _flush(unfinished, os.O_RDWR)
    try:
        os.link(unfinished, path)
    except OSError:
        if os.path.lexists(path):
            raise Refusal(f"{path} already exists. Choose another name.") from None
        unfinished.rename(path)
    with suppress(OSError):  # Windows cannot open a folder
        _flush(path.parent, os.O_RDONLY)


def _partial_path(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(6)}.partial"


def _create_private(path: Path) -> None:
    os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))


def _flush(path: Path, flags: int) -> None:
    handle = os.open(path, flags)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
