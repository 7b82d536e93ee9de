"""The log of errors that nobody expected."""

import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from stormdesk.system import machine
from stormdesk.system.permissions import make_folder

_LARGEST = 1_000_000  # bytes. A fault met every second must not fill the disk.


def log(error: BaseException, now: datetime) -> Path | None:
    """Appends an error's traceback to the log. Gives the log's path, or None if it cannot be written."""
    path = machine.home() / "faults.log"
    with suppress(OSError):
        make_folder(path.parent)
        if path.exists() and path.stat().st_size > _LARGEST:
            path.replace(path.with_name("faults.old.log"))
        path.touch(0o600)
        with path.open("a", encoding="utf-8", errors="replace") as out:
            out.write(f"{now.isoformat()}\n{''.join(traceback.format_exception(error))}\n")
        return path
    return None
