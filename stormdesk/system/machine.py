"""What StormDesk takes from the computer it runs on: the time, who and where, and a place for its own files."""

import getpass
import os
import platform
import sys
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from zoneinfo import available_timezones

import platformdirs

from stormdesk.model.entry import Author
from stormdesk.model.times import stored

Clock = Callable[[], datetime]
PORTABLE_DATA = "StormDesk data"


def system_clock() -> datetime:
    return stored(datetime.now(UTC))


def home() -> Path:
    """The folder for settings, logs, drills and the agency's own form layouts. It may not exist yet."""
    return Path(os.environ.get("STORMDESK_HOME") or platformdirs.user_data_dir("StormDesk", appauthor=False))


def portable_home() -> Path | None:
    """The data folder beside a frozen program. Having one is what makes it portable."""
    folder = Path(sys.executable).resolve().parent / PORTABLE_DATA
    if getattr(sys, "frozen", False) and folder.is_dir():
        return folder
    return None


def moved_path(path: str, earlier_home: str) -> str:
    """Where a remembered path is now, if it has moved with the home folder, as on a stick with a new drive letter."""
    old_root = Path(earlier_home)
    new_root = home().resolve()
    if not (path and earlier_home) or old_root == new_root:
        return path
    # Dropping the folders that both homes end with leaves the part that changed, such as E:\ and F:\.
    while old_root.name and old_root.name == new_root.name:
        old_root = old_root.parent
        new_root = new_root.parent
    if not Path(path).is_relative_to(old_root):
        return path
    moved = new_root / Path(path).relative_to(old_root)
    return str(moved) if os.path.exists(moved) else path  # noqa: PTH110  (Path.exists raises for a forbidden folder)


def author(operator: str = "") -> Author:
    station = os.environ.get("STORMDESK_STATION") or platform.node() or "this computer"
    return Author(station, os.environ.get("STORMDESK_OPERATOR") or operator or login())


def login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


@cache
def zone_as_listed(name: str) -> str:
    """A time zone's name in its proper case.

    Windows and macOS find "america/chicago" too, but a file that stored it so would fall back to UTC on Linux.
    """
    return next((zone for zone in available_timezones() if zone.casefold() == name.casefold()), name)


def local_zone() -> str:
    import tzlocal

    try:
        return tzlocal.get_localzone_name() or "UTC"
    except (LookupError, ValueError, OSError):
        return "UTC"
