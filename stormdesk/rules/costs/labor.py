"""The labor record: the hours of whoever was aboard a unit while it worked, and their pay."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from msgspec import Struct

from stormdesk.model.costs.terms import Terms
from stormdesk.model.ids import key_of
from stormdesk.model.units.crew import Crew
from stormdesk.rules.costs.resources import Resource
from stormdesk.rules.costs.spans import ZERO, Days, Span, cut, hours_by_day, hours_in, hundredths, without

REGULAR = "regular"
OVERTIME = "overtime"


class Pay(Struct, frozen=True):
    """The terms on which some hours are paid. None is what the agency has not said."""

    title: str
    time: str  # REGULAR, OVERTIME or empty
    regular_rate: Decimal | None
    overtime_rate: Decimal | None
    benefits: Decimal | None  # percent of the hourly rate

    @property
    def rate(self) -> Decimal | None:
        return {REGULAR: self.regular_rate, OVERTIME: self.overtime_rate}.get(self.time)

    @property
    def benefit_rate(self) -> Decimal | None:
        """Dollars an hour."""
        if self.rate is None or self.benefits is None:
            return None
        return hundredths(self.rate * self.benefits / 100)

    @property
    def lacks(self) -> list[str]:
        lacks = []
        if not self.time:
            lacks.append("regular time or overtime")
        has_a_rate = self.regular_rate is not None or self.overtime_rate is not None
        if self.rate is None and (self.time or not has_a_rate):
            lacks.append("overtime rate" if self.time == OVERTIME else "hourly rate")
        if self.benefits is None:
            lacks.append("benefit rate")
        return lacks


class LaborLine(Struct, kw_only=True):
    """One person's hours on the same terms, or those of all who were aboard one unit and were not named."""

    name: str  # empty for those who were not named
    pay: Pay
    units: list[str] = []
    days: Days = {}
    people: int = 0  # the most at one time
    is_usual: bool = False  # some of the hours rest on the roster's usual crew, which nobody confirmed
    lacks_hours: bool = False  # a run has no length, or the crew's size is not known

    @property
    def label(self) -> str:
        return self.name or f"{self.units[0]} crew"

    @property
    def hours(self) -> Decimal:
        return sum(self.days.values(), ZERO)

    @property
    def cost(self) -> Decimal | None:
        if self.pay.rate is None:
            return None
        return hundredths(self.hours * (self.pay.rate + (self.pay.benefit_rate or 0)))

    @property
    def needs_rate(self) -> bool:
        return bool(self.pay.lacks)


class Labor(Struct, frozen=True):
    """The lines of the record, and what is in doubt about the crews."""

    lines: list[LaborLine]  # one with no `people` only marks a unit whose crew is not known
    uncrewed: dict[str, Decimal]  # by unit, the hours that it worked with a crew of unknown size
    doubled: dict[str, Decimal]  # by name, the hours that somebody was listed on two working units


def labor_of(resources: Iterable[Resource], terms: Terms, zone: ZoneInfo) -> Labor:
    book = _CrewBook(terms)
    for resource in resources:
        book.add(resource)
    return book.labor(zone)


_LineKey = tuple[str, str, Pay]  # the key of a person, or else of a unit; and the terms


class _CrewBook:
    """Each person's spans, as they are gathered from each unit."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._lines: dict[_LineKey, LaborLine] = {}
        self._spans: dict[_LineKey, list[Span]] = defaultdict(list)
        self._counted: dict[str, list[Span]] = defaultdict(list)  # by person
        self._uncrewed: dict[_LineKey, list[Span]] = defaultdict(list)
        self._doubled: dict[str, list[Span]] = defaultdict(list)

    def labor(self, zone: ZoneInfo) -> Labor:
        """A crew is often given seconds after its dispatch. What rounds to no time makes no line, and no doubt."""
        uncrewed: dict[str, Decimal] = {}
        for key, line in self._lines.items():
            line.days = hours_by_day(self._spans[key], zone)
            unknown = hours_in(self._uncrewed[key])
            if unknown:
                line.lacks_hours = True
                uncrewed[line.units[0]] = uncrewed.get(line.units[0], ZERO) + unknown
        lines = [line for line in self._lines.values() if line.hours or line.lacks_hours]
        # The named come first, by name. The others keep the order of their units.
        lines.sort(key=lambda line: (not line.name, key_of(line.name)))
        doubled = {name: hours_in(spans) for name, spans in self._doubled.items() if hours_in(spans)}
        return Labor(lines, uncrewed, doubled)

    def add(self, resource: Resource) -> None:
        changes = [crew.since for crew in resource.crews if crew.since]
        changes += [said.since for said in self._terms.overtime.values() if said.since]
        for whole in resource.work.spans:
            for span in cut(whole, changes):
                self._add_span(resource.name, resource.crew_at(span[0]), span)
        for missing in resource.work.missing:
            for key in self._lines_aboard(resource.name, resource.crew_at(missing.began), missing.began):
                self._lines[key].lacks_hours = True

    def _add_span(self, unit: str, crew: Crew, span: Span) -> None:
        for key in self._lines_aboard(unit, crew, span[0]):
            line = self._lines[key]
            person = key[0]
            if person:
                new = without([span], self._counted[person])
                self._doubled[line.name] += without([span], new)
                self._counted[person] += new
                self._spans[key] += new
            elif crew.count:
                self._spans[key] += [span] * (crew.count - len(crew.names))
            else:
                self._uncrewed[key].append(span)

    def _lines_aboard(self, unit: str, crew: Crew, at: datetime) -> list[_LineKey]:
        """The lines of those aboard, which are begun if need be. A crew of 0 at work is one not known."""
        aboard = dict.fromkeys(crew.names, 1)
        unnamed = (crew.count or 0) - len(crew.names)
        if unnamed > 0 or not aboard:
            aboard[""] = unnamed
        keys = []
        for name, people in aboard.items():
            pay = _pay_of(name, unit, at, self._terms)
            key = key_of(name), "" if name else key_of(unit), pay
            line = self._lines.setdefault(key, LaborLine(name=name, pay=pay))
            line.people = max(line.people, people)
            line.is_usual = line.is_usual or crew.is_usual
            if unit not in line.units:
                line.units.append(unit)
            keys.append(key)
        return keys


def _pay_of(name: str, unit: str, at: datetime, terms: Terms) -> Pay:
    """Each term is the person's own, or else their unit's, or else everyone's."""
    keys = [key_of(who) for who in (name, unit) if who] + [""]
    pay = [terms.pay[key] for key in keys if key in terms.pay]
    return Pay(
        title=next((said.title for said in pay if said.title), ""),
        time=_time_at(at, keys, terms),
        regular_rate=_first(said.rate for said in pay),
        overtime_rate=_first(said.overtime_rate for said in pay),
        benefits=_first(said.benefits for said in pay),
    )


def _time_at(at: datetime, keys: list[str], terms: Terms) -> str:
    for said in filter(None, map(terms.overtime.get, keys)):
        if said.since:
            return OVERTIME if at >= said.since else REGULAR
        if said.overtime is not None:
            return OVERTIME if said.overtime else REGULAR
    return ""


def _first(amounts: Iterable[float | None]) -> Decimal | None:
    return next((hundredths(amount) for amount in amounts if amount is not None), None)
