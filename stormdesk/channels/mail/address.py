"""Where a mailbox is."""

from urllib.parse import unquote, urlsplit

import msgspec

from stormdesk.channels.failures import BadAddress

_PORTS = {"imaps": 993, "imap": 143}
_EXAMPLE = "Write it like imaps://pages@example.org@imap.example.org/INBOX."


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
