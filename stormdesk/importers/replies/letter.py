"""Opening an e-mail that may answer one of ours: whose it is, what it says, and whether a machine wrote it."""

import email
import hashlib
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from email.message import Message

from stormdesk.commands.replies.incoming import Incoming
from stormdesk.importers.pages.mail import open_mail
from stormdesk.importers.replies.bounces import delivery_report
from stormdesk.importers.replies.quoting import html_with_quote_marks, without_quotes
from stormdesk.importers.replies.signatures import without_signature
from stormdesk.model.messages.facts import EMAIL

_MOST_BYTES = 1_000_000
_MOST_PARTS = 100
_LONGEST_TEXT = 200_000  # characters
_LONGEST_DELIVERY = timedelta(hours=4)  # an earlier date is likelier to be a wrong clock
_AUTOMATIC_HEADERS = ("X-Autoreply", "X-Autorespond", "X-Auto-Reply", "X-MS-Exchange-Inbox-Rules-Loop")
_AUTOMATIC_SUBJECT = re.compile(
    r"(?:\[[^\]]{0,20}\]\W*)?(?:auto(?:matic|mated)?[ -]?(?:reply|response)|out of (?:the )?office|auto:"
    r"|read:|not read:|delivered:|relayed:|return receipt|respuesta autom)",
    re.IGNORECASE,
)
_ANSWERING = re.compile(r"(?:\[[^\]]{0,20}\]\W*)?(?:re|fwd?|aw)\s?:", re.IGNORECASE)


def open_letter(raw: bytes, received: datetime) -> Incoming:
    """Any bytes can be opened. `received` is when the mailbox took them in."""
    raw = raw[:_MOST_BYTES]
    mail = open_mail(raw)
    # Parts within parts take the parser a time that grows with the square of their depth.
    is_too_deep = len(re.findall(rb"(?i)boundary\s*=|message/rfc822", raw)) > _MOST_PARTS
    message = email.message_from_bytes(re.split(rb"\n\r?\n", raw, maxsplit=1)[0] if is_too_deep else raw)
    text = _body(message)
    words = without_signature(without_quotes(text))
    if not words and not _ANSWERING.match(mail.subject):
        words = mail.subject
    report = delivery_report(message, mail.sender, mail.subject, text)
    return Incoming(
        channel=EMAIL,
        sender=mail.sender,
        words=words,
        at=_written(mail.sent, received),
        provider_id=f"{mail.sender} {mail.message_id or hashlib.sha256(raw).hexdigest()}",
        subject=mail.subject,
        whole="\n".join((mail.subject, *_header(message, "In-Reply-To", "References"), *_texts(message, mail.bodies))),
        is_automatic=report is not None or _is_automatic(message, mail.subject),
        failure=report or "",
        has_attachment=any(part.get_content_disposition() == "attachment" for part in _own_parts(message)),
    )


def _written(stated: datetime | None, received: datetime) -> datetime:
    """Mail that was held up must not pass for newer than it is, and no sender can date one ahead."""
    if stated and received - _LONGEST_DELIVERY <= stated <= received:
        return stated
    return received


def _header(message: Message, *names: str) -> list[str]:
    return [str(value) for name in names for value in message.get_all(name, [])]


def _texts(message: Message, bodies: tuple[str, ...]) -> Iterator[str]:
    """Everywhere else that our code may be: a bounce has it in the headers of the message that it returns."""
    yield from bodies
    for part in list(message.walk())[1:]:
        yield from _header(part, "Message-ID", "Subject", "Original-Message-ID")


def _is_automatic(message: Message, subject: str) -> bool:
    submitted = [value.strip().lower() for value in _header(message, "Auto-Submitted")]
    precedence = [value.strip().lower() for value in _header(message, "Precedence", "X-Precedence")]
    return bool(
        any(not value.startswith("no") for value in submitted)
        or {"auto_reply", "bulk", "junk"}.intersection(precedence)
        or _header(message, *_AUTOMATIC_HEADERS)
        or message.get_content_type() == "multipart/report"
        or _AUTOMATIC_SUBJECT.match(subject)
    )


def _own_parts(message: Message) -> Iterator[Message]:
    """Its parts, without those of any message that is attached to it."""
    if message.get_content_maintype() != "multipart" or not message.is_multipart():
        yield message
        return
    for part in message.get_payload():
        if isinstance(part, Message):
            yield from _own_parts(part)


def _body(message: Message) -> str:
    """The HTML form is the better, since the plain form that is made from it often loses the marks of quoting."""
    inline = [part for part in _own_parts(message) if part.get_content_disposition() != "attachment"]
    for part in inline:
        if part.get_content_type() == "text/html":
            text = html_with_quote_marks(_decoded(part))
            if text.strip():
                return text
    return "\n".join(_decoded(part) for part in inline if part.get_content_type() == "text/plain")


def _decoded(part: Message) -> str:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return ""
    try:
        text = content.decode(part.get_content_charset() or "utf-8")
    except (LookupError, ValueError):
        text = content.decode("cp1252", "replace")
    return text[:_LONGEST_TEXT].replace("\r\n", "\n").replace("\xa0", " ")
