"""Keeping one file level with the hub, on a thread of its own. Nothing here makes the caller wait for the network."""

import random
import socket
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Event, Thread
from typing import TYPE_CHECKING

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
_FIRST_RETRY, _LONGEST_RETRY = 0.25, 10.0


class Worker:
    """Its owner looks at `status` and calls `has_news`; the thread never calls back."""

    def __init__(
        self, path: Path, url: str, station: str, status: HubStatus, clock: machine.Clock = machine.system_clock
    ) -> None:
        self.path, self.url, self.status = path, url, status
        self._station, self._clock = station, clock
        self._replica: Replica | None = None
        self._link: Link | None = None
        self._stopping, self._arrived, self._shown = Event(), Event(), Event()
        self._bell, self._button = socket.socketpair()  # a socket, so that it can be waited for beside the hub's
        self._bell.setblocking(False)
        self._button.setblocking(False)
        self._retry = _FIRST_RETRY
        self.thread = Thread(target=self._run, name="hub", daemon=True)
        self.thread.start()

    def poke(self) -> None:
        """The file has something new."""
        with suppress(OSError):
            self._button.send(b"!")

    def has_news(self) -> bool:
        """Whether entries have been put in the file since this was last asked. Call `shown` once they are read."""
        if news := self._arrived.is_set():
            self._arrived.clear()
        return news

    def shown(self) -> None:
        self._shown.set()

    def stop(self) -> None:
        self._stopping.set()
        self._shown.set()
        self.poke()
        if link := self._link:
            link.cut()
            self.thread.join(0.2)  # for a commit in hand, so that quitting leaves the one file whole

    def _run(self) -> None:
        with self._bell, self._button:
            while not self._stopping.is_set():
                try:
                    self._connect_and_follow()
                except Exception as error:  # whatever it was, the thread must live to try again
                    self._report(error)
                self._stopping.wait(self._retry * random.uniform(0.7, 1))
                self._retry = min(self._retry * 2, _LONGEST_RETRY)
            if self._replica:
                self._replica.close()

    def _report(self, error: Exception) -> None:
        words = str(error) if isinstance(error, Refusal) else f"The hub's worker hit a fault: {error!r:.200}."
        if not isinstance(error, Refusal) and words != self.status.trouble:
            faults.log(error, self._clock())
        passing = isinstance(error, Unreachable)
        self.status = replace(self.status, connected=False, others=(), trouble=words, needs_person=not passing)

    def _connect_and_follow(self) -> None:
        # Here, because importing psycopg takes long enough to be felt on the window's thread.
        from stormdesk.storage.hub import address, exchange, link

        self._replica = self._replica or Replica(self.path)
        self._link = link.Link(address.parse(self.url), link.PATIENCE)
        try:
            self._require_running()
            self._follow(exchange.Exchange(self._replica, self._link))
        finally:
            ended, self._link = self._link, None
            ended.close()

    def _follow(self, exchange: "Exchange") -> None:
        exchange.remote.announce(self._station)
        link, roll_due = exchange.remote.link, 0.0
        while not self._stopping.is_set():
            with suppress(BlockingIOError):
                self._bell.recv(65_536)
            self._exchange(exchange)
            if not link.pooled and time.monotonic() >= roll_due:
                others = tuple(name for name in exchange.remote.present() if name != self._station)
                self.status, roll_due = replace(self.status, others=others), time.monotonic() + HEARTBEAT / 2
            if not exchange.remote.stirred:
                link.wait(POOLED_HEARTBEAT if link.pooled else HEARTBEAT, self._bell)

    def _exchange(self, exchange: "Exchange") -> None:
        done = exchange.run(lambda share: self._pause(exchange, wrote=share > 0))
        self._note(exchange)
        self.status = replace(self.status, set_aside=tuple(dict.fromkeys([*self.status.set_aside, *done.set_aside])))
        self._retry = _FIRST_RETRY
        if done.taken:
            self._arrived.set()

    def _pause(self, exchange: "Exchange", wrote: bool) -> None:
        """Let the window fold each batch before the next, or it would meet them all at once and stall."""
        self._shown.clear()
        self._require_running()
        self._note(exchange)
        if wrote:
            self._arrived.set()
            self._shown.wait(1)

    def _note(self, exchange: "Exchange") -> None:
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
