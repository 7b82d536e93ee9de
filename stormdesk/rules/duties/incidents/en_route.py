"""Duties toward patients who are on the road to a hospital that cannot, or may not, take them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import zip_longest

from msgspec import Struct

from stormdesk.model.incidents.facts import PatientSent, is_flight
from stormdesk.model.incidents.incident import Destination, Leg, Patient
from stormdesk.model.incidents.trips import Trip
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import some
from stormdesk.model.policy.policy import DutyPolicy
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import is_worse, why_unsuited
from stormdesk.rules.casualty.periods import Period, door_periods
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties import scopes
from stormdesk.rules.duties.duty import DONE, Owed, done_at, due_after, earliest, until_done
from stormdesk.rules.duties.incidents.patient_names import MOST_PATIENTS_NAMED, number_of
from stormdesk.rules.duties.rule import Rule


class _Journey(Struct, frozen=True):
    """The time during which a patient was on the way to one hospital."""

    patient: Patient
    trip: Trip
    aim: Destination
    period: Period
    redirected: datetime | None  # when they were sent to another hospital, if that is how the period ended


def riders_of(situation: Situation) -> Iterator[tuple[Trip, Patient, Leg]]:
    """Each ride that one of the incident's patients took. A trip may also carry another incident's."""
    for trip in situation.trips:
        for patient, leg in trip.riders:
            if patient.incident == situation.incident.id:
                yield trip, patient, leg


def _journeys(situation: Situation) -> Iterator[_Journey]:
    for trip, patient, leg in riders_of(situation):
        for aim, next_aim in zip_longest(leg.aims, leg.aims[1:]):
            ending = next_aim.said if next_aim else leg.ending
            ended = next_aim.said.at if next_aim else leg.ended
            redirected = None
            if ending and isinstance(ending.fact, PatientSent) and ending.fact.hospital != aim.hospital:
                redirected = ended
            yield _Journey(patient, trip, aim, Period(aim.said.at, ended), redirected)


@Rule(
    "redirect",
    about=scopes.INCIDENT,
    title="Redirect a patient from a closed hospital",
    timed_from="the patient left",
    wall_title="Patient to redirect",
    blanks=("patient", "hospital", "why"),
    command="redirect",
    asks=True,
)
def _redirect(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """A hospital that is closed or cut off cannot take even those who are already on their way."""
    cut_off = {ringed.hospital.id for ringed in situation.outlook.rings if ringed.cut_off}
    last_closure = max((closure.since for closure in op.roads.closures.values()), default=situation.incident.opened)
    for journey in _journeys(situation):
        patient = journey.patient
        hospital = journey.aim.hospital
        obstacles = [("closed", period) for period, _ in door_periods(op.hospital_news.get(hospital), Door.CLOSED)]
        if hospital in cut_off and not is_flight(journey.aim.said):
            # One duty is enough for a hospital that is both closed and cut off now.
            obstacles = [(why, period) for why, period in obstacles if period.until]
            obstacles.append(("cut off", Period(last_closure)))
        for why, period in obstacles:
            overlap = journey.period.within(period)
            if overlap:
                yield Owed(
                    overlap.since,
                    due_after(overlap.since, policy),
                    met=journey.redirected,
                    lapsed=overlap.until,
                    details={"patient": patient.label, "hospital": op.hospital_title(hospital), "why": why},
                    part=f"{patient.id} {journey.aim.said.id}",
                    subject=number_of(patient),
                    values={"who": " ".join(map(number_of, journey.trip.aboard))},
                )


class _Load(Struct, frozen=True):
    """The patients of one trip whom one hospital may refuse for one reason. They share a duty."""

    trip: str
    hospital: str
    why: str
    is_over: bool


class _Risk(Struct, frozen=True):
    """One patient's time at risk of being refused."""

    patient: Patient
    token: str
    since: datetime
    ended: datetime | None
    answered: bool  # true unless it ended with nobody having dealt with it


@Rule(
    "diversion",
    about=scopes.INCIDENT,
    title="Patients are bound for a hospital that may refuse them",
    timed_from="it is known",
    blanks=("patients", "hospital", "why"),
    command="redirect",
    asks=True,
    other=DONE,
    other_label="It will take them",
)
def _diversion(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """There is one duty for each vehicle, since one call to its crew deals with everyone in it."""
    for load, risks in _risks_by_load(situation, op).items():
        since = min(risk.since for risk in risks)
        ended = max((risk.ended for risk in risks if risk.ended), default=None)
        numbers = [number_of(risk.patient) for risk in risks]
        patients = some(numbers, MOST_PATIENTS_NAMED)
        yield Owed(
            since,
            due_after(since, policy),
            met=ended if all(risk.answered for risk in risks) else None,
            lapsed=ended,
            details={"patients": patients, "hospital": op.hospital_title(load.hospital), "why": load.why},
            part=risks[0].token,
            subject=patients,
            values={"who": " ".join(numbers)},
            covers=tuple(risk.token for risk in risks),
        )


def _risks_by_load(situation: Situation, op: Operation) -> dict[_Load, list[_Risk]]:
    risks = defaultdict(list)
    for journey in _journeys(situation):
        for why, period in _reasons_to_refuse(journey, op):
            overlap = journey.period.within(period)
            if overlap is None:
                continue
            token = f"{journey.patient.id} {journey.aim.said.id} {period.since.timestamp():.0f}"
            answered = earliest(journey.redirected, done_at(op.posture.marks, "diversion", token))
            ended = earliest(overlap.until, answered)
            load = _Load(journey.trip.id, journey.aim.hospital, why, is_over=ended is not None)
            risks[load].append(_Risk(journey.patient, token, overlap.since, ended, answered=answered == ended))
    return risks


def _reasons_to_refuse(journey: _Journey, op: Operation) -> Iterator[tuple[str, Period]]:
    """Whoever sent the patient there knowingly, and gave a reason, has settled it."""
    aim = journey.aim
    for period, diversion in door_periods(op.hospital_news.get(aim.hospital), Door.DIVERSION):
        if not (aim.reason and op.ledger.causes.saw(aim.said, diversion)):
            yield "is on diversion", period
    hospital = op.hospitals.get(aim.hospital)
    if hospital and not aim.reason:
        why = why_unsuited(hospital, journey.patient.need)
        if why:
            yield why, Period(aim.said.at)


@Rule(
    "retriaged",
    about=scopes.INCIDENT,
    title="Tell a hospital that a patient on the way is worse",
    timed_from="the re-triage",
    blanks=("patient", "category", "hospital", "vehicle"),
    command="redirect",
    asks=True,
    subject_argument="who",
    other=DONE,
    other_label="It has been told",
)
def _worse_on_the_way(situation: Situation, policy: DutyPolicy, op: Operation) -> Iterator[Owed]:
    """The hospital and the vehicle were chosen for a lesser injury, unless whoever chose them knew of this one."""
    for journey in _journeys(situation):
        patient = journey.patient
        aim = journey.aim
        for change, next_change in zip_longest(patient.retriages, patient.retriages[1:]):
            if not is_worse(change.now, change.was) or op.ledger.causes.saw(aim.said, change.said):
                continue
            superseded = next_change.said.at if next_change else None
            overlap = journey.period.within(Period(change.said.at, superseded))
            if overlap is None:
                continue
            details = {
                "patient": patient.label,
                "category": change.now.label,
                "hospital": op.hospital_title(aim.hospital),
                "vehicle": journey.trip.vehicle,
            }
            token = f"{change.said.id} {aim.said.id}"
            owed = until_done(op.posture.marks, "retriaged", token, overlap.since, policy, **details)
            owed.met = earliest(owed.met, journey.redirected)
            owed.lapsed = overlap.until
            owed.subject = number_of(patient)
            yield owed
