"""Builds a new file of an operation, from everything that still holds a part of it.

Restoring, recovering and carrying on elsewhere are all this one union. Nothing that it reads is written to.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from msgspec import Struct

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.policy.facts import Configured, Opened
from stormdesk.model.region.facts import AddressesLoaded, AddressesRemoved, RoadsLoaded
from stormdesk.storage.backup import retention
from stormdesk.storage.journal import codec, disk
from stormdesk.storage.journal.checks import Unsound, envelope_of
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import Damaged, Unusable
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.storage.journal.replica import create_from
from stormdesk.storage.journal.salvage import Salvaged, salvage
from stormdesk.storage.journal.store import PATIENCE, Journal
from stormdesk.storage.journal.verify import survey, verify

Memory = tuple[list[bytes], dict[str, bytes]]  # what an open desk holds: entries' bodies, and blobs
_MOST_NAMED = 10  # missing entries, in a report
_BACKUPS_TRIED_FOR_OPENING = 3

# Seconds to wait for a lock.
_PATIENCE_WITH_MEMORY = 0.2
_PATIENCE_FOR_BACKUP = 1


class Rebuilt(Struct):
    """The report of a rebuild."""

    path: Path
    entries: int = 0
    sources: list[str] = []  # what came from where
    missing: list[str] = []
    notes: list[str] = []

    def lines(self) -> list[str]:
        lines = [f"Wrote {self.path}, with {counted_entries(self.entries)}:"]
        lines += [f"  {source}" for source in self.sources]
        if self.missing:
            lines.append("Still missing:")
        else:
            lines.append("No entry is known to be missing.")
        lines += [f"  {missing}" for missing in self.missing[:_MOST_NAMED]]
        if len(self.missing) > _MOST_NAMED:
            lines.append(f"  and {len(self.missing) - _MOST_NAMED:,} more.")
        return lines + self.notes


class _Gathered:
    """The sound entries and the blobs of one operation that have been found so far."""

    def __init__(self) -> None:
        self.rows: dict[tuple[str, int], StoredEntry] = {}  # by writer and seq
        self.blobs: dict[str, bytes] = {}
        self.unsound_ids: list[str] = []

    def add(self, contents: Salvaged, older: bool = False) -> int:
        """Adds what is new, and says how many entries that was.

        Of two sound entries with one id, one was rewritten along with its hash. The one from an `older` source wins.
        """
        added = 0
        self.blobs |= contents.blobs
        for row in contents.rows:
            rival = self.rows.get((row.writer, row.seq))
            if rival is None or (older and rival.hash != row.hash):
                try:
                    envelope_of(row)
                except Unsound:
                    self.unsound_ids.append(f"{row.writer}:{row.seq}")
                else:
                    self.rows[row.writer, row.seq] = row
                    added += 1
        return added


def can_rebuild(failure: Refusal) -> bool:
    """Whether there is anything to offer for a file that would not open."""
    if isinstance(failure, Damaged):
        return True
    return isinstance(failure, Unusable) and bool(retention.of_path(failure.path))


def name_beside(path: Path, folder: Path, word: str) -> Path:
    """An unused name in `folder` for a file rebuilt from `path`, such as "Storm (recovered).stormdesk"."""
    if retention.parsed(path):
        name = path.parent.name.rpartition("_")[0]  # A backup's folder has the operation's name.
    else:
        name = re.sub(r" \((recovered|restored|continued)\)( \(\d+\))?$", "", path.stem)
    return disk.unused(folder, f"{name} ({word})")


def rebuild(path: Path, out: Path, others: Sequence[Path] = (), memory: Memory | None = None) -> Rebuilt:
    """Writes `out` from what a desk holds, what can be read at `path`, that file's backups, and any other copies."""
    if disk.is_taken(out):
        raise Refusal(f"{out} already exists, and no file is ever replaced. Choose another name.")
    result = Rebuilt(out)

    # Read every source.
    in_memory = Salvaged()
    if memory:
        bodies, blobs = memory
        in_memory = Salvaged(as_rows(bodies), blobs)
    in_file, file_is_whole = _read_file(path, result, required=memory is None)
    in_others = [_read(other)[0] for other in others]

    # Settle which operation this is.
    opening = _opening_among(in_memory, in_file, *in_others)
    backups = _backups(path, opening)
    opening = opening or _opening_in_backups(backups, path)
    for other, contents in zip(others, in_others, strict=True):
        if _opening_among(contents) != opening:
            raise Refusal(f"{other} is not a copy of the same operation. Nothing was written.")
    if _opening_among(in_file) not in (None, opening):
        in_file = Salvaged()
        result.notes.append(f"{path} is now a different operation, and was left out.")

    # Take the union.
    gathered = _Gathered()
    if memory:
        result.sources.append(f"{gathered.add(in_memory):,} from the open window")
    added = gathered.add(in_file)
    if not memory:
        result.sources.append(f"{added:,} from {path.name}")
    elif added:
        result.sources.append(f"{added:,} more from {path.name}")
    _add_backups(gathered, backups, result)
    for other, contents in zip(others, in_others, strict=True):
        result.sources.append(f"{gathered.add(contents):,} more from {other}")

    _write(gathered, opening, result)
    has_latest_entries = memory or (file_is_whole and not retention.parsed(path))
    if not has_latest_entries:
        since = f"after {_when(backups[0])}" if backups else "last"
        result.notes.append(
            f"Entries made {since} could be lost without trace. If a hub or another laptop has them, sync or merge."
        )
    return result


def as_rows(bodies: Iterable[bytes]) -> list[StoredEntry]:
    rows = []
    for body in bodies:
        envelope = codec.open_envelope(body)
        rows.append(StoredEntry(envelope.writer, envelope.seq, codec.digest(body), body))
    return rows


def _read_file(path: Path, result: Rebuilt, required: bool) -> tuple[Salvaged, bool]:
    """Reads the file that is being rebuilt, as `_read` does.

    A file that is merely locked holds entries newer than any backup, so it is `required` unless a desk holds them too.
    """
    try:
        return _read(path, PATIENCE if required else _PATIENCE_WITH_MEMORY)
    except Unusable:
        return Salvaged(), False
    except (Refusal, OSError):
        if required:
            raise
        result.notes.append(f"{path} could not be read. If another program has added to it, merge it in later.")
        return Salvaged(), False


def _read(path: Path, patience: float = PATIENCE) -> tuple[Salvaged, bool]:
    """All that can be read, and whether that is known to be all there is."""
    try:
        with closing(Journal(path, patience=patience)) as journal:
            if not journal.structural_faults():
                blobs = {name: journal.blob(name) or b"" for name in journal.blob_names()}
                return Salvaged([row for _, row in journal.rows()], blobs), True
    except Unusable:
        if not path.is_file():
            raise
    return salvage(path), False


def _read_backup(backup: retention.Backup) -> Salvaged:
    try:
        contents, _ = _read(backup.path, _PATIENCE_FOR_BACKUP)
    except (StorageFailure, OSError):
        return Salvaged()
    return contents


def _opening_among(*sources: Salvaged) -> StoredEntry | None:
    """The opening entry of the first source that has one."""
    quoted_kind = f'"{Opened.kind}"'.encode()
    for contents in sources:
        # Looking for the kind's name first saves decoding every entry.
        opening = survey(row for row in contents.rows if quoted_kind in row.body).opening
        if opening:
            return opening
    return None


def _opening_in_backups(backups: list[retention.Backup], path: Path) -> StoredEntry:
    opening = _opening_among(*map(_read_backup, backups[:_BACKUPS_TRIED_FOR_OPENING]))
    if not opening:
        cause = "its opening entry cannot be read" if path.exists() else "it does not exist"
        raise Refusal(f"{path} cannot be rebuilt: {cause}, and it has no backup here. Another copy of it would do.")
    return opening


def _backups(path: Path, opening: StoredEntry | None) -> list[retention.Backup]:
    """The backups of this very file if it has any, or else those of any copy of the operation."""
    if not opening:
        return retention.of_path(path)
    backups = retention.of_operation(opening)
    as_backup = retention.parsed(path)  # The file may itself be a backup, which is being restored.
    source = as_backup.source if as_backup else retention.source_of(path)
    return [backup for backup in backups if backup.source == source] or backups


def _add_backups(gathered: _Gathered, backups: list[retention.Backup], result: Rebuilt) -> None:
    """Adds the newest backup, and any other that has something more."""
    if not backups:
        result.notes.append("This computer has no backup of it.")
    for backup in backups:
        is_newest = backup is backups[0]
        if not is_newest and _has_nothing_new(backup, gathered):
            continue
        source = "more from" if gathered.rows else "from"
        added = gathered.add(_read_backup(backup), older=True)
        if added or is_newest:
            result.sources.append(f"{added:,} {source} the backup of {_when(backup)}")


def _has_nothing_new(backup: retention.Backup, gathered: _Gathered) -> bool:
    """False too if the backup cannot be opened, since salvage may still find something in it."""
    ids = retention.ids_in(backup.path)
    return ids is not None and ids.keys() <= {row.hash for row in gathered.rows.values()}


def _write(gathered: _Gathered, opening: StoredEntry, result: Rebuilt) -> None:
    """Writes and verifies the new file, and lists in `result` what it lacks."""
    rows = list(gathered.rows.values())
    intake = create_from(result.path, opening.hash, rows, gathered.blobs.items())
    verification = verify(result.path)
    if verification.damage:
        raise Damaged(result.path, verification.damage[0])
    result.entries = verification.entries

    lost = set(gathered.unsound_ids).difference(verification.ids.values())
    result.missing = [f"Entry {entry_id} is damaged, and no sound copy was found." for entry_id in sorted(lost)]
    for gap in verification.gaps:
        is_listed = gap.removeprefix("Missing: entry ").rstrip(".") in lost
        if not is_listed:
            result.missing.append(gap)
    result.missing += intake.set_aside + _lost_blobs(rows, gathered.blobs)


def _lost_blobs(rows: list[StoredEntry], blobs: dict[str, bytes]) -> list[str]:
    """A line for the logo, the road map and each address file, if the latest one was not found."""
    latest: dict[str, str] = {}  # the blob's hash, by the line to show if it is lost
    envelopes = (codec.open_envelope(row.body) for row in rows)
    for envelope in sorted(envelopes, key=lambda envelope: envelope.clock):
        if envelope.kind not in (Configured.kind, RoadsLoaded.kind, AddressesLoaded.kind, AddressesRemoved.kind):
            continue
        match codec.entry_in(envelope).fact:
            case Configured("logo", name):
                latest["The logo. Choose it again."] = name
            case RoadsLoaded() as roads:
                latest["The road map. Import it again."] = roads.blob
            case AddressesLoaded() | AddressesRemoved() as source:
                latest[f"The addresses from {source.source}. Import them again."] = getattr(source, "blob", "")
    return [line for line, name in latest.items() if name and name not in blobs]


def _when(backup: retention.Backup) -> str:
    return f"{backup.made.astimezone():%Y-%m-%d %H:%M:%S %Z}"
