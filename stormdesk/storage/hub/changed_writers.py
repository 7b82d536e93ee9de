"""Finding the writers that have changed at the hub, without being told and without listing them all."""

from stormdesk.storage.hub.errors import Unreachable
from stormdesk.storage.hub.remote import Glance, Remote, WriterTally

_FIRST_GLANCE, _WIDER = 4, 8  # how many writers are listed at first, and how many times more if that is too few
_NOTHING = WriterTally(0, 0, 0)


class Lookout:
    """Keeps each writer's tally as last seen, and their sums.

    The hub gives the same sums over all its writers, with the few tallies that changed last. If those few explain the
    difference, no other writer has changed. So a look carries as much as there is news, however long the journal is.
    """

    def __init__(self, remote: Remote) -> None:
        self._remote = remote
        self._seen: dict[str, WriterTally] = {}
        self._entries = self._checksum = 0

    def expect(self, tallies: dict[str, WriterTally]) -> None:
        """The hub is known to have at least this."""
        for writer, tally in tallies.items():
            before = self._seen.get(writer, _NOTHING)
            self._entries += tally.entries - before.entries
            self._checksum += tally.checksum - before.checksum
            self._seen[writer] = tally

    def changes(self) -> dict[str, WriterTally]:
        """The tallies that differ from those last seen."""
        changed: dict[str, WriterTally] = {}
        most = _FIRST_GLANCE
        while True:
            glance = self._remote.glance(most)
            changed |= self._take_in(glance)
            if (self._entries, self._checksum) == (glance.entries, glance.checksum):
                return changed
            if len(glance.tallies) < most:  # every writer was listed, so one has gone
                raise self._gone_back()
            most *= _WIDER

    def _take_in(self, glance: Glance) -> dict[str, WriterTally]:
        changed = {writer: tally for writer, tally in glance.tallies.items() if tally != self._seen.get(writer)}
        if any(tally.entries <= self._seen.get(writer, _NOTHING).entries for writer, tally in changed.items()):
            raise self._gone_back()
        self.expect(changed)
        return changed

    def _gone_back(self) -> Unreachable:
        """A pooler keeps the connection up while the server behind it is restored or replaced. A new one refills it."""
        return Unreachable(f"The hub at {self._remote.link.address.url} has lost entries, which will be sent again.")
