"""One operation's SQLite file: append entries, and read those that are new."""

import secrets
import sqlite3
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

import msgspec
from sqlalchemy import LargeBinary, NullPool, bindparam, cast, create_engine, insert, select

from stormdesk.model.entry import Author, Draft, Entry
from stormdesk.model.errors import StorageFailure
from stormdesk.storage.journal import codec, disk, schema
from stormdesk.storage.journal.checks import Unsound, opened
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable, explained
from stormdesk.storage.journal.guard import Guard, structural_faults
from stormdesk.storage.journal.packing import Packed, packed, unpacked

PATIENCE = 15.0  # seconds to wait for another process to finish writing
_POLL_SECONDS = 0.001
_T = schema.entries.c
_NEWER = (
    select(_T.position, _T.writer, _T.seq, _T.hash, cast(_T.body, LargeBinary))
    .where(_T.position > bindparam("after"))
    .order_by(_T.position)
)
_PAGE = _NEWER.limit(2000)  # a reader keeps writers from committing, so it lets go between pages
_BLOB = select(cast(schema.blobs.c.data, LargeBinary)).where(schema.blobs.c.hash == bindparam("name"))
_INSERT = insert(schema.entries)


class Journal:
    """Every opening is a new writer, so a file copied by hand to a second laptop never forks a chain."""

    def __init__(self, path: Path, *, new: bool = False, read_only: bool = False, patience: float = PATIENCE) -> None:
        if not path.is_file():
            cause = "is a folder, not an operation file" if path.is_dir() else "does not exist"
            raise Unusable(path, f"{path} {cause}. `stormdesk new` makes an operation.")
        self.path, self.patience = path, patience
        self.writer = secrets.token_hex(8)
        self.faults: list[str] = []
        self._seq = self._clock = self._position = 0
        self._heads: set[str] = set()
        self._before: tuple[int, int, set[str], int] | None = None  # what to go back to if this transaction fails
        # The exact bytes of all that was read or written, so that the operation outlives its file.
        self._bodies: list[bytes | Packed] = []
        self._blobs: dict[str, bytes] = {}
        with explained("open", path):
            self._driver = driver = disk.connect(path, patience, read_only=read_only)
            engine = create_engine(
                "sqlite://", creator=lambda: driver, poolclass=NullPool, isolation_level="AUTOCOMMIT"
            )
            self._db = engine.connect()
            try:
                self._guard = Guard(path, driver)
                schema.create(self._db) if new else schema.check(self._db, path)
                # Not WAL: between commits the one file must be whole, because people copy it while it is open.
                self._db.exec_driver_sql("PRAGMA synchronous = EXTRA")
                self._db.exec_driver_sql("PRAGMA fullfsync = ON")
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._db.close()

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
            rows = self._db.execute(_NEWER, {"after": self._position}).all()
            if rows and self._guard.examined:
                self._hold_blobs()
                self._guard.note_growth()
        entries, bodies = [], []
        for self._position, writer, seq, stored_hash, body in rows:
            try:
                envelope = opened(StoredEntry(writer, seq, stored_hash, body or b""))
            except Unsound as why:
                self.faults.append(f"Entry {writer}:{seq} has been altered: {why}.")
                continue
            self._heads.add(stored_hash)
            self._heads.difference_update(envelope.parents)
            self._clock = max(self._clock, envelope.clock)
            bodies.append(body)
            entries.append(codec.entry_in(envelope, stored_hash))
        self._bodies += packed(bodies)
        return entries

    def peek(self) -> list[Entry]:
        """As `read_new`, but finds nothing, and does not wait, while another process is writing."""
        with suppress(Locked), self._not_waiting():
            return self.read_new()
        return []

    def in_memory(self) -> tuple[list[bytes], dict[str, bytes]]:
        """The body of every entry read or written, and the blobs, whatever has become of the file."""
        return unpacked(self._bodies), dict(self._blobs)

    def last_look(self) -> list[Entry]:
        """As `peek`, but through the open handle of a file that has gone, which another process may have added to."""
        # With a file in its place, SQLite could take that one's rollback journal for its own.
        if not disk.is_taken(self.path):
            with suppress(StorageFailure), self._not_waiting():
                return self._read_new()
        return []

    def require_sound(self) -> None:
        """The first time, this goes through the whole file."""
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
        self._before = None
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
        """SQLite's own waiting tries ten times a second, which seldom finds the gaps in a busy script's writing."""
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
        if self._before:
            # A commit that reported failure may still have reached the disk. A new writer cannot collide with it.
            self.writer, self._seq = secrets.token_hex(8), 0
            self._clock, self._position, self._heads, held = self._before
            del self._bodies[held:]
            with suppress(StorageFailure):
                self._guard.note_own_write()

    def append(self, drafts: Sequence[Draft], author: Author, now: datetime, via: str) -> list[Entry]:
        """Write the drafts as one action."""
        if self.faults:
            raise Damaged(self.path, self.faults[0])
        self._before = self._before or (self._clock, self._position, self._heads, len(self._bodies))
        entries, rows = [], []
        action, parents = self._seq + 1, tuple(sorted(self._heads))
        for fact, at in drafts:
            self._seq, self._clock, self._position = self._seq + 1, self._clock + 1, self._position + 1
            entry = Entry(
                self.writer, self._seq, action, self._clock, at, now, author.station, author.operator, via, fact
            )
            body = codec.encode(entry, parents)
            self._bodies.append(body)
            seen, parents = tuple(map(codec.short, parents)), (codec.digest(body),)
            entries.append(msgspec.structs.replace(entry, digest=codec.short(parents[0]), parents=seen))
            rows.append(
                {"position": self._position, "writer": self.writer, "seq": self._seq, "hash": parents[0], "body": body}
            )
        if rows:
            self._db.execute(_INSERT, rows)
        self._heads = set(parents)
        return entries

    def rows(self, after: int = 0) -> Iterator[tuple[int, StoredEntry]]:
        """Each row past that position, unchecked, with its position."""
        while True:
            self._guard.require_in_place()
            with self._explained("read"):
                page = self._db.execute(_PAGE, {"after": after}).all()
                if not page:
                    return
                if page[-1][0] <= after:
                    raise Damaged(self.path, "Its entries are out of order.")
                self._guard.note_growth()
            for after, writer, seq, name, body in page:
                yield after, StoredEntry(writer, seq, name, body or b"")

    def rows_at(self, positions: Collection[int]) -> list[StoredEntry]:
        with self._explained("read"):
            found = self._db.execute(_NEWER.where(_T.position.in_(positions)), {"after": 0}).all()
        return [StoredEntry(writer, seq, name, body or b"") for _, writer, seq, name, body in found]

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
        if rows:
            self._db.execute(_INSERT, [row._asdict() for row in rows])

    def blob_names(self) -> set[str]:
        with self._explained("read"):
            return set(self._db.execute(select(schema.blobs.c.hash)).scalars())

    def put_blob(self, data: bytes) -> str:
        name = codec.digest(data)
        self._db.execute(insert(schema.blobs).prefix_with("OR IGNORE"), {"hash": name, "data": data})
        self._blobs[name] = data
        return name

    def blob(self, name: str) -> bytes | None:
        if not name or name in self._blobs:
            return self._blobs.get(name)
        with self._explained("read"):
            data: bytes | None = self._db.execute(_BLOB, {"name": name}).scalar()
        if data is not None and codec.digest(data) == name:
            self._blobs[name] = data
        return data

    def _hold_blobs(self) -> None:
        for name in self.blob_names():
            self.blob(name)

    def structural_faults(self) -> list[str]:
        with self._explained("read"):
            return structural_faults(self._driver, self.path)

    @contextmanager
    def _explained(self, doing: str) -> Iterator[None]:
        """Damage once met is remembered: a later write might miss the damaged page, and succeed."""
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
