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

Key = tuple[int, str]  # an entry's seq and hash
_PAGE = 1000
_ENTRY_BYTES, _KEY_BYTES = 500, 100  # roughly, for deadlines
_TYPES: dict[str, TypeEngine[Any]] = {"writer": Text(), "seq": BigInteger(), "hash": Text(), "body": LargeBinary()}
_OPERATION = bindparam("of", type_=Text)
_E, _W = entries.c, writers.c


class WriterTally(NamedTuple):
    """What the hub has of one writer."""

    entries: int
    top: int
    checksum: int


class Glance(NamedTuple):
    """Some writers' tallies, and the sums over every writer at that same moment."""

    tallies: dict[str, WriterTally]
    entries: int
    checksum: int


def _given(*names: str) -> Any:
    """Parallel arrays as a table, so that any number of rows takes one statement and one round trip."""
    arrays = (bindparam(f"{name}s", type_=ARRAY(_TYPES[name])) for name in names)
    return func.unnest(*arrays).table_valued(*names).render_derived()


def _for_each(given: Any, columns: Sequence[Any], *conditions: Any) -> Any:
    """OFFSET 0 holds the planner to one look in the index for each given row, however stale its statistics."""
    matching = select(*columns, _E.received).where(_E.operation == _OPERATION, _E.writer == given.c.writer, *conditions)
    found = matching.offset(0).lateral()
    wanted = (found.c[column.name] for column in columns)
    return select(*wanted).select_from(given.join(found, true())).order_by(found.c.received)


_marks, _wanted, _new = _given("writer", "seq"), _given("writer", "seq", "hash"), _given(*StoredEntry._fields)
_KEYS = _for_each(_marks, (_E.writer, _E.seq, _E.hash), _E.seq > _marks.c.seq)
_ROWS = _for_each(_wanted, (_E.writer, _E.seq, _E.hash, _E.body), _E.seq == _wanted.c.seq, _E.hash == _wanted.c.hash)
_APPEND = (
    insert(entries)
    .from_select(["operation", *StoredEntry._fields], select(_OPERATION, *_new.c))
    .on_conflict_do_nothing()
)
_TALLIES = select(_W.writer, _W.entries, _W.top, _W.checksum).where(_W.operation == _OPERATION)
_LATEST = (
    _TALLIES.add_columns(func.sum(_W.entries).over(), func.sum(_W.checksum).over())
    .order_by(func.age(literal_column("xmin")))  # the row that was changed last comes first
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
    def __init__(self, link: Link, operation: str) -> None:
        self.link, self._id, self._of = link, operation, {"of": operation}
        self._channel = f"stormdesk_{codec.digest(operation.encode())[:12]}"  # as the trigger works it out
        self.stirred = False  # the hub has announced news

    def may_append(self) -> bool:
        return bool(self.link.run(_MAY_APPEND)[0][0])

    def opening(self) -> str | None:
        found = self.link.run(select(operations.c.opening).where(operations.c.id == self._id))
        return found[0][0] if found else None

    def register(self, opening: str, name: str) -> None:
        values = {"id": self._id, "opening": opening, "name": name.replace("\0", " ")}
        self.link.run(insert(operations).values(values).on_conflict_do_nothing())

    def listen(self) -> None:
        """A notice only hurries the next exchange. Nothing depends on its arriving."""
        if not self.link.pooled:
            self.link.driver.add_notify_handler(self._on_notice)
            self.link.run(text(f"LISTEN {self._channel}"))

    def _on_notice(self, _: object) -> None:
        self.stirred = True

    def clear_notices(self) -> None:
        """Those that are waiting come in with the answer to any statement."""
        if not self.link.pooled:
            self.link.run(select(1))
        self.stirred = False

    def announce(self, station: str) -> None:
        """Presence is the connection's name, so a viewer has it too, and it ends when the connection does."""
        if self.link.pooled:
            return
        room = 62 - len(self._channel)
        while len(quote(station, safe=" ")) > room:
            station = station[:-1]
        name = f"{self._channel} {quote(station, safe=' ')}"
        self.link.set({"application_name": name, "idle_session_timeout": "60s"})

    def present(self) -> list[str]:
        names = self.link.run(_PRESENT, {"prefix": f"{self._channel} "})
        return sorted(unquote(name.partition(" ")[2]) for (name,) in names)

    def tallies(self) -> dict[str, WriterTally]:
        return _by_writer(self.link.run(_TALLIES, self._of, size=_PAGE * _KEY_BYTES))

    def glance(self, most: int) -> Glance:
        """At the writers whose tallies changed last."""
        found = self.link.run(_LATEST, {**self._of, "most": most}, size=most * _KEY_BYTES)
        if not found:
            return Glance({}, 0, 0)
        *_, all_entries, all_checksums = found[0]
        return Glance(_by_writer(found), int(all_entries), int(all_checksums))

    def keys(self, after: Mapping[str, int], about: int) -> dict[str, list[Key]]:
        """Each writer's entries past the given seq, in the order the hub got them. `about` is how many to expect."""
        keys = defaultdict(list)
        if after:
            values = {**self._of, "writers": list(after), "seqs": list(after.values())}
            for writer, seq, name in self.link.run(_KEYS, values, size=about * _KEY_BYTES):
                keys[writer].append((seq, name))
        return keys

    def pages(self, wanted: Sequence[tuple[str, int, str]]) -> Iterator[list[StoredEntry]]:
        for start in range(0, len(wanted), _PAGE):
            page = wanted[start : start + _PAGE]
            yield [
                StoredEntry(*found) for found in self.link.run(_ROWS, self._arrays(page), size=len(page) * _ENTRY_BYTES)
            ]

    def append(self, rows: Sequence[StoredEntry]) -> None:
        """All or none. Sorted, so that two stations passing on the same entries cannot deadlock."""
        self.link.run(_APPEND, self._arrays(sorted(rows)), size=sum(len(row.body) for row in rows))

    def blob_sizes(self) -> dict[str, int]:
        return dict(self.link.run(_BLOBS, self._of))

    def blobs(self, sizes: Mapping[str, int]) -> Iterator[Blob]:
        for name, size in sizes.items():
            query = select(blobs.c.data).where(blobs.c.operation == self._id, blobs.c.hash == name)
            yield from ((name, data) for (data,) in self.link.run(query, size=size))

    def put_blob(self, name: str, data: bytes) -> None:
        values = {"operation": self._id, "hash": name, "data": data}
        self.link.run(insert(blobs).on_conflict_do_nothing(), values, size=len(data))

    def _arrays(self, rows: Sequence[tuple[object, ...]]) -> dict[str, object]:
        columns = zip(StoredEntry._fields, zip(*rows, strict=True), strict=False)
        return {**self._of, **{f"{name}s": list(values) for name, values in columns}}
