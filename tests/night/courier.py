"""A station's messages sent as the courier sends them, with each one's fate chosen by the script."""

from itertools import cycle

from stormdesk.commands.messages.carrying import attempt, drop_stale, to_send
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import MessageResult

KILLED = "killed"  # the program stops between the attempt and its result
FATES = ("sent", "sent", "sent", "delivered", "failed", "not sent", "offline", KILLED)


def send_waiting(desk, fates):
    """The fates are dealt to the messages in turn. Each step is a commit of its own."""
    desk.write(drop_stale, FEED)
    for message, fate in zip(to_send(desk.context()), cycle(fates)):
        _send(desk, message.id, fate)


def _send(desk, message_id, fate):
    if fate != "offline":
        desk.write(lambda ctx: attempt(ctx, message_id), FEED)
    if fate != KILLED:
        desk.write(lambda ctx: ctx.outcome(fate, MessageResult(message_id, fate)), FEED)
