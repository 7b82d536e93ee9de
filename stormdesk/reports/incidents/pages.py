"""What the reports on an incident have in common: a part for each incident, and the lines that head it."""

from collections.abc import Callable, Iterable
from functools import partial

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.facts import ACTIVATIONS
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.phrases import joined
from stormdesk.reports.document import Block, Cell, Document, NewPage, Passage, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.incident import IncidentState, state_of
from stormdesk.views.storm.calls.words import coordinates

NOT_RECORDED = "not recorded"


def part_for_each_incident(
    sheet: Sheet, part: Callable[[Sheet, Situation], Iterable[Block]], note: str = ""
) -> Document:
    """A report with a part for each incident, or for only the one that was asked for. The note goes in its footer."""
    situations = list(sheet.board.casualties.situations.values())
    if sheet.incident:
        situations = [situation for situation in situations if situation.incident.id == sheet.incident]
    blocks: list[Block] = []
    for situation in sheet.counting(situations):
        blocks.append(NewPage(f"{sheet.layout.title}: {situation.incident.label}"))
        blocks.extend(part(sheet, situation))
    if not blocks:
        blocks.append(Passage(texts=[Text("No multiple-victim incident has been recorded in this operation.")]))
    subject = (sheet.op.setup.name, f"As of {sheet.time(sheet.now, None)}")
    footer = joined(note, f"Times are on {sheet.day(sheet.now)} unless dated")
    return sheet.document(blocks, subject, footer)


def recorded(words: str, otherwise: str = NOT_RECORDED) -> Cell:
    """The words, or a note that there are none, so that a gap is not taken for an answer."""
    if words:
        return [Text(words)]
    return [quiet(otherwise)]


def is_a_name(place: str) -> bool:
    """A scene that was given by its coordinates has those in place of a name."""
    return any(letter.isalpha() for letter in place)


def overview(sheet: Sheet, incident: Incident) -> list[Block]:
    return sheet.section("incident", incident_fields(sheet), [incident])


def incident_fields(sheet: Sheet) -> Fields[Incident]:
    liaison = eoc_of(sheet.op.incidents.values()).liaison
    return {
        "incident": partial(_name, sheet),
        "place": _place,
        "opened": partial(_opened, sheet),
        "victims": lambda incident: [Text(f"{incident.victims:,} estimated"), Text(f"{incident.counted:,} triaged")],
        "commander": lambda incident: recorded(incident.commander),
        "state": lambda incident: [strong(_state(sheet, incident))],
        "hazards": lambda incident: recorded(incident.hazards),
        "area": lambda incident: recorded(incident.area),
        "liaison": lambda _: recorded(liaison, otherwise="None named"),
        **{what: partial(_activation, sheet, what) for what in ACTIVATIONS},
    }


def _name(sheet: Sheet, incident: Incident) -> Cell:
    call = ""
    if incident.call:
        call = f"Call {sheet.op.number_of(incident.call)}"
    return [strong(f"{incident.label}: {incident.nature}"), quiet(call)]


def _place(incident: Incident) -> Cell:
    point = coordinates(incident.point)
    if is_a_name(incident.place):
        return [Text(incident.place), quiet(point)]
    return recorded(point or incident.place)


def _opened(sheet: Sheet, incident: Incident) -> Cell:
    judge = ""
    if incident.judge:
        judge = f"judged by {incident.judge}"
    return [Text(sheet.clock(incident.opened)), quiet(judge)]


def _state(sheet: Sheet, incident: Incident) -> str:
    state = state_of(incident)
    if state is IncidentState.STOOD_DOWN:
        return f"Stood down {sheet.clock(incident.stood_down)}"
    if state is IncidentState.RUNNING:
        return "Running"
    return "Local plan"


def _activation(sheet: Sheet, what: str, incident: Incident) -> Cell:
    """The last decision on the EOC, which belongs to the whole operation, or on one of the incident's plans."""
    decision = incident.activations.get(what)
    if what == "eoc":
        decision = eoc_of(sheet.op.incidents.values()).decided
    if not decision:
        return [quiet("No decision recorded")]
    state = "Activated" if decision.on else "Not active"
    decider = f"decided by {decision.by}" if decision.by else ""
    return [strong(f"{state} {sheet.clock(decision.at)}"), quiet(decider)]
