"""The accountability roll of the units on a call."""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from stormdesk.model.calls.call import CALL_ENDED, Assignment, Call
from stormdesk.model.calls.facts import Canceled, Closed, Stage, Staged
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.entry import logical_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.units.unit import Unit

_REPORTS = (MarkKind.ACCOUNTED, MarkKind.MISSING)
_LONGEST_TEXT = 1000
_MOST_WORDS = 3  # in a call sign


class Answer(NamedTuple):
    """One unit on a roll."""

    unit: str
    mark: Mark | None  # its latest report
    expected: bool  # false for a unit sent after the roll was called

    @property
    def accounted(self) -> bool:
        return bool(self.mark and self.mark.what == MarkKind.ACCOUNTED)

    @property
    def missing(self) -> bool:
        return bool(self.mark and self.mark.what == MarkKind.MISSING)


def roll_of(mayday: Mayday, op: Operation, until: datetime | None = None) -> list[Answer]:
    """The units at its call, and every unit that it names, wherever the board has that unit."""
    call = op.call(mayday.call)
    call = op.head(call) if call else None
    declared = mayday.marks.last(MarkKind.DECLARED)
    answers = {key_of(each.unit): each for each in (roll(call, declared, op, until) if call and declared else ())}
    marks = sorted((*mayday.marks, *(call.marks if call else ())), key=lambda mark: mark.at)
    reports = [m for m in marks if m.what in _REPORTS and mayday.declared <= m.at and not (until and m.at > until)]
    for name in _named(mayday, op):
        on_the_call = answers.get(key_of(name))
        report = _report_of(name, reports) or (on_the_call.mark if on_the_call else None)
        answers[key_of(name)] = Answer(name, report, expected=True)
    return list(answers.values())


def roll_called(mark: Mark, call: Call, op: Operation, until: datetime | None = None) -> list[Answer]:
    """The roll of a PAR or an evacuation. One that a Mayday left unfinished carries on as that Mayday's."""
    mayday = op.maydays.get(mark.ref)
    return roll_of(mayday, op, until) if mayday else roll(call, mark, op, until)


def named_and_unaccounted(op: Operation) -> set[str]:
    """The keys of the units that a Mayday in force names, and that have yet to answer its roll."""
    keys = set()
    for mayday in op.maydays_in_force():
        named = set(map(key_of, _named(mayday, op)))
        keys |= named & {key_of(each.unit) for each in roll_of(mayday, op) if not each.accounted}
    return keys


def _named(mayday: Mayday, op: Operation) -> list[str]:
    names = [mark.unit for mark in mayday.marks if mark.unit]
    for mark in mayday.marks.of(MarkKind.DECLARED, MarkKind.DETAIL):
        names += [unit.name for unit in units_in(mark.text, op)]
    return list(dict.fromkeys(names))


def units_in(text: str, op: Operation) -> Iterator[Unit]:
    """The units that some words name, by any spelling. Where "Engine 1 A" and "Engine 1" both fit, the longer does."""
    words = re.sub(r"['’]s\b|[,;:.!?()/&]", " ", text[:_LONGEST_TEXT]).split()
    start = 0
    while start < len(words):
        length = 1
        for count in range(min(_MOST_WORDS, len(words) - start), 0, -1):
            name = " ".join(words[start : start + count])
            if unit := _unit_called(name, op):
                length = count
                yield unit
                break
        start += length


def _unit_called(name: str, op: Operation) -> Unit | None:
    """A bare number is more likely a floor or a count than a call sign."""
    if name.isdecimal():
        return None
    return op.unit_named(name) if name[-1].isdecimal() or name[-2:-1].isdecimal() else op.units.get(key_of(name))


def _report_of(unit: str, reports: list[Mark]) -> Mark | None:
    """Its own latest, or else the latest that was for all."""
    own = [mark for mark in reports if key_of(mark.unit) == key_of(unit)] or [m for m in reports if not m.unit]
    return own[-1] if own else None


def roll(call: Call, called: Mark, op: Operation, until: datetime | None = None) -> list[Answer]:
    """A unit that was there when it was called stays on it, even if it has since been cleared. A member reported
    missing before it was called is still missing."""
    since = called.at
    every = [m for m in call.marks.of(*_REPORTS) if not (until and m.at > until)]
    earlier = {key_of(mark.unit): mark for mark in every if mark.at < since}
    reports = [*(m for m in earlier.values() if m.what == MarkKind.MISSING), *(m for m in every if since <= m.at)]
    missing = {key_of(mark.unit) for mark in reports if mark.what == MarkKind.MISSING}
    answers: dict[str, Answer] = {}
    for each in call.assignments:
        gone = each.ended and (_ended_before(each, called, op) or _never_left(each))
        there = _began_before(each, called, op) and not gone
        if each.begun and each.unit and (there or each.working or key_of(each.unit) in missing):
            key = key_of(each.unit)
            expected = there or key in missing or (key in answers and answers[key].expected)
            answers[key] = Answer(each.unit, _report_of(each.unit, reports), expected)
    return list(answers.values())


def _began_before(assignment: Assignment, called: Mark, op: Operation) -> bool:
    calling = op.ledger.find(called.id)
    return assignment.since <= called.at or bool(calling and calling.live and assignment.rank < logical_order(calling))


def _ended_before(assignment: Assignment, called: Mark, op: Operation) -> bool:
    """The order of entry decides within one second, and between clocks that may be wrong. A call that is closed
    afterward, at whatever time, says nothing of where its crews are."""
    assert assignment.ended
    calling = op.ledger.find(called.id)
    endings = [e for e in op.entries_of(assignment.call) if e.at == assignment.ended and _ends(e.fact, assignment)]
    if calling and assignment.ended == called.at:
        return any(each.clock < calling.clock for each in endings)
    later = calling and calling.live and endings and all(each.clock > calling.clock for each in endings)
    if later and (assignment.ending == CALL_ENDED or all(each.live for each in endings)):
        return False
    return assignment.ended <= called.at


def _ends(fact: Fact, assignment: Assignment) -> bool:
    if isinstance(fact, Staged):
        return fact.assignment in assignment.ids and fact.stage in (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
    return isinstance(fact, Closed | Canceled) and assignment.ending == CALL_ENDED


def _never_left(assignment: Assignment) -> bool:
    """Arrivals often go unlogged, so only a unit that was taken off before it responded is known not to be there."""
    return not (assignment.responded or assignment.from_cad) and assignment.ending not in ("", CALL_ENDED)


def called_at(mark: Mark, op: Operation) -> datetime:
    return mayday.declared if (mayday := op.maydays.get(mark.ref)) else mark.at


def outstanding(answers: list[Answer]) -> list[str]:
    missing = [f"{each.unit} (member MISSING)" for each in answers if each.missing]
    return missing + [each.unit for each in answers if each.expected and each.mark is None]


def completed(answers: list[Answer]) -> datetime | None:
    times = [each.mark.at for each in answers if each.mark and (each.expected or each.missing)]
    return max(times) if times and not outstanding(answers) else None
