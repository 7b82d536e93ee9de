"""What an import did."""

from dataclasses import dataclass, field

from stormdesk.importers.reading import Skipped
from stormdesk.model.phrases import counted, joined, some


def so_many(number: int, kind: str) -> str:
    """`kind` is a kind of import, which is a plural."""
    kind = kind.replace("-", " ")
    return f"{number:,} {kind}" if number != 1 else f"1 {'box' if kind == 'boxes' else kind.removesuffix('s')}"


@dataclass(frozen=True)
class Lookalike:
    number: str
    of: list[str]


@dataclass(kw_only=True)
class ImportSummary:
    """Its field names are the keys that `stormdesk import --json` prints."""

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
        return joined(
            f"{so_many(self.added, self.kind)} added",
            f"{self.updated:,} updated",
            f"{self.unchanged:,} unchanged",
            f"{self.matched:,} matched to typed calls" if self.matched else "",
            f"{counted(len(self.skipped), 'row')} NOT taken" if self.skipped else "",
        )

    def findings(self) -> list[str]:
        """What else is worth knowing, apart from the warnings and the rows not taken."""
        repeats = [f"{each.number} of {some(each.of, 2)}" for each in self.possible_repeats]
        lines = [
            self.date_order,
            *self.remarks,
            self.untriaged and f"{counted(self.untriaged, 'open call')} could not be ranked: see the top of the stack.",
            self.units_added and f"Units added to the roster: {some(self.units_added, 8)}.",
            repeats and f"{counted(len(repeats), 'possible repeat')}: {some(repeats, 8)}.",
            *(
                f"Call {each.number} looks like typed call {each.of[0]}. If it is: match {each.number} {each.of[0]}"
                for each in self.possible_matches
            ),
        ]
        return [line for line in lines if isinstance(line, str) and line]
