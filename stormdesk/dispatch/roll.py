"""The accountability roll of the units on a call."""

from datetime import datetime
from typing import NamedTuple

from stormdesk.model.call import Call
from stormdesk.model.dispatch_facts import What
from stormdesk.model.ids import key_of
from stormdesk.model.marks import Mark
from stormdesk.model.operation import Operation


class Answer(NamedTuple):
    unit: str
    mark: Mark | None  # its latest report
    expected: bool  # false for a unit sent after the roll was called

    @property
    def accounted(self) -> bool:
        return bool(self.mark and self.mark.what == What.ACCOUNTED)

    @property
    def missing(self) -> bool:
        return bool(self.mark and self.mark.what == What.MISSING)


def called_at(mark: Mark, op: Operation) -> datetime:
    return mayday.declared if (mayday := op.maydays.get(mark.ref)) else mark.at


def roll(call: Call, since: datetime, until: datetime | None = None) -> list[Answer]:
    """A unit that was there when it was called stays on it, even if it has since been cleared. A member reported
    missing before it was called is still missing."""
    every = [m for m in call.marks.of(What.ACCOUNTED, What.MISSING) if not (until and m.at > until)]
    earlier = {key_of(mark.unit): mark for mark in every if mark.at < since}
    reports = [*(m for m in earlier.values() if m.what == What.MISSING), *(m for m in every if since <= m.at)]
    missing = {key_of(mark.unit) for mark in reports if mark.what == What.MISSING}
    answers: dict[str, Answer] = {}
    for each in call.assignments:
        there = each.since <= since and not (each.ended and (each.ended <= since or not each.onscene))
        if each.begun and each.unit and (there or each.working or key_of(each.unit) in missing):
            key = key_of(each.unit)
            own = [mark for mark in reports if key_of(mark.unit) == key] or [mark for mark in reports if not mark.unit]
            answers[key] = Answer(
                each.unit, own[-1] if own else None, there or (key in answers and answers[key].expected)
            )
    return list(answers.values())


def outstanding(answers: list[Answer]) -> list[str]:
    missing = [f"{each.unit} (member MISSING)" for each in answers if each.missing]
    return missing + [each.unit for each in answers if each.expected and each.mark is None]


def completed(answers: list[Answer]) -> datetime | None:
    times = [each.mark.at for each in answers if each.mark and (each.expected or each.missing)]
    return max(times) if times and not outstanding(answers) else None
