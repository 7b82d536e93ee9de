"""An incident at a glance: what it is, who runs it and where its patients are, with the menus beside that."""

from msgspec import Struct

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.incident import DETAILS, Incident
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.model.region.hospital import PLANNED, Category
from stormdesk.model.times import span_text
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.actions import SEPARATOR, Action, Jump, MenuItem, forms
from stormdesk.views.casualties.incident import IncidentState, expectant_at_scene, state_of, unplaced_count
from stormdesk.views.clocks import BoardAt
from stormdesk.views.details import Span
from stormdesk.views.people.unreached import people_figures

NO_INCIDENT = "No incident. Press New incident, or on a call, More > Incident from a call."
COUNT_MENU = [
    *forms("count", "children", "burns"),
    SEPARATOR,
    *forms("trapped", "freed", "people-missing", "found"),
    SEPARATOR,
    *forms("responder", "responders"),
]


class CategoryCard(Struct, frozen=True):
    """One category's patients."""

    badge: str  # its name and its total
    places: str  # how many are where


class Heading(Struct, frozen=True):
    """The lines above the Casualties view's tabs."""

    label: str
    summary: str
    posts: str  # its state, who runs it, and what has been activated
    cards: dict[Category, CategoryCard]
    totals: Span


def heading_of(situation: Situation, at: BoardAt) -> Heading:
    incident = situation.incident
    label = incident.label
    if len(at.op.incidents) > 1:
        label += f" of {len(at.op.incidents)}"
    return Heading(
        label=label,
        summary=incident.summary,
        posts=_posts(incident, at),
        cards={category: _card(incident, category) for category in PLANNED},
        totals=Span(_totals(situation, at.op), _totals_tone(situation)),
    )


def incidents_menu(op: Operation) -> list[MenuItem]:
    """The incidents that can be turned to."""
    items: list[MenuItem] = []
    for incident in op.incidents.values():
        state = "stood down" if incident.stood_down else ""
        items.append(Jump(joined(incident.label, state, incident.summary), "incident", incident.id))
    return items


def record_menu(incident: Incident) -> list[MenuItem]:
    """What can be recorded of the whole incident. A detail's form opens with its present value."""
    items = forms("scene", "victims")
    for detail in DETAILS:
        if detail == "liaison":  # it has a command of its own, below
            continue
        if detail == "judge":
            name = "Judged by"
        else:
            name = detail.capitalize()
        items.append(Action(f"{name}…", "incident", {"field": detail, "value": getattr(incident, detail)}, asks=True))
    items += [SEPARATOR, *forms("staffing", "mabas", "eoc", "liaison")]
    if incident.stood_down:
        items += forms("resume")
    return items


def _posts(incident: Incident, at: BoardAt) -> str:
    eoc = eoc_of(at.op.incidents.values())
    parts = [_state(incident, at), f"command: {incident.commander or 'not named'}"]
    if eoc.open:
        parts.append(f"EOC open, liaison {eoc.liaison or 'not named'}")
    else:
        parts.append("EOC not open")
    if incident.active("mabas"):
        parts.append("MABAS")
    if incident.active("staffing"):
        parts.append("staffing plan")
    return joined(*parts, incident.hazards, incident.area)


def _state(incident: Incident, at: BoardAt) -> str:
    if incident.stood_down:
        return f"STOOD DOWN {at.time(incident.stood_down)}"
    if state_of(incident) is IncidentState.RUNNING:
        return f"Running {span_text(at.now - incident.opened)}"
    return "LOCAL PLAN"


def _card(incident: Incident, category: Category) -> CategoryCard:
    tally = incident.tally(category)
    trapped = incident.unreached.triaged[category]
    counts = {
        "at scene": tally.at_scene - trapped,
        "trapped": trapped,
        "en route": tally.en_route,
        "arrived": tally.arrived,
        "released": tally.released,
    }
    places = joined(*(f"{count} {place}" for place, count in counts.items() if count))
    return CategoryCard(f"{category.label} {tally.total}", places or "none")


def _totals(situation: Situation, op: Operation) -> str:
    """What needs attention comes first, since a long line is cut short."""
    incident = situation.incident
    unplaced = unplaced_count(situation)
    expectant = expectant_at_scene(incident)
    walked_in = _walked_in(incident, op)
    parts = []
    if unplaced:
        parts.append(f"{unplaced} UNPLACED")
    parts += [figure.upper() for figure in people_figures([incident])]
    if expectant:
        parts.append(f"{expectant} EXPECTANT AT THE SCENE")
    parts.append(f"{counted(incident.counted, 'patient')} counted")
    for category in (Category.EXPECTANT, Category.DECEASED):
        total = incident.tally(category).total
        if total:
            parts.append(f"{total} of them {category.label}")
    if incident.untriaged:
        parts.append(f"{incident.untriaged} more not yet triaged")
    if walked_in:
        parts.append(f"{walked_in} walked in besides")
    if incident.judge:
        parts.append(f"judged by {incident.judge}")
    else:
        parts.append("who judged it is not recorded")
    return joined(*parts)


def _totals_tone(situation: Situation) -> str:
    if situation.plan.unplaced or situation.incident.unreached.anyone:
        return "danger"
    if expectant_at_scene(situation.incident) or people_figures([situation.incident]):
        return "warn"
    return "dim"


def _walked_in(incident: Incident, op: Operation) -> int:
    """How many of an incident's patients reached a hospital by themselves."""
    total = 0
    for news in op.hospital_news.values():
        total += sum(walk_in.number for walk_in in news.walk_ins if walk_in.incident == incident.id)
    return total
