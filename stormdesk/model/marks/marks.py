"""The marks on a call, a unit, a Mayday or the district as they stand. Duties are computed from them."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry
from stormdesk.model.marks.facts import Marked, MarkKind
from stormdesk.model.units.facts import UnitHeard


class Mark(Struct, frozen=True, gc=False):
    """One small timed fact of a dispatch procedure."""

    id: str  # its entry's
    at: datetime
    what: str  # a MarkKind, which decides what the other fields mean
    text: str = ""
    unit: str = ""
    ref: str = ""
    covers: tuple[str, ...] = ()


class Marks(tuple[Mark, ...]):
    """One subject's marks, in the order they happened."""

    __slots__ = ()

    def of(self, *kinds: str) -> list[Mark]:
        if not self:  # as for most calls, each of which is asked many times
            return []
        return [mark for mark in self if mark.what in kinds]

    def last(self, *kinds: str) -> Mark | None:
        for mark in reversed(self):
            if mark.what in kinds:
                return mark
        return None

    def text(self, kind: str) -> str:
        """The text of the last mark of this kind. Empty if there is none."""
        mark = self.last(kind)
        return mark.text if mark else ""


NO_MARKS = Marks()


def marks_in(story: Iterable[Entry]) -> Marks:
    """The marks among some entries, which are in the order they happened."""
    marks: list[Mark] = []
    for entry in story:
        fact = entry.fact
        if isinstance(fact, Marked):
            covers = getattr(fact, "covers", ())  # a Mayday's marks have none
            marks.append(Mark(entry.id, entry.at, fact.what, fact.text, fact.unit, fact.ref, covers))
        elif marks and isinstance(fact, UnitHeard):
            # Once a unit has a mark, hearing from it is one too, so that the two keep their order within a second.
            marks.append(Mark(entry.id, entry.at, MarkKind.HEARD))
    return Marks(marks) if marks else NO_MARKS
