"""What each hospital can still take, how that is known, and when it has been given more."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise, zip_longest

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.policy.plan import PlanPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, has_preset
from stormdesk.model.region.region import HospitalNews, Poll
from stormdesk.rules.casualty.plan.distribution import assumed_capacity


class BedClaim(Struct, frozen=True):
    """A patient's hold on a bed at one hospital, from being sent there until going anywhere else."""

    patient: Patient
    hospital: str
    since: datetime
    arrived: datetime | None = None
    until: datetime | None = None

    @property
    def came_or_coming(self) -> bool:
        return self.arrived is not None or self.until is None


class Beds(Struct, frozen=True):
    """One hospital's capacity and load now."""

    capacity: dict[Category, int]
    basis: str  # how the capacity is known: polled, pre-set or assumed
    news: HospitalNews
    sent: Counter[Category]  # from every incident
    walked_in: Counter[Category]
    used: Counter[Category]  # those of both kinds that count against this capacity

    def room(self, category: Category) -> int:
        if self.news.door is not Door.OPEN:
            return 0
        return max(0, self.capacity[category] - self.used[category])

    def over(self, category: Category) -> bool:
        return self.used[category] > self.capacity[category]


class Overload(Struct):
    """A time when a hospital had more of one category, there or on the way, than it was known to take."""

    category: Category
    since: datetime
    used: int  # at the worst
    capacity: int
    basis: str
    until: datetime | None = None  # the next poll, or when enough were sent elsewhere


class _Step(Struct, frozen=True):
    """A change in what counts against a capacity."""

    at: datetime
    category: Category
    change: int


def claims_by_hospital(incidents: Iterable[Incident]) -> dict[str, list[BedClaim]]:
    claims = defaultdict(list)
    for incident in incidents:
        for patient in incident.patients.values():
            for claim in _claims(patient):
                claims[claim.hospital].append(claim)
    return dict(claims)


def beds_of(hospital: Hospital, news: HospitalNews, claims: Sequence[BedClaim], policy: PlanPolicy) -> Beds:
    poll = news.polls[-1] if news.polls else None
    capacity, basis = _capacity(hospital, poll, policy)
    used: Counter[Category] = Counter()
    for step in _steps(poll, news, claims):
        used[step.category] += step.change
    walked_in: Counter[Category] = Counter()
    for report in news.walk_ins:
        walked_in[report.category] += report.number
    sent = Counter(claim.patient.category for claim in claims if claim.until is None)
    return Beds(capacity, basis, news, sent, +walked_in, +used)  # A plus drops the counts of zero or less.


def overloads(hospital: Hospital, news: HospitalNews, claims: Sequence[BedClaim], policy: PlanPolicy) -> list[Overload]:
    """A hospital's overloads. Each poll is taken in turn, so that a later one neither hides nor backdates one."""
    found = []
    for poll, next_poll in pairwise((None, *news.polls, None)):
        capacity, basis = _capacity(hospital, poll, policy)
        steps = _steps(poll, news, claims)
        for category in PLANNED:
            changes = _changes_between(poll, next_poll, steps, category)
            for overload in _times_over(changes, category, capacity[category], basis):
                if next_poll and overload.until is None:
                    overload.until = next_poll.at
                found.append(overload)
    return found


def _changes_between(
    poll: Poll | None, next_poll: Poll | None, steps: Sequence[_Step], category: Category
) -> Counter[datetime]:
    """The net change in one category's load at each time. Whatever came before the poll counts from the poll."""
    changes: Counter[datetime] = Counter()
    for step in steps:
        at = max(step.at, poll.at) if poll else step.at
        if step.category is category and (next_poll is None or at < next_poll.at):
            changes[at] += step.change
    return changes


def _times_over(changes: Counter[datetime], category: Category, capacity: int, basis: str) -> list[Overload]:
    times: list[Overload] = []
    used = 0
    for at in sorted(changes):
        was_over = used > capacity
        used += changes[at]
        if used > capacity and was_over:
            times[-1].used = max(times[-1].used, used)
        elif used > capacity:
            times.append(Overload(category, at, used, capacity, basis))
        elif was_over:
            times[-1].until = at
    return times


def _capacity(hospital: Hospital, poll: Poll | None, policy: PlanPolicy) -> tuple[dict[Category, int], str]:
    """Each category's capacity from the best source that gives it, and the name of the basis."""
    stated = zip(PLANNED, (hospital.immediate, hospital.delayed, hospital.minor), strict=True)
    preset = {category: count for category, count in stated if count is not None}
    capacity = assumed_capacity(hospital, policy) | preset
    if poll:
        capacity |= poll.beds
    if poll and len(poll.beds) >= len(PLANNED):  # a reply may give only some of the figures
        return capacity, "polled"
    if has_preset(hospital):
        return capacity, "pre-set"
    return capacity, "assumed"


def _steps(poll: Poll | None, news: HospitalNews, claims: Sequence[BedClaim]) -> list[_Step]:
    """The changes that count against a poll.

    A poll says how many more a hospital can take, so it has allowed for those who had arrived, and for nobody else.
    """
    already_counted = poll.walk_ins if poll else 0
    steps = [_Step(report.at, report.category, report.number) for report in news.walk_ins[already_counted:]]
    for claim in claims:
        if poll and claim.arrived and claim.arrived < poll.at:
            continue
        steps.append(_Step(claim.since, claim.patient.category, change=1))
        if claim.until:
            steps.append(_Step(max(claim.until, claim.since), claim.patient.category, change=-1))
    return steps


def _claims(patient: Patient) -> Iterator[BedClaim]:
    """Each bed that a patient has held. Only the last claim can be open, and it is at the hospital on their record."""
    for leg, next_leg in zip_longest(patient.legs, patient.legs[1:]):
        for aim, redirected in pairwise(leg.aims):
            yield BedClaim(patient, aim.hospital, aim.said.at, until=redirected.said.at)

        last_aim = leg.aims[-1]
        since = last_aim.said.at
        if leg.ended:
            since = min(since, leg.ended)
        if not leg.arrived:
            yield BedClaim(patient, last_aim.hospital, since, until=leg.ended)
            continue
        if leg.hospital != last_aim.hospital:  # The vehicle turned up somewhere else.
            yield BedClaim(patient, last_aim.hospital, since, until=leg.arrived)
            since = leg.arrived

        until = None
        if next_leg:
            until = next_leg.left
        elif patient.released:
            until = leg.arrived
        yield BedClaim(patient, leg.hospital, since, arrived=leg.arrived, until=until)

    arrived_by_trip = patient.legs and patient.legs[-1].arrived
    if patient.arrived and not patient.released and not arrived_by_trip:
        yield BedClaim(patient, patient.hospital, since=patient.arrived, arrived=patient.arrived)
