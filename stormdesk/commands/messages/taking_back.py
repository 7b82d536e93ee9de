"""What undo can and cannot do about messages."""

from stormdesk.commands.context import Context
from stormdesk.model.entry import Entry
from stormdesk.model.errors import Refusal
from stormdesk.model.incidents.facts import Announced, Assessed, IncidentOpened, News
from stormdesk.model.messages.facts import MessageQueued
from stormdesk.model.messages.message import Message
from stormdesk.model.phrases import counted, joined, some


def require_nobody_misled(ctx: Context, action: list[Entry]) -> None:
    """Refuse to undo an incident or a stand-down that others were sent, since they could then never be put right."""
    for entry in action:
        fact = entry.fact
        if not isinstance(fact, IncidentOpened | Assessed | Announced) or fact.incident not in ctx.op.incidents:
            continue
        incident = ctx.op.incidents[fact.incident]
        gone = _gone_for(ctx, incident.id)
        if isinstance(fact, Announced):
            gone = [message for message in gone if message.said.notice == fact.notice]
            if gone and fact.news is News.STAND_DOWN:
                raise Refusal(f"The stand-down has gone to {_names(gone)}. To take it back, write: resume, then alert")
            if gone and fact.news is News.RESUMED:
                raise Refusal(f"That it has resumed has gone to {_names(gone)}. Write: standdown, then alert")
        elif gone and (isinstance(fact, IncidentOpened) or _began_the_call_down(ctx, entry, incident.id)):
            raise Refusal(f"{incident.label}'s alert has gone to {_names(gone)}. Write: standdown, then alert")


def undo_words(ctx: Context, action: list[Entry]) -> str:
    """What undoing an action does to the messages that it queued or that carried its news. Empty if there are none."""
    queued = [entry.fact.message for entry in action if isinstance(entry.fact, MessageQueued)]
    messages = [ctx.op.messages[message_id] for message_id in queued if message_id in ctx.op.messages]
    gone = [message for message in messages if message.may_have_arrived]
    withdrawn = sum(not message.may_have_left for message in messages)
    for entry in action:
        fact = entry.fact
        if isinstance(fact, Announced):
            gone += [message for message in _gone_for(ctx, fact.incident) if message.said.notice == fact.notice]
    parts = []
    if gone:
        parts.append(ctx.warn(f"ALREADY SENT, and cannot be unsent, to {_names(gone)}", duty=None))
    if withdrawn:
        parts.append(f"{counted(withdrawn, 'message')} withdrawn before leaving")
    return joined(*parts)


def _began_the_call_down(ctx: Context, assessment: Entry, incident_id: str) -> bool:
    entries = ctx.op.about(("incident", incident_id))
    major = [entry.id for entry in entries if isinstance(entry.fact, Assessed) and entry.fact.major]
    return major == [assessment.id]


def _gone_for(ctx: Context, incident_id: str) -> list[Message]:
    threads = ctx.op.incident_threads.get(incident_id, ())
    messages = (message for thread in threads for message in thread.messages)
    return [message for message in messages if message.may_have_arrived]


def _names(messages: list[Message]) -> str:
    return some(list(dict.fromkeys(message.said.title for message in messages)), 3)
