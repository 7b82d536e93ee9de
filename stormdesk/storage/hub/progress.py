"""What the hub is known to have, writer by writer.

A count and a checksum say whether a writer's entries there are the ones expected. A highest seq alone would miss a gap,
a forged twin, or an entry that commits after a later one.
"""

from collections.abc import Iterable, Sequence

from stormdesk.storage.hub.remote import EntryKey, Remote, SeqAndHash, WriterTally
from stormdesk.storage.hub.schema import CHECK_DIGITS
from stormdesk.storage.journal.holdings import HeldEntry, Holdings


class WriterProgress:
    """The entries of one writer that the hub is known to have."""

    def __init__(self, keys: Iterable[SeqAndHash] = ()) -> None:
        self.keys: set[SeqAndHash] = set()
        self.top = 0
        self._checksum = 0
        self.add(keys)

    @property
    def tally(self) -> WriterTally:
        return WriterTally(len(self.keys), self.top, self._checksum)

    def add(self, keys: Iterable[SeqAndHash]) -> None:
        for key in keys:
            if key not in self.keys:
                self.keys.add(key)
                seq, entry_hash = key
                self.top = max(self.top, seq)
                self._checksum += _checksum_of(entry_hash)


class Progress:
    """The entries of every writer that the hub is known to have, compared with those of one file."""

    def __init__(self, remote: Remote, held: Holdings) -> None:
        self._remote = remote
        self._held = held
        self._known: dict[str, WriterProgress] = {}

    def has(self, entry: HeldEntry) -> bool:
        """Whether the hub has this entry."""
        return entry.writer in self._known and (entry.seq, entry.hash) in self._known[entry.writer].keys

    def record_sent(self, entries: Sequence[HeldEntry]) -> dict[str, WriterTally]:
        """Records that the hub has these entries, and gives the least that it now has of their writers."""
        for entry in entries:
            self._known.setdefault(entry.writer, WriterProgress()).add([(entry.seq, entry.hash)])
        return {entry.writer: self._known[entry.writer].tally for entry in entries}

    def survey(self, tallies: dict[str, WriterTally]) -> list[EntryKey]:
        """Catches up with the hub's tallies of these writers, and gives the hub's entries that the file lacks."""
        behind = {writer: tally for writer, tally in tallies.items() if self._expected(writer, tally).tally != tally}

        # Usually all that is new comes after the highest seq known, so only that is asked for.
        expected = sum(max(0, tally.entries - len(self._known[writer].keys)) for writer, tally in behind.items())
        new = self._remote.keys({writer: self._known[writer].top for writer in behind}, expected)

        # A writer whose tally is not explained by that is listed again in full.
        uneven = {writer: tally for writer, tally in behind.items() if not self._adds_up(writer, new[writer], tally)}
        new |= self._list_afresh(uneven)

        wanted = []
        for writer, keys in new.items():
            self._known[writer].add(keys)
            for seq, entry_hash in keys:
                if self._held.hash_of(writer, seq) != entry_hash:
                    wanted.append((writer, seq, entry_hash))
        return wanted

    def _expected(self, writer: str, tally: WriterTally) -> WriterProgress:
        """What the hub is thought to have. At first that is whatever this file has, up to the hub's highest seq."""
        if writer not in self._known:
            self._known[writer] = _up_to(tally.top, self._held.hashes.get(writer, {}).items())
        return self._known[writer]

    def _adds_up(self, writer: str, new_keys: list[SeqAndHash], tally: WriterTally) -> bool:
        """Whether what was known and what is new together make the hub's tally."""
        known = self._known[writer].tally
        new = _up_to(tally.top, new_keys).tally  # Any later ones reached the hub after the tally was read.
        return known.entries + new.entries == tally.entries and known.checksum + new.checksum == tally.checksum

    def _list_afresh(self, tallies: dict[str, WriterTally]) -> dict[str, list[SeqAndHash]]:
        """Forgets what was known of these writers, and gives all of their keys."""
        listed = self._remote.keys(dict.fromkeys(tallies, 0), sum(tally.entries for tally in tallies.values()))
        for writer in tallies:
            self._known[writer] = WriterProgress()
        return {writer: listed[writer] for writer in tallies}


def _up_to(top: int, keys: Iterable[SeqAndHash]) -> WriterProgress:
    return WriterProgress((seq, entry_hash) for seq, entry_hash in keys if seq <= top)


def _checksum_of(entry_hash: str) -> int:
    try:
        return int(entry_hash[:CHECK_DIGITS], 16)
    except ValueError:  # Only the hub's owner could have stored such a hash, and its entry will be set aside.
        return 0
