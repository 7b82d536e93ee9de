"""A new file of an operation, from everything that still holds a part of it.

Restoring, recovering and carrying on elsewhere are all this one union. Nothing that it reads is written to.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from stormdesk.model.errors import Refusal, StorageFailure
from stormdesk.model.policy.facts import Configured, Opened
from stormdesk.model.region.facts import RoadsLoaded
from stormdesk.storage.backup import retention
from stormdesk.storage.journal import codec, disk
from stormdesk.storage.journal.checks import Unsound, opened
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import Damaged, Unusable
from stormdesk.storage.journal.merge import entries
from stormdesk.storage.journal.replica import create_from
from stormdesk.storage.journal.salvage import Salvaged, salvage
from stormdesk.storage.journal.store import PATIENCE, Journal
from stormdesk.storage.journal.verify import survey, verify

Memory = tuple[list[bytes], dict[str, bytes]]  # what an open desk holds: entries' bodies, and blobs
_MOST_NAMED = 10


@dataclass
class Rebuilt:
    path: Path
    entries: int = 0
    sources: list[str] = field(default_factory=list)  # what came from where
    missing: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        more = [f"and {len(self.missing) - _MOST_NAMED:,} more."] * (len(self.missing) > _MOST_NAMED)
        missing = ["Still missing:", *(f"  {each}" for each in (*self.missing[:_MOST_NAMED], *more))]
        return [
            f"Wrote {self.path}, with {entries(self.entries)}:",
            *(f"  {each}" for each in self.sources),
            *(missing if self.missing else ["No entry is known to be missing."]),
            *self.notes,
        ]


class _Gathered:
    """Sound entries of one operation."""

    def __init__(self) -> None:
        self.rows: dict[tuple[str, int], StoredEntry] = {}
        self.blobs: dict[str, bytes] = {}
        self.altered: list[str] = []

    def add(self, contents: Salvaged, older: bool = False) -> int:
        """Of two with one id, one has been rewritten along with its hash, and the older is believed."""
        added = 0
        self.blobs |= contents.blobs
        for row in contents.rows:
            rival = self.rows.get((row.writer, row.seq))
            if rival is None or (older and rival.hash != row.hash):
                try:
                    opened(row)
                    self.rows[row.writer, row.seq], added = row, added + 1
                except Unsound:
                    self.altered.append(f"{row.writer}:{row.seq}")
        return added


def can_rebuild(failure: Refusal) -> bool:
    """Whether there is anything to offer for a file that would not open."""
    return isinstance(failure, Damaged) or (isinstance(failure, Unusable) and bool(retention.of_path(failure.path)))


def name_beside(path: Path, folder: Path, word: str) -> Path:
    stem = re.sub(r" \((recovered|restored|continued)\)( \(\d+\))?$", "", path.stem)
    return disk.unused(folder, f"{path.parent.name.rpartition('_')[0] if retention.parsed(path) else stem} ({word})")


def rebuild(path: Path, out: Path, others: Sequence[Path] = (), memory: Memory | None = None) -> Rebuilt:
    """From what a desk holds, what can be read at `path`, that file's backups, and any other copies."""
    if disk.is_taken(out):
        raise Refusal(f"{out} already exists, and no file is ever replaced. Choose another name.")
    result, gathered = Rebuilt(out), _Gathered()
    held = Salvaged(as_rows(memory[0]), memory[1]) if memory else Salvaged()
    own, whole = _own(path, result, required=memory is None)
    given = [(other, _read(other)[0]) for other in others]
    opening = _opening_among(held, own, *(contents for _, contents in given))
    backups = _backups(path, opening)
    if not (opening := opening or _opening_among(*map(_read_backup, backups[:3]))):
        cause = "its opening entry cannot be read" if path.exists() else "it does not exist"
        raise Refusal(f"{path} cannot be rebuilt: {cause}, and it has no backup here. Another copy of it would do.")
    for other, contents in given:
        if _opening_among(contents) != opening:
            raise Refusal(f"{other} is not a copy of the same operation. Nothing was written.")
    if _opening_among(own) not in (None, opening):
        own = Salvaged()
        result.notes.append(f"{path} is now a different operation, and was left out.")
    if memory:
        result.sources.append(f"{gathered.add(held):,} from the open window")
    if (added := gathered.add(own)) or not memory:
        result.sources.append(f"{added:,} {'more ' * bool(memory)}from {path.name}")
    _add_backups(gathered, backups, result)
    result.sources += [f"{gathered.add(contents):,} more from {other}" for other, contents in given]
    _write(gathered, opening, result)
    if not (memory or (whole and not retention.parsed(path))):
        since = f"after {_when(backups[0])}" if backups else "last"
        result.notes.append(
            f"Entries made {since} could be lost without trace. If a hub or another laptop has them, sync or merge."
        )
    return result


def as_rows(bodies: Iterable[bytes]) -> list[StoredEntry]:
    return [StoredEntry((e := codec.open_envelope(body)).writer, e.seq, codec.digest(body), body) for body in bodies]


def _own(path: Path, result: Rebuilt, required: bool) -> tuple[Salvaged, bool]:
    """A file that is only locked holds entries newer than any backup, so it is passed over only for a desk's memory."""
    try:
        return _read(path, PATIENCE if required else 0.2)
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
    with suppress(StorageFailure, OSError):
        return _read(backup.path, 1)[0]
    return Salvaged()


def _opening_among(*contents: Salvaged) -> StoredEntry | None:
    sign = f'"{Opened.kind}"'.encode()
    return next(filter(None, (survey(row for row in each.rows if sign in row.body).opening for each in contents)), None)


def _backups(path: Path, opening: StoredEntry | None) -> list[retention.Backup]:
    """Those of this very file if it has any; else those of any copy of the operation."""
    if not opening:
        return retention.of_path(path)
    found = retention.of_operation(opening)
    source = itself.source if (itself := retention.parsed(path)) else retention.source_of(path)
    return [each for each in found if each.source == source] or found


def _add_backups(gathered: _Gathered, backups: list[retention.Backup], result: Rebuilt) -> None:
    """The newest, and any other that has something more."""
    for backup in backups:
        newest, ids = backup is backups[0], None if backup is backups[0] else retention.ids_in(backup.path)
        if ids is None or ids.keys() - {row.hash for row in gathered.rows.values()}:
            more = "more " * bool(gathered.rows)
            if (added := gathered.add(_read_backup(backup), older=True)) or newest:
                result.sources.append(f"{added:,} {more}from the backup of {_when(backup)}")
    if not backups:
        result.notes.append("This computer has no backup of it.")


def _write(gathered: _Gathered, opening: StoredEntry, result: Rebuilt) -> None:
    rows = list(gathered.rows.values())
    intake = create_from(result.path, opening.hash, rows, gathered.blobs.items())
    found = verify(result.path)
    if found.damage:
        raise Damaged(result.path, found.damage[0])
    lost = dict.fromkeys(gathered.altered).keys() - found.ids.values()
    result.entries = found.entries
    result.missing = [f"Entry {name} is damaged, and no sound copy was found." for name in sorted(lost)]
    result.missing += [gap for gap in found.gaps if gap.removeprefix("Missing: entry ").rstrip(".") not in lost]
    result.missing += intake.set_aside + _lost_blobs(rows, gathered.blobs)


def _lost_blobs(rows: list[StoredEntry], blobs: dict[str, bytes]) -> list[str]:
    latest: dict[str, str] = {}
    for envelope in sorted((codec.open_envelope(row.body) for row in rows), key=lambda each: each.clock):
        match codec.entry_in(envelope).fact if envelope.kind in (Configured.kind, RoadsLoaded.kind) else None:
            case Configured("logo", name):
                latest["The logo. Choose it again."] = name
            case RoadsLoaded() as roads:
                latest["The road map. Import it again."] = roads.blob
    return [words for words, name in latest.items() if name and name not in blobs]


def _when(backup: retention.Backup) -> str:
    return f"{backup.made.astimezone():%Y-%m-%d %H:%M:%S %Z}"
