"""Where each of our units is, briefly enough for a first page."""

from collections import defaultdict

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, joined
from stormdesk.model.units.unit import Unit, spoken
from stormdesk.reports.document import Block, Text, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_cells import call_name
from stormdesk.reports.storm.unit_table import availability, committed_first

_MOST_PLACES = 14  # past this, units go by status, each with its call's number


def positions(sheet: Sheet) -> list[Block]:
    op = sheet.op
    ours = sorted((unit for unit in op.units.values() if unit.ours), key=committed_first)
    rows = _grouped(ours, op, by_place=True)
    if len(rows) > _MOST_PLACES:
        rows = _grouped(ours, op, by_place=False)
    fields: Fields[str] = {"where": lambda key: [strong(key)], "units": lambda key: [Text(", ".join(rows[key]))]}
    return sheet.section("positions", fields, rows, remark=availability(op))


def _grouped(units: list[Unit], op: Operation, by_place: bool) -> dict[str, list[str]]:
    rows = defaultdict(list)
    for unit in units:
        heading, detail = _position(unit, op, by_place)
        rows[heading].append(f"{unit.name} ({detail})" if detail else unit.name)
    return rows


def _position(unit: Unit, op: Operation, by_place: bool) -> tuple[str, str]:
    """The heading that it goes under, and what to say of it there."""
    status = spoken(unit.status)
    call = op.call(unit.current.call) if unit.current else None
    if not unit.in_service:
        return status.capitalize(), f"still on call {call.number}" if call else ""
    if unit.carrying:
        hospitals = dict.fromkeys(op.hospital_name(each.hospital) for each in unit.carrying)
        return "Transporting", f"to {' and '.join(hospitals)}"
    if call and by_place:
        return joined(call_name(call), brief(call.address or call.nature, 40)), status
    if call:
        return status.capitalize(), f"call {call.number}"
    if unit.in_mayday:
        return "In a MAYDAY", ""
    if unit.elsewhere:
        return "On other agencies' calls", brief(unit.elsewhere.summary, 50) if by_place else ""
    return status.capitalize(), ""
