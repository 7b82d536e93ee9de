"""Each patient is at one place or on one trip. Each unit named in a Mayday is on its roll.

Nobody stops being trapped or missing unless an entry says so, and nobody who is trapped is in the plan.
"""

from collections import Counter, defaultdict
from itertools import combinations

from stormdesk.model.ids import key_of
from stormdesk.model.incidents.facts import PatientArrived, PatientFound, PatientReleased, PatientSent
from stormdesk.model.incidents.trips import trips_of
from stormdesk.model.marks.facts import MaydayMarked
from stormdesk.model.people.facts import PatientTrapped, PeopleCounted
from stormdesk.model.region.hospital import PLANNED
from stormdesk.rules.dispatch.roll import roll_of

_STATUS_AFTER = {PatientSent: "en route", PatientArrived: "arrived", PatientReleased: "released"}


def each_patient_is_where_the_last_entry_put_them(step):
    record, patients, causes = step.after.record, step.after.patients, step.station.op.ledger.causes
    moves, doubtful = defaultdict(list), {getattr(entry.fact, "patient", "") for entry in record.taken_back}
    for entry in record.standing:
        if type(entry.fact) in _STATUS_AFTER:
            moves[entry.fact.patient].append(entry)
    for found in record.of(PatientFound):
        key = found.fact.patient
        if key not in patients:
            if found.fact.incident in step.after.incidents:
                yield "a patient is not in their incident", f"patient {found.fact.number}"
        elif any(causes.apart(one, other) for one, other in combinations(moves[key], 2)):
            named = {getattr(entry.fact, "hospital", "") for entry in moves[key]}
            if key not in doubtful and patients[key].hospital not in named:
                yield "a patient is where no station put them", patients[key].label
        elif key not in doubtful and record.in_plain_order(moves[key]):
            patient, last = patients[key], _last_move([entry.fact for entry in moves[key]])
            expected = _STATUS_AFTER.get(type(last), "at scene"), getattr(last, "hospital", patient.hospital)
            if (patient.status, patient.hospital) != expected:
                yield "a patient is not where they were put", f"{patient.label} is {patient.status}, not {expected}"


def _last_move(facts):
    """A departure that is first logged after the arrival at the same hospital only says how they got there."""
    last, has_left = None, False
    for fact in facts:
        is_departure = isinstance(fact, PatientSent)
        if not (is_departure and not has_left and isinstance(last, PatientArrived) and last.hospital == fact.hospital):
            last = fact
        has_left = has_left or is_departure
    return last


def each_patient_on_the_road_is_on_one_trip(step):
    trips = trips_of(step.after.incidents.values())
    for patient in step.after.patients.values():
        bound_for = [trip.hospital for trip in trips if any(each.id == patient.id for each in trip.aboard)]
        if bound_for != ([patient.hospital] if patient.status == "en route" else []):
            yield "a patient's trips", f"{patient.label} is {patient.status}, and on {len(bound_for)} trips"


def a_vehicle_arrives_with_one_load(step):
    """Those who left for one hospital do not turn up at another because the same vehicle later went there."""
    if step.kind != "arrived" or step.request.values["who"].startswith("#"):
        return
    arrived = [entry.fact for entry in step.written if isinstance(entry.fact, PatientArrived)]
    bound_for = {step.before.patients[fact.patient].hospital for fact in arrived}
    if len(bound_for) > 1:
        yield "one arrival took in two trips", f"{len(arrived)} patients, who had left for {len(bound_for)} hospitals"


def each_hospital_counts_its_own_patients(step):
    sent = Counter(each.hospital for each in step.after.patients.values() if each.hospital and not each.released)
    for hospital in step.station.op.hospitals.values() if sent else ():
        counted = sum(step.station.board.casualties.beds(hospital).sent.values())
        if counted != sent[hospital.id]:
            yield "a hospital's count", f"{hospital.name} counts {counted}, and has {sent[hospital.id]}"


def everyone_at_the_scene_is_in_the_plan_or_trapped(step):
    for situation in step.station.board.casualties.situations.values():
        incident, plan = situation.incident, situation.plan
        for category in PLANNED:
            planned = sum(move.count for move in plan.moves if move.need.category is category)
            planned += sum(count for need, count in plan.unplaced.items() if need.category is category)
            trapped, at_scene = incident.unreached.triaged[category], incident.tally(category).at_scene
            if planned + trapped != at_scene:
                yield "the plan and the trapped do not add up", f"{planned} and {trapped} of {at_scene} {category}"
        for key, category in incident.unreached.patients.items():
            patient = incident.patients[key]
            if (patient.status, patient.category) != ("at scene", category):
                yield "a trapped patient is elsewhere", f"{patient.label} is {patient.category}, {patient.status}"


def nobody_stops_being_trapped_or_missing_unsaid(step):
    if not step.request or step.kind in ("undo", "redo", "retime", "clock") or step.request.when:
        return
    facts = [entry.fact for entry in step.written]
    is_said = any(isinstance(fact, (PeopleCounted, PatientTrapped, *_STATUS_AFTER)) for fact in facts)
    for key, before in step.before.incidents.items():
        was, now = before.unreached, step.after.incidents[key].unreached
        if not is_said and (now.trapped < was.trapped or now.missing < was.missing):
            yield "someone trapped or missing dropped off the record", f"{was} became {now}"


def a_stand_down_leaves_a_duty_for_anyone_not_reached(step):
    op = step.station.op
    owed = {duty.about[1] for duty in step.after.owing if duty.kind == "unreached"}
    dismissed = {key.split("/")[1] for key in op.answers if key.startswith("unreached/")}
    for key, incident in op.incidents.items():
        is_left = incident.stood_down and incident.unreached.anyone
        if is_left and op.policy.is_on("unreached") and key not in owed | dismissed:
            yield "nobody is looking for the trapped or missing", incident.label


def a_unit_named_in_a_mayday_is_on_its_roll(step):
    op = step.station.op
    rolls = {key: {key_of(answer.unit) for answer in roll_of(mayday, op)} for key, mayday in op.maydays.items()}
    for entry in step.after.record.of(MaydayMarked):
        fact = entry.fact
        if fact.unit and fact.mayday in rolls and key_of(fact.unit) not in rolls[fact.mayday]:
            yield "a Mayday's unit is not on its roll", f"{fact.unit}, in {op.maydays[fact.mayday].label}"
    heard = step.request.values.get("heard", "") if step.request else ""
    if heard.endswith(" trapped") and not any(key_of(heard.split()[0]) in roll for roll in rolls.values()):
        yield "a unit heard in a Mayday is on no roll", heard


CHECKS = (
    each_patient_is_where_the_last_entry_put_them,
    each_patient_on_the_road_is_on_one_trip,
    a_vehicle_arrives_with_one_load,
    each_hospital_counts_its_own_patients,
    everyone_at_the_scene_is_in_the_plan_or_trapped,
    nobody_stops_being_trapped_or_missing_unsaid,
    a_stand_down_leaves_a_duty_for_anyone_not_reached,
    a_unit_named_in_a_mayday_is_on_its_roll,
)
