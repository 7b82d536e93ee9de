import pytest

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.views.clocks import BoardAt


@pytest.fixture
def at(desk, clock):
    """The board as it now stands."""
    return lambda: BoardAt(desk.board, clock())


@pytest.fixture
def label_of():
    return lambda name: COMMANDS[name].label


@pytest.fixture
def perform(desk):
    """Carries out an action, with the values that the selection or a form would add."""
    return lambda action, **values: desk.do(Request(COMMANDS[action.command], action.values | values))
