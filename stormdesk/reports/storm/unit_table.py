"""Each unit as it stands, with its call and its queue."""

from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined, spoken
from stormdesk.model.units.patients_aboard import carried
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.reports.document import Block, Cell, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.rules.places.wording import with_its_choice
from stormdesk.views.storm.units.crews import people_out
from stormdesk.views.storm.units.state import (
    Activity,
    activity_of,
    call_numbers,
    committed_first,
    current_call,
    for_how_long,
    free_of_ours,
    is_listed,
    keeps_crews,
)


def units(sheet: Sheet) -> list[Block]:
    op = sheet.op
    has_crews = keeps_crews(op)
    fields: Fields[Unit] = {
        "unit": lambda unit: [strong(unit.name)],
        "type": lambda unit: [Text(joined(unit.type, unit.station if unit.ours else "not ours"))],
        "crew": lambda unit: _crew(unit) if has_crews else [],
        "status": lambda unit: _status(unit, sheet),
        "call": lambda unit: _calls(unit, op),
        "queue": lambda unit: [Text(", ".join(call_numbers(unit.queue, op)))],
        "heard": lambda unit: [Text(sheet.clock(unit.heard))],
    }
    listed = sorted(filter(is_listed, op.units.values()), key=committed_first)
    return sheet.section(
        "units", fields, listed, remark=availability(op), empty="None on the board.", row_name=lambda unit: unit.name
    )


def availability(op: Operation) -> str:
    available = f"{free_of_ours(op)} available"
    if keeps_crews(op):
        return joined(available, people_out(op).text)
    return available


def _crew(unit: Unit) -> Cell:
    crew = unit.crew
    if crew.count is None:
        return [strong("unknown")] if unit.committed else []
    return [strong(f"{crew.count} (usual)" if crew.is_usual else str(crew.count)), Text(crew.roster)]


def _status(unit: Unit, sheet: Sheet) -> Cell:
    cell = [alert("In a MAYDAY")] if unit.in_mayday else []
    if unit.committed or not (unit.in_mayday and unit.in_service):
        cell += _activity(unit, sheet)
    where = whereabouts(unit, sheet.op)
    if unit.committed:
        cell.append(quiet(for_how_long(where.since, sheet.now)))
    elif where.since:
        cell.append(quiet(f"{where.words}, {sheet.clock(where.since)}"))
    return cell


def _activity(unit: Unit, sheet: Sheet) -> list[Text]:
    """What the unit is doing, and since when."""
    status = spoken(unit.status).capitalize()
    activity = activity_of(unit)
    if activity is Activity.OUT_OF_SERVICE:
        return [strong(f"{status} {sheet.clock(unit.service_since)}"), Text(unit.service_note)]
    if activity is Activity.TRANSPORTING:
        where = whereabouts(unit, sheet.op)
        doing = "At the hospital" if where.basis == "at hospital" else "Transporting"
        return [strong(f"{doing} {sheet.clock(where.since)}"), Text(carried(unit, sheet.op))]
    if unit.current:
        since = unit.current.time_of(unit.current.stage)
        return [strong(f"{status} {sheet.clock(since)}")]
    if unit.elsewhere:
        return [strong(f"{status} {sheet.clock(unit.elsewhere.since)}")]
    if unit.posting:
        where = whereabouts(unit, sheet.op)
        return [strong(f"{where.words[0].upper()}{where.words[1:]} {sheet.clock(where.since)}")]
    return [Text(status)]


def _calls(unit: Unit, op: Operation) -> Cell:
    if unit.elsewhere and not unit.current:
        return [Text(unit.elsewhere.summary), quiet("not on this board")]
    call = current_call(unit, op)
    if call is None:
        return []
    others = ", ".join(call_numbers(unit.also_on, op))
    summary = with_its_choice(call.summary, call)
    return [Text(summary, label=call.number), quiet(f"Also listed on {others}" if others else "")]
