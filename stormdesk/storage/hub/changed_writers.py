"""Finds the writers that have changed at the hub, without relying on notices and without listing them all."""

from stormdesk.storage.hub.errors import Unreachable
from stormdesk.storage.hub.remote import RecentTallies, Remote, WriterTally

_FIRST_LISTED = 4  # how many writers are asked for at first
_WIDENING = 8  # how many times more are asked for when that is too few
_NOTHING = WriterTally(entries=0, top=0, checksum=0)


class ChangedWriters:
    """A detector of changes, which keeps each writer's tally as last seen, and their sums.

    The hub gives the same sums over all its writers, with the few tallies that changed last. If those few explain the
    difference, no other writer has changed. So a check costs as much as there is news, however long the journal is.
    """

    def __init__(self, remote: Remote) -> None:
        self._remote = remote
        self._seen: dict[str, WriterTally] = {}
        self._entries = 0
        self._checksum = 0

    def expect(self, tallies: dict[str, WriterTally]) -> None:
        """Records that the hub is known to have at least these tallies."""
        for writer, tally in tallies.items():
            before = self._seen.get(writer, _NOTHING)
            self._entries += tally.entries - before.entries
            self._checksum += tally.checksum - before.checksum
            self._seen[writer] = tally

    def changes(self) -> dict[str, WriterTally]:
        """The tallies that differ from those last seen."""
        changed: dict[str, WriterTally] = {}
        most = _FIRST_LISTED
        while True:
            recent = self._remote.recent_tallies(most)
            changed |= self._take_in(recent)
            if (self._entries, self._checksum) == (recent.entries, recent.checksum):
                return changed
            if len(recent.tallies) < most:  # Every writer was listed, so one has gone.
                raise self._lost_entries()
            most *= _WIDENING

    def _take_in(self, recent: RecentTallies) -> dict[str, WriterTally]:
        changed = {writer: tally for writer, tally in recent.tallies.items() if tally != self._seen.get(writer)}
        if any(tally.entries <= self._seen.get(writer, _NOTHING).entries for writer, tally in changed.items()):
            raise self._lost_entries()
        self.expect(changed)
        return changed

    def _lost_entries(self) -> Unreachable:
        """A pooler keeps a connection up while the server behind it is restored. Reconnecting sends what is missing."""
        return Unreachable(f"The hub at {self._remote.link.address.url} has lost entries, which will be sent again.")
