import pytest

from stormdesk.storage.journal.merge import merge, save_copy
from tests.importers.feeds import Cad, Watcher


@pytest.fixture
def cad(tmp_path, clock):
    return Cad(tmp_path / "open.csv", clock)


@pytest.fixture
def watch(cad, desk):
    """Starts to watch CAD's file, at the usual desk unless another is given."""
    return lambda at=desk, **choices: Watcher(cad, at, **choices)


@pytest.fixture
def eoc(desk, open_desk, tmp_path):
    """A second laptop with its own copy of the operation, as it stands when this is called."""

    def copied():
        save_copy(desk.path, tmp_path / "eoc.stormdesk")
        return open_desk("eoc", station="EOC")

    return copied


@pytest.fixture
def meet():
    def merged(one, other):
        for here, there in ((one, other), (other, one)):
            merge(here.path, there.path)
            here.catch_up()
        assert one.op.calls == other.op.calls and one.op.units == other.op.units

    return merged
