"""Which threads have not surely got out, and whether that still matters."""

from datetime import datetime

from stormdesk.model.incidents.facts import ContactResult
from stormdesk.model.messages.facts import CALL_DOWN_PURPOSES
from stormdesk.model.messages.message import OUT, Message, Thread
from stormdesk.model.operation import Operation
from stormdesk.rules.messages.sending import later_notices, why_overtaken


def in_trouble(thread: Thread, op: Operation) -> Message | None:
    """The message that stands for a thread of which none surely got out, unless its news has been overtaken."""
    message = thread.best()
    if message.state in OUT or why_overtaken(message, op):
        return None
    return message


def told_otherwise(message: Message, op: Operation) -> datetime | None:
    """When a party on a call-down list was reached with a message's news, or was said not to need it."""
    said = message.said
    incident = op.incidents.get(said.incident)
    if incident is None or said.purpose not in CALL_DOWN_PURPOSES:
        return None
    covering = (said.notice, *later_notices(incident, said.notice))
    for attempt in incident.attempts:
        call = attempt.said
        settles = call.result is not ContactResult.TRIED and not attempt.outdated
        if call.party == said.party and settles and call.notice in covering:
            return max(attempt.at, message.queued)
    return None
