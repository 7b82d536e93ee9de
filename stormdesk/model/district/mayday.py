"""A Mayday as it stands."""

from datetime import datetime

from msgspec import Struct

from stormdesk.model.entry import Entry, story_order
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Marks, marks_in

DETAILS = ("location", "identification", "problem", "survival")


class Mayday(Struct, frozen=True):
    id: str
    number: str
    declared: datetime
    marks: Marks

    @property
    def label(self) -> str:
        return "Mayday" if self.number == "1" else f"Mayday {self.number}"

    @property
    def call(self) -> str:
        """The id of its call, once that is known."""
        return mark.ref if (mark := self.marks.last(MarkKind.LINKED)) else ""

    @property
    def unit(self) -> str:
        return next(
            (mark.unit for mark in reversed(self.marks.of(MarkKind.DECLARED, MarkKind.DETAIL)) if mark.unit), ""
        )

    @property
    def details(self) -> dict[str, str]:
        return dict.fromkeys(DETAILS, "") | {m.ref: m.text for m in self.marks.of(MarkKind.DETAIL) if m.ref in DETAILS}

    @property
    def heard(self) -> list[str]:
        """What was taken down under none of the four headings."""
        return [m.text for m in self.marks.of(MarkKind.DECLARED, MarkKind.DETAIL) if m.text and m.ref not in DETAILS]

    @property
    def ended(self) -> datetime | None:
        return mark.at if (mark := self.marks.last(MarkKind.ENDED)) else None


def fold_mayday(mayday_id: str, entries: list[Entry]) -> Mayday | None:
    marks = marks_in(story_order(entries))
    declared = marks.last(MarkKind.DECLARED)
    return Mayday(mayday_id, declared.ref, declared.at, marks) if declared else None
