"""Responders who are hurt, trapped or missing at an incident."""

from typing import Annotated

from stormdesk.commands.context import Context, Outcome
from stormdesk.commands.declaration import Arg, command
from stormdesk.commands.incidents.news import checked_headcount, on_more_patients
from stormdesk.commands.incidents.patients import need_text, new_patient, require_free_tag, split_need
from stormdesk.commands.people.words import CATEGORY, GROUP, NUMBER, RESCUE
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import Fact
from stormdesk.model.incidents.facts import PatientAmended
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.people.facts import (
    DEAD,
    INJURED,
    MISSING,
    RESPONDER_STATES,
    TRAPPED,
    ResponderHurt,
    RespondersCounted,
)
from stormdesk.model.phrases import clause, joined
from stormdesk.model.region.hospital import Category

_OTHER_WORDS = {"hurt": INJURED, "killed": DEAD, "deceased": DEAD}
_STATE = "|".join((*RESPONDER_STATES, *_OTHER_WORDS))


@command("responder {category} [{tag}] [; {note}]", label="A responder is hurt", group=GROUP, submenu=RESCUE)
def responder(
    ctx: Context,
    incident: Incident,
    category: Annotated[Category, Arg(pattern=CATEGORY)],
    tag: Annotated[str, Arg(pattern=r"[^\s;]++(?:\s++burns?)?")] = "",
    note: str = "",
) -> Outcome:
    """Add a hurt responder to the count and the plan. For a known patient, write: amend #3 responder."""
    need, tag = split_need(category, tag)
    require_free_tag(ctx, tag)
    growth = on_more_patients(ctx, incident, incident.counted + 1, to_transport=incident.counted + 1)
    found = new_patient(ctx, incident, need, tag=tag)
    facts: list[Fact] = [
        ResponderHurt(incident.id, category),
        found,
        PatientAmended(incident.id, found.patient, "responder", value=True),
    ]
    if note:
        facts.append(PatientAmended(incident.id, found.patient, "note", note))
    message = joined(f"Patient #{found.number}, a responder", need_text(need), clause("tag ", tag), growth.words)
    return ctx.outcome(message, *facts, *growth.facts)


@command(
    "responders {state} {number}", "responders {number} {state}", label="Count responders", group=GROUP, submenu=RESCUE
)
def responders(
    ctx: Context,
    incident: Incident,
    state: Annotated[str, Arg("Who are", word=True, pattern=_STATE, choices=lambda _: RESPONDER_STATES)],
    number: Annotated[int, Arg("How many", pattern=NUMBER)],
) -> Outcome:
    """Give the total of responders who are injured, dead, trapped or missing, those who are patients included."""
    state = _OTHER_WORDS.get(state.casefold(), state.casefold())
    if state not in RESPONDER_STATES:
        raise Refusal(f"Write one of: {', '.join(RESPONDER_STATES)}.")
    checked_headcount(number, "The responders")
    parts = [f"{incident.label}: responders {state}: {number}"]
    known = sum(patient.responder for patient in incident.patients.values())
    if state == INJURED and number > known:
        parts.append("to put one in the plan, write: responder CATEGORY")
    if state in (TRAPPED, MISSING) and number and not ctx.op.maydays_in_force():
        parts.append("NO MAYDAY IS DECLARED: if it is one, write: mayday")
    return ctx.outcome(joined(*parts), RespondersCounted(incident.id, state, number))
