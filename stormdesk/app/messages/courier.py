"""The courier, which sends what this desk has in its outbox and brings back whatever comes of it."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
from threading import Event

from stormdesk.app.messages.access import Access
from stormdesk.app.messages.carriers import MailCarrier, TextCarrier
from stormdesk.app.messages.errand import Pause
from stormdesk.app.messages.lane import Lane
from stormdesk.app.messages.listening import Listener
from stormdesk.app.messages.mail_inbox import MailInbox
from stormdesk.app.messages.text_inbox import TextInbox
from stormdesk.commands.messages.carrying import drop_stale, to_send
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.errors import StorageFailure
from stormdesk.model.messages.facts import EMAIL, TEXT, channel_words
from stormdesk.model.phrases import counted

_SECONDS_TO_FINISH = 2


class Courier:
    """It is used from the desk's thread, and only `close` ever waits.

    Its workers call `wake`, on their own threads, when it is worth another turn.
    """

    def __init__(self, access: Access, wake: Callable[[], None]) -> None:
        self.accounts = access.accounts
        self.lanes: list[Lane] = []
        self.listeners: list[Listener] = []
        self._is_first_look = True
        self._has_waiting = True  # until it is known not to
        stop = self._stop = Event()
        if self.accounts.number:
            asked = Pause()
            texts = Lane(TEXT, partial(TextCarrier, access, stop), asked, wake)
            self.lanes.append(texts)
            self.listeners.append(Listener(TEXT, TextInbox(access, stop, lambda: texts.in_hand), asked, wake))
        if self.accounts.smtp:
            self.lanes.append(Lane(EMAIL, partial(MailCarrier, access, stop), Pause(), wake))
        if self.accounts.imap:
            self.listeners.append(Listener(EMAIL, MailInbox(access, stop), Pause(), wake))

    @property
    def is_sending(self) -> bool:
        return any(lane.is_at_work for lane in self.lanes)

    @property
    def has_more_to_write(self) -> bool:
        return any(listener.has_more_to_write for listener in self.listeners)

    def turn(self, desk: Desk, may_look: bool = True, outbox_changed: bool = True) -> list[str]:
        """Does whatever is due, and says what came in. After a StorageFailure, a later turn writes the same again."""
        if outbox_changed or self._has_waiting or self.is_sending:
            self.send(desk)
        # The first look has much to import, which would slow the messages that are going out.
        is_hurried = any(lane.is_at_work and not lane.setback.why for lane in self.lanes)
        return self.listen(desk, may_look and not (is_hurried and self._is_first_look))

    def send(self, desk: Desk) -> None:
        if desk.op.setup.drill:
            return
        self._has_waiting = True
        if drop_stale(desk.context()).drafts:
            desk.write(drop_stale, FEED)
        for lane in self.lanes:
            lane.turn(desk)
        self._has_waiting = self.is_sending or bool(to_send(desk.context()))

    def listen(self, desk: Desk, may_look: bool = True) -> list[str]:
        if desk.op.setup.drill:
            return []
        self._is_first_look = self._is_first_look and not may_look
        news = [listener.turn(desk, may_look) for listener in self.listeners]
        return list(filter(None, news))

    def troubles(self, desk: Desk, patience: timedelta = timedelta()) -> list[str]:
        """What is not going out or coming in, and why. `patience` allows for another program to do the sending."""
        ctx = desk.context()
        waiting = to_send(ctx) if self._has_waiting else []
        counts = Counter(message.said.channel for message in waiting)
        faults = [
            f"A reply by {channel_words(listener.channel)} could not be taken: look for it yourself. {listener.fault}"
            for listener in self.listeners
            if listener.fault
        ]
        if self._is_offline:
            return [_offline_words(counts), *faults]
        overdue = {message.said.channel for message in waiting if ctx.now - message.queued >= patience}
        causes = {channel: f"Sending {channel_words(channel)}s is not set up on this computer." for channel in overdue}
        causes |= {lane.channel: lane.setback.why for lane in self.lanes}
        troubles = [
            f"{counted(count, channel_words(channel))} NOT sent yet. {causes[channel]}"
            for channel, count in sorted(counts.items())
            if causes.get(channel)
        ]
        for listener in self.listeners:
            way = channel_words(listener.channel)
            if listener.setback.why:
                troubles.append(f"Replies by {way} are not being read. {listener.setback.why}")
        return troubles + faults

    @property
    def _is_offline(self) -> bool:
        """One server that cannot be reached may only be misspelled, so that is told with its name."""
        setbacks = [listener.setback for listener in self.listeners]
        setbacks += [lane.setback for lane in self.lanes if lane.setback.why]
        return len(setbacks) > 1 and all(setback.is_unreachable for setback in setbacks)

    def try_now(self) -> None:
        """Ends every pause but those that a server has asked for."""
        for lane in self.lanes:
            lane.try_now()
        for listener in self.listeners:
            listener.try_now()

    def close(self, desk: Desk) -> None:
        for lane in self.lanes:
            with suppress(StorageFailure):  # The message then shows as unknown, which is all that the file can say.
                lane.finish(desk, _SECONDS_TO_FINISH)
        self._stop.set()
        for listener in self.listeners:
            listener.close()


def _offline_words(waiting: Counter[str]) -> str:
    unsent = " and ".join(counted(count, channel_words(channel)) for channel, count in sorted(waiting.items()))
    if unsent:
        return f"Offline: {unsent} NOT sent yet, and replies are not being read. Use the phone or radio meanwhile."
    return "Offline: replies are not being read."
