"""One operation's SQLite file: append entries, and read those that are new."""

import secrets
import sqlite3
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
from msgspec import Struct

from stormdesk.model.entry import Author, Draft, Entry
from stormdesk.model.errors import StorageFailure
from stormdesk.storage.journal import codec, disk, header
from stormdesk.storage.journal.checks import Unsound, checked_envelope
from stormdesk.storage.journal.codec import PlacedRow, StoredEntry
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable, explained
from stormdesk.storage.journal.guard import Guard, structural_faults
from stormdesk.storage.journal.packing import HeldBodies

if TYPE_CHECKING:
    from stormdesk.storage.journal.tables import Tables

PATIENCE = 15.0  # seconds to wait for another process to finish writing
_POLL_SECONDS = 0.001
# SQLAlchemy takes longer to import than a bare window takes to open. So the two reads that the first paint needs go
# straight to the driver. Every other read, and every write, goes through `Tables`.
_OPENING_ROWS = "SELECT position, writer, seq, hash, CAST(body AS BLOB) FROM entries WHERE position > 0 ORDER BY 1"
_OPENING_BLOB = "SELECT CAST(data AS BLOB) FROM blobs WHERE hash = ?"


class _Checkpoint(Struct, frozen=True):
    """How far the journal had got before a transaction, to go back to if that fails."""

    clock: int
    position: int
    heads: set[str]
    loose_bodies: int


class Journal:
    """One open operation file.

    Every opening is a new writer, so a file copied by hand to a second laptop never forks a writer's chain.
    """

    def __init__(self, path: Path, *, new: bool = False, read_only: bool = False, patience: float = PATIENCE) -> None:
        if not path.is_file():
            cause = "does not exist"
            if path.is_dir():
                cause = "is a folder, not an operation file"
            raise Unusable(path, f"{path} {cause}. `stormdesk new` makes an operation.")
        self.path = path
        self.patience = patience
        self.writer = secrets.token_hex(8)
        self.faults: list[str] = []
        self._seq = 0  # of this writer's last entry
        self._clock = 0  # the highest logical clock seen
        self._position = 0  # of the last row read or written
        self._heads: set[str] = set()  # the hashes of the entries that no other follows
        self._checkpoint: _Checkpoint | None = None
        self._bodies = HeldBodies()
        self._blobs: dict[str, bytes] = {}
        self._tables: Tables | None = None
        with explained("open", path):
            self._driver = disk.connect(path, patience, read_only=read_only)
            try:
                self._prepare(new)
            except BaseException:
                self.close()
                raise

    def _prepare(self, new: bool) -> None:
        self._guard = Guard(self.path, self._driver)
        if new:
            header.write(self._driver)
            self.tables().create()
        else:
            header.check(self._driver, self.path)
        # Not WAL: between commits the one file must be whole, because people copy it while it is open.
        self._driver.execute("PRAGMA synchronous = EXTRA")
        self._driver.execute("PRAGMA fullfsync = ON")

    def tables(self) -> "Tables":
        """The file through SQLAlchemy, which is imported the first time that it is needed."""
        if self._tables is None:
            from stormdesk.storage.journal.tables import Tables

            self._tables = Tables(self._driver)
        return self._tables

    def close(self) -> None:
        if self._tables:
            self._tables.close()
        self._driver.close()

    @property
    def next_id(self) -> str:
        """The id that the next entry will have."""
        return f"{self.writer}:{self._seq + 1}"

    def read_new(self) -> list[Entry]:
        """The entries added by others since the last look. Any that fail their hash go to `faults` instead."""
        self._guard.require_in_place()
        return self._read_new()

    def _read_new(self) -> list[Entry]:
        with self._explained("read"):
            rows = self._unread_rows()
            if rows and self._guard.examined:
                self._hold_blobs()
                self._guard.note_growth()
        entries = []
        bodies = self._bodies.loose
        heads = self._heads
        for self._position, writer, seq, stored_hash, body in rows:
            try:
                envelope = checked_envelope(writer, seq, stored_hash, body or b"")
            except Unsound as why:
                self.faults.append(f"Entry {writer}:{seq} has been altered: {why}.")
                continue
            heads.add(stored_hash)
            heads.difference_update(envelope.parents)
            if envelope.clock > self._clock:
                self._clock = envelope.clock
            bodies.append(body)
            entries.append(codec.entry_in(envelope, stored_hash))
        return entries

    def _unread_rows(self) -> Sequence[PlacedRow]:
        if self._position == 0:
            return self._opening_rows()
        return self.tables().rows_after(self._position)

    def _opening_rows(self) -> Sequence[PlacedRow]:
        """The driver's own decoding of text is quicker than the forgiving one, which only a damaged row needs."""
        forgiving = self._driver.text_factory
        self._driver.text_factory = str
        try:
            return self._driver.execute(_OPENING_ROWS).fetchall()
        except sqlite3.OperationalError as error:
            if hasattr(error, "sqlite_errorname"):  # it is SQLite's own complaint, and not one of decoding
                raise
        finally:
            self._driver.text_factory = forgiving
        return self._driver.execute(_OPENING_ROWS).fetchall()

    def peek(self) -> list[Entry]:
        """As `read_new`, but finds nothing, and does not wait, while another process is writing."""
        self.pack()
        with suppress(Locked), self._not_waiting():
            return self.read_new()
        return []

    def pack(self) -> None:
        """Compress the bodies that are held in memory, if there are many."""
        self._bodies.pack()

    def in_memory(self) -> tuple[list[bytes], dict[str, bytes]]:
        """The body of every entry read or written, and the blobs, whatever has become of the file."""
        return self._bodies.all(), dict(self._blobs)

    def last_look(self) -> list[Entry]:
        """As `peek`, but through the open handle of a file that has gone, which another process may have added to."""
        # With a file in its place, SQLite could take that one's rollback journal for its own.
        if not disk.is_taken(self.path):
            with suppress(StorageFailure), self._not_waiting():
                return self._read_new()
        return []

    def require_sound(self) -> None:
        """Refuse if the file is damaged or gone. The first time, this goes through the whole file."""
        if self.faults:
            raise Damaged(self.path, self.faults[0])
        self._guard.require_in_place()
        if not self._guard.examined:
            with self._explained("read"):
                self._hold_blobs()
                self._guard.examine()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction, with the file locked against other writers. Call `read_new` before `append` inside it."""
        self.require_sound()
        self._checkpoint = None
        self.tables()  # it must be made outside the transaction
        self._lock()
        with self._explained("save to"):
            try:
                self._guard.require_unharmed(self._position)
                yield
                tops = self._guard.tops()
                self._driver.execute("COMMIT")
                self._guard.require_in_place()
                self._guard.note_own_write(tops)
            except BaseException:
                self._roll_back()
                raise

    def _lock(self) -> None:
        """Begin a transaction. SQLite's own waiting tries too seldom to find the gaps in a busy script's writing."""
        deadline = time.monotonic() + self.patience
        with self._not_waiting():
            while True:
                try:
                    with self._explained("save to"):
                        self._driver.execute("BEGIN IMMEDIATE")
                    return
                except Locked:
                    if time.monotonic() >= deadline:
                        raise
                time.sleep(_POLL_SECONDS)

    @contextmanager
    def _not_waiting(self) -> Iterator[None]:
        with self._explained("read"):
            self._driver.execute("PRAGMA busy_timeout = 0")
            try:
                yield
            finally:
                self._driver.execute(f"PRAGMA busy_timeout = {round(self.patience * 1000)}")

    def _roll_back(self) -> None:
        with suppress(sqlite3.Error):  # SQLite has already rolled back after some failures
            self._driver.execute("ROLLBACK")
        if self._checkpoint is None:
            return
        # A commit that reported failure may still have reached the disk. A new writer cannot collide with it.
        self.writer = secrets.token_hex(8)
        self._seq = 0
        self._clock = self._checkpoint.clock
        self._position = self._checkpoint.position
        self._heads = self._checkpoint.heads
        del self._bodies.loose[self._checkpoint.loose_bodies :]
        with suppress(StorageFailure):
            self._guard.note_own_write()

    def append(self, drafts: Sequence[Draft], author: Author, now: datetime, via: str) -> list[Entry]:
        """Write the drafts as one action."""
        if self.faults:
            raise Damaged(self.path, self.faults[0])
        if self._checkpoint is None:
            self._checkpoint = _Checkpoint(self._clock, self._position, self._heads, len(self._bodies.loose))
        entries = []
        rows = []
        action = self._seq + 1
        parents = tuple(sorted(self._heads))
        for fact, at in drafts:
            self._seq += 1
            self._clock += 1
            self._position += 1
            entry = Entry(
                self.writer, self._seq, action, self._clock, at, now, author.station, author.operator, via, fact
            )
            body = codec.encode(entry, parents)
            body_hash = codec.digest(body)
            short_parents = tuple(map(codec.short, parents))
            entries.append(msgspec.structs.replace(entry, digest=codec.short(body_hash), parents=short_parents))
            rows.append(
                {"position": self._position, "writer": self.writer, "seq": self._seq, "hash": body_hash, "body": body}
            )
            self._bodies.loose.append(body)
            parents = (body_hash,)
        self.tables().add_rows(rows)
        self._heads = set(parents)
        return entries

    def rows(self, after: int = 0) -> Iterator[tuple[int, StoredEntry]]:
        """Each row past that position, unchecked, with its position."""
        while True:
            self._guard.require_in_place()
            with self._explained("read"):
                page = self.tables().page_after(after)
                if not page:
                    return
                last_position = page[-1][0]
                if last_position <= after:
                    raise Damaged(self.path, "Its entries are out of order.")
                self._guard.note_growth()
            for position, writer, seq, stored_hash, body in page:
                yield position, StoredEntry(writer, seq, stored_hash, body or b"")
            after = last_position

    def rows_at(self, positions: Collection[int]) -> list[StoredEntry]:
        with self._explained("read"):
            rows = self.tables().rows_at(positions)
        return [StoredEntry(writer, seq, stored_hash, body or b"") for _, writer, seq, stored_hash, body in rows]

    def size(self) -> int:
        """The newest entry's position."""
        with self._explained("read"):
            return self._guard.tops()[0]

    def ids(self) -> dict[str, str]:
        """Each entry's id by its hash, unchecked."""
        with self._explained("read"):
            return dict(self._driver.execute("SELECT hash, writer || ':' || seq FROM entries ORDER BY position"))

    def put_rows(self, rows: Sequence[StoredEntry]) -> None:
        """Other writers' entries, byte for byte. They must have been through `intake.sift`."""
        self.tables().add_rows([row._asdict() for row in rows])

    def blob_names(self) -> set[str]:
        with self._explained("read"):
            return self.tables().blob_names()

    def put_blob(self, data: bytes) -> str:
        """Store a large value, such as a road map or a logo. Its name is its hash."""
        name = codec.digest(data)
        self.tables().add_blob(name, data)
        self._blobs[name] = data
        return name

    def blob(self, name: str) -> bytes | None:
        if not name or name in self._blobs:
            return self._blobs.get(name)
        with self._explained("read"):
            data = self._read_blob(name)
        if data is not None and codec.digest(data) == name:
            self._blobs[name] = data
        return data

    def _read_blob(self, name: str) -> bytes | None:
        if self._tables:
            return self._tables.blob(name)
        row = self._driver.execute(_OPENING_BLOB, (name,)).fetchone()
        return row[0] if row else None

    def _hold_blobs(self) -> None:
        for name in self.blob_names():
            self.blob(name)

    def structural_faults(self) -> list[str]:
        with self._explained("read"):
            return structural_faults(self._driver, self.path)

    @contextmanager
    def _explained(self, doing: str) -> Iterator[None]:
        """As `explained`, and remember any damage: a later write might miss the damaged page, and succeed."""
        try:
            with explained(doing, self.path):
                yield
        except Damaged as damage:
            if damage.path == self.path and damage.fault not in self.faults:
                self.faults.append(damage.fault)
            raise


@contextmanager
def creating(path: Path) -> Iterator[Journal]:
    """A journal that takes the name `path` only once it is whole. It is private to its user."""
    with disk.arriving(path) as partial, closing(Journal(partial, new=True)) as journal, journal.writing():
        yield journal
