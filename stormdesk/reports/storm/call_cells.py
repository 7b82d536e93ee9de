"""What can be printed about a call. Every table of calls draws its columns from here."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import TIMED_STAGES, Assignment, Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined, spoken
from stormdesk.model.times import span_text
from stormdesk.reports.document import Cell, Strip, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_history import history
from stormdesk.rules.dispatch.stack import URGENT
from stormdesk.rules.places.wording import with_its_choice
from stormdesk.views.storm.calls.words import (
    COVERED,
    cad_priority_words,
    coordinates,
    cut_short_by,
    ending_words,
    queued_units,
)

_NO_TIME = "–"
_OPEN_WORDS = {Status.STACKED: "waiting", Status.HELD: "held", Status.ACTIVE: "working"}


def call_name(call: Call) -> str:
    return f"Call {call.number}"


def call_and_address(call: Call) -> Cell:
    return [strong(joined(call_name(call), call.nature)), Text(with_its_choice(call.address, call))]


def by_priority(calls: list[Call]) -> str:
    """How many of the calls have each priority, such as "2 high, 5 low"."""
    counts = Counter(call.priority for call in calls)
    return ", ".join(f"{counts[priority]:,} {priority}" for priority in Priority if counts[priority])


class CallCells:
    """The cells that a layout may ask for in a table of calls."""

    def __init__(self, sheet: Sheet, day: datetime, by_call: bool = False) -> None:
        """A time has its date unless it is on `day`.

        With `by_call`, that holds only for the time received, and a call's later times are dated against that one.
        """
        self._sheet = sheet
        self._op = sheet.op
        self._day = day
        self._by_call = by_call

    def fields(self) -> Fields[Call]:
        return {
            "number": lambda call: [strong(call.number)],
            "received": lambda call: [Text(self._sheet.time(call.received, self._day))],
            "age": self._age,
            "priority": lambda call: [_priority(call)],
            "priority_why": lambda call: [_priority(call), quiet(call.reason)],
            "call": lambda call: [strong(call.nature or "Unknown call"), Text(_place(call))],
            "nature": lambda call: [Text(call.nature or "Unknown call")],
            "address": lambda call: [strong(_place(call))],
            "coordinates": lambda call: [Text(coordinates(call.point))],
            "cad": _cad,
            "caller": _caller,
            "cad_caller": lambda call: [*_cad(call), *_caller(call)],
            "response": lambda call: list(self._response(call)),
            "outcome": self._outcome,
            "standing": lambda call: list(self._standing(call)),
            "notes": self._notes,
            "history": self._history,
        }

    def _day_of(self, call: Call) -> datetime:
        """The day on which this call's times need no date."""
        if self._by_call:
            return call.received
        return self._day

    def _time(self, moment: datetime | None, call: Call) -> str:
        return self._sheet.time(moment, self._day_of(call))

    def _age(self, call: Call) -> Cell:
        return [Text(span_text(self._sheet.now - call.since) if call.open else "")]

    def _response(self, call: Call) -> Iterator[Text | Strip]:
        for assignment in call.assignments:
            unit = assignment.unit or "Unit"
            if not assignment.begun:
                yield quiet(f"{unit} {self._queueing(assignment, call)}")
                continue
            yield Strip([strong(unit), *self._four_times(assignment, call)])
            if cut_short_by(assignment):
                yield quiet(f"{unit} {cut_short_by(assignment)}")
        if call.covered:
            yield Text(COVERED)

    def _four_times(self, assignment: Assignment, call: Call) -> Iterator[Text]:
        """A date is given once, where it changes: four dated times side by side run into one another."""
        previous = self._day_of(call)
        for moment in map(assignment.time_of, TIMED_STAGES):
            yield Text(self._sheet.time(moment, previous) or _NO_TIME)
            previous = moment or previous

    def _queueing(self, assignment: Assignment, call: Call) -> str:
        """What became of a unit that was queued for the call and has not set out."""
        words = f"queued {self._time(assignment.since, call)}"
        if assignment.queued:
            return words
        if assignment.ending:
            return f"{words}; never sent ({assignment.ending})"
        return f"{words}; never sent"

    def _outcome(self, call: Call) -> Cell:
        if call.status is Status.REPEAT:
            return [Text(f"Repeat of {self._op.head(call).number}")]
        repeats = self._repeats(call)
        if call.open:
            return [strong(f"Open: {_OPEN_WORDS[call.status]}"), Text(call.hold), repeats]
        if call.history and not call.closed_at and not call.outcome:
            return [Text("Closed"), quiet("end not recorded"), repeats]
        return [Text(ending_words(call, self._time(call.closed_at, call))), Text(call.outcome), repeats]

    def _standing(self, call: Call) -> Iterator[Text]:
        """Who has an open call, or why nobody has."""
        for assignment in call.working:
            since = self._time(assignment.time_of(assignment.stage), call)
            yield Text(f"{assignment.unit} {spoken(assignment.stage)} {since}")
        if call.covered:
            yield Text(COVERED)
        if call.hold:
            yield strong(f"Held {self._time(call.held_at, call)}: {call.hold}")
        if call.queued:
            yield Text(f"Queued for {', '.join(queued_units(call))}")
        if not call.open:  # only the utilities' pages list an ended call with this column
            yield strong(f"{ending_words(call, self._time(call.ended, call))}; the utility was NOT told")
        if call.status is Status.STACKED and not (call.queued or call.finished):
            yield Text("Needs a unit")
        if call.waiting and _seen_by(call):
            yield quiet(f"Seen by {_seen_by(call)}")
        if call.left_feed:
            yield quiet(f"Gone from CAD {self._time(call.left_feed, call)}")
        yield self._repeats(call)

    def _repeats(self, call: Call) -> Text:
        _, *repeats = self._op.reports(call)
        numbers = ", ".join(repeat.number for repeat in repeats)
        return quiet(f"Also called in as {numbers}" if repeats else "")

    def _notes(self, call: Call) -> Cell:
        """The call's notes, with those of its repeats, since a list of open calls does not show the repeats."""
        notes = []
        for report in self._op.reports(call):
            origin = "" if report is call else f"call {report.number}"
            notes += [(note, origin) for note in report.notes]
        notes.sort(key=lambda pair: pair[0].at)
        return [Text(note.text, label=joined(self._time(note.at, call), origin)) for note, origin in notes]

    def _history(self, call: Call) -> Cell:
        return [Text(text.text, text.style, label=self._time(at, call)) for at, text in history(call, self._op)]


def _priority(call: Call) -> Text:
    emphasis = alert if call.priority in URGENT else strong
    return emphasis(call.priority.label)


def _cad(call: Call) -> Cell:
    return [Text(call.cad_id), quiet(cad_priority_words(call))]


def _caller(call: Call) -> Cell:
    return [Text(call.caller), Text(call.phone)]


def _place(call: Call) -> str:
    return with_its_choice(call.where, call) or coordinates(call.point) or "No address"


def _seen_by(call: Call) -> str:
    """The units that have been at the scene, each named once."""
    units = [assignment.unit for assignment in call.assignments if assignment.onscene and assignment.unit]
    return ", ".join(dict.fromkeys(units))
