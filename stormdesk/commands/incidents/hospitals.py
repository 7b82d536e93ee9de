"""The bed poll, and the agency's corrections to its hospitals and contacts."""

from collections import Counter
from typing import Annotated

from msgspec.structs import replace

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.district import roster
from stormdesk.commands.incidents import patients
from stormdesk.commands.incidents.calldown import contacted
from stormdesk.commands.incidents.incident import Where
from stormdesk.commands.incidents.lookups import one_of, ringed_hospitals
from stormdesk.commands.incidents.news import Sequel, caution, over_beds, people
from stormdesk.commands.reading.denials import DOOR_LIFTED, NOT_YET, UNANSWERED, refuse_if, says_shut
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.incidents.facts import Result
from stormdesk.model.incidents.incident import Incident, Patient
from stormdesk.model.incidents.narration import by_category
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.policy.policy import PartyPolicy
from stormdesk.model.region.facts import ContactListed, Door, DoorSet, HospitalCorrected, Polled, WalkedIn
from stormdesk.model.region.hospital import PLANNED, Category, Contact, Hospital, Standing
from stormdesk.rules.casualty.calldown import hospital_party
from stormdesk.rules.casualty.situation import why_unused
from stormdesk.rules.travel.locate import locate

SOURCES = ("the hospital", "medical control", "a crew", "the status website")
Source = Annotated[str, Arg("Said by", choices=lambda _: SOURCES)]
_TEXTS, _FLAGS = ("name", "town", "phone"), ("burns", "children-only", "helipad")
MOST = {"trauma": 5, "child-trauma": 5, "ring": 20, "immediate": 1000, "delayed": 1000, "minor": 1000}
FIELDS = (*_TEXTS, "place", *MOST, *_FLAGS)


@command("beds {immediate} {delayed} {minor} @ {hospital} [; {source}]", label="Bed poll", group=patients.GROUP)
def beds(
    ctx: Context, hospital: Hospital, immediate: int, delayed: int, minor: int, source: Source = SOURCES[0]
) -> Outcome:
    """Record how many more patients a hospital can take. Those on their way to it come off these figures."""
    counts = {c: people(n, c.label) for c, n in zip(PLANNED, (immediate, delayed, minor), strict=True)}
    door = ctx.board.casualties.beds(hospital).news.door
    shut = ctx.warn("" if door is Door.OPEN else f"its status is still {door}", duty=None)
    unheard = "website" in source.casefold() or UNANSWERED.search(source)
    told = Sequel() if unheard else _reached_by_poll(ctx, hospital, source)
    message = joined(
        f"{hospital.label} can take {by_category(counts)}",
        told.words,
        shut,
        _fewer_than_coming(ctx, hospital, counts),
        _out_of_rings(ctx, hospital),
    )
    return ctx.outcome(message, Polled(hospital.id, counts, source), *told.facts)


@command("hospital {status} {hospital} [; {source}]", label="Diversion or closure", group=patients.GROUP)
def hospital(
    ctx: Context,
    hospital: Hospital,
    status: Annotated[str, Arg(word=True, choices=lambda _: Door)],
    source: Source = SOURCES[0],
) -> Outcome:
    """Record that a hospital is open, on diversion or closed, and who says so."""
    if status.casefold() not in list(Door):
        raise Refusal(f"A hospital's status is one of: {', '.join(Door)}.")
    door = Door(status.casefold())
    refuse_if(NOT_YET, source, f"its status is {door}")
    if door is Door.OPEN and says_shut(source):
        raise Refusal(
            f'"{brief(source, 40)}" does not say that it is open. If it turns any patients away, write: '
            f"hospital diversion {hospital.name}"
        )
    if door is Door.DIVERSION and DOOR_LIFTED.fullmatch(source):
        raise Refusal(f"If its diversion is over, write: hospital open {hospital.name}")
    coming, news = _coming(ctx, hospital), ctx.board.casualties.beds(hospital).news
    warning = ""
    if coming and door is not Door.OPEN and not (ctx.back_dated and news.door_at and ctx.at < news.door_at):
        words = f"{len(coming)} on their way there: {some([each.label for each in coming], 4)}"
        rule = "redirect" if door is Door.CLOSED else "diversion"
        warning = caution(ctx, words, "" if door is news.door or ctx.back_dated else rule)
    message = joined(f"{hospital.label}: {door}, says {brief(source)}", warning, _out_of_rings(ctx, hospital))
    return ctx.outcome(message, DoorSet(hospital.id, door, source))


@command("walkin {number} {category} @ {hospital}", label="Walk-ins", group=patients.GROUP)
def walkin(
    ctx: Context,
    incident: Incident,
    hospital: Hospital,
    number: Annotated[int, Arg("How many more")],
    category: Category,
) -> Outcome:
    """Count patients who reached a hospital by themselves. They use its capacity. A minus sign corrects it."""
    so_far = ctx.board.casualties.beds(hospital).walked_in[category]
    if not people(abs(number), "The walk-ins") or number < -so_far:
        raise Refusal(f"Give how many more have walked in, or with a minus sign how many of the {so_far} to take back.")
    return ctx.outcome(
        joined(
            f"{number} {category.label} walked in at {hospital.label}",
            over_beds(ctx, hospital, category, number),
            _out_of_rings(ctx, hospital),
        ),
        WalkedIn(hospital.id, category, number, incident.id),
    )


@command("confirm {hospital}", label="Confirm a hospital", group=roster.GROUP)
def confirm(ctx: Context, hospital: Hospital) -> Outcome:
    """The site has an emergency department, and may be in the rings."""
    return _corrected(
        ctx, f"{hospital.label} receives casualties", Hospital(id=hospital.id, standing=Standing.RECEIVING)
    )


@command("exclude {hospital} [; {reason}]", label="Exclude a hospital", group=roster.GROUP)
def exclude(ctx: Context, hospital: Hospital, reason: str = "the agency says so") -> Outcome:
    """The site takes no casualties."""
    coming = _coming(ctx, hospital)
    settled = all(each.leg and each.leg.aims[-1].reason for each in coming)
    warning = caution(ctx, f"{len(coming)} on their way there" if coming else "", "" if settled else "diversion")
    return _corrected(
        ctx,
        joined(f"{hospital.label} is kept out of the rings", warning),
        Hospital(id=hospital.id, standing=Standing.EXCLUDED, why=reason),
    )


@command("set {field} {value} @ {hospital}", label="Correct a hospital", group=roster.GROUP)
def set_(
    ctx: Context,
    hospital: Hospital,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: FIELDS)],
    value: Annotated[str, Arg("Is")],
) -> Outcome:
    """Correct a hospital's phone, place, trauma level, fixed ring or pre-set capacity. No import undoes it."""
    field = field.casefold()
    change = {"point" if field == "place" else field.replace("-", "_"): _value(ctx, field, value)}
    return _corrected(ctx, f"{hospital.label} {field}: {brief(value)}", replace(Hospital(id=hospital.id), **change))


@command("add hospital {name} [@ {where}] [; {phone}]", label="Add a hospital", group=roster.GROUP)
def add_hospital(ctx: Context, name: str, where: Where = "", phone: str = "") -> Outcome:
    """Add a hospital that no list has. With no place, it needs a fixed ring."""
    key = derived_id("hospital", key_of(name))[:10]
    if key in ctx.op.hospitals:
        raise Refusal(f"{brief(name)} is already listed.")
    point = locate(where, ctx.op, ctx.board.router) if where else None
    hint = ctx.warn("" if point else f"to use it, write: set ring 1 @ {brief(name)}", duty=None)
    return _corrected(ctx, joined(f"{brief(name)} added", hint), Hospital(id=key, name=name, point=point, phone=phone))


@command("contact {name} @ {phone} [; {role}] [; {resources}]", label="Add a contact", group=roster.GROUP)
def contact(
    ctx: Context,
    name: str,
    phone: str,
    role: Annotated[
        str, Arg(choices=lambda board: [each.name for each in board.op.policy.incident.parties.values()])
    ] = "",
    resources: Annotated[str, Arg("Can supply")] = "",
) -> Outcome:
    """Add a contact to the directory, or change one. A role such as EMS puts it on the call-down list."""
    old = ctx.op.contacts.get(key_of(name)) or Contact(name=name)
    new = replace(old, phone=phone, role=role or old.role, resources=resources or old.resources)
    return ctx.outcome(joined(new.name, new.role, phone), ContactListed(new))


@command("drop {name}", label="Drop a contact", group=roster.GROUP)
def drop(
    ctx: Context, name: Annotated[str, Arg("Contact", choices=lambda b: [each.name for each in b.op.contacts.values()])]
) -> Outcome:
    """Take a contact out of the directory."""
    found = one_of(name, "contact", lambda each: each.name, ctx.op.contacts.values())
    return ctx.outcome(f"{found.name} is out of the directory", ContactListed(found, removed=True))


def _coming(ctx: Context, hospital: Hospital) -> list[Patient]:
    patients = (each for incident in ctx.op.incidents.values() for each in incident.patients.values())
    return [each for each in patients if each.leg and each.hospital == hospital.id]


def _fewer_than_coming(ctx: Context, hospital: Hospital, counts: dict[Category, int]) -> str:
    last_poll = ctx.board.casualties.beds(hospital).news.beds_at
    coming = Counter(each.category for each in _coming(ctx, hospital))
    over = {category: coming[category] for category, count in counts.items() if coming[category] > count}
    if not over or (ctx.back_dated and last_poll and ctx.at < last_poll):
        return ""
    return caution(ctx, f"OVER ITS BEDS: {by_category(over)} on their way there", "over-beds")


def _reached_by_poll(ctx: Context, hospital: Hospital, source: str) -> Sequel:
    """A hospital that gives its beds has had the first report. Later news it must still be told."""
    calls = []
    for situation in ctx.board.casualties.situations.values():
        incident = situation.incident
        ringed = situation.outlook.ringed(hospital.id)
        running = incident.major_since and not incident.stood_down and not (ctx.back_dated and ctx.at < incident.opened)
        if ringed and running and not any(each.told for each in situation.parties if each.hospital == hospital.id):
            party = hospital_party(ringed, PartyPolicy(name=""))
            calls.append(contacted(ctx, incident, party, Result.REACHED, f"bed poll, from {source}"))
    return Sequel("it counts as reached" if calls else "", tuple(calls))


def _out_of_rings(ctx: Context, hospital: Hospital) -> str:
    """A warning for news of a hospital that no plan will use, since another was probably meant."""
    why = why_unused(hospital, {each.id for each in ringed_hospitals(ctx.board)})
    in_an_incident = any(each.opened <= ctx.at for each in ctx.op.incidents.values())
    return caution(ctx, why and f"CHECK THE HOSPITAL: {why}", "check-hospital" if in_an_incident else "")


def _corrected(ctx: Context, message: str, change: Hospital) -> Outcome:
    return ctx.outcome(message, HospitalCorrected(change))


def _value(ctx: Context, field: str, text: str) -> object:
    if field in _TEXTS:
        return text
    if field == "place":
        return locate(text, ctx.op, ctx.board.router)
    if field in _FLAGS and text.casefold() in ("yes", "no"):
        return text.casefold() == "yes"
    if field in MOST and text.isdecimal() and len(text) < 6 and int(text) <= MOST[field]:
        return int(text)
    if field in FIELDS:
        raise Refusal(
            f"The {field} is " + ("yes or no." if field in _FLAGS else f"a number up to {MOST[field]}; 0 means none.")
        )
    raise Refusal(f"Write one of: {', '.join(FIELDS)}.")
