"""Duties to keep the record of patients true: arrivals, double entries, and victims who were never counted."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import combinations

from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incidents.incident import Leg, Patient
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.periods import scene_periods
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.clash import WHEN_ENTRIES_MEET
from stormdesk.rules.duties.duty import DONE, Owed, until_done
from stormdesk.rules.duties.incidents.at_scene import owed_during
from stormdesk.rules.duties.incidents.en_route import riders_of
from stormdesk.rules.duties.incidents.patient_names import number_of
from stormdesk.rules.duties.rule import Rule

_UNKNOWN_DRIVE_MINUTES = 30
_SAME_DEPARTURE = timedelta(minutes=15)  # Two stations hear of a departure at different times, by different clocks.
_LONGEST_VEHICLE_NAME = 30


@Rule(
    "not-arrived",
    about=scopes.INCIDENT,
    title="A patient has not arrived at the hospital",
    timed_from="the drive should have ended",
    wall_title="Patient not arrived",
    blanks=("patient", "hospital", "vehicle"),
    command="arrived",
    subject_argument="who",
    often_unlogged=True,
)
def _not_arrived(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for trip, patient, leg in riders_of(situation):
        if leg.ended and not leg.arrived:
            continue
        drive = _UNKNOWN_DRIVE_MINUTES if leg.minutes is None else round(leg.minutes)
        due = leg.aims[-1].said.at + timedelta(minutes=drive + policy.minutes)
        if trip.followed:  # A vehicle that has left with another load must have put this one down.
            due = min(due, trip.followed)
        details = {"patient": patient.label, "hospital": op.hospital_title(leg.hospital), "vehicle": ""}
        if leg.vehicle:
            details["vehicle"] = f"in {brief(leg.vehicle, _LONGEST_VEHICLE_NAME)}"
        part = f"{patient.number:05}"
        yield Owed(leg.left, due, met=leg.arrived, details=details, part=part, subject=number_of(patient))


@Rule(
    "sent-twice",
    about=scopes.INCIDENT,
    title="Two laptops may have entered one load of patients",
    timed_from=WHEN_ENTRIES_MEET,
    measure="switch",
    blanks=("here", "there", "patients", "vehicle"),
    label="Two loads",
)
def _load_entered_twice(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """Both loads come out of the count, so as many patients who are still at the scene would drop off the plan."""
    causes = op.ledger.causes
    if not causes.forked:
        return
    for (_, category), loads in _untagged_loads(situation).items():
        for one, other in combinations(loads.values(), 2):
            if abs(one.left - other.left) <= _SAME_DEPARTURE and causes.apart(one.sent, other.sent):
                vehicle = brief(one.vehicle, _LONGEST_VEHICLE_NAME)
                details = {
                    "here": one.sent.station,
                    "there": other.sent.station,
                    "patients": f"{category.label} patients",
                    "vehicle": vehicle,
                }
                token = " ".join(sorted((one.sent.id, other.sent.id)))
                owed = until_done(op.posture.marks, "sent-twice", token, min(one.left, other.left), policy, **details)
                owed.subject = vehicle
                yield owed


def _untagged_loads(situation: Situation) -> dict[tuple[str, Category], dict[str, Leg]]:
    """By vehicle and first category, one leg for each action that sent untagged patients from the scene."""
    loads: dict[tuple[str, Category], dict[str, Leg]] = defaultdict(dict)
    for patient in situation.incident.patients.values():
        if patient.legs and patient.legs[0].vehicle and not patient.tag:
            leg = patient.legs[0]
            first_category = patient.earlier[0] if patient.earlier else patient.category
            loads[squeezed(leg.vehicle), first_category].setdefault(leg.sent.action_id, leg)
    return loads


@Rule(
    "like-tags",
    about=scopes.INCIDENT,
    title="Two patients have tags alike",
    timed_from="the second is recorded",
    blanks=("patient", "other"),
    command="released",
    label="One patient",
    asks=True,
    subject_argument="patient",
    other=DONE,
    other_label="Two patients",
)
def _like_tags(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The very same tag twice can only come of a merge, and clash-patient deals with that."""
    first_with_tag: dict[str, Patient] = {}
    for patient in situation.incident.patients.values():
        if not squeezed(patient.tag) or patient.released:
            continue
        first = first_with_tag.setdefault(squeezed(patient.tag), patient)
        if key_of(first.tag) != key_of(patient.tag):
            details = {"patient": patient.label, "other": first.label}
            owed = until_done(op.posture.marks, "like-tags", patient.id, patient.found, policy, **details)
            owed.subject = number_of(patient)
            owed.values = {"reason": f"entered twice: see {number_of(first)}"}
            yield owed


@Rule(
    "uncounted",
    about=scopes.INCIDENT,
    title="Account for victims who were never counted",
    timed_from="the stand-down",
    blanks=("missing", "estimate"),
    command="victims",
    asks=True,
)
def _uncounted(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    for period in scene_periods(situation.incident, lambda census: census.stood_down and census.uncounted):
        all_counted = period.after is not None and not period.after.uncounted
        owed = owed_during(period, policy, is_met=all_counted)
        owed.details = {"missing": str(period.last.uncounted), "estimate": str(period.last.estimate)}
        owed.values = {"victims": str(period.last.counted)}
        yield owed
