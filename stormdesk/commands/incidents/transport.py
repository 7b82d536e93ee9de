"""Patients leaving for a hospital, turned toward another, and arriving."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.destinations import split_hospital_from_vehicle, untangle
from stormdesk.commands.incidents.loads import as_rostered, patients_arriving, patients_on_the_road
from stormdesk.commands.incidents.news import Consequence, incident_prefix, on_more_patients, over_beds_warning
from stormdesk.commands.incidents.patients import GROUP, Kind, need_text, new_patient, split_need
from stormdesk.commands.incidents.sending import Passenger, others_aboard_warnings, patient_labels, sending
from stormdesk.commands.units.transporting import at_hospital
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.facts import PatientArrived, PatientSent
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.policy.vehicles import AMBULANCE, BUS, HELICOPTER
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need
from stormdesk.rules.board import Board
from stormdesk.rules.duties.district.clashes import sent_two_ways
from stormdesk.rules.duties.incidents.stranded import STRANDED

_MOST_AT_ONCE = 200


def _vehicles(board: Board) -> list[str]:
    """Those that can carry patients. The empty ones that an incident holds come first."""
    units = [unit for unit in board.op.units.values() if unit.type in (AMBULANCE, BUS, HELICOPTER) or unit.posting]
    return [unit.name for unit in sorted(units, key=lambda unit: (unit.transporting, unit.posting is None))]


Vehicle = Annotated[str, Arg(choices=_vehicles)]
Reason = Annotated[str, Arg("If not as planned, why")]
Who = Annotated[str, Arg("Patient or vehicle")]


@command("send {patient} [@ {hospital}] [; {vehicle}] [; {reason}]", label="Send a patient", group=GROUP)
def send(
    ctx: Context, patient: Patient, hospital: Hospital | None = None, vehicle: Vehicle = "", reason: Reason = ""
) -> Outcome:
    """A known patient leaves, or is redirected. With no hospital it is the plan's; another is an override."""
    hospital, vehicle, reason = untangle(ctx, hospital, vehicle, reason)
    if patient.status != "at scene" and hospital is None:
        raise Refusal(f"Patient {patient.label} is {patient.status}. To send them elsewhere, name the hospital.")
    if hospital and patient.hospital == hospital.id and not patient.released:
        if not patient.legs:  # only the arrival is on the record
            sent = PatientSent(patient.incident, patient.id, hospital.id, as_rostered(ctx, vehicle))
            return ctx.outcome(f"Patient {patient.label} had left for {hospital.title}, and has arrived", sent)
        if not (_changes_vehicle(ctx, patient, vehicle) or sent_two_ways(patient, ctx.op)):
            raise Refusal(f"Patient {patient.label} was already sent there.")
    return _sending_known(ctx, [patient], hospital, vehicle, reason)


def _sending_known(
    ctx: Context, patients: Sequence[Patient], hospital: Hospital | None, vehicle: str, reason: str
) -> Outcome:
    passengers = [Passenger(patient.incident, patient.id, patient.need) for patient in patients]
    sent = sending(ctx, passengers, hospital, vehicle, reason, known=patients)
    noun = "Patient" if len(patients) == 1 else "Patients"
    return ctx.outcome(f"{noun} {patient_labels(patients)} {sent.words}", *sent.facts)


def _changes_vehicle(ctx: Context, patient: Patient, vehicle: str) -> bool:
    return bool(patient.leg and vehicle) and as_rostered(ctx, vehicle) != patient.vehicle


@command(
    "transport {number} {category} [{kind}] [@ {hospital}] [; {vehicle}] [; {reason}]", label="Transport", group=GROUP
)
def transport(
    ctx: Context,
    incident: Incident,
    number: Annotated[int, Arg("How many")],
    category: Category,
    kind: Kind = "",
    hospital: Hospital | None = None,
    vehicle: Vehicle = "",
    reason: Reason = "",
) -> Outcome:
    """Patients known only from the count leave, in any vehicle. Each is given a number."""
    hospital, vehicle, reason = untangle(ctx, hospital, vehicle, reason)
    typed_need, other_words = split_need(category, kind)
    if other_words:
        raise Refusal(
            f'"{brief(other_words, 30)}" is neither child nor burns. Write: transport 2 delayed child @ Mercy ; A1'
        )
    if not 1 <= number <= _MOST_AT_ONCE:
        raise Refusal(f"Write 1 to {_MOST_AT_ONCE} patients at a time.")
    uncounted = number - incident.unnamed_in(category)
    if uncounted > 0:
        _require_no_known_patient_waits(incident, category)

    needs = [typed_need] * number
    if not kind:
        needs = (_counted_needs(incident, category, number) + needs)[:number]
    assumed = not kind and any(need.kind for need in incident.unnamed if need.category is category)
    records = [new_patient(ctx, incident, need, offset, assumed=assumed) for offset, need in enumerate(needs)]
    passengers = [Passenger(incident.id, record.patient, need) for record, need in zip(records, needs, strict=True)]

    warnings = []
    growth = Consequence()
    if uncounted > 0:
        warnings.append(ctx.warn(f"{uncounted} more than were counted", duty=None))
        warnings.append(_other_incident_warning(ctx, incident, category))
        total = incident.counted + uncounted
        growth = on_more_patients(ctx, incident, total, to_transport=total)
    sent = sending(ctx, passengers, hospital, vehicle, reason, starts_call_down=bool(growth.facts))

    shared_need = needs[0] if len(set(needs)) == 1 else typed_need
    numbers = f"#{records[0].number}"
    if number > 1:
        numbers += f" to #{records[-1].number}"
    summary = f"{incident_prefix(ctx, incident)}{number} {need_text(shared_need)} ({numbers}) {sent.words}"
    return ctx.outcome(joined(summary, *warnings, growth.words), *records, *sent.facts, *growth.facts)


def _require_no_known_patient_waits(incident: Incident, category: Category) -> None:
    """Going beyond the count while a recorded patient waits would most likely record that patient twice."""
    at_scene = [patient for patient in incident.patients.values() if patient.status == "at scene"]
    labels = [patient.label for patient in at_scene if patient.category is category]
    if labels:
        unnamed = incident.unnamed_in(category)
        raise Refusal(f"{unnamed} {category.label} are known only from the count. Use send for {some(labels, 3)}.")


def _counted_needs(incident: Incident, category: Category, most: int) -> list[Need]:
    """A need for each patient of the category who is known only from the count, with at most `most` of any one."""
    needs = []
    for need, count in incident.unnamed.items():
        if need.category is category:
            needs += [need] * min(count, most)
    return needs


def _other_incident_warning(ctx: Context, incident: Incident, category: Category) -> str:
    """A line that names no incident means the one that is running, though these may be from one that is not."""
    if category not in PLANNED:
        return ""
    for other in ctx.op.incidents.values():
        waiting = other.unnamed_in(category)
        if waiting and other.stood_down and other is not incident:
            advice = f"if it was meant, undo, and begin the line with mci{other.number}"
            return ctx.warn(f"{other.label} STILL has {waiting}: {advice}", duty=ctx.duty_if_on("at-scene"))
    return ""


@command("redirect {who} [@ {hospital}] [; {vehicle}] [; {reason}]", label="Redirect", group=GROUP)
def redirect(
    ctx: Context,
    who: Who,
    hospital: Hospital | None = None,
    vehicle: Annotated[str, Arg("If in another vehicle")] = "",
    reason: Reason = "",
) -> Outcome:
    """Turn a vehicle on the road, or some patients, toward another hospital. With none named it is the best other."""
    hospital, who = split_hospital_from_vehicle(ctx, hospital, who)
    hospital, vehicle, reason = untangle(ctx, hospital, vehicle, reason)
    patients = patients_on_the_road(ctx, who)
    if hospital is None and vehicle and _is_stranded(ctx, patients[0]):
        hospital = ctx.op.hospitals.get(patients[0].hospital)  # they need another vehicle, not another hospital
    if hospital:
        patients = [
            patient
            for patient in patients
            if patient.hospital != hospital.id or _changes_vehicle(ctx, patient, vehicle)
        ]
        if not patients:
            raise Refusal(f"{brief(who, 20)} is already bound for {hospital.title}.")
    return _sending_known(ctx, patients, hospital, vehicle, reason)


def _is_stranded(ctx: Context, patient: Patient) -> bool:
    duties = ctx.board.due.of_rule(STRANDED, ctx.now)
    return any(f"#{patient.number}" in duty.values["who"].split() for duty in duties)


@command("arrived {who} [@ {hospital}]", label="Arrived", group=GROUP)
def arrived(ctx: Context, who: Who, hospital: Hospital | None = None) -> Outcome:
    """Some patients have arrived, or a vehicle's load. Name the hospital if it is not the one they left for."""
    unit = ctx.op.unit_named(who)
    if unit and unit.transport and not unit.carrying:
        return at_hospital(ctx, unit, hospital.label if hospital else "")
    hospital, who = split_hospital_from_vehicle(ctx, hospital, who)
    named = patients_arriving(ctx, who, hospital)
    hospital_id = hospital.id if hospital else named[0].hospital
    for patient in named:
        if hospital is None and not patient.hospital:
            raise Refusal(f"Say where: arrived {brief(who, 20)} @ HOSPITAL")
        if hospital is None and patient.hospital != hospital_id:
            raise Refusal("They left for different hospitals. Name them separately.")
        if ctx.back_dated_before(patient.left):
            raise Refusal(f"Patient {patient.label} had not left by {ctx.time(ctx.at)}.")
    patients = [patient for patient in named if not (patient.arrived and patient.hospital == hospital_id)]
    if named[0].arrived and not patients:
        raise Refusal(f"Patient {named[0].label} arrived at {ctx.time(named[0].arrived)}.")

    parts = [f"{patient_labels(patients)} arrived at {ctx.op.hospital_title(hospital_id)}"]
    if hospital:
        parts += _unexpected_warnings(ctx, patients, hospital)
    parts += others_aboard_warnings(ctx, patients[0].vehicle, patients)
    arrivals = [PatientArrived(patient.incident, patient.id, hospital_id) for patient in patients]
    return ctx.outcome(joined(*parts), *arrivals)


def _unexpected_warnings(ctx: Context, patients: Sequence[Patient], hospital: Hospital) -> list[str]:
    """Warnings for those who have come to a hospital that they were not sent to."""
    unexpected = [patient for patient in patients if patient.hospital != hospital.id]
    warnings = []
    sent_to = dict.fromkeys(ctx.op.hospital_title(patient.hospital) for patient in unexpected if patient.hospital)
    if sent_to:
        warnings.append(ctx.warn(f"NOT at {' or '.join(sent_to)}, as was recorded", duty=None))
    for category, count in Counter(patient.category for patient in unexpected).items():
        warnings.append(over_beds_warning(ctx, hospital, category, count))
    return warnings
