"""Check that a file holds exactly what was written to it."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from stormdesk.model.phrases import brief
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.journal.checks import Unsound, opened
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import NO_OPENING, Damaged
from stormdesk.storage.journal.salvage import salvage
from stormdesk.storage.journal.store import PATIENCE, Journal


@dataclass
class Verification:
    ids: dict[str, str] = field(default_factory=dict)  # of the sound entries, by hash
    opening: StoredEntry | None = None
    damage: list[str] = field(default_factory=list)  # any of this, and the file is not written to
    gaps: list[str] = field(default_factory=list)  # these may be entries that have not arrived yet
    altered: list[str] = field(default_factory=list)  # their ids

    @property
    def entries(self) -> int:
        return len(self.ids)

    @property
    def faults(self) -> list[str]:
        return self.damage + self.gaps


def verify(path: Path, patience: float = PATIENCE) -> Verification:
    """Finds altered entries and missing ones. Only the very newest can go missing unseen: nothing names them yet."""
    try:
        with closing(Journal(path, patience=patience)) as journal:
            structure, found = journal.structural_faults(), survey(row for _, row in journal.rows())
    except Damaged as damage:
        structure, found = [damage.fault], survey(salvage(path).rows)
    found.damage += structure
    return found


def survey(rows: Iterable[StoredEntry]) -> Verification:
    found = Verification()
    written: dict[str, list[int]] = defaultdict(list)
    present: set[str] = set()
    followers: dict[str, str] = {}
    for row in rows:
        name = f"{row.writer}:{row.seq}"
        present.add(row.hash)
        if isinstance(row.seq, int):
            written[row.writer].append(row.seq)
        try:
            envelope = opened(row)
        except Unsound:
            found.altered.append(brief(name))
            continue
        found.ids[row.hash] = name
        found.opening = found.opening or (row if envelope.kind == Opened.kind else None)
        followers.update((parent, name) for parent in envelope.parents if parent not in present)
    found.damage = [f"Entry {name} has been altered." for name in found.altered] + [NO_OPENING] * (not found.opening)
    orphans = dict.fromkeys(name for parent, name in followers.items() if parent not in present)
    found.gaps = _skipped(written)
    found.gaps += [f"The entry that came just before {name} is missing or has been replaced." for name in orphans]
    return found


def _skipped(written: dict[str, list[int]]) -> list[str]:
    return [
        f"Missing: entry {writer}:{before + 1}{f' to {writer}:{after - 1}' * (after > before + 2)}."
        for writer, numbers in written.items()
        for before, after in pairwise([0, *sorted(numbers)])
        if after > before + 1
    ]
