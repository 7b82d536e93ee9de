"""Calls, and the assignments on them. `importers/own_calls.py` reads the calls back, so add columns and change none."""

from datetime import datetime
from functools import cache

from stormdesk.model.calls.call import Assignment, Call
from stormdesk.model.calls.facts import Covered
from stormdesk.model.ids import derived_id, key_of
from stormdesk.model.operation import Operation
from stormdesk.model.times import iso
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of, record_of, seconds
from stormdesk.reports.log_entries import calls_as_received
from stormdesk.system.bundled import bundled
from stormdesk.system.tomlfile import read_toml


@cache
def neris_types() -> dict[str, str]:
    return {key: str(code) for key, code in read_toml(bundled("resources", "neris.toml")).items()}


def calls(edition: Edition) -> Data:
    op, private, response = edition.board.op, not edition.public, _response(edition.board.op)
    columns: Columns[Call] = {
        "number": lambda call: call.number,
        "dispatch_internal_id": lambda call: call.cad_id,
        "dispatch_time_call_create": lambda call: call.received,
        "dispatch_incident_code": lambda call: call.nature,
        "call_type": lambda call: call.call_type,
        "type_incident": lambda call: neris_types().get(call.call_type, ""),
        "dispatch_location": lambda call: call.address,
        "latitude": lambda call: call.point and call.point[0],
        "longitude": lambda call: call.point and call.point[1],
        "priority": lambda call: str(call.priority),
        "reason": lambda call: call.reason,
        "ranked_by_person": lambda call: call.ranked_by_person,
        "cad_priority": lambda call: call.cad_priority,
        "caller": lambda call: call.caller * private,
        "phone": lambda call: call.phone * private,
        "status": lambda call: str(call.status),
        "status_since": _status_since,
        "hold": lambda call: call.hold,
        "covered": lambda call: call.covered,
        "covered_since": lambda call: _covered_since(call, op),
        "history": lambda call: call.history,
        "repeat_of": lambda call: call.repeat_of and op.number_of(call.repeat_of),
        "dispatch_final_disposition": lambda call: call.outcome,
        "time_incident_clear": lambda call: call.closed_at,
        "dispatch_time_alarm_processing": lambda call: seconds(call.received, _first_dispatch(call)),
        "units": lambda call: ", ".join(dict.fromkeys(each.unit for each in call.assignments if each.unit)),
        "dispatch_comment": lambda call: [
            {"dispatch_comment": note.text, "dispatch_comment_timestamp": iso(note.at, op.zone)}
            for note in call.notes * private
        ],
        "dispatch_unit_response": lambda call: [record_of(response, each, op.zone) for each in call.assignments],
        # An imported call's id is a hash of its CAD number or its address, from which either could be worked out.
        "stormdesk_id": lambda call: call.id if private else derived_id(op.setup.id, call.number),
        "place": lambda call: call.place if private else "",
    }
    return data_of(columns, calls_as_received(op), op.zone)


def assignments(edition: Edition) -> Data:
    op = edition.board.op
    columns: Columns[Assignment] = {
        "number": lambda each: op.calls[each.call].number,
        "dispatch_internal_id": lambda each: op.calls[each.call].cad_id,
        "dispatch_incident_code": lambda each: op.calls[each.call].nature,
        **_response(op),
        "time_turnout": lambda each: seconds(each.dispatched, each.enroute),
        "time_travel": lambda each: seconds(each.enroute, each.onscene),
    }
    return data_of(columns, (each for call in calls_as_received(op) for each in call.assignments), op.zone)


def _response(op: Operation) -> Columns[Assignment]:
    return {
        "unit_id_reported": lambda each: each.unit,
        "unit_type": lambda each: unit.type if (unit := op.units.get(key_of(each.unit))) else "",
        "time_dispatch": lambda each: each.dispatched,
        "time_enroute_to_scene": lambda each: each.enroute,
        "time_on_scene": lambda each: each.onscene,
        "time_unit_clear": lambda each: each.cleared,
        "begun": lambda each: each.begun,
        "since": lambda each: each.since,
        "ended": lambda each: each.ended,
        "ending": lambda each: each.ending,
    }


def _first_dispatch(call: Call) -> datetime | None:
    return min((each.dispatched for each in call.assignments if each.dispatched), default=None)


def _covered_since(call: Call, op: Operation) -> datetime | None:
    entries = op.entries_of(call.id) if call.covered else ()
    return max((each.at for each in entries if isinstance(each.fact, Covered)), default=None)


def _status_since(call: Call) -> datetime:
    since = call.phases[-1].at
    for phase in reversed(call.phases):
        if phase.status is not call.status:
            break
        since = phase.at
    return since
