"""Who the patients and walk-ins are, and the families' inquiries, as their entries leave them."""

from collections import Counter
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ledger import TWIN
from stormdesk.model.people.facts import (
    CallerGiven,
    Described,
    FamilyCalled,
    InquiryClosed,
    InquiryFact,
    InquiryTaken,
    MatchJudged,
    WalkInListed,
)
from stormdesk.model.region.hospital import Category


class Identity(Struct, frozen=True, cache_hash=True):
    """What is known of who somebody is. Any of it may be empty."""

    name: str = ""
    age: str = ""  # such as "34", "about 30", "30s" or "6 months"
    sex: str = ""  # female, male or other
    description: str = ""

    @property
    def words(self) -> str:
        return ", ".join(part for part in (self.name, self.age, self.sex, self.description) if part)


UNKNOWN = Identity()


class WalkIn(Struct, frozen=True):
    """Somebody who reached a hospital by themselves, and is known one by one."""

    id: str
    number: int
    incident: str
    hospital: str
    category: Category
    at: datetime

    @property
    def label(self) -> str:
        return f"W{self.number}"


class Judgment(Struct, frozen=True):
    """A decision on whether a person is the one sought."""

    same: bool
    at: datetime


class CallBack(Struct, frozen=True):
    """One attempt to reach a family."""

    at: datetime
    said: FamilyCalled


class Inquiry(Struct):
    """One family's question. Whom it seeks is among the `identities`, under its id."""

    id: str
    number: int
    taken: datetime
    caller: str = ""
    phone: str = ""
    judgments: dict[str, Judgment] = {}  # the last for each person, by id
    match: str = ""  # the id of the person who was last confirmed, unless they were then rejected
    calls: tuple[CallBack, ...] = ()
    closed: datetime | None = None
    reason: str = ""  # for which it was closed

    @property
    def label(self) -> str:
        return f"Q{self.number}"

    @property
    def answered_calls(self) -> list[CallBack]:
        return [call for call in self.calls if call.said.reached]


class People(Struct):
    """Everything that says who somebody is. Each table is by id."""

    identities: dict[str, Identity] = {}  # of patients, walk-ins and those whom inquiries seek
    described: dict[str, datetime] = {}  # when each identity last changed
    walk_ins: dict[str, WalkIn] = {}
    inquiries: dict[str, Inquiry] = {}

    def identity(self, key: str) -> Identity:
        return self.identities.get(key, UNKNOWN)


def fold_people(entries: list[Entry]) -> People:
    people = People()
    _add_numbered(people, sorted(entries, key=logical_order))
    for entry in story_order(entries):
        fact = entry.fact
        if isinstance(fact, Described):
            given = {field: getattr(fact, field) for field in Identity.__struct_fields__}
            changes = {field: value for field, value in given.items() if value is not None}
            people.identities[fact.person] = replace(people.identity(fact.person), **changes)
            people.described[fact.person] = entry.at
        elif isinstance(fact, InquiryFact) and fact.inquiry in people.inquiries:
            _apply(people.inquiries[fact.inquiry], entry)
    return people


def _add_numbered(people: People, entries: list[Entry]) -> None:
    """Of two that two stations both numbered 3, the later is 1003."""
    uses: Counter[tuple[str, int]] = Counter()
    for entry in entries:
        fact = entry.fact
        if not isinstance(fact, WalkInListed | InquiryTaken):
            continue
        number = fact.number + TWIN * uses[fact.kind, fact.number]
        uses[fact.kind, fact.number] += 1
        if isinstance(fact, InquiryTaken):
            people.inquiries[fact.inquiry] = Inquiry(fact.inquiry, number, entry.at)
        else:
            walk_in = WalkIn(fact.person, number, fact.incident, fact.hospital, fact.category, entry.at)
            people.walk_ins[fact.person] = walk_in


def _apply(inquiry: Inquiry, entry: Entry) -> None:
    fact = entry.fact
    match fact:
        case CallerGiven():
            if fact.caller is not None:
                inquiry.caller = fact.caller
            if fact.phone is not None:
                inquiry.phone = fact.phone
        case MatchJudged():
            inquiry.judgments[fact.person] = Judgment(fact.same, entry.at)
            if fact.same:
                inquiry.match = fact.person
            elif inquiry.match == fact.person:
                inquiry.match = ""
        case FamilyCalled():
            inquiry.calls += (CallBack(entry.at, fact),)
        case InquiryClosed():
            inquiry.closed = entry.at if fact.closed else None
            inquiry.reason = fact.reason
