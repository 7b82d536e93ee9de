"""Exchanging entries between one file and the hub."""

from dataclasses import dataclass, field
from functools import partial

from stormdesk.model.phrases import brief
from stormdesk.storage.hub import schema
from stormdesk.storage.hub.changed_writers import Lookout
from stormdesk.storage.hub.errors import HubFailure
from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.progress import Progress
from stormdesk.storage.hub.remote import Remote, WriterTally
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.holdings import WriterHolding
from stormdesk.storage.journal.intake import batches
from stormdesk.storage.journal.replica import Between, Replica


@dataclass
class Exchanged:
    sent: int = 0
    taken: int = 0
    set_aside: list[str] = field(default_factory=list)


class Exchange:
    """Each `run` compares every writer: the first one by one, and later ones through their sums.

    Nothing of this outlives the connection, so a hub restored from a backup is simply sent what it lacks. After any
    failure, make a new one.
    """

    def __init__(self, replica: Replica, link: Link) -> None:
        replica.require_whole()
        schema.set_up(link)
        self._replica, self.remote = replica, Remote(link, replica.held.identity.id)
        self.viewer = not self.remote.may_append()
        self._enroll()
        self.remote.listen()  # before the first look, so that nothing falls between the two
        self._progress = Progress(self.remote, replica.held)
        self._lookout = Lookout(self.remote)
        self._unsent: list[WriterHolding] = []
        self._looked_at = 0  # how much of the file's log has been sorted into sent and unsent
        self._blobs: set[str] = set()  # those dealt with, one way or the other
        self._fresh = True

    @property
    def unsent(self) -> int:
        return len(self._unsent)

    @property
    def at_hub(self) -> int:
        """How many of the file's entries the hub has."""
        return self._looked_at - len(self._unsent)

    def run(self, between: Between = lambda _: None) -> Exchanged:
        done = Exchanged()
        self.remote.clear_notices()
        self._replica.require_whole()
        wanted = self._progress.survey(self._to_compare())
        self._send(done)
        if wanted or self._fresh:
            self._take(wanted, done, between)
            self._send(done)
        self._fresh = False
        return done

    def _to_compare(self) -> dict[str, WriterTally]:
        if not self._fresh:
            return self._lookout.changes()
        tallies = self.remote.tallies()
        self._lookout.expect(tallies)
        return tallies

    def _enroll(self) -> None:
        held = self._replica.held
        if not self.viewer and self.remote.opening() is None:
            self.remote.register(held.identity.opening, held.name)
        opening, name = self.remote.opening(), brief(held.name)
        if opening is None:
            raise HubFailure(f'The hub does not have "{name}", and this role is a viewer, which cannot add it.')
        if opening != held.identity.opening:
            raise HubFailure(f'The hub has a different operation under the id of "{name}". Nothing was exchanged.')

    def _send(self, done: Exchanged) -> None:
        log = self._replica.held.log
        self._unsent = [each for each in (*self._unsent, *log[self._looked_at :]) if not self._progress.has(each)]
        self._looked_at = len(log)
        if self.viewer or not (self._unsent or self._fresh):
            return
        self._send_blobs(done)
        for batch in batches(self._unsent):
            self.remote.append(self._replica.journal.rows_at([each.position for each in batch]))
            self._lookout.expect(self._progress.sent(batch))
            done.sent += len(batch)
        self._unsent = []

    def _send_blobs(self, done: Exchanged) -> None:
        if not (names := self._replica.journal.blob_names() - self._blobs):
            return
        for name in names - self.remote.blob_sizes().keys():
            data = self._replica.journal.blob(name) or b""
            if codec.digest(data) == name:
                self.remote.put_blob(name, data)
            else:
                done.set_aside.append(f"Blob {name[:12]} of this file has been altered, and was not sent.")
        self._blobs |= names

    def _take(self, wanted: list[tuple[str, int, str]], done: Exchanged, between: Between) -> None:
        rows: list[StoredEntry] = []
        for page in self.remote.pages(wanted):
            rows += page
            if len(rows) < len(wanted):
                self._meanwhile(done, between, 0)
        dealt_with = self._blobs | self._replica.journal.blob_names()
        sizes = {name: size for name, size in self.remote.blob_sizes().items() if name not in dealt_with}
        intake = self._replica.take_in(rows, self.remote.blobs(sizes), partial(self._meanwhile, done, between))
        self._blobs.update(sizes)
        done.taken += intake.taken
        done.set_aside += intake.set_aside

    def _meanwhile(self, done: Exchanged, between: Between, share: float) -> None:
        """A Mayday typed during a long catching-up does not wait for the end of it."""
        self._replica.require_whole()
        self._send(done)
        between(share)
