"""The check before each write that an open file is still the one at its path, and that nothing has harmed it."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from stormdesk.model.errors import StorageFailure
from stormdesk.model.phrases import brief
from stormdesk.storage.journal import codec, disk
from stormdesk.storage.journal.failures import Damaged, explained

_TOPS = "SELECT (SELECT coalesce(max(position), 0) FROM entries), (SELECT coalesce(max(rowid), 0) FROM blobs)"
_AFTER_A_GAP = (
    "SELECT writer, seq FROM entries AS e WHERE position > 1 "
    "AND NOT EXISTS (SELECT 1 FROM entries WHERE position = e.position - 1) LIMIT 1"
)
_HAS_A_GAP = "SELECT (SELECT count(*) FROM entries) < (SELECT max(position) FROM entries)"


class _Seen(NamedTuple):
    """The state of the file at one moment."""

    tops: tuple[int, int]  # the last position among the entries, and among the blobs
    data_version: int  # SQLite changes it whenever another connection commits
    modified_ns: int
    size: int


class Guard:
    """The watch over one open file.

    The whole file is examined once. After that it is examined again only if it changed without growing.
    """

    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self._path = path
        self._absolute_path = path.absolute()
        self._db = db
        self._status_at_opening = self._status()
        self._seen: _Seen | None = None

    @property
    def examined(self) -> bool:
        return self._seen is not None

    def require_in_place(self) -> None:
        """Refuse a file that was moved or replaced. The system would accept writes to it, and then lose them."""
        if not os.path.samestat(self._status_at_opening, self._status()):
            raise StorageFailure(f"Cannot save to {self._path}: another file has been put in its place.")

    def examine(self) -> None:
        """Check the whole file, except the entries' hashes, which are checked as the entries are read."""
        seen = self._observe()
        _require_sound(self._db, self._path)
        self._seen = seen

    def require_unharmed(self, read_to: int) -> None:
        """Refuse a file that has lost entries or been altered since it was last seen. Call it under the lock."""
        before = self._seen
        now = self._observe()
        assert before is not None
        last_entry_now, _ = now.tops
        last_entry_before, _ = before.tops
        if last_entry_now < max(last_entry_before, read_to):
            raise Damaged(self._path, "Its newest entries have gone since it was opened.")
        changed_without_growing = now.tops == before.tops and now != before
        if changed_without_growing:
            # A new connection, since this one would answer from its cache.
            with (
                explained("read", self._path),
                closing(disk.connect(self._absolute_path, patience=1, read_only=True)) as db,
            ):
                _require_sound(db, self._path)
                _require_unaltered(db, self._path)
        self._seen = now

    def tops(self) -> tuple[int, int]:
        """The last position among the entries, and among the blobs."""
        entries, blobs = self._db.execute(_TOPS).fetchone()
        return entries, blobs

    def note_growth(self) -> None:
        """Note that others' entries have been read, so that their writing cannot excuse a later change."""
        if self._seen is None:
            return
        with suppress(StorageFailure):  # a file that has gone may still be read
            now = self._observe()
            if now.tops > self._seen.tops:
                self._seen = now

    def note_own_write(self, tops: tuple[int, int] | None = None) -> None:
        """Note a write through this connection. No `tops` means that it was rolled back."""
        if self._seen:
            status = self._status()
            self._seen = _Seen(tops or self._seen.tops, self._seen.data_version, status.st_mtime_ns, status.st_size)

    def _observe(self) -> _Seen:
        tops = self.tops()
        status = self._status()
        [data_version] = self._db.execute("PRAGMA data_version").fetchone()
        return _Seen(tops, data_version, status.st_mtime_ns, status.st_size)

    def _status(self) -> os.stat_result:
        try:
            return self._absolute_path.stat()
        except (FileNotFoundError, NotADirectoryError):
            raise StorageFailure(f"Cannot save to {self._path}: it or its folder has been moved or deleted.") from None
        except OSError as error:
            raise StorageFailure(f"Cannot save to {self._path}: {error.strerror or error}.") from None


def structural_faults(db: sqlite3.Connection, path: Path) -> list[str]:
    """What is wrong with the file's pages, the order of its rows, and its blobs."""
    faults = []
    for [complaint] in db.execute("PRAGMA integrity_check(5)").fetchall():
        if complaint != "ok":
            detail = brief(complaint.removeprefix("*** in database main ***"), 120)
            faults.append(f"Part of it cannot be read. (SQLite reports: {detail}.)")
    file_size = path.stat().st_size
    [page_size] = db.execute("PRAGMA page_size").fetchone()
    if file_size % page_size:
        faults.append("It ends in the middle of a page.")
    if faults:
        return faults

    # Positions run 1, 2, 3, so a gap is an entry taken out. One that never arrived from a hub leaves no gap.
    [has_a_gap] = db.execute(_HAS_A_GAP).fetchone()
    if has_a_gap:
        writer, seq = db.execute(_AFTER_A_GAP).fetchone()
        faults.append(f"What was stored just before entry {writer}:{seq} is missing.")
    for name, data in db.execute("SELECT CAST(hash AS TEXT), CAST(data AS BLOB) FROM blobs"):
        if codec.digest(data or b"") != name:
            faults.append(f"Blob {str(name)[:12]} has been altered.")
    return faults


def _require_sound(db: sqlite3.Connection, path: Path) -> None:
    faults = structural_faults(db, path)
    if faults:
        raise Damaged(path, faults[0])


def _require_unaltered(db: sqlite3.Connection, path: Path) -> None:
    for writer, seq, name, body in db.execute("SELECT writer, seq, hash, CAST(body AS BLOB) FROM entries"):
        if codec.digest(body or b"") != name:
            raise Damaged(path, f"Entry {writer}:{seq} has been altered.")
