"""Where operations are kept, and whether a folder is one that a cloud service uploads."""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path, PurePath

import platformdirs

from stormdesk.system import machine

# Each service, and a pattern for what it calls its folder.
_SERVICES = {
    "OneDrive": r"onedrive( ?-.+)?",
    "Dropbox": r"dropbox( \(.+\)|-.+)?|.+ dropbox",
    "Google Drive": r"google ?drive(-.+)?|google-drive:.+|my drive( \(.+\))?|shared drives",
    "iCloud": r"icloud ?drive(-.+)?|mobile documents",
    "Box": r"box sync|box-box",
    "Nextcloud": r"nextcloud\d*(-.+)?",
    "ownCloud": r"owncloud\d*(-.+)?",
    "pCloud": r"pcloud ?drive",
    "Proton Drive": r"proton ?drive(-.+)?",
    "MEGA": r"megasync",
}
_ONEDRIVE_SETTINGS = ("OneDrive", "OneDriveCommercial", "OneDriveConsumer")


def for_operations() -> Path:
    """The folder for new operations, which may not exist yet. Documents is avoided, because it is often uploaded."""
    in_home = Path.home() / "StormDesk operations"
    if os.environ.get("STORMDESK_HOME") or synced_by(in_home):
        return machine.home() / "operations"
    return in_home


def with_operations() -> list[Path]:
    """The folders to look for operations in. The first release put them in Documents."""
    if os.environ.get("STORMDESK_HOME"):
        return [for_operations()]
    return [for_operations(), Path(platformdirs.user_documents_dir()) / "StormDesk"]


def operations_found() -> list[Path]:
    """The operation files in those folders, with the last changed first."""
    try:
        paths = [path for folder in with_operations() for path in folder.glob("*.stormdesk")]
        return sorted(paths, key=os.path.getmtime, reverse=True)
    except OSError:
        return []


def beside(operation: Path | None) -> Path:
    """Where the next operation goes: with this one, unless that would upload it."""
    if operation is None or synced_by(operation.absolute().parent):
        return for_operations()
    return operation.absolute().parent


def synced_by(folder: Path) -> str:
    """The service that uploads a folder, if any. It goes by the path alone, since looking at a share can hang."""
    return service_of(folder.absolute(), _synced_roots())


def service_of(folder: PurePath, roots: Mapping[PurePath, str]) -> str:
    """The service of the synced root that a folder is in, or else the one that its path names, or empty."""
    for root, service in roots.items():
        if folder.is_relative_to(root):
            return service
    for service, name in _SERVICES.items():
        if any(re.fullmatch(name, part, re.IGNORECASE) for part in folder.parts):
            return service
    return ""


def operation_warning(folder: Path) -> str:
    service = synced_by(folder)
    if not service:
        return ""
    return (
        f"{service} syncs this operation's folder. It uploads callers' and patients' details, "
        "and can damage a file that is open. Keep operations in a local folder."
    )


def backup_warning(folder: Path) -> str:
    service = synced_by(folder)
    if not service:
        return ""
    return f"{service} syncs {folder}, so what is saved there is uploaded, with patients' details."


def _synced_roots() -> dict[PurePath, str]:
    """The folders that are known to be synced on this computer, each with its service."""
    roots: dict[PurePath, str] = {Path.home() / "Box": "Box"}  # The name is too common to go by anywhere else.
    for setting in _ONEDRIVE_SETTINGS:
        folder = os.environ.get(setting)
        if folder:
            roots[Path(folder)] = "OneDrive"
    if sys.platform == "darwin":  # On macOS, Desktop and Documents keep their paths when iCloud syncs them.
        for name in ("Desktop", "Documents"):
            if os.path.lexists(Path.home() / "Library/Mobile Documents/com~apple~CloudDocs" / name):
                roots[Path.home() / name] = "iCloud"
    return roots
