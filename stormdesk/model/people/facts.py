"""The kinds of entry about the trapped and the missing, about who a patient is, and about families' inquiries."""

from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.incidents.facts import IncidentFact, PatientFact
from stormdesk.model.phrases import clause, joined, with_detail
from stormdesk.model.publicity import Public
from stormdesk.model.region.hospital import Category

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

PEOPLE: Subject = ("people", "")

TRAPPED = "trapped"
MISSING = "missing"
INJURED = "injured"
DEAD = "dead"
RESPONDER_STATES = (INJURED, DEAD, TRAPPED, MISSING)


class PeopleCounted(IncidentFact, frozen=True):
    """How many are trapped or missing now. It is never a difference, so two stations may both record one rescue."""

    kind = "incident.people"
    state: Annotated[str, Public.AS_IS]  # TRAPPED or MISSING
    number: Annotated[int, Public.AS_IS]
    category: Annotated[Category | None, Public.AS_IS] = None  # of the trapped, if the number is of one category
    rescued: Annotated[int, Public.AS_IS] = 0  # how many were freed or found to leave this number

    def log_words(self, log: "LogContext") -> str:
        who = str(self.number)
        if self.category:
            who += f" {self.category.label}"
        if not self.rescued:
            return f"{log.incident(self.incident)}: {who} {self.state}"
        verb = "freed" if self.state == TRAPPED else "found"
        return f"{log.incident(self.incident)}: {self.rescued} {verb}, {who} still {self.state}"


class RespondersCounted(IncidentFact, frozen=True):
    """How many responders are injured, dead, trapped or missing."""

    kind = "incident.responders"
    state: Annotated[str, Public.AS_IS]  # one of RESPONDER_STATES
    number: Annotated[int, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.incident(self.incident)}: responders {self.state}: {self.number}"


class ResponderHurt(IncidentFact, frozen=True):
    """One more in the count. It is not a new total, so two stations may each add a responder."""

    kind = "incident.responder-hurt"
    category: Annotated[Category, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"{log.incident(self.incident)}: a responder is hurt, {self.category.label}"


class PatientTrapped(PatientFact, frozen=True):
    """Word that a patient is trapped, or has been freed."""

    kind = "patient.trapped"
    trapped: Annotated[bool, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        state = "is trapped" if self.trapped else "is freed"
        return f"{log.patient(self.incident, self.patient)} {state}"


class PeopleFact(Fact, frozen=True):
    """The base of every fact that says who somebody is. None is part of an incident, so no view of one can show it."""

    def subjects(self) -> tuple[Subject, ...]:
        return (PEOPLE,)


class WalkInListed(PeopleFact, frozen=True):
    """One of a hospital's walk-ins, who is followed by name or description from now on."""

    kind = "person.walk-in"
    person: Annotated[str, Public.AS_IS]  # their id
    number: Annotated[int, Public.AS_IS]
    incident: Annotated[str, Public.AS_IS]
    hospital: Annotated[str, Public.AS_IS]
    category: Annotated[Category, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        hospital = log.op.hospital_title(self.hospital)
        return f"{log.incident(self.incident)}: {_label(self.person, log)} is {self.category.label}, at {hospital}"


class Described(PeopleFact, frozen=True):
    """Who a patient or a walk-in is, or whom an inquiry seeks. A field that is None stays as it was."""

    kind = "person.described"
    person: Annotated[str, Public.AS_IS]  # the id of the patient, the walk-in or the inquiry
    name: Annotated[str | None, Public.OMITTED] = None
    age: Annotated[str | None, Public.OMITTED] = None
    sex: Annotated[str | None, Public.OMITTED] = None
    description: Annotated[str | None, Public.OMITTED] = None

    def log_words(self, log: "LogContext") -> str:
        details = joined(self.name or "", self.age or "", self.sex or "", self.description or "")
        return with_detail(f"Details of {_label(self.person, log)}", details)


class InquiryFact(PeopleFact, frozen=True):
    """The base of every fact about one inquiry."""

    inquiry: Annotated[str, Public.AS_IS]  # its id


class InquiryTaken(InquiryFact, frozen=True):
    """A family's question: is this person among the patients?"""

    kind = "inquiry.taken"
    number: Annotated[int, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        return f"A family asks after someone: {_label(self.inquiry, log)}"


class CallerGiven(InquiryFact, frozen=True):
    """Who asks, and the number to call them back on. A field that is None stays as it was."""

    kind = "inquiry.caller"
    caller: Annotated[str | None, Public.OMITTED] = None
    phone: Annotated[str | None, Public.OMITTED] = None

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"Caller for {_label(self.inquiry, log)}", joined(self.caller or "", self.phone or ""))


class MatchJudged(InquiryFact, frozen=True):
    """A person's decision that a patient or a walk-in is, or is not, the one who is sought."""

    kind = "inquiry.matched"
    person: Annotated[str, Public.AS_IS]
    same: Annotated[bool, Public.AS_IS]

    def log_words(self, log: "LogContext") -> str:
        verdict = "confirmed" if self.same else "rejected"
        return f"Match {verdict}: {_label(self.inquiry, log)} and {_label(self.person, log)}"


class FamilyCalled(InquiryFact, frozen=True):
    """One attempt to reach the family."""

    kind = "inquiry.called"
    reached: Annotated[bool, Public.AS_IS]
    # What there was to tell: the match's id and where they were. Empty if there was no match.
    news: Annotated[str, Public.OMITTED] = ""
    note: Annotated[str, Public.OMITTED] = ""

    def log_words(self, log: "LogContext") -> str:
        result = "Family reached" if self.reached else "No answer from the family"
        return joined(f"{result} for {_label(self.inquiry, log)}", self.note)


class InquiryClosed(InquiryFact, frozen=True):
    """The end of an inquiry, as when the person has come home, or its reopening."""

    kind = "inquiry.closed"
    closed: Annotated[bool, Public.AS_IS]
    reason: Annotated[str, Public.OMITTED] = ""

    def log_words(self, log: "LogContext") -> str:
        verb = "Closed" if self.closed else "Reopened"
        return f"{verb} {_label(self.inquiry, log)}" + clause(": ", self.reason)


def _label(key: str, log: "LogContext") -> str:
    """Such as "patient #4", "walk-in W2" or "inquiry Q1"."""
    people = log.op.people
    if key in people.inquiries:
        return f"inquiry {people.inquiries[key].label}"
    if key in people.walk_ins:
        return f"walk-in {people.walk_ins[key].label}"
    for incident in log.op.incidents.values():
        if key in incident.patients:
            return f"patient #{incident.patients[key].number}"
    return "a record that was undone"
