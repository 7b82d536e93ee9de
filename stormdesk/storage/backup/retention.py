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
from stormdesk.system import machine

SECOND_SHELF = "StormDesk backups"
_TIME = "%Y-%m-%d_%H%M%SZ"
_NAME = re.compile(r"(.{18})_(\d+)_([0-9a-f]{8})_([0-9a-f]{8})\.stormdesk")
_ALWAYS_KEPT = 3
# Up to this age, one is kept from each span of this length.
_SPANS = (
    (timedelta(hours=1), timedelta(minutes=10)),
    (timedelta(days=1), timedelta(hours=1)),
    (timedelta(days=14), timedelta(days=1)),
    (timedelta.max, timedelta(days=30)),
)


class Backup(NamedTuple):
    made: datetime
    entries: int
    source: str  # stands for the path of the file it was made from, which may be all that is left to know it by
    state: str  # stands for the newest entry of that file
    path: Path


def source_of(path: Path) -> str:
    return derived_id(os.path.normcase(os.path.realpath(path)))[:8]


def file_name(made: datetime, entries: int, source: str, state: str) -> str:
    return f"{made.astimezone(UTC):{_TIME}}_{entries}_{source}_{state}.stormdesk"


def name_of(opening: StoredEntry) -> str:
    """The operation's first name, safe as a file's."""
    fact = codec.entry_in(codec.open_envelope(opening.body)).fact
    return " ".join(re.findall(r"[\w-]+", fact.name if isinstance(fact, Opened) else ""))[:40].strip() or "Operation"


def folder_name(opening: StoredEntry) -> str:
    return f"{name_of(opening).replace(' ', '-')}_{opening.hash[:12]}"


def shelves() -> list[Path]:
    second = settings.second_folder()
    return [machine.home() / "backups", *([second / SECOND_SHELF] if second else [])]


def parsed(path: Path) -> Backup | None:
    with suppress(ValueError):
        if parts := _NAME.fullmatch(path.name):
            made = datetime.strptime(parts[1], _TIME).replace(tzinfo=UTC)
            return Backup(made, int(parts[2]), parts[3], parts[4], path)
    return None


def inside(*folders: Path) -> list[Backup]:
    """Newest first. Any other file there is left alone."""
    found = filter(None, (parsed(path) for folder in folders for path in _listed(folder)))
    return sorted(found, key=lambda each: (each.made, each.entries), reverse=True)


def of_operation(opening: StoredEntry) -> list[Backup]:
    return inside(*(shelf / folder_name(opening) for shelf in shelves()))


def of_path(path: Path, among: list[Path] | None = None) -> list[Backup]:
    """Of the operation that was last backed up from this path."""
    source = source_of(path)
    found = [
        each for each in inside(*(f for shelf in among or shelves() for f in _listed(shelf))) if each.source == source
    ]
    return [each for each in found if each.path.parent.name == found[0].path.parent.name]


def ids_in(backup: Path) -> dict[str, str] | None:
    """None if it cannot be read."""
    try:
        with closing(Journal(backup, read_only=True, patience=1)) as journal:
            return journal.ids()
    except (Refusal, OSError):
        return None


def surplus(backups: list[Backup], now: datetime) -> list[Backup]:
    """Of one file's backups, newest first, those that their age does not call for."""
    filled: set[tuple[timedelta, int]] = set()
    found = []
    for place, each in enumerate(backups):
        span = next(span for age, span in _SPANS if now - each.made < age)
        slot = span, int(each.made.timestamp() // span.total_seconds())
        if slot in filled and place >= _ALWAYS_KEPT:
            found.append(each)
        filled.add(slot)
    return found


def thin(newest: Backup, hashes: Iterable[str], now: datetime) -> None:
    """One that holds an entry which the newest lacks is never removed: it may be the only record."""
    held, folder = set(hashes), newest.path.parent
    older = [each for each in inside(folder) if each.source == newest.source and each != newest]
    for each in surplus([newest, *older], now):
        if (ids := ids_in(each.path)) is not None and held.issuperset(ids):
            with suppress(OSError):
                each.path.unlink()
    for path in _listed(folder):
        with suppress(OSError):  # left by a process that was killed
            if path.suffix == ".partial" and path.stat().st_mtime < newest.path.stat().st_mtime - 3600:
                path.unlink()


def _listed(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError:
        return []
