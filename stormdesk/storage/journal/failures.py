"""What can go wrong with an operation file, in the user's words."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from stormdesk.model.errors import Refusal, StorageFailure

NO_OPENING = "The entry that opens the operation is missing or cannot be read."
# By the start of SQLite's error name. The first that fits is used.
_CAUSES = {
    "SQLITE_FULL": "the disk is full",
    "SQLITE_BUSY": "another program has it locked",
    "SQLITE_READONLY_DBMOVED": "it has been moved or deleted",
    "SQLITE_READONLY_ROLLBACK": "it was left in mid-save. Open it once in StormDesk, where it can be written to",
    "SQLITE_READONLY": "it or its folder is read-only",
    "SQLITE_CANTOPEN": "it or its folder is read-only, full or out of reach",
    "SQLITE_IOERR": "the disk reported an error",
}
# The statements are fixed, so a plain error means that the tables or the header are not as they were made.
_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")
_SIGNS_OF_AN_OPERATION = (b'{"writer":"', b"CREATE TABLE entries (\n\tposition")
_BYTES_SEARCHED = 4_000_000


class Locked(StorageFailure):
    """A failure because another process holds the file."""


class Unusable(StorageFailure):
    """A failure because there is no sound operation at `path`. A backup may have the operation."""

    def __init__(self, path: Path, words: str) -> None:
        super().__init__(words)
        self.path = path


class Damaged(Unusable):
    """A failure because part of an operation file is altered or unreadable."""

    def __init__(self, path: Path, fault: str) -> None:
        super().__init__(path, f"{path} is damaged, so nothing is written to it. {fault}")
        self.fault = fault


def unrecognized(path: Path) -> Unusable:
    """The failure for a file without our header: `Damaged` if its content shows that it was an operation."""
    try:
        with path.open("rb") as file:
            start = file.read(_BYTES_SEARCHED)
    except OSError:
        start = b""
    if any(sign in start for sign in _SIGNS_OF_AN_OPERATION):
        return Damaged(path, "Its header cannot be read.")
    return Unusable(path, f"{path} is not a StormDesk operation file.")


@contextmanager
def explained(doing: str, path: Path) -> Iterator[None]:
    """Turn SQLite's errors into failures that name the file and the cause. `doing` follows "Cannot"."""
    try:
        yield
    except UnicodeEncodeError:
        raise Refusal("That text has bytes in it that are not characters, and cannot be stored.") from None
    except UnicodeDecodeError as error:  # SQLite's complaint quoted the damaged part
        raise Damaged(path, "Part of it cannot be read.") from error
    except Exception as error:
        original = getattr(error, "orig", error)  # SQLAlchemy wraps the driver's error
        if not isinstance(original, sqlite3.Error):
            raise
        raise _failure(original, doing, path) from error


def _failure(error: sqlite3.Error, doing: str, path: Path) -> StorageFailure:
    code = getattr(error, "sqlite_errorname", "")
    if code == "SQLITE_NOTADB" and doing == "open":
        return unrecognized(path)
    if code.startswith(_DAMAGE):
        return Damaged(path, "Part of it cannot be read.")
    cause = next((words for name, words in _CAUSES.items() if code.startswith(name)), str(error))
    if code.startswith("SQLITE_BUSY"):
        return Locked(f"Cannot {doing} {path}: {cause}.")
    return StorageFailure(f"Cannot {doing} {path}: {cause}.")
