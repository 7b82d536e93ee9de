"""The whole cost summary: its lines, its totals, and what must still be filled in."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal

from msgspec import Struct

from stormdesk.model.costs.facts import HEADINGS
from stormdesk.model.costs.terms import terms_of
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.trips import trips_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.rules.costs.equipment import EquipmentLine, equipment_line
from stormdesk.rules.costs.labor import OVERTIME, REGULAR, Labor, LaborLine, labor_of
from stormdesk.rules.costs.resources import Resource, added_late, resources_of
from stormdesk.rules.costs.spans import ZERO

Line = EquipmentLine | LaborLine
TOTALS = {
    "equipment": "Equipment",
    REGULAR: "Labor, regular time",
    OVERTIME: "Labor, overtime",
    "unmarked": "Labor, not marked as regular time or overtime",
    "labor": "Labor",
    "mutual_aid": "Mutual aid and other units, in no total",
}


class Gap(Struct, frozen=True, kw_only=True):
    """Something that a person must fill in or check."""

    kind: str  # time, rate, crew, overlap, pay or vehicle
    who: tuple[str, ...]  # the units or people that it is true of
    words: str
    run: str = ""
    began: datetime | None = None
    ours: bool = True  # false for mutual aid, which is in no total


class Total(Struct, frozen=True):
    """The sum of some lines."""

    hours: Decimal
    cost: Decimal | None  # None if there are lines, and none has a rate
    incomplete: bool


class CostSummary(Struct, frozen=True, kw_only=True):
    """What every form of the summary is made from, so that they all agree."""

    headings: dict[str, str]  # by the keys of HEADINGS
    equipment: list[EquipmentLine]
    labor: list[LaborLine]
    mutual_aid: list[EquipmentLine]
    gaps: list[Gap]
    taken_as_ours: list[str]  # the units that were added during the operation, and so may be aid
    has_roster: bool
    priced: bool  # false in a public version, which has hours alone

    @property
    def days(self) -> list[date]:
        """Each day on which any unit worked."""
        return sorted({day for line in (*self.equipment, *self.mutual_aid) for day in line.days})

    @property
    def crewed(self) -> list[LaborLine]:
        """The lines of labor that are known to have anybody in them."""
        return [line for line in self.labor if line.people]

    @property
    def editions(self) -> list[str]:
        return list(dict.fromkeys(line.edition for line in (*self.equipment, *self.mutual_aid) if line.edition))

    @property
    def totals(self) -> dict[str, Total]:
        """By the keys of TOTALS."""
        return {
            "equipment": self.total_of(self.equipment),
            REGULAR: self.total_of([line for line in self.labor if line.pay.time == REGULAR]),
            OVERTIME: self.total_of([line for line in self.labor if line.pay.time == OVERTIME]),
            "unmarked": self.total_of([line for line in self.labor if not line.pay.time]),
            "labor": self.total_of(self.labor),
            "mutual_aid": self.total_of(self.mutual_aid),
        }

    @property
    def cost(self) -> Decimal | None:
        """Of the agency's own equipment and labor."""
        return self.total_of([*self.equipment, *self.labor]).cost

    @property
    def incomplete(self) -> bool:
        return any(gap.ours for gap in self.gaps)

    def is_incomplete(self, line: Line) -> bool:
        return line.lacks_hours or (self.priced and line.needs_rate)

    def total_of(self, lines: Sequence[Line]) -> Total:
        costs = [line.cost for line in lines if line.cost is not None]
        has_a_cost = self.priced and (bool(costs) or not any(line.needs_rate for line in lines))
        cost = sum(costs, ZERO) if has_a_cost else None
        return Total(sum((line.hours for line in lines), ZERO), cost, any(map(self.is_incomplete, lines)))


def summarize(op: Operation, *, public: bool = False) -> CostSummary:
    """The entries of a public operation have no rates or pay, so their lack is then no gap."""
    terms = terms_of(op)
    resources = resources_of(op, terms)
    ours = [resource for resource in resources if resource.ours]
    aid = [resource for resource in resources if not resource.ours]
    equipment = [equipment_line(resource, terms, op.zone) for resource in ours]
    labor = labor_of(ours, terms, op.zone)

    gaps = [] if public else [*_rate_gaps(equipment), *_pay_gaps(labor.lines)]
    gaps += [*_crew_gaps(labor), *_vehicle_gaps(op), *_time_gaps(ours), *_time_gaps(aid)]
    late = added_late(op, terms)
    headings = {block: terms.headings.get(block, "") for block in HEADINGS}
    headings["applicant"] = headings["applicant"] or op.setup.agency
    return CostSummary(
        headings=headings,
        equipment=equipment,
        labor=labor.lines,
        mutual_aid=[equipment_line(resource, terms, op.zone) for resource in aid],
        gaps=gaps,
        taken_as_ours=[resource.name for resource in ours if key_of(resource.name) in late],
        has_roster=op.ownership.has_roster,
        priced=not public,
    )


def _grouped(kind: str, faults: Iterable[tuple[str, str]]) -> list[Gap]:
    """One gap for all those of whom the same words are true."""
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for who, words in faults:
        names[words][who] = None
    return [Gap(kind=kind, who=tuple(who), words=words) for words, who in names.items()]


def _rate_gaps(lines: list[EquipmentLine]) -> list[Gap]:
    return _grouped("rate", ((line.unit, line.why_no_rate) for line in lines if line.needs_rate))


def _pay_gaps(lines: list[LaborLine]) -> list[Gap]:
    lacking = (line for line in lines if line.people and line.pay.lacks)
    return _grouped("pay", ((line.label, f"Not given: {'; '.join(line.pay.lacks)}.") for line in lacking))


def _crew_gaps(labor: Labor) -> list[Gap]:
    gaps = []
    if labor.uncrewed:
        hours = sum(labor.uncrewed.values())
        words = f"The crew's size is not recorded for {hours:,} hours of these units' work, so that labor is left out."
        gaps.append(Gap(kind="crew", who=tuple(labor.uncrewed), words=words))
    for name, hours in labor.doubled.items():
        words = f"Listed on two working units at once for {hours:,} hours, which count once. Check the crews."
        gaps.append(Gap(kind="overlap", who=(name,), words=words))
    return gaps


def _time_gaps(resources: list[Resource]) -> Iterator[Gap]:
    for resource in resources:
        for missing in resource.work.missing:
            yield Gap(
                kind="time",
                who=(resource.name,),
                words=missing.lacks,
                run=missing.run,
                began=missing.began,
                ours=resource.ours,
            )


def _vehicle_gaps(op: Operation) -> Iterator[Gap]:
    """Work that the record gives to no unit, and so may or may not be the agency's."""
    trips = [trip for trip in trips_of(op.incidents.values()) if not trip.vehicle]
    if trips:
        words = f"No vehicle is named for {counted(len(trips), 'trip')} with patients."
        yield Gap(kind="vehicle", who=(), words=words, began=trips[0].left)
    calls = [call for call in op.calls.values() if any(each.begun and not each.unit for each in call.assignments)]
    if calls:
        yield Gap(kind="vehicle", who=(), words=f"No unit is named for the response to {counted(len(calls), 'call')}.")
