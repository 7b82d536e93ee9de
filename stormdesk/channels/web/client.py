"""The one HTTP client. It checks certificates, limits size and time, and can be stopped at once."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from threading import Event
from typing import Any, TypeVar

import httpx
import msgspec

from stormdesk.channels import failures, security
from stormdesk.channels.failures import BadReply, Busy, ChannelFailure, LoginRefused, NotThere, Outage
from stormdesk.channels.line import Line
from stormdesk.channels.web.address import SENT_ELSEWHERE, WebAddress

T = TypeVar("T")

USER_AGENT = "StormDesk (fire district dispatch desk)"

_MOST_REDIRECTS = 4
_GZIP_OR_ZLIB = zlib.MAX_WBITS | 32
_PIECE = 2**16  # bytes


class Limits(msgspec.Struct, frozen=True):
    """What one fetch may cost, over all of its requests. Bytes are counted after decompression."""

    most_bytes: int = 20 * 10**6
    most_seconds: float = 60
    silent_seconds: float = 20


class Version(msgspec.Struct, frozen=True):
    """What a server needs to be told, to answer that nothing has changed."""

    etag: bytes = b""
    modified: bytes = b""


class Reply(msgspec.Struct, frozen=True):
    """A whole answer. Pass its `version` to the next fetch only once the body has been put to use."""

    body: bytes
    media_type: str = ""
    charset: str = ""
    version: Version = Version()
    url: str = ""  # where it came from, after any redirection. It may hold a token.
    next_link: str = ""  # from its Link header
    end_is_marked: bool = True  # False if it ended by the connection's closing, which is also how a broken one ends
    later_pages: tuple["Reply", ...] = ()


def fetch(
    url: str,
    password: str = "",
    *,
    known: Version | None = None,
    accept: str = "*/*",
    limits: Limits | None = None,
    stop: Event | None = None,
) -> Reply | None:
    """What is at an address, or None if it is still the `known` version. Raises a ChannelFailure, or Stopped."""
    visit = Visit(WebAddress(url, password), limits, stop)
    return visit.run(lambda: visit.get(visit.address.url, known, accept))


class Visit:
    """One or more requests to an address's server, under one set of limits. They are made inside `run`."""

    def __init__(self, address: WebAddress, limits: Limits | None = None, stop: Event | None = None) -> None:
        self.address = address
        self._limits = limits or Limits()
        self._line = Line(address.host, stop)
        self._bytes_left = self._limits.most_bytes
        self._client: httpx.Client
        self._is_kept = False
        self.has_posted = False  # whether any of the last exchange's form has been written to the network

    def run(self, work: Callable[[], T], meanwhile: Callable[[], None] = lambda: None) -> T:
        with closing(self):
            return self._line.within(self._limits.most_seconds, lambda: self._connected(work), meanwhile)

    def step(self, work: Callable[[], T]) -> T:
        """Like `run`, but the connection is kept for a later step. After a failure, make a new visit."""
        self._bytes_left = self._limits.most_bytes
        return self._line.within(self._limits.most_seconds, lambda: self._kept_connected(work))

    def close(self) -> None:
        self._line.cut()
        if self._is_kept:
            self._client.close()

    @contextmanager
    def exchange(self, url: httpx.URL, form: dict[str, str] | None = None) -> Iterator[httpx.Response]:
        """One request, whatever its status, with no redirection. With a form it is a POST."""
        self.has_posted = False
        method = "GET" if form is None else "POST"
        hooks = {"trace": self._follow}
        with self._client.stream(method, url, data=form, auth=self.address.login, extensions=hooks) as response:
            yield response

    def get(self, url: httpx.URL, known: Version | None = None, accept: str = "*/*") -> Reply | None:
        conditions = _conditions(known or Version())
        with self.stream(url, {b"Accept": accept.encode(), **conditions}) as response:
            if response.status_code == httpx.codes.NOT_MODIFIED and conditions:
                return None
            body = b"".join(self.pieces(response))
        media_type = response.headers.get("Content-Type", "").partition(";")[0].strip().lower()
        if media_type == "text/html" and response.url.host.removeprefix("www.") != url.host.removeprefix("www."):
            raise BadReply(SENT_ELSEWHERE)
        return Reply(
            body,
            media_type,
            response.charset_encoding or "",
            _version(response),
            url=str(response.url),
            next_link=_next_link(response),
            end_is_marked=_marks_its_end(response),
        )

    @contextmanager
    def stream(self, url: httpx.URL, headers: dict[bytes, bytes], roam: bool = True) -> Iterator[httpx.Response]:
        """The response, after any redirections. Those may lead to another server only if it may `roam`."""
        for _ in range(_MOST_REDIRECTS + 1):
            login = self.address.login if self.address.is_own(url) else None
            hooks = {"trace": self._follow}
            with self._client.stream("GET", url, headers=headers, auth=login, extensions=hooks) as response:
                if response.next_request is None:
                    yield response
                    return
                url = self.address.redirected(url, response.next_request.url)
            if not roam and not self.address.is_own(url):
                break
        raise BadReply(SENT_ELSEWHERE)

    def pieces(self, response: httpx.Response) -> Iterator[bytes]:
        """The body of a successful response. It raises, rather than end, if the body is not whole."""
        if response.status_code not in (200, 203, 204):
            raise self.failure(response.url.host, response.status_code, retry_after(response))
        return self.body_of(response)

    def body_of(self, response: httpx.Response) -> Iterator[bytes]:
        """Like `pieces`, whatever the status."""
        if stated_size(response) > self._bytes_left:
            raise failures.too_large(self.address.host, self._limits.most_bytes)
        for piece in _decompressed(response):
            self._bytes_left -= len(piece)
            if self._bytes_left < 0:
                raise failures.too_large(self.address.host, self._limits.most_bytes)
            yield piece

    def failure(self, host: str, status: int, pause: float = 0) -> ChannelFailure:
        """What an HTTP status means."""
        if status in (401, 403) and self.address.has_credentials:
            return LoginRefused(f"{host} did not accept the name, password or token ({status}).")
        if status == 401:
            return LoginRefused(f"{host} needs a name and password, or a token ({status}).")
        if status in (403, 404, 410):
            return NotThere(f"{host} does not offer it ({status}).")
        if status in (407, 511):
            return Outage(f"This network needs you to sign in ({status}).")
        if status == 429:
            return Busy(f"{host} is getting too many requests, and asked for a pause (429).", pause)
        if status == 503:
            return Busy(f"{host} is busy or down for repair (error 503). Try again later.", pause)
        if status >= 500 or status == 408:
            return Outage(f"{host} answered with error {status}. Try again later.", pause)
        return BadReply(f"{host} answered with error {status}. Check the address.", status)

    def _connected(self, work: Callable[[], T]) -> T:
        try:
            with self._new_client() as self._client:
                return work()
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            # The library's own message may hold the address, with its token.
            raise _in_plain_words(self.address.host, error) from None

    def _kept_connected(self, work: Callable[[], T]) -> T:
        if not self._is_kept:
            self._client = self._new_client()
            self._is_kept = True
        try:
            return work()
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise _in_plain_words(self.address.host, error) from None

    def _new_client(self) -> httpx.Client:
        try:
            return httpx.Client(
                verify=security.tls_context(),
                timeout=self._limits.silent_seconds,
                headers={"User-Agent": USER_AGENT, "Accept-Encoding": "gzip", "Cache-Control": "max-age=0"},
                # A proxy would see a password that is sent in the clear to this computer.
                trust_env=not security.is_this_computer(self.address.host),
            )
        except (ImportError, ValueError, httpx.InvalidURL):
            raise Outage("This computer's proxy setting cannot be used. It must name an HTTP proxy.") from None

    def _follow(self, event: str, details: dict[str, Any]) -> None:
        if event.endswith("connect_tcp.complete"):
            self._line.hold(details["return_value"].get_extra_info("socket"))
        elif event.endswith("send_request_body.started") and details["request"].method == b"POST":
            self.has_posted = True


def stated_size(response: httpx.Response) -> int:
    """The body's size in bytes, or 0 if the server does not say."""
    stated = response.headers.get("Content-Length", "")
    return int(stated) if stated.isdecimal() else 0


def _next_link(response: httpx.Response) -> str:
    links = (link for link in response.links.values() if "next" in link.get("rel", "").lower().split())
    return next((link["url"] for link in links), "")


def _marks_its_end(response: httpx.Response) -> bool:
    return "Content-Length" in response.headers or "Transfer-Encoding" in response.headers or _is_packed(response)


def _is_packed(response: httpx.Response) -> bool:
    return response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip", "deflate", "br", "zstd")


def _decompressed(response: httpx.Response) -> Iterator[bytes]:
    """It works in small pieces. httpx would expand all that has arrived, however large that turns out to be."""
    host = response.url.host
    if not _is_packed(response):
        yield from response.iter_raw()
        return
    expander = zlib.decompressobj(_GZIP_OR_ZLIB)
    try:
        for packed in response.iter_raw():
            while packed:
                if expander.eof:  # Several gzip members may follow one another.
                    expander = zlib.decompressobj(_GZIP_OR_ZLIB)
                yield expander.decompress(packed, _PIECE)
                packed = expander.unused_data if expander.eof else expander.unconsumed_tail
        yield expander.flush()
    except zlib.error:
        raise BadReply(f"The answer from {host} is damaged, or compressed in a way that cannot be read.") from None
    if not expander.eof:
        raise failures.broken(host)


def _conditions(known: Version) -> dict[bytes, bytes]:
    headers = {b"If-None-Match": known.etag, b"If-Modified-Since": known.modified}
    return {name: value for name, value in headers.items() if value}


def _version(response: httpx.Response) -> Version:
    raw = {name.lower(): value for name, value in response.headers.raw}
    etag = raw.get(b"etag", b"")
    modified = _header_time(response, "Last-Modified")
    sent = _header_time(response, "Date")
    # Those times are in whole seconds, so a second change within the same second would never be noticed.
    if modified and sent and modified < sent:
        return Version(etag, raw[b"last-modified"])
    return Version(etag)


def retry_after(response: httpx.Response) -> float:
    """It is given in seconds or as a time. A time is read against the server's clock, since ours may be wrong."""
    asked = response.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    until = _header_time(response, "Retry-After")
    if until is None:
        return 0
    now = _header_time(response, "Date") or datetime.now(UTC)
    return max((until - now).total_seconds(), 0)


def _header_time(response: httpx.Response, name: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(response.headers.get(name, ""))
    except (ValueError, OverflowError):
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC)


def _in_plain_words(host: str, error: Exception) -> ChannelFailure:
    untrusted = security.tls_failure(host, error)
    if untrusted:
        return untrusted
    if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout | httpx.ProxyError | UnicodeError):
        return failures.unreachable(host)
    if isinstance(error, httpx.TimeoutException):
        return failures.silent(host)
    return failures.broken(host)
