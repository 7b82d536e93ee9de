"""What `show` says of responses, Fallback and Maydays."""

from datetime import datetime

from stormdesk.cli.output import Row
from stormdesk.model.calls.call import Call
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, response_name
from stormdesk.rules.dispatch.roll import outstanding, roll_of


def of_call(call: Call, board: Board) -> Row:
    scene, response = CallProcedure(call, board.op), board.suggestions.response(call)
    return {
        "box": scene.box.number if scene.box else None,
        "response": response_name(scene) or None,
        "alarm": scene.level,
        "needs": [want.need for want in missing(scene)] if response else [],
        "recommended": [unit.name for unit in response.units] if response else [],
        "unmet": (response and response.unmet) or None,
        "under_control": iso(scene.controlled.at, board.op.zone) if scene.controlled else None,
        "channel": call.marks.text(MarkKind.CHANNEL) or None,
    }


def district(board: Board, now: datetime) -> list[Row]:
    return [{"what": label, "since": iso(since, board.op.zone)} for label, since in board.op.posture.orders]


def maydays(board: Board, now: datetime) -> list[Row]:
    op = board.op
    return [
        {
            "number": each.number,
            "declared": iso(each.declared, op.zone),
            "ended": iso(each.ended, op.zone),
            "call": op.number_of(each.call) if each.call else None,
            **each.details,
            "heard": each.heard,
            "waiting_for": outstanding(roll_of(each, op)),
        }
        for each in op.maydays.values()
    ]
