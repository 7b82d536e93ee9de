"""Looking for replies on a worker's thread, and handing what is found to the desk, a piece at a time.

Nothing is remembered but the journal. Whatever a kill interrupts is fetched again, and what is fetched twice writes
nothing.
"""

from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Protocol

from stormdesk.app.messages.errand import Errand, Pause, Setback, cause_of
from stormdesk.commands.context import Outcome
from stormdesk.desk import Desk
from stormdesk.model.errors import StorageFailure
from stormdesk.model.operation import Operation
from stormdesk.model.policy.facts import SETUP

Find = Callable[[Desk], Outcome]  # writes one thing that was found

CLOCKS_DIFFER = timedelta(minutes=10)

_OLDEST = timedelta(hours=24)
_LONGEST_PAUSE = 30  # seconds


class Inbox(Protocol):
    """Somewhere that replies arrive."""

    every: float  # seconds between looks

    @property
    def has_more(self) -> bool:
        """Whether the last look left some unfetched."""

    def prepare(self, desk: Desk) -> None:
        """Runs on the desk's thread before each look, to copy what the look needs of the operation."""

    def look(self, found: Callable[[Find], None]) -> None:
        """Runs on a worker's thread. What it has found before a failure still counts."""

    def close(self) -> None:
        """Lets go of the connection, and does not block. A later look makes another."""


class Listener:
    """One inbox at work. It is used from the desk's thread, and never waits."""

    def __init__(self, channel: str, inbox: Inbox, asked: Pause, wake: Callable[[], None]) -> None:
        self.channel = channel
        self.setback = Setback(asked)
        self._has_looked = False  # at all that was there
        self.fault = ""  # in taking something that was found
        self._inbox = inbox
        self._wake = wake
        self._rest = Pause()
        self._errand: Errand[None] | None = None
        self._found: deque[Find] = deque()

    @property
    def is_at_work(self) -> bool:
        return self._errand is not None or self.has_more_to_write

    @property
    def has_more_to_write(self) -> bool:
        return bool(self._found)

    def turn(self, desk: Desk, may_look: bool) -> str:
        """Writes one thing that was found, and says what it was. After a StorageFailure it is written later."""
        now = desk.clock()
        self._collect(now)
        news = self._write_one(desk)
        if self.is_at_work:
            return news
        if not may_look:
            self._inbox.close()
        elif not self._rest.seconds_left(now) and not self.setback.seconds_left(now):
            self._inbox.prepare(desk)
            self._errand = Errand(lambda: self._inbox.look(self._found.append), self._wake)
        return news

    def may_bring_more_by(self, deadline: datetime, now: datetime) -> bool:
        """Whether its first whole look is still worth waiting for."""
        if self._has_looked or self.is_at_work:
            return self.has_more_to_write or not self._has_looked
        return (self.setback.is_busy or not self.setback.why) and self.setback.ends_by(deadline, now)

    def try_now(self) -> None:
        self.setback.try_now()
        self._rest.end()

    def close(self) -> None:
        self._inbox.close()

    def _collect(self, now: datetime) -> None:
        errand = self._errand
        if errand is None or not errand.ended.is_set():
            return
        self._errand = None
        if errand.error:
            self._inbox.close()
            self.setback.failed(errand.error, now, _LONGEST_PAUSE)
            return
        self.setback.passed()
        if not self._inbox.has_more:
            self._has_looked = True
            self._rest.begin(now, self._inbox.every)

    def _write_one(self, desk: Desk) -> str:
        if not self._found:
            return ""
        try:
            news = self._found[0](desk).message
        except StorageFailure:
            raise
        except Exception as error:  # It must be shown, and must not hold up the replies behind it.
            self.fault = cause_of(error, desk.clock())
            news = ""
        self._found.popleft()
        return news


def earliest_reply(op: Operation, now: datetime) -> datetime:
    """Nothing from before the operation is a reply to it, and one that is over a day old is no longer true."""
    return max(op.ledger.written_about(SETUP)[0].at - CLOCKS_DIFFER, now - _OLDEST)
