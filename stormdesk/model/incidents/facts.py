"""The kinds of entry about a mass-casualty incident and its patients."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.phrases import clause, counted, joined, spoken, what_and_where
from stormdesk.model.publicity import Public
from stormdesk.model.region.capitals import party_title
from stormdesk.model.region.facts import RoadClosed, by_category, point_words
from stormdesk.model.region.hospital import Category, Need
from stormdesk.model.region.places import Point

if TYPE_CHECKING:
    from stormdesk.model.entry import Entry
    from stormdesk.model.log_context import LogContext

ACTIVATIONS = {"staffing": "Staffing plan", "mabas": "MABAS", "eoc": "EOC"}


class IncidentFact(Fact, frozen=True):
    """The base of every fact about an incident."""

    incident: Annotated[str, Public.AS_IS]  # its id

    def subjects(self) -> tuple[Subject, ...]:
        return (("incident", self.incident),)


class IncidentOpened(IncidentFact, frozen=True):
    """A new incident."""

    kind = "incident.opened"
    number: Annotated[int, Public.AS_IS]
    nature: Annotated[str, Public.INCIDENT_NATURE]
    judge: Annotated[str, Public.PHRASE]  # who judged its size
    place: Annotated[str, Public.SCENE] = ""
    point: Annotated[Point | None, Public.ROUNDED] = None
    call: Annotated[str, Public.AS_IS] = ""

    def log_words(self, log: "LogContext") -> str:
        summary = what_and_where(self.nature, self.place)
        return f"{log.incident(self.incident)}: {summary}" + clause(", judged by ", self.judge)


class Assessed(IncidentFact, frozen=True):
    """An estimate of how many victims need transport."""

    kind = "incident.assessed"
    victims: Annotated[int, Public.AS_IS]
    # The verdict under the policy then in force: a multiple-victim incident, or the local plan.
    major: Annotated[bool, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        verdict = "a multiple-victim incident" if self.major else "the local plan"
        return f"{log.incident(self.incident)}: {counted(self.victims, 'victim')} to transport: {verdict}"


class Detailed(IncidentFact, frozen=True):
    """A new value for one of an incident's details."""

    kind = "incident.detail"
    field: Annotated[str, Public.AS_IS]  # one of incident.DETAILS
    value: Annotated[str, Public.INCIDENT_DETAIL]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.incident(self.incident)}: {self.field} is {self.value or 'not known'}"


class ScenePlaced(IncidentFact, frozen=True):
    """The place of an incident's scene."""

    kind = "incident.scene"
    place: Annotated[str, Public.SCENE]
    point: Annotated[Point, Public.ROUNDED]
    call: Annotated[str, Public.AS_IS] = ""  # the call at that place

    def log_words(self, log: "LogContext") -> str:
        return f"{log.incident(self.incident)}: scene placed at {self.place} ({point_words(self.point)})"


class Activated(IncidentFact, frozen=True):
    """A decision to activate the staffing plan, MABAS or the EOC, or not to."""

    kind = "incident.activated"
    what: Annotated[str, Public.AS_IS]  # a key of ACTIVATIONS
    on: Annotated[bool, Public.AS_IS]
    by: Annotated[str, Public.DECIDED_BY] = ""

    def log_words(self, log: "LogContext") -> str:
        what = ACTIVATIONS.get(self.what, self.what)
        state = "activated" if self.on else "not active"
        return joined(f"{log.incident(self.incident)}: {what} {state}", clause("decided by ", self.by))


class Counted(IncidentFact, frozen=True):
    """The scene's count of patients by triage category."""

    kind = "incident.counted"
    group: Annotated[str, Public.AS_IS]  # all; or children or burns, of those
    counts: Annotated[dict[Category, int], Public.AS_IS]  # so far, those already sent included

    def log_words(self, log: "LogContext") -> str:
        opening = "counted" if self.group == "all" else f"of those, {self.group}:"
        return f"{log.incident(self.incident)}: {opening} {by_category(self.counts)}"


class RingOpened(IncidentFact, frozen=True):
    """A decision to use a further ring of hospitals."""

    kind = "incident.ring"
    ring: Annotated[int, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.incident(self.incident)}: ring {self.ring} opened"


class Requested(IncidentFact, frozen=True):
    """A request for resources."""

    kind = "incident.requested"
    request: Annotated[str, Public.AS_IS]  # its id
    number: Annotated[int, Public.AS_IS]
    what: Annotated[str, Public.PHRASE]
    source: Annotated[str, Public.PHRASE] = ""

    def log_words(self, log: "LogContext") -> str:
        request = f"{log.incident(self.incident)}: request R{self.number}: {self.what}"
        return joined(request, clause("from ", self.source))


class RequestMoved(IncidentFact, frozen=True):
    """A new status for a request for resources."""

    kind = "incident.request-status"
    request: Annotated[str, Public.AS_IS]
    status: Annotated[str, Public.AS_IS]  # one of incident.REQUEST_STATUSES
    note: Annotated[str, Public.PHRASE] = ""

    def log_words(self, log: "LogContext") -> str:
        return joined(f"{log.request(self.incident, self.request)} {spoken(self.status)}", self.note)


class News(StrEnum):
    """The sort of news that an announcement is."""

    UPDATE = "update"
    STAND_DOWN = "stand-down"
    RESUMED = "resumed"


class Announced(IncidentFact, frozen=True):
    """News that everyone already told of the incident must now hear."""

    kind = "incident.announced"
    notice: Annotated[str, Public.AS_IS]  # its id
    news: Annotated[News, Public.AS_IS]
    text: Annotated[str, Public.WITHHELD] = ""  # the update, or who ordered the stand-down
    about: Annotated[str, Public.AS_IS] = ""  # victims, hazards or scene, if a change to that caused the update

    def log_words(self, log: "LogContext") -> str:
        incident = log.incident(self.incident)
        if self.news is News.STAND_DOWN:
            return joined(f"{incident}: stood down", clause("ordered by ", self.text))
        return joined(f"{incident}: {self.news}", self.text)


class ContactResult(StrEnum):
    """How an attempt to tell a party ended."""

    TRIED = "tried"
    REACHED = "reached"
    SKIPPED = "not needed"


class Contacted(IncidentFact, frozen=True):
    """One attempt to tell a party on the call-down list."""

    kind = "incident.contacted"
    party: Annotated[str, Public.PARTY]  # hospital:ID, contact:NAME or role:KEY
    name: Annotated[str, Public.NAME]
    result: Annotated[ContactResult, Public.AS_IS]
    notice: Annotated[str, Public.AS_IS] = ""  # the announcement that the call was about; empty for the first report
    note: Annotated[str, Public.OMITTED] = ""  # who answered, or why not
    ring: Annotated[int, Public.AS_IS] = 0

    def log_words(self, log: "LogContext") -> str:
        name = party_title(self.party, self.name)
        return joined(f"{log.incident(self.incident)}: {name} {self.result}", self._news_given(log), self.note)

    def _news_given(self, log: "LogContext") -> str:
        if not self.notice:
            return ""
        incident = log.op.incidents.get(self.incident)
        notices = incident.notices if incident else ()
        announced = next((notice.said for notice in notices if notice.said.notice == self.notice), None)
        if announced is None:
            return "with later news"
        match announced.news:
            case News.UPDATE:
                return f"with the update: {announced.text}"
            case News.STAND_DOWN:
                return "with the stand-down"
            case News.RESUMED:
                return "with word that it has resumed"


class PatientFact(IncidentFact, frozen=True):
    """The base of every fact about one patient."""

    patient: Annotated[str, Public.AS_IS]  # the patient's id


class PatientFound(PatientFact, frozen=True):
    """A patient who is followed one by one from now on, and not only in the count."""

    kind = "patient.found"
    number: Annotated[int, Public.AS_IS]
    category: Annotated[Category, Public.AS_IS]
    tag: Annotated[str, Public.OMITTED] = ""
    child: Annotated[bool, Public.AS_IS] = False
    burn: Annotated[bool, Public.AS_IS] = False
    assumed: Annotated[bool, Public.AS_IS] = False  # child and burn were shared out from the count, and not said

    def log_words(self, log: "LogContext") -> str:
        child_or_burn = Need(self.category, self.child, self.burn).kind.split()
        if self.assumed and child_or_burn:
            child_or_burn = [f"{' and '.join(child_or_burn)} assumed from the count"]
        patient = log.patient(self.incident, self.patient)
        return joined(patient, self.category.label, *child_or_burn, clause("tag ", self.tag))


class Retriaged(PatientFact, frozen=True):
    """A patient's new triage category."""

    kind = "patient.retriaged"
    category: Annotated[Category, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.patient(self.incident, self.patient)} re-triaged {self.category.label}"


class PatientAmended(PatientFact, frozen=True):
    """A new value for one of a patient's details."""

    kind = "patient.amended"
    field: Annotated[str, Public.AS_IS]  # tag, vehicle, note, child or burn
    value: Annotated[str | bool, Public.PATIENT_DETAIL]

    def log_words(self, log: "LogContext") -> str:
        value = self.value
        if isinstance(value, bool):
            value = "yes" if value else "no"
        return f"{log.patient(self.incident, self.patient)} {self.field}: {value}"


class PatientSent(PatientFact, frozen=True):
    """A patient's departure for a hospital."""

    kind = "patient.sent"
    hospital: Annotated[str, Public.AS_IS]
    vehicle: Annotated[str, Public.VEHICLE] = ""
    minutes: Annotated[float | None, Public.AS_IS] = None  # the drive expected
    override: Annotated[str, Public.OVERRIDE] = ""  # how it departs from the plan
    reason: Annotated[str, Public.WITHHELD] = ""  # a public report must still show that one was given
    flown: Annotated[bool, Public.AS_IS] = False  # by helicopter, so `minutes` is the flight

    def log_words(self, log: "LogContext") -> str:
        left = f"{log.patient(self.incident, self.patient)} left for {log.op.hospital_title(self.hospital)}"
        if self.flown:
            left += " by air"
        return joined(left, self.vehicle, clause("OVERRIDE: ", self.override), self.reason)


def is_flight(entry: "Entry") -> bool:
    """Whether an entry sends a patient by helicopter."""
    return isinstance(entry.fact, PatientSent) and entry.fact.flown


class PatientArrived(PatientFact, frozen=True):
    """A patient's arrival at a hospital."""

    kind = "patient.arrived"
    hospital: Annotated[str, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.patient(self.incident, self.patient)} arrived at {log.op.hospital_title(self.hospital)}"


class PatientReleased(PatientFact, frozen=True):
    """A patient's release, with no further transport."""

    kind = "patient.released"
    reason: Annotated[str, Public.WITHHELD]

    def log_words(self, log: "LogContext") -> str:
        return joined(f"{log.patient(self.incident, self.patient)} released", self.reason)


# The facts that give something a number, which two stations may each have given to something else.
Numbered = IncidentOpened | PatientFound | Requested | RoadClosed
