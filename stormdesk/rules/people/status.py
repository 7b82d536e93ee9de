"""An incident's public and responders by their state, as ICS 209 counts them."""

from msgspec import Struct

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.people.facts import DEAD, INJURED, MISSING, TRAPPED
from stormdesk.model.people.unreached import Unreached
from stormdesk.model.region.hospital import Category


class Figure(Struct, frozen=True):
    """How many are in one state now, and how many have been."""

    now: int
    to_date: int


def responder_status(incident: Incident) -> dict[str, Figure]:
    """By state, leaving out any that nobody has spoken of. Responders known as patients are part of a total given."""
    said = incident.unreached.responders
    known = _responders_among_patients(incident)
    figures = {}
    for state in (DEAD, INJURED, TRAPPED, MISSING):
        if state not in said and not known.get(state):
            continue
        now = max(said.get(state, 0), known.get(state, 0))
        to_date = now
        if state in (TRAPPED, MISSING):
            to_date = max(now, *(unreached.responders.get(state, 0) for unreached in _history(incident)))
        figures[state] = Figure(now, to_date)
    return figures


def public_status(incident: Incident) -> dict[str, Figure]:
    """By state, leaving out any that nobody has spoken of. Walk-ins are not included."""
    responders = _responders_among_patients(incident)
    history = _history(incident)
    unreached = incident.unreached
    dead = incident.tally(Category.DECEASED).total
    injured = incident.counted - dead - responders[INJURED]
    dead -= responders[DEAD]
    figures = {}
    if dead:
        figures[DEAD] = Figure(dead, dead)
    if incident.counted:
        figures[INJURED] = Figure(injured, injured)
    if TRAPPED in unreached.given:
        ever = {key for each in history for key in each.patients}
        responders_ever = sum(patient.responder for key, patient in incident.patients.items() if key in ever)
        most = max(each.trapped + each.freed for each in history)
        figures[TRAPPED] = Figure(unreached.trapped - responders[TRAPPED], most - responders_ever)
    if MISSING in unreached.given:
        figures[MISSING] = Figure(unreached.missing, max(each.missing + each.found for each in history))
    return figures


def unreached_words(unreached: Unreached) -> str:
    """Such as "6 trapped, 4 missing". Empty if nobody is."""
    counts = {
        TRAPPED: unreached.trapped,
        MISSING: unreached.missing,
        f"of the responders {TRAPPED}": unreached.responders.get(TRAPPED),
        f"of the responders {MISSING}": unreached.responders.get(MISSING),
    }
    return ", ".join(f"{number:,} {state}" for state, number in counts.items() if number)


def _history(incident: Incident) -> list[Unreached]:
    return [*(census.unreached for census in incident.census), incident.unreached]


def _responders_among_patients(incident: Incident) -> dict[str, int]:
    responders = [patient for patient in incident.patients.values() if patient.responder]
    dead = sum(patient.category is Category.DECEASED for patient in responders)
    trapped = sum(map(incident.is_trapped, responders))
    return {DEAD: dead, INJURED: len(responders) - dead, TRAPPED: trapped}
