"""Which hub an operation uses on this computer. This is not an entry, since each laptop has its own role and route."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec
from msgspec import Struct

from stormdesk.model.ids import derived_id
from stormdesk.storage.journal.codec import Instant
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder


class Remembered(Struct, frozen=True):
    """An operation's hub, and how the last exchange with it ended."""

    url: str  # never with a password
    sent: int = 0  # how many of the file's entries the hub had, for a window that opens with the network down
    exchanged: Instant | None = None


def recall(operation: str) -> Remembered | None:
    return _read(_file(operation))


def latest_url() -> str:
    """The hub last used for any operation."""
    used = [hub for hub in map(_read, _folder().glob("*.json")) if hub and hub.exchanged]
    if not used:
        return ""
    return max(used, key=lambda hub: hub.exchanged or datetime.min).url


def remember(operation: str, hub: Remembered) -> bool:
    """False if it could not be written."""
    path = _file(operation)
    try:
        make_folder(path.parent)
        partial = path.with_suffix(f".{os.getpid()}.partial")
        partial.write_bytes(msgspec.json.encode(hub))
        partial.replace(path)
    except OSError:
        return False
    return True


def forget(operation: str) -> None:
    with suppress(OSError):
        _file(operation).unlink()


def _folder() -> Path:
    return machine.home() / "hubs"


def _file(operation: str) -> Path:
    return _folder() / f"{derived_id(operation)}.json"


def _read(path: Path) -> Remembered | None:
    try:
        return msgspec.json.decode(path.read_bytes(), type=Remembered)
    except (OSError, msgspec.DecodeError):
        return None
