"""One operation's SQLite file: append entries, and read those that are new."""

import os
import secrets
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from urllib.parse import quote

import msgspec
from sqlalchemy import LargeBinary, NullPool, bindparam, cast, create_engine, exc, insert, select

from stormdesk.journal import codec, schema
from stormdesk.journal.codec import Row
from stormdesk.model.entry import Draft, Entry
from stormdesk.model.errors import Refusal, StorageFailure

_WAIT_MS = 15_000  # for another process to finish writing
_T = schema.entries.c
_NEWER = (
    select(_T.position, _T.writer, _T.seq, _T.hash, cast(_T.body, LargeBinary))
    .where(_T.position > bindparam("after"))
    .order_by(_T.position)
)
_PAGE = _NEWER.limit(2000)  # a reader keeps writers from committing, so it lets go between pages
_INSERT = insert(schema.entries)
_CAUSES = {
    "SQLITE_FULL": "the disk is full",
    "SQLITE_BUSY": "another program has it locked",
    "SQLITE_READONLY_DBMOVED": "it has been moved or deleted",
    "SQLITE_READONLY_ROLLBACK": "it was left in mid-save. Open it once in StormDesk, where it can be written to",
    "SQLITE_READONLY": "it or its folder is read-only",
    "SQLITE_CANTOPEN": "it or its folder cannot be opened",
    "SQLITE_CORRUPT": "it is damaged",
    "SQLITE_IOERR": "the disk reported an error",
    "SQLITE_NOTADB": "it is not a StormDesk operation file",
}


@dataclass(frozen=True)
class Author:
    station: str
    operator: str


class Journal:
    """Every opening is a new writer, so a file copied by hand to a second laptop never forks a chain."""

    def __init__(self, path: Path, *, new: bool = False, read_only: bool = False) -> None:
        if not path.is_file():
            cause = "is a folder, not an operation file" if path.is_dir() else "does not exist"
            raise Refusal(f"{path} {cause}. `stormdesk new` makes an operation.")
        self.path, self._read_only = path, read_only
        self.writer = secrets.token_hex(8)
        self.faults: list[str] = []
        self._seq = self._clock = self._position = 0
        self._heads: set[str] = set()
        self._before: tuple[int, int, set[str]] | None = None  # what to go back to if this transaction fails
        with self._explained("open"):
            engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool, isolation_level="AUTOCOMMIT")
            self._db = engine.connect()
            try:
                schema.create(self._db) if new else schema.check(self._db, path)
                # Not WAL: between commits the one file must be whole, because people copy it while it is open.
                self._db.exec_driver_sql("PRAGMA synchronous = EXTRA")
                self._db.exec_driver_sql("PRAGMA fullfsync = ON")
            except BaseException:
                self.close()
                raise

    def _connect(self) -> sqlite3.Connection:
        name = _read_only_uri(self.path) if self._read_only else self.path
        return sqlite3.connect(name, timeout=_WAIT_MS / 1000, check_same_thread=False, uri=self._read_only)

    def close(self) -> None:
        self._db.close()

    @property
    def next_id(self) -> str:
        """The id that the next entry will have."""
        return f"{self.writer}:{self._seq + 1}"

    def read_new(self) -> list[Entry]:
        """The entries added by others since the last look. Any that fail their hash go to `faults` instead."""
        with self._explained("read"):
            rows = self._db.execute(_NEWER, {"after": self._position}).all()
        entries = []
        for self._position, writer, seq, stored_hash, body in rows:
            try:
                if codec.digest(body or b"") != stored_hash:
                    raise msgspec.DecodeError("its content does not match its hash")
                envelope = codec.open_envelope(body)
            except msgspec.DecodeError as error:
                self.faults.append(f"Entry {writer}:{seq} has been altered: {error}.")
                continue
            self._heads.add(stored_hash)
            self._heads.difference_update(envelope.parents)
            self._clock = max(self._clock, envelope.clock)
            entries.append(codec.entry_in(envelope, stored_hash))
        return entries

    def peek(self) -> list[Entry]:
        """As `read_new`, but finds nothing, and does not wait, while another process is writing."""
        with self._explained("read"):
            self._db.exec_driver_sql("PRAGMA busy_timeout = 0")
        try:
            return self.read_new()
        except StorageFailure as failure:
            if _CAUSES["SQLITE_BUSY"] in str(failure):
                return []
            raise
        finally:
            self._db.exec_driver_sql(f"PRAGMA busy_timeout = {_WAIT_MS}")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction, with the file locked against other writers. Call `read_new` before `append` inside it."""
        with self._explained("save to"):
            self._db.exec_driver_sql("BEGIN IMMEDIATE")
            self._before = None
            try:
                yield
                self._db.exec_driver_sql("COMMIT")
            except BaseException:
                self._roll_back()
                raise

    def _roll_back(self) -> None:
        with suppress(exc.DBAPIError):  # SQLite has already rolled back after some failures
            self._db.exec_driver_sql("ROLLBACK")
        if self._before:
            # A commit that reported failure may still have reached the disk. A new writer cannot collide with it.
            self.writer, self._seq = secrets.token_hex(8), 0
            self._clock, self._position, self._heads = self._before

    def append(self, drafts: Sequence[Draft], author: Author, now: datetime, via: str) -> list[Entry]:
        """Write the drafts as one action."""
        if self.faults:
            raise StorageFailure(f"{self.path} is damaged, so nothing is written to it. {self.faults[0]}")
        self._before = self._before or (self._clock, self._position, self._heads)
        entries, rows = [], []
        action, parents = self._seq + 1, tuple(sorted(self._heads))
        for fact, at in drafts:
            self._seq, self._clock, self._position = self._seq + 1, self._clock + 1, self._position + 1
            entry = Entry(
                self.writer, self._seq, action, self._clock, at, now, author.station, author.operator, via, fact
            )
            body = codec.encode(entry, parents)
            seen, parents = tuple(map(codec.short, parents)), (codec.digest(body),)
            entries.append(msgspec.structs.replace(entry, digest=codec.short(parents[0]), parents=seen))
            rows.append(
                {"position": self._position, "writer": self.writer, "seq": self._seq, "hash": parents[0], "body": body}
            )
        if rows:
            self._db.execute(_INSERT, rows)
        self._heads = set(parents)
        return entries

    def rows(self, after: int = 0) -> Iterator[tuple[int, Row]]:
        """Each row past that position, unchecked, with its position."""
        while True:
            with self._explained("read"):
                page = self._db.execute(_PAGE, {"after": after}).all()
            if not page:
                return
            for after, writer, seq, name, body in page:
                yield after, Row(writer, seq, name, body or b"")

    def rows_at(self, positions: Collection[int]) -> list[Row]:
        with self._explained("read"):
            found = self._db.execute(_NEWER.where(_T.position.in_(positions)), {"after": 0}).all()
        return [Row(writer, seq, name, body) for _, writer, seq, name, body in found]

    def put_rows(self, rows: Sequence[Row]) -> None:
        """Other writers' entries, byte for byte. They must have been through `intake.sift`."""
        if rows:
            self._db.execute(_INSERT, [row._asdict() for row in rows])

    def blob_names(self) -> set[str]:
        with self._explained("read"):
            return set(self._db.execute(select(schema.blobs.c.hash)).scalars())

    def put_blob(self, data: bytes) -> str:
        name = codec.digest(data)
        self._db.execute(insert(schema.blobs).prefix_with("OR IGNORE"), {"hash": name, "data": data})
        return name

    def blob(self, name: str) -> bytes | None:
        with self._explained("read"):
            return self._db.execute(select(schema.blobs.c.data).where(schema.blobs.c.hash == name)).scalar()

    def stored(self) -> tuple[list[str], list[tuple[str, int, str, bytes]], list[tuple[str, bytes]]]:
        """For checking the file: SQLite's own complaints, every entry's row, and every blob."""
        with self._explained("read"):
            complaints = [row for row in self._db.exec_driver_sql("PRAGMA integrity_check").scalars() if row != "ok"]
            rows = [(w, seq, name, body) for _, w, seq, name, body in self._db.execute(_NEWER, {"after": -1})]
            return complaints, rows, [(name, data) for name, data in self._db.execute(select(schema.blobs))]

    @contextmanager
    def _explained(self, doing: str) -> Iterator[None]:
        try:
            yield
        except UnicodeEncodeError:
            raise Refusal("That text has bytes in it that are not characters, and cannot be stored.") from None
        except (exc.DBAPIError, sqlite3.Error) as error:
            original = getattr(error, "orig", error)
            code = getattr(original, "sqlite_errorname", "")
            cause = next((words for name, words in _CAUSES.items() if code.startswith(name)), str(original))
            raise StorageFailure(f"Cannot {doing} {self.path}: {cause}.") from error


def _read_only_uri(path: Path) -> str:
    """With no authority part, which SQLite would refuse for a Windows share."""
    name = quote(os.fsencode(path.absolute().as_posix()), safe="/:")
    return f"file://{'' if name.startswith('/') else '/'}{name}?mode=ro"


@contextmanager
def creating(path: Path) -> Iterator[Journal]:
    """A journal that takes the name `path` only once it is whole. It is private to its user."""
    if path.exists():
        raise Refusal(f"{path} already exists. Choose another name.")
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        os.close(os.open(partial, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
        journal = Journal(partial, new=True)
        try:
            with journal.writing():
                yield journal
        finally:
            journal.close()
        partial.rename(path)
    except OSError as error:
        raise StorageFailure(f"Cannot create {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):
            partial.unlink()
