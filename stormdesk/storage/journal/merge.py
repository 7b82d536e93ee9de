"""Combining two files of one operation, with no server."""

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.replica import BetweenBatches, Blob, Intake, Replica, create_from


@dataclass(frozen=True)
class Merged:
    """The result of a merge."""

    taken: int
    lacking: int  # entries that the other file does not have
    set_aside: list[str]

    def words(self, other: str) -> str:
        took = f"Took in {counted_entries(self.taken)} from {other}."
        if self.lacking:
            return f"{took} It lacks {counted_entries(self.lacking)} that this file has."
        return f"{took} The two are now the same."


def counted_entries(number: int) -> str:
    """A count in words: "1 entry" or "1,200 entries"."""
    return "1 entry" if number == 1 else f"{number:,} entries"


def merge(path: Path, other: Path, between: BetweenBatches = lambda _: None) -> Merged:
    """Add `other`'s entries to `path`. `other` is only read."""
    with closing(Replica(path)) as ours, closing(Replica(other, read_only=True)) as theirs:
        _require_one_operation(ours, theirs)
        rows = [row for _, row in theirs.journal.rows()]
        blobs = _blobs(theirs, theirs.journal.blob_names() - ours.journal.blob_names())
        intake = ours.take_in(rows, blobs, between)
        theirs.refresh()
        lacking = sum(theirs.held.hash_of(entry.writer, entry.seq) != entry.hash for entry in ours.held.log)
        return Merged(intake.taken, lacking, intake.set_aside)


def save_copy(path: Path, copy: Path, between: BetweenBatches = lambda _: None) -> Intake:
    """Copy a file. An existing copy is added to, never replaced: it may hold another laptop's only record."""
    if copy.exists():
        if copy.samefile(path):
            raise Refusal(f"{copy} is the open file itself. Choose another folder.")
        merged = merge(copy, path, between)
        return Intake(merged.taken, merged.set_aside)
    with closing(Replica(path, read_only=True)) as ours:
        rows = [row for _, row in ours.journal.rows()]
        return create_from(copy, ours.held.identity.opening, rows, _blobs(ours, ours.journal.blob_names()))


def copy_in(folder: Path, path: Path) -> Path:
    """Where this operation's copy goes: into the one that is there, under whatever name, or else a new file."""
    namesake = folder / path.name
    if namesake.exists() and namesake.samefile(path):
        return namesake
    with closing(Replica(path, read_only=True)) as ours:
        namesake_first = sorted(folder.glob("*.stormdesk"), key=lambda file: (file != namesake, file.name))
        for candidate in namesake_first:
            with suppress(Refusal, OSError), closing(Replica(candidate, read_only=True)) as theirs:
                if theirs.held.identity == ours.held.identity:
                    return candidate
    return disk.unused(folder, path.stem)


def _require_one_operation(ours: Replica, theirs: Replica) -> None:
    if ours.held.identity != theirs.held.identity:
        raise Refusal(
            f'{theirs.path} is the operation "{brief(theirs.held.name, 200)}", and {ours.path} is a different one, '
            f'"{brief(ours.held.name, 200)}". Nothing was merged. To share an operation, start from a copy of its file.'
        )


def _blobs(source: Replica, names: Iterable[str]) -> Iterator[Blob]:
    return ((name, source.journal.blob(name) or b"") for name in names)
