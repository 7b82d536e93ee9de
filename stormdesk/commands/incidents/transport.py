"""Patients leaving for a hospital, turned toward another, and arriving."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.destinations import sorted_out
from stormdesk.commands.incidents.loads import arriving, as_rostered, trips_in, under_way
from stormdesk.commands.incidents.news import Sequel, caution, more_patients, over_beds
from stormdesk.commands.incidents.patients import GROUP, Kind, describe, found, need_in
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import PatientArrived, PatientSent, Result
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need, why_unsuited
from stormdesk.rules.casualty.destination import destination
from stormdesk.rules.casualty.plan.costs import treats
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.district.clashes import sent_two_ways
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN
from stormdesk.rules.duties.incidents.stranded import STRANDED

_MOST_AT_ONCE = 200
Vehicle = Annotated[str, Arg(choices=lambda board: [u.name for u in board.op.units.values() if u.type == "ambulance"])]
Reason = Annotated[str, Arg("If not as planned, why")]
Who = Annotated[str, Arg("Patient or vehicle")]


class _Passenger(NamedTuple):
    """Someone being sent, who may not be on the record yet."""

    incident: str
    id: str
    need: Need


class _Override(NamedTuple):
    """How a sending departs from the plan, and the duty that follows from that."""

    words: str = ""
    duty: str = ""


@command("send {patient} [@ {hospital}] [; {vehicle}] [; {reason}]", label="Send a patient", group=GROUP)
def send(
    ctx: Context, patient: Patient, hospital: Hospital | None = None, vehicle: Vehicle = "", reason: Reason = ""
) -> Outcome:
    """A known patient leaves, or is redirected. With no hospital it is the plan's; another is an override."""
    hospital, vehicle, reason = sorted_out(ctx, hospital, vehicle, reason)
    if patient.status != "at scene" and hospital is None:
        raise Refusal(f"Patient {patient.label} is {patient.status}. To send them elsewhere, name the hospital.")
    if hospital and patient.hospital == hospital.id and not patient.released:
        if not patient.legs:
            said = PatientSent(patient.incident, patient.id, hospital.id, as_rostered(vehicle, ctx))
            return ctx.outcome(f"Patient {patient.label} had left for {hospital.label}, and has arrived", said)
        if not (_changes_vehicle(ctx, patient, vehicle) or sent_two_ways(patient, ctx.op)):
            raise Refusal(f"Patient {patient.label} was already sent there.")
    return _sending_known(ctx, [patient], hospital, vehicle, reason)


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
    hospital, vehicle, reason = sorted_out(ctx, hospital, vehicle, reason)
    need, rest = need_in(category, kind)
    if rest:
        raise Refusal(f'"{brief(rest, 30)}" is neither child nor burns. Write: transport 2 delayed child @ Mercy ; A1')
    if not 1 <= number <= _MOST_AT_ONCE:
        raise Refusal(f"Write 1 to {_MOST_AT_ONCE} patients at a time.")
    unnamed = incident.unnamed_in(category)
    known = [p.label for p in incident.patients.values() if p.status == "at scene" and p.category is category]
    if number > unnamed and known:
        raise Refusal(f"{unnamed} {category.label} are known only from the count. Use send for {some(known, 3)}.")
    pool = [each for each, n in incident.unnamed.items() if each.category is category for _ in range(min(n, number))]
    needs = [need] * number if kind else [*pool, *[need] * number][:number]
    records = [found(ctx, incident, each, place) for place, each in enumerate(needs)]
    numbers = f"#{records[0].number} to #{records[-1].number}" if number > 1 else f"#{records[0].number}"
    who = f"{number} {describe(needs[0] if len(set(needs)) == 1 else need)} ({numbers})"
    passengers = [_Passenger(incident.id, each.patient, need) for each, need in zip(records, needs, strict=True)]
    uncounted, grown = "", Sequel()
    if number > unnamed:
        uncounted = joined(
            ctx.warn(f"{number - unnamed} more than were counted", duty=None),
            _waiting_elsewhere(ctx, incident, category),
        )
        total = incident.counted + number - unnamed
        grown = more_patients(ctx, incident, total, total)
    sent = _sending(ctx, passengers, hospital, vehicle, reason, starts_calls=bool(grown.facts))
    which = f"{incident.label}: " if len(ctx.op.incidents) > 1 else ""
    return ctx.outcome(
        joined(f"{which}{who} {sent.words}", uncounted, grown.words), *records, *sent.facts, *grown.facts
    )


@command("redirect {who} [@ {hospital}] [; {vehicle}] [; {reason}]", label="Redirect", group=GROUP)
def redirect(
    ctx: Context,
    who: Who,
    hospital: Hospital | None = None,
    vehicle: Annotated[str, Arg("If in another vehicle")] = "",
    reason: Reason = "",
) -> Outcome:
    """Turn a vehicle on the road, or some patients, toward another hospital. With none named it is the best other."""
    hospital, who, _ = sorted_out(ctx, hospital, who)
    hospital, vehicle, reason = sorted_out(ctx, hospital, vehicle, reason)
    patients = under_way(ctx, who)
    if hospital is None and vehicle and _is_stranded(ctx, patients[0]):
        hospital = ctx.op.hospitals.get(patients[0].hospital)
    if hospital:
        patients = [each for each in patients if each.hospital != hospital.id or _changes_vehicle(ctx, each, vehicle)]
        if not patients:
            raise Refusal(f"{brief(who, 20)} is already bound for {hospital.label}.")
    return _sending_known(ctx, patients, hospital, vehicle, reason)


@command("arrived {who} [@ {hospital}]", label="Arrived", group=GROUP)
def arrived(ctx: Context, who: Who, hospital: Hospital | None = None) -> Outcome:
    """Some patients have arrived, or a vehicle's load. Name the hospital if it is not the one they left for."""
    hospital, who, _ = sorted_out(ctx, hospital, who)
    patients = arriving(ctx, who, hospital)
    place = hospital.id if hospital else patients[0].hospital
    for each in patients:
        if not (hospital or each.hospital):
            raise Refusal(f"Say where: arrived {brief(who, 20)} @ HOSPITAL")
        if not hospital and each.hospital != place:
            raise Refusal("They left for different hospitals. Name them separately.")
        if each.left and ctx.back_dated and ctx.at < each.left:
            raise Refusal(f"Patient {each.label} had not left by {ctx.time(ctx.at)}.")
    first = patients[0]
    patients = [each for each in patients if not (each.arrived and each.hospital == place)]
    if first.arrived and not patients:
        raise Refusal(f"Patient {first.label} arrived at {ctx.time(first.arrived)}.")
    message = joined(
        f"{_labels(patients)} arrived at {ctx.op.hospital_name(place)}",
        *_unexpected(ctx, patients, hospital),
        *_others_aboard(ctx, patients, ""),
    )
    return ctx.outcome(message, *(PatientArrived(each.incident, each.id, place) for each in patients))


def _is_stranded(ctx: Context, patient: Patient) -> bool:
    """Such a patient needs another vehicle, and not another hospital."""
    return any(f"#{patient.number}" in each.values["who"].split() for each in ctx.board.due.of_rule(STRANDED, ctx.now))


def _labels(patients: Sequence[Patient]) -> str:
    return some([each.label for each in patients], 4)


def _waiting_elsewhere(ctx: Context, incident: Incident, category: Category) -> str:
    """A line that names no incident means the one that is running, though these may be from one that is not."""
    for other in ctx.op.incidents.values():
        here = other.unnamed_in(category)
        if here and other.stood_down and other is not incident and category in PLANNED:
            words = f"{other.label} STILL has {here}: if it was meant, undo, and begin the line with mci{other.number}"
            return caution(ctx, words, "at-scene")
    return ""


def _changes_vehicle(ctx: Context, patient: Patient, vehicle: str) -> bool:
    return bool(patient.leg and vehicle) and as_rostered(vehicle, ctx) != patient.vehicle


def _unexpected(ctx: Context, patients: Sequence[Patient], hospital: Hospital | None) -> list[str]:
    """Warnings for those who have come to a hospital that they were not sent to."""
    strays = [each for each in patients if hospital and each.hospital != hospital.id]
    if hospital is None or not strays:
        return []
    elsewhere = dict.fromkeys(ctx.op.hospital_name(each.hospital) for each in strays if each.hospital)
    loads = Counter(each.category for each in strays)
    return [
        ctx.warn(f"NOT at {' or '.join(elsewhere)}, as was recorded" if elsewhere else "", duty=None),
        *(over_beds(ctx, hospital, category, count) for category, count in loads.items()),
    ]


def _others_aboard(ctx: Context, patients: Sequence[Patient], vehicle: str, joining: str = "") -> list[str]:
    """A warning for each trip of the vehicle that has others still aboard, but the one that these are joining."""
    vehicle = vehicle or patients[0].vehicle
    moved = {each.id for each in patients}
    warnings = []
    for trip in trips_in(ctx, vehicle):
        others = [each for each in trip.aboard if each.id not in moved]
        if others and not (trip.hospital == joining and trip.may_be_loading(ctx.at)):
            words = f"{_labels(others)} in {brief(vehicle, 30)} STILL bound for {ctx.op.hospital_name(trip.hospital)}"
            warnings.append(caution(ctx, words, "not-arrived"))
    return warnings


def _sending_known(
    ctx: Context, patients: Sequence[Patient], hospital: Hospital | None, vehicle: str, reason: str
) -> Outcome:
    passengers = [_Passenger(each.incident, each.id, each.need) for each in patients]
    sent = _sending(ctx, passengers, hospital, vehicle, reason, patients)
    noun = "Patient" if len(patients) == 1 else "Patients"
    return ctx.outcome(f"{noun} {_labels(patients)} {sent.words}", *sent.facts)


def _sending(
    ctx: Context,
    passengers: Sequence[_Passenger],
    hospital: Hospital | None,
    vehicle: str,
    reason: str,
    known: Sequence[Patient] = (),
    starts_calls: bool = False,
) -> Sequel:
    """Nothing is refused once a hospital is named. With `starts_calls`, these patients bring on a call-down."""
    situation = ctx.board.casualties.situations[passengers[0].incident]
    needs = [each.need for each in passengers]
    vehicle = as_rostered(vehicle, ctx)
    riding = vehicle or next((each.vehicle for each in known if each.leg or not each.legs), "")
    if hospital is None and all(need.category is Category.DECEASED for need in needs):
        raise Refusal("The plan has no hospital for the Deceased. Name one after an @, or retriage first.")
    advised = _advised(ctx, situation, needs, riding, known)
    hospital = hospital or advised
    if hospital is None:
        wanted = describe(needs[0]) if len(needs) == 1 else f"{len(needs)} {describe(needs[0])} together"
        raise Refusal(f"No hospital of the open rings has room for {wanted}. Send fewer, or name one after an @.")
    already_bound = {each.id for each in known if each.hospital == hospital.id and not each.released}
    drive = situation.outlook.drives.get(hospital.id)
    minutes = round(drive.minutes, 1) if drive and drive.minutes is not None else None
    sent: list[Fact] = []
    overrides: dict[str, _Override] = {}
    taken: Counter[Category] = Counter()
    for each in passengers:
        override = _danger(ctx, situation, hospital, each.need, reason)
        if each.id not in already_bound:
            taken[each.need.category] += 1
            override = override or _departure(ctx, situation, hospital, advised, each.need, taken[each.need.category])
        if override:
            overrides[override.duty] = override
        how = override.words if override else ""
        sent.append(PatientSent(each.incident, each.id, hospital.id, vehicle, minutes, how, reason))
    if ctx.back_dated and known and all(_moved_since(each, ctx) for each in known):
        stands = ctx.warn(f"a later entry stands: {ctx.op.hospital_name(known[0].hospital)}", duty=None)
        return Sequel(joined(f"to {hospital.label}", stands), tuple(sent))
    words = joined(
        f"to {hospital.label}",
        riding and f"in {brief(riding, 30)}",
        *(caution(ctx, f"OVERRIDE: {each.words}", each.duty) for each in overrides.values()),
        _check_the_beds(ctx, situation, hospital, starts_calls),
        _stabilizing(ctx, hospital, needs),
        *(_others_aboard(ctx, known, riding, hospital.id) if riding else ()),
    )
    return Sequel(words, tuple(sent))


def _moved_since(patient: Patient, ctx: Context) -> bool:
    times = [patient.arrived, *(aim.said.at for leg in patient.legs for aim in leg.aims)]
    return any(at and at > ctx.at for at in times)


def _advised(
    ctx: Context, situation: Situation, needs: Sequence[Need], vehicle: str, known: Sequence[Patient]
) -> Hospital | None:
    turned_from = next((each.hospital for each in known if each.hospital and not each.released), "")
    loading = [trip.hospital for trip in trips_in(ctx, vehicle)[-1:] if trip.may_be_loading(ctx.at)]
    unit = ctx.op.unit_named(vehicle) if loading else None
    bound_for = loading[0] if loading and (unit is None or unit.carrying) else ""
    return destination(situation, needs, ctx.op.policy.plan, bound_for=bound_for, other_than=turned_from)


def _danger(ctx: Context, situation: Situation, hospital: Hospital, need: Need, reason: str) -> _Override | None:
    """Why it may not take them at all. A reason settles a doubt, but not a shut door."""
    ringed, door = situation.outlook.ringed(hospital.id), ctx.board.casualties.beds(hospital).news.door
    if ringed and ringed.cut_off:
        return _Override("it was CUT OFF by closed roads", "redirect")
    if door is Door.CLOSED:
        return _Override(f"its status was {door}", "redirect")
    duty = "" if reason else "diversion"
    if why := why_unsuited(hospital, need):
        return _Override(f"it {why}", duty)
    return _Override(f"its status was {door}", duty) if door is Door.DIVERSION else None


def _departure(
    ctx: Context, situation: Situation, hospital: Hospital, advised: Hospital | None, need: Need, place: int
) -> _Override | None:
    """Of the patient who is this far into the load. Doing as the program advises is no departure."""
    beds, category = ctx.board.casualties.beds(hospital), need.category
    if category in PLANNED and place > beds.room(category):
        return _Override(f"it had room for {beds.room(category)} {category.label} ({beds.basis})", "over-beds")
    moves = [move for move in situation.plan.moves if move.need == need]
    planned = sum(move.count for move in moves if move.hospital == hospital.id)
    if hospital is advised or not moves or place <= planned:
        return None
    if planned:
        return _Override(f"beyond the {planned} that the plan sent there")
    return _Override(f"the plan had {advised.label if advised else ctx.op.hospital_name(moves[0].hospital)}")


def _stabilizing(ctx: Context, hospital: Hospital, needs: Sequence[Need]) -> str:
    """The hospital arranges any transfer, so nothing more is owed here."""
    untreated = any(need.category is Category.IMMEDIATE and not treats(need, hospital) for need in needs)
    return ctx.warn("no Level I or II center: to be stabilized" if untreated else "", duty=None)


def _check_the_beds(ctx: Context, situation: Situation, hospital: Hospital, starts_calls: bool) -> str:
    """The call-down asks a hospital that has not been reached; after that, a poll is owed."""
    guess = situation.guesses.get(hospital.id)
    if not guess:
        return ""
    party = next((each for each in situation.parties if each.hospital == hospital.id), None)
    uncalled = starts_calls or situation.incident.major_since is not None
    if party and party.settled and party.settled.said.result is Result.REACHED:
        uncalled = False
    return caution(ctx, f"CHECK THE BEDS: {guess}", CALL_DOWN if uncalled else "bed-poll")
