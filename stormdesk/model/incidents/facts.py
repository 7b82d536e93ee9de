"""What an entry can say about incidents, hospitals and roads. Like `facts`, this is the file format."""

from enum import StrEnum

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.region.facts import (
    RoadClosed,
)
from stormdesk.model.region.hospital import Category
from stormdesk.model.region.places import Point


class IncidentFact(Fact, frozen=True):
    incident: str

    def subjects(self) -> tuple[Subject, ...]:
        return (("incident", self.incident),)


class IncidentOpened(IncidentFact, frozen=True):
    kind = "incident.opened"
    number: int
    nature: str
    judge: str
    place: str = ""
    point: Point | None = None
    call: str = ""


class Assessed(IncidentFact, frozen=True):
    kind = "incident.assessed"
    victims: int
    major: bool  # the verdict under the policy then in force: a multiple-victim incident, or the local plan


class Detailed(IncidentFact, frozen=True):
    kind = "incident.detail"
    field: str  # one of incident.DETAILS
    value: str


class ScenePlaced(IncidentFact, frozen=True):
    kind = "incident.scene"
    place: str
    point: Point
    call: str = ""  # the call at that place


class Activated(IncidentFact, frozen=True):
    kind = "incident.activated"
    what: str  # staffing, mabas or eoc
    on: bool
    by: str = ""


class Counted(IncidentFact, frozen=True):
    kind = "incident.counted"
    group: str  # all; or children or burns, of those
    counts: dict[Category, int]  # so far, those already sent included


class RingOpened(IncidentFact, frozen=True):
    kind = "incident.ring"
    ring: int


class Requested(IncidentFact, frozen=True):
    kind = "incident.requested"
    request: str
    number: int
    what: str
    source: str = ""


class RequestMoved(IncidentFact, frozen=True):
    kind = "incident.request-status"
    request: str
    status: str
    note: str = ""


class News(StrEnum):
    UPDATE = "update"
    STAND_DOWN = "stand-down"
    RESUMED = "resumed"


class Announced(IncidentFact, frozen=True):
    """Something that everyone already told must now hear."""

    kind = "incident.announced"
    notice: str
    news: News
    text: str = ""  # the update, or who ordered the stand-down
    about: str = ""  # victims, hazards or scene, for an update that a change of that brought by itself


class Result(StrEnum):
    TRIED = "tried"
    REACHED = "reached"
    SKIPPED = "not needed"


class Contacted(IncidentFact, frozen=True):
    kind = "incident.contacted"
    party: str  # hospital:ID, contact:NAME or role:KEY
    name: str
    result: Result
    notice: str = ""  # the announcement that the call was about; empty for the first report
    note: str = ""  # who answered, or why not
    ring: int = 0


class PatientFact(IncidentFact, frozen=True):
    patient: str


class PatientFound(PatientFact, frozen=True):
    kind = "patient.found"
    number: int
    category: Category
    tag: str = ""
    child: bool = False
    burn: bool = False


class Retriaged(PatientFact, frozen=True):
    kind = "patient.retriaged"
    category: Category


class PatientAmended(PatientFact, frozen=True):
    kind = "patient.amended"
    field: str  # tag, vehicle, note, child or burn
    value: str | bool


class PatientSent(PatientFact, frozen=True):
    kind = "patient.sent"
    hospital: str
    vehicle: str = ""
    minutes: float | None = None  # the drive expected
    override: str = ""  # how it departs from the plan
    reason: str = ""


class PatientArrived(PatientFact, frozen=True):
    kind = "patient.arrived"
    hospital: str


class PatientReleased(PatientFact, frozen=True):
    kind = "patient.released"
    reason: str


Numbered = IncidentOpened | PatientFound | Requested | RoadClosed
