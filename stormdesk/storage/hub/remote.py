"""One operation at the hub: every question that is asked of it, and every addition."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from sqlalchemy import ARRAY, BigInteger, LargeBinary, Text, bindparam, func, literal_column, select, text, true
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.types import TypeEngine

from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.schema import blobs, entries, operations, writers
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.replica import Blob

SeqAndHash = tuple[int, str]  # an entry, among those of one writer
EntryKey = tuple[str, int, str]  # an entry's writer, seq and hash

_PAGE = 1000  # entries
_LONGEST_CONNECTION_NAME = 63  # PostgreSQL's limit

# Rough sizes, for deadlines.
_ENTRY_BYTES = 500
_KEY_BYTES = 100

_TYPES: dict[str, TypeEngine[Any]] = {"writer": Text(), "seq": BigInteger(), "hash": Text(), "body": LargeBinary()}
_OPERATION = bindparam("of", type_=Text)
_entry = entries.c
_writer = writers.c


class WriterTally(NamedTuple):
    """A summary of the entries that the hub has of one writer."""

    entries: int
    top: int  # the highest seq
    checksum: int


class RecentTallies(NamedTuple):
    """The tallies that changed last, and the sums over every writer at that same moment."""

    tallies: dict[str, WriterTally]
    entries: int
    checksum: int


def _array_table(*names: str) -> Any:
    """Parallel arrays as a table, so that any number of rows takes one statement and one round trip."""
    arrays = (bindparam(f"{name}s", type_=ARRAY(_TYPES[name])) for name in names)
    return func.unnest(*arrays).table_valued(*names).render_derived()


def _entries_for(given: Any, columns: Sequence[Any], *conditions: Any) -> Any:
    """A query for the entries that match each row of `given`, in the order that the hub received them."""
    of_writer = (_entry.operation == _OPERATION, _entry.writer == given.c.writer)
    matching = select(*columns, _entry.received).where(*of_writer, *conditions)
    # OFFSET 0 holds the planner to one look in the index for each given row, however stale its statistics.
    found = matching.offset(0).lateral()
    wanted = (found.c[column.name] for column in columns)
    return select(*wanted).select_from(given.join(found, true())).order_by(found.c.received)


_after = _array_table("writer", "seq")
_KEYS = _entries_for(_after, (_entry.writer, _entry.seq, _entry.hash), _entry.seq > _after.c.seq)

_wanted = _array_table("writer", "seq", "hash")
_ROWS = _entries_for(
    _wanted,
    (_entry.writer, _entry.seq, _entry.hash, _entry.body),
    _entry.seq == _wanted.c.seq,
    _entry.hash == _wanted.c.hash,
)

_new = _array_table(*StoredEntry._fields)
_APPEND = (
    insert(entries)
    .from_select(["operation", *StoredEntry._fields], select(_OPERATION, *_new.c))
    .on_conflict_do_nothing()
)

_TALLIES = select(_writer.writer, _writer.entries, _writer.top, _writer.checksum).where(_writer.operation == _OPERATION)
_RECENT_TALLIES = (
    _TALLIES.add_columns(func.sum(_writer.entries).over(), func.sum(_writer.checksum).over())
    .order_by(func.age(literal_column("xmin")))  # The row that was changed last comes first.
    .limit(bindparam("most"))
)
_BLOBS = select(blobs.c.hash, func.octet_length(blobs.c.data)).where(blobs.c.operation == _OPERATION)
_MAY_APPEND = text("SELECT has_column_privilege('stormdesk.entries', 'body', 'INSERT')")
_PRESENT = text(
    "SELECT DISTINCT application_name FROM pg_stat_activity "
    "WHERE datname = current_database() AND starts_with(application_name, :prefix)"
)


def _by_writer(rows: list[Any]) -> dict[str, WriterTally]:
    return {writer: WriterTally(count, top, int(checksum)) for writer, count, top, checksum, *_ in rows}


class Remote:
    """One operation's entries and blobs at the hub."""

    def __init__(self, link: Link, operation: str) -> None:
        self.link = link
        self._id = operation
        self._of = {"of": operation}  # the value of `_OPERATION`
        self._channel = f"stormdesk_{codec.digest(operation.encode())[:12]}"  # The trigger makes the same name.
        self.notified = False  # whether the hub has announced news since `clear_notices`

    def may_append(self) -> bool:
        [(allowed,)] = self.link.run(_MAY_APPEND)
        return bool(allowed)

    def opening(self) -> str | None:
        """The hash of the operation's opening entry, or None if the hub does not have the operation."""
        rows = self.link.run(select(operations.c.opening).where(operations.c.id == self._id))
        return rows[0].opening if rows else None

    def register(self, opening: str, name: str) -> None:
        values = {"id": self._id, "opening": opening, "name": name.replace("\0", " ")}
        self.link.run(insert(operations).values(values).on_conflict_do_nothing())

    def listen(self) -> None:
        """Asks for notices of new entries. One only hurries the next exchange. Nothing depends on its arriving."""
        if not self.link.pooled:
            self.link.driver.add_notify_handler(self._on_notice)
            self.link.run(text(f"LISTEN {self._channel}"))

    def _on_notice(self, _: object) -> None:
        self.notified = True

    def clear_notices(self) -> None:
        """Forgets the notices so far. Any statement brings in those that are waiting."""
        if not self.link.pooled:
            self.link.run(select(1))
        self.notified = False

    def announce(self, station: str) -> None:
        """Shows a station as present. This sets the connection's name, so it works for a viewer and cannot go stale."""
        if self.link.pooled:
            return
        room = _LONGEST_CONNECTION_NAME - len(f"{self._channel} ")
        while len(quote(station, safe=" ")) > room:
            station = station[:-1]
        name = f"{self._channel} {quote(station, safe=' ')}"
        self.link.set({"application_name": name, "idle_session_timeout": "60s"})

    def present(self) -> list[str]:
        """The stations that have announced themselves."""
        names = self.link.run(_PRESENT, {"prefix": f"{self._channel} "})
        return sorted(unquote(name.partition(" ")[2]) for (name,) in names)

    def tallies(self) -> dict[str, WriterTally]:
        return _by_writer(self.link.run(_TALLIES, self._of, size=_PAGE * _KEY_BYTES))

    def recent_tallies(self, most: int) -> RecentTallies:
        rows = self.link.run(_RECENT_TALLIES, {**self._of, "most": most}, size=most * _KEY_BYTES)
        if not rows:
            return RecentTallies({}, entries=0, checksum=0)
        *_, all_entries, all_checksums = rows[0]
        return RecentTallies(_by_writer(rows), int(all_entries), int(all_checksums))

    def keys(self, after: Mapping[str, int], expected: int) -> dict[str, list[SeqAndHash]]:
        """Each writer's entries past the given seq, in the order received. About `expected` of them are awaited."""
        keys = defaultdict(list)
        if after:
            values = {**self._of, "writers": list(after), "seqs": list(after.values())}
            for writer, seq, entry_hash in self.link.run(_KEYS, values, size=expected * _KEY_BYTES):
                keys[writer].append((seq, entry_hash))
        return keys

    def pages(self, wanted: Sequence[EntryKey]) -> Iterator[list[StoredEntry]]:
        """The wanted entries, fetched a page at a time."""
        for start in range(0, len(wanted), _PAGE):
            page = wanted[start : start + _PAGE]
            rows = self.link.run(_ROWS, self._arrays(page), size=len(page) * _ENTRY_BYTES)
            yield [StoredEntry(*row) for row in rows]

    def append(self, rows: Sequence[StoredEntry]) -> None:
        """Adds all the rows or none. They are sorted, so that two stations sending the same entries cannot deadlock."""
        self.link.run(_APPEND, self._arrays(sorted(rows)), size=sum(len(row.body) for row in rows))

    def blob_sizes(self) -> dict[str, int]:
        return dict(self.link.run(_BLOBS, self._of))

    def blobs(self, sizes: Mapping[str, int]) -> Iterator[Blob]:
        for name, size in sizes.items():
            query = select(blobs.c.data).where(blobs.c.operation == self._id, blobs.c.hash == name)
            for (data,) in self.link.run(query, size=size):
                yield name, data

    def put_blob(self, name: str, data: bytes) -> None:
        values = {"operation": self._id, "hash": name, "data": data}
        self.link.run(insert(blobs).on_conflict_do_nothing(), values, size=len(data))

    def _arrays(self, rows: Sequence[tuple[object, ...]]) -> dict[str, object]:
        """The values for an `_array_table`. Each row has the first few fields of a `StoredEntry`, or all of them."""
        columns = zip(StoredEntry._fields, zip(*rows, strict=True), strict=False)
        return {**self._of, **{f"{name}s": list(values) for name, values in columns}}
