"""Sorting entries from elsewhere into those to take in and those to set aside."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, Protocol, TypeVar

from stormdesk.model.journal_facts import Undone
from stormdesk.model.phrases import brief
from stormdesk.model.policy.facts import Opened
from stormdesk.storage.journal.checks import Unsound, opened, sound_fact
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.holdings import Holdings

BATCH = 500  # entries to a transaction: some milliseconds of the file's lock
LARGEST_WHOLE = 2000  # only an import is larger, and to take one in at a stroke would hold up typing
# Measured from the highest clock held. With a fixed ceiling, one entry just under it would push all later ones over.
_MOST_AHEAD = 10_000_000
TAKEN = "another entry with that id is already held"


class Sound(NamedTuple):
    row: StoredEntry
    writer: str
    action: int
    clock: int


class OfAction(Protocol):
    @property
    def writer(self) -> str: ...
    @property
    def action(self) -> int: ...


T = TypeVar("T", bound=OfAction)


def set_aside(row: StoredEntry, why: object) -> str:
    return f"Entry {brief(f'{row.writer}:{row.seq}')} was set aside because {why}."


def sift(rows: Iterable[StoredEntry], held: Holdings) -> tuple[list[Sound], list[str]]:
    """The new and sound ones, each action together and after all it had seen; and a report of each that is not."""
    found: dict[tuple[str, int], Sound] = {}
    reports = []
    for row in rows:
        rival = found.get((row.writer, row.seq))
        holder = rival.row.hash if rival else held.hash_of(row.writer, row.seq)
        try:
            if holder != row.hash:
                sound = _checked(row, held)
                if holder:
                    raise Unsound(TAKEN)
                found[row.writer, row.seq] = sound
        except Unsound as why:
            reports.append(set_aside(row, why))
    kept, absurd = _within_reach(found.values(), held.clock)
    return _by_action(kept), reports + [set_aside(each.row, "its logical clock is absurd") for each in absurd]


def batches(entries: Iterable[T]) -> Iterator[list[T]]:
    """Runs of about `BATCH` that end where an action ends."""
    batch: list[T] = []
    for _, group in groupby(entries, lambda each: (each.writer, each.action)):
        action = list(group)
        step = BATCH if len(action) > LARGEST_WHOLE else len(action)
        for start in range(0, len(action), step):
            batch += action[start : start + step]
            if len(batch) >= BATCH:
                yield batch
                batch = []
    if batch:
        yield batch


def _checked(row: StoredEntry, held: Holdings) -> Sound:
    envelope = opened(row)
    fact = sound_fact(envelope)
    if envelope.kind == Opened.kind and row.hash != held.identity.opening:
        raise Unsound("it would open the operation a second time")
    if isinstance(fact, Undone) and held.opening and fact.action == held.opening.action_id:
        raise Unsound("it would undo the opening of the operation")
    return Sound(row, row.writer, envelope.action, envelope.clock)


def _within_reach(entries: Iterable[Sound], clock: int) -> tuple[list[Sound], list[Sound]]:
    ordered = sorted(entries, key=lambda each: (each.clock, each.writer, each.row.seq))
    for place, each in enumerate(ordered):
        if each.clock > clock + _MOST_AHEAD:
            return ordered[:place], ordered[place:]
        clock = max(clock, each.clock)
    return ordered, []


def _by_action(ordered: list[Sound]) -> list[Sound]:
    actions: dict[tuple[str, int], list[Sound]] = {}
    for each in ordered:
        actions.setdefault((each.writer, each.action), []).append(each)
    return [each for action in actions.values() for each in action]
