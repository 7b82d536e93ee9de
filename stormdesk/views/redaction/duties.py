"""The private operation's duties, in public words.

Whether a duty was owed often turns on words that are withheld. Worked out again from the public entries, some would
go missing, and the public copy would show a better night than there was.
"""

from datetime import datetime, timedelta
from functools import partial

from msgspec.structs import replace

from stormdesk.model.facts import Subject
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.duty import Blanks, Duty
from stormdesk.rules.duties.incidents.families import PRIVATE_BLANKS
from stormdesk.rules.duties.lines import DueLine
from stormdesk.rules.review.calldown import UNMARKED
from stormdesk.views.redaction import fields
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.wording import withheld, without_phones

# The details of a duty that are names, and those that are the product's own words. Any other may quote what was
# typed, and is shown only if it is a plain phrase.
_NAMES = ("party", "unit", "units", "hospital", "names", "warning")
_STOCK = ("news", "ring", "number", "which", "lack", "patients", "parties", "category", "basis", "began", UNMARKED)
_OF_THE_WEATHER = ("until", "doubt")


class PublicDuties:
    """A stand-in for the Due list in a public report."""

    def __init__(self, shown: Operation, known: Known) -> None:
        self._shown = shown
        self._known = known
        self._worder = partial(blanks_for, shown)

    def of(self, about: Subject) -> list[Duty]:
        return [self.reworded(duty) for duty in self._known.board.due.of(about)]

    def lines(self, now: datetime, ahead: timedelta, most: int) -> list[DueLine]:
        return [self._line(line) for line in self._known.board.due.lines(now, ahead, most)]

    def _line(self, line: DueLine) -> DueLine:
        first = self.reworded(line.first)
        text = first.words
        if line.count != 1:
            text += f" (and {line.count - 1:,} more like it)"
        return replace(line, first=first, subject=first.subject, text=text)

    def reworded(self, duty: Duty) -> Duty:
        """The duty with its times as they were, and its words filled in from the public operation."""
        about = self._about(duty.about)
        return replace(
            duty,
            about=about,
            subject=self._name(duty.subject),
            dismissed=withheld(duty.dismissed),
            covers=(),
            values={},
            wording=without_phones(duty.wording),
            template="",
            blanks=Blanks(self._worder, about, self._shown.policy),
            own_details=tuple((key, self._detail(key, text)) for key, text in duty.own_details),
        )

    def _about(self, about: Subject) -> Subject:
        """A unit goes by its name, which may have been masked."""
        sort, key = about
        units = self._known.op.units
        if sort == "unit" and key in units:
            return "unit", key_of(self._name(units[key].name))
        return about

    def _name(self, text: str) -> str:
        return fields.name(text, None, self._known)

    def _detail(self, key: str, text: str) -> str:
        if key in PRIVATE_BLANKS:
            return withheld(text)
        if key in _STOCK or key in _OF_THE_WEATHER:
            return text
        if key in _NAMES:
            return self._name(text)
        if key == "patient":
            number, _, _ = text.partition(" (tag")
            return number
        return fields.phrase(text, None, self._known)
