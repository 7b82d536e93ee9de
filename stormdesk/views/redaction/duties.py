"""The private operation's duties, in public words.

Whether a duty was owed often turns on words that are withheld. Worked out again from the public entries, some would
go missing, and the public copy would show a better night than there was.
"""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from msgspec import structs

from stormdesk.model.facts import Subject
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.due import DueLine
from stormdesk.rules.duties.duty import Blanks, Duty
from stormdesk.rules.review.calldown import UNMARKED
from stormdesk.views.redaction import fields
from stormdesk.views.redaction.known import Known
from stormdesk.views.redaction.wording import withheld, without_phones

# Any other detail may quote what was typed, and is shown only if it is a plain phrase.
_NAMES = ("party", "unit", "units", "hospital", "names")
_STOCK = ("news", "ring", "number", "which", "lack", "patients", "parties", "category", "basis", "began", UNMARKED)


class PublicDuties:
    """It stands in for the Due list in a public report."""

    def __init__(self, shown: Operation, known: Known) -> None:
        self._shown, self._known = shown, known
        self._worder = partial(blanks_for, shown)

    def of(self, about: Subject) -> list[Duty]:
        return [self.reworded(each) for each in self._known.board.due.of(about)]

    def lines(self, now: datetime, ahead: timedelta, most: int) -> list[DueLine]:
        return [self._line(each) for each in self._known.board.due.lines(now, ahead, most)]

    def _line(self, line: DueLine) -> DueLine:
        first = self.reworded(line.first)
        text = first.words if line.count == 1 else f"{first.words} (and {line.count - 1:,} more like it)"
        return replace(line, first=first, subject=first.subject, text=text)

    def reworded(self, duty: Duty) -> Duty:
        return structs.replace(
            duty,
            about=self._about(duty.about),
            subject=self._name(duty.subject),
            dismissed=withheld(duty.dismissed),
            covers=(),
            values={},
            wording=without_phones(duty.wording),
            template="",
            blanks=Blanks(self._worder, self._about(duty.about), self._shown.policy),
            own_details=tuple((key, self._detail(key, text)) for key, text in duty.own_details),
        )

    def _about(self, about: Subject) -> Subject:
        """A unit goes by its name, which may have been masked."""
        unit = self._known.op.units.get(about[1]) if about[0] == "unit" else None
        return ("unit", key_of(self._name(unit.name))) if unit else about

    def _name(self, text: str) -> str:
        return fields.name(text, None, self._known)

    def _detail(self, key: str, text: str) -> str:
        if key in _STOCK:
            return text
        if key in _NAMES:
            return self._name(text)
        if key == "patient":
            return text.partition(" (tag")[0]
        return fields.phrase(text, None, self._known)
