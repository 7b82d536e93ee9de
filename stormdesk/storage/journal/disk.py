"""Connecting to a file, and making one that is private, whole or absent, and never in another's place."""

import itertools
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
    """It never makes the file. The URI has no authority part, which SQLite would refuse for a Windows share."""
    name = quote(os.fsencode(path.absolute().as_posix()), safe="/:")
    uri = f"file://{'' if name.startswith('/') else '/'}{name}?mode={'ro' if read_only else 'rw'}"
    db = sqlite3.connect(uri, timeout=patience, check_same_thread=False, uri=True, isolation_level=None)
    db.text_factory = lambda text: text.decode(errors="replace")  # so that a damaged row can still be named
    return db


def private_folder(folder: Path) -> None:
    """The same, with a failure in plain words."""
    try:
        make_folder(folder)
    except OSError as error:
        raise StorageFailure(f"Cannot make the folder {folder}: {error.strerror or error}.") from error


def try_writing(folder: Path) -> None:
    """Raises OSError at once if no file can be made there.

    On Windows, `os.access` says yes of a forbidden folder, and so `tempfile` goes on trying other names for hours.
    """
    trial = folder / f".{secrets.token_hex(6)}.partial"
    os.close(os.open(trial, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
    with suppress(OSError):  # a share may let files be added and not removed
        trial.unlink()


def is_taken(path: Path) -> bool:
    """SQLite would play a leftover rollback journal into any new file that took its name."""
    return os.path.lexists(path) or os.path.lexists(f"{path}-journal")


def unused(folder: Path, stem: str) -> Path:
    paths = (folder / f"{stem}{f' ({n})' * (n > 1)}.stormdesk" for n in itertools.count(1))
    return next(path for path in paths if not is_taken(path))


@contextmanager
def arriving(path: Path) -> Iterator[Path]:
    """An empty file to fill, which then takes the name `path`."""
    if is_taken(path):
        raise Refusal(f"{path}{'' if os.path.lexists(path) else '-journal'} already exists. Choose another name.")
    with scratch(path.parent, path) as partial:
        yield partial
        settle(partial, path)


@contextmanager
def scratch(folder: Path, called: Path | None = None) -> Iterator[Path]:
    """An empty file that is gone afterward. Failures speak of `called`, since its own name would mean nothing."""
    partial = folder / f".{secrets.token_hex(6)}.partial"
    shown = str(called or f"a file in {folder}")
    try:
        os.close(os.open(partial, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
        yield partial
    except OSError as error:
        raise StorageFailure(f"Cannot create {shown}: {error.strerror or error}.") from error
    except StorageFailure as failure:
        failure.args = (str(failure).replace(str(partial), shown),)
        raise
    finally:
        for leftover in (partial, Path(f"{partial}-journal")):
            with suppress(OSError):
                leftover.unlink()


def settle(partial: Path, path: Path) -> None:
    """A link fails where a rename would replace. A stick's file system has no links."""
    _flush(partial, os.O_RDWR)
    try:
        os.link(partial, path)
    except OSError:
        if os.path.lexists(path):
            raise Refusal(f"{path} already exists. Choose another name.") from None
        partial.rename(path)
    with suppress(OSError):  # Windows cannot open a folder
        _flush(path.parent, os.O_RDONLY)


def _flush(path: Path, flags: int) -> None:
    handle = os.open(path, flags)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
