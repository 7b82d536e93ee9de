"""What came of reading a table: the records, and everything a person should know about how they were read."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from stormdesk.model.phrases import some

T = TypeVar("T")
Progress = Callable[[float], None] | None


@dataclass(frozen=True)
class Skipped:
    line: int
    cause: str


@dataclass(frozen=True)
class Reading(Generic[T]):
    records: list[T]
    rows: int
    mapping: dict[str, str]  # field to column, as used
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    date_order: str = ""


class Doubts:
    """Warnings gathered by kind, so that a fault on a thousand lines is one sentence."""

    def __init__(self) -> None:
        self._places: dict[str, dict[int, str]] = defaultdict(dict)

    def add(self, what: str, line: int, value: str = "") -> None:
        self._places[what].setdefault(line, value)

    def has(self, what: str, line: int) -> bool:
        return line in self._places.get(what, ())

    def sentences(self) -> list[str]:
        return [f"{what}: {_lines(places)}." for what, places in self._places.items()]


def _lines(places: dict[int, str]) -> str:
    named = [f'{line} ("{value}")' if value else str(line) for line, value in sorted(places.items())]
    return f"line{'s' if len(named) > 1 else ''} {some(named, 8)}"
