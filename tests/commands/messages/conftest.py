import pytest

from stormdesk.commands.messages.carrying import attempt, to_send
from stormdesk.model.entry import FEED
from stormdesk.model.messages.facts import MessageResult
from tests.outbox import give_addresses


@pytest.fixture
def crash(desk, region, run):
    """A bus crash, with an address for every hospital, and for the sheriff alone among the contacts."""
    give_addresses(desk)
    run("mci 30 bus crash @ Highway 9 & Quarry Rd")


@pytest.fixture
def parties(desk):
    """The call-down list, by each party's name."""
    return lambda: {party.name: party for party in next(iter(desk.board.casualties.situations.values())).parties}


@pytest.fixture
def carry(desk):
    """Sends what is waiting at a desk, and gives those messages. With no result, it stops as a crash would."""

    def carried(result="sent", why="", at=desk, only=""):
        messages = [message for message in to_send(at.context()) if only in message.said.name]
        for message in messages:
            at.write(lambda ctx, message=message: attempt(ctx, message.id), FEED)
            if result:
                fact = MessageResult(message.id, result, why=why)
                at.write(lambda ctx, fact=fact: ctx.outcome("", fact), FEED)
        return [message.said for message in messages]

    return carried
