"""What `show` says of calls, units, duties and the log.

The keys are a fixed interface: add to them, and never change them.
"""

from datetime import datetime

from stormdesk.cli import procedures
from stormdesk.cli.output import Row
from stormdesk.model.calls.call import TIMED_STAGES, Assignment, Call
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.operation import Operation
from stormdesk.model.times import iso
from stormdesk.model.units.patients_aboard import destination
from stormdesk.model.units.staging import posting_words
from stormdesk.model.units.unit import Unit
from stormdesk.model.units.whereabouts import whereabouts
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import equipment_of
from stormdesk.rules.dispatch.sorted_ids import natural_sort_key
from stormdesk.rules.dispatch.stack import board_order
from stormdesk.rules.duties.lines import DueLine
from stormdesk.rules.narration import narrate
from stormdesk.views.next_action import NextAction, for_duty, next_action
from stormdesk.views.storm.calls.words import queued_units, working_units
from stormdesk.views.storm.log import has_happened
from stormdesk.views.storm.units.state import call_numbers, current_call_number


def calls(board: Board, now: datetime) -> list[Row]:
    return [_call(call, board) for call in board_order(board.op.calls.values())]


def units(board: Board, now: datetime) -> list[Row]:
    by_name = sorted(board.op.units.values(), key=lambda unit: natural_sort_key(unit.name))
    return [_unit(unit, board) for unit in by_name]


def due(board: Board, now: datetime) -> list[Row]:
    return [_due_line(line, board, now) for line in board.due.lines(now)]


def log(board: Board, now: datetime) -> list[Row]:
    """Oldest first."""
    op = board.op
    entries = [op.ledger.corrected(entry) for entry in op.ledger.entries]
    entries.sort(key=lambda entry: (entry.at, *logical_order(entry)))
    return [_entry(entry, op) for entry in entries if has_happened(entry, op)]


def _call(call: Call, board: Board) -> Row:
    op = board.op
    suggestion = board.suggestions.for_call(call)
    latitude, longitude = call.point or (None, None)
    return {
        "number": call.number,
        "cad_id": call.cad_id or None,
        "received": iso(call.received, op.zone),
        "nature": call.nature,
        "address": call.address,
        "placed_by": call.placed_by or None,
        "priority": call.priority,
        "reason": call.reason,
        "status": call.status,
        "possible_repeat_of": [earlier.number for earlier in board.repeats.earlier(call)],
        "notes": [note.text for note in call.notes],
        "assignments": [_assignment(assignment, op) for assignment in call.assignments if assignment.begun],
        "units": working_units(call),
        "queued_for": queued_units(call),
        "suggested_unit": suggestion.unit.name if suggestion else None,
        "next_action": _action(next_action(call, board)),
        "waiting_since": iso(call.since, op.zone),
        "repeat_of": op.number_of(call.repeat_of) if call.repeat_of else None,
        "retriage": call.prompt.why if call.prompt else None,
        "ranked_by_person": call.ranked_by_person,
        "cad_priority": call.cad_priority or None,
        "caller": call.caller or None,
        "phone": call.phone or None,
        "lat": latitude,
        "lon": longitude,
        "hold": call.hold or None,
        "covered": call.covered,
        "outcome": call.outcome or None,
        "closed": iso(call.closed_at, op.zone),
        "left_feed": iso(call.left_feed, op.zone),
        "finished": iso(call.finished, op.zone),
        "place": call.place or None,
        **procedures.of_call(call, board),
    }


def _action(action: NextAction | None) -> Row | None:
    if action is None:
        return None
    return {"label": action.label, "line": action.line, "units": list(action.units)}


def _assignment(assignment: Assignment, op: Operation) -> Row:
    times = {str(stage): iso(assignment.time_of(stage), op.zone) for stage in TIMED_STAGES}
    return {"unit": assignment.unit, **times}


def _unit(unit: Unit, board: Board) -> Row:
    op = board.op
    offer = board.suggestions.next_for(unit)
    where = whereabouts(unit, op)
    return {
        "name": unit.name,
        "type": unit.type,
        "status": unit.status,
        "call": current_call_number(unit, op) or None,
        "queue": call_numbers(unit.queue, op),
        "next_call": offer.call.number if offer else None,
        "next_why": offer.why if offer else None,
        "also_on": call_numbers(unit.also_on, op),
        "carrying": [str(aboard.patient) for aboard in unit.carrying],
        "free": unit.free,
        "ours": unit.ours,
        "elsewhere": unit.elsewhere.summary if unit.elsewhere else None,
        "transporting": destination(unit, op) or None,
        "incident": posting_words(unit.posting, op) if unit.posting else None,
        "crew": unit.crew.count,
        "crew_names": list(unit.crew.names),
        "crew_since": iso(unit.crew.since, op.zone),
        "usual_crew": unit.usual_crew,
        "email": unit.email or None,
        "mobile": unit.mobile or None,
        "rate": unit.rate,
        "cost_code": unit.cost_code or None,
        "where": where.in_full,
        "where_since": iso(where.since, op.zone),
        "station": unit.station or None,
        "equipment": sorted(equipment_of(unit, op.policy)),
    }


def _due_line(line: DueLine, board: Board, now: datetime) -> Row:
    duty = line.first
    return {
        "rule": duty.rule,
        "subject": line.subject,
        "text": line.text,
        "due": iso(duty.due, board.op.zone),
        "count": line.count,
        "life_safety": line.life_safety,
        "script": duty.script(now, board.op.zone) or None,
        "next_action": _action(for_duty(duty, board)),
    }


def _entry(entry: Entry, op: Operation) -> Row:
    return {
        "id": entry.id,
        "at": iso(entry.at, op.zone),
        "recorded": iso(entry.recorded, op.zone),
        "station": entry.station,
        "operator": entry.operator,
        "via": entry.via or "typed",
        "kind": entry.fact.kind or None,
        "text": narrate(entry, op),
        "undone": op.ledger.undone_by(entry) is not None,
    }
