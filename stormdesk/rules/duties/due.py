"""The Due list: unmet duties, kept in order so that looking at it costs no more as the storm grows."""

from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import islice
from operator import is_, itemgetter
from sys import maxsize

from stormdesk.model.facts import Subject
from stormdesk.model.journal_facts import DutyAnswered
from stormdesk.model.layers import layered_copy
from stormdesk.model.operation import Change, Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.recording import WHOLE, Part
from stormdesk.model.units.unit import Unit
from stormdesk.model.watch import Watch
from stormdesk.rules.casualty.situation import Casualties
from stormdesk.rules.dispatch.runs.next_call import NextCall
from stormdesk.rules.dispatch.sorted_ids import SortedIds, SortKey
from stormdesk.rules.duties.blanks import blanks_for
from stormdesk.rules.duties.district.clocks import out_of_step
from stormdesk.rules.duties.duty import Duty
from stormdesk.rules.duties.lines import (
    MOST_NAMED,
    Alike,
    DueLine,
    alike_of,
    call_serial,
    life_threats_to_show,
    list_order,
    shared_line,
    single_line,
)
from stormdesk.rules.duties.registry import RULES, duties_of, subjects, tables
from stormdesk.rules.duties.saved import SAVED_SORTS, SavedDuties, restore, save
from stormdesk.rules.duties.units.contact import QUEUE_NEXT, naming_the_offer

_CASUALTIES: Part = ("casualties", WHOLE, WHOLE)


def line_key(kind: str, group: str) -> str:
    """The key under which a whole shared line is snoozed."""
    return f"{kind}/{group}" if group else kind


class DueList:
    """Every duty that is owed. A subject's are worked out again only when something that they read has changed."""

    def __init__(
        self,
        op: Operation,
        casualties: Casualties,
        saved: SavedDuties | None = None,
        next_for: Callable[[Unit], NextCall | None] = lambda _: None,
    ) -> None:
        """`saved` spares the work of finding the calls' and units' duties. It must come from the same entries.

        `next_for` gives the call that a free unit is offered to.
        """
        self._op = op
        self._next_for = next_for
        self._casualties = casualties
        self._watch = Watch(op)
        self._worder = partial(_worded, self._watch)
        self._duties: dict[str, Duty] = {}  # by key
        self._keys_by_subject: dict[Subject, list[str]] = {}
        # Each set of alike duties, sorted by (when it is due, its call's number, its key).
        self._unmet: dict[Alike, SortedIds] = {}
        self._expiring = SortedIds()
        self._single_lines: dict[str, DueLine] = {}  # kept, since wording a duty is slow
        self._shared_lines: dict[Alike, tuple[list[Duty], DueLine]] = {}  # each with the duties that it names
        self._now = datetime.min.replace(tzinfo=UTC)
        self._clock_subjects: list[Subject] = []  # the days and hours whose duties are in the list
        if saved is None:
            self._work_out(subjects(op))
            return
        self._watch.restore(saved.reads)
        for duty in restore(saved, op, self._worder):
            self._add(duty)
        self._work_out(about for about in subjects(op) if about[0] not in SAVED_SORTS)

    def copy_for(self, op: Operation) -> "DueList":
        """The same duties, for a copy of the operation. Updating them leaves this list as it is."""
        copy = layered_copy(self, (self._op, op))
        copy._watch = self._watch.copy_for(op)
        copy._worder = partial(_worded, copy._watch)
        return copy

    def saved(self) -> SavedDuties:
        duties = (duty for duty in self._duties.values() if duty.about[0] in SAVED_SORTS)
        return save(duties, self._watch.saved(SAVED_SORTS), self._op)

    def wholly_stale(self, change: Change) -> bool:
        """Whether something that every duty reads has changed, such as the policy."""
        return self._watch.all_stale(change.written)

    def update(self, change: Change, casualties: Casualties) -> None:
        written = change.written
        if casualties is not self._casualties:
            self._casualties = casualties
            written = written | {_CASUALTIES}
        names_by_sort = tables(self._op)
        stale = set()
        for about in self._watch.readers_of(written, names_by_sort):
            sort, name = about
            exists = sort not in names_by_sort or name in names_by_sort[sort]
            if exists or about in self._keys_by_subject:
                stale.add(about)
        for table, key, _ in written:
            if table == "answers" and isinstance(key, str) and key in self._duties:
                stale.add(self._duties[key].about)
        self._work_out(stale)

    def of(self, about: Subject) -> list[Duty]:
        """One subject's duties that are still owed, due yet or not."""
        duties = (self._duties[key] for key in self._keys_by_subject.get(about, ()))
        return [duty for duty in duties if not (duty.met or duty.lapsed)]

    def of_rule(self, name: str, now: datetime) -> list[Duty]:
        """The duties listed under a rule, due yet or not, snoozed or not."""
        self._move_to(now)
        duties = []
        for alike, unmet in self._unmet.items():
            if name in (alike.kind, RULES[alike.kind].shown):
                duties += [self._duties[key] for key in unmet]
        return duties

    def find(self, key: str) -> Duty | None:
        return self._duties.get(key)

    def members(self, line: DueLine) -> list[Duty]:
        """The duties that a line stands for."""
        if line.count == 1:
            return [line.first]
        unmet = self._unmet.get(alike_of(line.first))
        if unmet is None:
            return []
        start = unmet.place_of(line.first.key)
        if start is None:
            return []
        keys = (key for key in islice(unmet, start, None) if key not in line.apart)
        return [self._duties[key] for key in islice(keys, line.count)]

    def lines(
        self, now: datetime, ahead: timedelta = timedelta(), most: int | None = None, in_hand: str = ""
    ) -> list[DueLine]:
        """What is due within `ahead` of now, most urgent first. A rule with over `most` has the rest on one line.

        Of duties that are worked in turn, the one whose key is `in_hand` comes first, due yet or not.
        """
        self._move_to(now)
        placed = []
        for alike, unmet in self._unmet.items():
            if self._is_snoozed(alike, now):
                continue
            place = list_order(self._duties[unmet[0]], now)
            if RULES[alike.kind].shows_first:
                placed += [(place, line) for line in self._lines_in_turn(unmet, now, ahead, most, in_hand)]
                continue
            for line in self._lines_by_time(alike, now, ahead, most):
                place = max(place, list_order(line.first, now))  # so that "13 more" follows the lines before it
                placed.append((place, line))
        return [line for _, line in sorted(placed, key=itemgetter(0))]

    def in_turn(self, about: Subject, kind: str, now: datetime) -> list[Duty]:
        """A subject's duties of one rule, in the order to work them: those that are due, and then those to come."""
        self._move_to(now)
        sort_keys = []
        for alike, unmet in self._unmet.items():
            if alike.kind == kind:
                sort_keys += unmet.keys
        duties = (self._duties[key] for key in self._by_turn(sort_keys, now))
        return [duty for duty in duties if duty.about == about]

    def in_order(self, duties: Iterable[Duty], now: datetime) -> list[Duty]:
        """These duties as the list has them, and then any that it does not show now."""
        self._move_to(now)
        shown = []
        hidden = []
        for duty in duties:
            if self._is_shown(duty, now):
                shown.append(duty)
            else:
                hidden.append(duty)
        return sorted(shown, key=lambda duty: list_order(duty, now)) + hidden

    def _is_shown(self, duty: Duty, now: datetime) -> bool:
        alike = alike_of(duty)
        if alike not in self._unmet:
            return False
        sort_key = self._unmet[alike].key_of(duty.key)
        return sort_key is not None and sort_key[0] <= now and not self._is_snoozed(alike, now)

    def _by_turn(self, sort_keys: Iterable[SortKey], now: datetime) -> list[str]:
        def turn(sort_key: SortKey) -> tuple[datetime, tuple[int, ...], SortKey]:
            due, _, key = sort_key
            return max(due, now), self._duties[key].turn, sort_key

        return [key for _, _, key in sorted(sort_keys, key=turn)]

    def _lines_in_turn(
        self, unmet: SortedIds, now: datetime, ahead: timedelta, most: int | None, in_hand: str
    ) -> list[DueLine]:
        """The lines of duties that are worked in turn. If there are too many, only the next keeps its own."""
        keys = self._by_turn(unmet.keys[: _count_by(unmet, now + ahead)], now)
        if unmet.key_of(in_hand):
            keys = [in_hand, *(key for key in keys if key != in_hand)]
        if most is None or len(keys) <= most:
            return [self._single_line(key) for key in keys]
        next_key = keys[0]
        others_overdue = set(islice(unmet, _count_by(unmet, now))) - {next_key}
        others = len(others_overdue) or len(keys) - 1
        return [self._single_line(next_key), self._shared_line(unmet, others, apart=(next_key,))]

    def _lines_by_time(self, alike: Alike, now: datetime, ahead: timedelta, most: int | None) -> Iterator[DueLine]:
        unmet = self._unmet[alike]
        policy = self._duties[unmet[0]].policy
        overdue = _count_by(unmet, now)
        if policy.grouped:
            count = overdue
        elif ahead and RULES[alike.kind].counts_down:
            count = len(unmet)
        else:
            count = _count_by(unmet, now + ahead)
        if most and alike.group:  # one telephone call deals with them all
            most = 1
        if not policy.grouped and (most is None or count <= most):
            yield from map(self._single_line, islice(unmet, count))
            return

        apart: tuple[str, ...] = ()
        if policy.life_safety and not policy.grouped and most and count:
            apart = life_threats_to_show(unmet, overdue, room=most)
        lines = [self._single_line(key) for key in apart]
        # The shared line counts those that are overdue, or if none is left, those that are coming.
        total = overdue if overdue > len(apart) else count
        if total > len(apart):
            lines.append(self._shared_line(unmet, total - len(apart), apart))
        # The newest keeps its own line, but must not seem to come before the older ones that share a line.
        yield from sorted(lines, key=lambda line: unmet.place_of(line.first.key) or 0)

    def _single_line(self, key: str) -> DueLine:
        duty = self._duties[key]
        if duty.kind == QUEUE_NEXT:
            # The offer depends on the whole stack, which no rule reads. So this line is worded each time.
            _, unit_key = duty.about
            return single_line(naming_the_offer(duty, self._next_for(self._op.units[unit_key])))
        if key not in self._single_lines:
            self._single_lines[key] = single_line(duty)
        return self._single_lines[key]

    def _shared_line(self, unmet: SortedIds, count: int, apart: tuple[str, ...]) -> DueLine:
        """One line for the first `count` of these duties, leaving out those that are `apart`."""
        keys = (key for key in unmet if key not in apart)
        named = [self._duties[key] for key in islice(keys, min(count, MOST_NAMED))]
        if count == 1:
            return self._single_line(named[0].key)
        alike = alike_of(named[0])
        if alike in self._shared_lines:
            named_before, line = self._shared_lines[alike]
            same_duties = len(named_before) == len(named) and all(map(is_, named_before, named))
            if same_duties and line.count == count and line.apart == apart:
                return line
        line = shared_line(named, count, apart)
        self._shared_lines[alike] = named, line
        return line

    def _move_to(self, now: datetime) -> None:
        """Follow the clock. It may also go back, so a duty that has expired is only set aside."""
        earlier, later = sorted((self._now, now))
        self._now = now
        crossed = self._expiring.keys[_count_by(self._expiring, earlier) : _count_by(self._expiring, later)]
        for _, _, key in crossed:
            self._list(self._duties[key])

        today = now.astimezone(self._op.zone).date()
        yesterday = today - timedelta(days=1)
        clock_subjects = [("day", today.isoformat()), ("day", yesterday.isoformat()), *out_of_step(self._op, now)]
        if clock_subjects != self._clock_subjects:
            for about in self._clock_subjects:
                self._forget(about)
            self._clock_subjects = clock_subjects
            self._work_out(clock_subjects)

    def _work_out(self, stale: Iterable[Subject]) -> None:
        casualties = self._watch.whole(self._casualties, _CASUALTIES)
        answers = self._op.answers
        for about in stale:
            self._forget(about)
            with self._watch.reading_for(about) as op:
                found = duties_of(about, op, casualties, worder=self._worder, answers=answers)
            if found:
                for duty in {duty.key: duty for duty in found}.values():  # of two with one key, the later stands
                    self._add(duty)

    def _add(self, duty: Duty) -> None:
        self._duties[duty.key] = duty
        self._keys_by_subject.setdefault(duty.about, []).append(duty.key)
        self._list(duty)
        if duty.expires:
            self._expiring.put(duty.key, (duty.expires, 0, duty.key))

    def _forget(self, about: Subject) -> None:
        self._watch.forget(about)
        for key in self._keys_by_subject.pop(about, ()):
            self._unlist(self._duties.pop(key))
            self._expiring.put(key, None)
            self._single_lines.pop(key, None)

    def _list(self, duty: Duty) -> None:
        """Put a duty in its place among the unmet ones, or take it out if it is over."""
        if duty.met or duty.lapsed or (duty.expires and duty.expires <= self._now):
            self._unlist(duty)
            return
        due = duty.due
        # A call that was upgraded, or lost its unit, keeps its age on the stack. A grace period must still run out.
        if RULES[duty.kind].in_stack_order and duty.turn and due == duty.raised:
            due = min(due, datetime.fromtimestamp(duty.turn[0], UTC))
        # An earlier snooze stops counting once a duty cannot be snoozed, as for a short response in a Mayday.
        if not duty.cannot_snooze:
            due = max(due, self._snoozed_until(duty.key) or due)
        alike = alike_of(duty)
        if alike not in self._unmet:
            self._unmet[alike] = SortedIds()
        self._unmet[alike].put(duty.key, (due, call_serial(duty), duty.key))

    def _unlist(self, duty: Duty) -> None:
        alike = alike_of(duty)
        if alike in self._unmet:
            self._unmet[alike].put(duty.key, None)
            if not self._unmet[alike]:
                del self._unmet[alike]

    def _is_snoozed(self, alike: Alike, now: datetime) -> bool:
        """Whether these duties are snoozed as a whole: by their rule's name, or by their line's key."""
        first = self._duties[self._unmet[alike][0]]
        if first.cannot_snooze:
            return False
        names = (first.rule, first.kind, line_key(alike.kind, alike.group))
        return any((self._snoozed_until(name) or now) > now for name in names)

    def _snoozed_until(self, key: str) -> datetime | None:
        answer = self._op.answers.get(key)
        if answer and isinstance(answer.fact, DutyAnswered):
            return answer.fact.until
        return None


def _count_by(ordered: SortedIds, time: datetime) -> int:
    """How many of the sort keys have a time no later than this."""
    return ordered.place_for((time, maxsize))


def _worded(watch: Watch, about: Subject, policy: Policy) -> dict[str, str]:
    """A subject's blanks. What is read to word them counts as read by its duties."""
    with watch.reading_for(about) as op:
        return blanks_for(op, about, policy)
