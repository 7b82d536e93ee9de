"""Marks: the small timed facts of a procedure, which duties are computed from."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.units.facts import UnitHeard


class Mark(Struct, frozen=True, gc=False):
    id: str  # its entry's
    at: datetime
    what: str
    text: str = ""
    unit: str = ""
    ref: str = ""
    covers: tuple[str, ...] = ()


class Marks(tuple[Mark, ...]):
    """In the order they happened."""

    __slots__ = ()

    def of(self, *whats: str) -> list[Mark]:
        return [mark for mark in self if mark.what in whats]

    def last(self, *whats: str) -> Mark | None:
        return next((mark for mark in reversed(self) if mark.what in whats), None)

    def text(self, what: str) -> str:
        return mark.text if (mark := self.last(what)) else ""


NO_MARKS = Marks()


def marks_in(story: Iterable[Entry]) -> Marks:
    """Once a unit has a mark, hearing from it is one too, so that the two keep their order within a second."""
    found: list[Mark] = []
    for entry in story:
        if isinstance(fact := entry.fact, Marked):
            found.append(
                Mark(entry.id, entry.at, fact.what, fact.text, fact.unit, fact.ref, getattr(fact, "covers", ()))
            )
        elif found and isinstance(fact, UnitHeard):
            found.append(Mark(entry.id, entry.at, MarkKind.HEARD))
    return Marks(found) if found else NO_MARKS
