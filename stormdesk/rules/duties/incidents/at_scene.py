"""Duties toward patients who are still at the scene, and could be forgotten there."""

from collections.abc import Iterator

from stormdesk.model.incidents.incident import Census, Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import by_category
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.rules.casualty.periods import ScenePeriod, scene_periods
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, due_after, earliest, until_done
from stormdesk.rules.duties.incidents.patient_names import number_of
from stormdesk.rules.duties.rule import Rule


def owed_during(period: ScenePeriod, policy: DutyPolicy, is_met: bool) -> Owed:
    """A period that ends without meeting the duty has lapsed, and the next period raises the duty again."""
    owed = Owed(period.since, due_after(period.since, policy))
    if period.after and is_met:
        owed.met = period.after.at
    elif period.after:
        owed.lapsed = period.after.at
    return owed


def _set_button_to_send(owed: Owed, incident: Incident, category: Category) -> None:
    """The button sends a known patient before one who is only counted."""
    for patient in incident.patients.values():
        if incident.can_leave(patient) and patient.category is category:
            owed.command = "send"
            owed.values = {"patient": number_of(patient)}
            return
    owed.values = {"number": "1", "category": category}


@Rule(
    "at-scene",
    about=scopes.INCIDENT,
    title="Patients are still at the scene of a stood-down incident",
    timed_from="the stand-down",
    blanks=("patients",),
    command="transport",
    asks=True,
)
def _left_behind(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for period in scene_periods(situation.incident, lambda census: census.stood_down and census.here(*PLANNED)):
        counts = {category: period.last.here(category) for category in PLANNED if period.last.here(category)}
        all_gone = period.after is not None and not period.after.here(*PLANNED)
        owed = owed_during(period, policy, is_met=all_gone)
        owed.details = {"patients": by_category(counts)}
        owed.part = by_category(counts)
        gravest = next(iter(counts))
        _set_button_to_send(owed, situation.incident, gravest)
        yield owed


@Rule(
    "expectant",
    about=scopes.INCIDENT,
    title="Reassess Expectant patients",
    timed_from="the Immediate and Delayed have left",
    blanks=("patients",),
    command="transport",
    asks=True,
)
def _expectant(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for period in scene_periods(situation.incident, _expectant_are_next):
        count = period.last.here(Category.EXPECTANT)
        all_gone = period.after is not None and not period.after.here(Category.EXPECTANT)
        owed = owed_during(period, policy, is_met=all_gone)
        owed.details = {"patients": counted(count, "Expectant patient")}
        owed.part = str(count)
        _set_button_to_send(owed, situation.incident, Category.EXPECTANT)
        yield owed


def _expectant_are_next(census: Census) -> bool:
    """They wait only while others need the ambulances more, which Minor patients do not."""
    others_first = census.here(Category.IMMEDIATE, Category.DELAYED) and not census.stood_down
    return bool(census.here(Category.EXPECTANT)) and not others_first


@Rule(
    "fewer",
    about=scopes.INCIDENT,
    title="Immediate patients dropped out of the count",
    timed_from="the count",
    blanks=("patients",),
    command="count",
    asks=True,
    other=DONE,
    other_label="The count is right",
)
def _fewer_immediate(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Immediate patients who drop out of the count drop off the plan, and nobody is sent for them."""
    counts = situation.incident.census
    for index, census in enumerate(counts):
        missing = -census.recounted
        if missing <= 0:
            continue
        restored = None
        for later in counts[index + 1 :]:
            if later.recounted >= missing:
                restored = later.at
                break
            missing -= max(0, later.recounted)
        patients = counted(missing, "Immediate patient")
        owed = until_done(op.posture.marks, "fewer", census.entry, census.at, policy, patients=patients)
        owed.met = earliest(owed.met, restored)
        yield owed
