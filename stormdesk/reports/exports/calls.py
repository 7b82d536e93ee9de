"""The tables of calls and of assignments. The importer reads the calls back, so add columns and change none."""

from datetime import datetime
from functools import cache

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Covered
from stormdesk.model.district.facts import CompaniesNormal, StormDeclared
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.times import iso
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, Record, data_of, iso_duration, record_of, seconds
from stormdesk.reports.log_entries import calls_as_received
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml

_IN_A_STORM = "in-a-storm"  # a table of neris.toml


@cache
def neris_types(in_a_storm: bool = False) -> dict[str, str]:
    """The NERIS incident type for each of our call types that has one."""
    types = read_toml(bundled("resources", "neris.toml"))
    only_then = types.pop(_IN_A_STORM)
    if in_a_storm:
        types |= only_then
    return {key: str(code) for key, code in types.items()}


def _came_in_a_storm(call: Call, op: Operation) -> bool:
    in_a_storm = False
    for entry in op.storm.events:
        if entry.at <= call.received and isinstance(entry.fact, StormDeclared | CompaniesNormal):
            in_a_storm = isinstance(entry.fact, StormDeclared)
    return in_a_storm


def calls(edition: Edition) -> Data:
    op = edition.board.op
    response = _response_columns(op)
    columns: Columns[Call] = {
        "number": lambda call: call.number,
        "dispatch_internal_id": lambda call: call.cad_id,
        "dispatch_time_call_create": lambda call: call.received,
        "dispatch_incident_code": lambda call: call.nature,
        "call_type": lambda call: call.call_type,
        "type_incident": lambda call: neris_types(_came_in_a_storm(call, op)).get(call.call_type, ""),
        "dispatch_location": lambda call: call.address,
        "latitude": lambda call: call.point[0] if call.point else None,
        "longitude": lambda call: call.point[1] if call.point else None,
        "priority": lambda call: str(call.priority),
        "reason": lambda call: call.reason,
        "ranked_by_person": lambda call: call.ranked_by_person,
        "cad_priority": lambda call: call.cad_priority,
        "caller": lambda call: call.caller,
        "phone": lambda call: call.phone,
        "status": lambda call: str(call.status),
        "status_since": _status_since,
        "hold": lambda call: call.hold,
        "covered": lambda call: call.covered,
        "covered_since": lambda call: _covered_since(call, op),
        "history": lambda call: call.history,
        "repeat_of": lambda call: op.number_of(call.repeat_of) if call.repeat_of else "",
        "dispatch_final_disposition": lambda call: call.outcome,
        "time_incident_clear": lambda call: call.closed_at,
        "dispatch_time_alarm_processing": lambda call: seconds(call.received, _first_dispatch(call)),
        "units": _unit_names,
        "dispatch_comment": lambda call: _comments(call, op),
        "dispatch_unit_response": lambda call: [record_of(response, run, op.zone) for run in call.assignments],
        "stormdesk_id": lambda call: call.id,
        "place": lambda call: call.place,
        "placed_by": lambda call: call.placed_by,
        "dispatch_time_alarm_processing_iso": lambda call: iso_duration(call.received, _first_dispatch(call)),
    }
    if edition.public:
        columns = {**columns, **_withheld_columns(op)}
    return data_of(columns, calls_as_received(op), op.zone)


def _withheld_columns(op: Operation) -> Columns[Call]:
    """What a public copy gives in place of the private columns."""
    return {
        "caller": lambda call: "",
        "phone": lambda call: "",
        "dispatch_comment": lambda call: [],
        # An imported call's id is a hash of its CAD number or its address, from which either could be worked out.
        "stormdesk_id": lambda call: derived_id(op.setup.id, call.number),
        "place": lambda call: "",
    }


def assignments(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Assignment] = {
        "number": lambda run: op.calls[run.call].number,
        "dispatch_internal_id": lambda run: op.calls[run.call].cad_id,
        "dispatch_incident_code": lambda run: op.calls[run.call].nature,
        **_response_columns(op),
        "time_turnout": lambda run: seconds(run.dispatched, run.as_measured.enroute),
        "time_travel": lambda run: seconds(run.as_measured.enroute, run.as_measured.onscene),
        "time_turnout_iso": lambda run: iso_duration(run.dispatched, run.as_measured.enroute),
        "time_travel_iso": lambda run: iso_duration(run.as_measured.enroute, run.as_measured.onscene),
    }
    runs = (run for call in calls_as_received(op) for run in call.assignments)
    return data_of(columns, runs, op.zone)


def _response_columns(op: Operation) -> Columns[Assignment]:
    """The columns of an assignment that both tables have."""
    return {
        "unit_id_reported": lambda run: run.unit,
        "unit_type": lambda run: _unit_type(run.unit, op),
        "time_dispatch": lambda run: run.dispatched,
        "time_enroute_to_scene": lambda run: run.as_measured.enroute,
        "time_on_scene": lambda run: run.as_measured.onscene,
        "time_unit_clear": lambda run: run.cleared,
        "begun": lambda run: run.begun,
        "since": lambda run: run.since,
        "ended": lambda run: run.ended,
        "ending": lambda run: run.ending,
    }


def _unit_type(name: str, op: Operation) -> str:
    unit = op.units.get(key_of(name))
    return unit.type if unit else ""


def _unit_names(call: Call) -> str:
    return ", ".join(dict.fromkeys(run.unit for run in call.assignments if run.unit))


def _comments(call: Call, op: Operation) -> list[Record]:
    return [{"dispatch_comment": note.text, "dispatch_comment_timestamp": iso(note.at, op.zone)} for note in call.notes]


def _first_dispatch(call: Call) -> datetime | None:
    return min((run.dispatched for run in call.assignments if run.dispatched), default=None)


def _covered_since(call: Call, op: Operation) -> datetime | None:
    if not call.covered:
        return None
    return max((entry.at for entry in op.entries_of(call.id) if isinstance(entry.fact, Covered)), default=None)


def _status_since(call: Call) -> datetime:
    """When the call last entered the status that it has now."""
    since = call.phases[-1].at
    for phase in reversed(call.phases):
        if phase.status is not call.status:
            break
        since = phase.at
    return since
