"""What `stormdesk show` says of findings and corrective actions."""

from datetime import datetime

from stormdesk.cli.output import Row
from stormdesk.model.operation import Operation
from stormdesk.model.review.finding import Evidence
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.review.night import Night
from stormdesk.views.review.reminder import is_overdue


def findings(board: Board, now: datetime) -> list[Row]:
    return [
        {
            "key": finding.key,
            "kind": "strength" if finding.good else "to improve",
            "state": finding.state,
            "text": finding.text,
            "capability": finding.capability,
            "rule": finding.rule or None,
            "stale": finding.stale,
            "evidence": [_evidence(piece, board.op) for piece in finding.evidence],
            "more": finding.more,
        }
        for finding in Night(board).findings
    ]


def _evidence(evidence: Evidence, op: Operation) -> Row:
    return {
        "at": iso(evidence.at, op.zone),
        "call": op.number_of(evidence.call) if evidence.call else None,
        "text": evidence.text,
    }


def actions(board: Board, now: datetime) -> list[Row]:
    return [
        {
            "number": action.number,
            "text": action.text,
            "status": action.status,
            "due_date": action.due or None,
            "overdue": is_overdue(action, board.op, now),
            "owner": action.owner or None,
            "contact": action.contact or None,
            "start": action.start or None,
            "element": action.element or None,
            "capability": action.capability or None,
            "problem": action.problem or None,
            "origin": action.origin or None,
        }
        for action in board.op.review.actions.values()
    ]
