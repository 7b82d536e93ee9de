"""Twilio, as a place where replies arrive, and where the fate of each text is found."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from threading import Event
from typing import TYPE_CHECKING

from stormdesk.app.messages.access import Access
from stormdesk.app.messages.carriers import result_of
from stormdesk.app.messages.listening import CLOCKS_DIFFER, Find, earliest_reply
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import SENT, TEXT, UNKNOWN, MessageResult
from stormdesk.model.messages.message import Message
from stormdesk.model.region.reach import textable

if TYPE_CHECKING:
    from stormdesk.channels.text.twilio import Text, Twilio

# Some carriers never report, so the older a text is, the less often it is asked after.
_AGE_TO_INTERVAL = 10
# Twilio's clock and ours may differ, but an earlier text with the same words must not pass for the one in doubt.
_LEEWAY = timedelta(minutes=2)


class TextInbox:
    """One number's texts, on one connection that is kept between looks."""

    every: float = 5
    has_more = False

    def __init__(self, access: Access, stop: Event, in_hand: Callable[[], str]) -> None:
        """`in_hand` gives the id of the message that is being handed over, whose result is on its way."""
        self._access = access
        self._stop = stop
        self._in_hand = in_hand
        self._twilio: Twilio | None = None
        self._since: datetime | None = None
        self._taken: set[str] = set()  # the sids of the replies that have been handed on
        self._asked: dict[str, datetime] = {}  # when each message was last asked after
        self._followed: list[Message] = []
        self._known: set[str] = set()  # the sids that belong to a message
        self._now: datetime

    def prepare(self, desk: Desk) -> None:
        op = desk.op
        self._now = desk.clock()
        self._since = self._since or earliest_reply(op, self._now)
        ours = (each for each in op.unsettled.values() if each.station == desk.author.station)
        self._followed = [message for message in ours if self._is_due(message)]
        if any(message.state == UNKNOWN for message in self._followed):
            self._known = {message.provider_id for message in op.messages.values()}

    def look(self, found: Callable[[Find], None]) -> None:
        twilio = self._twilio = self._twilio or self._access.twilio(self._stop)
        self._fetch_replies(twilio, found)
        results = []
        try:
            for message in self._followed:
                result = self._fate_of(message, twilio)
                self._asked[message.id] = self._now
                if result and result.result != message.state:
                    results.append(result)
        finally:
            if results:
                found(partial(_record, results))

    def close(self) -> None:
        twilio = self._twilio
        self._twilio = None
        if twilio:
            twilio.close()

    def _is_due(self, message: Message) -> bool:
        if message.said.channel != TEXT or message.state not in (SENT, UNKNOWN) or message.id == self._in_hand():
            return False
        asked = self._asked.get(message.id)
        return asked is None or abs(self._now - asked) >= (self._now - message.since) / _AGE_TO_INTERVAL

    def _fetch_replies(self, twilio: "Twilio", found: Callable[[Find], None]) -> None:
        from stormdesk.app.replies import take_text

        def take(text: "Text", at: datetime, desk: Desk) -> Outcome:
            return take_text(desk, text.sender or "", text.body or "", at, text.sid)

        assert self._since
        for text in twilio.received(self._since):
            if text.at:
                self._since = max(self._since, min(text.at, self._now) - CLOCKS_DIFFER)
            if text.sid not in self._taken:
                self._taken.add(text.sid)
                found(partial(take, text, text.at or self._now))

    def _fate_of(self, message: Message, twilio: "Twilio") -> MessageResult | None:
        if message.provider_id:
            text = twilio.look_up(message.provider_id)
        else:
            text = self._found_among_the_sent(message, twilio)
        return result_of(message.id, text) if text else None

    def _found_among_the_sent(self, message: Message, twilio: "Twilio") -> "Text | None":
        """If it is not there it stays unknown, since Twilio's list may be behind."""
        if message.attempted is None or not textable(message.said.address):
            return None
        for text in twilio.sent_to(message.said.address, message.attempted - _LEEWAY):
            # A trial account puts words of its own in front.
            if text.sid not in self._known and (text.body or "").endswith(message.said.words):
                self._known.add(text.sid)
                return text
        return None


def _record(results: list[MessageResult], desk: Desk) -> Outcome:
    def plan(ctx: Context) -> Outcome:
        """Another process may have recorded the same meanwhile."""
        unsettled = ctx.op.unsettled
        new = [each for each in results if each.message in unsettled and unsettled[each.message].state != each.result]
        return ctx.outcome("", *new)

    return desk.write(plan, FEED)
