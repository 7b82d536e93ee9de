"""What hands a message to its channel. A carrier is opened, and sends, on a worker's thread."""

from datetime import datetime
from threading import Event
from typing import TYPE_CHECKING, Protocol

from stormdesk.app.messages.access import Access
from stormdesk.model.messages.facts import DELIVERED, FAILED, OPTED_OUT, SENT, MessageQueued, MessageResult

if TYPE_CHECKING:
    from stormdesk.channels.mail.sending import MailSender
    from stormdesk.channels.text.twilio import Text, Twilio


class Carrier(Protocol):
    """One connection, on which messages are sent one at a time."""

    def open(self) -> None:
        """Shows that the server can be reached and takes the login. It sends nothing."""

    def send(self, said: MessageQueued, agency: str, now: datetime) -> MessageResult:
        """Fails as the channel does."""

    def close(self) -> None:
        """It is for the desk's thread, and does not block."""


class MailCarrier:
    """The carrier of e-mail."""

    def __init__(self, access: Access, stop: Event) -> None:
        self._access = access
        self._stop = stop
        self._sender: MailSender | None = None
        self._reply_to = ""

    def open(self) -> None:
        from stormdesk.app.messages.entering import mailbox_address

        mailbox = mailbox_address(self._access.accounts)
        if mailbox.lower() != self._access.accounts.sender.lower():
            self._reply_to = mailbox
        self._sender = self._access.mail_sender(self._stop)
        self._sender.open()

    def send(self, said: MessageQueued, agency: str, now: datetime) -> MessageResult:
        from stormdesk.channels.mail.outgoing import OutgoingMail

        assert self._sender
        mail = OutgoingMail(
            sender=self._access.accounts.sender,
            sender_name=agency,
            reply_to=self._reply_to,
            to=said.address,
            subject=said.subject,
            body=said.words,
            token=f"{said.code}.{said.message}",  # A bounce or a reply quotes it, and so carries the code.
            written=now,
        )
        self._sender.send(mail)
        return MessageResult(said.message, SENT, mail.message_id)

    def close(self) -> None:
        if self._sender:
            self._sender.close()


class TextCarrier:
    """The carrier of texts."""

    def __init__(self, access: Access, stop: Event) -> None:
        self._access = access
        self._stop = stop
        self._twilio: Twilio | None = None

    def open(self) -> None:
        self._twilio = self._access.twilio(self._stop)
        self._twilio.open()

    def send(self, said: MessageQueued, agency: str, now: datetime) -> MessageResult:
        assert self._twilio
        return result_of(said.message, self._twilio.send(said.address, said.words, (said.stale - now).total_seconds()))

    def close(self) -> None:
        if self._twilio:
            self._twilio.close()


def result_of(message_id: str, text: "Text") -> MessageResult:
    """What Twilio's record of a text means for its message."""
    if text.has_failed:
        return MessageResult(message_id, OPTED_OUT if text.opted_out else FAILED, text.sid, text.why_it_failed)
    return MessageResult(message_id, DELIVERED if text.is_delivered else SENT, text.sid)
