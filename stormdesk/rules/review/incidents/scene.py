"""What happened at the scene: how the count grew, and when each category of patient was moved."""

from collections import Counter, deque
from datetime import datetime, timedelta

from msgspec import Struct

from stormdesk.model.incidents.facts import PatientReleased
from stormdesk.model.incidents.incident import Census, Incident, Patient
from stormdesk.model.operation import Operation
from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.children_and_burns import Marks
from stormdesk.rules.casualty.periods import scene_periods


class Size(Struct, frozen=True):
    """How large an incident was known to be at one time."""

    at: datetime
    estimate: int
    counted: int
    trapped: int
    missing: int
    freed: int  # so far, as are the found
    found: int

    @property
    def figures(self) -> tuple[int, ...]:
        return self.estimate, self.counted, self.trapped, self.missing, self.freed, self.found


class Clearing(Struct, frozen=True):
    """What became of the patients whose last category was this one."""

    category: Category
    total: int
    departures: list[datetime]  # from the scene, in order
    untimed: int  # they reached a hospital, and nobody recorded their leaving
    released: int  # at the scene
    remaining: int  # at the scene when the record ends, the trapped included
    trapped: int
    cleared: datetime | None  # None unless the record shows that none was left

    @property
    def moved(self) -> int:
        return len(self.departures) + self.untimed


def sizes(incident: Incident) -> list[Size]:
    """One for each minute in which a figure changed."""
    by_minute = {census.at.replace(second=0, microsecond=0): _size(census) for census in incident.census}
    changes: list[Size] = []
    for size in by_minute.values():
        if not changes or size.figures != changes[-1].figures:
            changes.append(size)
    return changes


def _size(census: Census) -> Size:
    unreached = census.unreached
    return Size(
        at=census.at,
        estimate=census.estimate,
        counted=census.counted,
        trapped=unreached.trapped,
        missing=unreached.missing,
        freed=unreached.freed,
        found=unreached.found,
    )


def was_moved(patient: Patient) -> bool:
    return bool(patient.legs or patient.arrived)


def clearings(incident: Incident, op: Operation) -> dict[Category, Clearing]:
    """For each category that has a patient."""
    entries = op.about(("incident", incident.id))
    releases = {entry.fact.patient: entry.at for entry in entries if isinstance(entry.fact, PatientReleased)}
    counted = [category for category in Category if incident.tally(category).total]
    return {category: _clearing(category, incident, releases) for category in counted}


def _clearing(category: Category, incident: Incident, releases: dict[str, datetime]) -> Clearing:
    patients = [patient for patient in incident.patients.values() if patient.category is category]
    departures = sorted(patient.legs[0].left for patient in patients if patient.legs)
    untimed = sum(was_moved(patient) and not patient.legs for patient in patients)
    released = [releases[patient.id] for patient in patients if patient.released and not was_moved(patient)]
    tally = incident.tally(category)
    # Anyone who is trapped and not yet triaged may be of this category.
    in_doubt = tally.at_scene or untimed or incident.unreached.untriaged
    cleared = None
    if departures and not in_doubt:
        cleared = max(departures + released)
    return Clearing(
        category=category,
        total=tally.total,
        departures=departures,
        untimed=untimed,
        released=len(released),
        remaining=tally.at_scene,
        trapped=incident.unreached.triaged[category],
        cleared=cleared,
    )


def worsened_at_the_scene(incident: Incident) -> int:
    """How many who were once Immediate became Expectant or died without having left."""
    return sum(
        Category.IMMEDIATE in patient.earlier
        and patient.category in (Category.EXPECTANT, Category.DECEASED)
        and not was_moved(patient)
        for patient in incident.patients.values()
    )


def dropped_from_the_count(incident: Incident) -> int:
    """How many Immediate patients a lower count took away, if no later count put them back."""
    dropped = 0
    for census in incident.census:
        dropped = max(0, dropped - census.recounted)
    return dropped


def longest_sure_wait(incident: Incident, end: datetime) -> tuple[datetime, timedelta] | None:
    """The start and length of a wait that some Immediate patient had, even if the first counted left first."""
    waiting: deque[datetime] = deque()
    waits = []
    for census in incident.census:
        here = census.here(Category.IMMEDIATE)
        while len(waiting) < here:
            waiting.append(census.at)
        while len(waiting) > here:
            since = waiting.popleft()
            waits.append((since, census.at - since))
    waits += [(since, end - since) for since in waiting]
    return max(waits, key=lambda wait: wait[1], default=None)


def longest_possible_wait(incident: Incident, end: datetime) -> timedelta:
    """The longest time for which there was always an Immediate patient at the scene who was free to go."""
    periods = [found.period for found in scene_periods(incident, lambda census: census.here(Category.IMMEDIATE))]
    return max(((period.until or end) - period.since for period in periods), default=timedelta())


class Group(Struct, frozen=True):
    """The children, those with burns, or the hurt responders."""

    marks: Marks
    categories: Counter[Category]  # with any known only from the count

    @property
    def total(self) -> int:
        return self.categories.total()


def group_of(incident: Incident, mark: str) -> Group:
    """`mark` is child, burn or responder."""
    patients = [patient for patient in incident.patients.values() if getattr(patient, mark)]
    categories = Counter(patient.category for patient in patients)
    for need, count in incident.unnamed.items():
        if getattr(need, mark, False):
            categories[need.category] += count
    return Group(Marks(incident, mark), categories)
