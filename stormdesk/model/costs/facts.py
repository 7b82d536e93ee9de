"""The kinds of entry about costs. A unit's own rate and code are among the unit's, in `units/facts.py`."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

from msgspec import Struct

from stormdesk.model.facts import Subject
from stormdesk.model.phrases import clause, counted, joined, with_detail
from stormdesk.model.policy.facts import SetupFact
from stormdesk.model.publicity import Public
from stormdesk.model.times import clock_text

if TYPE_CHECKING:
    from stormdesk.model.log_context import LogContext

COSTS: Subject = ("costs", "")
HOUR = "hour"
MILE = "mile"
HEADINGS = {
    "applicant": "Applicant",
    "pa-id": "PA ID",
    "project": "Project",
    "disaster": "Disaster number",
    "site": "Site",
    "category": "Category",
    "work": "Description of work",
}


class ScheduleRate(Struct, frozen=True, omit_defaults=True, gc=False):
    """One line of a schedule of equipment rates."""

    code: str
    rate: float  # dollars
    per: str = HOUR  # or mile, day and so on; empty if the schedule does not say
    equipment: str = ""
    edition: str = ""

    @property
    def amount(self) -> str:
        """With its cents, and any fraction of a cent that it has."""
        return f"{self.rate:.4f}".removesuffix("0").removesuffix("0")

    @property
    def words(self) -> str:
        return f"${self.amount}{clause(' per ', self.per)}"


class CostFact(SetupFact, frozen=True):
    """The base of every fact about costs."""

    def subjects(self) -> tuple[Subject, ...]:
        return (COSTS,)


class RatesListed(CostFact, frozen=True):
    """Lines of the schedule that are new, changed or removed."""

    kind = "costs.rates"
    rates: Annotated[tuple[ScheduleRate, ...], Public.OMITTED] = ()
    removed: Annotated[tuple[str, ...], Public.OMITTED] = ()  # their codes

    def log_words(self, log: "LogContext") -> str:
        if not self.rates:
            return with_detail("Equipment rates changed", clause("removed ", ", ".join(self.removed)))
        return with_detail(f"{counted(len(self.rates), 'equipment rate')} listed", self.rates[0].edition)


class HeadingSet(CostFact, frozen=True):
    """One block of the summary's heading."""

    kind = "costs.heading"
    block: Annotated[str, Public.AS_IS]  # a key of HEADINGS
    text: Annotated[str, Public.OMITTED] = ""

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"{HEADINGS.get(self.block, self.block)} of the cost summary set", self.text)


class OwnerSet(CostFact, frozen=True):
    """Word that a unit's costs are the agency's own, or are another's, whatever the roster suggests."""

    kind = "costs.owner"
    unit: Annotated[str, Public.NAME]
    ours: Annotated[bool, Public.AS_IS]

    @property
    def words(self) -> str:
        return f"{self.unit} is costed as {'our own' if self.ours else 'mutual aid'}"

    def log_words(self, log: "LogContext") -> str:
        return self.words


class PaySet(CostFact, frozen=True):
    """What an hour of somebody's work is paid. What it leaves out is taken from their unit's, and then everyone's."""

    kind = "costs.pay"
    who: Annotated[str, Public.OMITTED] = ""  # a person, or a unit for its crew; empty for everyone
    rate: Annotated[float | None, Public.OMITTED] = None  # dollars an hour of regular time
    overtime_rate: Annotated[float | None, Public.OMITTED] = None
    benefits: Annotated[float | None, Public.OMITTED] = None  # percent of the hourly rate
    title: Annotated[str, Public.OMITTED] = ""

    @property
    def words(self) -> str:
        parts = [self.title]
        if self.rate is not None:
            parts.append(f"${self.rate:,.2f} an hour")
        if self.overtime_rate is not None:
            parts.append(f"overtime ${self.overtime_rate:,.2f}")
        if self.benefits is not None:
            parts.append(f"benefits {self.benefits:g}%")
        return joined(*parts)

    def log_words(self, log: "LogContext") -> str:
        return with_detail(f"Pay set{clause(' for ', self.who)}", self.words)


class OvertimeSet(CostFact, frozen=True):
    """Whether somebody's hours in this operation are overtime."""

    kind = "costs.overtime"
    who: Annotated[str, Public.OMITTED] = ""  # as in `PaySet`
    overtime: Annotated[bool | None, Public.OMITTED] = None  # None takes back what was said
    since: Annotated[datetime | None, Public.OMITTED] = None  # the hours before this are regular time

    def log_words(self, log: "LogContext") -> str:
        words = f"Regular time or overtime set{clause(' for ', self.who)}"
        if self.since:
            return f"{words}: overtime from {clock_text(self.since, log.op.zone)}"
        if self.overtime is None:
            return words
        return f"{words}: {'overtime' if self.overtime else 'regular time'}"
