"""Sending e-mail over SMTP, and knowing of each failure whether the message may have left."""

import smtplib
import socket
from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Lock

from msgspec import Struct

from stormdesk.channels import failures, security
from stormdesk.channels.failures import Busy, ChannelFailure, Deferred, LoginRefused, Outage, Rejected, Untrusted
from stormdesk.channels.line import Line
from stormdesk.channels.mail.address import OutgoingServer, read_outgoing
from stormdesk.channels.mail.login import sending_advice
from stormdesk.channels.mail.outgoing import OutgoingMail
from stormdesk.model.errors import Refusal

_MOST_ANSWER_BYTES = 2**16
_END_OF_MESSAGE = b"\r\n.\r\n"
_BUSY_SECONDS = 5

# The reply codes of RFC 5321 and RFC 4954
_READY = 220
_SIGNED_IN = 235
_ACCEPTED = (250, 251)
_CLOSING = 421
_MUST_SIGN_IN = 530


class SendLimits(Struct, frozen=True):
    """How long connecting, or sending one message, may take."""

    most_seconds: float = 40
    silent_seconds: float = 20


class _Wire(smtplib.SMTP):
    """smtplib on a socket that can be cut, with a limit on what is read."""

    def __init__(self, server: OutgoingServer, line: Line, silent_seconds: float) -> None:
        self._server = server
        self._line = line
        self.has_handed_over = False  # whether the end of the current message may have been written
        # Given no name of its own, smtplib would wait for DNS to supply one.
        super().__init__(local_hostname="localhost", timeout=silent_seconds)
        self._host = server.host

    def _get_socket(self, host: str, port: int, timeout: float) -> socket.socket:
        try:
            connected = socket.create_connection((host, port), timeout)
        except (OSError, UnicodeError):
            raise failures.unreachable(host) from None
        connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._line.hold(connected)
        prefix = "IPv6:" if connected.family == socket.AF_INET6 else ""
        self.local_hostname = f"[{prefix}{connected.getsockname()[0]}]"
        if not self._server.tls:
            return connected
        with connected:
            return security.tls_context().wrap_socket(connected, server_hostname=host)

    def send(self, data: bytes | str) -> None:  # type: ignore[override]
        if isinstance(data, bytes) and data.endswith(_END_OF_MESSAGE):
            self.has_handed_over = True
        super().send(data)

    def getreply(self) -> tuple[int, bytes]:
        """As smtplib's, which sets no limit on an answer's lines, and hides whether the server was silent."""
        assert self.sock
        self.file = self.file or self.sock.makefile("rb")
        lines = []
        bytes_left = _MOST_ANSWER_BYTES
        while True:
            line = self.file.readline(bytes_left)
            bytes_left -= len(line)
            if not bytes_left:
                raise failures.too_large(self._host, _MOST_ANSWER_BYTES)
            if not line.endswith(b"\n"):
                raise failures.broken(self._host)
            if not line[:3].isdigit():
                raise Outage(f"{self._host} did not answer as an outgoing mail server. Check the address and port.")
            lines.append(line[4:].strip())
            if line[3:4] != b"-":
                return int(line[:3]), b"\n".join(lines)


class MailSender:
    """One connection to an outgoing server. Every method but `close` is for one thread.

    After Rejected or Deferred it can send another message. After any other failure, make a new one.
    """

    def __init__(self, url: str, password: str = "", *, limits: SendLimits | None = None, stop: Event | None = None):
        self.server, in_url = read_outgoing(url)
        self._password = password or in_url
        self._limits = limits or SendLimits()
        self._line = Line(self.server.host, stop)
        self._wire = _Wire(self.server, self._line, self._limits.silent_seconds)
        self._in_use = Lock()
        self._must_reset = False

    def open(self) -> None:
        """Connects and signs in, and sends nothing."""
        if self.server.user and not self._password and not security.is_this_computer(self.server.host):
            raise LoginRefused(f"The account on {self.server.host} needs its password.")
        self._do(self._open)

    def send(self, mail: OutgoingMail) -> None:
        """When it returns, the server has taken the message. Only after Unconfirmed may a failed one have left."""
        data = mail.as_bytes()
        self._wire.has_handed_over = False
        try:
            self._do(lambda: self._send(mail, data))
        except Refusal:
            if self._wire.has_handed_over:
                raise failures.unconfirmed(self.server.host) from None
            raise

    def close(self) -> None:
        """Any thread may call it. It does not block, so it waits for no answer to its goodbye."""
        if self._in_use.acquire(blocking=False):
            with suppress(OSError):
                self._wire.putcmd("QUIT")
            self._in_use.release()
        self._line.cut()
        self._release()

    def _open(self) -> None:
        host = self.server.host
        code, words = self._wire.connect(host, self.server.port)
        if code != _READY:
            raise Busy(f"{host} is not taking mail just now: {self._quoted(code, words)}.", _BUSY_SECONDS)
        self._wire.ehlo_or_helo_if_needed()
        if not self.server.tls:
            self._encrypt()
        if self._password and self._wire.has_extn("auth"):
            self._sign_in()

    def _encrypt(self) -> None:
        """A server on this computer seldom has a certificate to check, so it is spared unless a login needs it."""
        host = self.server.host
        wire = self._wire
        is_local = security.is_this_computer(host)
        if is_local and (wire.has_extn("auth") or not self._password):
            return
        if wire.has_extn("starttls"):
            wire.starttls(context=security.tls_context())
            wire.ehlo_or_helo_if_needed()
        elif self._password and not is_local:
            raise Untrusted(f"{host} offers no encryption on that port, so the password was not sent. Use smtps.")

    def _sign_in(self) -> None:
        host = self.server.host
        if "PLAIN" in self._wire.esmtp_features["auth"].upper().split():
            # Unlike smtplib's login, this carries any character, and spends only one try on a wrong password.
            secret = b64encode(f"\0{self.server.user}\0{self._password}".encode()).decode()
            code, words = self._wire.docmd("AUTH", f"PLAIN {secret}")
        else:
            code, words = self._sign_in_another_way()
        if _is_passing(code):
            raise Busy(f"{host} cannot sign anyone in just now.", _BUSY_SECONDS)
        if code != _SIGNED_IN:
            raise LoginRefused(f"{host} did not accept the name and password. {sending_advice(host, str(words))}")

    def _sign_in_another_way(self) -> tuple[int, bytes]:
        try:
            return self._wire.login(self.server.user, self._password)
        except smtplib.SMTPAuthenticationError as error:
            return error.smtp_code, str(error.smtp_error).encode()
        except (smtplib.SMTPException, UnicodeError):
            raise LoginRefused(f"{self.server.host} has no way to sign in with this name and password.") from None

    def _send(self, mail: OutgoingMail, data: bytes) -> ChannelFailure | None:
        """A refusal of this one message is given back, since to raise it would cut the line."""
        wire = self._wire
        if self._must_reset:
            wire.rset()
        self._must_reset = True
        code, words = wire.docmd("MAIL", f"FROM:<{mail.sender}>")
        if code not in _ACCEPTED:
            raise self._sender_refused(mail, code, words)
        code, words = wire.docmd("RCPT", f"TO:<{mail.to}>")
        if code in _ACCEPTED:
            code, words = self._hand_over(data)
        if code in _ACCEPTED:
            self._must_reset = False
            return None
        if code in (_CLOSING, _MUST_SIGN_IN):
            raise self._sender_refused(mail, code, words)
        if _is_passing(code):
            return Deferred(f"{self.server.host} put it off: {self._quoted(code, words)}.")
        return Rejected(f"{self.server.host} refused it: {self._quoted(code, words)}.")

    def _hand_over(self, data: bytes) -> tuple[int, bytes]:
        try:
            code, words = self._wire.data(data)
        except smtplib.SMTPDataError as error:
            if error.smtp_code in _ACCEPTED:  # It has not yet seen the message that it claims to accept.
                raise
            return error.smtp_code, str(error.smtp_error).encode()
        if code >= 400:
            self._wire.has_handed_over = False
        elif code not in _ACCEPTED:
            raise failures.broken(self.server.host)
        return code, words

    def _sender_refused(self, mail: OutgoingMail, code: int, words: bytes) -> ChannelFailure:
        host = self.server.host
        if _is_passing(code):
            return Busy(f"{host} is not taking mail just now: {self._quoted(code, words)}.", _BUSY_SECONDS)
        if code == _MUST_SIGN_IN:
            return LoginRefused(f"{host} needs a name and password before it sends mail.")
        return LoginRefused(f"{host} will not send mail from {mail.sender}: {self._quoted(code, words)}.")

    def _quoted(self, code: int, words: bytes) -> str:
        return security.quoted(f"{code} {words.decode(errors='replace')}", [self._password])

    def _do(self, work: Callable[[], ChannelFailure | None]) -> None:
        try:
            refusal = self._line.within(self._limits.most_seconds, lambda: self._guarded(work))
        finally:
            self._release()
        if refusal:
            raise refusal

    def _guarded(self, work: Callable[[], ChannelFailure | None]) -> ChannelFailure | None:
        try:
            with self._in_use:
                return work()
        except OSError as error:  # smtplib's own errors are of this kind too
            raise self._in_plain_words(error) from None
        finally:
            self._release()

    def _release(self) -> None:
        """Closes the socket of a line that is cut. If a thread is still using it, that thread will."""
        if self._line.is_cut and self._in_use.acquire(blocking=False):
            with suppress(OSError):
                self._wire.close()
            self._in_use.release()

    def _in_plain_words(self, error: OSError) -> ChannelFailure:
        host = self.server.host
        untrusted = security.tls_failure(host, error)
        if untrusted:
            return untrusted
        if isinstance(error, TimeoutError):
            return failures.silent(host)
        if isinstance(error, smtplib.SMTPResponseException):
            return Outage(f"{host} answered with error {error.smtp_code}.")
        return failures.broken(host)


def _is_passing(code: int) -> bool:
    return 400 <= code < 500
