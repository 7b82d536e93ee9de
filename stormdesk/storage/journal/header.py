"""The two numbers in SQLite's header that mark an operation file and give its format."""

import sqlite3
from pathlib import Path

from stormdesk.model.errors import Refusal
from stormdesk.storage.journal.failures import Damaged, unrecognized

APPLICATION_ID = 0x5374_446B  # "StDk"
FORMAT = 1  # a later one must differ from every earlier one by two bits or more: 2, 4, 7, 8


def write(driver: sqlite3.Connection) -> None:
    driver.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    driver.execute(f"PRAGMA user_version = {FORMAT}")


def check(driver: sqlite3.Connection, path: Path) -> None:
    [application_id] = driver.execute("PRAGMA application_id").fetchone()
    if application_id != APPLICATION_ID:
        raise unrecognized(path)
    [version] = driver.execute("PRAGMA user_version").fetchone()
    if version > FORMAT and (version ^ FORMAT).bit_count() == 1:
        raise Damaged(path, f"Its header gives format {version}, which no StormDesk writes, older or newer.")
    if version > FORMAT:
        raise Refusal(
            f"{path} is in format {version}, from a newer StormDesk; this one reads up to format {FORMAT}. "
            "Install the newer release. The file was not changed."
        )
