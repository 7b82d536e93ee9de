"""What `show` says of texts and e-mails."""

from datetime import datetime

from stormdesk.cli.output import Row
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.model.times import iso
from stormdesk.rules.board import Board
from stormdesk.rules.casualty.calldown import Party


def messages(board: Board, now: datetime) -> list[Row]:
    """Every text and e-mail that is queued or has left, the oldest first."""
    in_order = sorted(board.op.messages.values(), key=lambda message: (message.clock, message.id))
    return [_message_row(message, board.op, now) for message in in_order]


def message_keys(party: Party, now: datetime) -> Row:
    """A party's addresses, and how far the message with its present news has got."""
    message = party.thread.best(now) if party.thread else None
    return {
        "email": party.email or None,
        "mobile": party.mobile or None,
        "message": message.state_at(now) if message else None,
        "message_why": message.why if message else "",
    }


def _message_row(message: Message, op: Operation, now: datetime) -> Row:
    said = message.said
    incident = op.incidents.get(said.incident)
    return {
        "id": message.id,
        "incident": str(incident.number) if incident else None,
        "purpose": said.purpose,
        "to": said.name,
        "channel": said.channel,
        "address": said.address,
        "station": message.station,
        "queued": iso(message.queued, op.zone),
        "state": message.state_at(now),
        "since": iso(message.since, op.zone),
        "why": message.why,
        "subject": said.subject,
        "words": said.words,
        "replies": [reply.said.words for reply in message.replies],
    }
