"""A multiple-victim incident: its assessment, who runs it, and what it asks for."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.model import casualty_facts as facts
from stormdesk.model.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.incident import DETAILS, REQUEST_STATUSES, Incident
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.places import Point, metres_between
from stormdesk.model.unit import spoken
from stormdesk.travel.locate import call_named, locate, located

GROUP = "Incident"
JUDGES = ("first on scene", "a credible caller")
_SAME_SCENE_METRES = 300
MOST_PEOPLE = 100_000
Victims = Annotated[int, Arg("Victims")]
Judge = Annotated[str, Arg("Judged by", choices=lambda _: JUDGES)]
Where = Annotated[str, Arg("Where", choices=lambda board: [place.name for place in board.op.roads.places.values()])]


@command("mci {victims} {nature} [@ {where}] [; {judge}]", label="New incident", group=GROUP, key="Ctrl+M")
def mci(
    ctx: Context, victims: Victims, nature: Annotated[str, Arg("What")], where: Where = "", judge: Judge = ""
) -> Outcome:
    """Assess an incident. Five or more victims to transport start the notifications; fewer mean the local plan."""
    return _opening(ctx, victims, nature, where, located(where, ctx.op, ctx.board.router), judge)


@command("escalate {call} {victims} [; {judge}]", label="Incident from a call", group=GROUP)
def escalate(ctx: Context, call: Call, victims: Victims, judge: Judge = "") -> Outcome:
    """Assess a call as an incident, with the call's type and place."""
    call = ctx.op.head(call)
    if earlier := next((each for each in ctx.op.incidents.values() if each.call == call.id), None):
        raise Refusal(f"Call {call.number} is already {earlier.label}. Write: mci{earlier.number} victims {victims}")
    point = call.point or located(call.address, ctx.op, ctx.board.router)
    return _opening(ctx, victims, call.nature or "incident", call.address, point, judge, call.id)


@command("victims {victims} [; {judge}]", label="Reassess", group=GROUP)
def victims(ctx: Context, incident: Incident, victims: Victims, judge: Judge = "") -> Outcome:
    """Give a new estimate of the victims to transport."""
    assessed = assessment(ctx, incident.id, victims)
    by = [facts.Detailed(incident.id, "judge", judge)] if judge else []
    ongoing = (
        "it stays a multiple-victim incident until it is stood down"
        if incident.major_since and not assessed.major
        else ""
    )
    return ctx.outcome(
        joined(f"{incident.label}: {counted(victims, 'victim')}", ongoing or _verdict(assessed)), assessed, *by
    )


@command("scene {where}", label="Place the scene", group=GROUP)
def scene(ctx: Context, incident: Incident, where: Where) -> Outcome:
    """Place the scene by coordinates, a saved place, a call's number, or two streets. The rings are drawn from it."""
    point = locate(where, ctx.op, ctx.board.router)
    call = call_named(where, ctx.op)
    place = call.address if call else where
    moved = incident.point is not None and metres_between(incident.point, point) > _SAME_SCENE_METRES
    if not any(map(str.isalpha, place)) and not moved:
        place = incident.place or place  # coordinates say where the same words are; a real move outdates the words
    return ctx.outcome(
        joined(
            f"{incident.label} is at {brief(place)} ({point[0]:.4f}, {point[1]:.4f})",
            ctx.board.casualties.doubt_about(point),
        ),
        facts.ScenePlaced(incident.id, place, point),
    )


@command("incident {field} [{value}]", label="Incident details", group=GROUP)
def incident(
    ctx: Context,
    incident: Incident,
    field: Annotated[str, Arg("Its", word=True, choices=lambda _: DETAILS)],
    value: Annotated[str, Arg("Is")] = "",
) -> Outcome:
    """Record the incident's nature, area, hazards, commander, or who judged it."""
    field = field.casefold()
    if field not in DETAILS or (field == "nature" and not value):
        raise Refusal(f"Write: incident FIELD VALUE, where FIELD is one of {', '.join(DETAILS)}.")
    return ctx.outcome(
        f"{incident.label} {field}: {brief(value) or 'not known'}", facts.Detailed(incident.id, field, value)
    )


@command("staffing {state}", label="Staffing plan", group=GROUP)
def staffing(
    ctx: Context, incident: Incident, state: Annotated[str, Arg("Plan is", word=True, choices=lambda _: ("on", "off"))]
) -> Outcome:
    """Activate the centre's staffing plan when it may be overwhelmed, or end it."""
    on = _is_first(state, "on", "off")
    return ctx.outcome(
        f"The staffing plan is {'active' if on else 'not active'}", facts.Activated(incident.id, "staffing", on)
    )


@command("mabas {commander}", label="Activate MABAS", group=GROUP)
def mabas(ctx: Context, incident: Incident, commander: Annotated[str, Arg("Directed by")]) -> Outcome:
    """Activate mutual aid. Only the Incident Commander can direct that, so it takes the commander's name."""
    if commander.casefold() == "off":
        return ctx.outcome("MABAS is released", facts.Activated(incident.id, "mabas", False))
    if commander.casefold() == "on":
        raise Refusal("MABAS is activated only on the Incident Commander's direction. Write: mabas COMMANDER")
    if incident.commander and commander.casefold() != incident.commander.casefold():
        raise Refusal(
            f"Only the Incident Commander, {incident.commander}, can direct MABAS. "
            f"If command has passed, write: incident commander {brief(commander)}"
        )
    named = [] if incident.commander else [facts.Detailed(incident.id, "commander", commander)]
    return ctx.outcome(
        f"MABAS activated on the direction of {brief(commander)}",
        facts.Activated(incident.id, "mabas", True, commander),
        *named,
    )


@command("eoc {state} [; {by}]", label="EOC decision", group=GROUP)
def eoc(
    ctx: Context,
    incident: Incident,
    state: Annotated[str, Arg("EOC is", word=True, choices=lambda _: ("open", "closed"))],
    by: Annotated[str, Arg("Decided by", choices=lambda _: ("the emergency management director",))] = "",
) -> Outcome:
    """Record whether the EOC opens. While it is open, resources go through one liaison."""
    on = _is_first(state, "open", "closed")
    then = ("" if incident.liaison else "next, name the liaison") if on else "dispatch follows the Incident Commander"
    return ctx.outcome(
        joined(f"The EOC is {'open' if on else 'closed'}", then), facts.Activated(incident.id, "eoc", on, by)
    )


@command("liaison {name}", label="Name the liaison", group=GROUP)
def liaison(ctx: Context, incident: Incident, name: Annotated[str, Arg("Liaison")]) -> Outcome:
    """Record the one contact between dispatch and the EOC. Naming another relieves the first."""
    relieves = f"relieving {incident.liaison}" if incident.liaison else ""
    return ctx.outcome(
        joined(f"{brief(name)} is the EOC liaison", relieves), facts.Detailed(incident.id, "liaison", name)
    )


@command("request {what} [@ {source}]", label="Request a resource", group=GROUP)
def request(
    ctx: Context,
    incident: Incident,
    what: str,
    source: Annotated[str, Arg("From", choices=lambda board: [each.name for each in board.op.contacts.values()])] = "",
) -> Outcome:
    """Record a request for resources, and whom it went to."""
    number = ctx.op.ledger.highest[facts.Requested] + 1
    way = f"through the EOC liaison {incident.liaison}".strip() if incident.active("eoc") else ""
    message = joined(f"Request R{number}: {brief(what)}", source and f"from {brief(source)}", way)
    return ctx.outcome(message, facts.Requested(incident.id, ctx.new_id(), number, what, source))


@command("resource {request} {status} [{note}]", label="A request's status", group=GROUP)
def resource(
    ctx: Context,
    request: Annotated[str, Arg(word=True)],
    status: Annotated[str, Arg(word=True, choices=lambda _: REQUEST_STATUSES)],
    note: str = "",
) -> Outcome:
    """Say that a request, such as R2, is confirmed, enroute, arrived, unavailable or cancelled."""
    if (status := status.casefold()) not in REQUEST_STATUSES:
        raise Refusal(f"A request's status is one of: {', '.join(REQUEST_STATUSES)}.")
    for incident in ctx.op.incidents.values():
        for each in incident.requests.values():
            if str(each.number) == request.upper().removeprefix("R"):
                moved = facts.RequestMoved(incident.id, each.id, status, note)
                return ctx.outcome(f"R{each.number} {brief(each.what)}: {spoken(status)}", moved)
    raise Refusal(f"There is no request {brief(request, 20)}.")


def people(number: int, what: str) -> int:
    if not 0 <= number <= MOST_PEOPLE:
        raise Refusal(f"{what} must be between 0 and {MOST_PEOPLE:,}, not {number:,}.")
    return number


def assessment(ctx: Context, incident: str, victims: int) -> facts.Assessed:
    return facts.Assessed(incident, people(victims, "The victims"), victims >= ctx.op.policy.incident.least_victims)


def _verdict(assessed: facts.Assessed) -> str:
    return (
        "a multiple-victim incident: begin the call-down"
        if assessed.major
        else "too few for a multiple-victim incident: use the local plan"
    )


def _opening(
    ctx: Context, victims: int, nature: str, place: str, point: Point | None, judge: str, call: str = ""
) -> Outcome:
    key, number = ctx.new_id(), ctx.op.ledger.highest[facts.IncidentOpened] + 1
    assessed = assessment(ctx, key, victims)
    unplaced = ctx.board.casualties.doubt_about(point) if point else _why_unplaced(ctx, place) * assessed.major
    message = joined(f"MCI {number}: {brief(nature)}, {counted(victims, 'victim')}", _verdict(assessed), unplaced)
    return ctx.outcome(message, facts.IncidentOpened(key, number, nature, judge, place, point, call), assessed)


def _why_unplaced(ctx: Context, place: str) -> str:
    try:
        if place and ctx.op.roads.loaded:
            locate(place, ctx.op, ctx.board.router)
    except Refusal as refusal:
        return f"the scene is not on the map yet: {refusal}"
    return "the scene is not on the map yet"


def _is_first(word: str, first: str, second: str) -> bool:
    if word.casefold() not in (first, second):
        raise Refusal(f'Write {first} or {second}, not "{brief(word, 20)}".')
    return word.casefold() == first
