"""A multiple-victim incident: opening it, and its size, place and details."""

from typing import Annotated

from stormdesk.commands.argument_types import Where
from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.news import Consequence, assessment, on_change, on_growth
from stormdesk.model.calls.call import Call
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import Assessed, Detailed, IncidentOpened, ScenePlaced
from stormdesk.model.incidents.incident import DETAILS, Incident
from stormdesk.model.incidents.linked_calls import is_at
from stormdesk.model.people.facts import PeopleCounted
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.region.places import Point
from stormdesk.rules.people.reported import reported_in
from stormdesk.rules.places.finder import call_named

GROUP = "Incident"
_JUDGES = ("first on scene", "a credible caller")
Victims = Annotated[int, Arg("Victims")]
Judge = Annotated[str, Arg("Judged by", choices=lambda _: _JUDGES)]


@command("mci {victims} {nature} [@ {where}] [; {judge}]", label="New incident", group=GROUP, key="Ctrl+M")
def mci(
    ctx: Context, victims: Victims, nature: Annotated[str, Arg("What")], where: Where = "", judge: Judge = ""
) -> Outcome:
    """Assess an incident. Five or more victims to transport start the notifications; fewer mean the local plan."""
    point = ctx.board.places.point_of(where)
    call = _call_at(ctx, where)
    if call is None:
        return _opening(ctx, victims, nature, where, point, judge)
    place = call.address if call_named(where, ctx.op) else where
    return _opening(ctx, victims, nature, place, point or _point_of(ctx, call), judge, call)


@command("escalate {call} {victims} [; {judge}]", label="Incident from a call", group=GROUP)
def escalate(ctx: Context, call: Call, victims: Victims, judge: Judge = "") -> Outcome:
    """Assess a call as an incident, with the call's type and place."""
    call = ctx.op.head(call)
    nature = call.nature or "incident"
    for running in ctx.op.incidents.values():
        if running.stood_down or ctx.op.canonical(running.call) != call.id:
            continue
        if (running.nature, running.place) != (nature, call.address):  # it was opened by `mci`
            return _reassessing(ctx, running, max(victims, running.size), judge)
        raise Refusal(f"Call {call.number} is already {running.label}. Write: mci{running.number} victims {victims}")
    return _opening(ctx, victims, nature, call.address, _point_of(ctx, call), judge, call)


def _opening(
    ctx: Context, victims: int, nature: str, place: str, point: Point | None, judge: str, call: Call | None = None
) -> Outcome:
    incident_id = ctx.new_id()
    number = ctx.op.ledger.highest[IncidentOpened] + 1
    assessed = assessment(ctx, incident_id, victims)
    parts = [f"MCI {number}: {brief(nature)}, {counted(victims, 'victim')}"]
    if call:
        parts.append(f"call {call.number}")
    parts.append(_verdict(assessed))
    if point:
        parts.append(_doubtful_place_warning(ctx, point, duty=ctx.duty_if_on("check-place")))
    elif assessed.major:
        parts.append(_unplaced_warning(ctx, place))
    parts.append(_same_place_warning(ctx, place, point))
    opened = IncidentOpened(incident_id, number, nature, judge, place, point, call.id if call else "")
    people = _people_in(ctx, incident_id, nature)
    return ctx.outcome(joined(*parts, people.words), opened, assessed, *people.facts)


def _people_in(ctx: Context, incident_id: str, nature: str) -> Consequence:
    """The first totals of the trapped and the missing, where a new incident's own words give them."""
    parts = []
    facts = []
    for state, number in reported_in(nature).items():
        if number:
            parts.append(f"{number} recorded as {state}")
            facts.append(PeopleCounted(incident_id, state, number))
        else:
            parts.append(ctx.warn(f"HOW MANY ARE {state.upper()}?", duty=ctx.duty_if_on("how-many")))
    return Consequence(joined(*parts), tuple(facts))


@command("victims {victims} [; {judge}]", label="Reassess", group=GROUP)
def victims(ctx: Context, incident: Incident, victims: Victims, judge: Judge = "") -> Outcome:
    """Give a new estimate of the victims to transport."""
    return _reassessing(ctx, incident, victims, judge)


def _reassessing(ctx: Context, incident: Incident, victims: int, judge: str) -> Outcome:
    assessed = assessment(ctx, incident.id, victims)
    facts: list[Fact] = [assessed]
    if judge:
        facts.append(Detailed(incident.id, "judge", judge))
    parts = [f"{incident.label}: {counted(victims, 'victim')}"]
    if incident.stood_down:
        if victims > incident.size:
            parts.append("it is stood down; to continue, write: resume")
    elif not incident.major_since:
        parts.append(_verdict(assessed))
    elif not assessed.major:
        parts.append("it stays a multiple-victim incident until it is stood down")
    growth = on_growth(ctx, incident, victims)
    return ctx.outcome(joined(*parts, growth.words), *facts, *growth.facts)


@command("scene {where}", label="Place the scene", group=GROUP)
def scene(ctx: Context, incident: Incident, where: Where) -> Outcome:
    """Place the scene by coordinates, a saved place, a call's number, or two streets. The rings are drawn from it."""
    point = ctx.board.places.locate(where)
    named_call = call_named(where, ctx.op)
    place = named_call.address if named_call else where
    moved = incident.point is not None and not incident.is_at("", point)
    news = Consequence()
    if moved:
        news = on_change(ctx, incident, "scene", f"The scene is at {place}.")
    elif not any(map(str.isalpha, place)):
        place = incident.place or place  # coordinates only pin down the place, so its name is kept

    # A back-dated place may not be the one that stands, and then no duty follows from it.
    duty = None if ctx.back_dated else ctx.duty_if_on("check-place")
    message = joined(
        f"{incident.label} is at {brief(place)} ({point[0]:.4f}, {point[1]:.4f})",
        _doubtful_place_warning(ctx, point, duty),
        news.words,
    )
    call = _call_at(ctx, where)
    return ctx.outcome(message, ScenePlaced(incident.id, place, point, call.id if call else ""), *news.facts)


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
    news = Consequence()
    if field == "hazards" and value and value != incident.hazards:
        news = on_change(ctx, incident, field, "There is a new hazard.")
    message = joined(f"{incident.label} {field}: {brief(value) or 'not known'}", news.words)
    return ctx.outcome(message, Detailed(incident.id, field, value), *news.facts)


def _verdict(assessed: Assessed) -> str:
    if assessed.major:
        return "a multiple-victim incident: begin the call-down"
    return "too few for a multiple-victim incident: use the local plan"


def _call_at(ctx: Context, where: str) -> Call | None:
    """The call that these words name, or the first that is open at that address."""
    named = call_named(where, ctx.op)
    if named:
        return ctx.op.head(named)
    if not where:
        return None
    for call in ctx.board.repeats.near(where, None, ctx.at):
        if ctx.op.head(call).open and is_at(where, call):
            return ctx.op.head(call)
    return None


def _point_of(ctx: Context, call: Call) -> Point | None:
    return call.point or ctx.board.places.point_of(call.address)


def _doubtful_place_warning(ctx: Context, point: Point, duty: str | None) -> str:
    doubt = ctx.board.casualties.doubt_about(point)
    if not doubt:
        return ""
    return ctx.warn(f"CHECK THE PLACE: {doubt}", duty=duty)


def _unplaced_warning(ctx: Context, place: str) -> str:
    words = "the scene is not on the map yet"
    if place and (ctx.op.roads.loaded or ctx.op.roads.addresses):
        try:
            ctx.board.places.locate(place)
        except Refusal as why:
            words += f": {why}"
    has_fixed_rings = ctx.board.casualties.outlook(None).rings
    return ctx.warn(words, duty=None if has_fixed_rings else ctx.duty_if_on("no-rings"))


def _same_place_warning(ctx: Context, place: str, point: Point | None) -> str:
    """A new estimate typed as a new incident would count everyone twice."""
    for other in ctx.op.incidents.values():
        if not other.stood_down and other.is_at(place, point):
            words = f"{other.label} IS AT THE SAME PLACE: for a new estimate, undo this and write: victims NUMBER"
            return ctx.warn(words, duty=ctx.duty_if_on("check-place"))
    return ""
