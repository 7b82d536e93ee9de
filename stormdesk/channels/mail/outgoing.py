"""One e-mail on its way out, made so that nothing typed can become a header or a recipient."""

import quopri
import re
from datetime import datetime
from email.header import Header
from email.utils import format_datetime, formataddr

from msgspec import Struct

from stormdesk.channels.failures import Rejected
from stormdesk.channels.mail.address import is_one_address

MOST_BYTES = 500_000

_LONGEST_SUBJECT = 200
_LONGEST_NAME = 40
_LONGEST_LINE = 900  # SMTP allows 998
_LINE_END = "\r\n"


class OutgoingMail(Struct, frozen=True, kw_only=True):
    """A plain-text e-mail to one recipient."""

    sender: str
    sender_name: str = ""
    reply_to: str = ""
    to: str
    subject: str
    body: str
    token: str  # unique to it, for its Message-ID
    written: datetime

    @property
    def message_id(self) -> str:
        token = ".".join(re.findall(r"[A-Za-z0-9-]+", self.token))
        return f"<{token}@{self.sender.rpartition('@')[2]}>"

    def as_bytes(self) -> bytes:
        """Raises Rejected if it cannot be sent as it is."""
        for address in (self.sender, self.reply_to or self.sender, self.to):
            if not is_one_address(address):
                raise Rejected(f'"{_one_line(address, _LONGEST_SUBJECT)}" is not one e-mail address.')
        encoding, body = _encoded(self.body)
        # A person sent it and wants an answer, so it has no Auto-Submitted, which would have it filed as a robot's.
        headers = {
            "From": formataddr((_one_line(self.sender_name, _LONGEST_NAME), self.sender)),
            "Reply-To": self.reply_to,
            "To": self.to,
            "Subject": _subject(self.subject),
            "Date": format_datetime(self.written),
            "Message-ID": self.message_id,
            "X-Auto-Response-Suppress": "OOF, AutoReply",
            "MIME-Version": "1.0",
            "Content-Type": 'text/plain; charset="utf-8"',
            "Content-Transfer-Encoding": encoding,
        }
        lines = [f"{name}: {value}" for name, value in headers.items() if value]
        data = _LINE_END.join([*lines, "", *body, ""]).encode("ascii")
        if len(data) > MOST_BYTES:
            raise Rejected(f"It is over the limit of {MOST_BYTES // 1000} KB for an e-mail.")
        return data


def _one_line(text: str, longest: int) -> str:
    """Text that looks like an encoded word is broken up, since a reader would decode it, line ends and all."""
    printable = "".join(filter(str.isprintable, " ".join(text.split())))
    return printable.replace("=?", "= ?")[:longest]


def _subject(text: str) -> str:
    subject = _one_line(text, 2 * _LONGEST_SUBJECT)
    if subject.isascii():
        return subject
    return Header(subject, "utf-8", header_name="Subject").encode(linesep=_LINE_END)


def _encoded(body: str) -> tuple[str, list[str]]:
    """The transfer encoding and the lines. Plain text is left as it is, for pagers that decode nothing."""
    lines = body.replace("\0", "").splitlines()
    if body.isascii() and all(len(line) <= _LONGEST_LINE for line in lines):
        return "7bit", lines
    quoted = quopri.encodestring("\n".join(lines).encode(errors="replace"))
    return "quoted-printable", quoted.decode("ascii").split("\n")
