import pytest

from stormdesk.app.importing.files import Source, import_calls
from tests.importers.exports import table


@pytest.fixture
def imported(desk):
    """Imports an export's text at the usual desk, as the window does, and gives the summary."""

    def summary_of(content, **choices):
        source = Source("calls", table(content), **choices).with_remembered(desk.op.setup)
        return import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))

    return summary_of
