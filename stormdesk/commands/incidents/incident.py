"""A multiple-victim incident: its assessment, who runs it, and what it asks for."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import latest_incident
from stormdesk.commands.incidents.news import Sequel, assessment, caution, changed, growth
from stormdesk.commands.reading.denials import CALLED_OFF, NOT_YET, refuse_if
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import (
    Activated,
    Assessed,
    Detailed,
    IncidentOpened,
    Requested,
    RequestMoved,
    ScenePlaced,
)
from stormdesk.model.incidents.incident import DETAILS, REQUEST_STATUSES, Incident
from stormdesk.model.incidents.linked_calls import is_at
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.region.places import Point
from stormdesk.model.units.unit import spoken
from stormdesk.rules.travel.locate import call_named, locate, located

GROUP = "Incident"
JUDGES = ("first on scene", "a credible caller")
Victims = Annotated[int, Arg("Victims")]
Judge = Annotated[str, Arg("Judged by", choices=lambda _: JUDGES)]
Where = Annotated[str, Arg("Where", choices=lambda board: [place.name for place in board.op.roads.places.values()])]


@command("mci {victims} {nature} [@ {where}] [; {judge}]", label="New incident", group=GROUP, key="Ctrl+M")
def mci(
    ctx: Context, victims: Victims, nature: Annotated[str, Arg("What")], where: Where = "", judge: Judge = ""
) -> Outcome:
    """Assess an incident. Five or more victims to transport start the notifications; fewer mean the local plan."""
    point, call = located(where, ctx.op, ctx.board.router), _call_at(ctx, where)
    if call is None:
        return _opening(ctx, victims, nature, where, point, judge)
    place = call.address if call_named(where, ctx.op) else where
    return _opening(ctx, victims, nature, place, point or _point_of(ctx, call), judge, call)


@command("escalate {call} {victims} [; {judge}]", label="Incident from a call", group=GROUP)
def escalate(ctx: Context, call: Call, victims: Victims, judge: Judge = "") -> Outcome:
    """Assess a call as an incident, with the call's type and place."""
    call = ctx.op.head(call)
    earlier = (each for each in ctx.op.incidents.values() if ctx.op.canonical(each.call) == call.id)
    if running := next((each for each in earlier if not each.stood_down), None):
        if (running.nature, running.place) != (call.nature or "incident", call.address):  # it was opened by `mci`
            return _reassess(ctx, running, max(victims, running.size), judge)
        raise Refusal(f"Call {call.number} is already {running.label}. Write: mci{running.number} victims {victims}")
    return _opening(ctx, victims, call.nature or "incident", call.address, _point_of(ctx, call), judge, call)


@command("victims {victims} [; {judge}]", label="Reassess", group=GROUP)
def victims(ctx: Context, incident: Incident, victims: Victims, judge: Judge = "") -> Outcome:
    """Give a new estimate of the victims to transport."""
    return _reassess(ctx, incident, victims, judge)


def _reassess(ctx: Context, incident: Incident, victims: int, judge: str) -> Outcome:
    assessed = assessment(ctx, incident.id, victims)
    by = [Detailed(incident.id, "judge", judge)] if judge else []
    verdict = _verdict(assessed)
    if incident.stood_down:
        verdict = "it is stood down; to carry on, write: resume" if victims > incident.size else ""
    elif incident.major_since:
        verdict = "" if assessed.major else "it stays a multiple-victim incident until it is stood down"
    grown = growth(ctx, incident, victims)
    message = joined(f"{incident.label}: {counted(victims, 'victim')}", verdict, grown.words)
    return ctx.outcome(message, assessed, *by, *grown.facts)


@command("scene {where}", label="Place the scene", group=GROUP)
def scene(ctx: Context, incident: Incident, where: Where) -> Outcome:
    """Place the scene by coordinates, a saved place, a call's number, or two streets. The rings are drawn from it."""
    point = locate(where, ctx.op, ctx.board.router)
    call = call_named(where, ctx.op)
    place = call.address if call else where
    moved = incident.point is not None and not incident.is_at("", point)
    if not any(map(str.isalpha, place)) and not moved:
        place = incident.place or place  # coordinates say where the same words are; a real move outdates the words
    tied = _call_at(ctx, where)
    news = changed(ctx, incident, "scene", f"The scene is at {place}.") if moved else Sequel()
    message = joined(
        f"{incident.label} is at {brief(place)} ({point[0]:.4f}, {point[1]:.4f})",
        _far(ctx, point, stands=not ctx.back_dated),
        news.words,
    )
    return ctx.outcome(message, ScenePlaced(incident.id, place, point, tied.id if tied else ""), *news.facts)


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
    news = Sequel()
    if field == "hazards" and value and value != incident.hazards:
        news = changed(ctx, incident, field, "There is a new hazard.")
    message = joined(f"{incident.label} {field}: {brief(value) or 'not known'}", news.words)
    return ctx.outcome(message, Detailed(incident.id, field, value), *news.facts)


@command("staffing {state}", label="Staffing plan", group=GROUP)
def staffing(
    ctx: Context, incident: Incident, state: Annotated[str, Arg("Plan is", word=True, choices=lambda _: ("on", "off"))]
) -> Outcome:
    """Activate the center's staffing plan when it may be overwhelmed, or end it."""
    on = _is_first(state, "on", "off")
    return ctx.outcome(
        f"The staffing plan is {'active' if on else 'not active'}", Activated(incident.id, "staffing", on)
    )


@command("mabas {commander}", label="Activate MABAS", group=GROUP)
def mabas(ctx: Context, incident: Incident, commander: Annotated[str, Arg("Directed by")]) -> Outcome:
    """Activate mutual aid. Only the Incident Commander can direct that, so it takes the commander's name."""
    if commander.casefold() == "off":
        return ctx.outcome("MABAS is released", Activated(incident.id, "mabas", False))
    if commander.casefold() == "on":
        raise Refusal("MABAS is activated only on the Incident Commander's direction. Write: mabas COMMANDER")
    refuse_if(CALLED_OFF, commander, "MABAS is activated")
    if incident.commander and commander.casefold() != incident.commander.casefold():
        raise Refusal(
            f"Only the Incident Commander, {incident.commander}, can direct MABAS. "
            f"If command has passed, write: incident commander {brief(commander)}"
        )
    named = [] if incident.commander else [Detailed(incident.id, "commander", commander)]
    return ctx.outcome(
        f"MABAS activated on the direction of {brief(commander)}",
        Activated(incident.id, "mabas", True, commander),
        *named,
    )


@command("eoc {state} [; {by}]", label="EOC decision", group=GROUP)
def eoc(
    ctx: Context,
    state: Annotated[str, Arg("EOC is", word=True, choices=lambda _: ("open", "closed"))],
    by: Annotated[str, Arg("Decided by", choices=lambda _: ("the emergency management director",))] = "",
) -> Outcome:
    """Record whether the EOC opens. There is one for all incidents, and resources go through its one liaison."""
    refuse_if(NOT_YET, by, "that is decided")
    on, named = _is_first(state, "open", "closed"), eoc_of(ctx.op.incidents.values()).liaison
    if not on:
        then = "dispatch follows the Incident Commander"
    elif named:
        then = f"its liaison is {brief(named)}"
    else:
        then = caution(ctx, "next, name the liaison", "liaison")
    said = Activated(latest_incident(ctx.board).id, "eoc", on, by)
    return ctx.outcome(joined(f"The EOC is {'open' if on else 'closed'}", then), said)


@command("liaison {name}", label="Name the liaison", group=GROUP)
def liaison(ctx: Context, name: Annotated[str, Arg("Liaison")]) -> Outcome:
    """Record the one contact between dispatch and the EOC. Naming another relieves the first."""
    refuse_if(CALLED_OFF, name, "there is a liaison")
    before = eoc_of(ctx.op.incidents.values()).liaison
    relieves = f"relieving {before}" if before not in ("", name) else ""
    said = Detailed(latest_incident(ctx.board).id, "liaison", name)
    return ctx.outcome(joined(f"{brief(name)} is the EOC liaison", relieves), said)


@command("request {what} [@ {source}]", label="Request a resource", group=GROUP)
def request(
    ctx: Context,
    incident: Incident,
    what: str,
    source: Annotated[str, Arg("From", choices=lambda board: [each.name for each in board.op.contacts.values()])] = "",
) -> Outcome:
    """Record a request for resources, and whom it went to."""
    number = ctx.op.ledger.highest[Requested] + 1
    center = eoc_of(ctx.op.incidents.values())
    way = f"through the EOC liaison {center.liaison}".strip() if center.open else ""
    message = joined(f"Request R{number}: {brief(what)}", source and f"from {brief(source)}", way)
    return ctx.outcome(message, Requested(incident.id, ctx.new_id(), number, what, source))


@command("resource {request} {status} [{note}]", label="A request's status", group=GROUP)
def resource(
    ctx: Context,
    request: Annotated[str, Arg(word=True)],
    status: Annotated[str, Arg(word=True, choices=lambda _: REQUEST_STATUSES)],
    note: str = "",
) -> Outcome:
    """Say that a request, such as R2, is confirmed, enroute, arrived, unavailable or canceled."""
    if (status := status.casefold()) not in REQUEST_STATUSES:
        raise Refusal(f"A request's status is one of: {', '.join(REQUEST_STATUSES)}.")
    refuse_if(NOT_YET, note, f"it is {spoken(status)}")
    for incident in ctx.op.incidents.values():
        for each in incident.requests.values():
            if str(each.number) == request.upper().removeprefix("R"):
                moved = RequestMoved(incident.id, each.id, status, note)
                return ctx.outcome(f"R{each.number} {brief(each.what)}: {spoken(status)}", moved)
    raise Refusal(f"There is no request {brief(request, 20)}.")


def _verdict(assessed: Assessed) -> str:
    return (
        "a multiple-victim incident: begin the call-down"
        if assessed.major
        else "too few for a multiple-victim incident: use the local plan"
    )


def _call_at(ctx: Context, where: str) -> Call | None:
    """The call that these words name, or the first that is open at that address."""
    call = call_named(where, ctx.op)
    if call is None and where:
        near = ctx.board.repeats.near(where, None, ctx.at)
        call = next((each for each in near if ctx.op.head(each).open and is_at(where, each)), None)
    return ctx.op.head(call) if call else None


def _point_of(ctx: Context, call: Call) -> Point | None:
    return call.point or located(call.address, ctx.op, ctx.board.router)


def _far(ctx: Context, point: Point, stands: bool = True) -> str:
    """A back-dated place may not be the one that stands."""
    doubt = ctx.board.casualties.doubt_about(point)
    return caution(ctx, doubt and f"CHECK THE PLACE: {doubt}", "check-place" if stands else "")


def _opening(
    ctx: Context, victims: int, nature: str, place: str, point: Point | None, judge: str, call: Call | None = None
) -> Outcome:
    key, number = ctx.new_id(), ctx.op.ledger.highest[IncidentOpened] + 1
    assessed = assessment(ctx, key, victims)
    doubt = ""
    if point:
        doubt = _far(ctx, point)
    elif assessed.major:
        has_fixed_rings = ctx.board.casualties.outlook(None).rings
        doubt = caution(ctx, _why_unplaced(ctx, place), "" if has_fixed_rings else "no-rings")
    message = joined(
        f"MCI {number}: {brief(nature)}, {counted(victims, 'victim')}",
        f"call {call.number}" if call else "",
        _verdict(assessed),
        doubt,
        _opened_twice(ctx, place, point),
    )
    opened = IncidentOpened(key, number, nature, judge, place, point, call.id if call else "")
    return ctx.outcome(message, opened, assessed)


def _opened_twice(ctx: Context, place: str, point: Point | None) -> str:
    """A new estimate typed as a new incident would count everyone twice."""
    for other in ctx.op.incidents.values():
        if not other.stood_down and other.is_at(place, point):
            words = f"{other.label} IS AT THE SAME PLACE: for a new estimate, undo this and write: victims NUMBER"
            return caution(ctx, words, "check-place")
    return ""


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
