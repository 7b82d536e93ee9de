"""What the hub is known to have, writer by writer.

A count and a checksum say whether a writer's entries there are the ones expected. A highest seq alone would miss a gap,
a forged twin, or an entry that commits after a later one.
"""

from collections.abc import Iterable, Sequence

from stormdesk.storage.hub.remote import Key, Remote, WriterTally
from stormdesk.storage.hub.schema import CHECK_DIGITS
from stormdesk.storage.journal.holdings import Holdings, WriterHolding


class WriterProgress:
    """Of one writer."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        self.keys: set[Key] = set()
        self.top = self._checksum = 0
        self.add(keys)

    @property
    def tally(self) -> WriterTally:
        return WriterTally(len(self.keys), self.top, self._checksum)

    def add(self, keys: Iterable[Key]) -> None:
        for key in keys:
            if key not in self.keys:
                self.keys.add(key)
                self.top = max(self.top, key[0])
                self._checksum += _share(key[1])


class Progress:
    def __init__(self, remote: Remote, held: Holdings) -> None:
        self._remote, self._held = remote, held
        self._known: dict[str, WriterProgress] = {}

    def has(self, entry: WriterHolding) -> bool:
        return entry.writer in self._known and (entry.seq, entry.hash) in self._known[entry.writer].keys

    def sent(self, entries: Sequence[WriterHolding]) -> dict[str, WriterTally]:
        """Gives the least that the hub now has of their writers."""
        for each in entries:
            self._known.setdefault(each.writer, WriterProgress()).add([(each.seq, each.hash)])
        return {each.writer: self._known[each.writer].tally for each in entries}

    def survey(self, tallies: dict[str, WriterTally]) -> list[tuple[str, int, str]]:
        """Catch up with these writers. Gives what is new at the hub and is not held here."""
        behind = {writer: tally for writer, tally in tallies.items() if self._expected(writer, tally).tally != tally}
        about = sum(max(0, tally.entries - len(self._known[writer].keys)) for writer, tally in behind.items())
        found = self._remote.keys({writer: self._known[writer].top for writer in behind}, about)
        odd = {writer: tally for writer, tally in behind.items() if not self._adds_up(writer, found[writer], tally)}
        found |= self._relist(odd)
        for writer, keys in found.items():
            self._known[writer].add(keys)
        return [(w, seq, name) for w, keys in found.items() for seq, name in keys if self._held.hash_of(w, seq) != name]

    def _expected(self, writer: str, tally: WriterTally) -> WriterProgress:
        """At first sight, suppose that the hub has what this file has, as far as both go."""
        if writer not in self._known:
            self._known[writer] = WriterProgress(
                key for key in self._held.hashes.get(writer, {}).items() if key[0] <= tally.top
            )
        return self._known[writer]

    def _adds_up(self, writer: str, keys: list[Key], tally: WriterTally) -> bool:
        before, more = self._known[writer].tally, WriterProgress(key for key in keys if key[0] <= tally.top).tally
        return (before.entries + more.entries, before.checksum + more.checksum) == (tally.entries, tally.checksum)

    def _relist(self, odd: dict[str, WriterTally]) -> dict[str, list[Key]]:
        listed = self._remote.keys(dict.fromkeys(odd, 0), sum(tally.entries for tally in odd.values()))
        for writer in odd:
            self._known[writer] = WriterProgress()
        return {writer: listed[writer] for writer in odd}


def _share(name: str) -> int:
    try:
        return int(name[:CHECK_DIGITS], 16)
    except ValueError:  # only the owner could have put it there, and it will be set aside
        return 0
