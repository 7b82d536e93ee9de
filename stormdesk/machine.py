"""What StormDesk takes from the computer it runs on: the time, who and where, and a place for its own files."""

import getpass
import os
import platform
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import platformdirs

from stormdesk.journal.store import Author
from stormdesk.model.times import stored

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return stored(datetime.now(UTC))


def home() -> Path:
    """The folder for settings, logs, drills and the agency's own form layouts. It may not exist yet."""
    return Path(os.environ.get("STORMDESK_HOME") or platformdirs.user_data_dir("StormDesk", appauthor=False))


def author(operator: str = "") -> Author:
    station = os.environ.get("STORMDESK_STATION") or platform.node() or "this computer"
    return Author(station, os.environ.get("STORMDESK_OPERATOR") or operator or _login())


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


def local_zone() -> str:
    import tzlocal

    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError, OSError):
        return "UTC"
