"""Exchanging entries between one file and the hub."""

from functools import partial

from msgspec import Struct

from stormdesk.model.phrases import brief
from stormdesk.storage.hub import schema
from stormdesk.storage.hub.changed_writers import ChangedWriters
from stormdesk.storage.hub.errors import HubFailure
from stormdesk.storage.hub.link import Link
from stormdesk.storage.hub.progress import Progress
from stormdesk.storage.hub.remote import EntryKey, Remote, WriterTally
from stormdesk.storage.journal import codec
from stormdesk.storage.journal.codec import StoredEntry
from stormdesk.storage.journal.holdings import HeldEntry
from stormdesk.storage.journal.intake import batches
from stormdesk.storage.journal.replica import BetweenBatches, Replica


class Exchanged(Struct):
    """The result of one exchange."""

    sent: int = 0
    taken: int = 0
    set_aside: list[str] = []  # a message for each entry or blob that was unsound


class Exchange:
    """The exchanges between one file and the hub, over one connection. After any failure, make a new one.

    The first `run` compares every writer's tally, and later ones compare only the sums. Nothing that is learned
    outlives the connection, so a hub that was restored from a backup is simply sent what it lacks.
    """

    def __init__(self, replica: Replica, link: Link) -> None:
        replica.require_whole()
        schema.set_up(link)
        self._replica = replica
        self.remote = Remote(link, replica.held.identity.id)
        self.viewer = not self.remote.may_append()
        self._enroll()
        self.remote.listen()  # This comes before the first comparison, so that no news falls between the two.
        self._progress = Progress(self.remote, replica.held)
        self._changed_writers = ChangedWriters(self.remote)
        self._unsent: list[HeldEntry] = []
        self._examined = 0  # how many entries of the file's log have been sorted into sent and unsent
        self._settled_blobs: set[str] = set()  # those that were sent, taken or set aside
        self._is_first_run = True

    @property
    def unsent(self) -> int:
        return len(self._unsent)

    @property
    def at_hub(self) -> int:
        """How many of the file's entries the hub has."""
        return self._examined - len(self._unsent)

    def run(self, between: BetweenBatches = lambda _: None) -> Exchanged:
        """Sends what the hub lacks and takes what the file lacks. `between` is called between batches."""
        result = Exchanged()
        self.remote.clear_notices()
        self._replica.require_whole()
        wanted = self._progress.survey(self._tallies_to_compare())
        self._send(result)
        if wanted or self._is_first_run:
            self._take(wanted, result, between)
            self._send(result)
        self._is_first_run = False
        return result

    def _tallies_to_compare(self) -> dict[str, WriterTally]:
        if not self._is_first_run:
            return self._changed_writers.changes()
        tallies = self.remote.tallies()
        self._changed_writers.expect(tallies)
        return tallies

    def _enroll(self) -> None:
        """Registers the operation if the hub lacks it, and checks that the hub's is the same one."""
        held = self._replica.held
        if not self.viewer and self.remote.opening() is None:
            self.remote.register(held.identity.opening, held.name)
        opening = self.remote.opening()
        name = brief(held.name)
        if opening is None:
            raise HubFailure(f'The hub does not have "{name}", and this role is a viewer, which cannot add it.')
        if opening != held.identity.opening:
            raise HubFailure(f'The hub has a different operation under the id of "{name}". Nothing was exchanged.')

    def _send(self, result: Exchanged) -> None:
        log = self._replica.held.log
        candidates = (*self._unsent, *log[self._examined :])
        self._unsent = [entry for entry in candidates if not self._progress.has(entry)]
        self._examined = len(log)
        if self.viewer or not (self._unsent or self._is_first_run):
            return
        self._send_blobs(result)
        for batch in batches(self._unsent):
            self.remote.append(self._replica.journal.rows_at([entry.position for entry in batch]))
            self._changed_writers.expect(self._progress.record_sent(batch))
            result.sent += len(batch)
        self._unsent = []

    def _send_blobs(self, result: Exchanged) -> None:
        names = self._replica.journal.blob_names() - self._settled_blobs
        if not names:
            return
        for name in names - self.remote.blob_sizes().keys():
            data = self._replica.journal.blob(name) or b""
            if codec.digest(data) == name:
                self.remote.put_blob(name, data)
            else:
                result.set_aside.append(f"Blob {name[:12]} of this file has been altered, and was not sent.")
        self._settled_blobs |= names

    def _take(self, wanted: list[EntryKey], result: Exchanged, between: BetweenBatches) -> None:
        rows: list[StoredEntry] = []
        for page in self.remote.pages(wanted):
            rows += page
            if len(rows) < len(wanted):
                self._between_batches(result, between, share=0)
        known_blobs = self._settled_blobs | self._replica.journal.blob_names()
        sizes = {name: size for name, size in self.remote.blob_sizes().items() if name not in known_blobs}
        intake = self._replica.take_in(rows, self.remote.blobs(sizes), partial(self._between_batches, result, between))
        self._settled_blobs.update(sizes)
        result.taken += intake.taken
        result.set_aside += intake.set_aside

    def _between_batches(self, result: Exchanged, between: BetweenBatches, share: float) -> None:
        """Sends anything new, so that a Mayday typed during a long catch-up does not wait for the end of it."""
        self._replica.require_whole()
        self._send(result)
        between(share)
