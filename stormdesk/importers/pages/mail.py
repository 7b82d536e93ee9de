"""Opening an e-mail: who sent it, when, and the texts that may be its page."""

import email
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from email.errors import MessageError
from email.header import decode_header
from email.message import Message
from email.utils import getaddresses, parsedate_to_datetime

from msgspec import Struct

from stormdesk.importers.tables.decoding import decode, wide_encoding_of
from stormdesk.importers.tables.markup.html_text import html_text
from stormdesk.model.errors import Refusal

MOST_BYTES = 10_000_000
_LONGEST_HEADER = 1000
_LONGEST_COMMENTED = 300  # the parser of addresses calls itself for each bracket
_MOST_PARTS = 40
_MOST_BOUNDARIES = 200
_YEARS = range(1990, 2200)
_HEADER = re.compile(rb"^([\w-]{2,60}):", re.MULTILINE)
_MAIL_HEADERS = {b"from", b"to", b"subject", b"date"}
_MACHINE_HEADERS = {b"message-id", b"mime-version", b"content-type", b"received", b"return-path"}
_LONGEST_MARKUP = 500_000  # characters
_TAG = re.compile(
    r"</?(?:html|body|table|tr|td|div|p|br|pre|span|font|b|dl|dt|dd|li|h\d)(?:\s[^<>]{0,300})?/?>", re.IGNORECASE
)
_TEXT_ENDINGS = (".txt", ".htm", ".html")


class Mail(Struct, frozen=True):
    """A message, or a text that came by itself."""

    bodies: tuple[str, ...]  # its plain and HTML forms, and then its attachments
    sender: str = ""
    sent: datetime | None = None
    subject: str = ""
    message_id: str = ""
    unopened: tuple[str, ...] = ()  # the names of attachments that are not text


def is_message(data: bytes) -> bool:
    """Whether the bytes begin with an e-mail's headers. A page's own labels may be "From" and "Date" too."""
    head = re.split(rb"\n\r?\n", _narrow(data[:100_000]), maxsplit=1)[0]
    if not _HEADER.match(head) and not head.startswith(b"From "):
        return False
    names = {name.lower() for name in _HEADER.findall(head)}
    if names & {b"message-id", b"mime-version", b"content-type", b"return-path"}:
        return True
    is_all_headers = all(name in _MAIL_HEADERS | _MACHINE_HEADERS or b"-" in name for name in names - {b"cc"})
    return is_all_headers and b"from" in names and len(names) > 1


def open_mail(data: bytes) -> Mail:
    if not is_message(data):
        return Mail((as_text(_decoded(data[:MOST_BYTES], None)),))
    data = _narrow(data[:MOST_BYTES])
    # Parts within parts take the parser a time that grows with the square of their depth.
    if data.lower().count(b"boundary=") + data.lower().count(b"message/rfc822") > _MOST_BOUNDARIES:
        data = re.sub(rb"(?i)multipart/|message/rfc822", b"text/", data)
    message = email.message_from_bytes(data)
    bodies = []
    unopened = []
    for heading, part in list(_parts(message, ""))[:_MOST_PARTS]:
        name = _unfolded(part.get_filename() or "")
        if part.get_content_maintype() == "text" or name.lower().endswith(_TEXT_ENDINGS):
            bodies.append(heading + _text_of(part))
        elif name and part.get_content_maintype() != "image":
            unopened.append(name)
    return Mail(
        bodies=tuple(body for body in bodies if body.strip()) or ("",),
        sender=address_in(_header(message, "From", decoded=False)),
        sent=mail_date(_header(message, "Date")),
        subject=_header(message, "Subject"),
        message_id=_header(message, "Message-ID"),
        unopened=tuple(unopened),
    )


def address_in(header: str) -> str:
    """The one address that a From header gives, in lower case. What its display name says is not believed."""
    addresses = [address for _, address in getaddresses([header[:_LONGEST_COMMENTED]]) if "@" in address]
    if len(addresses) == 1:
        return addresses[0].casefold()
    return ""


def as_text(text: str) -> str:
    """The text itself, or what it shows if it is HTML."""
    if len(_TAG.findall(text[:5000])) >= 2:
        return _text_of_html(text)
    return text


def _text_of_html(markup: str) -> str:
    try:
        return html_text(markup[:_LONGEST_MARKUP])
    except Refusal:
        return re.sub(r"<[^<>]{0,500}>", " ", markup[:_LONGEST_MARKUP])


def _narrow(data: bytes) -> bytes:
    """A saved message as a mail server would give it, although an editor has saved it again."""
    wide = wide_encoding_of(data[:1000])
    if wide:
        data = data.decode(wide, "replace").encode(errors="replace")
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    return data.removeprefix(b"\xef\xbb\xbf").lstrip()


def _parts(message: Message, heading: str) -> Iterator[tuple[str, Message]]:
    """Each part that has content. One in an attached message comes with that message's headers, as if forwarded."""
    if not message.is_multipart():
        yield heading, message
        return
    for part in message.get_payload():
        if not isinstance(part, Message):
            continue
        if message.get_content_type() == "message/rfc822":
            heading = "".join(f"{name}: {_header(part, name)}\n" for name in ("From", "Date", "Subject")) + "\n"
        yield from _parts(part, heading)


def _text_of(part: Message) -> str:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return ""
    text = _decoded(content, part.get_content_charset())
    if part.get_content_subtype() == "html":
        return _text_of_html(text)
    if str(part.get_param("format", "")).lower() == "flowed":
        joint = "" if str(part.get_param("delsp", "")).lower() == "yes" else " "
        text = re.sub(r"(?<!^--) \r?\n(?![\r\n>])", joint, text, flags=re.MULTILINE)
    return as_text(text)


def _decoded(content: bytes, charset: str | None) -> str:
    """Mail systems often name the wrong character set, and then it is guessed as a file's is."""
    if charset:
        try:
            return content.decode(charset.replace("iso-8859-1", "cp1252"))
        except (LookupError, ValueError):
            pass
    try:
        text, _ = decode(content)
    except Refusal:
        return content.decode("ascii", "replace")
    return text


def _header(message: Message, name: str, *, decoded: bool = True) -> str:
    for key, value in message.raw_items():
        if key.lower() == name.lower():
            written = _decoded(str(value)[:_LONGEST_HEADER].encode(errors="surrogateescape"), "utf-8")
            if decoded:
                return _unfolded(written)
            return " ".join(written.split())
    return ""


def _unfolded(header: str) -> str:
    """A header on one line, with its encoded words spelled out."""
    try:
        chunks = decode_header(header)
    except (MessageError, ValueError):
        chunks = [(header, None)]
    texts = [chunk if isinstance(chunk, str) else _decoded(chunk, charset) for chunk, charset in chunks]
    return " ".join("".join(texts).split())


def mail_date(header: str) -> datetime | None:
    try:
        sent = parsedate_to_datetime(header)
    except (ValueError, OverflowError):
        return None
    if sent.year not in _YEARS:
        return None
    if sent.tzinfo:
        return sent
    return sent.replace(tzinfo=UTC)
