"""A multiple-victim incident as it stands."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.casualty_facts import Announced, Contacted, News
from stormdesk.model.hospital import PLANNED, Category, Need
from stormdesk.model.places import Point

DETAILS = ("nature", "area", "hazards", "judge", "commander", "liaison")
REQUEST_STATUSES = ("requested", "confirmed", "enroute", "arrived", "unavailable", "cancelled")


class Patient(Struct, kw_only=True, gc=False):
    id: str
    incident: str
    number: int
    found: datetime
    category: Category
    earlier: tuple[Category, ...] = ()
    tag: str = ""
    child: bool = False
    burn: bool = False
    note: str = ""
    hospital: str = ""
    vehicle: str = ""
    left: datetime | None = None
    boarded: tuple[datetime, tuple[int, str, int]] | None = None  # when they were last sent, and that entry's order
    minutes: float | None = None
    arrived: datetime | None = None
    override: str = ""
    released: str = ""

    @property
    def need(self) -> Need:
        return Need(self.category, self.child, self.burn)

    @property
    def label(self) -> str:
        return f"#{self.number}" + (f" (tag {self.tag})" if self.tag else "")

    @property
    def status(self) -> str:
        if self.released:
            return "released"
        return "arrived" if self.arrived else "en route" if self.hospital else "at scene"


class Tally(NamedTuple):
    """Where one category's patients are. The total is their sum, so it cannot fail to reconcile."""

    at_scene: int = 0
    en_route: int = 0
    arrived: int = 0
    released: int = 0

    @property
    def total(self) -> int:
        return sum(self)


class ResourceRequest(Struct, kw_only=True, gc=False):
    id: str
    number: int
    what: str
    source: str
    asked: datetime
    since: datetime
    status: str = REQUEST_STATUSES[0]
    note: str = ""


class Activation(NamedTuple):
    on: bool
    at: datetime
    by: str


class Notice(NamedTuple):
    at: datetime
    said: Announced


class Attempt(NamedTuple):
    at: datetime
    operator: str
    said: Contacted


class Incident(Struct, kw_only=True):
    id: str
    number: int
    opened: datetime
    changed: datetime
    nature: str
    judge: str
    place: str = ""
    point: Point | None = None
    call: str = ""
    area: str = ""
    hazards: str = ""
    commander: str = ""
    liaison: str = ""
    victims: int = 0  # the estimate, before any triage
    major_since: datetime | None = None  # None while the local plan is enough
    activations: dict[str, Activation] = {}
    rings: dict[int, datetime] = {}  # those opened after the first
    unnamed: dict[Need, int] = {}  # counted at the scene, and not yet known one by one
    patients: dict[str, Patient] = {}
    requests: dict[str, ResourceRequest] = {}
    notices: tuple[Notice, ...] = ()
    attempts: tuple[Attempt, ...] = ()

    @property
    def label(self) -> str:
        return f"MCI {self.number}"

    @property
    def summary(self) -> str:
        return " at ".join(filter(None, (self.nature, self.place)))

    @property
    def stood_down(self) -> datetime | None:
        ends = [notice for notice in self.notices if notice.said.news is not News.UPDATE]
        return ends[-1].at if ends and ends[-1].said.news is News.STAND_DOWN else None

    @property
    def open_ring(self) -> int:
        return max(self.rings, default=1)

    def active(self, what: str) -> bool:
        return what in self.activations and self.activations[what].on

    def waiting(self) -> dict[Need, int]:
        """Those at the scene who need a hospital."""
        named = Counter(patient.need for patient in self.patients.values() if patient.status == "at scene")
        return {need: count for need, count in (Counter(self.unnamed) + named).items() if need.category in PLANNED}

    def tally(self, category: Category) -> Tally:
        named = Counter(patient.status for patient in self.patients.values() if patient.category is category)
        unnamed = sum(count for need, count in self.unnamed.items() if need.category is category)
        return Tally(named["at scene"] + unnamed, named["en route"], named["arrived"], named["released"])

    @property
    def counted(self) -> int:
        return len(self.patients) + sum(self.unnamed.values())

    @property
    def untriaged(self) -> int:
        """Of the estimate, those in no category yet."""
        return max(0, self.victims - self.counted)
