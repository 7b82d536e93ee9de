"""Making a backup: copied by SQLite, checked by opening it, and only then given its name."""

import shutil
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.ids import derived_id
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.rebuild import Memory, as_rows
from stormdesk.storage.backup.retention import Backup
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import NO_OPENING, Damaged, Locked, Unusable, explained
from stormdesk.storage.journal.merge import entries
from stormdesk.storage.journal.replica import create_from
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import Verification, survey, verify

EVERY_SECONDS = 120
_PATIENCE = 2.0
_PAGES_A_STEP = 1024  # 4 MB. A writer waits for one step at most.
_MOST_RESTARTS = 4
_ROOM_LEFT = 20_000_000  # bytes. A backup must not be what fills the operation's disk.


@dataclass(frozen=True)
class BackedUp:
    backup: Backup
    new: bool
    second: Path | None = None  # its twin in the second folder
    second_trouble: str = ""
    loss: str = ""  # said when the backup before this one holds entries that the file no longer does


class _Restless(Exception):
    """The file changes faster than it can be copied in steps."""


def back_up(path: Path, now: datetime, *, recheck: bool = False) -> BackedUp:
    """Makes none if the newest is current. With `recheck`, that one and the file must also still be sound."""
    opening, size, state = _glance(path)
    folder, source = retention.shelves()[0] / retention.folder_name(opening), retention.source_of(path)
    earlier = [each for each in retention.inside(folder) if each.source == source]
    last = next((each for each in earlier if each.made <= now), earlier[0] if earlier else None)
    current = last if last and (last.entries, last.state) == (size, state) else None
    if recheck and current:
        _require_sound(verify(path), path)
        current = current if _is_sound(current.path) else None
    if current:
        return BackedUp(current, False, *_to_second(current, now))
    try:
        made, held = _made(path, folder, now)
    except (Damaged, Locked):
        raise
    except StorageFailure as failure:
        raise StorageFailure(f"{failure}{_straight_to_second(path, folder.name, now, (size, state))}") from failure
    lost = (retention.ids_in(last.path) or {}).keys() - held.keys() if last else set()
    retention.thin(made, held, now)
    loss = f"{path.name} lacks {entries(len(lost))} that an earlier backup of it holds." if lost else ""
    return BackedUp(made, True, *_to_second(made, now), loss)


def back_up_memory(path: Path, memory: Memory, now: datetime) -> BackedUp:
    """Of what an open desk holds, when its file at `path` is gone or cannot be trusted."""
    rows = as_rows(memory[0])
    if not (opening := survey(rows).opening):
        raise Damaged(path, NO_OPENING)
    folder, state = retention.shelves()[0] / retention.folder_name(opening), derived_id(rows[-1].hash)[:8]
    like = len(rows), retention.source_of(path), state
    made = next((each for each in retention.inside(folder) if (each.entries, each.source, each.state) == like), None)
    if new := made is None:
        disk.private_folder(folder)
        create_from(target := folder / retention.file_name(now, *like), opening.hash, rows, memory[1].items())
        _require_sound(verify(target), target)
        made = retention.parsed(target)
    assert made is not None
    return BackedUp(made, new, *_to_second(made, now))


def backups_of(path: Path) -> list[Backup]:
    """Of the operation at `path`; or, if that cannot be told, of the one last backed up from there."""
    try:
        return retention.of_operation(_glance(path)[0])
    except StorageFailure:
        return retention.of_path(path)


def _glance(path: Path) -> tuple[StoredEntry, int, str]:
    """Its opening entry, its size in entries, and a name for its present state; at the same cost for any size."""
    with closing(Journal(path, read_only=True, patience=_PATIENCE)) as journal:
        size = journal.size()
        ends = journal.rows_at([1, size])
    if not (opening := survey(ends).opening or verify(path, _PATIENCE).opening):
        raise Damaged(path, NO_OPENING)
    return opening, size, derived_id(str(ends[-1].hash))[:8]


def _made(path: Path, folder: Path, now: datetime) -> tuple[Backup, dict[str, str]]:
    """It is named for what was copied, which may be more than the file held a moment ago."""
    disk.private_folder(folder)
    _require_room(folder, path)
    with disk.scratch(folder) as partial:
        found = _checked_copy(path, partial)
        _, size, state = _glance(partial)
        target = folder / retention.file_name(now, size, retention.source_of(path), state)
        if target.exists():  # made in this same second: by another process, or since damaged
            partial.replace(target)
        else:
            disk.settle(partial, target)
    made = retention.parsed(target)
    assert made is not None
    return made, found.ids


def _checked_copy(path: Path, target: Path) -> Verification:
    try:
        try:
            _copy(path, target, _PAGES_A_STEP)
        except _Restless:
            target.write_bytes(b"")
            _copy(path, target, -1)
        _require_sound(found := verify(target), target)
    except Unusable as failure:
        # A bad disk under the backups must not stop the writing of a sound file.
        _require_sound(verify(path, _PATIENCE), path)
        raise StorageFailure(f"The copy made in {target.parent} failed its check, and was not kept.") from failure
    return found


def _copy(path: Path, target: Path, pages: int) -> None:
    with (
        explained("back up", path),
        closing(disk.connect(path, 0, read_only=True)) as source,
        closing(disk.connect(target, 0)) as copy,
    ):
        # Or the last step would wait for the disk while it held the operation's lock.
        copy.execute("PRAGMA synchronous = OFF")
        copy.execute("PRAGMA journal_mode = OFF")
        source.backup(copy, pages=pages, progress=_pacing(path), sleep=0)


def _pacing(path: Path) -> Callable[[int, int, int], None]:
    """SQLite starts again whenever the file is written to, and would wait for a lock for ever."""
    steps, moved = 0, time.monotonic()

    def stepped(status: int, left: int, pages: int) -> None:
        nonlocal steps, moved
        if status not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            steps, moved = steps + 1, time.monotonic()
            if left and steps > _MOST_RESTARTS * (pages // _PAGES_A_STEP + 1):
                raise _Restless
        elif time.monotonic() - moved > _PATIENCE:
            raise Locked(f"Cannot back up {path}: another program has it locked.")
        time.sleep(0.002)

    return stepped


def _to_second(backup: Backup, now: datetime) -> tuple[Path | None, str]:
    """From the backup, so that a slow stick never holds the operation's lock."""
    if not (second := settings.second_folder()):
        return None, ""
    target = second / retention.SECOND_SHELF / backup.path.parent.name / backup.path.name
    try:
        if not second.is_dir():  # never made again: it may be where a stick is mounted
            return None, f"The second folder, {second}, is not there. Backups go on in the first."
        if not target.exists():
            disk.private_folder(target.parent)
            _require_room(target.parent, backup.path)
            with disk.arriving(target) as partial:
                shutil.copyfile(backup.path, partial)
                found = verify(partial)
                _require_sound(found, partial)
            retention.thin(backup._replace(path=target), found.ids, now)
    except (Refusal, OSError) as failure:
        return None, f"The second folder has no new backup. {failure}"
    return target, ""


def _straight_to_second(path: Path, name: str, now: datetime, state: tuple[int, str]) -> str:
    """The second folder matters most when the first is full."""
    with suppress(Refusal, OSError):
        if (second := settings.second_folder()) and second.is_dir():
            folder = second / retention.SECOND_SHELF / name
            if state not in [(each.entries, each.state) for each in retention.inside(folder)]:
                retention.thin(*_made(path, folder, now), now)
            return f" There is a current one in {second}."
    return ""


def _require_room(folder: Path, path: Path) -> None:
    try:
        status, free = path.stat(), shutil.disk_usage(folder).free
        spare = _ROOM_LEFT if folder.stat().st_dev == status.st_dev else 0
    except OSError as error:
        raise StorageFailure(f"Cannot back up to {folder}: {error.strerror or error}.") from error
    if free < status.st_size + spare:
        raise StorageFailure(f"Cannot back up to {folder}: the disk is nearly full.")


def _require_sound(found: Verification, path: Path) -> None:
    if found.damage:
        raise Damaged(path, found.damage[0])


def _is_sound(path: Path) -> bool:
    with suppress(Refusal):
        return not verify(path).damage
    return False
