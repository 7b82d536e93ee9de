"""A journal read plainly, with none of the program's folding, so that the promises have something to check it by."""

from collections import defaultdict

from stormdesk.model.journal_facts import ClockShifted, Retimed, Undone


class Record:
    """One station's entries in logical order, and those of them that nobody has asked to take back."""

    def __init__(self, entries):
        self.entries = sorted(entries, key=lambda entry: (entry.clock, entry.writer, entry.seq))
        self.ids = frozenset(entry.id for entry in self.entries)
        undone = set()
        for entry in reversed(self.entries):
            if isinstance(entry.fact, Undone) and entry.action_id not in undone:
                undone.add(entry.fact.action)
        self.standing = [entry for entry in self.entries if entry.action_id not in undone]
        self.taken_back = [entry for entry in self.entries if entry.action_id in undone]
        self._by_kind = defaultdict(list)
        for entry in self.standing:
            self._by_kind[type(entry.fact)].append(entry)

    def of(self, kind):
        return self._by_kind[kind]

    def in_plain_order(self, entries):
        """Whether these happened in the order that they were written: none is back-dated, or has a corrected time."""
        ids = {entry.id for entry in entries}
        if self.of(ClockShifted) or any(entry.fact.entry in ids for entry in self.of(Retimed)):
            return False
        times = [entry.at for entry in entries]
        return times == sorted(times) and all(entry.at == entry.recorded for entry in entries)
