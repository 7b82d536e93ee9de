import pytest

from stormdesk.commands.calls.placing import addresses_loaded
from stormdesk.rules.places.packing import Packer
from stormdesk.rules.places.records import AddressPoint
from stormdesk.views.clocks import BoardAt
from stormdesk.views.map.chart import MapInputs


@pytest.fixture
def inputs(desk, clock):
    """What the map is made from, with the first incident in view."""

    def with_selection(**selection):
        situation = next(iter(desk.board.casualties.situations.values()), None)
        return MapInputs(BoardAt(desk.board, clock()), desk.board.router.roads(), situation, **selection)

    return with_selection


@pytest.fixture
def addresses(desk):
    """Loads an Oak St in each of two towns, with houses 10 to 30."""
    packer = Packer()
    for town, lat in (("Oakton", 41.0), ("Elmhurst", 41.1)):
        for number in range(10, 31, 2):
            packer.add(AddressPoint(str(number), "Oak St", (lat + number / 10_000, -91.0), town))
    data = packer.pack()
    blob = desk.journal.put_blob(data)
    desk.write(lambda ctx: addresses_loaded(ctx, "county.csv", blob, data, packer.summary))
