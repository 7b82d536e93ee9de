"""Sorting entries from elsewhere into those to take in and those to set aside."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, Protocol, TypeVar

from stormdesk.model.journal_facts import Undone
from stormdesk.model.phrases import brief
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.journal.checks import Unsound, envelope_of, sound_fact
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.holdings import Holdings

BATCH = 500  # entries to a transaction: some milliseconds of the file's lock
# An action of up to this many entries is written whole. Only an import is larger, and is split so that typing goes on.
LARGEST_UNSPLIT_ACTION = 2000
# Measured from the highest clock held. With a fixed ceiling, one entry just under it would push all later ones over.
_MOST_AHEAD = 10_000_000
ID_IN_USE = "another entry with that id is already held"


class SoundEntry(NamedTuple):
    """A new entry that has passed its checks."""

    row: StoredEntry
    writer: str
    action: int
    clock: int


class OfAction(Protocol):
    """Anything that says which action it is part of."""

    @property
    def writer(self) -> str: ...
    @property
    def action(self) -> int: ...


T = TypeVar("T", bound=OfAction)


def set_aside(row: StoredEntry, why: object) -> str:
    """The report of an entry that was not taken in."""
    return f"Entry {brief(f'{row.writer}:{row.seq}')} was set aside because {why}."


def sift(rows: Iterable[StoredEntry], held: Holdings) -> tuple[list[SoundEntry], list[str]]:
    """The entries that are new and sound, and a report of each that is set aside.

    The entries of an action stay together, and come after every entry that the action had seen.
    """
    found: dict[tuple[str, int], SoundEntry] = {}
    reports = []
    for row in rows:
        earlier = found.get((row.writer, row.seq))
        known_hash = earlier.row.hash if earlier else held.hash_of(row.writer, row.seq)
        if known_hash == row.hash:
            continue
        try:
            sound = _checked(row, held)
        except Unsound as why:
            reports.append(set_aside(row, why))
            continue
        if known_hash:
            reports.append(set_aside(row, ID_IN_USE))
        else:
            found[row.writer, row.seq] = sound

    kept, too_far_ahead = _split_by_clock(found.values(), held.clock)
    reports += [set_aside(entry.row, "its logical clock is absurd") for entry in too_far_ahead]
    return _by_action(kept), reports


def batches(entries: Iterable[T]) -> Iterator[list[T]]:
    """Runs of about `BATCH` that end where an action ends."""
    batch: list[T] = []
    for _, group in groupby(entries, lambda entry: (entry.writer, entry.action)):
        action = list(group)
        step = BATCH if len(action) > LARGEST_UNSPLIT_ACTION else len(action)
        for start in range(0, len(action), step):
            batch += action[start : start + step]
            if len(batch) >= BATCH:
                yield batch
                batch = []
    if batch:
        yield batch


def _checked(row: StoredEntry, held: Holdings) -> SoundEntry:
    envelope = envelope_of(row)
    fact = sound_fact(envelope)
    if envelope.kind == Opened.kind and row.hash != held.identity.opening:
        raise Unsound("it would open the operation a second time")
    if isinstance(fact, Undone) and held.opening and fact.action == held.opening.action_id:
        raise Unsound("it would undo the opening of the operation")
    return SoundEntry(row, row.writer, envelope.action, envelope.clock)


def _split_by_clock(entries: Iterable[SoundEntry], clock: int) -> tuple[list[SoundEntry], list[SoundEntry]]:
    """In logical order: the entries up to the first absurd jump of the clock, and those from there on."""
    ordered = sorted(entries, key=lambda entry: (entry.clock, entry.writer, entry.row.seq))
    for place, entry in enumerate(ordered):
        if entry.clock > clock + _MOST_AHEAD:
            return ordered[:place], ordered[place:]
        clock = max(clock, entry.clock)
    return ordered, []


def _by_action(ordered: list[SoundEntry]) -> list[SoundEntry]:
    actions: dict[tuple[str, int], list[SoundEntry]] = {}
    for entry in ordered:
        actions.setdefault((entry.writer, entry.action), []).append(entry)
    return [entry for action in actions.values() for entry in action]
