"""What importing a list would change."""

from dataclasses import dataclass, field
from typing import Any

from stormdesk.importers.reading import Reading, Skipped
from stormdesk.model.facts import Fact


@dataclass
class ListPlan:
    facts: list[Fact] = field(default_factory=list)
    added: int = 0
    updated: int = 0
    remarks: list[str] = field(default_factory=list)
    records: list[Any] = field(default_factory=list)  # as they will be kept, where that is not as they were read
    skipped: list[Skipped] = field(default_factory=list)  # the rows that only the operation shows to be wrong

    def put(self, old: object, new: object, *changes: Fact) -> None:
        if old != new:
            self.added, self.updated = self.added + (old is None), self.updated + (old is not None)
            self.facts += changes

    def outcome_of(self, reading: Reading[Any]) -> tuple[list[Any], list[Skipped]]:
        """The records that are taken, and the rows that are not."""
        taken = self.records if self.records or self.skipped else reading.records
        return taken, sorted([*reading.skipped, *self.skipped], key=lambda row: row.line)
