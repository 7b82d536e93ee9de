"""Row, button, Due list and command line agree, and a kept view equals a fresh one."""

from datetime import timedelta

from stormdesk.board import Board
from stormdesk.model.narration import narrate
from stormdesk.model.operation import Operation
from tests.night.station import owing

_AHEAD = timedelta(minutes=5)


def the_kept_board_equals_a_fresh_one(step):
    """The fresh one takes the entries in another order than they came in."""
    station, record, boards = step.station, step.after.record, step.night.fresh_boards
    now = station.now()
    if (record.ids, now) not in boards:
        fresh = Board(Operation(reversed(record.entries)), station.desk.journal.blob)
        boards[record.ids, now] = _views(fresh, now)
    kept = _views(station.board, now)
    for name, fresh in boards[record.ids, now].items():
        if kept[name] != fresh:
            only_kept = [each for each in kept[name] if each not in fresh]
            only_fresh = [each for each in fresh if each not in kept[name]]
            first = (only_kept or only_fresh or [("the order",)])[0]
            which = f" ({first[0]})" if name in ("Due lines", "duties") else ""
            yield f"the kept {name} went stale{which}", f"kept {only_kept[:2]}, fresh {only_fresh[:2]}"


def every_blank_is_filled_in(step):
    op, now = step.station.op, step.station.now()
    for line in step.station.board.due.lines(now, _AHEAD):
        if "$" in line.text + line.first.script(now, op.zone) or not line.text:
            yield f"the words of {line.first.kind} have a blank", line.text
    for entry in step.written:
        words = narrate(entry, op)
        if "$" in words or not words:
            yield f"the log's words for {entry.fact.kind} have a blank", words


def _views(board, now):
    op = board.op
    calls = sorted(op.calls.values(), key=lambda call: call.id)
    lines, situations = board.due.lines(now, _AHEAD), board.casualties.situations.values()
    return {
        "calls": calls,
        "units": sorted(op.units.values(), key=lambda unit: unit.key),
        "incidents": list(op.incidents.values()),
        "Maydays": list(op.maydays.values()),
        "duties": sorted((each.kind, each.key, each.due, each.words, each.script) for each in owing(board)),
        "Due lines": [(e.first.kind, e.key, e.text, e.life_safety, e.first.script(now, op.zone)) for e in lines],
        "stack": list(board.stack),
        "repeats": [(call.number, [each.number for each in board.repeats.earlier(call)]) for call in calls],
        "suggestions": [(call.number, *_offers(board, call)) for call in calls],
        "plan": [move for each in situations for move in (*each.plan.moves, each.plan.unplaced)],
        "call-down list": [party for each in situations for party in each.parties],
        "rings": [ringed for each in situations for ringed in each.outlook.rings],
    }


def _offers(board, call):
    suggestion, response = board.suggestions.for_call(call), board.suggestions.response(call)
    return suggestion and (suggestion.unit.name, suggestion.now, suggestion.reason), response and response.words


CHECKS = (the_kept_board_equals_a_fresh_one, every_blank_is_filled_in)
