"""Making folders that only this user can read."""

import sys
from pathlib import Path


def folder_mode(system: str) -> int:
    """The mode for a new private folder.

    On Windows a folder takes its parent's permissions, which in the user's profile are private already.
    Given 0o700 there, Python from 3.11.10 shuts out every other account, even from backups on a share or a stick.
    """
    return 0o777 if system == "win32" else 0o700


def make_folder(folder: Path) -> None:
    """Makes a folder and any missing parents. `mkdir(parents=True)` would not give the parents the mode."""
    for level in reversed((folder, *folder.parents)):
        if not level.is_dir():
            level.mkdir(mode=folder_mode(sys.platform), exist_ok=True)
