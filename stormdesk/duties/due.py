"""The Due list: unmet duties, kept in order so that looking costs no more as the storm grows."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from stormdesk.casualty.situation import Casualties
from stormdesk.duties.duty import Duty, fill
from stormdesk.duties.rules import RULES, duties_of, subjects
from stormdesk.model.facts import DutyAnswered, Subject
from stormdesk.model.operation import Change, Operation
from stormdesk.model.phrases import some
from stormdesk.storm.ordered import Ordered

_AFTER_ANY_KEY = "\U0010ffff"


@dataclass(frozen=True)
class DueLine:
    """One duty, or several alike ones of which `first` is the most overdue."""

    first: Duty
    count: int
    subject: str
    text: str
    life_safety: bool

    @property
    def key(self) -> str:
        return self.first.key if self.count == 1 else self.first.rule


class DueList:
    def __init__(self, op: Operation, casualties: Casualties) -> None:
        self._op, self._casualties = op, casualties
        self._answers = op.answers
        self._duties: dict[str, Duty] = {}
        self._keys: dict[Subject, list[str]] = {}
        self._unmet = {name: Ordered() for name in RULES}
        self._compute(subjects(op))

    def update(self, change: Change, casualties: Casualties) -> None:
        touched = {*(("call", each) for each in change.calls), *(("unit", each) for each in change.units)}
        if casualties is not self._casualties:
            self._casualties = casualties
            touched.update(("incident", each) for each in (*self._op.incidents, *change.incidents))
        if self._op.answers is not self._answers:
            keys = self._answers.keys() | self._op.answers.keys()
            touched.update(self._duties[key].about for key in keys if key in self._duties)
            self._answers = self._op.answers
        self._compute(touched)

    def of(self, about: Subject) -> list[Duty]:
        """One call's or unit's unmet duties, due yet or not."""
        return [duty for key in self._keys.get(about, ()) if not (duty := self._duties[key]).met]

    def lines(self, now: datetime, ahead: timedelta = timedelta(), most: int | None = None) -> list[DueLine]:
        """What is due within `ahead` of now, most urgent first. A rule with over `most` has the rest on one line."""
        lines: list[DueLine] = []
        for rule, unmet in self._unmet.items():
            policy = self._op.policy.duties.get(rule)
            if policy is None or (self._snoozed_until(rule) or now) > now:
                continue
            overdue = unmet.place_for((now, _AFTER_ANY_KEY))
            count = overdue if policy.grouped else unmet.place_for((now + ahead, _AFTER_ANY_KEY))
            if policy.grouped or (most is not None and count > most):
                # The first party to notify keeps a line of its own, so that its number is in view.
                single = 0 if policy.grouped or not most else most - 1 if policy.life_safety else int(rule == "notify")
                lines += [self._line(rule, place, place + 1) for place in range(min(single, count))]
                last = overdue if overdue > single else count
                lines += [self._line(rule, single, last)] if last > single else []
            else:
                lines += [self._line(rule, place, place + 1) for place in range(count)]
        order = list(RULES)
        return sorted(
            lines,
            key=lambda line: (
                line.first.due > now,
                order.index(line.first.rule) if line.life_safety else len(order),
                line.first.due,
            ),
        )

    def _line(self, rule: str, start: int, end: int) -> DueLine:
        policy, unmet = self._op.policy.duties[rule], self._unmet[rule]
        first, count = self._duties[unmet[start]], end - start
        if count == 1:
            return DueLine(first, 1, first.subject, first.words, policy.life_safety)
        names = [self._duties[unmet[place]].subject for place in range(start, min(end, start + 6))]
        subject = some(names + [""] * (count - len(names)), 6)
        amount = f"{count:,} more" if start else f"{count:,}"
        text = fill(policy.group_words or f"{rule}: $count", {"count": amount, "subjects": subject})
        return DueLine(first, count, subject, text, policy.life_safety)

    def _compute(self, touched: Iterable[Subject]) -> None:
        for about in touched:
            for key in self._keys.pop(about, ()):
                self._unmet[self._duties.pop(key).rule].put(key, None)
            duties = {duty.key: duty for duty in duties_of(about, self._op, self._casualties)}
            self._duties.update(duties)
            if duties:
                self._keys[about] = list(duties)
            for key, duty in duties.items():
                if not duty.met:
                    self._unmet[duty.rule].put(key, (max(duty.due, self._snoozed_until(key) or duty.due), key))

    def _snoozed_until(self, key: str) -> datetime | None:
        answer = self._op.answers.get(key)
        return answer.fact.until if answer and isinstance(answer.fact, DutyAnswered) else None
