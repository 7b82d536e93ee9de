"""Twilio's Messages API: sending a text, asking what became of it, and listing the replies."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from threading import Event
from typing import TypeVar

import httpx
import msgspec
from msgspec import Struct, field

from stormdesk.channels import failures, security
from stormdesk.channels.failures import BadAddress, BadReply, ChannelFailure, LoginRefused, Rejected
from stormdesk.channels.text.errors import OPTED_OUT, in_plain_words
from stormdesk.channels.web.address import WebAddress
from stormdesk.channels.web.client import Limits, Visit, retry_after
from stormdesk.model.errors import Refusal
from stormdesk.model.region.reach import textable

T = TypeVar("T")

SERVICE = "https://api.twilio.com"
LONGEST_TEXT = 1600  # characters

_LIMITS = Limits(most_bytes=5 * 10**6, most_seconds=40)
_VALID_SECONDS = (6, 14_400)  # Twilio advises over 5, and its older limit was four hours.
_PAGE_SIZE = 50
_MOST_PAGES = 200
_SID = re.compile(r"[A-Za-z0-9_-]+")
_NOT_OF_THE_MESSAGE = (401, 404, 407, 408, 429)  # statuses that are about the account or the network


class Text(Struct, frozen=True):
    """Twilio's record of one text, in either direction."""

    sid: str
    status: str | None = None
    direction: str | None = None
    sender: str | None = field(default=None, name="from")
    to: str | None = None
    body: str | None = None
    date_created: str | None = None
    date_sent: str | None = None
    error_code: int | None = None
    error_message: str | None = None

    @property
    def at(self) -> datetime | None:
        with suppress(ValueError, OverflowError):
            moment = parsedate_to_datetime(self.date_sent or self.date_created or "")
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        return None

    @property
    def is_inbound(self) -> bool:
        return not (self.direction or "").startswith("outbound")

    @property
    def is_delivered(self) -> bool:
        return self.status in ("delivered", "read")

    @property
    def has_failed(self) -> bool:
        return self.status in ("failed", "undelivered", "canceled")

    @property
    def why_it_failed(self) -> str:
        return in_plain_words(self.error_code, self.error_message)

    @property
    def opted_out(self) -> bool:
        return self.error_code == OPTED_OUT


class _Page(Struct, frozen=True):
    """One page of a list of texts, with the newest first."""

    messages: list[Text]
    next_page_uri: str | None = None


class _Complaint(Struct, frozen=True):
    """The body of an error."""

    code: int | None = None
    message: str | None = None


class _Answer(Struct, frozen=True):
    """A whole response, whatever its status."""

    status: int
    body: bytes
    pause: float


class Twilio:
    """One conversation with the service, for one of an account's numbers. Every method but `close` is for one thread.

    After Rejected it can send another text. After any other failure, make a new one.
    """

    def __init__(
        self, url: str, sid: str, token: str, number: str, *, limits: Limits = _LIMITS, stop: Event | None = None
    ) -> None:
        if not sid or not token:
            raise LoginRefused("Twilio needs the account's SID and its auth token.")
        if not _SID.fullmatch(sid):
            raise BadAddress("That is not a Twilio account's SID, which is AC and then 32 letters and digits.")
        self._token = token
        self._number = international(number)
        base = WebAddress(url or SERVICE).url
        self._address = WebAddress(str(base.copy_with(username=sid)), token)
        self._host = base.host
        self._messages = f"{str(base).rstrip('/')}/2010-04-01/Accounts/{sid}/Messages"
        self._visit = Visit(self._address, limits, stop)

    def open(self) -> None:
        """Shows that the service answers and takes the token, and sends nothing."""
        self._read(self._ask(self._listing({"To": self._number, "PageSize": "1"})), _Page)

    def send(self, to: str, body: str, valid_seconds: float) -> Text:
        """When it returns, Twilio has queued the text. Only after Unconfirmed may a failed one have left."""
        if len(body) > LONGEST_TEXT:
            raise Rejected(f"It is over the limit of {LONGEST_TEXT:,} characters for a text.")
        least, most = _VALID_SECONDS
        validity = int(min(max(valid_seconds, least), most))
        form = {"To": international(to), "From": self._number, "Body": body, "ValidityPeriod": str(validity)}
        self._visit.has_posted = False
        try:
            answer = self._ask(httpx.URL(f"{self._messages}.json"), form)
        except Refusal:
            if self._visit.has_posted:
                raise failures.unconfirmed(self._host) from None
            raise
        if answer.status in _NOT_OF_THE_MESSAGE:
            raise self._failure(answer)
        if httpx.codes.is_client_error(answer.status):
            raise self._rejection(answer)
        # A server's error may come after the text was queued, and so may an answer that cannot be read.
        try:
            return self._read(answer, Text)
        except ChannelFailure:
            raise failures.unconfirmed(self._host) from None

    def look_up(self, sid: str) -> Text | None:
        """None if Twilio has no such text."""
        if not _SID.fullmatch(sid):
            return None
        answer = self._ask(httpx.URL(f"{self._messages}/{sid}.json"))
        if answer.status == httpx.codes.NOT_FOUND:
            return None
        return self._read(answer, Text)

    def sent_to(self, to: str, since: datetime) -> list[Text]:
        """Our texts to a number, oldest first. Twilio is given no date, since a text in its queue has none yet."""
        number = international(to)
        texts = self._since({"From": self._number, "To": number}, since)
        return [text for text in texts if text.to == number and not text.is_inbound]

    def received(self, since: datetime) -> list[Text]:
        """The texts to our number, oldest first. It never gives a part."""
        day_before = (since.astimezone(UTC) - timedelta(days=1)).date()
        texts = self._since({"To": self._number, "DateSent>": day_before.isoformat()}, since)
        return [text for text in texts if text.is_inbound and text.status != "receiving"]

    def close(self) -> None:
        self._visit.close()

    def _since(self, filters: dict[str, str], since: datetime) -> list[Text]:
        found: dict[str, Text] = {}  # A text that arrives meanwhile may push another onto a second page.
        for texts in self._pages(self._listing(filters | {"PageSize": str(_PAGE_SIZE)})):
            found |= {text.sid: text for text in texts if (text.at or since) >= since}
            times = [text.at or since for text in texts]
            if times and times[-1] < min(since, times[0]):
                break
        as_they_came = list(found.values())[::-1]  # It decides the order of two within one second.
        return sorted(as_they_came, key=lambda text: text.at or since)

    def _pages(self, url: httpx.URL) -> Iterator[list[Text]]:
        asked: set[httpx.URL] = set()
        while url not in asked and len(asked) < _MOST_PAGES:
            asked.add(url)
            page = self._read(self._ask(url), _Page)
            yield page.messages
            if not page.next_page_uri:
                return
            url = self._next_page(url, page.next_page_uri)
        raise BadReply(f"The list of texts from {self._host} does not end.")

    def _next_page(self, url: httpx.URL, link: str) -> httpx.URL:
        try:
            return self._address.next_page(url, link)
        except (httpx.InvalidURL, ValueError):
            raise BadReply(f"The link to the rest of the list from {self._host} cannot be read.") from None

    def _listing(self, filters: dict[str, str]) -> httpx.URL:
        return httpx.URL(f"{self._messages}.json", params=filters)

    def _ask(self, url: httpx.URL, form: dict[str, str] | None = None) -> _Answer:
        def exchange() -> _Answer:
            with self._visit.exchange(url, form) as response:
                return _Answer(response.status_code, b"".join(self._visit.body_of(response)), retry_after(response))

        return self._visit.step(exchange)

    def _read(self, answer: _Answer, shape: type[T]) -> T:
        if not httpx.codes.is_success(answer.status):
            raise self._failure(answer)
        try:
            return msgspec.json.decode(answer.body, type=shape, strict=False)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            raise BadReply(
                f"{self._host} did not answer as Twilio does. This network may need you to sign in."
            ) from None

    def _failure(self, answer: _Answer) -> ChannelFailure:
        if answer.status in (401, 403, 404):
            return LoginRefused(f"{self._host} did not accept the account's SID and auth token ({answer.status}).")
        return self._visit.failure(self._host, answer.status, answer.pause)

    def _rejection(self, answer: _Answer) -> ChannelFailure:
        try:
            complaint = msgspec.json.decode(answer.body, type=_Complaint, strict=False)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            return self._failure(answer)
        own_words = security.quoted(complaint.message or "Twilio refused it", [self._token])
        return Rejected(in_plain_words(complaint.code, own_words), opted_out=complaint.code == OPTED_OUT)


def international(number: str) -> str:
    """The number as +15735550142. Raises Rejected unless the text is one whole number."""
    whole = textable(number.strip())
    if not whole:
        raise Rejected(f'"{security.quoted(number, ())}" is not one phone number with its area code.')
    return whole
