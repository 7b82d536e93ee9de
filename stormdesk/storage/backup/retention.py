"""Where backups are kept, what they are called, and which are worth keeping."""

import os
import re
from collections.abc import Iterable
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.backup import settings
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import verify
from stormdesk.system import machine

SECOND_ROOT_NAME = "StormDesk backups"  # within the second folder
_TIME = "%Y-%m-%d_%H%M%SZ"
_FILE_NAME = re.compile(r"(.{18})_(\d+)_([0-9a-f]{8})_([0-9a-f]{8})\.stormdesk")  # as `file_name` writes it
_LONGEST_NAME = 40
_STALE_PARTIAL_SECONDS = 3600
_ALWAYS_KEPT = 3
_PAGE = 4096  # bytes; a file is a whole number of pages
# Each pair is an age and a span. Up to that age, one backup is kept from each span of that length.
_SPANS = (
    (timedelta(hours=1), timedelta(minutes=10)),
    (timedelta(days=1), timedelta(hours=1)),
    (timedelta(days=14), timedelta(days=1)),
    (timedelta.max, timedelta(days=30)),
)


class Backup(NamedTuple):
    """A backup file, with what its name says."""

    made: datetime
    entries: int
    source: str  # a hash of the original file's path, which may be all that is left to find its backups by
    state: str  # a hash of that file's newest entry
    path: Path


def source_of(path: Path) -> str:
    return derived_id(os.path.normcase(os.path.realpath(path)))[:8]


def file_name(made: datetime, entries: int, source: str, state: str) -> str:
    return f"{made.astimezone(UTC):{_TIME}}_{entries}_{source}_{state}.stormdesk"


def folder_name(opening: StoredEntry) -> str:
    """The name of an operation's folder of backups, from its first name and its opening entry's hash."""
    fact = codec.entry_in(codec.open_envelope(opening.body)).fact
    name = fact.name if isinstance(fact, Opened) else ""
    safe_name = " ".join(re.findall(r"[\w-]+", name))[:_LONGEST_NAME].strip() or "Operation"
    return f"{safe_name.replace(' ', '-')}_{opening.hash[:12]}"


def first_root() -> Path:
    return machine.home() / "backups"


def roots() -> list[Path]:
    """The folders that hold a folder for each operation: this computer's own, then the second if one is chosen."""
    second = settings.second_folder()
    if second:
        return [first_root(), second / SECOND_ROOT_NAME]
    return [first_root()]


def parsed(path: Path) -> Backup | None:
    """The backup at a path, going by its name alone. None if that is not a backup's name."""
    parts = _FILE_NAME.fullmatch(path.name)
    if not parts:
        return None
    made, entries, source, state = parts.groups()
    try:
        return Backup(datetime.strptime(made, _TIME).replace(tzinfo=UTC), int(entries), source, state, path)
    except ValueError:
        return None


def inside(*folders: Path) -> list[Backup]:
    """The backups in these folders, newest first. Any other file there is ignored."""
    paths = [path for folder in folders for path in _listed(folder)]
    backups = [backup for backup in map(parsed, paths) if backup]
    return sorted(backups, key=lambda backup: (backup.made, backup.entries), reverse=True)


def of_operation(opening: StoredEntry) -> list[Backup]:
    return inside(*(root / folder_name(opening) for root in roots()))


def of_path(path: Path, among: list[Path] | None = None) -> list[Backup]:
    """The backups of the operation that was last backed up from this path. `among` narrows the roots to look in."""
    source = source_of(path)
    folders = [folder for root in among or roots() for folder in _listed(root)]
    backups = [backup for backup in inside(*folders) if backup.source == source]
    if not backups:
        return []
    latest_operation = backups[0].path.parent.name
    return [backup for backup in backups if backup.path.parent.name == latest_operation]


def ids_in(backup: Path) -> dict[str, str] | None:
    """The id of each of a backup's entries, by hash. None if it cannot be read."""
    try:
        with closing(Journal(backup, read_only=True, patience=1)) as journal:
            return journal.ids()
    except (Refusal, OSError):
        return None


def is_sound(backup: Backup) -> bool:
    """Whether it still holds all that it was made with. This reads every entry."""
    try:
        found = verify(backup.path, patience=1)
    except (Refusal, OSError):
        return False
    return not found.damage and found.entries >= backup.entries


def is_whole(backup: Backup) -> bool:
    """A quick check for a window: whether it opens, and is as long as its header says."""
    try:
        with closing(Journal(backup.path, read_only=True, patience=0)) as journal:
            return journal.size() >= backup.entries and backup.path.stat().st_size % _PAGE == 0
    except (Refusal, OSError):
        return False


def surplus(backups: list[Backup], now: datetime) -> list[Backup]:
    """Of one file's backups, newest first, those that their age does not call for."""
    filled: set[tuple[timedelta, int]] = set()
    unwanted = []
    for index, backup in enumerate(backups):
        span = next(span for age, span in _SPANS if now - backup.made < age)
        slot = span, int(backup.made.timestamp() // span.total_seconds())
        if slot in filled and index >= _ALWAYS_KEPT:
            unwanted.append(backup)
        filled.add(slot)
    return unwanted


def thin(newest: Backup, hashes: Iterable[str], now: datetime) -> None:
    """Deletes the surplus backups of one file. `hashes` are those of the entries in its newest backup."""
    in_newest = set(hashes)
    folder = newest.path.parent
    older = [backup for backup in inside(folder) if backup.source == newest.source and backup != newest]
    for backup in surplus([newest, *older], now):
        # One that holds an entry which the newest lacks is never deleted, since it may be the only record.
        ids = ids_in(backup.path)
        if ids is not None and in_newest.issuperset(ids):
            with suppress(OSError):
                backup.path.unlink()
    _delete_stale_partials(newest.path)


def _delete_stale_partials(newest: Path) -> None:
    """Deletes the unfinished copies that a killed process left beside the newest backup."""
    for path in _listed(newest.parent):
        with suppress(OSError):
            if path.suffix == ".partial" and path.stat().st_mtime < newest.stat().st_mtime - _STALE_PARTIAL_SECONDS:
                path.unlink()


def _listed(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError:
        return []
