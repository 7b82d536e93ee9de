"""What the reports on an incident have in common: a part for each incident, and the lines that head it."""

from collections.abc import Callable, Iterable

from stormdesk.model.incidents.eoc import eoc_of
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.narration import ACTIVATIONS
from stormdesk.model.phrases import joined
from stormdesk.reports.document import Block, Cell, Document, NewPage, Passage, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import coordinates
from stormdesk.rules.casualty.situation import Situation

NOT_RECORDED = "not recorded"


def each_incident(sheet: Sheet, part: Callable[[Sheet, Situation], Iterable[Block]], note: str = "") -> Document:
    situations = [
        each for each in sheet.board.casualties.situations.values() if sheet.incident in ("", each.incident.id)
    ]
    blocks: list[Block] = []
    for situation in sheet.counting(situations):
        blocks += [NewPage(f"{sheet.layout.title}: {situation.incident.label}"), *part(sheet, situation)]
    blocks = blocks or [Passage(texts=[Text("No multiple-victim incident has been recorded in this operation.")])]
    footer = joined(note, f"Times are on {sheet.day(sheet.now)} unless dated")
    return sheet.document(blocks, (sheet.op.setup.name, f"As of {sheet.time(sheet.now, None)}"), footer)


def recorded(words: str) -> Cell:
    return [Text(words) if words else quiet(NOT_RECORDED)]


def incident_fields(sheet: Sheet) -> Fields[Incident]:
    eoc = eoc_of(sheet.op.incidents.values())
    return {
        "incident": lambda i: [
            strong(f"{i.label}: {i.nature}"),
            quiet(i.call and f"Call {sheet.op.number_of(i.call)}"),
        ],
        "place": _place,
        "opened": lambda i: [Text(sheet.clock(i.opened)), quiet(i.judge and f"judged by {i.judge}")],
        "victims": lambda i: [Text(f"{i.victims:,} estimated"), Text(f"{i.counted:,} triaged")],
        "commander": lambda i: recorded(i.commander),
        "state": lambda i: [strong(state(i, sheet))],
        "hazards": lambda i: recorded(i.hazards),
        "area": lambda i: recorded(i.area),
        "liaison": lambda _: [Text(eoc.liaison) if eoc.liaison else quiet("None named")],
        **{what: _activation(what, sheet) for what in ACTIVATIONS},
    }


def overview(sheet: Sheet, incident: Incident) -> list[Block]:
    return sheet.section("incident", incident_fields(sheet), [incident])


def state(incident: Incident, sheet: Sheet) -> str:
    if incident.stood_down:
        return f"Stood down {sheet.clock(incident.stood_down)}"
    return "Running" if incident.major_since else "Local plan"


def _place(incident: Incident) -> Cell:
    point = coordinates(incident.point)
    # A scene given by coordinates has them for its name.
    named = any(letter.isalpha() for letter in incident.place)
    return [Text(incident.place), quiet(point)] if named else recorded(point or incident.place)


def _activation(what: str, sheet: Sheet) -> Callable[[Incident], Cell]:
    def cell(incident: Incident) -> Cell:
        decided = eoc_of(sheet.op.incidents.values()).decided if what == "eoc" else incident.activations.get(what)
        if not decided:
            return [quiet("No decision recorded")]
        words = f"{'Activated' if decided.on else 'Not active'} {sheet.clock(decided.at)}"
        return [strong(words), quiet(decided.by and f"decided by {decided.by}")]

    return cell
