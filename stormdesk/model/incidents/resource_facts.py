"""The kinds of entry about what an incident has to work with: its units, its requests, and what parties can send."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Subject
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import IncidentFact
from stormdesk.model.phrases import clause, joined
from stormdesk.model.publicity import Public
from stormdesk.model.region.capitals import party_title

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

REQUEST_PRIORITIES = ("urgent", "routine", "low")  # those of ICS 213RR


class PostStage(StrEnum):
    """How a unit stands toward an incident."""

    ASSIGNED = "assigned"
    STAGED = "staged"
    ONSCENE = "onscene"
    RELEASED = "released"

    @property
    def words(self) -> str:
        """What goes before the incident's name."""
        return _STAGE_WORDS[self]


_STAGE_WORDS = {
    PostStage.ASSIGNED: "assigned to",
    PostStage.STAGED: "staged at",
    PostStage.ONSCENE: "on scene at",
    PostStage.RELEASED: "released from",
}


class UnitPosted(IncidentFact, frozen=True):
    """A unit's assignment to an incident, its arrival there, or its release."""

    kind = "incident.unit"
    unit: Annotated[str, Public.NAME]
    stage: Annotated[PostStage, Public.AS_IS]
    place: Annotated[str, Public.OMITTED] = ""  # the staging area or the landing zone
    type: Annotated[str, Public.LABEL] = ""  # of a unit that is on no roster
    assignment: Annotated[str, Public.AS_IS] = ""  # its assignment on the incident's own call, if it has one

    def subjects(self) -> tuple[Subject, ...]:
        return ("incident", self.incident), ("unit", key_of(self.unit))

    def log_words(self, log: "LogContext") -> str:
        return joined(f"{self.unit} {self.stage.words} {log.incident(self.incident)}", self.place)


class RequestDetailed(IncidentFact, frozen=True):
    """More about a request for resources. Whatever is left out stays as it was."""

    kind = "incident.request-detail"
    request: Annotated[str, Public.AS_IS]
    quantity: Annotated[int | None, Public.AS_IS] = None
    priority: Annotated[str, Public.AS_IS] = ""  # one of REQUEST_PRIORITIES
    minutes: Annotated[int | None, Public.AS_IS] = None  # the ETA, counted from the entry's time
    filled: Annotated[int | None, Public.AS_IS] = None  # how many have arrived so far

    def log_words(self, log: "LogContext") -> str:
        parts = [log.request(self.incident, self.request)]
        if self.quantity is not None:
            parts.append(f"quantity {self.quantity}")
        parts.append(clause("priority ", self.priority))
        if self.filled is not None:
            parts.append(f"{self.filled} arrived so far")
        if self.minutes is not None:
            parts.append(f"ETA {self.minutes} min")
        return joined(*parts)


class PartyAnswered(IncidentFact, frozen=True):
    """What a party on the call-down list said to the question that it was asked."""

    kind = "incident.answered"
    party: Annotated[str, Public.PARTY]
    name: Annotated[str, Public.NAME]
    text: Annotated[str, Public.OMITTED] = ""  # in its own words
    agreed: Annotated[bool | None, Public.AS_IS] = None  # None if that was neither a plain yes nor a plain no
    number: Annotated[int | None, Public.AS_IS] = None  # how many it can send
    minutes: Annotated[int | None, Public.AS_IS] = None  # how soon, counted from the entry's time

    @property
    def gist(self) -> str:
        """What was understood of it, such as "can send 4, in 15 min"."""
        if self.agreed is None:
            return ""
        if not self.agreed:
            return "no"
        words = f"can send {self.number}" if self.number else "yes"
        if self.minutes is not None:
            words += f", in {self.minutes} min"
        return words

    def log_words(self, log: "LogContext") -> str:
        name = party_title(self.party, self.name)
        return joined(f"{log.incident(self.incident)}: {name} answered", self.gist, self.text)
