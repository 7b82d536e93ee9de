import pytest

from stormdesk.app.importing.files import import_roads
from tests.rules.travel.sketches import at, ladder


@pytest.fixture
def spot():
    """Coordinates as they are typed, from kilometers east and north."""
    return lambda east, north=0: "{:.6f}, {:.6f}".format(*at(east, north))


@pytest.fixture
def take(run, spot):
    """Takes a call at each place. A place is kilometers east, or a pair with kilometers north."""

    def calls(nature, *places):
        for place in places:
            east, north = place if isinstance(place, tuple) else (place, 0)
            run(f"call {nature} @ {spot(east, north)}")

    return calls


@pytest.fixture
def engine(run, spot):
    run(f"unit E2 engine @ {spot(0)}")


@pytest.fixture
def roads(desk):
    import_roads(desk, ladder())


@pytest.fixture
def queue(desk):
    return lambda name="E2": [int(desk.op.number_of(stop.call)) for stop in desk.op.unit_named(name).queue]
