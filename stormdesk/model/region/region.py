"""The hospitals, contacts and roads around the agency, as they stand."""

from datetime import datetime
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict, replace

from stormdesk.model.entry import Entry, logical_order, story_order
from stormdesk.model.ids import key_of
from stormdesk.model.region.facts import (
    BedFact,
    ContactListed,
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

_NATIONAL = 1000  # rows


def laid_over(under: Hospital, over: Hospital) -> Hospital:
    """What the upper record states replaces the lower's. A new standing brings its own reason, or none."""
    stated = {name: value for name, value in asdict(over).items() if value not in (None, "")}
    return replace(under, **stated | ({"why": over.why} if over.standing else {}))


def hospital_lists(entries: list[Entry]) -> dict[str, HospitalsListed]:
    """Each source's list in its latest edition."""
    lists: dict[str, HospitalsListed] = {}
    for entry in sorted(entries, key=logical_order):
        if isinstance(fact := entry.fact, HospitalsListed):
            earlier = lists.pop(fact.source).hospitals if fact.source in lists else ()
            lists[fact.source] = replace(fact, hospitals=tuple({h.id: h for h in (*earlier, *fact.hospitals)}.values()))
    return lists


def fold_hospitals(entries: list[Entry]) -> dict[str, Hospital]:
    """A person's corrections lie over every list, so no import disturbs them.

    Of lists whose lengths have as many digits, the one imported later is on top; otherwise the shorter is.
    """
    lists = sorted(hospital_lists(entries).values(), key=lambda each: -len(str(each.rows)))
    hospitals: dict[str, Hospital] = {}
    for listed in lists:
        national = listed.rows >= _NATIONAL
        for record in listed.hospitals:
            if under := hospitals.get(record.id):
                # One national list's doubt does not outweigh another's word that a site receives.
                unsure = national and record.standing is Standing.DOUBTFUL
                if national and under.point and not record.point:
                    record = replace(record, name="")  # nor does a billing name replace the one on the building
                hospitals[record.id] = laid_over(under, replace(record, standing=None, why="") if unsure else record)
            elif record.name:
                hospitals[record.id] = record
    for correction in hospital_corrections(entries):
        _correct(hospitals, correction)
    return hospitals


def hospital_corrections(entries: list[Entry]) -> list[HospitalCorrected]:
    return [e.fact for e in sorted(entries, key=logical_order) if isinstance(e.fact, HospitalCorrected)]


def _correct(hospitals: dict[str, Hospital], fact: HospitalCorrected) -> None:
    record = fact.hospital
    if fact.removed:
        hospitals.pop(record.id, None)
    elif under := hospitals.get(record.id):
        empty = {name: value for name, value in asdict(Hospital(id=record.id)).items() if name in fact.cleared}
        hospitals[record.id] = laid_over(replace(under, **empty), record)
    elif record.name:
        hospitals[record.id] = record


def contact_key(contact: Contact) -> str:
    return key_of(contact.name)


def fold_contacts(entries: list[Entry]) -> dict[str, Contact]:
    contacts: dict[str, Contact] = {}
    for entry in sorted(entries, key=logical_order):
        if isinstance(fact := entry.fact, ContactListed):
            contacts[contact_key(fact.contact)] = fact.contact
            if fact.removed:
                del contacts[contact_key(fact.contact)]
    return contacts


class Closure(NamedTuple):
    since: datetime
    said: RoadClosed


class Roads(Struct):
    loaded: RoadsLoaded | None = None
    closures: dict[str, Closure] = {}
    places: dict[str, PlaceSaved] = {}


def fold_roads(entries: list[Entry]) -> Roads:
    roads = Roads()
    for entry in sorted(entries, key=logical_order):
        match fact := entry.fact:
            case RoadsLoaded():
                roads.loaded = fact
            case PlaceSaved():
                roads.places[key_of(fact.name)] = fact
            case RoadClosed():
                roads.closures[fact.closure] = Closure(entry.at, fact)
            case RoadReopened():
                roads.closures.pop(fact.closure, None)
    return roads


class WalkIns(NamedTuple):
    at: datetime
    category: Category
    number: int
    incident: str


class Poll(NamedTuple):
    """How many more a hospital said that it could take."""

    at: datetime
    beds: dict[Category, int]
    walk_ins: int  # how many reports of walk-ins it had already allowed for


class DoorChange(NamedTuple):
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
        assert isinstance(entry.fact, BedFact)
        news = heard.setdefault(entry.fact.hospital, HospitalNews())
        news.heard_at = entry.at
        match fact := entry.fact:
            case Polled():
                news.beds, news.beds_at, news.beds_source = fact.beds, entry.at, fact.source
                news.polls += (Poll(entry.at, fact.beds, len(news.walk_ins)),)
            case DoorSet():
                if fact.status is not news.door:
                    news.doors += (DoorChange(entry, fact.status),)
                news.door, news.door_at, news.door_source = fact.status, entry.at, fact.source
            case WalkedIn():
                news.walk_ins += (WalkIns(entry.at, fact.category, fact.count, fact.incident),)
    return heard
