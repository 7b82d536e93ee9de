"""Where a mailbox or an outgoing mail server is, and what an e-mail address may be."""

import re
from urllib.parse import unquote, urlsplit

import msgspec

from stormdesk.channels.failures import BadAddress
from stormdesk.model.region.reach import is_email

_PORTS = {"imaps": 993, "imap": 143}
_EXAMPLE = "Write it like imaps://pages@example.org@imap.example.org/INBOX."
_OUTGOING_PORTS = {"smtps": 465, "smtp": 587}
_OUTGOING_EXAMPLE = "Write it like smtps://alerts@example.org@smtp.example.org."


class MailAddress(msgspec.Struct, frozen=True):
    """A folder of an account on a mail server. With `tls` the connection is encrypted from its first byte."""

    host: str
    port: int
    tls: bool
    user: str
    folder: str


def read_address(url: str) -> tuple[MailAddress, str]:
    """The address in imap[s]://USER[:PASSWORD]@HOST[:PORT][/FOLDER], and its password if it has one."""
    try:
        parts = urlsplit(url.strip(), allow_fragments=False)
        port = parts.port or _PORTS[parts.scheme]
    except (ValueError, KeyError):
        raise BadAddress(f"That is not a mailbox's address. {_EXAMPLE}") from None
    if parts.scheme not in _PORTS or not parts.hostname:
        raise BadAddress(f"That is not a mailbox's address. {_EXAMPLE}")
    user = unquote(parts.username or "")
    folder = unquote(parts.path).strip("/") or "INBOX"
    if not user or not (user + folder).isprintable():
        raise BadAddress(f"The mailbox's address needs the account's name before the server's. {_EXAMPLE}")
    return MailAddress(parts.hostname, port, parts.scheme == "imaps", user, folder), unquote(parts.password or "")


class OutgoingServer(msgspec.Struct, frozen=True):
    """An SMTP server, and the account on it if it needs one."""

    host: str
    port: int
    tls: bool
    user: str


def read_outgoing(url: str) -> tuple[OutgoingServer, str]:
    """The server in smtp[s]://[USER[:PASSWORD]@]HOST[:PORT], and its password if it has one."""
    refusal = BadAddress(f"That is not an outgoing mail server's address. {_OUTGOING_EXAMPLE}")
    try:
        parts = urlsplit(url.strip(), allow_fragments=False)
        usual_port = _OUTGOING_PORTS[parts.scheme]
        port = parts.port or usual_port
    except (ValueError, KeyError):
        raise refusal from None
    user = unquote(parts.username or "")
    if not parts.hostname or not user.isprintable() or parts.path.strip("/") or parts.query:
        raise refusal
    return OutgoingServer(parts.hostname, port, parts.scheme == "smtps", user), unquote(parts.password or "")


def is_one_address(text: str) -> bool:
    """Whether it is one bare e-mail address. Such text can add no header, command or second recipient."""
    dotted = re.sub(r"@localhost\Z", "@localhost.invalid", text)  # A server on this computer may have no domain.
    return is_email(dotted) and "=?" not in text
