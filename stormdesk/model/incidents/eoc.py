"""The Emergency Operations Center. An operation has one, under whichever incident it was spoken of."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import story_order
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Activated, Detailed
from stormdesk.model.incidents.incident import Activation, Incident


class Vacancy(Struct):
    """A time when the EOC was open with no liaison."""

    incident: str  # the one under which it began
    since: datetime
    filled: datetime | None = None
    closed: datetime | None = None


class Eoc(Struct):
    """The EOC as it stands: whether it is open, and who is dispatch's liaison to it."""

    decided: Activation | None = None
    liaison: str = ""
    vacancies: list[Vacancy] = []

    @property
    def open(self) -> bool:
        return bool(self.decided and self.decided.on)

    @property
    def vacant(self) -> bool:
        return self.open and not self.liaison


def is_of_the_eoc(fact: Fact) -> bool:
    if isinstance(fact, Activated):
        return fact.what == "eoc"
    return isinstance(fact, Detailed) and fact.field == "liaison"


def eoc_of(incidents: Iterable[Incident]) -> Eoc:
    eoc = Eoc()
    for entry in story_order(entry for incident in incidents for entry in incident.eoc_entries):
        was_vacant = eoc.vacant
        fact = entry.fact
        assert isinstance(fact, Activated | Detailed)
        if isinstance(fact, Detailed):
            eoc.liaison = fact.value
        elif eoc.decided is None or eoc.decided.on != fact.on:
            eoc.decided = Activation(fact.on, entry.at, fact.by)
        elif fact.by:
            # The same decision again keeps its time, and only says who made it.
            eoc.decided = eoc.decided._replace(by=fact.by)

        if eoc.vacant and not was_vacant:
            eoc.vacancies.append(Vacancy(fact.incident, entry.at))
        elif was_vacant and eoc.liaison:
            eoc.vacancies[-1].filled = entry.at
        elif was_vacant and not eoc.open:
            eoc.vacancies[-1].closed = entry.at
    return eoc
