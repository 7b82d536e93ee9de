"""The kinds of entry about a unit. Its steps on a call are among the call's, in `calls/facts.py`."""

from typing import TYPE_CHECKING, Annotated

from stormdesk.model.facts import Fact, Subject
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import joined, spoken, what_and_where, with_detail
from stormdesk.model.publicity import Public
from stormdesk.model.region.places import Point

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext


class UnitFact(Fact, frozen=True):
    """The base of every fact about a unit."""

    unit: Annotated[str, Public.NAME]

    def subjects(self) -> tuple[Subject, ...]:
        return (("unit", key_of(self.unit)),)


class UnitListed(UnitFact, frozen=True):
    """A unit's row on the roster, new or changed."""

    kind = "unit.listed"
    type: Annotated[str, Public.LABEL] = ""
    station: Annotated[str, Public.LABEL] = ""
    point: Annotated[Point | None, Public.ROUNDED] = None

    def log_words(self, log: "LogContext") -> str:
        details = ", ".join(detail for detail in (self.type, self.station) if detail)
        return with_detail(f"{self.unit} on the roster", details)


class UnitRemoved(UnitFact, frozen=True):
    """A unit's removal from the roster."""

    kind = "unit.removed"

    def log_words(self, log: "LogContext") -> str:
        return f"{self.unit} taken off the roster"


class UnitService(UnitFact, frozen=True):
    """A unit's going out of service, or its return."""

    kind = "unit.service"
    in_service: Annotated[bool, Public.AS_IS]
    reason: Annotated[str, Public.WITHHELD] = ""

    def log_words(self, log: "LogContext") -> str:
        change = "back in service" if self.in_service else "out of service"
        return with_detail(f"{self.unit} {change}", self.reason)


class UnitHeard(UnitFact, frozen=True):
    """Word from a unit that it is all right, with no change of status."""

    kind = "unit.heard"

    def log_words(self, log: "LogContext") -> str:
        return f"{self.unit} heard from: OK"


class UnitElsewhere(UnitFact, frozen=True):
    """CAD's word that a unit is on a call which the feed's filter keeps off this board, or no longer is."""

    kind = "unit.elsewhere"
    call: Annotated[str, Public.AS_IS] = ""  # the id that the call would have; empty when the unit is on none
    stage: Annotated[str, Public.AS_IS] = ""  # dispatched, enroute or onscene
    nature: Annotated[str, Public.WITHHELD] = ""
    address: Annotated[str, Public.WITHHELD] = ""
    feed: Annotated[str, Public.AS_IS] = ""  # an id of the feed that says so

    def log_words(self, log: "LogContext") -> str:
        if not self.call:
            return f"{self.unit} is no longer on a call that the feed's filter hides"
        words = f"{self.unit} {spoken(self.stage)}, on a call that the feed's filter hides"
        return with_detail(words, what_and_where(self.nature, self.address))


class UnitEquipped(UnitFact, frozen=True):
    """The whole list of what a unit carries beyond its type."""

    kind = "unit.equipped"
    equipment: Annotated[tuple[str, ...], Public.LABEL]  # such as mdc, als and extrication

    def log_words(self, log: "LogContext") -> str:
        equipment = ", ".join(self.equipment) or "nothing beyond its type"
        return f"{self.unit} has: {equipment}"


class UnitCrewed(UnitFact, frozen=True):
    """Who is aboard a unit from now on."""

    kind = "unit.crewed"
    count: Annotated[int | None, Public.AS_IS] = None  # None if it is not known
    names: Annotated[tuple[str, ...], Public.OMITTED] = ()

    def log_words(self, log: "LogContext") -> str:
        if self.count is None:
            return f"{self.unit} crew unknown"
        return with_detail(f"{self.unit} has a crew of {self.count}", ", ".join(self.names))


class UnitUsualCrew(UnitFact, frozen=True):
    """The size of crew that the roster gives a unit. It stands until somebody says who is aboard."""

    kind = "unit.usual-crew"
    count: Annotated[int | None, Public.AS_IS] = None

    def log_words(self, log: "LogContext") -> str:
        if self.count is None:
            return f"{self.unit} has no usual crew"
        return f"{self.unit} usually has a crew of {self.count}"


class UnitAddressed(UnitFact, frozen=True):
    """Where messages to a unit's crew go."""

    kind = "unit.addressed"
    email: Annotated[str, Public.OMITTED] = ""
    mobile: Annotated[str, Public.OMITTED] = ""

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"{self.unit}'s address for messages set", joined(self.email, self.mobile))


class UnitRated(UnitFact, frozen=True):
    """What an hour of a unit's work is claimed at."""

    kind = "unit.rated"
    rate: Annotated[float | None, Public.OMITTED] = None  # dollars an hour
    cost_code: Annotated[str, Public.OMITTED] = ""  # its line in a schedule of equipment rates

    def log_words(self, log: "LogContext") -> str:
        rate = "" if self.rate is None else f"${self.rate:,.2f} an hour"
        return with_detail(f"{self.unit}'s rate set", joined(rate, self.cost_code))


class UnitTransporting(UnitFact, frozen=True):
    """Word that a unit is taking the patient of an ordinary call to a hospital, or has arrived there."""

    kind = "unit.transporting"
    to: Annotated[str, Public.OMITTED] = ""  # as it was typed
    hospital: Annotated[str, Public.OMITTED] = ""  # the id of the listed hospital that this names, if any
    arrived: Annotated[bool, Public.AS_IS] = False

    def log_words(self, log: "LogContext") -> str:
        place = log.op.hospital_title(self.hospital) if self.hospital else self.to
        return with_detail(f"{self.unit} {'at the hospital' if self.arrived else 'transporting'}", place)


class UnitQuartered(UnitFact, frozen=True):
    """Word that a unit is back at its station, or at the one that it covers."""

    kind = "unit.quartered"

    def log_words(self, log: "LogContext") -> str:
        return f"{self.unit} in quarters"
