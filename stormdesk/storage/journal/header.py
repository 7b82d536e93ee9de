"""The two numbers in SQLite's header that mark an operation file and give its format."""

import sqlite3
from pathlib import Path

from stormdesk.model.errors import Refusal
from stormdesk.storage.journal.failures import unrecognized

APPLICATION_ID = 0x5374_446B  # "StDk"
FORMAT = 1


def write(driver: sqlite3.Connection) -> None:
    driver.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    driver.execute(f"PRAGMA user_version = {FORMAT}")


def check(driver: sqlite3.Connection, path: Path) -> None:
    [application_id] = driver.execute("PRAGMA application_id").fetchone()
    if application_id != APPLICATION_ID:
        raise unrecognized(path)
    [version] = driver.execute("PRAGMA user_version").fetchone()
    if version > FORMAT:
        raise Refusal(
            f"{path} is in format {version}, from a newer StormDesk; this one reads up to format {FORMAT}. "
            "Install the newer release. The file was not changed."
        )
