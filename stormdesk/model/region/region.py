"""The folds of the region's entries: its hospitals, contacts and roads, and the news from each hospital."""

from datetime import datetime
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.region.facts import (
    AddressesLoaded,
    AddressesRemoved,
    BedFact,
    ContactListed,
    DistrictPlaced,
    Door,
    DoorSet,
    HospitalCorrected,
    HospitalsListed,
    PlaceSaved,
    Polled,
    RoadClosed,
    RoadReopened,
    RoadsLoaded,
    WalkedIn,
)
from stormdesk.model.region.hospital import Category, Contact, Hospital, Standing

_NATIONAL_ROWS = 1000  # A list of at least this many rows is taken to be a national one.


def laid_over(under: Hospital, over: Hospital) -> Hospital:
    """The lower record, with whatever the upper one states. A new standing brings its own reason, or none."""
    stated = {name: value for name, value in asdict(over).items() if value not in (None, "")}
    if over.standing:
        stated["why"] = over.why
    return replace(under, **stated)


def hospital_lists(entries: list[Entry]) -> dict[str, HospitalsListed]:
    """Each source's list with all of its editions merged, in the order that they were last imported."""
    lists: dict[str, HospitalsListed] = {}
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if not isinstance(fact, HospitalsListed):
            continue
        earlier = lists.pop(fact.source, None)
        earlier_records = earlier.hospitals if earlier else ()
        by_id = {record.id: record for record in (*earlier_records, *fact.hospitals)}
        lists[fact.source] = replace(fact, hospitals=tuple(by_id.values()))
    return lists


def fold_hospitals(entries: list[Entry]) -> dict[str, Hospital]:
    """The hospitals of every list, laid over one another, with people's corrections on top of them all.

    A shorter list is more local, so it goes on top. Of two whose lengths have as many digits, the later import does.
    """
    lists = sorted(hospital_lists(entries).values(), key=lambda listed: -len(str(listed.rows)))
    hospitals: dict[str, Hospital] = {}
    for listed in lists:
        is_national = listed.rows >= _NATIONAL_ROWS
        for record in listed.hospitals:
            under = hospitals.get(record.id)
            if under:
                hospitals[record.id] = _combined(under, record, is_national)
            elif record.name:
                hospitals[record.id] = record
    for correction in hospital_corrections(entries):
        _correct(hospitals, correction)
    # This comes last, so that a list of mobiles never replaces another list's phone.
    for hospital in hospitals.values():
        if hospital.mobile and not hospital.phone:
            hospitals[hospital.id] = replace(hospital, phone=hospital.mobile)
    return hospitals


def _combined(under: Hospital, record: Hospital, is_national: bool) -> Hospital:
    """A list that does not say what a site is gives way to any that does, whichever is on top."""
    if _is_vouched_for(under) or _is_vouched_for(record):
        under = replace(under, by_name=None)
        record = replace(record, by_name=None)
    if under.is_unproven:
        under = replace(under, standing=record.standing, why=record.why)
    elif record.is_unproven:
        record = replace(record, standing=None, why="")
    return laid_over(under, _trusted_part(record, under) if is_national else record)


def _is_vouched_for(record: Hospital) -> bool:
    return record.receives and not record.by_name


def _trusted_part(record: Hospital, under: Hospital) -> Hospital:
    """A national list's record, without what must not replace another list's."""
    if record.standing is Standing.DOUBTFUL:
        # One national list's doubt does not outweigh another's word that a site receives.
        record = replace(record, standing=None, why="")
    if under.point and not record.point:
        # A list with no coordinates has billing names, which must not replace the one on the building.
        record = replace(record, name="")
    return record


def hospital_corrections(entries: list[Entry]) -> list[HospitalCorrected]:
    facts = (entry.fact for entry in sorted(entries, key=logical_order))
    return [fact for fact in facts if isinstance(fact, HospitalCorrected)]


def _correct(hospitals: dict[str, Hospital], fact: HospitalCorrected) -> None:
    record = fact.hospital
    if fact.removed:
        hospitals.pop(record.id, None)
    elif record.id in hospitals:
        blank = asdict(Hospital(id=record.id))
        cleared = {name: value for name, value in blank.items() if name in fact.cleared}
        hospitals[record.id] = laid_over(replace(hospitals[record.id], **cleared), record)
    elif record.name:
        hospitals[record.id] = record


def contact_key(contact: Contact) -> str:
    return key_of(contact.name)


def fold_contacts(entries: list[Entry]) -> dict[str, Contact]:
    contacts: dict[str, Contact] = {}
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        if not isinstance(fact, ContactListed):
            continue
        if fact.removed:
            contacts.pop(contact_key(fact.contact), None)
        else:
            contacts[contact_key(fact.contact)] = fact.contact
    return contacts


class Closure(NamedTuple):
    """A road that is closed now."""

    since: datetime
    said: RoadClosed


class Roads(Struct):
    """The loaded road map and address files, the closures in force, the saved places and the district's own."""

    loaded: RoadsLoaded | None = None
    closures: dict[str, Closure] = {}
    places: dict[str, PlaceSaved] = {}
    addresses: dict[str, AddressesLoaded] = {}  # by source
    district: DistrictPlaced | None = None


def fold_roads(entries: list[Entry]) -> Roads:
    roads = Roads()
    for entry in sorted(entries, key=logical_order):
        fact = entry.fact
        match fact:
            case RoadsLoaded():
                roads.loaded = fact
            case AddressesLoaded():
                roads.addresses[fact.source] = fact
            case AddressesRemoved():
                roads.addresses.pop(fact.source, None)
            case PlaceSaved():
                roads.places[key_of(fact.name)] = fact
            case DistrictPlaced():
                roads.district = fact
            case RoadClosed():
                roads.closures[fact.closure] = Closure(entry.at, fact)
            case RoadReopened():
                roads.closures.pop(fact.closure, None)
    return roads


class WalkIns(Struct, frozen=True):
    """A hospital's report of patients who came by themselves."""

    at: datetime
    category: Category
    number: int
    incident: str


class Poll(Struct, frozen=True):
    """A hospital's answer to how many more patients it can take."""

    at: datetime
    beds: dict[Category, int]
    walk_ins: int  # how many reports of walk-ins it had already allowed for


class DoorChange(Struct, frozen=True):
    """A hospital opening, closing or going on diversion."""

    said: Entry
    door: Door


class HospitalNews(Struct, kw_only=True):
    """What has been heard from one hospital tonight, from whom and when."""

    beds: dict[Category, int] | None = None
    beds_at: datetime | None = None
    beds_source: str = ""
    door: Door = Door.OPEN
    door_at: datetime | None = None
    door_source: str = ""
    walk_ins: tuple[WalkIns, ...] = ()
    heard_at: datetime | None = None  # the last report of any kind
    polls: tuple[Poll, ...] = ()
    doors: tuple[DoorChange, ...] = ()


def fold_news(entries: list[Entry]) -> dict[str, HospitalNews]:
    heard: dict[str, HospitalNews] = {}
    for entry in story_order(entries):
        fact = entry.fact
        assert isinstance(fact, BedFact)
        news = heard.setdefault(fact.hospital, HospitalNews())
        news.heard_at = entry.at
        match fact:
            case Polled():
                news.beds = fact.beds
                news.beds_at = entry.at
                news.beds_source = fact.source
                news.polls += (Poll(entry.at, fact.beds, len(news.walk_ins)),)
            case DoorSet():
                if fact.status is not news.door:
                    news.doors += (DoorChange(entry, fact.status),)
                news.door = fact.status
                news.door_at = entry.at
                news.door_source = fact.source
            case WalkedIn():
                news.walk_ins += (WalkIns(entry.at, fact.category, fact.count, fact.incident),)
    return heard
