"""Sending patients to a hospital: which one, how that departs from the plan, and what to warn of."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct

from stormdesk.commands.context import Context
from stormdesk.commands.incidents.loads import as_rostered, trips_of
from stormdesk.commands.incidents.news import Consequence
from stormdesk.commands.incidents.patients import need_text
from stormdesk.commands.people.leaving import leaving_warning
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import ContactResult, PatientSent
from stormdesk.model.incidents.incident import Patient
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.region.facts import Door
from stormdesk.model.region.hospital import PLANNED, Category, Hospital, Need, why_unsuited
from stormdesk.rules.casualty.air import flight_minutes, is_helicopter
from stormdesk.rules.casualty.destination import destination, flight_destination
from stormdesk.rules.casualty.plan.costs import treats
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.incidents.calldown import CALL_DOWN


class Passenger(Struct, frozen=True):
    """A patient who is being sent, and may not be on the record yet."""

    incident: str
    id: str
    need: Need


class _Override(Struct, frozen=True):
    """One way in which a sending departs from the plan."""

    words: str
    rule: str = ""  # of the duty that follows from it, if any


def sending(
    ctx: Context,
    passengers: Sequence[Passenger],
    hospital: Hospital | None,
    vehicle: str,
    reason: str,
    known: Sequence[Patient] = (),
    starts_call_down: bool = False,
) -> Consequence:
    """The facts of sending the passengers, and words that begin "to HOSPITAL". Nothing is refused once one is named.

    `known` are those of the passengers who are on the record.
    """
    situation = ctx.board.casualties.situations[passengers[0].incident]
    needs = [passenger.need for passenger in passengers]
    vehicle = as_rostered(ctx, vehicle)
    riding_in = vehicle or _present_vehicle(known)
    if hospital is None and all(need.category is Category.DECEASED for need in needs):
        raise Refusal("The plan has no hospital for the Deceased. Name one after an @, or retriage first.")
    flown = is_helicopter(riding_in, ctx.op)
    advised = _advised_hospital(ctx, situation, needs, riding_in, known, flown)
    hospital = hospital or advised
    if hospital is None:
        load = need_text(needs[0])
        if len(needs) > 1:
            load = f"{len(needs)} {load} together"
        raise Refusal(f"No hospital of the open rings has room for {load}. Send fewer, or name one after an @.")

    already_bound = {patient.id for patient in known if patient.hospital == hospital.id and not patient.released}
    minutes = _flight_minutes(ctx, situation, hospital) if flown else _drive_minutes(situation, hospital)
    facts: list[Fact] = []
    overrides: dict[str, _Override] = {}  # the last for each rule
    beds_taken: Counter[Category] = Counter()
    for passenger in passengers:
        need = passenger.need
        override = _why_it_may_refuse(ctx, situation, hospital, need, reason, flown)
        if passenger.id not in already_bound:
            beds_taken[need.category] += 1
            override = override or _departure(ctx, situation, hospital, advised, need, beds_taken[need.category])
        if override:
            overrides[override.rule] = override
        override_words = override.words if override else ""
        facts.append(
            PatientSent(passenger.incident, passenger.id, hospital.id, vehicle, minutes, override_words, reason, flown)
        )

    parts = [f"to {hospital.title}"]
    if ctx.back_dated and known and all(_has_moved_since(ctx, patient) for patient in known):
        parts.append(ctx.warn(f"a later entry stands: {ctx.op.hospital_title(known[0].hospital)}", duty=None))
        return Consequence(joined(*parts), tuple(facts))
    if riding_in:
        parts.append(f"in {brief(riding_in, 30)}")
    if flown:
        parts += _flight_words(ctx, hospital, minutes, len(passengers))
    for rule, override in overrides.items():
        parts.append(ctx.warn(f"OVERRIDE: {override.words}", duty=ctx.duty_if_on(rule)))
    parts.append(_guessed_beds_warning(ctx, situation, hospital, starts_call_down))
    if any(need.category is Category.IMMEDIATE and not treats(need, hospital) for need in needs):
        # The hospital arranges any transfer, so no duty follows.
        parts.append(ctx.warn("no Level I or II center: to be stabilized", duty=None))
    parts += others_aboard_warnings(ctx, riding_in, known, joining=hospital.id)
    parts.append(leaving_warning(ctx, situation.incident, needs, known))
    return Consequence(joined(*parts), tuple(facts))


def patient_labels(patients: Sequence[Patient]) -> str:
    return some([patient.label for patient in patients], 4)


def others_aboard_warnings(ctx: Context, vehicle: str, moved: Sequence[Patient], joining: str = "") -> list[str]:
    """A warning for each trip of the vehicle that has other patients still aboard.

    `joining` is a hospital's id. The moved patients are joining any trip there that may still be loading.
    """
    moved_ids = {patient.id for patient in moved}
    warnings = []
    for trip in trips_of(ctx, vehicle):
        others = [patient for patient in trip.aboard if patient.id not in moved_ids]
        if others and not (trip.hospital == joining and trip.may_be_loading(ctx.at)):
            hospital = ctx.op.hospital_title(trip.hospital)
            words = f"{patient_labels(others)} in {brief(vehicle, 30)} STILL bound for {hospital}"
            warnings.append(ctx.warn(words, duty=ctx.duty_if_on("not-arrived")))
    return warnings


def _present_vehicle(patients: Sequence[Patient]) -> str:
    """The vehicle of the first who is on the road, or has yet to leave. That of a finished trip does not count."""
    return next((patient.vehicle for patient in patients if patient.leg or not patient.legs), "")


def _drive_minutes(situation: Situation, hospital: Hospital) -> float | None:
    drive = situation.outlook.drives.get(hospital.id)
    if drive is None or drive.minutes is None:
        return None
    return round(drive.minutes, 1)


def _flight_minutes(ctx: Context, situation: Situation, hospital: Hospital) -> float | None:
    minutes = flight_minutes(situation.incident.point, hospital, ctx.op.policy.air)
    return None if minutes is None else round(minutes, 1)


def _flight_words(ctx: Context, hospital: Hospital, minutes: float | None, patients: int) -> list[str]:
    """Where to land and whom to take are for the pilot to say, so no duty follows either warning."""
    parts = ["by air" if minutes is None else f"by air, {minutes:.0f} min"]
    if hospital.helipad is False:
        parts.append(ctx.warn("it has NO HELIPAD", duty=None))
    seats = ctx.op.policy.air.seats
    if patients > seats:
        parts.append(ctx.warn(f"a helicopter is taken to carry {seats}", duty=None))
    return parts


def _has_moved_since(ctx: Context, patient: Patient) -> bool:
    """Whether the patient was sent anywhere, or arrived, after the time of the action."""
    times = [aim.said.at for leg in patient.legs for aim in leg.aims]
    if patient.arrived:
        times.append(patient.arrived)
    return any(time > ctx.at for time in times)


def _advised_hospital(
    ctx: Context, situation: Situation, needs: Sequence[Need], vehicle: str, known: Sequence[Patient], flown: bool
) -> Hospital | None:
    turned_from = next((patient.hospital for patient in known if patient.hospital and not patient.released), "")
    loading_for = _hospital_it_is_loading_for(ctx, vehicle)
    if flown and loading_for and not turned_from:
        return ctx.op.hospitals.get(loading_for)
    if flown:
        return flight_destination(situation, needs, vehicle, ctx.op, other_than=turned_from)
    return destination(situation, needs, ctx.op.policy.plan, bound_for=loading_for, other_than=turned_from)


def _hospital_it_is_loading_for(ctx: Context, vehicle: str) -> str:
    trips = trips_of(ctx, vehicle)
    if not trips or not trips[-1].may_be_loading(ctx.at):
        return ""
    unit = ctx.op.unit_named(vehicle)
    if unit and not unit.carrying:
        return ""
    return trips[-1].hospital


def _why_it_may_refuse(
    ctx: Context, situation: Situation, hospital: Hospital, need: Need, reason: str, flown: bool
) -> _Override | None:
    """Why the hospital may not take the patient at all. A reason settles a doubt, but not a closed road or hospital."""
    ringed = situation.outlook.ringed(hospital.id)
    if ringed and ringed.cut_off and not flown:
        return _Override("it was CUT OFF by closed roads", "redirect")
    door = ctx.board.casualties.beds(hospital).news.door
    if door is Door.CLOSED:
        return _Override(f"its status was {door}", "redirect")
    rule = "" if reason else "diversion"
    unsuited = why_unsuited(hospital, need)
    if unsuited:
        return _Override(f"it {unsuited}", rule)
    if door is Door.DIVERSION:
        return _Override(f"its status was {door}", rule)
    return None


def _departure(
    ctx: Context, situation: Situation, hospital: Hospital, advised: Hospital | None, need: Need, beds_taken: int
) -> _Override | None:
    """How a patient departs from the plan. `beds_taken` counts this load's patients of that category, so far."""
    beds = ctx.board.casualties.beds(hospital)
    category = need.category
    if category in PLANNED and beds_taken > beds.room(category):
        return _Override(f"it had room for {beds.room(category)} {category.label} ({beds.basis})", "over-beds")
    moves = [move for move in situation.plan.moves if move.need == need]
    planned = sum(move.count for move in moves if move.hospital == hospital.id)
    if hospital is advised or not moves or beds_taken <= planned:
        return None
    if planned:
        return _Override(f"beyond the {planned} that the plan sent there")
    if advised:
        return _Override(f"the plan had {advised.label}")
    return _Override(f"the plan had {ctx.op.hospital_title(moves[0].hospital)}")


def _guessed_beds_warning(ctx: Context, situation: Situation, hospital: Hospital, starts_call_down: bool) -> str:
    """The call-down asks a hospital that has not been reached for its beds. After that, a poll is owed."""
    guess = situation.guesses.get(hospital.id)
    if not guess:
        return ""
    party = next((party for party in situation.parties if party.hospital == hospital.id), None)
    reached = party and party.settled and party.settled.said.result is ContactResult.REACHED
    has_a_call_down = starts_call_down or situation.incident.major_since is not None
    rule = CALL_DOWN if has_a_call_down and not reached else "bed-poll"
    return ctx.warn(f"CHECK THE BEDS: {guess}", duty=ctx.duty_if_on(rule))
