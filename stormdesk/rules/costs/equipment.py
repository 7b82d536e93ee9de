"""The equipment record: each unit's hours, its rate and where that came from."""

from decimal import Decimal
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.costs.facts import HOUR, MILE, ScheduleRate
from stormdesk.model.costs.terms import Terms
from stormdesk.model.ids import key_of
from stormdesk.rules.costs.resources import Resource
from stormdesk.rules.costs.spans import ZERO, Days, hours_by_day, hours_in, hundredths


class EquipmentLine(Struct, frozen=True, kw_only=True):
    """One unit's line."""

    unit: str
    type: str
    cost_code: str
    listed: ScheduleRate | None  # the schedule's line for that code
    own_rate: Decimal | None  # the agency's rate for this unit, which outweighs the schedule's
    days: Days
    standby: Decimal  # the hours that are left out
    untimed: int  # how many of its runs lack a time

    @property
    def hours(self) -> Decimal:
        return sum(self.days.values(), ZERO)

    @property
    def rate(self) -> Decimal | None:
        """Dollars an hour."""
        if self.own_rate is None and self.listed and self.listed.per == HOUR:
            return hundredths(self.listed.rate)
        return self.own_rate

    @property
    def rate_per_mile(self) -> Decimal | None:
        if self.own_rate is None and self.listed and self.listed.per == MILE:
            return Decimal(str(self.listed.rate))
        return None

    @property
    def edition(self) -> str:
        return self.listed.edition if self.listed else ""

    @property
    def rate_source(self) -> str:
        if self.own_rate is not None:
            return "agency"
        return "schedule" if self.listed else ""

    @property
    def description(self) -> str:
        if self.listed and self.listed.equipment:
            return self.listed.equipment
        return self.type

    @property
    def cost(self) -> Decimal | None:
        return None if self.rate is None else hundredths(self.hours * self.rate)

    @property
    def needs_rate(self) -> bool:
        """A unit that only stood by needs none."""
        return self.rate is None and bool(self.hours or self.untimed)

    @property
    def lacks_hours(self) -> bool:
        return self.untimed > 0

    @property
    def why_no_rate(self) -> str:
        if self.listed and self.listed.per == MILE:
            return f"Code {self.cost_code} is paid by the mile, and the record has no miles."
        if self.listed:
            return f"The schedule's rate for code {self.cost_code} is not by the hour."
        if self.cost_code:
            return f"No hourly rate, and code {self.cost_code} is in no schedule that was imported."
        return "No hourly rate or cost code."


def equipment_line(resource: Resource, terms: Terms, zone: ZoneInfo) -> EquipmentLine:
    return EquipmentLine(
        unit=resource.name,
        type=resource.type,
        cost_code=resource.cost_code,
        listed=terms.schedule.get(key_of(resource.cost_code)),
        own_rate=None if resource.rate is None else hundredths(resource.rate),
        days=hours_by_day(resource.work.spans, zone),
        standby=hours_in(resource.work.standby),
        untimed=len(resource.work.missing),
    )
