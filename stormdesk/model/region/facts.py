"""The kinds of entry about hospitals, contacts, run cards, roads and addresses."""

from collections.abc import Mapping
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from msgspec.structs import asdict

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import counted, joined
from stormdesk.model.publicity import Public
from stormdesk.model.region.boxes import Box
from stormdesk.model.region.hospital import Category, Contact, Hospital
from stormdesk.model.region.places import Point

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

HOSPITALS: Subject = ("hospitals", "")
BEDS: Subject = ("beds", "")
CONTACTS: Subject = ("contacts", "")
ROADS: Subject = ("roads", "")
BOXES: Subject = ("boxes", "")


def by_category(counts: Mapping[Category, int]) -> str:
    """Such as "2 Immediate, 5 Minor"."""
    return ", ".join(f"{count} {category.label}" for category, count in counts.items())


def point_words(point: Point) -> str:
    latitude, longitude = point
    return f"{latitude:.5f}, {longitude:.5f}"


class ListFact(Fact, frozen=True):
    """The base of every fact that builds one of the agency's lists, which outlast an operation."""


class HospitalsListed(ListFact, frozen=True):
    """Hospitals from an imported list."""

    kind = "hospitals.listed"
    # A digest of the file's headers, so that a new edition of a list replaces only that list's records.
    source: Annotated[str, Public.AS_IS]
    # How many rows the whole file had. A much shorter list is the more local, and is laid over a longer one.
    rows: Annotated[int, Public.AS_IS]
    hospitals: Annotated[tuple[Hospital, ...], Public.NESTED]

    def subjects(self) -> tuple[Subject, ...]:
        return (HOSPITALS,)

    def log_words(self, log: "LogContext") -> str:
        return f"{counted(len(self.hospitals), 'hospital')} listed"


class HospitalCorrected(ListFact, frozen=True):
    """A person's addition, change or removal of one hospital."""

    kind = "hospital.corrected"
    hospital: Annotated[Hospital, Public.NESTED]  # its id, and only the fields that a person gave
    cleared: Annotated[tuple[str, ...], Public.AS_IS] = ()  # the fields that a person emptied
    removed: Annotated[bool, Public.AS_IS] = False

    def subjects(self) -> tuple[Subject, ...]:
        return (HOSPITALS,)

    def log_words(self, log: "LogContext") -> str:
        if self.removed:
            return f"{self.hospital.name} taken off the list of hospitals"
        changes = {field: value for field, value in asdict(self.hospital).items() if value not in (None, "")}
        changes.pop("id", None)
        changes |= dict.fromkeys(self.cleared, "cleared")
        listed = ", ".join(f"{field.replace('_', ' ')} {value}" for field, value in changes.items())
        return f"{log.op.hospital_title(self.hospital.id)} corrected: {listed}"


class ContactListed(ListFact, frozen=True):
    """A row of the resource directory: new, changed or removed."""

    kind = "contact.listed"
    contact: Annotated[Contact, Public.NESTED]
    removed: Annotated[bool, Public.AS_IS] = False

    def subjects(self) -> tuple[Subject, ...]:
        return (CONTACTS,)

    def log_words(self, log: "LogContext") -> str:
        where = "taken out of the directory" if self.removed else "in the directory"
        return joined(f"{self.contact.name} {where}", self.contact.role, self.contact.phone)


class BoxesListed(ListFact, frozen=True):
    """Boxes with their run cards. Each replaces the box of its number."""

    kind = "boxes.listed"
    boxes: Annotated[tuple[Box, ...], Public.NESTED] = ()
    removed: Annotated[tuple[str, ...], Public.AS_IS] = ()  # their numbers

    def subjects(self) -> tuple[Subject, ...]:
        return (BOXES,)

    def log_words(self, log: "LogContext") -> str:
        listed = f"Run cards: {counted(len(self.boxes), 'card')} listed"
        if self.removed:
            return f"{listed}, {len(self.removed)} removed"
        return listed


class RoadsLoaded(ListFact, frozen=True):
    """A new road map, which is itself stored as a blob."""

    kind = "roads.loaded"
    blob: Annotated[str, Public.AS_IS]  # its hash
    summary: Annotated[str, Public.AS_IS]

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return f"Roads loaded: {self.summary}"


class AddressesLoaded(ListFact, frozen=True):
    """An imported file of addresses, which is itself stored as a blob. It replaces any of the same source."""

    kind = "addresses.loaded"
    source: Annotated[str, Public.LABEL]
    blob: Annotated[str, Public.AS_IS]  # its hash
    summary: Annotated[str, Public.AS_IS]

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return f"Addresses loaded from {self.source}: {self.summary}"


class AddressesRemoved(ListFact, frozen=True):
    """The end of the use of an imported file of addresses."""

    kind = "addresses.removed"
    source: Annotated[str, Public.LABEL]

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return f"Addresses removed: {self.source}"


class PlaceSaved(ListFact, frozen=True):
    """A name for a point on the map."""

    kind = "place.saved"
    name: Annotated[str, Public.PHRASE]
    point: Annotated[Point, Public.ROUNDED]

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return f"Place saved: {self.name} ({point_words(self.point)})"


class DistrictPlaced(ListFact, frozen=True):
    """The point that stands for the district, from which hospitals are looked for and put in order."""

    kind = "district.placed"
    point: Annotated[Point, Public.ROUNDED]
    name: Annotated[str, Public.OMITTED] = ""  # It may be an address.

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return joined(f"District placed at {point_words(self.point)}", self.name)


class RoadClosed(Fact, frozen=True):
    """A road closure. It gives a place and not a road's id, so that it outlives a new import of the roads."""

    kind = "road.closed"
    closure: Annotated[str, Public.AS_IS]  # its id
    number: Annotated[int, Public.AS_IS]
    point: Annotated[Point, Public.ROUNDED]
    name: Annotated[str, Public.ROAD_NAME]
    street: Annotated[str, Public.OMITTED] = ""
    why: Annotated[str, Public.OMITTED] = ""
    call: Annotated[str, Public.OMITTED] = ""

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return joined(f"Road closed: {self.name}", self.why)


class RoadReopened(Fact, frozen=True):
    """The end of a road closure."""

    kind = "road.reopened"
    closure: Annotated[str, Public.AS_IS]
    name: Annotated[str, Public.ROAD_NAME]

    def subjects(self) -> tuple[Subject, ...]:
        return (ROADS,)

    def log_words(self, log: "LogContext") -> str:
        return f"Road reopened: {self.name}"


class BedFact(Fact, frozen=True):
    """The base of every fact about what a hospital can take tonight."""

    hospital: Annotated[str, Public.AS_IS]  # its id

    def subjects(self) -> tuple[Subject, ...]:
        return (BEDS,)


class Polled(BedFact, frozen=True):
    """A hospital's count of the patients that it can take."""

    kind = "hospital.polled"
    beds: Annotated[dict[Category, int], Public.AS_IS]
    source: Annotated[str, Public.PHRASE]  # who said so

    def log_words(self, log: "LogContext") -> str:
        return f"{log.op.hospital_title(self.hospital)} can take {by_category(self.beds)}, says {self.source}"


class Door(StrEnum):
    """Whether a hospital is taking patients."""

    OPEN = "open"
    DIVERSION = "diversion"
    CLOSED = "closed"


class DoorSet(BedFact, frozen=True):
    """Word that a hospital is open, on diversion or closed."""

    kind = "hospital.status"
    status: Annotated[Door, Public.AS_IS]
    source: Annotated[str, Public.PHRASE]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.op.hospital_title(self.hospital)} status: {self.status}, says {self.source}"


class WalkedIn(BedFact, frozen=True):
    """Patients who reached a hospital by themselves."""

    kind = "hospital.walk-ins"
    category: Annotated[Category, Public.AS_IS]
    count: Annotated[int, Public.AS_IS]
    incident: Annotated[str, Public.AS_IS] = ""

    def log_words(self, log: "LogContext") -> str:
        return f"{self.count} {self.category.label} walked in at {log.op.hospital_title(self.hospital)}"
