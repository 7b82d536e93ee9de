"""show: the board as text or JSON. The JSON keys are a fixed interface: add to them, never change them."""

from argparse import Namespace
from dataclasses import asdict
from datetime import datetime
from typing import Any

from stormdesk.cli import casualties, procedures, review
from stormdesk.cli.output import Row, print_json, print_table, warn_if_damaged
from stormdesk.commands.reading.arguments import natural
from stormdesk.desk import Desk
from stormdesk.model.calls.call import TIMED_STAGES, Assignment, Call
from stormdesk.model.entry import logical_order
from stormdesk.model.narration import narrate
from stormdesk.model.times import clock_text, iso, parse_time
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import equipment_of
from stormdesk.rules.dispatch.stack import board_order
from stormdesk.rules.review.response_times import response_times
from stormdesk.system.collector import bulk
from stormdesk.views.next_action import NextAction, for_duty, next_action

_NO_INCIDENT = "Nothing to list. Open an incident, and see `show due` for what it lacks."


def show(args: Namespace) -> None:
    with Desk(args.file) as desk, bulk():
        warn_if_damaged(desk)
        now = parse_time(args.at, desk.op.zone, desk.clock()) if args.at else desk.clock()
        board = desk.board.as_of(now) if args.at else desk.board
        if args.what == "stats":
            _stats(board, args.json)
            return
        rows_of, columns, empty = _VIEWS[args.what]
        rows = rows_of(board, now)
    if args.json:
        print_json(rows)
    else:
        cells = [[_cell(key, row[key], board, now) for key in columns] for row in rows]
        print_table([key.replace("_", " ").capitalize() for key in columns], cells, empty)


def _cell(key: str, value: Any, board: Board, now: datetime) -> object:
    if key in ("received", "due", "at", "since", "declared", "ended") and value:
        return clock_text(datetime.fromisoformat(value), board.op.zone, now)
    if isinstance(value, dict):
        return "/".join(map(str, value.values()))
    if key == "undone":
        return "undone" if value else ""
    return " ".join(value) if isinstance(value, list) else value


def _calls(board: Board, now: datetime) -> list[Row]:
    return [_call(call, board) for call in board_order(board.op.calls.values())]


def _call(call: Call, board: Board) -> Row:
    op, suggestion = board.op, board.suggestions.for_call(call)
    return {
        "number": call.number,
        "cad_id": call.cad_id or None,
        "received": iso(call.received, op.zone),
        "nature": call.nature,
        "address": call.address,
        "priority": call.priority,
        "reason": call.reason,
        "status": call.status,
        "possible_repeat_of": [each.number for each in board.repeats.earlier(call)],
        "notes": [note.text for note in call.notes],
        "assignments": [_assignment(each, board) for each in call.assignments if each.begun],
        "units": [each.unit for each in call.working],
        "queued_for": [each.unit for each in call.queued],
        "suggested_unit": suggestion.unit.name if suggestion else None,
        "next_action": _action(next_action(call, board)),
        "waiting_since": iso(call.since, op.zone),
        "repeat_of": op.number_of(call.repeat_of) if call.repeat_of else None,
        "retriage": call.prompt.why if call.prompt else None,
        "ranked_by_person": call.ranked_by_person,
        "cad_priority": call.cad_priority or None,
        "caller": call.caller or None,
        "phone": call.phone or None,
        "lat": call.point[0] if call.point else None,
        "lon": call.point[1] if call.point else None,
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
    return {"label": action.label, "line": action.line, "units": list(action.units)} if action else None


def _assignment(assignment: Assignment, board: Board) -> Row:
    times = {str(stage): iso(assignment.time_of(stage), board.op.zone) for stage in TIMED_STAGES}
    return {"unit": assignment.unit, **times}


def _units(board: Board, now: datetime) -> list[Row]:
    op = board.op
    return [
        {
            "name": unit.name,
            "type": unit.type,
            "status": unit.status,
            "call": op.number_of(unit.current.call) if unit.current else None,
            "queue": [op.number_of(each.call) for each in unit.queue],
            "also_on": [op.number_of(each.call) for each in unit.also_on],
            "carrying": [str(each.patient) for each in unit.carrying],
            "free": unit.free,
            "ours": unit.ours,
            "elsewhere": unit.elsewhere.summary if unit.elsewhere else None,
            "station": unit.station or None,
            "equipment": sorted(equipment_of(unit, op.policy)),
        }
        for unit in sorted(op.units.values(), key=lambda unit: natural(unit.name))
    ]


def _due(board: Board, now: datetime) -> list[Row]:
    return [
        {
            "rule": line.first.rule,
            "subject": line.subject,
            "text": line.text,
            "due": iso(line.first.due, board.op.zone),
            "count": line.count,
            "life_safety": line.life_safety,
            "script": line.first.script(now, board.op.zone) or None,
            "next_action": _action(for_duty(line.first, board)),
        }
        for line in board.due.lines(now)
    ]


def _log(board: Board, now: datetime) -> list[Row]:
    op, ledger = board.op, board.op.ledger
    entries = sorted(map(ledger.corrected, ledger.entries), key=lambda entry: (entry.at, *logical_order(entry)))
    return [
        {
            "id": entry.id,
            "at": iso(entry.at, op.zone),
            "recorded": iso(entry.recorded, op.zone),
            "station": entry.station,
            "operator": entry.operator,
            "via": entry.via or "typed",
            "kind": entry.fact.kind or None,
            "text": narrate(entry, op),
            "undone": ledger.undone_by(entry) is not None,
        }
        for entry in entries
        if op.until is None or entry.at <= op.until
    ]


def _stats(board: Board, as_json: bool) -> None:
    spreads = {step: asdict(spread) for step, spread in response_times(board.op).items()}
    if as_json:
        print_json({"calls": len(board.op.calls), **spreads})
        return
    print(f"Calls: {len(board.op.calls):,}")
    rows = [(step, *spread.values()) for step, spread in spreads.items()]
    print_table(("Seconds", "n", "Median", "90th percentile", "Negative, left out"), rows, "")


_VIEWS = {
    "calls": (_calls, ("number", "priority", "status", "received", "nature", "address", "units"), "No calls."),
    "units": (_units, ("name", "type", "status", "call", "queue", "carrying"), "No units."),
    "due": (_due, ("due", "rule", "text", "script"), "Nothing is due."),
    "district": (procedures.district, ("since", "what"), "No Fallback, standby, recall or cover is in force."),
    "maydays": (
        procedures.maydays,
        ("number", "declared", "ended", "call", "location", "identification", "problem", "waiting_for"),
        "No Maydays.",
    ),
    "findings": (review.findings, ("key", "kind", "state", "text"), "No findings."),
    "actions": (review.actions, ("number", "status", "due_date", "owner", "text", "origin"), "No corrective actions."),
    "log": (_log, ("at", "station", "operator", "undone", "text"), "No entries."),
    "incidents": (casualties.incidents, ("incident", "status", "nature", "place", "victims", "unplaced"), _NO_INCIDENT),
    "calldown": (casualties.calldown, ("incident", "tier", "state", "about", "party", "phone"), _NO_INCIDENT),
    "hospitals": (
        casualties.hospitals,
        ("ring", "minutes", "status", "basis", "capacity", "sent", "name"),
        _NO_INCIDENT,
    ),
    "patients": (
        casualties.patients,
        ("number", "tag", "category", "status", "vehicle", "destination"),
        "No patients.",
    ),
}
