"""Which messages a station should send now, and which it should drop."""

from datetime import datetime

from stormdesk.model.incidents.inbound_tags import is_still_true
from stormdesk.model.incidents.incident import Incident
from stormdesk.model.messages.facts import (
    ALERT,
    ASSIGNMENT,
    CALL_DOWN_PURPOSES,
    INCOMING,
    RUN,
    STAND_DOWN,
    UPDATE,
    WAITING,
)
from stormdesk.model.messages.message import Message
from stormdesk.model.operation import Operation
from stormdesk.rules.dispatch.crew_messages import why_off_the_call

TOO_OLD = "it could not be sent in time"


def waiting_here(op: Operation, station: str, file: str) -> list[Message]:
    """The waiting messages that were queued at this station in this copy of the file, the oldest first."""
    waiting = [message for message in op.unsettled.values() if is_waiting_here(message, station, file)]
    return sorted(waiting, key=lambda message: (message.clock, message.id))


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
    if said.purpose in CALL_DOWN_PURPOSES and not _stands(said.notice, incident):
        return "its news was taken back"
    if said.purpose in (ALERT, UPDATE) and incident.stood_down:
        return "the incident has been stood down"
    if said.purpose == INCOMING and not is_still_true(said.about, incident):
        return "its patients have since arrived or been redirected"
    if said.purpose == STAND_DOWN and not incident.stood_down:
        return "the incident is active again"
    if said.purpose in CALL_DOWN_PURPOSES and _has_later_news(message, incident, op):
        return "later news has taken its place"
    return ""


def later_notices(incident: Incident, notice_id: str) -> list[str]:
    """The ids of the announcements after this one. An empty id stands for the first report."""
    ids = [notice.said.notice for notice in incident.notices]
    if notice_id in ids:
        return ids[ids.index(notice_id) + 1 :]
    return [] if notice_id else ids


def _has_later_news(message: Message, incident: Incident, op: Operation) -> bool:
    """Whether the same party has since been queued newer news, which says all that this does."""
    later = later_notices(incident, message.said.notice)
    if not later:
        return False
    threads = (thread.said for thread in op.incident_threads.get(incident.id, ()))
    own = (said for said in threads if said.party == message.said.party and said.purpose in CALL_DOWN_PURPOSES)
    return any(said.notice in later for said in own)


def _stands(notice_id: str, incident: Incident) -> bool:
    return not notice_id or any(notice.said.notice == notice_id for notice in incident.notices)
