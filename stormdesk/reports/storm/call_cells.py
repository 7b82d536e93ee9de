"""What can be printed about a call. Every table of calls draws its columns from here."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import CALL_ENDED, TIMED_STAGES, Assignment, Call, Status
from stormdesk.model.calls.priority import Priority
from stormdesk.model.phrases import joined
from stormdesk.model.region.places import Point
from stormdesk.model.times import span_text
from stormdesk.model.units.unit import spoken
from stormdesk.reports.document import Cell, Strip, Text, alert, quiet, strong
from stormdesk.reports.sheet import Fields, Sheet
from stormdesk.reports.storm.call_history import history
from stormdesk.rules.dispatch.stack import URGENT

_NO_TIME = "–"
_STANDING = {Status.STACKED: "Waiting", Status.HELD: "Held", Status.ACTIVE: "Working"}


def call_name(call: Call) -> str:
    return f"Call {call.number}"


class CallCells:
    """Times have their date unless it is that of `day`; with `by_call`, those after a call's first go by that one."""

    def __init__(self, sheet: Sheet, day: datetime, by_call: bool = False) -> None:
        self._sheet, self._op, self._day, self._by_call = sheet, sheet.op, day, by_call

    def fields(self) -> Fields[Call]:
        return {
            "number": lambda call: [strong(call.number)],
            "received": lambda call: [Text(self._sheet.time(call.received, self._day))],
            "age": lambda call: [Text(span_text(self._sheet.now - call.since) if call.open else "")],
            "priority": lambda call: [_priority(call)],
            "priority_why": lambda call: [_priority(call), quiet(call.reason)],
            "call": lambda call: [strong(call.nature or "Unknown call"), Text(_place(call))],
            "nature": lambda call: [Text(call.nature or "Unknown call")],
            "address": lambda call: [strong(_place(call))],
            "coordinates": lambda call: [Text(coordinates(call.point))],
            "cad": _cad,
            "caller": lambda call: [Text(call.caller), Text(call.phone)],
            "cad_caller": lambda call: [*_cad(call), Text(call.caller), Text(call.phone)],
            "response": lambda call: list(self._response(call)),
            "outcome": self._outcome,
            "standing": lambda call: list(self._standing(call)),
            "notes": self._notes,
            "history": self._history,
        }

    def _time(self, moment: datetime | None, call: Call) -> str:
        return self._sheet.time(moment, call.received if self._by_call else self._day)

    def _response(self, call: Call) -> Iterator[Text | Strip]:
        for assignment in call.assignments:
            if assignment.begun:
                yield Strip([strong(assignment.unit or "Unit"), *self._four_times(assignment, call)])
            if words := self._aside(assignment, call):
                yield quiet(words)
        if call.covered:
            yield Text("Covered by dispatch")

    def _four_times(self, assignment: Assignment, call: Call) -> Iterator[Text]:
        """A date is given once, where it changes: four dated times side by side run into one another."""
        before = call.received if self._by_call else self._day
        for moment in map(assignment.time_of, TIMED_STAGES):
            yield Text(self._sheet.time(moment, before) or _NO_TIME)
            before = moment or before

    def _aside(self, assignment: Assignment, call: Call) -> str:
        unit = assignment.unit or "Unit"
        if assignment.begun:
            cut_short = assignment.ending and assignment.ending != CALL_ENDED
            return f"{unit} {assignment.ending}" if cut_short else ""
        queued = f"{unit} queued {self._time(assignment.since, call)}"
        if assignment.queued:
            return queued
        return f"{queued}; never sent" + (f" ({assignment.ending})" if assignment.ending else "")

    def _outcome(self, call: Call) -> Cell:
        if call.status is Status.REPEAT:
            return [Text(f"Repeat of {self._op.head(call).number}")]
        if call.open:
            return [strong(f"Open: {_STANDING[call.status].lower()}"), Text(call.hold), quiet(self._repeats(call))]
        if call.history and not call.closed_at and not call.outcome:
            return [Text("Closed"), quiet("end not recorded"), quiet(self._repeats(call))]
        ended = f"{call.status.capitalize()} {self._time(call.closed_at, call)}"
        return [Text(ended), Text(call.outcome), quiet(self._repeats(call))]

    def _standing(self, call: Call) -> Iterator[Text]:
        """Who has an open call, or why nobody has."""
        for each in call.working:
            since = self._time(each.time_of(each.stage), call)
            yield Text(f"{each.unit or 'A unit'} {spoken(each.stage)} {since}")
        if call.covered:
            yield Text("Covered by dispatch")
        if call.hold:
            yield strong(f"Held {self._time(call.held_at, call)}: {call.hold}")
        if call.queued:
            yield Text(f"Queued for {', '.join(each.unit for each in call.queued)}")
        if not call.open:
            yield strong(f"{call.status.capitalize()} {self._time(call.ended, call)}; the utility was NOT told")
        if call.status is Status.STACKED and not (call.queued or call.finished):
            yield Text("Needs a unit")
        if call.waiting and (been := [each.unit for each in call.assignments if each.onscene and each.unit]):
            yield quiet(f"Seen by {', '.join(dict.fromkeys(been))}")
        if call.left_feed:
            yield quiet(f"Gone from CAD {self._time(call.left_feed, call)}")
        yield quiet(self._repeats(call))

    def _repeats(self, call: Call) -> str:
        numbers = [each.number for each in self._op.reports(call)[1:]]
        return f"Also called in as {', '.join(numbers)}" if numbers else ""

    def _notes(self, call: Call) -> Cell:
        """Its repeats' too, since a list of open calls does not show them."""
        notes = [(note, each) for each in self._op.reports(call) for note in each.notes]
        return [
            Text(note.text, label=joined(self._time(note.at, call), "" if each is call else f"call {each.number}"))
            for note, each in sorted(notes, key=lambda pair: pair[0].at)
        ]

    def _history(self, call: Call) -> Cell:
        return [Text(text.text, text.style, self._time(at, call)) for at, text in history(call, self._op)]


def _priority(call: Call) -> Text:
    return alert(call.priority.label) if call.priority in URGENT else strong(call.priority.label)


def _cad(call: Call) -> Cell:
    return [Text(call.cad_id), quiet(call.cad_priority and f"CAD priority {call.cad_priority}")]


def coordinates(point: Point | None) -> str:
    return f"{point[0]:.5f}, {point[1]:.5f}" if point else ""


def _place(call: Call) -> str:
    return call.where or coordinates(call.point) or "No address"


def by_priority(calls: list[Call]) -> str:
    counts = Counter(call.priority for call in calls)
    return ", ".join(f"{counts[each]:,} {each}" for each in Priority if counts[each])
