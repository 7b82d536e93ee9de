"""What `show` says of families' inquiries and of walk-ins. The JSON keys are a fixed interface."""

from datetime import datetime

from msgspec.structs import asdict

from stormdesk.cli.output import Row
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.people.matching import confirmed, suggestions
from stormdesk.views.people.families import state_words


def inquiries(board: Board, now: datetime) -> list[Row]:
    op = board.op
    suggested = suggestions(op)
    rows: list[Row] = []
    for inquiry in op.people.inquiries.values():
        matches = suggested.get(inquiry.id, [])
        person = confirmed(inquiry, op)
        row = {
            "number": inquiry.label,
            "at": iso(inquiry.taken, op.zone),
            "sought": op.people.identity(inquiry.id).words,
            **asdict(op.people.identity(inquiry.id)),
            "caller": inquiry.caller,
            "phone": inquiry.phone,
            "state": state_words(inquiry, matches, op),
            "suggested": [match.person.number for match in matches],
            "match": person.number if person else None,
            "closed": iso(inquiry.closed, op.zone),
        }
        rows.append(row)
    return rows


def walk_ins(board: Board, now: datetime) -> list[Row]:
    op = board.op
    return [
        {
            "number": walk_in.label,
            "at": iso(walk_in.at, op.zone),
            "category": walk_in.category,
            "hospital": walk_in.hospital,
            "destination": op.hospital_name(walk_in.hospital),
            **asdict(op.people.identity(walk_in.id)),
        }
        for walk_in in op.people.walk_ins.values()
    ]
