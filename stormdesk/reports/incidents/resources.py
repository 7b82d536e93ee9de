"""The situation report's two tables of resources: those still needed, and those committed."""

from msgspec import Struct

from stormdesk.model.incidents.incident import AWAITED, Incident
from stormdesk.model.incidents.requests import ResourceRequest
from stormdesk.model.phrases import counted, joined, some, spoken
from stormdesk.model.region.hospital import Category
from stormdesk.model.units.staging import posted_units, stage_now
from stormdesk.reports.document import Block, Cell, Text, alert, quiet
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.casualty.situation import Situation
from stormdesk.views.casualties.requests import request_number, status_words, what_words

_UNMET = ("requested", "unavailable")
_COMMITTED = ("confirmed", "enroute", "arrived")
_MOST_VEHICLES_NAMED = 8


class _Resource(Struct, frozen=True):
    """One row of either table."""

    what: str
    source: str
    status: Cell


_FIELDS: Fields[_Resource] = {
    "what": lambda resource: [Text(resource.what)],
    "source": lambda resource: [Text(resource.source)],
    "status": lambda resource: resource.status,
}


def needs_section(sheet: Sheet, situation: Situation) -> list[Block]:
    rows = [*_hospitals_needed(situation), *_requests(sheet, situation.incident, _UNMET)]
    return sheet.section("needs", _FIELDS, rows, empty=_with_nothing_unanswered(situation.incident))


def _with_nothing_unanswered(incident: Incident) -> str:
    """A request that has only been promised is not met."""
    awaited = [request_number(request) for request in incident.requests.values() if request.status in AWAITED]
    if awaited:
        return f"Promised, but not yet arrived in full: {', '.join(awaited)}."
    return "No request is unmet."


def committed_section(sheet: Sheet, incident: Incident) -> list[Block]:
    rows = [*_units(sheet, incident), *_held_units(sheet, incident)]
    rows += [*_requests(sheet, incident, _COMMITTED), *_vehicles(incident)]
    return sheet.section("committed", _FIELDS, rows, empty="None recorded.")


def _hospitals_needed(situation: Situation) -> list[_Resource]:
    rows = []
    for category in Category:
        unplaced = sum(count for need, count in situation.plan.unplaced.items() if need.category is category)
        if unplaced:
            patients = counted(unplaced, f"{category.label} patient")
            rows.append(_Resource(f"A hospital for {patients}", source="", status=[alert("Unplaced")]))
    return rows


def _requests(sheet: Sheet, incident: Incident, statuses: tuple[str, ...]) -> list[_Resource]:
    return [_request(sheet, request) for request in incident.requests.values() if request.status in statuses]


def _request(sheet: Sheet, request: ResourceRequest) -> _Resource:
    words = f"{status_words(request.status).capitalize()} {sheet.clock(request.since)}"
    if request.status == "unavailable":
        status = alert(words)
    else:
        status = Text(words)
    cell = [status, Text(request.part_filled), _eta(sheet, request), quiet(request.note)]
    what = f"{request_number(request)}: {what_words(request)}"
    if request.priority != "routine":
        what = joined(what, f"{request.priority} priority")
    return _Resource(what, request.source, [line for line in cell if line.text])


def _eta(sheet: Sheet, request: ResourceRequest) -> Text:
    if request.eta is None or request.status not in AWAITED:
        return Text("")
    if request.eta <= sheet.now:
        return alert(f"Was due {sheet.clock(request.eta)}")
    return Text(f"ETA {sheet.clock(request.eta)}")


def _held_units(sheet: Sheet, incident: Incident) -> list[_Resource]:
    """The units that are assigned to the incident or staged at it. One that is on its call has a row already."""
    op = sheet.op
    rows = []
    for unit, posting in posted_units(incident.id, op):
        stage = stage_now(posting, op)
        status = [Text(spoken(stage).capitalize())]
        if unit.carrying:
            status = [Text(f"Transporting {sheet.clock(unit.carrying[0].since)}")]
        elif stage is posting.stage:
            status = [Text(f"{spoken(stage).capitalize()} {sheet.clock(posting.since)}"), quiet(posting.place)]
        if not unit.current:
            rows.append(_Resource(joined(unit.name, unit.type), op.setup.agency if unit.ours else "Mutual aid", status))
    return rows


def _units(sheet: Sheet, incident: Incident) -> list[_Resource]:
    """The agency's units that are working the call from which the incident was opened."""
    call = sheet.op.call(incident.call)
    if not call:
        return []
    rows = []
    for assignment in sheet.op.head(call).working:
        stage = assignment.stage
        status = f"{spoken(stage).capitalize()} {sheet.clock(assignment.time_of(stage))}"
        rows.append(_Resource(assignment.unit or "A unit", sheet.op.setup.agency, [Text(status)]))
    return rows


def _vehicles(incident: Incident) -> list[_Resource]:
    """One row for all the vehicles that have carried a patient, if any has."""
    carried = [patient for patient in incident.patients.values() if patient.vehicle and patient.left]
    if not carried:
        return []
    vehicles = list(dict.fromkeys(patient.vehicle for patient in carried))
    what = f"{counted(len(vehicles), 'vehicle')} used for transport: {some(vehicles, _MOST_VEHICLES_NAMED)}"
    status = [Text(f"{counted(len(carried), 'patient')} carried")]
    riding = sum(patient.status == "en route" for patient in carried)
    if riding:
        status.append(Text(f"{riding} still on the way"))
    return [_Resource(what, source="", status=status)]
