"""The columns that a feed was found to have. They are in the journal, so that a restart reads it the same way."""

from collections.abc import Mapping

from stormdesk.importers.calls.steadiness import steady_columns
from stormdesk.importers.tables.grid import Table
from stormdesk.model.ids import derived_id
from stormdesk.model.policy.facts import FEED_GUESS, MappingSaved
from stormdesk.model.policy.setup import Setup


class FeedGuesses:
    """One feed's guesses. The first guess at each field holds."""

    def __init__(self, address: str, setup: Setup) -> None:
        self._address = address
        self._saved = setup.mappings
        self.new: dict[str, MappingSaved] = {}  # by layout, those that the journal lacks

    def earlier(self, table: Table) -> Mapping[str, str]:
        layout = self._layout(table)
        saved = self.new.get(layout) or self._saved.get(layout)
        return saved.mapping if saved else {}

    def add(self, table: Table, mapping: Mapping[str, str]) -> None:
        earlier = self.earlier(table)
        found = steady_columns(mapping)
        more = {field: header for field, header in found.items() if field not in earlier}
        if more and table.rows:
            layout = self._layout(table)
            self.new[layout] = MappingSaved(layout, {**earlier, **more})

    def _layout(self, table: Table) -> str:
        """Headers come and go in JSON and XML. Columns that are only numbered mean the same at the same width."""
        width = "" if table.headed else str(len(table.headers))
        return FEED_GUESS + derived_id(self._address, width)
