"""Sending one channel's messages, one at a time, so that none is ever sent twice.

The server is reached first, so being offline spends no attempt. Then the attempt is committed, the message is handed
over, and its result is committed with the next attempt. A kill in between leaves that one message unknown.
"""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from stormdesk.app.messages.carriers import Carrier
from stormdesk.app.messages.errand import Errand, Pause, Setback
from stormdesk.channels.failures import Deferred, Rejected, Unconfirmed
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.messages.carrying import attempt, to_send
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.messages.facts import (
    FAILED,
    NOT_SENT,
    OFFLINE,
    OPTED_OUT,
    UNKNOWN,
    MessageAttempted,
    MessageResult,
)
from stormdesk.model.messages.message import Message

# The longest pauses, in seconds. To connect costs the journal nothing, but each failed send costs it two entries.
_BETWEEN_CONNECTIONS = 10
_BETWEEN_FAILED_SENDS = 120
_AFTER_BEING_PUT_OFF = 15  # and twice as long each time


class Lane:
    """One channel's way out. It is used from the desk's thread, and only `finish` ever waits."""

    def __init__(
        self, channel: str, new_carrier: Callable[[], Carrier], asked: Pause, wake: Callable[[], None]
    ) -> None:
        self.channel = channel
        self.setback = Setback(asked)
        self.in_hand = ""  # the id of the message that is being handed over
        self._has_connected = False  # at the last try
        self._has_waiting = False
        self._new_carrier = new_carrier
        self._wake = wake
        self._carrier: Carrier | None = None
        self._errand: Errand[MessageResult | None] | None = None
        self._unwritten: list[MessageResult] = []
        self._claimed: set[str] = set()  # the ids of the messages whose attempts the board may not yet show
        self._put_off: set[str] = set()  # the ids of the messages that the server has asked for later

    @property
    def is_at_work(self) -> bool:
        return self._errand is not None or bool(self._unwritten or self._claimed)

    def turn(self, desk: Desk) -> None:
        """Takes the next step. After a StorageFailure nothing more has been sent, and a later turn writes the same."""
        now = desk.clock()
        self._collect(now)
        if self._errand:
            return
        if self._carrier:
            self._send_next(desk, self._carrier)
            return
        self._write_results(desk)
        waiting = self._waiting(desk.context())
        may_try = not self.setback.seconds_left(now)
        self._has_waiting = bool(waiting)
        if may_try and not waiting:
            self.setback.passed()
        elif may_try and self._next(desk.context()):
            self._carrier = self._new_carrier()
            self._errand = Errand(self._carrier.open, self._wake)
        elif self.setback.why:
            self._say_why_they_wait(desk, waiting)

    def may_send_by(self, deadline: datetime, now: datetime) -> bool:
        """Whether it is worth waiting for. A server that cannot be reached at all is not."""
        if self.is_at_work:
            return True
        answers = self._has_connected or self.setback.is_busy
        return self._has_waiting and bool(self.setback.why) and answers and self.setback.ends_by(deadline, now)

    def try_now(self) -> None:
        self.setback.try_now()
        self._put_off.clear()

    def finish(self, desk: Desk, seconds: float) -> None:
        """Gives a message that is in hand a moment to be acknowledged, and records its result."""
        if self._errand and self.in_hand:
            self._errand.ended.wait(seconds)
        self._collect(desk.clock())
        self._disconnect()
        self._write_results(desk)

    def _collect(self, now: datetime) -> None:
        errand = self._errand
        if errand is None or not errand.ended.is_set():
            return
        message_id = self.in_hand
        self._errand = None
        self.in_hand = ""
        if not message_id:
            self._has_connected = errand.error is None
            if errand.error:
                self.setback.failed(errand.error, now, _BETWEEN_CONNECTIONS)
                self._disconnect()
        elif errand.error:
            self._unwritten.append(self._failure(message_id, errand.error, now))
        elif errand.result:
            self._unwritten.append(errand.result)
            self.setback.passed()

    def _failure(self, message_id: str, error: Exception, now: datetime) -> MessageResult:
        if isinstance(error, Rejected):
            return MessageResult(message_id, OPTED_OUT if error.opted_out else FAILED, why=str(error))
        if isinstance(error, Deferred):
            self._put_off.add(message_id)
            return MessageResult(message_id, NOT_SENT, why=str(error))
        self.setback.failed(error, now, _BETWEEN_FAILED_SENDS)
        self._disconnect()
        may_have_left = isinstance(error, Unconfirmed) or not isinstance(error, Refusal)
        return MessageResult(message_id, UNKNOWN if may_have_left else NOT_SENT, why=self.setback.why)

    def _send_next(self, desk: Desk, carrier: Carrier) -> None:
        """To work out the board again for each message would take far longer than to send it, so it writes ahead."""
        written = desk.write_ahead(self._results_and_attempt, FEED).drafts
        self._unwritten = []
        if not written or not isinstance(written[-1].fact, MessageAttempted):
            self._has_waiting = False
            self._disconnect()
            self._write_results(desk)
            return
        self.in_hand = written[-1].fact.message
        self._claimed.add(self.in_hand)
        send = partial(carrier.send, desk.op.messages[self.in_hand].said, desk.op.setup.agency, desk.clock())
        self._errand = Errand(send, self._wake)

    def _results_and_attempt(self, ctx: Context) -> Outcome:
        facts: list[Fact] = list(self._unwritten)
        message = self._next(ctx)
        if message:
            facts += [draft.fact for draft in attempt(ctx, message.id).drafts]
        return ctx.outcome("", *facts)

    def _write_results(self, desk: Desk) -> None:
        """Afterward the board shows all that this lane has done."""
        if self._unwritten or self._claimed:
            desk.write(lambda ctx: ctx.outcome("", *self._unwritten), FEED)
        self._unwritten = []
        self._claimed.clear()

    def _waiting(self, ctx: Context) -> list[Message]:
        return [each for each in to_send(ctx) if each.said.channel == self.channel and each.id not in self._claimed]

    def _next(self, ctx: Context) -> Message | None:
        """One that has failed before goes last, in case it is the cause."""
        ready = (message for message in self._waiting(ctx) if not self._is_put_off(message, ctx.now))
        return min(ready, key=lambda message: message.attempts, default=None)

    def _is_put_off(self, message: Message, now: datetime) -> bool:
        if message.id not in self._put_off or message.attempted is None:
            return False
        delay = timedelta(seconds=_AFTER_BEING_PUT_OFF * 2 ** min(message.attempts - 1, 10))
        return message.attempted <= now < message.attempted + delay

    def _say_why_they_wait(self, desk: Desk, waiting: list[Message]) -> None:
        """It is said once of each message, however long the outage lasts."""
        self._unwritten += [MessageResult(each.id, OFFLINE, why=self.setback.why) for each in waiting if not each.why]
        self._write_results(desk)

    def _disconnect(self) -> None:
        if self._carrier:
            self._carrier.close()
        self._carrier = None
