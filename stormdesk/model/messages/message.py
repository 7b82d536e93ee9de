"""A message as it stands, and the thread that it is in."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.messages.facts import (
    ANSWERED,
    DELIVERED,
    DROPPED,
    FAILED,
    OPTED_OUT,
    SENT,
    UNKNOWN,
    WAITING,
    WITHDRAWN,
    MessageQueued,
    ReplyReceived,
)

LOST = (FAILED, OPTED_OUT, DROPPED)  # the states of a message that surely has not got there, and never will
OUT = (SENT, DELIVERED, ANSWERED)  # those of a message that surely left, and has not come back
_BEST_FIRST = (ANSWERED, DELIVERED, SENT, WAITING, UNKNOWN, FAILED, OPTED_OUT, DROPPED, WITHDRAWN)


class Reply(Struct, frozen=True, gc=False):
    """A text or an e-mail that came in."""

    at: datetime
    said: ReplyReceived


class Message(Struct, kw_only=True, gc=False):
    """One text or e-mail to one address."""

    said: MessageQueued
    station: str  # the only one that may send it
    queued: datetime
    clock: int = 0  # of the entry that queued it, which orders messages whatever the laptops' clocks said
    codes: tuple[str, ...] = ()  # any of them proves a reply; there are two if two stations queued it
    state: str = WAITING
    since: datetime  # when it took that state
    why: str = ""  # it failed, is unknown, was dropped or is still waiting
    provider_id: str = ""
    attempts: int = 0
    attempted: datetime | None = None  # the latest attempt
    sent: datetime | None = None  # when a server first took it
    replies: tuple[Reply, ...] = ()

    @property
    def id(self) -> str:
        return self.said.message

    @property
    def may_have_left(self) -> bool:
        return self.state not in (WAITING, WITHDRAWN, DROPPED)

    @property
    def may_have_arrived(self) -> bool:
        return self.state in OUT or self.state == UNKNOWN

    def state_at(self, now: datetime) -> str:
        """A stale message is as good as dropped, even if its station is not running to say so."""
        if self.state == WAITING and now >= self.said.stale:
            return DROPPED
        return self.state


class Thread(Struct, frozen=True, gc=False):
    """One piece of news for one recipient, and every message that carries it."""

    id: str
    messages: tuple[Message, ...]  # in the order queued; never empty, and none is withdrawn

    @property
    def said(self) -> MessageQueued:
        """Who and what it is for, which all of its messages share."""
        return self.messages[0].said

    @property
    def order(self) -> tuple[int, str]:
        """A sort key that puts the oldest first."""
        return self.messages[0].clock, self.id

    @property
    def latest(self) -> list[Message]:
        """The last message on each channel."""
        return list({message.said.channel: message for message in self.messages}.values())

    def best(self, now: datetime | None = None) -> Message:
        """The message that has got the furthest. With `now`, one that is stale by then counts as dropped."""

        def progress(message: Message) -> int:
            return _BEST_FIRST.index(message.state_at(now) if now else message.state)

        got_out = [message for message in self.messages if message.state in OUT]
        return min(got_out or self.latest, key=progress)
