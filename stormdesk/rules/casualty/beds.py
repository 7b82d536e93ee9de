"""What each hospital can still take, how that is known, and when it has been given more."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise, zip_longest
from typing import NamedTuple

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, has_preset
from stormdesk.model.region.region import HospitalNews, Poll
from stormdesk.rules.casualty.plan.distribution import assumed_capacity


class BedClaim(NamedTuple):
    """A patient's hold on a bed at one hospital, from being sent there until going anywhere else."""

    patient: Patient
    hospital: str
    since: datetime
    arrived: datetime | None = None
    until: datetime | None = None

    @property
    def came_or_coming(self) -> bool:
        return self.arrived is not None or self.until is None


@dataclass(frozen=True)
class Beds:
    """One hospital's capacity and load now."""

    capacity: dict[Category, int]
    basis: str  # polled, pre-set or assumed
    news: HospitalNews
    sent: Counter[Category]  # from every incident
    walked_in: Counter[Category]
    used: Counter[Category]  # those of them that count against this capacity

    def room(self, category: Category) -> int:
        return max(0, self.capacity[category] - self.used[category]) if self.news.door is Door.OPEN else 0

    def over(self, category: Category) -> bool:
        return self.used[category] > self.capacity[category]


@dataclass
class Overload:
    """A time when a hospital had more of one category, there or on the way, than it was known to take."""

    category: Category
    since: datetime
    used: int  # at the worst
    capacity: int
    basis: str
    until: datetime | None = None  # the next poll, or when enough were sent elsewhere


class _Step(NamedTuple):
    """A change in what counts against a capacity."""

    at: datetime
    category: Category
    change: int


def claims_by_hospital(incidents: Iterable[Incident]) -> dict[str, list[BedClaim]]:
    found = defaultdict(list)
    for incident in incidents:
        for patient in incident.patients.values():
            for claim in _claims(patient):
                found[claim.hospital].append(claim)
    return dict(found)


def beds_of(hospital: Hospital, news: HospitalNews, claims: Sequence[BedClaim], policy: PlanPolicy) -> Beds:
    poll = news.polls[-1] if news.polls else None
    capacity, basis = _capacity(hospital, poll, policy)
    used: Counter[Category] = Counter()
    for step in _steps(poll, news, claims):
        used[step.category] += step.change
    walked_in: Counter[Category] = Counter()
    for each in news.walk_ins:
        walked_in[each.category] += each.number
    sent = Counter(claim.patient.category for claim in claims if claim.until is None)
    return Beds(capacity, basis, news, sent, +walked_in, +used)


def overloads(hospital: Hospital, news: HospitalNews, claims: Sequence[BedClaim], policy: PlanPolicy) -> list[Overload]:
    """Under each poll in turn, so that a later one neither hides an overload nor dates it back."""
    found = []
    for poll, later in zip_longest((None, *news.polls), news.polls):
        capacity, basis = _capacity(hospital, poll, policy)
        steps = _steps(poll, news, claims)
        for category in PLANNED:
            changes: Counter[datetime] = Counter()
            for step in steps:
                at = max(step.at, poll.at) if poll else step.at
                if step.category is category and (later is None or at < later.at):
                    changes[at] += step.change
            for overload in _spells(changes, category, capacity[category], basis):
                if later and overload.until is None:
                    overload.until = later.at
                found.append(overload)
    return found


def _spells(changes: Counter[datetime], category: Category, capacity: int, basis: str) -> list[Overload]:
    spells: list[Overload] = []
    used = 0
    for at in sorted(changes):
        was_over = used > capacity
        used += changes[at]
        if used > capacity and was_over:
            spells[-1].used = max(spells[-1].used, used)
        elif used > capacity:
            spells.append(Overload(category, at, used, capacity, basis))
        elif was_over:
            spells[-1].until = at
    return spells


def _capacity(hospital: Hospital, poll: Poll | None, policy: PlanPolicy) -> tuple[dict[Category, int], str]:
    stated = zip(PLANNED, (hospital.immediate, hospital.delayed, hospital.minor), strict=True)
    preset = {category: count for category, count in stated if count is not None}
    capacity = assumed_capacity(hospital, policy) | preset
    if poll:
        return capacity | poll.beds, "polled"
    return capacity, "pre-set" if has_preset(hospital) else "assumed"


def _steps(poll: Poll | None, news: HospitalNews, claims: Sequence[BedClaim]) -> list[_Step]:
    """A poll says how many more it can take, so it has allowed for those who were there by then, and nobody else."""
    walk_ins = news.walk_ins[poll.walk_ins :] if poll else news.walk_ins
    steps = [_Step(each.at, each.category, each.number) for each in walk_ins]
    for claim in claims:
        if poll and claim.arrived and claim.arrived < poll.at:
            continue
        steps.append(_Step(claim.since, claim.patient.category, 1))
        if claim.until:
            steps.append(_Step(max(claim.until, claim.since), claim.patient.category, -1))
    return steps


def _claims(patient: Patient) -> Iterator[BedClaim]:
    """Only the last can be open, and it is at the hospital that the patient's record names."""
    for leg, later in zip_longest(patient.legs, patient.legs[1:]):
        for aim, redirected in pairwise(leg.aims):
            yield BedClaim(patient, aim.hospital, aim.said.at, until=redirected.said.at)
        aim = leg.aims[-1]
        since = min(aim.said.at, leg.ended or aim.said.at)
        if not leg.arrived:
            yield BedClaim(patient, aim.hospital, since, until=leg.ended)
            continue
        if leg.hospital != aim.hospital:
            yield BedClaim(patient, aim.hospital, since, until=leg.arrived)
            since = leg.arrived
        if later:
            yield BedClaim(patient, leg.hospital, since, leg.arrived, later.left)
        else:
            yield BedClaim(patient, leg.hospital, since, leg.arrived, leg.arrived if patient.released else None)
    if patient.arrived and not patient.released and not (patient.legs and patient.legs[-1].arrived):
        yield BedClaim(patient, patient.hospital, patient.arrived, patient.arrived)
