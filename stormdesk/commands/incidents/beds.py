"""What hospitals report during an incident: their beds, their status and their walk-ins."""

from collections import Counter
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.calldown import contact_fact
from stormdesk.commands.incidents.loads import bound_for
from stormdesk.commands.incidents.lookups import ringed_hospitals
from stormdesk.commands.incidents.news import checked_headcount, over_beds_warning
from stormdesk.commands.reading.denials import (
    NOT_YET,
    refuse_if,
    says_hospital_closed,
    says_only_diversion_lifted,
    says_unanswered,
)
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.facts import Contacted, ContactResult
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.policy.policy import PartyPolicy
from stormdesk.model.region.facts import Door, DoorSet, Polled, WalkedIn, by_category
from stormdesk.model.region.hospital import PLANNED, Category, Hospital
from stormdesk.rules.casualty.calldown import hospital_party
from stormdesk.rules.casualty.situation import why_unused

GROUP = "Patient"
_SOURCES = ("the hospital", "medical control", "a crew", "the status website")
Source = Annotated[str, Arg("Said by", choices=lambda _: _SOURCES)]


@command("beds {immediate} {delayed} {minor} @ {hospital} [; {source}]", label="Bed poll", group=GROUP)
def beds(
    ctx: Context, hospital: Hospital, immediate: int, delayed: int, minor: int, source: Source = _SOURCES[0]
) -> Outcome:
    """Record how many more patients a hospital can take. Those on their way to it come off these figures."""
    figures = zip(PLANNED, (immediate, delayed, minor), strict=True)
    counts = {category: checked_headcount(number, category.label) for category, number in figures}
    parts = [f"{hospital.title} can take {by_category(counts)}"]
    contacts = _contacts_by_poll(ctx, hospital, source)
    if contacts:
        parts.append("it counts as reached")
    door = ctx.board.casualties.beds(hospital).news.door
    if door is not Door.OPEN:
        parts.append(ctx.warn(f"its status is still {door}", duty=None))
    parts.append(_more_coming_warning(ctx, hospital, counts))
    parts.append(_unused_warning(ctx, hospital))
    return ctx.outcome(joined(*parts), Polled(hospital.id, counts, source), *contacts)


def _contacts_by_poll(ctx: Context, hospital: Hospital, source: str) -> list[Contacted]:
    """A hospital that gives its beds has had the first report of each incident. It must still be told later news."""
    if "website" in source.casefold() or says_unanswered(source):
        return []
    contacts = []
    for situation in ctx.board.casualties.situations.values():
        incident = situation.incident
        ringed = situation.outlook.ringed(hospital.id)
        running = incident.major_since and not incident.stood_down and not ctx.back_dated_before(incident.opened)
        if ringed and running and not any(party.told for party in situation.parties if party.hospital == hospital.id):
            party = hospital_party(ringed, PartyPolicy(name=""))
            contacts.append(contact_fact(ctx, incident, party, ContactResult.REACHED, f"bed poll, from {source}"))
    return contacts


def _more_coming_warning(ctx: Context, hospital: Hospital, counts: dict[Category, int]) -> str:
    last_poll = ctx.board.casualties.beds(hospital).news.beds_at
    coming = Counter(patient.category for patient in bound_for(ctx, hospital))
    too_many = {category: coming[category] for category, count in counts.items() if coming[category] > count}
    if not too_many or ctx.back_dated_before(last_poll):
        return ""
    return ctx.warn(f"OVER ITS BEDS: {by_category(too_many)} on their way there", duty=ctx.duty_if_on("over-beds"))


@command("hospital {status} {hospital} [; {source}]", label="Diversion or closure", group=GROUP)
def hospital(
    ctx: Context,
    hospital: Hospital,
    status: Annotated[str, Arg(word=True, choices=lambda _: Door)],
    source: Source = _SOURCES[0],
) -> Outcome:
    """Record that a hospital is open, on diversion or closed, and who says so."""
    if status.casefold() not in list(Door):
        raise Refusal(f"A hospital's status is one of: {', '.join(Door)}.")
    door = Door(status.casefold())
    refuse_if(NOT_YET, source, f"its status is {door}")
    if door is Door.OPEN and says_hospital_closed(source):
        raise Refusal(
            f'"{brief(source, 40)}" does not say that it is open. If it turns any patients away, write: '
            f"hospital diversion {hospital.name}"
        )
    if door is Door.DIVERSION and says_only_diversion_lifted(source):
        raise Refusal(f"If its diversion is over, write: hospital open {hospital.name}")
    message = joined(
        f"{hospital.title}: {door}, says {brief(source)}",
        _turned_away_warning(ctx, hospital, door),
        _unused_warning(ctx, hospital),
    )
    return ctx.outcome(message, DoorSet(hospital.id, door, source))


def _turned_away_warning(ctx: Context, hospital: Hospital, door: Door) -> str:
    coming = bound_for(ctx, hospital)
    known = ctx.board.casualties.beds(hospital).news
    if not coming or door is Door.OPEN or ctx.back_dated_before(known.door_at):
        return ""
    duty = None
    if door is not known.door and not ctx.back_dated:
        duty = ctx.duty_if_on("redirect" if door is Door.CLOSED else "diversion")
    return ctx.warn(f"{len(coming)} on their way there: {some([patient.label for patient in coming], 4)}", duty=duty)


@command("walkin {number} {category} @ {hospital}", label="Walk-ins", group=GROUP)
def walkin(
    ctx: Context,
    incident: Incident,
    hospital: Hospital,
    number: Annotated[int, Arg("How many more")],
    category: Category,
) -> Outcome:
    """Count patients who reached a hospital by themselves. They use its capacity. A minus sign corrects it."""
    checked_headcount(abs(number), "The walk-ins")
    so_far = ctx.board.casualties.beds(hospital).walked_in[category]
    if number == 0 or so_far + number < 0:
        raise Refusal(f"Give how many more have walked in, or with a minus sign how many of the {so_far} to take back.")
    message = joined(
        f"{number} {category.label} walked in at {hospital.title}",
        over_beds_warning(ctx, hospital, category, number),
        _unused_warning(ctx, hospital),
    )
    return ctx.outcome(message, WalkedIn(hospital.id, category, number, incident.id))


def _unused_warning(ctx: Context, hospital: Hospital) -> str:
    """A warning for news of a hospital that no plan will use, since another was probably meant."""
    why = why_unused(hospital, {ringed.id for ringed in ringed_hospitals(ctx.board)})
    if not why:
        return ""
    in_an_incident = any(incident.opened <= ctx.at for incident in ctx.op.incidents.values())
    duty = None
    if in_an_incident:
        duty = ctx.duty_if_on("check-hospital")
    return ctx.warn(f"CHECK THE HOSPITAL: {why}", duty=duty)
