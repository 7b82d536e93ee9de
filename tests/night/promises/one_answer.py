"""Row, button, Due list and command line agree, and a kept view equals a fresh one."""

import re
from datetime import timedelta
from weakref import WeakKeyDictionary

from stormdesk.cli import storm as show
from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.model.calls.facts import Staged
from stormdesk.model.errors import Overridable, Refusal
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.narration import narrate
from stormdesk.rules.snapshot import board_from, snapshot_of
from stormdesk.views.next_action import next_action
from tests.night.station import owing

_AHEAD = timedelta(minutes=5)
_SNAPSHOTS = WeakKeyDictionary()  # by station


def the_kept_board_equals_a_fresh_one(step):
    """The fresh one takes the entries in another order than they came in."""
    station, record, boards = step.station, step.after.record, step.night.fresh_boards
    now = station.now()
    if (record.ids, now) not in boards:
        fresh = Board(Operation(reversed(record.entries)), station.desk.journal.blob)
        boards[record.ids, now] = _views(fresh, now)
    yield from _differences("kept", _views(station.board, now), boards[record.ids, now])
    yield from _a_snapshot_gives_the_same_board(step, boards[record.ids, now])


def _a_snapshot_gives_the_same_board(step, fresh):
    """The snapshot is from the station's step before, so the restored board must also follow the newer entries."""
    station = step.station
    earlier = _SNAPSHOTS.get(station)
    _SNAPSHOTS[station] = snapshot_of(station.board)
    restored = earlier and board_from(earlier, station.op.ledger.entries, station.desk.journal.blob)
    if restored:
        yield from _differences("restored", _calls_and_duties(restored, station.now()), fresh)


def _differences(whose, views, fresh_views):
    for name, view in views.items():
        fresh = fresh_views[name]
        if view != fresh:
            only_here = [each for each in view if each not in fresh]
            only_fresh = [each for each in fresh if each not in view]
            first = (only_here or only_fresh or [("the order",)])[0]
            which = f" ({first[0]})" if name in ("Due lines", "duties") else ""
            yield f"the {whose} {name} went stale{which}", f"{whose} {only_here[:2]}, fresh {only_fresh[:2]}"


def every_view_names_the_same_next_action(step):
    board, now = step.station.board, step.station.now()
    actions = {call.number: next_action(call, board) for call in board.op.calls.values()}
    lines = {number: action.line if action else None for number, action in actions.items()}
    for row in show.calls(board, now):
        action = actions[row["number"]]
        if _line_of(row) != lines[row["number"]]:
            yield "`show calls` names another action", f"{row['next_action']}, and the button has {action}"
        if action and action.units and row["suggested_unit"] not in (None, *action.units):
            yield "`show calls` suggests another unit", f"{row['suggested_unit']}, and the button has {action.label}"
    for row, line in zip(show.due(board, now), board.due.lines(now), strict=True):
        wants_a_unit = line.first.about[0] == "call" and line.first.command in ("assign", "dispatch")
        if wants_a_unit and _line_of(row) != lines[line.first.subject]:
            yield "the Due list names another action", f"{row['next_action']} for {row['text']}"


def the_next_action_does_what_it_says(step):
    desk = step.station.desk
    for call in desk.op.calls.values():
        action = next_action(call, desk.board)
        if action is None:
            continue
        try:
            facts = [fact for fact, _ in desk.preview(action.line).drafts if isinstance(fact, Staged)]
        except Overridable:
            continue
        except Refusal as refusal:
            yield f"the button {action.verb} is refused", f"{action.line}: {refusal}"
            continue
        stage = "queued" if action.verb == "Queue" else "dispatched"
        sent = {fact.unit for fact in facts if fact.call == call.id and fact.stage == stage}
        if sent != set(action.units):
            yield f"the button {action.verb} does something else", f'"{action.label}" has {sorted(sent)} {stage}'
        for left in (desk.op.call(fact.call) for fact in facts if fact.stage == "withdrawn"):
            if (
                left.id != call.id
                and left.priority in ("high", call.priority)
                and not _comes_first(call, left, desk.op)
            ):
                yield (
                    "a unit is offered from a call as grave",
                    f"{action.line}, from {left.priority} call {left.number}",
                )


def a_free_unit_has_one_next_call(step):
    desk, board, now = step.station.desk, step.station.board, step.station.now()
    for unit in desk.op.units.values():
        offer = board.suggestions.next_for(unit)
        if offer is None:
            continue
        number = offer.call.number
        outcome = desk.preview(Request(COMMANDS["next"], {"unit": unit.name}))
        if [fact.call for fact, _ in outcome.drafts if isinstance(fact, Staged)] != [offer.call.id]:
            yield "`next` goes to another call", f"{outcome.message}, and call {number} is offered"
        for line in board.due.lines(now):
            is_its_line = (line.first.kind, line.first.about, line.count) == ("queue-next", ("unit", unit.key), 1)
            if is_its_line and f"call {number}," not in line.text:
                yield "the Due list names another next call", f"{line.text}, and call {number} is offered"
        for call in desk.op.calls.values() if board.suggestions.chooses(unit) else ():
            is_routine = call.waiting and {call.priority, offer.call.priority} <= {"medium", "low"}
            action = next_action(call, board) if is_routine and call is not offer.call else None
            if action and action.verb == "Send" and unit.name in action.units:
                yield "a row sends a unit that has another next call", f"{action.line}, and call {number} is offered"


def a_life_threat_shares_its_units_with_no_other_call(step):
    """Two waiting calls' run cards may overlap, and a response that CAD is filling claims no unit."""
    board = step.station.board
    offered = {}
    for call in board.op.calls.values():
        action = next_action(call, board)
        is_by_card = call.waiting and board.suggestions.procedure(call).card
        is_cads = call.working and not any(sent.by_person for sent in call.working)
        if action and action.verb == "Send" and not (is_by_card or is_cads):
            for unit in action.units:
                offered.setdefault(unit, []).append(call)
    for unit, calls in offered.items():
        if len(calls) > 1 and any(call.priority == "high" for call in calls):
            named = ", ".join(f"{call.priority} {call.status} call {call.number}" for call in calls)
            yield "one unit is offered to two calls", f"{unit} to {named}"


def _comes_first(call, other, op):
    """Between High calls, a Mayday comes first, and then a working incident."""
    return call.id in op.mayday_calls() or (CallProcedure(call, op).level > 0 and CallProcedure(other, op).level == 0)


def _line_of(row):
    return row["next_action"] and row["next_action"]["line"]


def every_blank_is_filled_in(step):
    op, now = step.station.op, step.station.now()
    for line in step.station.board.due.lines(now, _AHEAD):
        if "$" in line.text + line.first.script(now, op.zone) or not line.text:
            yield f"the words of {line.first.kind} have a blank", line.text
    for entry in step.written:
        words = narrate(entry, op)
        if re.search(r"\$\D", words) or not words:  # a rate has a dollar sign too
            yield f"the log's words for {entry.fact.kind} have a blank", words


def _calls_and_duties(board, now):
    op = board.op
    lines = board.due.lines(now, _AHEAD)
    return {
        "calls": sorted(op.calls.values(), key=lambda call: call.id),
        "units": sorted(op.units.values(), key=lambda unit: unit.key),
        "duties": sorted((each.kind, each.key, each.due, each.words, each.script) for each in owing(board)),
        "Due lines": [(e.first.kind, e.key, e.text, e.life_safety, e.first.script(now, op.zone)) for e in lines],
    }


def _views(board, now):
    op = board.op
    calls = sorted(op.calls.values(), key=lambda call: call.id)
    situations = board.casualties.situations.values()
    return _calls_and_duties(board, now) | {
        "incidents": list(op.incidents.values()),
        "Maydays": list(op.maydays.values()),
        "stack": list(board.stack),
        "repeats": [(call.number, [each.number for each in board.repeats.earlier(call)]) for call in calls],
        "suggestions": [(call.number, *_offers(board, call)) for call in calls],
        "next calls": [(key, board.suggestions.next_for(op.units[key])) for key in sorted(op.units, reverse=True)],
        "plan": [move for each in situations for move in (*each.plan.moves, each.plan.unplaced)],
        "call-down list": [party for each in situations for party in each.parties],
        "rings": [ringed for each in situations for ringed in each.outlook.rings],
    }


def _offers(board, call):
    suggestion, response = board.suggestions.for_call(call), board.suggestions.response(call)
    suggested = suggestion and (suggestion.unit.name, suggestion.now, suggestion.reason)
    return suggested, response and response.words, next_action(call, board)


CHECKS = (
    the_kept_board_equals_a_fresh_one,
    every_view_names_the_same_next_action,
    the_next_action_does_what_it_says,
    a_free_unit_has_one_next_call,
    a_life_threat_shares_its_units_with_no_other_call,
    every_blank_is_filled_in,
)
