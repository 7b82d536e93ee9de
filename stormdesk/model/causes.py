"""Which entries had seen which, by their parents. Two entries clash only when neither had seen the other."""

from collections import defaultdict
from datetime import timedelta
from heapq import heappop, heappush

from stormdesk.model.entry import Entry, logical_order

SKEW = timedelta(minutes=10)  # two laptops' clocks may differ by less without anyone being asked
LEAP = timedelta(days=30)  # no night runs on for so long between two entries
Pair = tuple[Entry, Entry]


class Causes:
    def __init__(self) -> None:
        self._by_digest: dict[int, Entry] = {}
        self._awaited: dict[int, list[Entry]] = defaultdict(list)  # parents not yet here, and who names them
        self._clocks: set[int] = set()
        self._shared: set[int] = set()  # the logical clocks that two entries have
        self._known: dict[tuple[int, int], bool] = {}
        self.unresolved = 0  # how many answers were given for want of an entry that has not arrived
        self.newest: dict[str, Entry] = {}  # by station
        self.skews: dict[tuple[str, str], Pair] = {}  # by writers: an entry, and a later one dated well before it
        self.jumps: list[Pair] = []  # a station's entry and its next, where its clock went back or leaped forward

    @property
    def forked(self) -> bool:
        """Whether any two entries may have been written apart. On a lone laptop none are, and nothing need be asked."""
        return bool(self._shared or self._awaited)

    def add(self, entry: Entry) -> None:
        (self._shared if entry.clock in self._clocks else self._clocks).add(entry.clock)
        self._by_digest[entry.digest] = entry
        for digest in entry.parents:
            if parent := self._by_digest.get(digest):
                self._compare(parent, entry)
            else:
                self._awaited[digest].append(entry)
        for child in self._awaited.pop(entry.digest, ()):
            self._compare(entry, child)
        last = self.newest.get(entry.station)
        if last is None or entry.clock > last.clock or logical_order(entry) > logical_order(last):
            self.newest[entry.station] = entry

    def apart(self, a: Entry, b: Entry) -> bool:
        return self.forked and a.writer != b.writer and not (self.saw(a, b) or self.saw(b, a))

    def saw(self, later: Entry, earlier: Entry) -> bool:
        """Where an entry between them has not arrived, it is taken to have, until that shows otherwise."""
        if later.clock <= earlier.clock:
            return False
        # An entry's ancestors have every lower clock. So if no other entry has this one's, it is among them.
        if later.writer == earlier.writer or not later.digest or not (self._awaited or earlier.clock in self._shared):
            return True
        if (known := self._known.get((later.digest, earlier.digest))) is None:
            if (known := self._search(later, earlier)) is None:
                self.unresolved += 1
                return True
            self._known[later.digest, earlier.digest] = known
        return known

    def _search(self, later: Entry, earlier: Entry) -> bool | None:
        """Oldest first, which heads straight for the clock that is wanted."""
        waiting, visited, whole = [(later.clock, later.digest)], {later.digest}, True
        while waiting:
            for digest in self._by_digest[heappop(waiting)[1]].parents:
                if digest in visited:
                    continue
                visited.add(digest)
                if (parent := self._by_digest.get(digest)) is None:
                    whole = False
                elif parent.writer == earlier.writer and parent.seq >= earlier.seq:
                    return True
                elif parent.clock > earlier.clock:
                    heappush(waiting, (parent.clock, digest))
        return False if whole else None

    def _compare(self, parent: Entry, child: Entry) -> None:
        gap = child.recorded - parent.recorded
        if -SKEW <= gap <= LEAP:
            return
        if parent.station == child.station:
            self.jumps.append((parent, child))
        elif gap < -SKEW:
            pair = parent.writer, child.writer
            self.skews[pair] = max(
                self.skews.get(pair, (parent, child)), (parent, child), key=lambda p: (p[1].seq, p[0].seq)
            )
