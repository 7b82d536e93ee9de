"""Filling an outbox, and reading it back."""

from stormdesk.commands.messages.queuing import Letter, Recipient, queue
from stormdesk.model.messages.facts import TEST


def number(place):
    return f"+157355501{place + 10}"


def address(place):
    return f"ed@hospital{place}.example"


def enqueue(desk, *addresses, words="Bus crash at Mill Road"):
    """Queues a message to each, and gives their ids."""

    def plan(ctx):
        queued = []
        for each in addresses:
            to = Recipient(name=each, email=each, mobile=each)
            queued += queue(ctx, to, Letter(purpose=TEST, topic=ctx.new_id(), words=words, subject="Bus crash"))
        return ctx.outcome("", *queued)

    return [draft.fact.message for draft in desk.write(plan).drafts]


def states(desk):
    """The state of the latest message to each address."""
    desk.catch_up()
    return {message.said.address: message.state for message in desk.op.messages.values()}
