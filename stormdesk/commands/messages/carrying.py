"""The steps of sending, for whatever carries the messages. They are written `via=FEED`, so undo passes over them."""

from stormdesk.commands.context import Context, Outcome
from stormdesk.model.errors import Refusal
from stormdesk.model.messages.facts import DROPPED, MessageAttempted, MessageResult
from stormdesk.model.messages.message import Message
from stormdesk.model.phrases import counted
from stormdesk.rules.messages.sending import is_waiting_here, waiting_here, why_stale


def to_send(ctx: Context) -> list[Message]:
    """What this desk should send now, the oldest first. In a drill that is nothing."""
    if ctx.op.setup.drill:
        return []
    waiting = waiting_here(ctx.op, ctx.station, ctx.file)
    return [message for message in waiting if not why_stale(message, ctx.op, ctx.now)]


def attempt(ctx: Context, message_id: str) -> Outcome:
    """Claim a message. It may be handed to a server only once this has been written.

    It is decided under the file's lock, so of two processes only one can claim it.
    """
    if ctx.op.setup.drill:
        raise Refusal("A drill sends nothing.")
    message = ctx.op.messages.get(message_id)
    if message is None or not is_waiting_here(message, ctx.station, ctx.file):
        raise Refusal("That message is not waiting to be sent from here.")
    stale = why_stale(message, ctx.op, ctx.now)
    if stale:
        raise Refusal(f"The {message.said.label} is not to be sent: {stale}.")
    return ctx.outcome(f"Sending the {message.said.label}", MessageAttempted(message_id))


def drop_stale(ctx: Context) -> Outcome:
    """Drop each of this desk's waiting messages that is too old, or that events have overtaken."""
    dropped = []
    for message in waiting_here(ctx.op, ctx.station, ctx.file):
        stale = why_stale(message, ctx.op, ctx.now)
        if stale:
            dropped.append(MessageResult(message.id, DROPPED, why=stale))
    return ctx.outcome(f"{counted(len(dropped), 'message')} dropped", *dropped)
