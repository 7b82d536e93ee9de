"""The crew's run sheet: a unit's stops in order, with room to write what was done at each."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.findings import CallFinding
from stormdesk.model.errors import Refusal
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.units.unit import Unit
from stormdesk.reports.document import Block, Cell, Document, NewPage, Passage, Style, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet, make_row, make_table
from stormdesk.reports.storm.call_cells import CallCells, call_name
from stormdesk.reports.storm.run_map import run_map
from stormdesk.reports.storm.surroundings import closed_roads
from stormdesk.rules.dispatch import information
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.runs.legs import Basis, Leg, total_minutes, whole_minutes
from stormdesk.rules.dispatch.sorted_ids import natural_sort_key
from stormdesk.rules.dispatch.stack import is_parked
from stormdesk.rules.places.wording import with_its_choice
from stormdesk.views.storm.calls.words import coordinates

_SPARE_ROWS = 1  # for a call that is given by radio
_DANGERS = {CallFinding.HAZARD: "Wires, gas, fuel or a collapse", CallFinding.VIOLENCE: "Violence"}
_UNMEASURED = {Basis.STREET: "same street", Basis.TOWN: "same town", Basis.UNKNOWN: "not known"}


class _Stop(Struct, frozen=True):
    """One row of the sheet."""

    label: str  # its place in the run, or "Now" for the call that the unit is on
    call: Call
    leg: Leg | None = None


def build(sheet: Sheet) -> Document:
    units = _units(sheet)
    blocks: list[Block] = []
    for unit in sheet.counting(units):
        if blocks:
            blocks.append(NewPage(_title(sheet, unit)))
        blocks += _pages_for(unit, sheet)
    if not units:
        advice = quiet("No unit has a run. To give one, type a line such as: batch E2 5")
        blocks = [Passage(texts=[advice]), *closed_roads(sheet)]
    subject = sheet.op.setup.name, f"As of {sheet.time(sheet.now, None)}"
    document = sheet.document(blocks, subject, footer="A graver call may change this order. Report each stop by radio.")
    if units:
        return replace(document, title=_title(sheet, units[0]))
    return document


def _title(sheet: Sheet, unit: Unit) -> str:
    """Every page names its unit, since the pages are handed out."""
    return f"{sheet.layout.title}: {brief(unit.name, 20)}"


def _units(sheet: Sheet) -> list[Unit]:
    if not sheet.only:
        with_runs = [unit for unit in sheet.op.units.values() if unit.queue]
        return sorted(with_runs, key=lambda unit: natural_sort_key(unit.name))
    unit = sheet.op.unit_named(sheet.only)
    if unit is None:
        raise Refusal(f"There is no unit {brief(sheet.only, 20)}.")
    if not (unit.queue or unit.current):
        raise Refusal(f"{unit.name} has no run. To give it one, write: batch {unit.name} 5")
    return [unit]


def _pages_for(unit: Unit, sheet: Sheet) -> list[Block]:
    chooser = sheet.board.suggestions.chooser(unit, wait=True)
    start = chooser.start()
    calls = [sheet.op.calls[queued.call] for queued in unit.queue]
    stops = [_Stop(str(place), call) for place, call in enumerate(calls, start=1)]
    drawn: list[Block] = []
    if not sheet.public:  # a public copy has only rough positions, and a route would show the true ones
        legs = chooser.legs.along(start, calls)
        stops = [_Stop(stop.label, stop.call, leg) for stop, leg in zip(stops, legs, strict=True)]
        drawn = run_map(sheet, unit.name, start.point, legs)
    if unit.current:
        stops.insert(0, _Stop("Now", sheet.op.calls[unit.current.call]))
    return [*_table(unit, stops, sheet), *closed_roads(sheet, empty="No road is recorded as closed."), *drawn]


def _table(unit: Unit, stops: list[_Stop], sheet: Sheet) -> list[Block]:
    section = sheet.layout.section("stops")
    if not section.on:
        return []
    section = replace(section, spare_rows=section.spare_rows or _SPARE_ROWS)
    fields = _fields(sheet)
    rows = [make_row(section, fields, stop, call_name(stop.call)) for stop in stops]
    legs = [stop.leg for stop in stops if stop.leg]
    remark = joined(counted(len(unit.queue), "stop"), _total_driving(legs))
    table = make_table(section, rows, section.heading, remark)
    return [replace(table, caption=_how_timed(legs))]


def _fields(sheet: Sheet) -> Fields[_Stop]:
    of_call = CallCells(sheet, sheet.now).fields()
    return {
        "stop": lambda stop: [strong(stop.label)],
        "call": lambda stop: _where_and_what(stop.call),
        "priority": lambda stop: [*of_call["priority"](stop.call), quiet(f"from {sheet.clock(stop.call.since)}")],
        "caller": lambda stop: of_call["caller"](stop.call),
        "coordinates": lambda stop: of_call["coordinates"](stop.call),
        "drive": lambda stop: _drive(stop.leg),
        "hazards": lambda stop: list(_hazards(stop.call, sheet)),
        "notes": lambda stop: [*of_call["notes"](stop.call), *_information(stop.call, sheet)],
    }


def _where_and_what(call: Call) -> Cell:
    place = with_its_choice(call.where, call) or coordinates(call.point) or "No address"
    texts = [strong(place), Text(call.nature or "Unknown call"), quiet(call_name(call))]
    if is_parked(call):
        texts.append(alert("HELD: ask first"))
    return texts


def _drive(leg: Leg | None) -> Cell:
    if leg is None:
        return []
    if leg.is_cut_off:
        return [alert("CUT OFF")]
    if leg.basis is Basis.ROAD:
        return [Text(f"{whole_minutes(leg.minutes)} min")]
    if leg.basis is Basis.ESTIMATE:
        return [Text(f"about {whole_minutes(leg.minutes)} min")]
    return [quiet(_UNMEASURED[leg.basis])]


def _hazards(call: Call, sheet: Sheet) -> Iterator[Text]:
    """The dangers that triage found, the policy's cautions, and whatever was entered as safety information."""
    procedure = CallProcedure(call, sheet.op)
    for words in (
        *_dangers(procedure),
        *procedure.cautions,
        *(mark.text for mark in procedure.marks.of(MarkKind.SAFETY)),
    ):
        yield Text(words, Style.STRONG, label="Hazard")


def _dangers(procedure: CallProcedure) -> Iterator[str]:
    """Each is named by the call types that bring it, which a note may have added to the nature."""
    triage = procedure.policy.triage
    for finding, in_general in _DANGERS.items():
        if finding in procedure.findings:
            rule = triage.findings.get(finding)
            keys = [key for key in procedure.account.types if rule and key in rule.types]
            yield ", ".join(keys).replace("-", " ").capitalize() or in_general


def _information(call: Call, sheet: Sheet) -> Iterator[Text]:
    """What was entered for the crews, and the caller's answers."""
    procedure = CallProcedure(call, sheet.op)
    wanted = {mark.id for mark in procedure.marks.of(MarkKind.INFO, MarkKind.ANSWER)}
    for item in information.items(procedure):
        if item.id in wanted:
            yield Text(item.text, label=sheet.clock(item.at))


def _total_driving(legs: list[Leg]) -> str:
    """Empty unless every leg is known, since a part would pass for the whole."""
    if not legs or not all(leg.is_measured for leg in legs):
        return ""
    return f"about {total_minutes(legs)} min of driving"


def _how_timed(legs: list[Leg]) -> str:
    bases = {leg.basis for leg in legs}
    sentences = []
    if Basis.ROAD in bases:
        sentences.append("A drive is from the stop before, around the roads that are closed now.")
    if Basis.ESTIMATE in bases:
        sentences.append('"About" is an estimate from the straight line, which knows nothing of closed roads.')
    if Basis.CUT_OFF in bases:
        sentences.append("CUT OFF means that closed roads leave no known way in.")
    return " ".join(sentences)
