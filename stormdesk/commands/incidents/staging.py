"""Units at an incident: assigning them to it, staging them, and releasing them."""

import re
from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.units.steps import assignment_at_the_time, call_after_leaving, is_carrying, step
from stormdesk.model.calls.call import Assignment
from stormdesk.model.calls.facts import Stage
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.linked_calls import incident_of
from stormdesk.model.incidents.resource_facts import PostStage, UnitPosted
from stormdesk.model.phrases import brief, joined, some
from stormdesk.model.units.facts import UnitHeard
from stormdesk.model.units.patients_aboard import carried
from stormdesk.model.units.postings import Posting
from stormdesk.model.units.staging import incident_label, posted_units, stage_now
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.unit_types import unit_type
from stormdesk.rules.board import Board
from stormdesk.rules.duties.incidents.resources import RELEASE_UNITS

GROUP = "Incident"
_BETWEEN_UNITS = r"(?i)\s*(?:[,;&+]|\band\b)\s*"
_CALL_SIGN = r"(?:[^\W\d_]+[ .'-]{0,2}){0,4}\d[\w-]{0,8}"
_MOST_AT_ONCE = 60
_MOST_WORDS_OF_A_SIGN = 5


def _free_units(board: Board) -> list[str]:
    return [unit.name for unit in board.op.units.values() if unit.free and unit.ours]


def _held_units(board: Board) -> list[str]:
    return ["all", *(unit.name for unit in board.op.units.values() if unit.posting)]


def _labels(board: Board) -> list[str]:
    return [incident.label for incident in board.op.incidents.values()]


Units = Annotated[str, Arg("Units", choices=_free_units)]


@command("commit {units}", label="Assign units to it", group=GROUP)
def commit(ctx: Context, incident: Incident, units: Units) -> Outcome:
    """Assign units to the incident, so that no call is offered them. Another agency's need not be on the roster."""
    return posting(ctx, incident, _units_named(ctx, units), PostStage.ASSIGNED)


@command("stage {units} [@ {place}]", label="Units are staged", group=GROUP)
def stage(
    ctx: Context, incident: Incident, units: Units, place: Annotated[str, Arg("Staging area or landing zone")] = ""
) -> Outcome:
    """Units are waiting at the incident. A staged helicopter has no flight to the scene in the plan's times."""
    said_in_words = re.fullmatch(r"(?is)(.+?)\s+(?:at|in|on)\s+(.+)", units)
    if said_in_words and not place:
        units, place = said_in_words.groups()
    return posting(ctx, incident, _units_named(ctx, units), PostStage.STAGED, place)


@command("unstage {units}", "demob {units}", label="Release units from it", group=GROUP)
def unstage(
    ctx: Context,
    units: Annotated[str, Arg("Units, or all", choices=_held_units)],
    incident: Annotated[str, Arg("Incident, for all", choices=_labels)] = "",
) -> Outcome:
    """Release units from their incident, or all of its units. They are then free, unless they have other work."""
    released = _to_release(ctx, units, incident)
    facts = []
    warnings = []
    for unit in released:
        held = unit.posting
        if held is None:
            raise Refusal(f"{unit.name} is not assigned to an incident.")
        if ctx.back_dated_before(held.since):
            raise Refusal(f"{unit.name} was still at {incident_label(held, ctx.op)} at {ctx.time(held.since)}.")
        facts.append(UnitPosted(held.incident, unit.name, PostStage.RELEASED))
        if unit.current:
            warnings.append(f"{unit.name} is still on call {ctx.op.number_of(unit.current.call)}")
        if unit.carrying:
            words = f"{unit.name} is STILL CARRYING {carried(unit, ctx.op)}"
            warnings.append(ctx.warn(words, duty=ctx.duty_if_on("not-arrived")))
    return ctx.outcome(joined(f"Released: {some([unit.name for unit in released], 8)}", *warnings), *facts)


def _to_release(ctx: Context, units: str, named: str) -> list[Unit]:
    """With no incident named, "all" means those of the ones that are stood down, or of the only one that has any."""
    if units.casefold() != "all":
        return _units_named(ctx, units)
    holding = [incident for incident in ctx.op.incidents.values() if posted_units(incident.id, ctx.op)]
    if named:
        holding = [incident for incident in holding if str(incident.number) == re.sub(r"\D", "", named)]
    over = [incident for incident in holding if incident.stood_down]
    if not holding:
        raise Refusal("No unit is assigned to the incident.")
    if len(holding) > 1 and not over:
        names = " or ".join(f"mci{incident.number}" for incident in holding)
        raise Refusal(f"Say which incident, by beginning the line with {names}.")
    return [unit for incident in over or holding for unit, _ in posted_units(incident.id, ctx.op)]


def posting(ctx: Context, incident: Incident, units: list[Unit], stage: PostStage, place: str = "") -> Outcome:
    """The outcome of giving these units a stage at the incident."""
    if ctx.back_dated_before(incident.opened):
        raise Refusal(f"{incident.label} began at {ctx.time(incident.opened)}. The Log can correct that.")
    changing = [unit for unit in units if ctx.back_dated or not _is_already(ctx, unit, incident, stage, place)]
    if not changing:
        raise Refusal(f"Already {stage.words} {incident.label}: {some([unit.name for unit in units], 8)}.")

    parts = [f"{some([unit.name for unit in changing], 8)} {stage.words} {incident.label}", brief(place)]
    facts: list[Fact] = []
    for unit in changing:
        working = _require_free_to_go(ctx, unit, incident)
        own_type = "" if unit.key in ctx.op.units else unit.type
        facts.append(UnitPosted(incident.id, unit.name, stage, place, own_type, working.id if working else ""))
        if unit.posting and unit.posting.incident != incident.id:
            parts.append(ctx.warn(f"{unit.name} leaves {incident_label(unit.posting, ctx.op)}", duty=None))
        if unit.elsewhere:
            parts.append(ctx.warn(f"CAD has {unit.name} on {brief(unit.elsewhere.summary)}", duty=None))
        if is_carrying(ctx, unit):
            words = f"{unit.name} was taking {carried(unit, ctx.op)}; to confirm the arrival: arrived {unit.name}"
            parts.append(ctx.warn(words, duty=ctx.duty_if_on("not-arrived")))
        for queued in () if ctx.back_dated else unit.queue:
            leaving = step(queued, Stage.WITHDRAWN, f"assigned to {incident.label}")
            facts.append(leaving)
            parts.append(call_after_leaving(ctx, leaving))
    newcomers = [f"{unit.name} ({unit.type or 'type not known'})" for unit in changing if unit.key not in ctx.op.units]
    if newcomers:
        parts.append(ctx.warn(f"not on the roster, so taken as mutual aid: {some(newcomers)}", duty=None))
    if incident.stood_down and not ctx.back_dated:
        parts.append(ctx.warn(f"{incident.label} is stood down", duty=ctx.duty_if_on(RELEASE_UNITS)))
    return ctx.outcome(joined(*parts), *facts)


def reporting_to_its_incident(ctx: Context, unit: Unit, held: Posting, stage: Stage) -> Outcome:
    """For a unit with no call, "en route" and "on scene" are said of the incident that holds it."""
    incident = ctx.op.incidents.get(held.incident)
    if incident is None:
        raise Refusal(f"{unit.name}'s incident was taken back. Write: {unit.name} available")
    reported = PostStage.ONSCENE if stage is Stage.ONSCENE else PostStage.ASSIGNED
    if _is_already(ctx, unit, incident, reported, ""):
        return ctx.outcome(f"{unit.name} is {reported.words} {incident.label}: logged as contact", UnitHeard(unit.name))
    return posting(ctx, incident, [unit], reported)


def _is_already(ctx: Context, unit: Unit, incident: Incident, stage: PostStage, place: str) -> bool:
    held = unit.posting
    if held is None or held.incident != incident.id:
        return False
    return stage_now(held, ctx.op) is stage and place in ("", held.place)


def _require_free_to_go(ctx: Context, unit: Unit, incident: Incident) -> Assignment | None:
    """A unit may be on the incident's own call, and then its assignment is returned. It may be on no other."""
    if not unit.in_service and not ctx.back_dated_before(unit.service_since):
        raise Refusal(f"{unit.name} is out of service. First write: {unit.name} available")
    if unit.transport and not ctx.back_dated:
        raise Refusal(f"{unit.name} has taken a patient to a hospital. If it is back, write: {unit.name} available")
    working = assignment_at_the_time(ctx, unit)
    if working is None:
        return None
    call = ctx.op.calls[working.call]
    its_incident = incident_of(call, ctx.op)
    if its_incident is None or its_incident.id != incident.id:
        advice = f"{unit.name} clear, or unassign {unit.name} {call.number}"
        raise Refusal(f"{unit.name} is on call {call.number}. First write: {advice}")
    return working


def _units_named(ctx: Context, text: str) -> list[Unit]:
    """Each unit of a list. One that is not on the board is given as a unit that has only a name and a type."""
    whole = ctx.op.unit_named(text)
    if whole:
        return [whole]
    parts = [part for part in re.split(_BETWEEN_UNITS, text) if part]
    if not parts or len(text.split()) > _MOST_AT_ONCE * 2:
        raise Refusal(f"Name 1 to {_MOST_AT_ONCE} units, as in: stage Medic 4, Bus 2")
    units = [unit for part in parts for unit in _units_in_a_row(ctx, part.split())]
    return list({unit.key: unit for unit in units}.values())


def _units_in_a_row(ctx: Context, words: list[str]) -> list[Unit]:
    """The units of "M4 M5 Bus 2". A newcomer's type may follow it, as in "Eagle 3 helicopter"."""
    units = []
    policy = ctx.op.policy.units
    while words:
        unit, words = _first_unit(ctx, words)
        stated = unit_type("", words[0], policy) if len(words) == 1 else ""
        if stated in policy.types:
            words = []
            if unit.key not in ctx.op.units:
                unit.type = stated
        units.append(unit)
    return units


def _first_unit(ctx: Context, words: list[str]) -> tuple[Unit, list[str]]:
    """The unit that the words begin with, and the words that are left."""
    lengths = range(min(len(words), _MOST_WORDS_OF_A_SIGN), 0, -1)
    for length in lengths:
        unit = ctx.op.unit_named(" ".join(words[:length]))
        if unit:
            return unit, words[length:]
    policy = ctx.op.policy.units
    for length in lengths:
        name = " ".join(words[:length])
        is_an_aircrafts_name = length == len(words) and unit_type(name, "", policy) and not re.search(r"\d", name)
        is_a_count = name.isdecimal() and len(name) < 3
        if (re.fullmatch(_CALL_SIGN, name) and not is_a_count) or is_an_aircrafts_name:
            return Unit(key=key_of(name), name=name, type=unit_type(name, "", policy)), words[length:]
    raise Refusal(f'"{brief(" ".join(words), 30)}" is not a call sign. Write each in full, as in: stage Medic 4, Bus 2')
