"""Keeps one file in step with the hub, on a thread of its own. Nothing here makes the caller wait for the network."""

import random
import socket
import time
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread
from typing import TYPE_CHECKING

from msgspec.structs import replace

from stormdesk.model.errors import Refusal, Stopped
from stormdesk.storage.hub.errors import Unreachable
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.journal.replica import Replica
from stormdesk.system import faults, machine

if TYPE_CHECKING:
    from stormdesk.storage.hub.exchange import Exchange
    from stormdesk.storage.hub.link import Link

HEARTBEAT = 3.0  # seconds between exchanges when nothing happens
POOLED_HEARTBEAT = 0.75  # the same behind a pooler, where no notice hurries the next one
_FIRST_RETRY = 0.25  # seconds
_LONGEST_RETRY = 10.0


class Worker:
    """The thread that exchanges with the hub. It never calls back: its owner reads `status` and calls `has_news`."""

    def __init__(
        self, path: Path, url: str, station: str, status: HubStatus, clock: machine.Clock = machine.system_clock
    ) -> None:
        self.path = path
        self.url = url
        self.status = status
        self._station = station
        self._clock = clock
        self._replica: Replica | None = None
        self._link: Link | None = None
        self._stopping = Event()
        self._arrived = Event()
        self._shown = Event()
        # `poke` wakes the thread through a socket, because that can be waited for together with the hub's.
        self._wake_reader, self._wake_writer = socket.socketpair()
        self._wake_reader.setblocking(False)
        self._wake_writer.setblocking(False)
        self._retry = _FIRST_RETRY
        self.thread = Thread(target=self._run, name="hub", daemon=True)
        self.thread.start()

    def poke(self) -> None:
        """Wakes the thread, because the file has something new."""
        with suppress(OSError):
            self._wake_writer.send(b"!")

    def has_news(self) -> bool:
        """Whether entries have been put in the file since this was last asked. Call `shown` once they are read."""
        news = self._arrived.is_set()
        if news:
            self._arrived.clear()
        return news

    def shown(self) -> None:
        self._shown.set()

    def stop(self) -> None:
        self._stopping.set()
        self._shown.set()
        self.poke()
        link = self._link  # It is read once, because the thread may clear it.
        if link:
            link.cut()
            self.thread.join(0.2)  # Any commit in hand can finish, so that quitting leaves a single, whole file.

    def _run(self) -> None:
        with self._wake_reader, self._wake_writer:
            while not self._stopping.is_set():
                try:
                    self._connect_and_follow()
                except Exception as error:  # Whatever it was, the thread must live to try again.
                    self._report(error)
                self._stopping.wait(self._retry * random.uniform(0.7, 1))
                self._retry = min(self._retry * 2, _LONGEST_RETRY)
            if self._replica:
                self._replica.close()

    def _report(self, error: Exception) -> None:
        if isinstance(error, Refusal):
            trouble = str(error)
        else:
            trouble = f"The hub's worker hit a fault: {error!r:.200}."
            if trouble != self.status.trouble:
                faults.log(error, self._clock())
        may_pass = isinstance(error, Unreachable)
        self.status = replace(self.status, connected=False, others=(), trouble=trouble, needs_person=not may_pass)

    def _connect_and_follow(self) -> None:
        # These are imported here, because psycopg takes long enough to be felt on the window's thread.
        from stormdesk.storage.hub import address, exchange, link

        self._replica = self._replica or Replica(self.path)
        self._link = link.Link(address.parse(self.url), link.PATIENCE)
        try:
            self._require_running()
            self._follow(exchange.Exchange(self._replica, self._link))
        finally:
            ended = self._link
            self._link = None
            ended.close()

    def _follow(self, exchange: "Exchange") -> None:
        """Exchanges at each poke, notice or heartbeat, until the worker is stopped or the link fails."""
        remote = exchange.remote
        link = remote.link
        remote.announce(self._station)
        presence_due = 0.0
        while not self._stopping.is_set():
            with suppress(BlockingIOError):
                self._wake_reader.recv(65_536)  # This exchange answers every poke so far.
            self._exchange(exchange)
            if not link.pooled and time.monotonic() >= presence_due:
                others = tuple(name for name in remote.present() if name != self._station)
                self.status = replace(self.status, others=others)
                presence_due = time.monotonic() + HEARTBEAT / 2
            if not remote.notified:
                link.wait(POOLED_HEARTBEAT if link.pooled else HEARTBEAT, self._wake_reader)

    def _exchange(self, exchange: "Exchange") -> None:
        result = exchange.run(lambda share: self._between_batches(exchange, wrote=share > 0))
        self._mark_connected(exchange)
        set_aside = dict.fromkeys([*self.status.set_aside, *result.set_aside])
        self.status = replace(self.status, set_aside=tuple(set_aside))
        self._retry = _FIRST_RETRY
        if result.taken:
            self._arrived.set()

    def _between_batches(self, exchange: "Exchange", wrote: bool) -> None:
        """Lets the window fold each batch before the next, or it would meet them all at once and stall."""
        self._shown.clear()
        self._require_running()
        self._mark_connected(exchange)
        if wrote:
            self._arrived.set()
            self._shown.wait(1)

    def _mark_connected(self, exchange: "Exchange") -> None:
        self.status = replace(
            self.status,
            sent=exchange.at_hub,
            exchanged=self._clock(),
            connected=True,
            viewer=exchange.viewer,
            trouble="",
            needs_person=False,
            pooled=exchange.remote.link.pooled,
        )

    def _require_running(self) -> None:
        if self._stopping.is_set():
            raise Stopped("Disconnected.")
