"""A multiple-victim incident as it stands."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import Announced, Contacted, News
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.incidents.resource_facts import PartyAnswered
from stormdesk.model.people.unreached import NOBODY, Unreached
from stormdesk.model.phrases import what_and_where
from stormdesk.model.region.hospital import PLANNED, Category, Need
from stormdesk.model.region.places import Point, meters_between

DETAILS = ("nature", "area", "hazards", "judge", "commander", "liaison")

# The stored statuses of a request for resources. It is still awaited in the first three.
AWAITED = ("requested", "confirmed", "enroute")
REQUEST_STATUSES = (*AWAITED, "arrived", "unavailable", "cancelled")

_SAME_SCENE_METERS = 300


class Destination(NamedTuple):
    """A hospital that a patient on the road was bound for, and the entry that said so."""

    hospital: str
    said: Entry
    reason: str = ""  # given for departing from the plan


class Leg(Struct, kw_only=True, gc=False):
    """One patient's ride in one vehicle. A redirection changes where it goes; a change of vehicle ends it."""

    vehicle: str
    left: datetime
    aims: tuple[Destination, ...]  # the first hospital, then each that they were redirected to
    hospital: str  # where it arrived, or else its last aim
    minutes: float | None = None  # the drive expected
    arrived: datetime | None = None
    ending: Entry | None = None  # the arrival, the release, or the sending in another vehicle

    @property
    def sent(self) -> Entry:
        """The entry that began it."""
        return self.aims[0].said

    @property
    def ended(self) -> datetime | None:
        if self.arrived:
            return self.arrived
        return self.ending.at if self.ending else None


class Retriage(NamedTuple):
    """A change of a patient's category."""

    said: Entry
    was: Category
    now: Category


class Patient(Struct, kw_only=True, gc=False):
    """One person, who is at the scene, on one leg, at one hospital, or released."""

    id: str
    incident: str
    number: int
    found: datetime
    category: Category
    retriages: tuple[Retriage, ...] = ()
    tag: str = ""
    child: bool = False
    burn: bool = False
    assumed: tuple[str, ...] = ()  # "child" and "burn", where nobody said and the plan has only a guess
    responder: bool = False
    note: str = ""
    hospital: str = ""
    vehicle: str = ""
    left: datetime | None = None
    legs: tuple[Leg, ...] = ()
    minutes: float | None = None
    arrived: datetime | None = None
    override: str = ""  # how and why their sending departed from the plan
    released: str = ""  # why; never empty once they are released

    @property
    def earlier(self) -> tuple[Category, ...]:
        """The categories that they had before, in order."""
        return tuple(retriage.was for retriage in self.retriages)

    @property
    def first_category(self) -> Category:
        return self.retriages[0].was if self.retriages else self.category

    @property
    def leg(self) -> Leg | None:
        """The leg that they are on now."""
        if self.legs and not self.legs[-1].ending:
            return self.legs[-1]
        return None

    @property
    def need(self) -> Need:
        return Need(self.category, self.child, self.burn)

    @property
    def label(self) -> str:
        if self.tag:
            return f"#{self.number} (tag {self.tag})"
        return f"#{self.number}"

    @property
    def status(self) -> str:
        if self.released:
            return "released"
        if self.arrived:
            return "arrived"
        if self.hospital:
            return "en route"
        return "at scene"


class Tally(NamedTuple):
    """A count of where one category's patients are. The total is their sum, so it cannot fail to reconcile."""

    at_scene: int = 0
    en_route: int = 0
    arrived: int = 0
    released: int = 0

    @property
    def total(self) -> int:
        return sum(self)


class Census(NamedTuple):
    """A snapshot of the incident after one command: how large it was, and who was still at the scene."""

    at: datetime
    estimate: int
    counted: int
    at_scene: Counter[Category]  # less those who would be in the plan if they were not trapped
    stood_down: bool
    entry: str = ""  # the id of the command's last entry
    recounted: int = 0  # how many Immediate patients a new count added; negative if it took some away
    unreached: Unreached = NOBODY

    @property
    def uncounted(self) -> int:
        return max(0, self.estimate - self.counted)

    def here(self, *categories: Category) -> int:
        """How many of these categories were at the scene."""
        return sum(self.at_scene[category] for category in categories)


class Answer(Struct, frozen=True, gc=False):
    """What a party said when it was called."""

    at: datetime
    said: PartyAnswered


class Activation(NamedTuple):
    """The last decision on whether to activate the staffing plan, MABAS or the EOC."""

    on: bool
    at: datetime
    by: str


class Notice(NamedTuple):
    """News for everyone who was told."""

    at: datetime
    said: Announced
    size: int = 0  # of the incident, then


class Development(NamedTuple):
    """A change that may undo a decision to do without some party."""

    at: datetime
    about: str  # hazards, victims, or immediate for the first such patient
    size: int  # of the incident, then


class Attempt(NamedTuple):
    """One call to a party, answered or not."""

    at: datetime
    operator: str
    said: Contacted
    size: int = 0  # of the incident, then
    outdated: bool = False  # the party was not needed, and has since been sent a patient or is wanted after all
    developments: tuple[Development, ...] = ()  # since the party was said not to be needed


class Incident(Struct, kw_only=True):
    """One scene, with its patients, its requests and its calls to others."""

    id: str
    number: int
    opened: datetime
    changed: datetime  # the time of its latest entry
    nature: str
    judge: str
    place: str = ""
    point: Point | None = None
    call: str = ""
    area: str = ""
    hazards: str = ""
    commander: str = ""
    liaison: str = ""  # as named under this incident; `eoc_of` has the operation's
    eoc_entries: tuple[Entry, ...] = ()
    census: tuple[Census, ...] = ()  # one for each change
    victims: int = 0  # the estimate, before any triage
    major_since: datetime | None = None  # None while the local plan is enough
    first_size: int = 0  # the estimate that made it a multiple-victim incident
    activations: dict[str, Activation] = {}
    rings: dict[int, datetime] = {}  # those opened after the first
    unnamed: dict[Need, int] = {}  # counted at the scene, and not yet known one by one
    unreached: Unreached = NOBODY
    patients: dict[str, Patient] = {}
    requests: dict[str, ResourceRequest] = {}
    notices: tuple[Notice, ...] = ()
    attempts: tuple[Attempt, ...] = ()
    answers: tuple[Answer, ...] = ()

    @property
    def label(self) -> str:
        return f"MCI {self.number}"

    @property
    def summary(self) -> str:
        return what_and_where(self.nature, self.place)

    @property
    def stood_down(self) -> datetime | None:
        """When it stood down, unless it has resumed since."""
        for notice in reversed(self.notices):
            if notice.said.news is News.STAND_DOWN:
                return notice.at
            if notice.said.news is News.RESUMED:
                return None
        return None

    @property
    def open_ring(self) -> int:
        """The outermost ring of hospitals that is in use."""
        return max(self.rings, default=1)

    def is_at(self, place: str, point: Point | None) -> bool:
        if self.point and point:
            return meters_between(self.point, point) <= _SAME_SCENE_METERS
        return bool(place) and key_of(place) == key_of(self.place)

    def answer_of(self, party: str) -> Answer | None:
        """The latest answer of the party with this key."""
        return next((answer for answer in reversed(self.answers) if answer.said.party == party), None)

    def active(self, what: str) -> bool:
        return what in self.activations and self.activations[what].on

    def waiting(self) -> dict[Need, int]:
        """Those at the scene who need a hospital, and are free to go."""
        named = Counter(patient.need for patient in self.patients.values() if self.can_leave(patient))
        at_scene = self._unnamed_and_free() + named
        return {need: count for need, count in at_scene.items() if need.category in PLANNED}

    def is_trapped(self, patient: Patient) -> bool:
        return patient.id in self.unreached.patients

    def can_leave(self, patient: Patient) -> bool:
        return patient.status == "at scene" and not self.is_trapped(patient)

    def _unnamed_and_free(self) -> Counter[Need]:
        """Nobody has said which are trapped, so children and burns, who are harder to place, stay in the plan."""
        free = Counter(self.unnamed)
        trapped = Counter(self.unreached.unnamed)
        for need in sorted(free, key=lambda need: need.child + need.burn):
            held = min(free[need], trapped[need.category])
            free[need] -= held
            trapped[need.category] -= held
        return free

    @property
    def needs_hospitals(self) -> bool:
        """True while it runs, and after a stand-down for as long as anyone is waiting or trapped at the scene."""
        return not self.stood_down or bool(self.waiting() or self.unreached.trapped)

    def unnamed_in(self, category: Category) -> int:
        return sum(count for need, count in self.unnamed.items() if need.category is category)

    def tally(self, category: Category) -> Tally:
        named = Counter(patient.status for patient in self.patients.values() if patient.category is category)
        at_scene = named["at scene"] + self.unnamed_in(category)
        return Tally(at_scene, named["en route"], named["arrived"], named["released"])

    @property
    def counted(self) -> int:
        return len(self.patients) + sum(self.unnamed.values())

    @property
    def size(self) -> int:
        """The number of victims that parties are told."""
        return max(self.victims, self.counted)

    @property
    def untriaged(self) -> int:
        """How many of the estimate are in no category yet."""
        return max(0, self.victims - self.counted)
