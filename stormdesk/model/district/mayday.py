"""A Mayday as it stands."""

from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.ledger import TWIN
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Marks, marks_in

DETAILS = ("location", "identification", "problem", "survival")  # the headings under which a Mayday is taken down


class Mayday(Struct, frozen=True):
    """A firefighter's call for help, and all that has been recorded of it."""

    id: str
    number: str
    declared: datetime
    marks: Marks

    @property
    def label(self) -> str:
        if self.number == "1":
            return "Mayday"
        return f"Mayday {self.number}"

    @property
    def call(self) -> str:
        """The id of its call, once that is known."""
        link = self.marks.last(MarkKind.LINKED)
        return link.ref if link else ""

    @property
    def unit(self) -> str:
        """The unit that was last said to be in trouble."""
        for mark in reversed(self.marks.of(MarkKind.DECLARED, MarkKind.DETAIL)):
            if mark.unit:
                return mark.unit
        return ""

    @property
    def details(self) -> dict[str, str]:
        """The latest words under each of the four headings."""
        details = dict.fromkeys(DETAILS, "")
        for mark in self.marks.of(MarkKind.DETAIL):
            if mark.ref in DETAILS:
                details[mark.ref] = mark.text
        return details

    @property
    def heard(self) -> list[str]:
        """What was taken down under none of the four headings."""
        marks = self.marks.of(MarkKind.DECLARED, MarkKind.DETAIL)
        return [mark.text for mark in marks if mark.text and mark.ref not in DETAILS]

    @property
    def ended(self) -> datetime | None:
        end = self.marks.last(MarkKind.ENDED)
        return end.at if end else None


def fold_mayday(mayday_id: str, entries: list[Entry]) -> Mayday | None:
    """The Mayday, or None until it has been declared."""
    marks = marks_in(story_order(entries))
    declared = marks.last(MarkKind.DECLARED)
    if not declared:
        return None
    return Mayday(id=mayday_id, number=declared.ref, declared=declared.at, marks=marks)


def with_distinct_numbers(maydays: Iterable[Mayday]) -> dict[str, Mayday]:
    """The Maydays by id, the oldest first. Of two that two stations both numbered 1, the later is 1001."""
    by_id: dict[str, Mayday] = {}
    numbers_used: set[str] = set()
    for mayday in sorted(maydays, key=lambda mayday: (mayday.declared, mayday.number, mayday.id)):
        number = mayday.number
        while number in numbers_used:
            given = int(number) if number.isdecimal() else 0
            number = str(TWIN + given)
        numbers_used.add(number)
        by_id[mayday.id] = replace(mayday, number=number)
    return by_id
