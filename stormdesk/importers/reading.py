"""The result of reading a table: its records, and everything a person should know about how they were read."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from msgspec import Struct

from stormdesk.model.phrases import some

T = TypeVar("T")
Progress = Callable[[float], None] | None  # is told the fraction done


@dataclass(frozen=True)
class Skipped:
    """A row that was not taken, and why."""

    line: int
    cause: str


@dataclass(frozen=True)
class Reading(Generic[T]):
    """The records read from one table, with its skipped rows and warnings."""

    records: list[T]
    rows: int  # in the file, taken or not
    mapping: dict[str, str]  # the header of the column that each field was read from
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    date_order: str = ""  # a sentence on whether dates were read day first or month first


class LeftOut(Struct, frozen=True):
    """A part of a row that could not be used, although the rest was."""

    what: str  # the subject of a sentence, such as "Hours with no units"
    value: str


class Doubts:
    """A collector of warnings about rows, which gives one sentence for a fault that is on a thousand lines."""

    def __init__(self) -> None:
        self._values_by_line: dict[str, dict[int, str]] = defaultdict(dict)  # for each warning
        self.left_out: list[LeftOut] = []

    def add(self, warning: str, line: int, value: str = "") -> None:
        self._values_by_line[warning].setdefault(line, value)

    def leave_out(self, what: str, line: int, value: str, *, plural: bool = False) -> None:
        """Warns that a part of a row was not used."""
        self.left_out.append(LeftOut(what, value))
        verb = "were" if plural else "was"
        self.add(f"{what} {verb} left out", line, value)

    def has(self, warning: str, line: int) -> bool:
        return line in self._values_by_line.get(warning, ())

    def sentences(self) -> list[str]:
        return [f"{warning}: {_lines_text(values)}." for warning, values in self._values_by_line.items()]


def _lines_text(values_by_line: dict[int, str]) -> str:
    lines = []
    for line, value in sorted(values_by_line.items()):
        lines.append(f'{line} ("{value}")' if value else str(line))
    noun = "lines" if len(lines) > 1 else "line"
    return f"{noun} {some(lines, 8)}"
