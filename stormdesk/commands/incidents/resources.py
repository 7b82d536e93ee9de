"""The help that an incident calls on: the staffing plan, MABAS and the EOC."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.lookups import latest_incident
from stormdesk.commands.reading.denials import CALLED_OFF, NOT_YET, refuse_if
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import Activated, Detailed
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import brief, joined

GROUP = "Incident"


@command("staffing {state}", label="Staffing plan", group=GROUP)
def staffing(
    ctx: Context, incident: Incident, state: Annotated[str, Arg("Plan is", word=True, choices=lambda _: ("on", "off"))]
) -> Outcome:
    """Activate the center's staffing plan when it may be overwhelmed, or end it."""
    active = _read_switch(state, on="on", off="off")
    words = "active" if active else "not active"
    return ctx.outcome(f"The staffing plan is {words}", Activated(incident.id, "staffing", active))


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
    facts: list[Fact] = [Activated(incident.id, "mabas", True, commander)]
    if not incident.commander:
        facts.append(Detailed(incident.id, "commander", commander))
    return ctx.outcome(f"MABAS activated on the direction of {brief(commander)}", *facts)


@command("eoc {state} [; {by}]", label="EOC decision", group=GROUP)
def eoc(
    ctx: Context,
    state: Annotated[str, Arg("EOC is", word=True, choices=lambda _: ("open", "closed"))],
    by: Annotated[str, Arg("Decided by", choices=lambda _: ("the emergency management director",))] = "",
) -> Outcome:
    """Record whether the EOC opens. There is one for all incidents, and resources go through its one liaison."""
    refuse_if(NOT_YET, by, "that is decided")
    opens = _read_switch(state, on="open", off="closed")
    liaison_name = eoc_of(ctx.op.incidents.values()).liaison
    if not opens:
        parts = ["The EOC is closed", "dispatch follows the Incident Commander"]
    elif liaison_name:
        parts = ["The EOC is open", f"its liaison is {brief(liaison_name)}"]
    else:
        parts = ["The EOC is open", ctx.warn("next, name the liaison", duty=ctx.duty_if_on("liaison"))]
    return ctx.outcome(joined(*parts), Activated(latest_incident(ctx.board).id, "eoc", opens, by))


@command("liaison {name}", label="Name the liaison", group=GROUP)
def liaison(ctx: Context, name: Annotated[str, Arg("Liaison")]) -> Outcome:
    """Record the one contact between dispatch and the EOC. Naming another relieves the first."""
    refuse_if(CALLED_OFF, name, "there is a liaison")
    parts = [f"{brief(name)} is the EOC liaison"]
    relieved = eoc_of(ctx.op.incidents.values()).liaison
    if relieved and relieved != name:
        parts.append(f"relieving {relieved}")
    return ctx.outcome(joined(*parts), Detailed(latest_incident(ctx.board).id, "liaison", name))


def _read_switch(word: str, on: str, off: str) -> bool:
    if word.casefold() not in (on, off):
        raise Refusal(f'Write {on} or {off}, not "{brief(word, 20)}".')
    return word.casefold() == on
