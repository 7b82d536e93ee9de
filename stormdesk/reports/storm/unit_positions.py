"""Where each of our units is, briefly enough for a first page."""

from collections import defaultdict

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined, spoken
from stormdesk.model.units.patients_aboard import destination
from stormdesk.model.units.staging import incident_label, stage_now
from stormdesk.model.units.unit import Unit
from stormdesk.reports.document import Block, Text, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import call_name
from stormdesk.reports.storm.unit_table import availability
from stormdesk.views.storm.units.state import Activity, activity_of, committed_first, current_call, our_units

_MOST_PLACES = 14  # past this, units go by status, each with its call's number


def positions(sheet: Sheet) -> list[Block]:
    op = sheet.op
    ours = sorted(our_units(op), key=lambda unit: (not unit.in_mayday, committed_first(unit)))
    rows = _grouped(ours, op, by_place=True)
    if len(rows) > _MOST_PLACES:
        rows = _grouped(ours, op, by_place=False)
    fields: Fields[str] = {
        "where": lambda heading: [strong(heading)],
        "units": lambda heading: [Text(", ".join(rows[heading]))],
    }
    return sheet.section("positions", fields, rows, remark=availability(op))


def _grouped(units: list[Unit], op: Operation, by_place: bool) -> dict[str, list[str]]:
    """The words for each unit, by the heading that they go under."""
    rows = defaultdict(list)
    for unit in units:
        heading, detail = _position(unit, op, by_place)
        crew = "" if unit.crew.count is None else f"crew {unit.crew.count}"
        detail = ", ".join(filter(None, (detail, crew)))
        rows[heading].append(f"{unit.name} ({detail})" if detail else unit.name)
    return rows


def _position(unit: Unit, op: Operation, by_place: bool) -> tuple[str, str]:
    """The heading that a unit goes under, and what to say of it there."""
    status = spoken(unit.status)
    call = current_call(unit, op)
    activity = activity_of(unit)
    if unit.in_mayday:
        return "In a MAYDAY", f"call {call.number}" if call else ""
    if activity is Activity.OUT_OF_SERVICE:
        detail = f"still on call {call.number}" if call else ""
        return status.capitalize(), detail
    if activity is Activity.TRANSPORTING:
        way = "at" if unit.transport and unit.transport.arrived and not unit.carrying else "to"
        return "Transporting", f"{way} {destination(unit, op)}"
    if call and by_place:
        return joined(call_name(call), brief(call.address or call.nature, 40)), status
    if call:
        return status.capitalize(), f"call {call.number}"
    if unit.elsewhere:
        detail = brief(unit.elsewhere.summary, 50) if by_place else ""
        return "On other agencies' calls", detail
    if unit.posting:
        return incident_label(unit.posting, op), spoken(stage_now(unit.posting, op))
    return status.capitalize(), ""
