"""What stands in for the courier in a drill: messages seem to leave, and made-up replies go to the real reader."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from email.message import EmailMessage
from email.utils import format_datetime

from msgspec import Struct

from stormdesk.app.replies import take_mail, take_text
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.messages.carrying import drop_stale
from stormdesk.desk import Desk
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import DELIVERED, EMAIL, FAILED, SENT, WAITING, MessageResult
from stormdesk.model.messages.message import OUT, Message
from stormdesk.model.phrases import with_detail
from stormdesk.rules.messages import role_play
from stormdesk.rules.messages.sending import why_stale

_SIMULATED = "simulated"
_SECONDS_TO_LEAVE = 2
_SECONDS_TO_ARRIVE = 6


class _Event(Struct, frozen=True):
    """One thing that is to happen to a message: a result, or else a reply."""

    due: datetime
    message_id: str
    result: str = ""
    reply_number: int = 0


class Simulation:
    """It opens no connection. What has happened is read from the journal, so a second one repeats nothing."""

    def __init__(self) -> None:
        self._coming: list[_Event] = []  # the soonest first
        self._planned: set[tuple[str, int]] = set()  # with its clock, since a withdrawn message's id is used again

    def next_due(self, desk: Desk) -> datetime | None:
        self._plan(desk)
        return self._coming[0].due if self._coming else None

    def turn(self, desk: Desk) -> list[str]:
        """Does whatever is due by the desk's clock, and says what happened."""
        self._plan(desk)
        news = []
        while self._coming and self._coming[0].due <= desk.clock():
            news.append(_happen(desk, self._coming[0]))
            del self._coming[0]  # only now, so that a write that failed is tried again
        return list(filter(None, news))

    def _plan(self, desk: Desk) -> None:
        if not desk.op.setup.drill:
            return
        new = [message for message in desk.op.messages.values() if (message.id, message.clock) not in self._planned]
        if not new:
            return
        ctx = desk.context()
        for message in new:
            self._planned.add((message.id, message.clock))
            if message.station == ctx.station and message.said.file == ctx.file:
                self._coming += _events(message, ctx)
        self._coming.sort(key=lambda event: event.due)


def _events(message: Message, ctx: Context) -> Iterator[_Event]:
    def after(seconds: int) -> datetime:
        return message.queued + timedelta(seconds=seconds)

    yield _Event(after(_SECONDS_TO_LEAVE), message.id, SENT)
    if role_play.fails(message, ctx.op):
        yield _Event(after(_SECONDS_TO_ARRIVE), message.id, FAILED)
        return
    if message.said.channel != EMAIL:
        yield _Event(after(_SECONDS_TO_ARRIVE), message.id, DELIVERED)
    if message.state == WAITING or ctx.now < message.said.stale:  # Nobody answers last week's drill.
        for number, seconds in enumerate(role_play.seconds_to_replies(message, ctx.op)):
            yield _Event(after(seconds), message.id, reply_number=number)


def _happen(desk: Desk, event: _Event) -> str:
    if event.result:
        return desk.write(lambda ctx: _result(ctx, event), FEED).message
    message = desk.op.messages.get(event.message_id)
    if message is None or message.state not in OUT:
        return ""
    words = role_play.reply_to(message, event.reply_number, desk.op)
    if not words:
        return ""
    reply_id = f"{_SIMULATED}.{message.id}.{event.reply_number}"
    now = desk.clock()
    if message.said.channel == EMAIL:
        return take_mail(desk, _as_mail(message, words, reply_id, now), now).message
    return take_text(desk, message.said.address, words, now, reply_id).message


def _result(ctx: Context, event: _Event) -> Outcome:
    message = ctx.op.messages.get(event.message_id)
    state_before = WAITING if event.result == SENT else SENT
    if message is None or message.state != state_before:
        return Outcome("")
    if message.state == WAITING and why_stale(message, ctx.op, ctx.now):
        return drop_stale(ctx)
    result = MessageResult(message.id, event.result, why=_SIMULATED)
    return ctx.outcome(with_detail(f"{message.said.label}: {result.result}", result.why), result)


def _as_mail(message: Message, words: str, reply_id: str, now: datetime) -> bytes:
    """The reply as a mail program would write it, with a signature and our own words quoted."""
    mail = EmailMessage()
    mail["From"] = message.said.address
    mail["Subject"] = f"Re: {message.said.subject}"
    mail["Date"] = format_datetime(now)
    mail["Message-ID"] = f"<{reply_id}@example.org>"
    quoted = "".join(f"> {line}\n" for line in message.said.words.splitlines())
    mail.set_content(f"{words}\n\n-- \nSimulated for the drill\n\n{quoted}")
    return mail.as_bytes()
