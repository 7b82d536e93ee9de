"""An operation file as one copy among several: what it holds, and taking in what the others have."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from stormdesk.model.errors import Refusal
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.checks import Unsound, envelope_of, sound_fact
from stormdesk.storage.journal.codec import Envelope, StoredEntry
from stormdesk.storage.journal.failures import NO_OPENING, Damaged
from stormdesk.storage.journal.holdings import Holdings
from stormdesk.storage.journal.intake import ID_IN_USE, batches, set_aside, sift
from stormdesk.storage.journal.store import Journal, creating

BetweenBatches = Callable[[float], None]  # called between batches, with the file unlocked, and told the fraction done
Blob = tuple[str, bytes]  # its hash, and its content
_GAP_SECONDS = 0.025  # SQLite keeps no queue: a waiting writer only tries again about this often


@dataclass
class Intake:
    """The result of taking entries in: how many were new, and a report of each that was set aside."""

    taken: int = 0
    set_aside: list[str] = field(default_factory=list)


class Replica:
    """An operation file, opened to exchange entries with another copy.

    It has its own connection, so it can work on any one thread beside the window's desk.
    """

    def __init__(self, path: Path, *, read_only: bool = False) -> None:
        self.path = path
        self.journal = Journal(path, read_only=read_only)
        self.held = Holdings()
        self.faults: list[str] = []
        self._position = 0
        try:
            self.refresh()
            if self.held.opening is None:
                raise Damaged(path, NO_OPENING)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.journal.close()

    def refresh(self) -> None:
        """Read what has been written to the file since the last time."""
        for position, row in self.journal.rows(self._position):
            self._position = position
            try:
                self.held.add(position, row, envelope_of(row))
            except Unsound as why:
                self.faults.append(f"Entry {row.writer}:{row.seq} has been altered: {why}.")

    def require_whole(self) -> None:
        self.refresh()
        if self.faults:
            raise Damaged(self.path, self.faults[0])
        self.journal.require_sound()

    def take_in(
        self, rows: Iterable[StoredEntry], blobs: Iterable[Blob] = (), between: BetweenBatches = lambda _: None
    ) -> Intake:
        """Add what is new and sound. Blobs go first, so that no entry is ever seen without the blob that it names."""
        self.require_whole()
        sound, reports = sift(rows, self.held)
        intake = Intake(taken=0, set_aside=reports)
        for data in _sound_blobs(blobs, intake):
            with self.journal.writing():
                self.journal.put_blob(data)
        done = 0
        for batch in batches(sound):
            if done:
                between(done / len(sound))
                time.sleep(_GAP_SECONDS)
            self._write([entry.row for entry in batch], intake)
            done += len(batch)
        return intake

    def _write(self, rows: Sequence[StoredEntry], intake: Intake) -> None:
        with self.journal.writing():
            self.require_whole()  # another process may have brought the same entries meanwhile
            new = []
            clashing = []
            for row in rows:
                held_hash = self.held.hash_of(row.writer, row.seq)
                if held_hash is None:
                    new.append(row)
                elif held_hash != row.hash:
                    clashing.append(row)
            self.journal.put_rows(new)
        intake.taken += len(new)
        intake.set_aside += [set_aside(row, ID_IN_USE) for row in clashing]
        self.refresh()


def create_from(path: Path, opening: str, rows: Sequence[StoredEntry], blobs: Iterable[Blob]) -> Intake:
    """A new file, whole or not at all, of the operation whose opening entry has that hash."""
    held = Holdings()
    first, envelope = _opening(rows, opening)
    held.add(1, first, envelope)
    sound, reports = sift(rows, held)
    intake = Intake(1 + len(sound), reports)
    with creating(path) as journal:
        for data in _sound_blobs(blobs, intake):
            journal.put_blob(data)
        journal.put_rows([first, *(entry.row for entry in sound)])
    return intake


def _opening(rows: Sequence[StoredEntry], opening_hash: str) -> tuple[StoredEntry, Envelope]:
    for row in rows:
        if row.hash != opening_hash:
            continue
        with suppress(Unsound):
            envelope = envelope_of(row)
            if isinstance(sound_fact(envelope), Opened):
                return row, envelope
    raise Refusal("The entry that opens the operation is missing or damaged, so no file was made.")


def _sound_blobs(blobs: Iterable[Blob], intake: Intake) -> Iterable[bytes]:
    """The content of each blob that matches its hash. The others are reported in `intake`."""
    for name, data in blobs:
        if isinstance(data, bytes) and codec.digest(data) == name:
            yield data
        else:
            intake.set_aside.append(f"Blob {str(name)[:12]} was set aside because it does not match its hash.")
