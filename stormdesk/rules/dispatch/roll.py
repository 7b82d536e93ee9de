"""The accountability roll of the units on a call: for a PAR, an evacuation or a Mayday."""

import re
from collections.abc import Iterator
from datetime import datetime

from msgspec import Struct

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
_LEAVING = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
_LONGEST_TEXT = 1000
_MOST_WORDS = 3  # in a call sign


class RollAnswer(Struct, frozen=True):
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


def roll_of(mayday: Mayday, op: Operation, until: datetime | None = None) -> list[RollAnswer]:
    """A Mayday's roll: the units at its call, and every unit that it names, wherever the board has that unit."""
    answers: dict[str, RollAnswer] = {}
    marks = list(mayday.marks)
    call = call_of_mayday(mayday, op)
    if call:
        marks += call.marks
        declared = mayday.marks.last(MarkKind.DECLARED)
        if declared:
            answers = {key_of(answer.unit): answer for answer in _roll(call, declared, op, until)}
    marks.sort(key=lambda mark: mark.at)
    reports = [mark for mark in _reports_until(until, marks) if mayday.declared <= mark.at]
    for name in _named_units(mayday, op):
        key = key_of(name)
        report = _report_of(name, reports)
        if report is None and key in answers:
            report = answers[key].mark
        answers[key] = RollAnswer(name, report, expected=True)
    return list(answers.values())


def roll_called(mark: Mark, call: Call, op: Operation, until: datetime | None = None) -> list[RollAnswer]:
    """The roll of a PAR or an evacuation. One that a Mayday left unfinished carries on as that Mayday's."""
    mayday = op.maydays.get(mark.ref)
    if mayday:
        return roll_of(mayday, op, until)
    return _roll(call, mark, op, until)


def called_at(mark: Mark, op: Operation) -> datetime:
    """When the roll of a PAR or an evacuation began."""
    mayday = op.maydays.get(mark.ref)
    return mayday.declared if mayday else mark.at


def latest_roll(call: Call, op: Operation) -> list[RollAnswer]:
    """The call's latest roll, with any unit that a Mayday there names, even if a PAR has been called since."""
    rolls = []
    for mayday in op.maydays_in_force():
        mayday_call = call_of_mayday(mayday, op)
        if mayday_call and mayday_call.id == call.id:
            rolls.append((mayday.declared, roll_of(mayday, op)))
    called = call.marks.last(MarkKind.PAR, MarkKind.EVACUATION)
    if called:
        rolls.append((called_at(called, op), roll_called(called, call, op)))
    rolls.sort(key=lambda timed_roll: timed_roll[0])
    answers = {key_of(answer.unit): answer for _, roll in rolls for answer in roll}
    return list(answers.values())


def outstanding(answers: list[RollAnswer]) -> list[str]:
    """The units that keep a roll from being complete, with those that have a member missing first."""
    missing = [f"{answer.unit} (member MISSING)" for answer in answers if answer.missing]
    silent = [answer.unit for answer in answers if answer.expected and answer.mark is None]
    return missing + silent


def completed(answers: list[RollAnswer]) -> datetime | None:
    """When the last expected unit answered, if the roll is complete."""
    if outstanding(answers):
        return None
    return max((answer.mark.at for answer in answers if answer.mark and answer.expected), default=None)


def named_and_unaccounted(op: Operation) -> set[str]:
    """The keys of the units that a Mayday in force names, and that have yet to answer its roll."""
    keys = set()
    for mayday in op.maydays_in_force():
        named = set(map(key_of, _named_units(mayday, op)))
        unaccounted = {key_of(answer.unit) for answer in roll_of(mayday, op) if not answer.accounted}
        keys |= named & unaccounted
    return keys


def units_in(text: str, op: Operation) -> Iterator[Unit]:
    """The units that some words name, by any spelling. Where "Engine 1 A" and "Engine 1" both fit, the longer does."""
    words = re.sub(r"['’]s\b|[,;:.!?()/&]", " ", text[:_LONGEST_TEXT]).split()
    start = 0
    while start < len(words):
        length = 1
        for count in range(min(_MOST_WORDS, len(words) - start), 0, -1):
            unit = _unit_called(" ".join(words[start : start + count]), op)
            if unit:
                length = count
                yield unit
                break
        start += length


def _unit_called(name: str, op: Operation) -> Unit | None:
    if name.isdecimal():  # a bare number is more likely a floor or a count than a call sign
        return None
    # Only a name with a number at or near its end, like "E1" or "E1A", is looked for under other spellings.
    if any(map(str.isdecimal, name[-2:])):
        return op.unit_named(name)
    return op.units.get(key_of(name))


def call_of_mayday(mayday: Mayday, op: Operation) -> Call | None:
    """The call that a Mayday is at or, if that has become a repeat, the call that it is joined to."""
    call = op.call(mayday.call)
    return op.head(call) if call else None


def _named_units(mayday: Mayday, op: Operation) -> list[str]:
    names = [mark.unit for mark in mayday.marks if mark.unit]
    for mark in mayday.marks.of(MarkKind.DECLARED, MarkKind.DETAIL):
        names += [unit.name for unit in units_in(mark.text, op)]
    return list(dict.fromkeys(names))


def _reports_until(until: datetime | None, marks: list[Mark]) -> list[Mark]:
    return [mark for mark in marks if mark.what in _REPORTS and (until is None or mark.at <= until)]


def _report_of(unit: str, reports: list[Mark]) -> Mark | None:
    """The unit's own latest report, or else the latest that was made for all units."""
    for mark in reversed(reports):
        if key_of(mark.unit) == key_of(unit):
            return mark
    return next((mark for mark in reversed(reports) if not mark.unit), None)


def _roll(call: Call, called: Mark, op: Operation, until: datetime | None) -> list[RollAnswer]:
    """The roll that a mark called.

    A unit that was there when it was called stays on it, even if it has since been cleared. A member reported missing
    before it was called is still missing.
    """
    all_reports = _reports_until(until, list(call.marks))
    last_before = {key_of(mark.unit): mark for mark in all_reports if mark.at < called.at}
    reports = [mark for mark in last_before.values() if mark.what == MarkKind.MISSING]
    reports += [mark for mark in all_reports if mark.at >= called.at]
    missing = {key_of(mark.unit) for mark in reports if mark.what == MarkKind.MISSING}

    answers: dict[str, RollAnswer] = {}
    for assignment in call.assignments:
        if not (assignment.begun and assignment.unit):
            continue
        key = key_of(assignment.unit)
        expected = key in missing or _was_there(assignment, called, op)
        if expected or assignment.working:
            already_expected = key in answers and answers[key].expected
            answers[key] = RollAnswer(
                assignment.unit, _report_of(assignment.unit, reports), expected or already_expected
            )
    return list(answers.values())


def _was_there(assignment: Assignment, called: Mark, op: Operation) -> bool:
    """Whether the unit may have been at the call when the roll was called."""
    if assignment.ended and (_ended_before(assignment, called, op) or _never_left_quarters(assignment)):
        return False
    if assignment.since <= called.at:
        return True
    calling = op.ledger.find(called.id)
    return bool(calling and calling.live and assignment.order < logical_order(calling))


def _ended_before(assignment: Assignment, called: Mark, op: Operation) -> bool:
    """Whether the unit left before the roll was called.

    The order of entry decides within one second, and between clocks that may be wrong. A call that is closed afterward,
    at whatever time, says nothing of where its crews are.
    """
    assert assignment.ended
    calling = op.ledger.find(called.id)
    if calling is None:
        return assignment.ended <= called.at
    entries = op.entries_of(assignment.call)
    endings = [entry for entry in entries if entry.at == assignment.ended and _ends(entry.fact, assignment)]
    if assignment.ended == called.at:
        return any(entry.clock < calling.clock for entry in endings)
    entered_later = calling.live and endings and all(entry.clock > calling.clock for entry in endings)
    if entered_later and (assignment.ending == CALL_ENDED or all(entry.live for entry in endings)):
        return False
    return assignment.ended <= called.at


def _ends(fact: Fact, assignment: Assignment) -> bool:
    if isinstance(fact, Staged):
        return fact.assignment in assignment.ids and fact.stage in _LEAVING
    return isinstance(fact, Closed | Canceled) and assignment.ending == CALL_ENDED


def _never_left_quarters(assignment: Assignment) -> bool:
    """Arrivals often go unlogged, so only a unit that was taken off before it responded is known not to be there."""
    taken_off = assignment.ending not in ("", CALL_ENDED)
    return taken_off and not assignment.responded and not assignment.from_cad
