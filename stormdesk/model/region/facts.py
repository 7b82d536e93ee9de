"""What an entry can say of hospitals, contacts, boxes and roads. Kind names and field names are the file format."""

from enum import StrEnum

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.region.boxes import Box
from stormdesk.model.region.hospital import Category, Contact, Hospital
from stormdesk.model.region.places import Point

HOSPITALS: Subject = ("hospitals", "")

BEDS: Subject = ("beds", "")

CONTACTS: Subject = ("contacts", "")

ROADS: Subject = ("roads", "")


class ListFact(Fact, frozen=True):
    pass


class HospitalsListed(ListFact, frozen=True):
    kind = "hospitals.listed"
    source: str  # a digest of the file's headers: a new edition of a list replaces only that list's records
    rows: int  # in the whole file. A much shorter list is the more local, and is laid over a longer one.
    hospitals: tuple[Hospital, ...]

    def subjects(self) -> tuple[Subject, ...]:
        return (HOSPITALS,)


class HospitalCorrected(ListFact, frozen=True):
    kind = "hospital.corrected"
    hospital: Hospital  # its id, and only the fields that a person gave
    cleared: tuple[str, ...] = ()  # the fields that a person emptied
    removed: bool = False

    def subjects(self) -> tuple[Subject, ...]:
        return (HOSPITALS,)


class ContactListed(ListFact, frozen=True):
    kind = "contact.listed"
    contact: Contact
    removed: bool = False

    def subjects(self) -> tuple[Subject, ...]:
        return (CONTACTS,)


class RoadsLoaded(ListFact, frozen=True):
    kind = "roads.loaded"
    blob: str
    summary: str

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)


class PlaceSaved(ListFact, frozen=True):
    kind = "place.saved"
    name: str
    point: Point

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)


class RoadClosed(Fact, frozen=True):
    """By place and not by a road's id, so that it outlives a new import of the roads."""

    kind = "road.closed"
    closure: str
    number: int
    point: Point
    name: str
    street: str = ""
    why: str = ""
    call: str = ""

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)


class RoadReopened(Fact, frozen=True):
    kind = "road.reopened"
    closure: str
    name: str

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)


class BedFact(Fact, frozen=True):
    hospital: str

    def subjects(self) -> tuple[Subject, ...]:
        return (BEDS,)


class Polled(BedFact, frozen=True):
    kind = "hospital.polled"
    beds: dict[Category, int]
    source: str


class Door(StrEnum):
    OPEN = "open"
    DIVERSION = "diversion"
    CLOSED = "closed"


class DoorSet(BedFact, frozen=True):
    kind = "hospital.status"
    status: Door
    source: str


class WalkedIn(BedFact, frozen=True):
    kind = "hospital.walk-ins"
    category: Category
    count: int
    incident: str = ""


BOXES: Subject = ("boxes", "")


class BoxesListed(ListFact, frozen=True):
    """Each replaces the box of its number."""

    kind = "boxes.listed"
    boxes: tuple[Box, ...] = ()
    removed: tuple[str, ...] = ()

    def subjects(self) -> tuple[Subject, ...]:
        return (BOXES,)
