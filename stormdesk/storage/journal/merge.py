"""Combining two files of one operation, with no server."""

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import brief
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.replica import Between, Blob, Intake, Replica, create_from


@dataclass(frozen=True)
class Merged:
    taken: int
    lacking: int  # entries that the other file does not have
    set_aside: list[str]

    def words(self, other: str) -> str:
        rest = f"It lacks {entries(self.lacking)} that this file has." if self.lacking else "The two are now the same."
        return f"Took in {entries(self.taken)} from {other}. {rest}"


def entries(number: int) -> str:
    return f"{number:,} {'entry' if number == 1 else 'entries'}"


def merge(path: Path, other: Path, between: Between = lambda _: None) -> Merged:
    """Add `other`'s entries to `path`. `other` is only read."""
    with closing(Replica(path)) as ours, closing(Replica(other, read_only=True)) as theirs:
        _require_one_operation(ours, theirs)
        rows = [row for _, row in theirs.journal.rows()]
        blobs = _blobs(theirs, theirs.journal.blob_names() - ours.journal.blob_names())
        intake = ours.take_in(rows, blobs, between)
        theirs.refresh()
        lacking = sum(theirs.held.hash_of(each.writer, each.seq) != each.hash for each in ours.held.log)
        return Merged(intake.taken, lacking, intake.set_aside)


def save_copy(path: Path, copy: Path, between: Between = lambda _: None) -> Intake:
    """A copy already there is added to, never replaced: it may hold another laptop's only record."""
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
    if (same := folder / path.name).exists() and same.samefile(path):
        return same
    with closing(Replica(path, read_only=True)) as ours:
        for each in sorted(folder.glob("*.stormdesk"), key=lambda each: (each != same, each.name)):
            with suppress(Refusal, OSError), closing(Replica(each, read_only=True)) as theirs:
                if theirs.held.identity == ours.held.identity:
                    return each
    return disk.unused(folder, path.stem)


def _require_one_operation(ours: Replica, theirs: Replica) -> None:
    if ours.held.identity != theirs.held.identity:
        raise Refusal(
            f'{theirs.path} is the operation "{brief(theirs.held.name, 200)}", and {ours.path} is a different one, '
            f'"{brief(ours.held.name, 200)}". Nothing was merged. To share an operation, start from a copy of its file.'
        )


def _blobs(source: Replica, names: Iterable[str]) -> Iterator[Blob]:
    return ((name, source.journal.blob(name) or b"") for name in names)
