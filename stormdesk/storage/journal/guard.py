"""Whether an open file may be written to: it is still the one at its path, and nothing has harmed it."""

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


class _Seen(NamedTuple):
    tops: tuple[int, int]  # the last position among the entries, and among the blobs
    stamp: tuple[int, int, int]  # moves whenever anything else writes to the file


class Guard:
    """The whole file is examined once. After that it is examined again only if it changed without growing."""

    def __init__(self, path: Path, db: sqlite3.Connection) -> None:
        self._path, self._where, self._db = path, path.absolute(), db
        self._file = self._status()
        self._seen: _Seen | None = None

    @property
    def examined(self) -> bool:
        return self._seen is not None

    def require_in_place(self) -> None:
        """The system lets a deleted file be written to for as long as it is open, and then throws it away."""
        if not os.path.samestat(self._file, self._status()):
            raise StorageFailure(f"Cannot save to {self._path}: another file has been put in its place.")

    def examine(self) -> None:
        """All but the entries' hashes, which whoever reads them checks."""
        seen = self._look()
        _require_sound(self._db, self._path)
        self._seen = seen

    def require_unharmed(self, read_to: int) -> None:
        """Call it under the file's lock."""
        before, now = self._seen, self._look()
        assert before is not None
        if now.tops[0] < max(before.tops[0], read_to):
            raise Damaged(self._path, "Its newest entries have gone since it was opened.")
        if now.tops == before.tops and now.stamp != before.stamp:
            # A new connection, since this one would answer from its cache.
            with explained("read", self._path), closing(disk.connect(self._where, 1, read_only=True)) as db:
                _require_sound(db, self._path)
                _require_unaltered(db, self._path)
        self._seen = now

    def tops(self) -> tuple[int, int]:
        entries, blobs = self._db.execute(_TOPS).fetchone()
        return entries, blobs

    def note_growth(self) -> None:
        """Others' entries have been read, so their writing is not taken to explain any later change."""
        with suppress(StorageFailure):  # a file that has gone may still be read
            if self._seen and (now := self._look()).tops > self._seen.tops:
                self._seen = now

    def note_own_write(self, tops: tuple[int, int] | None = None) -> None:
        """With no `tops`, it was rolled back."""
        if self._seen:
            status = self._status()
            self._seen = _Seen(tops or self._seen.tops, (self._seen.stamp[0], status.st_mtime_ns, status.st_size))

    def _look(self) -> _Seen:
        tops, status = self.tops(), self._status()
        return _Seen(tops, (self._db.execute("PRAGMA data_version").fetchone()[0], status.st_mtime_ns, status.st_size))

    def _status(self) -> os.stat_result:
        try:
            return self._where.stat()
        except (FileNotFoundError, NotADirectoryError):
            raise StorageFailure(f"Cannot save to {self._path}: it or its folder has been moved or deleted.") from None
        except OSError as error:
            raise StorageFailure(f"Cannot save to {self._path}: {error.strerror or error}.") from None


def structural_faults(db: sqlite3.Connection, path: Path) -> list[str]:
    """Positions run 1, 2, 3, so a gap is an entry taken out. One that never arrived from a hub leaves no gap."""
    complaints = [each for [each] in db.execute("PRAGMA integrity_check(5)") if each != "ok"]
    details = (brief(each.removeprefix("*** in database main ***"), 120) for each in complaints)
    faults = [f"Part of it cannot be read. (SQLite reports: {each}.)" for each in details]
    if path.stat().st_size % db.execute("PRAGMA page_size").fetchone()[0]:
        faults.append("It ends in the middle of a page.")
    if faults:
        return faults
    if db.execute("SELECT (SELECT count(*) FROM entries) < (SELECT max(position) FROM entries)").fetchone()[0]:
        writer, seq = db.execute(_AFTER_A_GAP).fetchone()
        faults.append(f"What was stored just before entry {writer}:{seq} is missing.")
    for name, data in db.execute("SELECT CAST(hash AS TEXT), CAST(data AS BLOB) FROM blobs"):
        if codec.digest(data or b"") != name:
            faults.append(f"Blob {str(name)[:12]} has been altered.")
    return faults


def _require_sound(db: sqlite3.Connection, path: Path) -> None:
    if faults := structural_faults(db, path):
        raise Damaged(path, faults[0])


def _require_unaltered(db: sqlite3.Connection, path: Path) -> None:
    for writer, seq, name, body in db.execute("SELECT writer, seq, hash, CAST(body AS BLOB) FROM entries"):
        if codec.digest(body or b"") != name:
            raise Damaged(path, f"Entry {writer}:{seq} has been altered.")
