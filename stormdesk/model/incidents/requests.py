"""A request for resources as it stands, and how entries change it."""

import re
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.incidents.facts import RequestMoved
from stormdesk.model.incidents.resource_facts import REQUEST_PRIORITIES, RequestDetailed

NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")

_LONGEST_WAIT_MINUTES = 100_000
# A number before one of these is a size, as in "40 foot ladder" or "4 wheel drive".
_MEASURES = r"(?:x\s?\d|(?:foot|ft|inch|in|ton|kw|gallon|gal|wheel|passenger|seat|person|man|amp|volt|lb|yard)\b)"


class Eta(Struct, frozen=True, gc=False):
    """One promise of when a request will be filled."""

    given: datetime
    due: datetime
    entry: str  # its id


class Delivery(Struct, frozen=True, gc=False):
    """Word that part of a request has arrived."""

    at: datetime
    filled: int  # so far


class ResourceRequest(Struct, kw_only=True, gc=False):
    """A request for resources, and how far it has got."""

    id: str
    number: int
    what: str
    source: str
    asked: datetime
    since: datetime  # when it took its present status
    status: str = "requested"
    note: str = ""
    answered: datetime | None = None  # when anything was first heard of it
    stated_quantity: int | None = None
    priority: str = "routine"
    etas: tuple[Eta, ...] = ()
    deliveries: tuple[Delivery, ...] = ()

    @property
    def quantity(self) -> int | None:
        """As it was stated, or else the number that its words begin with."""
        return self.stated_quantity or leading_quantity(self.what)

    @property
    def eta(self) -> datetime | None:
        return self.etas[-1].due if self.etas else None

    @property
    def filled(self) -> int:
        """How many have arrived."""
        so_far = self.deliveries[-1].filled if self.deliveries else 0
        if self.status == "arrived":
            return max(so_far, self.quantity or 0)
        return so_far

    @property
    def part_filled(self) -> str:
        """Such as "4 of 6 arrived". Empty if none has, or all have."""
        if self.status == "arrived" or not self.filled:
            return ""
        if self.quantity:
            return f"{self.filled} of {self.quantity} arrived"
        return f"{self.filled} arrived"


def number_in(word: str) -> int | None:
    """The number that a word stands for, in digits or spelled out."""
    if word.casefold() in NUMBER_WORDS:
        return NUMBER_WORDS.index(word.casefold()) + 1
    if re.fullmatch(r"[0-9]{1,5}", word):
        return int(word)
    return None


def leading_quantity(what: str) -> int | None:
    first, _, rest = what.strip().partition(" ")
    if not rest or re.match(_MEASURES, rest.strip(), re.IGNORECASE):
        return None
    if first.casefold() in ("a", "an") and not re.match(r"(?i)(?:few|couple|dozen|lot|number)\b", rest):
        return 1
    return number_in(first.replace(",", "").removesuffix("x")) or number_in(first) or None


def apply_to_request(request: ResourceRequest, entry: Entry) -> None:
    fact = entry.fact
    if isinstance(fact, RequestMoved):
        request.status = fact.status
        request.note = fact.note
        request.since = entry.at
        if fact.status != "requested":
            request.answered = request.answered or entry.at
    elif isinstance(fact, RequestDetailed):
        request.stated_quantity = fact.quantity or request.stated_quantity
        if fact.priority in REQUEST_PRIORITIES:
            request.priority = fact.priority
        if fact.filled is not None:
            request.deliveries += (Delivery(entry.at, fact.filled),)
        if fact.minutes is not None and 0 <= fact.minutes <= _LONGEST_WAIT_MINUTES:
            request.etas += (Eta(entry.at, entry.at + timedelta(minutes=fact.minutes), entry.id),)
