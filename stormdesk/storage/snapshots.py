"""Where snapshots are kept. One only makes a large operation open sooner, and may be deleted at any time.

A file is a checksum and then the snapshot. The checksum also covers the program that wrote it, so a snapshot is passed
over if it is damaged, and equally after an upgrade or an edit to the rules.
"""

import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from stormdesk.model.ids import derived_id
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder

FEWEST_CALLS = 500  # a smaller operation opens quickly without one
_MOST_KEPT = 3  # they hold callers' names, so those of old operations are not left lying about
_CHECKSUM_BYTES = 4


def load(operation: str) -> bytes | None:
    try:
        data = _path(operation).read_bytes()
    except OSError:
        return None
    snapshot = data[_CHECKSUM_BYTES:]
    return snapshot if data[:_CHECKSUM_BYTES] == _checksum(snapshot) else None


def save(operation: str, snapshot: bytes) -> None:
    """A failure is passed over, since nothing depends on a snapshot."""
    path = _path(operation)
    partial = path.with_suffix(".partial")
    with suppress(OSError):
        make_folder(path.parent)
        partial.touch(0o600)
        partial.write_bytes(_checksum(snapshot) + snapshot)
        partial.replace(path)
        others = [other for other in path.parent.iterdir() if other != path]
        others.sort(key=lambda other: other.stat().st_mtime, reverse=True)
        for old in others[_MOST_KEPT - 1 :]:
            old.unlink()
    with suppress(OSError):
        partial.unlink()  # on a full disk, the journal needs the room more


def _path(operation: str) -> Path:
    return machine.home() / "snapshots" / f"{derived_id(operation)}.snapshot"


def _checksum(snapshot: bytes) -> bytes:
    return zlib.crc32(snapshot, _program_checksum()).to_bytes(_CHECKSUM_BYTES)


@cache
def _program_checksum() -> int:
    """Of the size and time of each file that a snapshot's content depends on. A frozen program is one file."""
    paths = [sys.executable]
    package = Path(__file__).parents[1]
    for part in ("model", "rules"):
        for folder, subfolders, names in os.walk(package / part):
            subfolders[:] = [name for name in subfolders if name != "__pycache__"]
            paths += [f"{folder}{os.sep}{name}" for name in names if name.endswith(".py")]
    statuses = map(os.stat, sorted(paths))
    return zlib.crc32(repr([(status.st_size, status.st_mtime_ns) for status in statuses]).encode())
