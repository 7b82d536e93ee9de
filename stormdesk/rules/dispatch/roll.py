"""The accountability roll of the units on a call: for a PAR, an evacuation or a Mayday."""

import re
from collections.abc import Iterator
from datetime import datetime
from itertools import chain

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.model.calls.call import CALL_ENDED, Assignment, Call
from stormdesk.model.calls.facts import Canceled, Closed, Stage, Staged
from stormdesk.model.district.mayday import Mayday
from stormdesk.model.entry import logical_order, story_order
from stormdesk.model.facts import Fact
from stormdesk.model.ids import key_of
from stormdesk.model.marks.facts import MarkKind
from stormdesk.model.marks.marks import Mark
from stormdesk.model.operation import Operation
from stormdesk.model.units.crew import Crew
from stormdesk.model.units.facts import UnitCrewed, UnitUsualCrew
from stormdesk.model.units.unit import Unit

_REPORTS = (MarkKind.ACCOUNTED, MarkKind.MISSING)
_LEAVING = (Stage.CLEARED, Stage.WITHDRAWN, Stage.DELISTED)
_CREW_FACTS = (UnitCrewed, UnitUsualCrew)
_LONGEST_TEXT = 1000
_MOST_WORDS = 3  # in a call sign


class RollAnswer(Struct, frozen=True):
    """One unit on a roll."""

    unit: str
    mark: Mark | None  # its latest report
    expected: bool  # false for a unit sent after the roll was called
    crew: Crew = Crew()  # whom it has to account for
    owed: int = 0  # how many its next report must count, even if its crew has since been made smaller
    carried_over: bool = False  # its report is from before the roll was called

    @property
    def reported(self) -> int | None:
        """How many people its PAR counted, if it gave a number."""
        return _counts_in(self.mark)[0] if self.mark else None

    @property
    def short(self) -> bool:
        return self.reported is not None and self.reported < (self.crew.count or 0)

    @property
    def tally(self) -> str:
        """Such as "3 of 4". Empty unless both are known."""
        if self.reported is None or self.crew.count is None:
            return ""
        return f"{self.reported} of {self.crew.count}"

    @property
    def accounted(self) -> bool:
        return bool(self.mark and self.mark.what == MarkKind.ACCOUNTED) and not self.short

    @property
    def missing(self) -> bool:
        return bool(self.mark and self.mark.what == MarkKind.MISSING)


def roll_of(mayday: Mayday, op: Operation, until: datetime | None = None) -> list[RollAnswer]:
    """A Mayday's roll: the units at its call, and every unit that it names, wherever the board has that unit."""
    answers: dict[str, RollAnswer] = {}
    marks = list(mayday.marks)
    call = call_of_mayday(mayday, op)
    declared = mayday.marks.last(MarkKind.DECLARED)
    if call:
        marks += call.marks
        if declared:
            answers = {key_of(answer.unit): answer for answer in _roll(call, declared, op, until)}
    marks.sort(key=lambda mark: mark.at)
    reports = [mark for mark in _reports_until(until, marks) if mayday.declared <= mark.at]
    for name in _named_units(mayday, op):
        key = key_of(name)
        if key in answers and _report_of(name, reports) is None:
            answers[key] = replace(answers[key], unit=name, expected=True)
        else:
            answers[key] = _answer(name, declared, reports, op, expected=True)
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


def rolls_in_progress(op: Operation) -> dict[str, RollAnswer]:
    """By its key, each unit that has yet to be accounted for on a Mayday's roll, or on that of its latest calls."""
    call_ids: set[str] = set()
    for unit in op.units.values():
        call_ids.update(work.call for work in (unit.current, unit.last) if work)
    rolls = [roll_of(mayday, op) for mayday in op.maydays_in_force()]
    rolls += [latest_roll(op.calls[call_id], op) for call_id in sorted(call_ids) if op.calls[call_id].marks]
    awaited = [answer for answer in chain.from_iterable(rolls) if answer.expected and not answer.accounted]
    awaited.sort(key=lambda answer: (answer.missing, answer.short))  # so that a unit's gravest is the one kept
    return {key_of(answer.unit): answer for answer in awaited}


def outstanding(answers: list[RollAnswer]) -> list[str]:
    """The units that keep a roll from being complete, with those that have a member missing first."""
    missing = [f"{answer.unit} (member MISSING)" for answer in answers if answer.missing]
    short = [f"{answer.unit} (only {answer.tally})" for answer in answers if answer.short]
    silent = [answer.unit for answer in answers if answer.expected and answer.mark is None]
    return missing + short + silent


def people_outstanding(answers: list[RollAnswer]) -> str:
    """How many people a roll still has to account for, in words. Empty if no crew's size is known."""
    awaited = [answer for answer in answers if answer.expected and not answer.accounted]
    known = [answer for answer in awaited if answer.crew.count is not None and not answer.missing]
    if not known:
        return ""
    counted = sum(answer.reported or 0 for answer in known if not answer.carried_over)
    people = sum(answer.crew.count or 0 for answer in known) - counted
    words = "1 person" if people == 1 else f"{people:,} people"
    return words if len(known) == len(awaited) else f"over {words}"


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
    before it was called is still missing, and so is one that a PAR fell short by.
    """
    all_reports = _reports_until(until, list(call.marks))
    last_before = {key_of(mark.unit): mark for mark in all_reports if mark.at < called.at}
    reports = [mark for mark in last_before.values() if _lacks_a_member(mark, op)]
    reports += [mark for mark in all_reports if mark.at >= called.at]
    missing = {key_of(mark.unit) for mark in reports if _lacks_a_member(mark, op)}

    answers: dict[str, RollAnswer] = {}
    for assignment in call.assignments:
        if not (assignment.begun and assignment.unit):
            continue
        key = key_of(assignment.unit)
        expected = key in missing or _was_there(assignment, called, op)
        if expected or assignment.working:
            already_expected = key in answers and answers[key].expected
            answers[key] = _answer(assignment.unit, called, reports, op, expected or already_expected)
    return list(answers.values())


def _answer(unit: str, called: Mark | None, reports: list[Mark], op: Operation, expected: bool) -> RollAnswer:
    """Until a unit has answered in full, it owes everyone who was aboard when the roll was called.

    So a smaller crew that is entered in the meantime cannot hide a member.
    """
    report = _report_of(unit, reports)
    crew = _crew_when(report, unit, op)
    at_the_call = _crew_when(called, unit, op)
    answer = RollAnswer(unit, report, expected, crew, carried_over=bool(report and called and report.at < called.at))
    if not expected or at_the_call.is_usual or (at_the_call.count or 0) < (crew.count or 1):
        return answer
    own = [mark for mark in reports if key_of(mark.unit) == key_of(unit)]
    in_full = [mark for mark in own if RollAnswer(unit, mark, expected, at_the_call).accounted]
    if in_full and in_full[0] is not report:
        return answer
    owed = 0 if in_full else at_the_call.count or 0
    return replace(answer, crew=at_the_call, owed=owed)


def _lacks_a_member(report: Mark, op: Operation) -> bool:
    if report.what == MarkKind.MISSING:
        return True
    return bool(report.ref) and RollAnswer(report.unit, report, True, _crew_when(report, report.unit, op)).short


def _counts_in(report: Mark) -> tuple[int | None, int | None]:
    """How many people a PAR counted, and out of how many, as far as it said."""
    counted, _, out_of = report.ref.partition("/")
    if report.what != MarkKind.ACCOUNTED or not counted.isdecimal():
        return None, None
    return int(counted), int(out_of) if out_of.isdecimal() else None


def _crew_when(mark: Mark | None, unit: str, op: Operation) -> Crew:
    """A unit's crew when a mark was made, or with no mark its latest. A PAR of "3 of 4" says itself that there are 4.

    It is read from the entries, so that taking the unit off the roster does not make it unknown.
    """
    entries = [entry for entry in op.about(("unit", key_of(unit))) if isinstance(entry.fact, _CREW_FACTS)]
    marking = op.ledger.find(mark.id) if mark and entries else None
    crew = Crew()
    for entry in story_order(entries):
        if mark and marking and (entry.at, entry.clock) > (mark.at, marking.clock):
            is_by_a_faster_clock = entry.live and marking.live and entry.clock < marking.clock
            if not is_by_a_faster_clock:
                continue
        if isinstance(entry.fact, UnitCrewed):
            crew = Crew(entry.fact.count, entry.fact.names, entry.at, entry.id)
        elif isinstance(entry.fact, UnitUsualCrew) and not crew.entry:
            crew = Crew(entry.fact.count)
    if mark:
        _, out_of = _counts_in(mark)
        if out_of and out_of > (crew.count or 0):
            return Crew(out_of, crew.names, mark.at)
    return crew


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
