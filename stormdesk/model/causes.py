"""Which entries had seen which, by their parents. Two entries clash only when neither had seen the other."""

from collections import defaultdict
from datetime import timedelta
from heapq import heappop, heappush

from stormdesk.model.entry import Entry, logical_order

SKEW = timedelta(minutes=10)  # two laptops' clocks may differ by less without anyone being asked
LEAP = timedelta(days=30)  # no night runs on for so long between two entries

ParentAndChild = tuple[Entry, Entry]


class Causes:
    """The graph of entries and their parents, and the signs of a wrong clock that the graph shows."""

    def __init__(self) -> None:
        self.newest: dict[str, Entry] = {}  # by station
        # How many answers have been guesses, because an entry had not arrived. A caller compares the count before and
        # after its work, to learn whether that work must be done again when more entries come.
        self.unresolved = 0
        # For each two writers at different stations: the latest entry that is dated well before its parent.
        self.skews: dict[tuple[str, str], ParentAndChild] = {}
        # A station's entry and its next, wherever its clock went back or leaped forward between them.
        self.jumps: list[ParentAndChild] = []
        self._by_digest: dict[int, Entry] = {}
        self._orphans: dict[int, list[Entry]] = defaultdict(list)  # by the digest of a parent that has not arrived
        self._clocks: set[int] = set()
        self._shared_clocks: set[int] = set()  # the logical clocks that more than one entry has
        self._saw_cache: dict[tuple[int, int], bool] = {}

    @property
    def forked(self) -> bool:
        """Whether any two entries may have been written without either having seen the other."""
        return bool(self._shared_clocks or self._orphans)

    def add(self, entry: Entry) -> None:
        if entry.clock in self._clocks:
            self._shared_clocks.add(entry.clock)
        else:
            self._clocks.add(entry.clock)
        self._by_digest[entry.digest] = entry
        for digest in entry.parents:
            parent = self._by_digest.get(digest)
            if parent is None:
                self._orphans[digest].append(entry)
            elif parent.recorded != entry.recorded:  # the entries of one action have one time
                self._check_clocks(parent, entry)
        if self._orphans:
            for child in self._orphans.pop(entry.digest, ()):
                self._check_clocks(entry, child)
        newest = self.newest.get(entry.station)
        if newest is None or entry.clock > newest.clock or logical_order(entry) > logical_order(newest):
            self.newest[entry.station] = entry

    def apart(self, a: Entry, b: Entry) -> bool:
        """Whether two entries are concurrent: each was written without the other having been seen."""
        return self.forked and a.writer != b.writer and not (self.saw(a, b) or self.saw(b, a))

    def saw(self, later: Entry, earlier: Entry) -> bool:
        """Whether the writer of `later` had seen `earlier`.

        While an entry between the two has not arrived, the answer is a guess of yes, and `unresolved` counts it.
        """
        if later.clock <= earlier.clock:
            return False
        if later.writer == earlier.writer or not later.digest:
            return True
        # An entry has an ancestor at every lower clock. If `earlier` is alone at its clock, it must be that ancestor.
        if not self._orphans and earlier.clock not in self._shared_clocks:
            return True
        pair = later.digest, earlier.digest
        answer = self._saw_cache.get(pair)
        if answer is None:
            answer = self._search_ancestors(later, earlier)
            if answer is None:
                self.unresolved += 1
                return True
            self._saw_cache[pair] = answer
        return answer

    def _search_ancestors(self, later: Entry, earlier: Entry) -> bool | None:
        """Whether `earlier` is an ancestor of `later`, or None if that depends on an entry that has not arrived."""
        # The oldest ancestor is followed first, which heads straight for the clock that is wanted.
        frontier = [(later.clock, later.digest)]
        visited = {later.digest}
        complete = True
        while frontier:
            _, oldest = heappop(frontier)
            for digest in self._by_digest[oldest].parents:
                if digest in visited:
                    continue
                visited.add(digest)
                parent = self._by_digest.get(digest)
                if parent is None:
                    complete = False
                elif parent.writer == earlier.writer and parent.seq >= earlier.seq:
                    return True
                elif parent.clock > earlier.clock:
                    heappush(frontier, (parent.clock, digest))
        return False if complete else None

    def _check_clocks(self, parent: Entry, child: Entry) -> None:
        """Note a skew or a jump, if the child is dated well before its parent or very long after it."""
        gap = child.recorded - parent.recorded
        if -SKEW <= gap <= LEAP:
            return
        if parent.station == child.station:
            self.jumps.append((parent, child))
        elif gap < -SKEW:
            writers = parent.writer, child.writer
            noted_parent, noted_child = self.skews.setdefault(writers, (parent, child))
            if (child.seq, parent.seq) > (noted_child.seq, noted_parent.seq):
                self.skews[writers] = parent, child
