"""The tables of each incident's people, of walk-ins who are known one by one, and of families' inquiries."""

from collections.abc import Callable
from typing import TypeVar

from stormdesk.model.incidents.incident import Incident
from stormdesk.model.operation import Operation
from stormdesk.model.people.facts import RESPONDER_STATES
from stormdesk.model.people.people import Inquiry, WalkIn
from stormdesk.reports.edition import Edition
from stormdesk.reports.exports.table import Columns, Data, data_of
from stormdesk.rules.people.matching import confirmed
from stormdesk.rules.people.status import Figure, public_status, responder_status

Row = TypeVar("Row")
_Status = tuple[Incident, str, str, Figure]  # with who, and their state


def status(edition: Edition) -> Data:
    op = edition.board.op
    rows: list[_Status] = []
    for incident in op.incidents.values():
        for who, figures in (("public", public_status(incident)), ("responders", responder_status(incident))):
            rows += [(incident, who, state, figures[state]) for state in RESPONDER_STATES if state in figures]
    columns: Columns[_Status] = {
        "incident": lambda row: row[0].label,
        "who": lambda row: row[1],
        "state": lambda row: row[2],
        "now": lambda row: row[3].now,
        "to_date": lambda row: row[3].to_date,
    }
    return data_of(columns, rows, op.zone)


def walk_ins(edition: Edition) -> Data:
    op = edition.board.op
    labels = {key: incident.label for key, incident in op.incidents.items()}
    columns: Columns[WalkIn] = {
        "incident": lambda walk_in: labels.get(walk_in.incident, ""),
        "walk_in": lambda walk_in: walk_in.label,
        "category": lambda walk_in: str(walk_in.category),
        "hospital": lambda walk_in: op.hospital_name(walk_in.hospital),
        "recorded": lambda walk_in: walk_in.at,
        **identity_columns(op, lambda walk_in: walk_in.id),
    }
    return data_of(columns, op.people.walk_ins.values(), op.zone)


def inquiries(edition: Edition) -> Data:
    op = edition.board.op

    def match(inquiry: Inquiry) -> str:
        person = confirmed(inquiry, op)
        return person.number if person else ""

    columns: Columns[Inquiry] = {
        "inquiry": lambda inquiry: inquiry.label,
        "taken": lambda inquiry: inquiry.taken,
        **identity_columns(op, lambda inquiry: inquiry.id),
        "caller": lambda inquiry: inquiry.caller,
        "phone": lambda inquiry: inquiry.phone,
        "match": match,
        "last_reached": lambda inquiry: max((call.at for call in inquiry.answered_calls), default=None),
        "closed": lambda inquiry: inquiry.closed,
        "reason": lambda inquiry: inquiry.reason,
    }
    return data_of(columns, op.people.inquiries.values(), op.zone)


def identity_columns(op: Operation, key_of: Callable[[Row], str]) -> Columns[Row]:
    """They are empty in a public copy, whose entries have none of it."""
    people = op.people
    return {
        "name": lambda row: people.identity(key_of(row)).name,
        "age": lambda row: people.identity(key_of(row)).age,
        "sex": lambda row: people.identity(key_of(row)).sex,
        "description": lambda row: people.identity(key_of(row)).description,
    }
