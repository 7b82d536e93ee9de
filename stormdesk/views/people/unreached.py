"""The trapped, the missing and hurt responders, in the few words that a heading, the plan or the wall has room for."""

from collections import Counter
from collections.abc import Collection

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.people.facts import DEAD, INJURED, MISSING, TRAPPED
from stormdesk.model.phrases import counted
from stormdesk.model.region.hospital import Category
from stormdesk.rules.people.status import responder_status
from stormdesk.views.actions import Action
from stormdesk.views.casualties.parts import category_badge
from stormdesk.views.rows import Cell, ListRow

_TRAPPED_KEY = "trapped "  # then a category, a patient's id or nothing
_MISSING_KEY = "missing"


def people_figures(incidents: Collection[Incident]) -> list[str]:
    """Such as "6 trapped" and "1 responder injured", for all these incidents together. It has only numbers."""
    public = {
        TRAPPED: sum(incident.unreached.trapped for incident in incidents),
        MISSING: sum(incident.unreached.missing for incident in incidents),
    }
    responders: Counter[str] = Counter()
    for incident in incidents:
        responders.update({state: figure.now for state, figure in responder_status(incident).items()})
    figures = [f"{number:,} {state}" for state, number in public.items() if number]
    states = (state for state in (TRAPPED, MISSING, DEAD, INJURED) if responders[state])
    return figures + [f"{counted(responders[state], 'responder')} {state}" for state in states]


def still_to_come(incident: Incident) -> dict[str, ListRow]:
    """The plan's last rows: those for whom it has chosen no hospital, because they cannot leave yet."""
    unreached = incident.unreached
    rows = {}
    for category in Category:
        for key, its_category in unreached.patients.items():
            if its_category is category:
                who = f"#{incident.patients[key].number}"
                rows[_TRAPPED_KEY + key] = _row(category_badge(category), who, "TRAPPED", "Joins the plan when freed")
        if unreached.unnamed.get(category):
            who = str(unreached.unnamed[category])
            rows[_TRAPPED_KEY + category] = _row(category_badge(category), who, "TRAPPED", "Join the plan when freed")
    untriaged = Cell("Not triaged", "dim")
    if unreached.untriaged:
        rows[_TRAPPED_KEY] = _row(untriaged, str(unreached.untriaged), "TRAPPED", "No beds are planned for them yet")
    if unreached.missing:
        rows[_MISSING_KEY] = _row(untriaged, str(unreached.missing), "MISSING", "No beds are planned for them yet")
    return rows


def rescue_action(incident: Incident, key: str) -> Action | None:
    """What Enter does on one of those rows."""
    if key == _MISSING_KEY:
        return Action("Found…", "found", {"number": "1"}, asks=True)
    if not key.startswith(_TRAPPED_KEY):
        return None
    who = key.removeprefix(_TRAPPED_KEY)
    if who in incident.patients:
        return Action("Freed…", "freed-patient", {"patient": f"#{incident.patients[who].number}"}, asks=True)
    return Action("Freed…", "freed", {"number": "1", "category": who}, asks=True)


def _row(category: Cell, who: str, state: str, why: str) -> ListRow:
    return ListRow((category, Cell(who, bold=True), Cell("still to come", tag=state), Cell(why, "dim")))
