"""The tables of an operation file, and how to know one."""

from pathlib import Path

from sqlalchemy import Column, Connection, Integer, LargeBinary, MetaData, String, Table, UniqueConstraint

from stormdesk.model.errors import Refusal
from stormdesk.storage.journal.failures import unrecognized

APPLICATION_ID = 0x5374_446B  # "StDk"
FORMAT = 1

_tables = MetaData()
entries = Table(
    "entries",
    _tables,
    Column("position", Integer, primary_key=True),  # arrival in this file only; the fold never uses it
    Column("writer", String, nullable=False),
    Column("seq", Integer, nullable=False),
    Column("hash", String, nullable=False),
    Column("body", LargeBinary, nullable=False),
    UniqueConstraint("writer", "seq"),
)
blobs = Table("blobs", _tables, Column("hash", String, primary_key=True), Column("data", LargeBinary, nullable=False))


def create(connection: Connection) -> None:
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.exec_driver_sql(f"PRAGMA user_version = {FORMAT}")
    _tables.create_all(connection)


def check(connection: Connection, path: Path) -> None:
    if connection.exec_driver_sql("PRAGMA application_id").scalar() != APPLICATION_ID:
        raise unrecognized(path)
    version = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
    if version > FORMAT:
        raise Refusal(
            f"{path} is in format {version}, from a newer StormDesk; this one reads up to format {FORMAT}. "
            "Install the newer release. The file was not changed."
        )
