import pytest

from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.chart import MapInputs


@pytest.fixture
def inputs(desk, clock):
    """What the map is made from, with the first incident in view."""

    def with_selection(**selection):
        situation = next(iter(desk.board.casualties.situations.values()), None)
        return MapInputs(BoardAt(desk.board, clock()), desk.board.router.roads(), situation, **selection)

    return with_selection
