"""What every list's importer provides, and the plan of what importing a list would change."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from msgspec import Struct

from stormdesk.importers.reading import Reading, Skipped
from stormdesk.importers.tables.grid import Table
from stormdesk.model.facts import Fact
from stormdesk.model.operation import Operation


@dataclass
class ListPlan:
    """The facts that importing a list would write, with the counts and remarks that a person is shown."""

    facts: list[Fact] = field(default_factory=list)
    added: int = 0
    updated: int = 0
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    records: list[Any] = field(default_factory=list)  # as they will be kept, if that is not as they were read
    skipped: list[Skipped] = field(default_factory=list)  # the rows that only the operation shows to be wrong

    def add(self, *facts: Fact) -> None:
        """Plans one new record."""
        self.added += 1
        self.facts += facts

    def update(self, *facts: Fact) -> None:
        """Plans a change to one known record."""
        self.updated += 1
        self.facts += facts

    def records_taken(self, reading: Reading[Any]) -> list[Any]:
        if self.records or self.skipped:
            return self.records
        return reading.records

    def rows_skipped(self, reading: Reading[Any]) -> list[Skipped]:
        return sorted([*reading.skipped, *self.skipped], key=lambda row: row.line)


class ListImporter(Struct, frozen=True):
    """How one kind of list is imported from a table."""

    fields: Mapping[str, str]  # each field that can be mapped to a column, with its label
    guess: Callable[[Table], dict[str, str]]  # the header of each field's column; it never refuses
    read: Callable[..., Reading[Any]]  # given the table, and a person's own `mapping`
    plan: Callable[[Operation, Reading[Any], str], ListPlan]  # given also an id that files with the same headers share
