"""One folder of a mailbox. It is opened read-only, so mail is never deleted, moved or marked as read."""

import imaplib
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from threading import Event, Lock
from typing import Any, Self, TypeVar

import msgspec

from stormdesk.channels import failures, security
from stormdesk.channels.failures import BadReply, ChannelFailure, LoginRefused, NotThere, Outage, Withheld
from stormdesk.channels.line import Line
from stormdesk.channels.mail.address import read_address
from stormdesk.channels.mail.connection import Client, Wire
from stormdesk.channels.mail.login import sign_in

T = TypeVar("T")

_LISTED_AT_ONCE = 500
_FOLDERS_NAMED = 8
_TRIES = 2


class MailLimits(msgspec.Struct, frozen=True):
    """How much of a message is read, and how long each step may take."""

    message_bytes: int = 10**6
    most_seconds: float = 120
    silent_seconds: float = 20
    idle_seconds: float = 15  # Each renewal needs an answer, which is how a dead connection is noticed.
    poll_seconds: float = 5


class Listed(msgspec.Struct, frozen=True):
    """A message in the folder. `arrived` is when the server received it, in UTC, if the server says."""

    uid: int
    arrived: datetime | None
    size: int


class Mail(msgspec.Struct, frozen=True):
    """A message's bytes. One that is not `whole` has its headers, and as much of its start as could be had."""

    data: bytes
    whole: bool


class Mailbox:
    """One connection to a folder. Every method but `close` is for one thread, and may raise ChannelFailure or Stopped.

    After a failure, make a new one. A uid means the same message only while `validity` is the same.
    """

    def __init__(self, url: str, password: str = "", *, limits: MailLimits | None = None, stop: Event | None = None):
        self.address, in_url = read_address(url)
        self.validity = 0
        self.pushes = False  # whether the server announces new mail, or must be asked
        self._password = password or in_url
        self._limits = limits or MailLimits()
        self._line = Line(self.address.host, stop)
        self._in_use = Lock()
        self._wire: Wire | None = None
        self._client: Client

    def __enter__(self) -> Self:
        self.open()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def open(self) -> None:
        if not self._password:
            raise LoginRefused(f"The mailbox on {self.address.host} needs its password.")
        self._do(self._open)

    def listing(self, after: int = 0, since: datetime | None = None) -> list[Listed]:
        """The messages with a uid above `after` that did not arrive before `since`, in order of uid."""
        uids = self._do(lambda: self._search(after, since))
        listed = []
        while uids:
            listed += self._described(uids[:_LISTED_AT_ONCE])
            del uids[:_LISTED_AT_ONCE]
        return [each for each in listed if not (since and each.arrived and each.arrived < since)]

    def fetch(self, uid: int) -> Mail | None:
        """None if someone has deleted the message. After Withheld, the connection can still be used."""
        mail = self._do(lambda: self._fetch(uid))
        if mail and not mail.data:
            raise Withheld(f"{self.address.host} lists a message that it will not give.")
        return mail

    def wait(self, seconds: float) -> bool:
        """Waits for mail that is newer than the last listing, and says whether any was announced.

        List again either way. A return also shows that the server still answers.
        """
        deadline = time.monotonic() + seconds
        while not self._client.wire.has_news():
            self._wait_once(deadline - time.monotonic())
            if time.monotonic() >= deadline:
                break
        return self._client.wire.has_news()

    def close(self) -> None:
        """Any thread may call it. It does not block, and whatever is under way raises Stopped."""
        self._line.cut()
        self._release()

    def _open(self) -> None:
        self._wire = Wire(self.address, self._line, self._limits.silent_seconds)
        self._client = Client(self._wire)
        sign_in(self._client, self.address, self._password)
        self.pushes = self._client.has_capability("IDLE")
        self.validity = self._examine()[b"UIDVALIDITY"]
        self._wire.forget_news()

    def _examine(self) -> Any:
        try:
            return self._client.select_folder(self.address.folder, readonly=True)
        except imaplib.IMAP4.abort:
            raise
        except imaplib.IMAP4.error:
            names = [str(name) for _, _, name in self._client.list_folders()]
        same = [name for name in names if name.casefold() == self.address.folder.casefold()]
        if same:
            return self._client.select_folder(same[0], readonly=True)
        offered = security.quoted(", ".join(names[:_FOLDERS_NAMED]), ())
        raise NotThere(f"The mailbox has no folder named {self.address.folder}. It has {offered}.")

    def _search(self, after: int, since: datetime | None) -> list[int]:
        criteria: list[object] = ["UID", f"{after + 1}:*"]
        if since:
            # The server compares whole days, in a time zone of its own.
            criteria += ["SINCE", (since.astimezone(UTC) - timedelta(days=1)).date()]
        # Some servers search only what they have announced, and announce only when asked.
        self._client.wire.noop()
        self._check_validity()
        self._client.wire.forget_news()
        # A range that ends in * always includes the newest message, even when that is below its start.
        return sorted(uid for uid in self._client.search(criteria) if uid > after)

    def _check_validity(self) -> None:
        """Most servers hang up when they number a folder's messages again, but some only say so."""
        _, announced = self._client.wire.response("UIDVALIDITY")
        if any(each and int(each) != self.validity for each in announced):
            raise Outage(f"{self.address.host} has numbered its messages again.")

    def _described(self, uids: list[int]) -> list[Listed]:
        found = self._do(lambda: self._client.fetch(uids, ["INTERNALDATE", "RFC822.SIZE"]))
        listed = []
        for uid in uids:
            details = found.get(uid, {})
            arrived = details.get(b"INTERNALDATE")
            listed.append(Listed(uid, arrived and arrived.astimezone(UTC), details.get(b"RFC822.SIZE") or 0))
        return listed

    def _fetch(self, uid: int) -> Mail | None:
        most = self._limits.message_bytes
        for _ in range(_TRIES):
            data = self._section(uid, f"BODY.PEEK[]<0.{most + 1}>")
            if data:
                return Mail(data[:most], whole=len(data) <= most)
            if uid not in self._client.search(["UID", str(uid)]):
                return None
        # One message that the server cannot give must not hold up all that follow it.
        headers = self._section(uid, "BODY.PEEK[HEADER]") or b""
        return Mail(headers[:most], whole=False)

    def _section(self, uid: int, section: str) -> bytes | None:
        try:
            details = self._client.fetch([uid], [section]).get(uid, {})
        except imaplib.IMAP4.abort:
            raise
        except imaplib.IMAP4.error:
            return None
        return next((value for name, value in details.items() if name.startswith(b"BODY[")), None)

    def _wait_once(self, most_seconds: float) -> None:
        wire = self._client.wire
        if self.pushes:
            seconds = min(most_seconds, self._limits.idle_seconds)
            self.pushes = self._do(lambda: wire.listen(seconds), seconds)
        else:
            seconds = min(most_seconds, self._limits.poll_seconds)
            self._do(lambda: wire.poll(seconds), seconds)

    def _do(self, work: Callable[[], T], waiting: float = 0) -> T:
        try:
            return self._line.within(self._limits.most_seconds + waiting, lambda: self._guarded(work))
        finally:
            self._release()

    def _guarded(self, work: Callable[[], T]) -> T:
        try:
            with self._in_use:
                return work()
        except ChannelFailure:
            raise
        except Exception as error:  # The libraries raise errors of many kinds at an answer that they cannot parse.
            raise self._in_plain_words(error) from None
        finally:
            self._release()

    def _release(self) -> None:
        """Closes the socket of a line that is cut. If a thread is still using it, that thread will."""
        if self._line.is_cut and self._in_use.acquire(blocking=False):
            wire, self._wire = self._wire, None
            self._in_use.release()
            if wire:
                with suppress(OSError):
                    wire.shutdown()

    def _in_plain_words(self, error: Exception) -> ChannelFailure:
        host = self.address.host
        untrusted = security.tls_failure(host, error)
        if untrusted:
            return untrusted
        if isinstance(error, TimeoutError):
            return failures.silent(host)
        if self._wire is None and isinstance(error, imaplib.IMAP4.error):
            return Outage(f"{host} did not answer as a mail server that is ready. Check the address and port.")
        if isinstance(error, OSError | imaplib.IMAP4.abort):
            return failures.broken(host)
        if isinstance(error, imaplib.IMAP4.error):
            return Outage(f"{host} answered with an error: {security.quoted(error, [self._password])}.")
        return BadReply(f"The answer from {host} could not be read as IMAP.")
