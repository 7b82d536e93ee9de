"""Each unit as it stands, with its call and its queue."""

import re

from stormdesk.model.incidents.narration import carried
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.units.unit import Unit, spoken
from stormdesk.reports.document import Block, Cell, Text, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet


def units(sheet: Sheet) -> list[Block]:
    op = sheet.op
    fields: Fields[Unit] = {
        "unit": lambda unit: [strong(unit.name)],
        "type": lambda unit: [Text(joined(unit.type, unit.station if unit.ours else "not ours"))],
        "status": lambda unit: _status(unit, sheet),
        "call": lambda unit: _calls(unit, sheet),
        "queue": lambda unit: [Text(", ".join(op.number_of(each.call) for each in unit.queue))],
        "heard": lambda unit: [Text(sheet.time(unit.heard, sheet.now))],
    }
    # Another agency's unit is listed only while it is on one of our calls.
    listed = sorted((unit for unit in op.units.values() if unit.ours or unit.current), key=committed_first)
    remark = availability(op)
    return sheet.section("units", fields, listed, remark=remark, empty="None on the board.", row_name=lambda u: u.name)


def free_of_ours(op: Operation) -> str:
    ours = [unit for unit in op.units.values() if unit.ours]
    return f"{sum(unit.free for unit in ours):,} of {len(ours):,}"


def availability(op: Operation) -> str:
    return f"{free_of_ours(op)} available"


def committed_first(unit: Unit) -> tuple[bool, bool, bool, str]:
    # Numbers are padded so that E2 comes before E10.
    return (
        not unit.ours,
        not (unit.current or unit.carrying or unit.elsewhere),
        not unit.in_service,
        re.sub(r"\d+", lambda digits: digits[0].zfill(9), unit.key),
    )


def _status(unit: Unit, sheet: Sheet) -> Cell:
    words = spoken(unit.status).capitalize()
    if not unit.in_service:
        return [strong(f"{words} {sheet.time(unit.service_since, sheet.now)}"), Text(unit.service_note)]
    if unit.carrying:
        return [strong(f"Transporting {sheet.time(unit.carrying[0].since, sheet.now)}"), Text(carried(unit, sheet.op))]
    if unit.current:
        return [strong(f"{words} {sheet.time(unit.current.time_of(unit.current.stage), sheet.now)}")]
    if unit.elsewhere:
        return [strong(f"{words} {sheet.time(unit.elsewhere.since, sheet.now)}")]
    return [strong("In a MAYDAY")] if unit.in_mayday else [Text(words)]


def _calls(unit: Unit, sheet: Sheet) -> Cell:
    if unit.elsewhere and not unit.current:
        return [Text(unit.elsewhere.summary), quiet("not on this board")]
    call = sheet.op.call(unit.current.call) if unit.current else None
    others = ", ".join(sheet.op.number_of(each.call) for each in unit.also_on)
    return [Text(call.summary, label=call.number), quiet(others and f"Also listed on {others}")] if call else []
