"""What `show` says of responses, Fallback, the weather and Maydays.

The keys are a fixed interface: add to them, and never change them.
"""

from datetime import datetime

from stormdesk.cli.output import Row
from stormdesk.model.calls.call import Call
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.operation import Operation
from stormdesk.model.times import iso
from stormdesk.model.weather.alerts import Alert
from stormdesk.rules.board import Board
from stormdesk.rules.dispatch.call_procedure import CallProcedure
from stormdesk.rules.dispatch.needs import missing, response_name
from stormdesk.rules.dispatch.roll import outstanding, roll_of


def of_call(call: Call, board: Board) -> Row:
    """The keys that the procedures add to a call's row."""
    procedure = CallProcedure(call, board.op)
    controlled = procedure.controlled
    return {
        "box": procedure.box.number if procedure.box else None,
        "response": response_name(procedure) or None,
        "alarm": procedure.level,
        **_recommendation(procedure, board),
        "under_control": iso(controlled.at, board.op.zone) if controlled else None,
        "channel": call.marks.text(MarkKind.CHANNEL) or None,
    }


def district(board: Board, now: datetime) -> list[Row]:
    return [{"what": label, "since": iso(since, board.op.zone)} for label, since in board.op.posture.orders]


def weather(board: Board, now: datetime) -> list[Row]:
    """Those in force, the gravest first, and then those that are over."""
    op = board.op
    in_force = [each.alert for each in op.weather.in_force(now)]
    over = [alert for alert in op.weather.alerts if alert.until <= now]
    return [_alert(alert, op, now) for alert in (*in_force, *over)]


def _alert(alert: Alert, op: Operation, now: datetime) -> Row:
    standing = alert.standing(now)
    message = standing[0] if standing else alert.last
    said = message.said
    status = message.ending
    if standing:
        status = "nearby" if said.nearby else "in force"
    return {
        "number": op.weather.number_of(alert),
        "event": said.title,
        "status": status,
        "in_force": bool(standing),
        "emergency": said.emergency,
        "nearby": said.nearby,
        "issued": iso(alert.messages[0].said.sent, op.zone),
        "received": iso(alert.messages[0].entry.at, op.zone),
        "begins": iso(said.begins, op.zone),
        "ends": iso(alert.until, op.zone),
        "end_assumed": said.end_assumed,
        "id": said.alert,
        "ids": [each.said.alert for each in alert.messages],
        "typed": said.typed,
        "office": said.office or None,
        "area": said.area or None,
        "zones": list(said.zones),
        "outlines": said.outlines,
        "text": said.text or None,
        "instruction": said.instruction or None,
    }


def maydays(board: Board, now: datetime) -> list[Row]:
    return [_mayday(mayday, board.op) for mayday in board.op.maydays.values()]


def _recommendation(procedure: CallProcedure, board: Board) -> Row:
    response = board.suggestions.response(procedure.call)
    if not response:
        return {"needs": [], "recommended": [], "unmet": None}
    return {
        "needs": [want.need for want in missing(procedure)],
        "recommended": [unit.name for unit in response.units],
        "unmet": response.unmet or None,
    }


def _mayday(mayday: Mayday, op: Operation) -> Row:
    return {
        "number": mayday.number,
        "declared": iso(mayday.declared, op.zone),
        "ended": iso(mayday.ended, op.zone),
        "call": op.number_of(mayday.call) if mayday.call else None,
        **mayday.details,
        "heard": mayday.heard,
        "waiting_for": outstanding(roll_of(mayday, op)),
    }
