"""The tables of an operation file, and the statements that read and add to them, through SQLAlchemy."""

import sqlite3
from collections.abc import Collection, Sequence
from typing import Any

from sqlalchemy import (
    Column,
    Integer,
    LargeBinary,
    MetaData,
    NullPool,
    String,
    Table,
    UniqueConstraint,
    bindparam,
    cast,
    create_engine,
    insert,
    select,
)

from stormdesk.storage.journal.codec import PlacedRow

_METADATA = MetaData()
_ENTRIES = Table(
    "entries",
    _METADATA,
    Column("position", Integer, primary_key=True),  # order of arrival in this file only; the fold never uses it
    Column("writer", String, nullable=False),
    Column("seq", Integer, nullable=False),
    Column("hash", String, nullable=False),
    Column("body", LargeBinary, nullable=False),
    UniqueConstraint("writer", "seq"),
)
_BLOBS = Table(
    "blobs",
    _METADATA,
    Column("hash", String, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

# A body is cast, because damage can turn it into text, and its hash must still be checked.
_ROWS = select(
    _ENTRIES.c.position,
    _ENTRIES.c.writer,
    _ENTRIES.c.seq,
    _ENTRIES.c.hash,
    cast(_ENTRIES.c.body, LargeBinary),
).order_by(_ENTRIES.c.position)
_ROWS_AFTER = _ROWS.where(_ENTRIES.c.position > bindparam("after"))
_PAGE_AFTER = _ROWS_AFTER.limit(2000)  # a reader keeps writers from committing, so it lets go between pages
_BLOB = select(cast(_BLOBS.c.data, LargeBinary)).where(_BLOBS.c.hash == bindparam("name"))
_ADD_ROWS = insert(_ENTRIES)
_ADD_BLOB = insert(_BLOBS).prefix_with("OR IGNORE")


class Tables:
    """One file's entries and blobs, over a connection whose transactions the journal controls.

    Make it outside a transaction: SQLAlchemy rolls back a connection when it first takes it.
    """

    def __init__(self, driver: sqlite3.Connection) -> None:
        engine = create_engine("sqlite://", creator=lambda: driver, poolclass=NullPool, isolation_level="AUTOCOMMIT")
        self._db = engine.connect()

    def close(self) -> None:
        self._db.close()

    def create(self) -> None:
        _METADATA.create_all(self._db)

    def rows_after(self, position: int) -> Sequence[PlacedRow]:
        return self._db.execute(_ROWS_AFTER, {"after": position}).all()

    def page_after(self, position: int) -> Sequence[PlacedRow]:
        return self._db.execute(_PAGE_AFTER, {"after": position}).all()

    def rows_at(self, positions: Collection[int]) -> Sequence[PlacedRow]:
        return self._db.execute(_ROWS.where(_ENTRIES.c.position.in_(positions))).all()

    def add_rows(self, rows: Sequence[dict[str, Any]]) -> None:
        if rows:
            self._db.execute(_ADD_ROWS, rows)

    def blob_names(self) -> set[str]:
        return set(self._db.execute(select(_BLOBS.c.hash)).scalars())

    def blob(self, name: str) -> bytes | None:
        data: bytes | None = self._db.execute(_BLOB, {"name": name}).scalar()
        return data

    def add_blob(self, name: str, data: bytes) -> None:
        self._db.execute(_ADD_BLOB, {"hash": name, "data": data})
