"""An incident's state and its figures, as every view and report gives them."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum

from msgspec import Struct

from stormdesk.model.incidents.facts import Counted
from stormdesk.model.incidents.incident import Incident, Patient, Tally
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted
from stormdesk.model.region.hospital import Category
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import Duty

ALL_PATIENTS = "All patients"
CATEGORY_TONES = {Category.IMMEDIATE: "danger", Category.DELAYED: "warn", Category.MINOR: "good"}


class IncidentState(StrEnum):
    """How far an incident has got. The values are those of `show incidents --json`."""

    LOCAL_PLAN = "local plan"  # too few victims for the multiple-victim plan
    RUNNING = "active"
    STOOD_DOWN = "stood down"


class PatientTotal(Struct, frozen=True):
    """One line of an incident's patient totals."""

    name: str
    tally: Tally | None = None  # None when nobody has given a count, which is not the same as a count of none


def state_of(incident: Incident) -> IncidentState:
    if incident.stood_down:
        return IncidentState.STOOD_DOWN
    if incident.major_since:
        return IncidentState.RUNNING
    return IncidentState.LOCAL_PLAN


def victims_words(incident: Incident) -> str:
    return counted(incident.size, "victim")


def en_route_count(incident: Incident) -> int:
    return sum(patient.status == "en route" for patient in incident.patients.values())


def waiting_count(incident: Incident) -> int:
    """How many at the scene need a hospital. Expectant patients are not among them."""
    return sum(incident.waiting().values())


def expectant_at_scene(incident: Incident) -> int:
    return incident.tally(Category.EXPECTANT).at_scene


def unplaced_count(situation: Situation) -> int:
    """How many patients the plan has found no hospital for."""
    return sum(situation.plan.unplaced.values())


def patient_number(patient: Patient) -> str:
    """The patient as a list shows it and as a command takes it: "#3"."""
    return f"#{patient.number}"


def overdue_patients(duties: Iterable[Duty], now: datetime) -> set[str]:
    """The `patient_number` of each patient who should have arrived by now, given an incident's duties."""
    return {duty.subject for duty in duties if duty.kind == "not-arrived" and duty.due <= now}


def sum_of_tallies(tallies: Iterable[Tally]) -> Tally:
    by_place = zip(*tallies, strict=True)
    return Tally(*map(sum, by_place))


def patient_totals(incident: Incident, op: Operation) -> list[PatientTotal]:
    """A line for each category, one for those not yet triaged, and last the sum of them all."""
    reported = _reported_categories(incident, op)
    totals = []
    for category in Category:
        tally = None
        if category in reported:
            tally = incident.tally(category)
        totals.append(PatientTotal(category.label, tally))
    totals.append(PatientTotal("Not yet triaged", Tally(at_scene=incident.untriaged)))
    everyone = sum_of_tallies(total.tally for total in totals if total.tally is not None)
    return [*totals, PatientTotal(ALL_PATIENTS, everyone)]


def _reported_categories(incident: Incident, op: Operation) -> set[Category]:
    """The categories that a count has named, or that a patient has ever been in."""
    categories: set[Category] = set()
    for entry in op.about(("incident", incident.id)):
        if isinstance(entry.fact, Counted) and entry.fact.group == "all":
            categories.update(entry.fact.counts)
    for patient in incident.patients.values():
        categories.add(patient.category)
        categories.update(patient.earlier)
    return categories
