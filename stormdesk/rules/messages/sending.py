"""Which messages a station should send now, and which it should drop."""

from datetime import datetime

from stormdesk.model.incidents.inbound_tags import is_still_true
from stormdesk.model.messages.facts import ALERT, ASSIGNMENT, INCOMING, RUN, STAND_DOWN, UPDATE, WAITING
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.crew_messages import why_off_the_call

TOO_OLD = "it could not be sent in time"


def waiting_here(op: Operation, station: str, file: str) -> list[Message]:
    """The waiting messages that were queued at this station in this copy of the file, the oldest first."""
    waiting = [message for message in op.unsettled.values() if is_waiting_here(message, station, file)]
    return sorted(waiting, key=lambda message: (message.queued, message.said.ring, message.id))


def is_waiting_here(message: Message, station: str, file: str) -> bool:
    return message.state == WAITING and message.station == station and message.said.file == file


def why_stale(message: Message, op: Operation, now: datetime) -> str:
    """Why a message must no longer be sent, or empty."""
    overtaken = why_overtaken(message, op)
    if not overtaken and now >= message.said.stale:
        return TOO_OLD
    return overtaken


def why_overtaken(message: Message, op: Operation) -> str:
    """What has happened since a message was queued that makes its words untrue, or empty."""
    said = message.said
    if said.purpose in (ASSIGNMENT, RUN):
        return why_off_the_call(said, op)
    if not said.incident:
        return ""
    incident = op.incidents.get(said.incident)
    if incident is None:
        return "the incident was taken back"
    if said.purpose in (ALERT, UPDATE) and incident.stood_down:
        return "the incident has been stood down"
    if said.purpose == INCOMING and not is_still_true(said.about, incident):
        return "its patients have since arrived or been redirected"
    if said.purpose == STAND_DOWN and not incident.stood_down:
        return "the incident is active again"
    return ""
