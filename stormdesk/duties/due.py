"""The Due list: unmet duties, kept in order so that looking costs no more as the storm grows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from stormdesk.casualty.situation import Casualties
from stormdesk.dispatch.radio import fill
from stormdesk.duties.clashes import CLOCKS, PATIENTS
from stormdesk.duties.duty import DONE, MAYDAY, Duty, Urgency
from stormdesk.duties.rules import RULES, duties_of, subjects
from stormdesk.model.dispatch_facts import POSTURE, What
from stormdesk.model.facts import DutyAnswered, Subject
from stormdesk.model.operation import Change, Operation
from stormdesk.model.phrases import some
from stormdesk.storm.ordered import Ordered

_AFTER_ANY_KEY = "\U0010ffff"
_URGENCY = {name: place for place, name in enumerate(RULES)}
Heap = tuple[str, str]  # a rule, and a group within it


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
        return self.first.key if self.count == 1 else heap_key(self.first.kind, self.first.group)


def heap_key(kind: str, group: str) -> str:
    return f"{kind}/{group}" if group else kind


class DueList:
    def __init__(self, op: Operation, casualties: Casualties) -> None:
        self._op, self._casualties = op, casualties
        self._answers = op.answers
        self._duties: dict[str, Duty] = {}
        self._keys: dict[Subject, list[str]] = {}
        self._unmet: dict[Heap, Ordered] = {}
        self._expiring, self._now = Ordered(), datetime.min.replace(tzinfo=UTC)
        self._in_doubt: set[Subject] = set()  # worked out while an entry that bears on them had not arrived
        self._days: list[Subject] = []
        self._followers: dict[str, set[str]] = {}  # the calls whose duties turn on another call
        self._channelled, self._in_mayday = set(op.channels), set(op.mayday_calls())
        self._types = {key: unit.type for key, unit in op.units.items()}
        self._on_air = self._on_air_of(op.units)
        self._compute(subjects(op))

    def update(self, change: Change, casualties: Casualties) -> None:
        touched = {
            *(("call", each) for each in self._calls_touched(change)),
            *(("unit", each) for each in change.units),
        }
        touched.update(self._days, (("mayday", each) for each in (*self._op.maydays, *change.maydays)))
        recalls = (self._op.canonical(mark.ref) for mark in self._op.posture.marks.of(What.RECALL))
        if change.posture or any(("call", each) in touched for each in recalls):  # a recall's script reads its call
            touched.add(POSTURE)
        touched |= {CLOCKS, *self._in_doubt, *([PATIENTS] if change.posture or change.casualty else ())}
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

    def find(self, key: str) -> Duty | None:
        return self._duties.get(key)

    def members(self, line: DueLine) -> list[Duty]:
        unmet = self._unmet.get((line.first.kind, line.first.group))
        start = unmet.place_of(line.first.key) if unmet else None
        if unmet is None or start is None:
            return []
        return [self._duties[key[-1]] for key in unmet.keys[start : start + line.count]]

    def lines(self, now: datetime, ahead: timedelta = timedelta(), most: int | None = None) -> list[DueLine]:
        """What is due within `ahead` of now, most urgent first. A rule with over `most` has the rest on one line."""
        self._move_to(now)
        lines = [
            line for heap in self._unmet if not self._snoozed(heap, now) for line in self._lines(heap, now, ahead, most)
        ]
        return sorted(lines, key=lambda line: _place(line.first, now))

    def in_order(self, duties: Iterable[Duty], now: datetime) -> list[Duty]:
        """As the list has them, and then any that it does not show now. It costs nothing for the rest of the list."""
        self._move_to(now)

        def hidden(duty: Duty) -> bool:
            heap = duty.kind, duty.group
            key = self._unmet[heap].key_of(duty.key) if heap in self._unmet else None
            return key is None or key > (now, _AFTER_ANY_KEY) or self._snoozed(heap, now)

        return sorted(duties, key=lambda duty: (True,) if hidden(duty) else (False, _place(duty, now)))

    def _lines(self, heap: Heap, now: datetime, ahead: timedelta, most: int | None) -> Iterator[DueLine]:
        unmet, rule = self._unmet[heap], RULES[heap[0]]
        policy = self._duties[unmet[0]].policy
        overdue = unmet.place_for((now, _AFTER_ANY_KEY))
        soon = len(unmet) if ahead and rule.counts_down else unmet.place_for((now + ahead, _AFTER_ANY_KEY))
        count = overdue if policy.grouped else soon
        most = 1 if most and heap[1] else most  # one telephone call deals with them all
        if policy.grouped or (most is not None and count > most):
            # The first party to call down keeps a line of its own, so that its number is in view.
            single = (
                0 if policy.grouped or not most else most - 1 if policy.life_safety else int(rule.name == "call-down")
            )
            yield from (self._line(unmet, place, place + 1) for place in range(min(single, count)))
            if (last := overdue if overdue > single else count) > single:
                yield self._line(unmet, single, last)
        else:
            yield from (self._line(unmet, place, place + 1) for place in range(count))

    def _line(self, unmet: Ordered, start: int, end: int) -> DueLine:
        first, count = self._duties[unmet[start]], end - start
        if count == 1:
            return DueLine(first, 1, first.subject, first.words, first.life_safety)
        names = [self._duties[unmet[place]].subject for place in range(start, min(end, start + 6))]
        subject = some(names + [""] * (count - 6), 6) if count > 6 else ", ".join(dict.fromkeys(names))
        amount = f"{count:,} more" if start else f"{count:,}"
        words = first.policy.group_words or f"{first.rule}, $count: $subjects"
        text = fill(words, {**first.details, "count": amount, "subjects": subject})
        return DueLine(first, count, subject, text, first.life_safety)

    def _calls_touched(self, change: Change) -> set[str]:
        """With those whose duties read what changed: a repeat's first call, a unit's call, a channel's other user."""
        op, calls = self._op, set(change.calls)
        for call_id in change.calls:
            calls |= self._followers.get(call_id, set())
            if (call := op.calls.get(call_id)) and call.repeat_of:
                calls.add(op.head(call).id)
            if op.ledger.causes.forked:
                calls |= (op.typed_near(call) if call else set()) | {
                    self._duties[key].about[1] for key in self._unmet.get(("clash-repeat", ""), ())
                }
        before, self._in_mayday = self._in_mayday, set(op.mayday_calls())
        calls |= before ^ self._in_mayday
        on_air = self._on_air_of(change.units)
        listening = any(marks != self._on_air.get(key, []) for key, marks in on_air.items())
        self._on_air |= on_air
        units = op.units.values() if listening else filter(None, map(op.units.get, change.units))
        calls.update(unit.current.call for unit in units if unit.current)
        calls.update(each.call for key in self._retyped(change) for each in op.assignments_of(key))
        if not change.calls.isdisjoint(self._channelled | op.channels.keys()):
            self._channelled = set(op.channels)
            calls |= self._channelled
        return calls

    def _retyped(self, change: Change) -> list[str]:
        """What a unit's earlier calls are owed, such as a run number, turns on its type."""
        types = {key: unit.type if (unit := self._op.units.get(key)) else "" for key in change.units}
        retyped = [key for key, kind in types.items() if kind != self._types.get(key, "")]
        self._types |= types
        return retyped

    def _on_air_of(self, keys: Iterable[str]) -> dict[str, list[object]]:
        """Anyone coming on the air answers a tone, so a change here bears on every active call."""
        return {key: [*unit.marks.of(What.ON_AIR)] if (unit := self._op.units.get(key)) else [] for key in keys}

    def _move_to(self, now: datetime) -> None:
        """The clock may also go back, so what has expired is only set aside."""
        before, self._now = self._now, now
        start, end = (self._expiring.place_for((at, _AFTER_ANY_KEY)) for at in sorted((before, now)))
        for key in self._expiring.keys[start:end]:
            self._list(self._duties[key[-1]])
        today = now.astimezone(self._op.zone).date()
        days = [("day", (today - timedelta(days=back)).isoformat()) for back in (0, 1)]
        if days != self._days:
            for about in self._days:
                self._forget(about)
            self._days = days
            self._compute(days)

    def _compute(self, touched: Iterable[Subject]) -> None:
        for about in touched:
            self._forget(about)
            doubts = self._op.ledger.causes.doubts
            duties = {duty.key: duty for duty in duties_of(about, self._op, self._casualties)}
            (self._in_doubt.discard if self._op.ledger.causes.doubts == doubts else self._in_doubt.add)(about)
            self._duties.update(duties)
            if duties:
                self._keys[about] = list(duties)
            for duty in duties.values():
                self._list(duty)
                self._expiring.put(duty.key, (duty.expires, duty.key) if duty.expires else None)
            if about[0] == "call" and (call := self._op.calls.get(about[1])):
                for mark in call.marks.of(What.SECOND_MEDICAL):
                    self._followers.setdefault(self._op.canonical(mark.ref), set()).add(call.id)

    def _forget(self, about: Subject) -> None:
        for key in self._keys.pop(about, ()):
            self._put(self._duties.pop(key), None)
            self._expiring.put(key, None)

    def _list(self, duty: Duty) -> None:
        over = duty.met or (duty.expires and duty.expires <= self._now)
        snoozed = None if duty.firm else self._snoozed_until(duty.key)  # a Mayday makes firm what was not
        self._put(duty, None if over else max(duty.due, snoozed or duty.due))

    def _put(self, duty: Duty, due: datetime | None) -> None:
        heap = duty.kind, duty.group
        unmet = self._unmet.get(heap) or self._unmet.setdefault(heap, Ordered())
        unmet.put(duty.key, (due, duty.key) if due else None)
        if not unmet:
            del self._unmet[heap]

    def _snoozed(self, heap: Heap, now: datetime) -> bool:
        first = self._duties[self._unmet[heap][0]]
        names = () if first.firm else (first.rule, first.kind, heap_key(*heap))
        return any((self._snoozed_until(name) or now) > now for name in names)

    def _snoozed_until(self, key: str) -> datetime | None:
        answer = self._op.answers.get(key)
        return answer.fact.until if answer and isinstance(answer.fact, DutyAnswered) else None


def _place(duty: Duty, now: datetime) -> tuple[datetime, tuple[int, ...], datetime, int, str]:
    """What is due by its rank, then what is coming by its time. Ties never change places."""
    return max(duty.due, now), _rank(duty), duty.due, _URGENCY[duty.kind], duty.key


def _rank(duty: Duty) -> tuple[int, ...]:
    """Life safety, in which the help that a Mayday needs yields only to urgent traffic. Then a dispatch that the units
    have yet to hear, what cannot be put off, whatever else is to be said or sent now, and the rest."""
    if duty.life_safety:
        urgency = Urgency.MAYDAY_HELP if duty.group == MAYDAY else RULES[duty.kind].urgency
        return 0, urgency, _URGENCY[duty.kind]
    return 1, duty.kind != "dispatch-script", not duty.firm, duty.command not in (DONE, "dispatch")
