"""What `show` says of findings and corrective actions."""

from datetime import datetime

from stormdesk.cli.output import Row
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.review.night import Night


def findings(board: Board, now: datetime) -> list[Row]:
    op = board.op
    return [
        {
            "key": each.key,
            "kind": "strength" if each.good else "to improve",
            "state": each.state,
            "text": each.text,
            "capability": each.capability,
            "rule": each.rule or None,
            "stale": each.stale,
            "evidence": [
                {"at": iso(one.at, op.zone), "call": op.number_of(one.call) if one.call else None, "text": one.text}
                for one in each.evidence
            ],
            "more": each.more,
        }
        for each in Night(board).findings
    ]


def actions(board: Board, now: datetime) -> list[Row]:
    today = now.astimezone(board.op.zone).date()
    return [
        {
            "number": each.number,
            "text": each.text,
            "status": each.status,
            "due_date": each.due or None,
            "overdue": each.overdue(today),
            **{
                key: getattr(each, key) or None
                for key in ("owner", "contact", "start", "element", "capability", "problem", "origin")
            },
        }
        for each in board.op.review.actions.values()
    ]
