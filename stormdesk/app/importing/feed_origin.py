"""Where a CAD feed's files come from."""

import re
from pathlib import Path
from typing import Protocol

from stormdesk.app.importing.feed_file import FileVersion
from stormdesk.importers.pages.files import read_calls_file
from stormdesk.importers.tables.grid import Table

_NOT_AN_EXPORT = re.compile(r"^[.~]|\.(tmp|temp|part|partial|crdownload|lock|bak|ini|db|stormdesk.*)$", re.IGNORECASE)


class Origin(Protocol):
    """A place that holds one export or several, each by a name."""

    address: str
    is_folder: bool

    def versions(self) -> dict[str, FileVersion]:
        """Raises OSError if the place cannot be reached."""

    def table(self, name: str) -> Table:
        """Raises Refusal if the export cannot be read."""


class OnDisk:
    """A file or a folder."""

    def __init__(self, path: Path) -> None:
        self.address = str(path)
        self.is_folder = False
        self._path = path

    def versions(self) -> dict[str, FileVersion]:
        self.is_folder = self._path.is_dir()
        if not self.is_folder:
            return {self._path.name: _version(self._path)}
        versions = {}
        for path in self._path.iterdir():
            try:
                if path.is_file() and not _NOT_AN_EXPORT.search(path.name):
                    versions[path.name] = _version(path)
            except FileNotFoundError:
                continue  # CAD has just cleared it away
        return versions

    def table(self, name: str) -> Table:
        return read_calls_file(self._path / name if self.is_folder else self._path)


def _version(path: Path) -> FileVersion:
    status = path.stat()
    return FileVersion(status.st_mtime_ns, status.st_size)
