"""IMAPClient on a socket that can be cut, with a limit on what is read, and an IDLE that misses nothing."""

import imaplib
import socket
import time
from contextlib import suppress

from imapclient import IMAPClient

from stormdesk.channels import failures, security
from stormdesk.channels.line import Line
from stormdesk.channels.mail.address import MailAddress

MOST_BYTES = 20 * 10**6  # in answer to one command

_PIECE = 2**16  # bytes


class Wire(imaplib.IMAP4):
    """The connection under IMAPClient. It has its own buffer, so that it can tell whether anything is unread."""

    def __init__(self, address: MailAddress, line: Line, silent_seconds: float) -> None:
        self._address = address
        self._line = line
        self._silent_seconds = silent_seconds
        self._unread = bytearray()
        self._bytes_left = MOST_BYTES
        self._count: object = None  # of the folder's messages, as the server last gave it
        super().__init__(address.host, address.port)

    def _create_socket(self, _timeout: float | None = None) -> socket.socket:
        try:
            connected = socket.create_connection((self.host, self.port), self._silent_seconds)
        except (OSError, UnicodeError):
            raise failures.unreachable(self.host) from None
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._line.hold(connected)
        if not self._address.tls:
            return connected
        with connected:
            return security.tls_context().wrap_socket(connected, server_hostname=self.host)

    def send(self, data: bytes) -> None:  # type: ignore[override]
        self._bytes_left = MOST_BYTES
        super().send(data)

    def read(self, size: int) -> bytes:
        while len(self._unread) < size:
            self._receive()
        data = bytes(self._unread[:size])
        del self._unread[:size]
        return data

    def readline(self) -> bytes:
        while b"\n" not in self._unread:
            self._receive()
        return self.read(self._unread.index(b"\n") + 1)

    def _receive(self) -> None:
        data = self.sock.recv(_PIECE)
        if not data:
            raise failures.broken(self.host)
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise failures.too_large(self.host, MOST_BYTES)
        self._unread += data

    def start_tls(self) -> None:
        """Whatever follows the server's consent in the clear could be anyone's, so it is thrown away."""
        status, _ = self._simple_command("STARTTLS")
        if status != "OK":
            raise failures.Untrusted(f"{self.host} would not start encryption, so the password was not sent.")
        self._unread.clear()
        self.sock = security.tls_context().wrap_socket(self.sock, server_hostname=self.host)
        self._get_capabilities()

    def has_news(self) -> bool:
        """Whether the server has announced mail, in passing or in IDLE, since the news was last forgotten."""
        counts = self.untagged_responses.get("EXISTS", [])
        if "EXPUNGE" in self.untagged_responses:
            return bool(counts)
        # Some servers repeat the count at every turn, changed or not.
        return any(count != self._count for count in counts)

    def forget_news(self) -> None:
        self._count = self.untagged_responses.get("EXISTS", [self._count])[-1]
        if "EXPUNGE" in self.untagged_responses:
            self._count = None
        self.untagged_responses.clear()

    def listen(self, seconds: float) -> bool:
        """One round of IDLE, until there is news or the time is up. False if the server refuses it.

        IMAPClient's own fails on news that precedes the go-ahead, overlooks news that arrives with it, and
        takes a closed connection for a quiet one.
        """
        # Some servers announce only what arrives during IDLE. A NOOP just ahead of it brings out the rest.
        noop = self._command("NOOP")
        idle = self._command("IDLE")
        while self._get_response() is not None:
            if self.tagged_commands[idle]:
                self.tagged_commands.clear()
                return False
        deadline = time.monotonic() + seconds
        while not self.has_news() and self._hears_by(deadline):
            self._get_response()
            self._check_bye()
        self.send(b"DONE\r\n")
        self._command_complete("NOOP", noop)
        self._command_complete("IDLE", idle)
        return True

    def poll(self, seconds: float) -> None:
        """Rests, and then asks for news. It rests on the socket, so that a closed connection ends the rest."""
        self._hears_by(time.monotonic() + seconds)
        self.noop()

    def _hears_by(self, deadline: float) -> bool:
        """Whether there is something to read before that time."""
        seconds = deadline - time.monotonic()
        if seconds > 0 and not self._unread:
            self.sock.settimeout(seconds)
            with suppress(TimeoutError):
                self._receive()
            self.sock.settimeout(self._silent_seconds)
        return seconds > 0 and bool(self._unread)


class Client(IMAPClient):  # type: ignore[misc]
    """IMAPClient, speaking through a wire that is already connected."""

    def __init__(self, wire: Wire) -> None:
        self.wire = wire
        super().__init__(wire.host, wire.port, ssl=False, timeout=wire.sock.gettimeout())
        self.normalise_times = False
        wire.debug = 0  # Its trace would hand the password to any logger.

    def _create_IMAP4(self) -> Wire:
        return self.wire
