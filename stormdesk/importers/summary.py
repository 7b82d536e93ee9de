"""The summary of what an import did."""

from dataclasses import dataclass, field

from stormdesk.importers.reading import Skipped
from stormdesk.model.phrases import counted, joined, some


def so_many(number: int, kind: str) -> str:
    """A count of records, such as "3 call types" or "1 box". `kind` is the name of a kind of import, a plural."""
    plural = kind.replace("-", " ")
    if kind == "weather":
        plural = "alerts"
    if number != 1:
        return f"{number:,} {plural}"
    ending = "es" if plural.endswith("xes") else "s"
    return f"1 {plural.removesuffix(ending)}"


@dataclass(frozen=True)
class Lookalike:
    """An imported call, and the calls that it looks like, all by number."""

    number: str
    of: list[str]


@dataclass(kw_only=True)
class ImportSummary:
    """What one import did. Its field names are the keys that `stormdesk import --json` prints."""

    kind: str
    rows: int
    added: int
    updated: int
    unchanged: int
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    mapping: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    date_order: str = ""
    matched: int = 0
    untriaged: int = 0
    units_added: list[str] = field(default_factory=list)
    possible_repeats: list[Lookalike] = field(default_factory=list)
    possible_matches: list[Lookalike] = field(default_factory=list)

    def headline(self) -> str:
        parts = [
            f"{so_many(self.added, self.kind)} added",
            f"{self.updated:,} updated",
            f"{self.unchanged:,} unchanged",
        ]
        if self.matched:
            parts.append(f"{self.matched:,} matched to typed calls")
        if self.skipped:
            parts.append(f"{counted(len(self.skipped), 'row')} NOT taken")
        return joined(*parts)

    def not_taken(self) -> list[str]:
        return [f"line {row.line} not taken: {row.cause}" for row in self.skipped]

    def findings(self) -> list[str]:
        """What else is worth knowing, apart from the warnings and the rows not taken."""
        lines = [self.date_order, *self.remarks]
        if self.untriaged:
            lines.append(f"{counted(self.untriaged, 'open call')} could not be ranked: see the top of the stack.")
        if self.units_added:
            lines.append(f"Units added to the roster: {some(self.units_added, 8)}.")
        if self.possible_repeats:
            repeats = [f"{call.number} of {some(call.of, 2)}" for call in self.possible_repeats]
            lines.append(f"{counted(len(repeats), 'possible repeat')}: {some(repeats, 8)}.")
        for call in self.possible_matches:
            typed = call.of[0]
            lines.append(f"Call {call.number} looks like typed call {typed}. If it is: match {call.number} {typed}")
        return [line for line in lines if line]
