"""Which entries a file holds, without their content."""

from collections import defaultdict
from sys import intern
from typing import NamedTuple

from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.policy.facts import Configured, Opened
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import Envelope, StoredEntry


class HeldEntry(NamedTuple):
    """One entry that a file holds: where it is, and what identifies it."""

    position: int
    writer: str
    seq: int
    hash: str
    action: int


class Identity(NamedTuple):
    """What makes two files the same operation."""

    id: str
    opening: str  # the hash of the entry that opens it


class Holdings:
    """An index of a file's sound entries, with the operation's identity and name."""

    def __init__(self) -> None:
        self.log: list[HeldEntry] = []  # in order of arrival
        self.hashes: dict[str, dict[int, str]] = defaultdict(dict)  # by writer, then seq
        self.clock = 0  # the highest logical clock
        self.identity = Identity("", "")
        self.opening: Entry | None = None
        self.name = ""
        self._named = (0, "", 0)  # the logical order of the entry that last changed the name

    def hash_of(self, writer: str, seq: int) -> str | None:
        return self.hashes[writer].get(seq) if writer in self.hashes else None

    def add(self, position: int, row: StoredEntry, envelope: Envelope) -> None:
        self.log.append(HeldEntry(position, intern(row.writer), row.seq, row.hash, envelope.action))
        self.hashes[row.writer][row.seq] = row.hash
        self.clock = max(self.clock, envelope.clock)
        if envelope.kind in (Opened.kind, Configured.kind):
            self._note_identity_and_name(codec.entry_in(envelope), row)

    def _note_identity_and_name(self, entry: Entry, row: StoredEntry) -> None:
        match entry.fact:
            case Opened(operation, name) if self.opening is None:
                self.opening = entry
                self.identity = Identity(operation, row.hash)
                self.name = self.name or name
            case Configured("name", name) if logical_order(entry) > self._named:
                self.name = name
                self._named = logical_order(entry)
