"""Patients: counts first, individuals when known, and where each went."""

from typing import Annotated

from stormdesk.casualty.plan import Move
from stormdesk.casualty.situation import Situation
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incident import assessment, people
from stormdesk.commands.lookups import find_patient
from stormdesk.duties.clashes import sent_two_ways
from stormdesk.model import casualty_facts as facts
from stormdesk.model.casualty_narration import by_category
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.hospital import PLANNED, Category, Hospital, Need
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.incident import Incident, Patient
from stormdesk.model.phrases import brief, joined, some

GROUP = "Patient"
KINDS = ("child", "burns", "child burns")
AMENDS = ("tag", "vehicle", "note", "child", "burn")
_MOST_AT_ONCE = 200
Kind = Annotated[str, Arg("Child or burns", choices=lambda _: KINDS)]
Vehicle = Annotated[str, Arg(choices=lambda board: [u.name for u in board.op.units.values() if u.type == "ambulance"])]
Reason = Annotated[str, Arg("If not as planned, why")]


@command("count {immediate} {delayed} {minor} [{deceased}] [{expectant}]", label="Count patients", group=GROUP)
def count(
    ctx: Context,
    incident: Incident,
    immediate: int,
    delayed: int,
    minor: int,
    deceased: int | None = None,
    expectant: int | None = None,
) -> Outcome:
    """Give the totals so far in each category, those already sent included."""
    stated = zip(Category, (immediate, delayed, minor, expectant, deceased), strict=True)
    counts = {category: people(number, category.label) for category, number in stated if number is not None}
    for category, number in counts.items():
        known = sum(p.category is category and p.found <= ctx.at for p in incident.patients.values())
        if number < known:
            raise Refusal(f"{known} {category.label} are already on the record. Give the total, those sent included.")
    said = facts.Counted(incident.id, "all", counts)
    return ctx.outcome(
        f"{incident.label}: {by_category(counts)}", said, *_reassessed(ctx, incident, immediate + delayed + minor)
    )


@command("children {immediate} {delayed} {minor}", label="Count children", group=GROUP)
def children(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted are children."""
    return _of_those(ctx, incident, "children", immediate, delayed, minor)


@command("burns {immediate} {delayed} {minor}", label="Count burns", group=GROUP)
def burns(ctx: Context, incident: Incident, immediate: int, delayed: int, minor: int) -> Outcome:
    """Say how many of those counted have major burns."""
    return _of_those(ctx, incident, "burns", immediate, delayed, minor)


@command("patient {category} [{tag}] [; {note}]", label="Add a patient", group=GROUP)
def patient(
    ctx: Context, incident: Incident, category: Category, tag: str = "", kind: Kind = "", note: str = ""
) -> Outcome:
    """Record one patient, out of those counted. The tag may be left out; the words child and burns may follow it."""
    need, tag = _need(category, f"{tag} {kind}")
    found = _found(ctx, incident, need, 0, _free_tag(ctx, tag))
    noted = [facts.PatientAmended(incident.id, found.patient, "note", note)] if note else []
    message = joined(f"Patient #{found.number}", describe(need), tag and f"tag {tag}")
    return ctx.outcome(message, found, *noted, *_reassessed(ctx, incident, incident.counted + 1))


@command("retriage {patient} {category}", label="Re-triage a patient", group=GROUP)
def retriage(ctx: Context, patient: Patient, category: Category) -> Outcome:
    """Change a patient's category. A patient is named by tag, or by number as in #3."""
    if category is patient.category and not ctx.back_dated:
        raise Refusal(f"Patient {patient.label} is already {category.label}.")
    going = f"tell {ctx.op.hospital_name(patient.hospital)}" if patient.status == "en route" else ""
    return ctx.outcome(
        joined(f"Patient {patient.label} is now {category.label}", going),
        facts.Retriaged(patient.incident, patient.id, category),
    )


@command("amend {patient} {field} [{value}]", label="Correct a patient", group=GROUP)
def amend(
    ctx: Context,
    patient: Patient,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: AMENDS)],
    value: Annotated[str, Arg("Is")] = "",
) -> Outcome:
    """Correct a patient's tag, vehicle or note; or say child or burn, yes or no."""
    if (field := field.casefold()) not in AMENDS:
        raise Refusal(f"Write one of: {', '.join(AMENDS)}.")
    new: str | bool = _free_tag(ctx, value) if field == "tag" else value
    if field in ("child", "burn"):
        if value.casefold() not in ("", "yes", "no"):
            raise Refusal(f"Write: amend #{patient.number} {field} yes, or no.")
        new, value = value.casefold() != "no", value or "yes"
    return ctx.outcome(
        f"Patient #{patient.number} {field}: {brief(value) or 'none'}",
        facts.PatientAmended(patient.incident, patient.id, field, new),
    )


@command("send {patient} [@ {hospital}] [; {vehicle}] [; {reason}]", label="Send a patient", group=GROUP)
def send(
    ctx: Context, patient: Patient, hospital: Hospital | None = None, vehicle: Vehicle = "", reason: Reason = ""
) -> Outcome:
    """A known patient leaves, or is redirected. With no hospital it is the plan's; another is an override."""
    if patient.status != "at scene" and hospital is None:
        raise Refusal(f"Patient {patient.label} is {patient.status}. To send them elsewhere, name the hospital.")
    if hospital and patient.hospital == hospital.id and not (patient.released or sent_two_ways(patient, ctx.op)):
        raise Refusal(f"Patient {patient.label} was already sent there.")
    incident = ctx.op.incidents[patient.incident]
    return _sending(
        ctx, incident, {patient.id: patient.need}, [], f"Patient {patient.label}", hospital, vehicle, reason
    )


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
    need, rest = _need(category, kind)
    if rest:
        raise Refusal(f'"{brief(rest, 30)}" is neither child nor burns. Write: transport 2 delayed child @ Mercy ; A1')
    if not 1 <= number <= _MOST_AT_ONCE:
        raise Refusal(f"Write 1 to {_MOST_AT_ONCE} patients at a time.")
    unnamed = sum(n for each, n in incident.unnamed.items() if each.category is category)
    known = [p.label for p in incident.patients.values() if p.status == "at scene" and p.category is category]
    if number > unnamed and known:
        raise Refusal(f"{unnamed} {category.label} are known only from the count. Use send for {some(known, 3)}.")
    pool = [each for each, n in incident.unnamed.items() if each.category is category for _ in range(min(n, number))]
    needs = [need] * number if kind else [*pool, *[need] * number][:number]
    found = [_found(ctx, incident, each, place) for place, each in enumerate(needs)]
    numbers = f"#{found[0].number}" + f" to #{found[-1].number}" * (number > 1)
    who = joined(
        f"{number} {describe(needs[0] if len(set(needs)) == 1 else need)} ({numbers})",
        f"{number - unnamed} more than were counted" * (number > unnamed),
    )
    return _sending(
        ctx,
        incident,
        dict(zip((f.patient for f in found), needs, strict=True)),
        [*found],
        who,
        hospital,
        vehicle,
        reason,
    )


@command("arrived {who} [@ {hospital}]", label="Arrived", group=GROUP)
def arrived(ctx: Context, who: Annotated[str, Arg("Patient or vehicle")], hospital: Hospital | None = None) -> Outcome:
    """A patient has arrived, or everyone in a vehicle. Name the hospital if it is not the one they left for."""
    moving = (p for each in ctx.op.incidents.values() for p in each.patients.values() if p.status == "en route")
    aboard = [
        each
        for each in moving
        if each.vehicle and squeezed(each.vehicle) in (squeezed(who), squeezed(_as_rostered(who, ctx)))
    ]
    patients = aboard if aboard and not who.startswith("#") else [find_patient(who, ctx.board)]
    places = {hospital.id} if hospital else {each.hospital for each in patients}
    first = patients[0]
    if len(places) > 1 or not all(places):
        raise Refusal(
            f"Say where: arrived {brief(who, 20)} @ HOSPITAL"
            if not first.hospital
            else f"{brief(who, 20)} has patients for several hospitals. Name each patient."
        )
    if first.arrived and places == {first.hospital}:
        raise Refusal(f"Patient {first.label} arrived at {ctx.time(first.arrived)}.")
    if late := next((each for each in patients if each.left and ctx.back_dated and ctx.at < each.left), None):
        raise Refusal(f"Patient {late.label} had not left by {ctx.time(ctx.at)}.")
    [place] = places
    message = f"{some([each.label for each in patients], 4)} arrived at {ctx.op.hospital_name(place)}"
    return ctx.outcome(message, *(facts.PatientArrived(each.incident, each.id, place) for each in patients))


@command("released {patient} [{reason}]", label="Released at the scene", group=GROUP)
def released(
    ctx: Context,
    patient: Patient,
    reason: Annotated[
        str, Arg(choices=lambda _: ("treated and released", "refused transport"))
    ] = "treated and released",
) -> Outcome:
    """A patient needs no hospital after all, or refuses one."""
    if patient.status in ("arrived", "released"):
        raise Refusal(f"Patient {patient.label} has already {'arrived' if patient.arrived else 'been released'}.")
    return ctx.outcome(
        f"Patient {patient.label}: {brief(reason)}", facts.PatientReleased(patient.incident, patient.id, reason)
    )


def describe(need: Need) -> str:
    return need.category.label + " child" * need.child + " burns" * need.burn


def _need(category: Category, text: str) -> tuple[Need, str]:
    """The need, and the words that were neither child nor burns."""
    words = text.split()
    child, burn = ([w for w in words if w.casefold() in kind] for kind in (("child", "children"), ("burn", "burns")))
    return Need(category, bool(child), bool(burn)), " ".join(word for word in words if word not in (*child, *burn))


def _free_tag(ctx: Context, tag: str) -> str:
    if len(tag.split()) > 1 or len(tag) > 60 or tag.startswith("#") or set(tag) & set(";@"):
        raise Refusal("A tag is one word with no ; or @, and does not begin with #. A note goes after a semicolon.")
    running = (each for each in ctx.op.incidents.values() if not each.stood_down)
    if tag and (other := next((p for i in running for p in i.patients.values() if key_of(p.tag) == key_of(tag)), None)):
        raise Refusal(f"Tag {tag} is already on patient #{other.number}: {other.category.label}, {other.status}.")
    return tag


def _found(ctx: Context, incident: Incident, need: Need, place: int, tag: str = "") -> facts.PatientFound:
    number = ctx.op.ledger.highest[facts.PatientFound] + 1 + place
    return facts.PatientFound(incident.id, ctx.new_id(), number, need.category, tag, need.child, need.burn)


def _reassessed(ctx: Context, incident: Incident, patients: int) -> list[Fact]:
    """An incident under the local plan that turns out larger starts the notifications by itself."""
    assessed = assessment(ctx, incident.id, patients)
    return [assessed] if assessed.major and not incident.major_since else []


def _of_those(ctx: Context, incident: Incident, group: str, *numbers: int) -> Outcome:
    counts = dict(zip(PLANNED, numbers, strict=True))
    for category, number in counts.items():
        if people(number, category.label) > (total := incident.tally(category).total):
            raise Refusal(f"Only {total} {category.label} are counted. First write: count IMMEDIATE DELAYED MINOR")
    return ctx.outcome(f"Of those counted, {group}: {by_category(counts)}", facts.Counted(incident.id, group, counts))


def _sending(
    ctx: Context,
    incident: Incident,
    needs: dict[str, Need],
    first: list[Fact],
    who: str,
    hospital: Hospital | None,
    vehicle: str,
    reason: str,
) -> Outcome:
    vehicle = _as_rostered(vehicle, ctx)
    situation, wanted = ctx.board.casualties.situations[incident.id], list(needs.values())
    moves = [move for move in situation.plan.moves if move.need in wanted]
    if hospital is None:
        if not moves:
            raise Refusal(f"The plan has no hospital for {describe(wanted[0])}. Name one after an @.")
        hospital = _for_one_vehicle(ctx, moves, len(wanted))
    overrides = [
        _danger(situation, hospital, each) or _override(ctx, hospital, wanted[: place + 1], moves)
        for place, each in enumerate(wanted)
    ]
    override = overrides[-1]
    drive = situation.outlook.drives.get(hospital.id)
    minutes = round(drive.minutes, 1) if drive and drive.minutes is not None else None
    sent = (
        facts.PatientSent(incident.id, each, hospital.id, vehicle, minutes, how, reason)
        for each, how in zip(needs, overrides, strict=True)
    )
    guess = situation.guesses.get(hospital.id, "")
    message = joined(
        f"{who} to {hospital.label}",
        vehicle and f"in {brief(vehicle, 30)}",
        override and f"OVERRIDE: {override}",
        guess and f"CHECK THE BEDS: {guess}",
    )
    return ctx.outcome(message, *first, *sent)


def _as_rostered(vehicle: str, ctx: Context) -> str:
    """M4 is Medic 4, which is then not free."""
    return unit.name if vehicle and (unit := ctx.op.unit_named(vehicle)) else vehicle


def _for_one_vehicle(ctx: Context, moves: list[Move], patients: int) -> Hospital:
    """The plan's first hospital that it sends this many to, or else that has room for them."""
    options = [(ctx.op.hospitals[move.hospital], move) for move in moves]
    roomy = [(h, move) for h, move in options if ctx.board.casualties.beds(h).room(move.need.category) >= patients]
    if not roomy:
        raise Refusal(f"No hospital in the plan has room for {patients} together. Send fewer, or name one after an @.")
    return min(roomy, key=lambda option: option[1].count < patients)[0]


def _danger(situation: Situation, hospital: Hospital, need: Need) -> str:
    if (ringed := situation.outlook.ringed(hospital.id)) and ringed.cut_off:
        return "it was CUT OFF by closed roads"
    if hospital.children_only and not need.child:
        return "it takes only children"
    return "" if hospital.receives else f"it is kept out of the rings ({hospital.why})"


def _override(ctx: Context, hospital: Hospital, needs: list[Need], moves: list[Move]) -> str:
    """How sending the last of these departs from the plan. It is never refused."""
    beds, category = ctx.board.casualties.beds(hospital), needs[0].category
    planned = sum(move.count for move in moves if move.hospital == hospital.id)
    if beds.news.door is not facts.Door.OPEN:
        return f"its status was {beds.news.door}"
    if category in PLANNED and len(needs) > beds.room(category):
        return f"it had room for {beds.room(category)} {category.label} ({beds.basis})"
    if moves and not planned:
        return f"the plan had {ctx.op.hospital_name(moves[0].hospital)}"
    return f"beyond the {planned} that the plan sent there" if moves and len(needs) > planned else ""
