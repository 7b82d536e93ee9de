"""The situation report, laid out after ICS 209. It says only what the record holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from stormdesk.model.incidents.facts import News
from stormdesk.model.incidents.fold import fold_incident
from stormdesk.model.incidents.incident import Incident, ResourceRequest
from stormdesk.model.phrases import counted, some
from stormdesk.model.region.hospital import Category
from stormdesk.model.units.unit import spoken
from stormdesk.reports.document import Block, Cell, Document, Text, alert, quiet, strong
from stormdesk.reports.incidents.hospital_cells import HospitalCells
from stormdesk.reports.incidents.pages import NOT_RECORDED, each_incident, incident_fields, overview
from stormdesk.reports.incidents.patient_totals import ALL, TOTAL_FIELDS, Total, totals
from stormdesk.reports.incidents.sitrep_events import Event, significant_events
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.surroundings import closed_roads, storm_around
from stormdesk.rules.casualty.situation import Situation
from stormdesk.rules.duties.duty import Duty

_HOUR = timedelta(hours=1)
_JUST_NOW = timedelta(minutes=5)
_MOST_NAMED = 8
_UNMET, _COMMITTED = ("requested", "unavailable"), ("confirmed", "enroute", "arrived")


class _Resource(NamedTuple):
    what: str
    source: str
    status: Cell


def build(sheet: Sheet) -> Document:
    return each_incident(sheet, _part, "Laid out after ICS 209")


def _part(sheet: Sheet, situation: Situation) -> list[Block]:
    incident, cells = situation.incident, HospitalCells(sheet, situation)
    start, fields = _period_start(incident, sheet.now), incident_fields(sheet)
    resource: Fields[_Resource] = {
        "what": lambda each: [Text(each.what)],
        "source": lambda each: [Text(each.source)],
        "status": lambda each: each.status,
    }
    return [
        *overview(sheet, incident),
        *_report(sheet, incident, start),
        *_events(sheet, incident),
        *_casualties(sheet, incident, start),
        *_unrecorded(sheet),
        *sheet.section("needs", resource, _needs(sheet, situation), empty="No request is unmet."),
        *_actions(sheet, incident),
        *cells.section(cells.involved()),
        *sheet.section("committed", resource, _committed(sheet, incident), empty="None recorded."),
        *sheet.section("decisions", fields, [incident]),
        *closed_roads(sheet, "None recorded."),
        *storm_around(sheet),
        *sheet.section("signatures", {}, []),
    ]


def _period_start(incident: Incident, now: datetime) -> datetime:
    """An update given just now is the news that this report carries, so it does not begin a period."""
    updates = (each.at for each in incident.notices if each.said.news is News.UPDATE and each.at <= now - _JUST_NOW)
    return max(updates, default=max(incident.opened, now - _HOUR))


def _report(sheet: Sheet, incident: Incident, start: datetime) -> list[Block]:
    later = incident.notices or start > incident.opened
    fields: Fields[Incident] = {
        **incident_fields(sheet),
        "version": lambda _: [strong("Final" if incident.stood_down else "Update" if later else "Initial")],
        "period": lambda _: [Text(f"{sheet.clock(start)} to {sheet.clock(sheet.now)}")],
    }
    return sheet.section("report", fields, [incident])


def _events(sheet: Sheet, incident: Incident) -> list[Block]:
    fields: Fields[Event] = {"time": lambda each: [Text(sheet.clock(each[0]))], "event": lambda each: [Text(each[1])]}
    events, left_out = significant_events(incident, sheet.op)
    return sheet.section("events", fields, events, remark=f"{left_out:,} more are in the log" if left_out else "")


def _casualties(sheet: Sheet, incident: Incident, start: datetime) -> list[Block]:
    before: Counter[str] = Counter()
    if then := fold_incident([each for each in sheet.op.about(("incident", incident.id)) if each.at < start]):
        before.update({row.name: row.tally.total for row in totals(then, sheet.op) if row.tally})

    def change(row: Total) -> Cell:
        if row.tally is None:
            return [quiet(NOT_RECORDED)]
        figure = f"{more:+,}" if (more := row.tally.total - before[row.name]) else "no change"
        return [strong(figure) if row.name == ALL else Text(figure)]

    return sheet.section("casualties", {**TOTAL_FIELDS, "period": change}, totals(incident, sheet.op))


def _unrecorded(sheet: Sheet) -> list[Block]:
    """The form asks for these and no command records them."""
    columns = sheet.layout.sections["others"].columns
    return sheet.figures("others", {name: [quiet(NOT_RECORDED)] for name in columns})


def _request(request: ResourceRequest, sheet: Sheet) -> _Resource:
    words = f"{spoken(request.status).capitalize()} {sheet.clock(request.since)}"
    status = alert(words) if request.status == "unavailable" else Text(words)
    return _Resource(f"R{request.number}: {request.what}", request.source, [status, quiet(request.note)])


def _needs(sheet: Sheet, situation: Situation) -> Iterator[_Resource]:
    unplaced = situation.plan.unplaced
    for category in Category:
        if count := sum(count for need, count in unplaced.items() if need.category is category):
            yield _Resource(f"A hospital for {counted(count, f'{category.label} patient')}", "", [alert("Unplaced")])
    yield from (_request(each, sheet) for each in situation.incident.requests.values() if each.status in _UNMET)


def _committed(sheet: Sheet, incident: Incident) -> Iterator[_Resource]:
    call = sheet.op.call(incident.call)
    for each in sheet.op.head(call).working if call else ():
        status = f"{spoken(each.stage).capitalize()} {sheet.clock(each.time_of(each.stage))}"
        yield _Resource(each.unit or "A unit", sheet.op.setup.agency, [Text(status)])
    yield from (_request(each, sheet) for each in incident.requests.values() if each.status in _COMMITTED)
    carried = [each for each in incident.patients.values() if each.vehicle and each.left]
    if vehicles := list(dict.fromkeys(each.vehicle for each in carried)):
        words = f"{counted(len(vehicles), 'vehicle')} in transport: {some(vehicles, _MOST_NAMED)}"
        yield _Resource(words, "", [Text(f"{counted(len(carried), 'patient')} carried")])


def _actions(sheet: Sheet, incident: Incident) -> list[Block]:
    by_rule: dict[str, list[Duty]] = defaultdict(list)
    for duty in sorted(sheet.due.of(("incident", incident.id)), key=lambda each: each.due):
        by_rule[duty.kind].append(duty)
    lines: list[Event] = []
    for duties in by_rule.values():
        if duties[0].kind == "not-arrived":
            lines += _arrivals(duties, sheet.now)
            continue
        alone = 1 if duties[0].kind == "call-down" else len(duties)
        lines += [(each.due, each.words) for each in duties[:alone]]
        if rest := duties[alone:]:
            lines.append((rest[0].due, f"Also notify {some([each.subject for each in rest], _MOST_NAMED)}"))
    fields: Fields[Event] = {
        "due": lambda each: [Text(f"{'since' if each[0] <= sheet.now else 'by'} {sheet.clock(each[0])}")],
        "what": lambda each: [Text(each[1])],
    }
    return sheet.section("actions", fields, lines, empty="Nothing is due.")


def _arrivals(duties: list[Duty], now: datetime) -> Iterator[Event]:
    """A line for each hospital with patients overdue, and one for all those who are simply on their way."""
    late: dict[str, list[Duty]] = defaultdict(list)
    for duty in (each for each in duties if each.due <= now):
        late[duty.details["hospital"]].append(duty)
    for hospital, group in late.items():
        several = f"Patients {', '.join(each.subject for each in group)} have not arrived at {hospital}"
        yield group[0].due, several if len(group) > 1 else group[0].words
    if coming := [each for each in duties if each.due > now]:
        hospitals = list({each.details["hospital"] for each in coming})
        where = hospitals[0] if len(hospitals) == 1 else counted(len(hospitals), "hospital")
        yield coming[0].due, f"Confirm the arrival of {counted(len(coming), 'patient')} on the way to {where}"
