"""Resource requests, laid out after ICS 213RR: one form for each. What the record does not hold is left blank."""

from collections import defaultdict

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.incidents.facts import Requested, RequestMoved
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.incidents.resource_facts import RequestDetailed
from stormdesk.model.phrases import clause, joined
from stormdesk.reports.document import Block, Cell, Document, NewPage, Passage, Text, alert, quiet, strong
from stormdesk.reports.ics.events import blank_form, entered_by, filled_form
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.narration import narrate
from stormdesk.views.casualties.requests import request_number, status_words

_FORM = "ICS 213RR"


def build(sheet: Sheet) -> Document:
    op = sheet.op
    incidents = [incident for incident in op.incidents.values() if sheet.incident in ("", incident.id)]
    blocks: list[Block] = []
    told: list[Entry] = []
    for incident in sheet.counting(incidents):
        stories = _stories(sheet, incident)
        for request in sorted(incident.requests.values(), key=lambda request: request.number):
            story = stories[request.id]
            blocks.append(NewPage(f"{sheet.layout.title}: {incident.label}, {request_number(request)}"))
            blocks += _form(sheet, incident, request, story)
            told += story
    if not blocks:
        blocks = _why_empty(sheet, incidents)
    return filled_form(sheet, _FORM, blocks, sorted(told, key=lambda entry: entry.at))


def build_blank(sheet: Sheet) -> Document:
    return blank_form(sheet, _FORM)


def _why_empty(sheet: Sheet, incidents: list[Incident]) -> list[Block]:
    if not incidents:
        return [Passage(texts=[Text("No multiple-victim incident has been recorded in this operation.")])]
    blocks: list[Block] = []
    for incident in incidents:
        blocks.append(NewPage(f"{sheet.layout.title}: {incident.label}"))
        blocks.append(Passage(texts=[Text("No resource was requested.")]))
    return blocks


def _stories(sheet: Sheet, incident: Incident) -> dict[str, list[Entry]]:
    """The entries about each request, by its id."""
    stories = defaultdict(list)
    for entry in story_order(sheet.op.about(("incident", incident.id))):
        if isinstance(entry.fact, Requested | RequestMoved | RequestDetailed):
            stories[entry.fact.request].append(entry)
    return stories


def _form(sheet: Sheet, incident: Incident, request: ResourceRequest, story: list[Entry]) -> list[Block]:
    heading: dict[str, Cell] = {
        "incident": [strong(f"{incident.label}: {incident.nature}"), Text(incident.place)],
        "time": [Text(sheet.time(request.asked, None))],
        "number": [strong(request_number(request))],
    }
    order: dict[str, Cell] = {
        "quantity": [strong(str(request.quantity or ""))],
        "description": [strong(request.what)],
    }
    status: dict[str, Cell] = {
        "status": _status(sheet, request),
        "eta": [Text(sheet.time(request.eta, None))],
        "arrived": _arrivals(sheet, request),
    }
    asker: dict[str, Cell] = {
        "by": [quiet(clause("Entered by ", _who_entered(sheet, story)))],
        "priority": _priority(request, story),
        "supplier": [Text(request.source)],
    }
    notes: Fields[Entry] = {
        "time": lambda entry: [Text(sheet.dated(entry.at))],
        "note": lambda entry: [Text(narrate(entry, sheet.op).removeprefix(f"{incident.label}: "))],
        "by": lambda entry: [quiet(entered_by(entry, sheet.op))],
    }
    return [
        *sheet.figures("incident", heading),
        *sheet.figures("order", order),
        *sheet.figures("status", status),
        *sheet.section("delivery", {}, []),
        *sheet.figures("asker", asker),
        *sheet.section("notes", notes, story),
        *sheet.section("approval", {}, []),
    ]


def _status(sheet: Sheet, request: ResourceRequest) -> Cell:
    word = status_words(request.status).capitalize()
    status = alert(word) if request.status == "unavailable" else strong(word)
    return [status, Text(joined(sheet.time(request.since, None), request.note))]


def _arrivals(sheet: Sheet, request: ResourceRequest) -> Cell:
    if request.status == "arrived":
        return [Text(f"All by {sheet.time(request.since, None)}")]
    if request.part_filled:
        return [Text(f"{request.part_filled} by {sheet.time(request.deliveries[-1].at, None)}")]
    return []


def _who_entered(sheet: Sheet, story: list[Entry]) -> str:
    return next((entered_by(entry, sheet.op) for entry in story if isinstance(entry.fact, Requested)), "")


def _priority(request: ResourceRequest, story: list[Entry]) -> Cell:
    """A request is treated as routine until someone says otherwise, but the form has only what was said."""
    if not any(isinstance(entry.fact, RequestDetailed) and entry.fact.priority for entry in story):
        return []
    if request.priority == "urgent":
        return [alert("Urgent")]
    return [Text(request.priority.capitalize())]
