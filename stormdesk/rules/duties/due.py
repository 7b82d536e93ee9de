"""The Due list: unmet duties, kept in order so that looking costs no more as the storm grows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import islice
from operator import is_, itemgetter
from string import ascii_uppercase
from sys import maxsize
from typing import NamedTuple

from stormdesk.model.facts import Subject
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.operation import Change, Operation
from stormdesk.model.policy.policy import DutyPolicy, Policy
from stormdesk.model.recording import WHOLE, Part
from stormdesk.model.watch import Watch
from stormdesk.rules.casualty.situation import Casualties
from stormdesk.rules.dispatch.radio import fill
from stormdesk.rules.dispatch.sorted_ids import Ordered, SortKey
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.district.clocks import out_of_step
from stormdesk.rules.duties.duty import DONE, MAYDAY, Duty, Urgency
from stormdesk.rules.duties.registry import RULES, duties_of, subjects, tables

_URGENCY = {name: place for place, name in enumerate(RULES)}
_LAST = maxsize  # after any duty's place among those due at one time
_CASUALTIES: Part = ("casualties", WHOLE, WHOLE)
_MOST_NAMED = 6


class Heap(NamedTuple):
    """The duties that may share a line."""

    kind: str
    group: str
    incident: str  # each incident has lines of its own


@dataclass(frozen=True)
class DueLine:
    """One duty, or several alike ones of which `first` is the most overdue."""

    first: Duty
    count: int
    subject: str
    text: str
    life_safety: bool
    apart: tuple[str, ...] = ()  # the keys of the alike ones that have lines of their own

    @property
    def key(self) -> str:
        return self.first.key if self.count == 1 else "/".join(filter(None, _heap_of(self.first)))


def heap_key(kind: str, group: str) -> str:
    return f"{kind}/{group}" if group else kind


class DueList:
    """A subject's duties are worked out again when anything that they read has changed, and only then."""

    def __init__(self, op: Operation, casualties: Casualties) -> None:
        self._op, self._casualties = op, casualties
        self._watch = Watch(op)
        self._worder = partial(_worded, self._watch)
        self._duties: dict[str, Duty] = {}
        self._shown: dict[str, DueLine] = {}  # the duties that have had a line of their own
        self._grouped: dict[
            Heap, tuple[list[Duty], DueLine | None]
        ] = {}  # each heap's last shared line, and its duties
        self._keys: dict[Subject, list[str]] = {}
        self._unmet: dict[Heap, Ordered] = {}
        self._expiring, self._now = Ordered(), datetime.min.replace(tzinfo=UTC)
        self._times: list[Subject] = []  # the subjects that follow the clock
        self._compute(subjects(op))

    def wholly_stale(self, change: Change) -> bool:
        """Whether something that every duty reads has changed, such as the policy."""
        return self._watch.all_stale(change.written)

    def update(self, change: Change, casualties: Casualties) -> None:
        written = change.written
        if casualties is not self._casualties:
            self._casualties = casualties
            written = written | {_CASUALTIES}
        known = tables(self._op)
        stale = {
            (sort, name)
            for sort, name in self._watch.readers_of(written, known)
            if sort not in known or name in known[sort] or (sort, name) in self._keys
        }
        answered = (key for table, key, _ in written if table == "answers")
        stale.update(self._duties[key].about for key in answered if isinstance(key, str) and key in self._duties)
        self._compute(stale)

    def of(self, about: Subject) -> list[Duty]:
        """One subject's duties that are still owed, due yet or not."""
        duties = (self._duties[key] for key in self._keys.get(about, ()))
        return [duty for duty in duties if not (duty.met or duty.lapsed)]

    def of_rule(self, name: str, now: datetime) -> list[Duty]:
        """Those listed under a rule, due yet or not, snoozed or not."""
        self._move_to(now)
        heaps = (heap for heap in self._unmet if name in (heap.kind, RULES[heap.kind].shown))
        return [self._duties[key] for heap in heaps for key in self._unmet[heap]]

    def find(self, key: str) -> Duty | None:
        return self._duties.get(key)

    def members(self, line: DueLine) -> list[Duty]:
        if line.count == 1:
            return [line.first]
        unmet = self._unmet.get(_heap_of(line.first))
        start = unmet.place_of(line.first.key) if unmet else None
        if unmet is None or start is None:
            return []
        keys = (key[-1] for key in islice(unmet.keys, start, None) if key[-1] not in line.apart)
        return [self._duties[key] for key in islice(keys, line.count)]

    def lines(
        self, now: datetime, ahead: timedelta = timedelta(), most: int | None = None, in_hand: str = ""
    ) -> list[DueLine]:
        """What is due within `ahead` of now, most urgent first. A rule with over `most` has the rest on one line.

        Of duties that are worked in turn, the one whose key is `in_hand` comes first, due yet or not.
        """
        self._move_to(now)
        placed = []
        for heap, unmet in self._unmet.items():
            if self._snoozed(heap, now):
                continue
            place = _place(self._duties[unmet[0]], now)
            if RULES[heap.kind].shows_first:
                placed += [(place, line) for line in self._lines_in_turn(heap, now, ahead, most, in_hand)]
                continue
            for line in self._lines(heap, now, ahead, most):
                place = max(place, _place(line.first, now))  # "13 more" follows the lines that it is more than
                placed.append((place, line))
        return [line for _, line in sorted(placed, key=itemgetter(0))]

    def in_turn(self, about: Subject, kind: str, now: datetime) -> list[Duty]:
        """A subject's duties of one rule, in the order to work them: those that are due, and then those to come."""
        self._move_to(now)
        heaps = (heap for heap in self._unmet if heap.kind == kind)
        keys = self._by_turn((key for heap in heaps for key in self._unmet[heap].keys), now)
        return [self._duties[key] for key in keys if self._duties[key].about == about]

    def _by_turn(self, keys: Iterable[SortKey], now: datetime) -> list[str]:
        return [key[-1] for key in sorted(keys, key=lambda key: (max(key[0], now), self._duties[key[-1]].turn, key))]

    def _lines_in_turn(
        self, heap: Heap, now: datetime, ahead: timedelta, most: int | None, in_hand: str
    ) -> list[DueLine]:
        unmet = self._unmet[heap]
        keys = self._by_turn(unmet.keys[: unmet.place_for((now + ahead, _LAST))], now)
        if unmet.key_of(in_hand):
            keys = list(dict.fromkeys((in_hand, *keys)))
        if most is None or len(keys) <= most:
            return [self._single(key) for key in keys]
        overdue = {key[-1] for key in unmet.keys[: unmet.place_for((now, _LAST))]}
        rest = len(overdue - {keys[0]}) or len(keys) - 1
        return [self._single(keys[0]), self._group(unmet, rest, (keys[0],))]

    def in_order(self, duties: Iterable[Duty], now: datetime) -> list[Duty]:
        """As the list has them, and then any that it does not show now. It costs nothing for the rest of the list."""
        self._move_to(now)

        def hidden(duty: Duty) -> bool:
            heap = _heap_of(duty)
            key = self._unmet[heap].key_of(duty.key) if heap in self._unmet else None
            return key is None or key > (now, _LAST) or self._snoozed(heap, now)

        return sorted(duties, key=lambda duty: (True,) if hidden(duty) else (False, _place(duty, now)))

    def _lines(self, heap: Heap, now: datetime, ahead: timedelta, most: int | None) -> Iterator[DueLine]:
        unmet, rule = self._unmet[heap], RULES[heap.kind]
        policy = self._duties[unmet[0]].policy
        overdue = unmet.place_for((now, _LAST))
        if policy.grouped:
            count = overdue
        elif ahead and rule.counts_down:
            count = len(unmet)
        else:
            count = unmet.place_for((now + ahead, _LAST))
        if most and heap.group:  # one telephone call deals with them all
            most = 1
        if not policy.grouped and (most is None or count <= most):
            yield from (self._single(unmet[place]) for place in range(count))
            return
        own = _own_lines(unmet, policy, overdue, count, most)
        yield from map(self._single, own)
        among = overdue if overdue > len(own) else count
        if among > len(own):
            yield self._group(unmet, among - len(own), own)

    def _single(self, key: str) -> DueLine:
        if key not in self._shown:
            duty = self._duties[key]
            self._shown[key] = DueLine(duty, 1, duty.subject, duty.words, duty.life_safety)
        return self._shown[key]

    def _group(self, unmet: Ordered, count: int, apart: tuple[str, ...]) -> DueLine:
        keys = islice((key for key in unmet if key not in apart), min(count, _MOST_NAMED))
        duties = [self._duties[key] for key in keys]
        if count == 1:
            return self._single(duties[0].key)
        heap = _heap_of(duties[0])
        made_from, line = self._grouped.get(heap, ([], None))
        same = len(made_from) == len(duties) and all(map(is_, made_from, duties))
        if not (line and same and (line.count, line.apart) == (count, apart)):
            line = _grouped(duties, count, apart)
            self._grouped[heap] = duties, line
        return line

    def _move_to(self, now: datetime) -> None:
        """The clock may also go back, so what has expired is only set aside."""
        before, self._now = self._now, now
        start, end = (self._expiring.place_for((at, _LAST)) for at in sorted((before, now)))
        for key in self._expiring.keys[start:end]:
            self._list(self._duties[key[-1]])
        today = now.astimezone(self._op.zone).date()
        times = [("day", (today - timedelta(days=back)).isoformat()) for back in (0, 1)]
        times += out_of_step(self._op, now)
        if times != self._times:
            for about in self._times:
                self._forget(about)
            self._times = times
            self._compute(times)

    def _compute(self, touched: Iterable[Subject]) -> None:
        casualties = self._watch.whole(self._casualties, _CASUALTIES)
        for about in touched:
            self._forget(about)
            with self._watch.reading_for(about) as op:
                found = duties_of(about, op, casualties, worder=self._worder, answers=self._op.answers)
                duties = {duty.key: duty for duty in found}
            self._duties.update(duties)
            if duties:
                self._keys[about] = list(duties)
            for duty in duties.values():
                self._list(duty)
                self._expiring.put(duty.key, (duty.expires, 0, duty.key) if duty.expires else None)

    def _forget(self, about: Subject) -> None:
        self._watch.forget(about)
        for key in self._keys.pop(about, ()):
            self._put(self._duties.pop(key), None)
            self._expiring.put(key, None)
            self._shown.pop(key, None)

    def _list(self, duty: Duty) -> None:
        over = duty.met or duty.lapsed or (duty.expires and duty.expires <= self._now)
        # A duty may become firm after it was snoozed, as a short response does when a Mayday is declared.
        snoozed = None if duty.firm else self._snoozed_until(duty.key)
        self._put(duty, None if over else max(duty.due, snoozed or duty.due))

    def _put(self, duty: Duty, due: datetime | None) -> None:
        heap = _heap_of(duty)
        unmet = self._unmet.get(heap) or self._unmet.setdefault(heap, Ordered())
        unmet.put(duty.key, (due, _serial(duty), duty.key) if due else None)
        if not unmet:
            del self._unmet[heap]

    def _snoozed(self, heap: Heap, now: datetime) -> bool:
        first = self._duties[self._unmet[heap][0]]
        names = () if first.firm else (first.rule, first.kind, heap_key(heap.kind, heap.group))
        return any((self._snoozed_until(name) or now) > now for name in names)

    def _snoozed_until(self, key: str) -> datetime | None:
        answer = self._op.answers.get(key)
        return answer.fact.until if answer and isinstance(answer.fact, DutyAnswered) else None


def _grouped(duties: list[Duty], count: int, apart: tuple[str, ...]) -> DueLine:
    """One line for `count` duties, of which these are the first few."""
    first, names = duties[0], [duty.subject for duty in duties]
    if count > _MOST_NAMED:
        subject = f"{', '.join(names)} and {count - _MOST_NAMED:,} more"
    else:
        subject = ", ".join(dict.fromkeys(names))
    amount = f"{count:,} more" if apart else f"{count:,}"
    words = first.policy.group_words or f"{first.rule}, $count: $subjects"
    text = fill(words, {**first.details, "count": amount, "subjects": subject})
    return DueLine(first, count, subject, text, first.life_safety, apart)


def _worded(watch: Watch, about: Subject, policy: Policy) -> dict[str, str]:
    with watch.reading_for(about) as op:
        return blanks_for(op, about, policy)


def _heap_of(duty: Duty) -> Heap:
    sort, name = duty.about
    return Heap(duty.kind, duty.group, name if sort == "incident" else "")


def _serial(duty: Duty) -> int:
    """Calls that fall due in the same second keep the order of their numbers."""
    digits = duty.subject.rstrip(ascii_uppercase)
    return int(digits) if duty.about[0] == "call" and digits.isdecimal() and len(digits) < 10 else 0


def _own_lines(unmet: Ordered, policy: DutyPolicy, overdue: int, count: int, most: int | None) -> tuple[str, ...]:
    """Which of too many alike duties keep a line of their own.

    Of life threats, those are the oldest and the newest: the last to fall due and, since CAD dates a call before it
    gets here, the last to be numbered.
    """
    if policy.grouped or not policy.life_safety or not most or not count:
        return ()
    if overdue < most:
        return tuple(islice(unmet, most - 1))
    if most == 1:
        return ()
    last_numbered = max(reversed(unmet.keys[:overdue]), key=itemgetter(1))[-1]
    return tuple(dict.fromkeys((*islice(unmet, most - 2), unmet[overdue - 1], last_numbered)))


def _place(duty: Duty, now: datetime) -> tuple[datetime, tuple[int, ...], datetime, int, int, str]:
    """What is due by its rank, then what is coming by its time. Ties never change places."""
    return max(duty.due, now), _rank(duty), duty.due, _URGENCY[duty.kind], _serial(duty), duty.key


def _rank(duty: Duty) -> tuple[int, ...]:
    """Life safety, by its urgency. Then a dispatch that the units have yet to hear, what cannot be put off, whatever
    else is to be said or sent now, and the rest."""
    if duty.life_safety:
        urgency = Urgency.MAYDAY_HELP if duty.group == MAYDAY else RULES[duty.kind].urgency
        return 0, urgency, _URGENCY[duty.kind]
    return (
        1,
        duty.kind != "dispatch-script",
        not duty.firm,
        RULES[duty.kind].minor,
        duty.command not in (DONE, "dispatch"),
    )
