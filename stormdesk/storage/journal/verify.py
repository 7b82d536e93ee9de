"""Check that a file holds exactly what was written to it."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from stormdesk.model.phrases import brief
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.journal.checks import Unsound, envelope_of
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.failures import NO_OPENING, Damaged
from stormdesk.storage.journal.salvage import salvage
from stormdesk.storage.journal.store import PATIENCE, Journal


@dataclass
class Verification:
    """What a check of a file found."""

    ids: dict[str, str] = field(default_factory=dict)  # of the sound entries, by hash
    opening: StoredEntry | None = None
    damage: list[str] = field(default_factory=list)  # any of this, and the file is not written to
    gaps: list[str] = field(default_factory=list)  # these may be entries that have not arrived yet
    altered: list[str] = field(default_factory=list)  # the ids of the altered entries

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
            structural_faults = journal.structural_faults()
            found = survey(row for _, row in journal.rows())
    except Damaged as damage:
        structural_faults = [damage.fault]
        found = survey(salvage(path).rows)
    found.damage += structural_faults
    return found


def survey(rows: Iterable[StoredEntry]) -> Verification:
    """Check each row against its hash, and that no entry is skipped or lacks a parent."""
    found = Verification()
    written: dict[str, list[int]] = defaultdict(list)  # each writer's sequence numbers
    present: set[str] = set()
    followers: dict[str, str] = {}  # by the hash of a parent not yet met, the id of an entry that follows it
    for row in rows:
        name = f"{row.writer}:{row.seq}"
        present.add(row.hash)
        if isinstance(row.seq, int):
            written[row.writer].append(row.seq)
        try:
            envelope = envelope_of(row)
        except Unsound:
            found.altered.append(brief(name))
            continue
        found.ids[row.hash] = name
        if found.opening is None and envelope.kind == Opened.kind:
            found.opening = row
        for parent in envelope.parents:
            if parent not in present:
                followers[parent] = name

    found.damage = [f"Entry {name} has been altered." for name in found.altered]
    if found.opening is None:
        found.damage.append(NO_OPENING)
    orphans = dict.fromkeys(name for parent, name in followers.items() if parent not in present)
    found.gaps = _skipped(written)
    found.gaps += [f"The entry that came just before {name} is missing or has been replaced." for name in orphans]
    return found


def _skipped(written: dict[str, list[int]]) -> list[str]:
    """A fault for each gap in a writer's sequence numbers."""
    faults = []
    for writer, numbers in written.items():
        for before, after in pairwise([0, *sorted(numbers)]):
            first = before + 1
            last = after - 1
            if first == last:
                faults.append(f"Missing: entry {writer}:{first}.")
            elif first < last:
                faults.append(f"Missing: entry {writer}:{first} to {writer}:{last}.")
    return faults
