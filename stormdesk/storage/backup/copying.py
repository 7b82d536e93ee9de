"""Making a backup: copied by SQLite, checked by opening it, and only then given its name."""

import shutil
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path

from msgspec import Struct

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.ids import derived_id
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.rebuild import Memory, as_rows
from stormdesk.storage.backup.retention import Backup
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import NO_OPENING, Damaged, Locked, Unusable, explained
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.storage.journal.replica import create_from
from stormdesk.storage.journal.store import Journal
from stormdesk.storage.journal.verify import Verification, survey, verify

EVERY_SECONDS = 120
_PATIENCE = 2.0  # seconds to wait for a lock
_PAGES_A_STEP = 1024  # 4 MB. A writer waits for one step at most.
_ALL_PAGES = -1
_MOST_RESTARTS = 4
_ROOM_LEFT = 20_000_000  # bytes. A backup must not be what fills the operation's disk.


class BackedUp(Struct, frozen=True):
    """The result of asking for a backup."""

    backup: Backup
    new: bool
    second: Path | None = None  # its copy in the second folder
    second_trouble: str = ""
    loss: str = ""  # a warning, if the backup before this one holds entries that the file no longer does


class _Summary(Struct, frozen=True):
    """What tells one state of an operation's file from another."""

    opening: StoredEntry
    entries: int
    state: str

    def describes(self, backup: Backup) -> bool:
        return backup.entries == self.entries and backup.state == self.state


class _ChangingTooFast(Exception):
    """The signal that a file changes faster than it can be copied in steps."""


def back_up(path: Path, now: datetime, *, recheck: bool = False) -> BackedUp:
    """Backs up a file, unless its latest backup is current. With `recheck`, both of those must also still be sound."""
    summary = _summary(path)
    folder = _first_folder(summary.opening)
    last = _last_backup(folder, retention.source_of(path), now)
    if last and summary.describes(last):
        if recheck:
            _require_sound(verify(path), path)
        if not recheck or _is_sound(last.path):
            return _with_second_copy(last, now, new=False)

    try:
        backup, ids = _make_backup(path, folder, now)
    except (Damaged, Locked):
        raise
    except StorageFailure as failure:
        second_news = _straight_to_second(path, folder.name, now, summary)
        raise StorageFailure(f"{failure}{second_news}") from failure

    loss = _loss_since(last, ids, path) if last else ""
    retention.thin(backup, ids, now)
    return _with_second_copy(backup, now, new=True, loss=loss)


def back_up_memory(path: Path, memory: Memory, now: datetime) -> BackedUp:
    """Backs up what an open desk holds, when its file at `path` is gone or cannot be trusted."""
    bodies, blobs = memory
    rows = as_rows(bodies)
    opening = survey(rows).opening
    if not opening:
        raise Damaged(path, NO_OPENING)
    folder = _first_folder(opening)
    summary = _Summary(opening, len(rows), _state_of(rows[-1]))
    source = retention.source_of(path)
    for backup in retention.inside(folder):
        if backup.source == source and summary.describes(backup):
            return _with_second_copy(backup, now, new=False)

    disk.private_folder(folder)
    target = folder / retention.file_name(now, summary.entries, source, summary.state)
    create_from(target, opening.hash, rows, blobs.items())
    _require_sound(verify(target), target)
    return _with_second_copy(_backup_at(target), now, new=True)


def backups_of(path: Path) -> list[Backup]:
    """The backups of the operation at `path` or, if it cannot be read, of the one last backed up from there."""
    try:
        return retention.of_operation(_summary(path).opening)
    except StorageFailure:
        return retention.of_path(path)


def _summary(path: Path) -> _Summary:
    """This reads only the first and last entries of a sound file, so it costs the same for any size."""
    with closing(Journal(path, read_only=True, patience=_PATIENCE)) as journal:
        size = journal.size()
        ends = journal.rows_at([1, size])
    opening = survey(ends).opening or verify(path, _PATIENCE).opening
    if not opening:
        raise Damaged(path, NO_OPENING)
    return _Summary(opening, size, _state_of(ends[-1]))


def _state_of(newest: StoredEntry) -> str:
    return derived_id(str(newest.hash))[:8]


def _first_folder(opening: StoredEntry) -> Path:
    return retention.first_root() / retention.folder_name(opening)


def _backup_at(path: Path) -> Backup:
    backup = retention.parsed(path)
    assert backup is not None
    return backup


def _last_backup(folder: Path, source: str, now: datetime) -> Backup | None:
    """A file's newest backup. One dated in the future, by a wrong clock, counts only if there is no other."""
    backups = [backup for backup in retention.inside(folder) if backup.source == source]
    for backup in backups:
        if backup.made <= now:
            return backup
    return backups[0] if backups else None


def _loss_since(last: Backup, ids: dict[str, str], path: Path) -> str:
    earlier_ids = retention.ids_in(last.path) or {}
    lost = earlier_ids.keys() - ids.keys()
    if not lost:
        return ""
    return f"{path.name} lacks {counted_entries(len(lost))} that an earlier backup of it holds."


def _make_backup(path: Path, folder: Path, now: datetime) -> tuple[Backup, dict[str, str]]:
    """The new backup, and the id of each of its entries by hash."""
    disk.private_folder(folder)
    _require_room(folder, path)
    with disk.scratch(folder) as partial:
        verification = _checked_copy(path, partial)
        # It is named for what was copied, which may be more than the file held a moment ago.
        copied = _summary(partial)
        target = folder / retention.file_name(now, copied.entries, retention.source_of(path), copied.state)
        if target.exists():  # It was made in this same second: by another process, or by this one and since damaged.
            partial.replace(target)
        else:
            disk.settle(partial, target)
    return _backup_at(target), verification.ids


def _checked_copy(path: Path, target: Path) -> Verification:
    try:
        try:
            _copy(path, target, _PAGES_A_STEP)
        except _ChangingTooFast:
            target.write_bytes(b"")
            _copy(path, target, _ALL_PAGES)
        verification = verify(target)
        _require_sound(verification, target)
    except Unusable as failure:
        # Only damage to the file itself is reported as damage. A bad disk under the backups must not stop its use.
        _require_sound(verify(path, _PATIENCE), path)
        raise StorageFailure(f"The copy made in {target.parent} failed its check, and was not kept.") from failure
    return verification


def _copy(path: Path, target: Path, pages: int) -> None:
    with (
        explained("back up", path),
        closing(disk.connect(path, 0, read_only=True)) as source,
        closing(disk.connect(target, 0)) as copy,
    ):
        # Otherwise the last step would wait for the disk while it held the operation's lock.
        copy.execute("PRAGMA synchronous = OFF")
        copy.execute("PRAGMA journal_mode = OFF")
        source.backup(copy, pages=pages, progress=_pacing(path), sleep=0)


def _pacing(path: Path) -> Callable[[int, int, int], None]:
    """A callback that limits a copy. SQLite restarts one whenever the file changes, and waits forever for a lock."""
    steps = 0
    last_progress = time.monotonic()

    def after_step(status: int, pages_left: int, pages: int) -> None:
        nonlocal steps, last_progress
        if status not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            steps += 1
            last_progress = time.monotonic()
            steps_in_one_pass = pages // _PAGES_A_STEP + 1
            if pages_left and steps > _MOST_RESTARTS * steps_in_one_pass:
                raise _ChangingTooFast
        elif time.monotonic() - last_progress > _PATIENCE:
            raise Locked(f"Cannot back up {path}: another program has it locked.")
        time.sleep(0.002)  # This gives a writer its turn.

    return after_step


def _with_second_copy(backup: Backup, now: datetime, *, new: bool, loss: str = "") -> BackedUp:
    second, trouble = _copy_to_second(backup, now)
    return BackedUp(backup, new, second, trouble, loss)


def _copy_to_second(backup: Backup, now: datetime) -> tuple[Path | None, str]:
    """The copy's path, or what went wrong. It is made from the backup, so a slow stick never locks the operation."""
    second = settings.second_folder()
    if not second:
        return None, ""
    target = second / retention.SECOND_ROOT_NAME / backup.path.parent.name / backup.path.name
    try:
        if not second.is_dir():  # It is never created again, because it may be where a stick is mounted.
            return None, f"The second folder, {second}, is not there. Backups go on in the first."
        if not target.exists():
            disk.private_folder(target.parent)
            _require_room(target.parent, backup.path)
            with disk.arriving(target) as partial:
                shutil.copyfile(backup.path, partial)
                verification = verify(partial)
                _require_sound(verification, partial)
            retention.thin(backup._replace(path=target), verification.ids, now)
    except (Refusal, OSError) as failure:
        return None, f"The second folder has no new backup. {failure}"
    return target, ""


def _straight_to_second(path: Path, folder_name: str, now: datetime, summary: _Summary) -> str:
    """Backs up to the second folder when the first has failed. Gives a sentence to add to the failure, or empty."""
    with suppress(Refusal, OSError):
        second = settings.second_folder()
        if second and second.is_dir():
            folder = second / retention.SECOND_ROOT_NAME / folder_name
            if not any(map(summary.describes, retention.inside(folder))):
                backup, ids = _make_backup(path, folder, now)
                retention.thin(backup, ids, now)
            return f" There is a current one in {second}."
    return ""


def _require_room(folder: Path, path: Path) -> None:
    try:
        file_status = path.stat()
        free = shutil.disk_usage(folder).free
        on_same_disk = folder.stat().st_dev == file_status.st_dev
    except OSError as error:
        raise StorageFailure(f"Cannot back up to {folder}: {error.strerror or error}.") from error
    needed = file_status.st_size
    if on_same_disk:
        needed += _ROOM_LEFT
    if free < needed:
        raise StorageFailure(f"Cannot back up to {folder}: the disk is nearly full.")


def _require_sound(verification: Verification, path: Path) -> None:
    if verification.damage:
        raise Damaged(path, verification.damage[0])


def _is_sound(path: Path) -> bool:
    try:
        return not verify(path).damage
    except Refusal:
        return False
