"""A call's notes, with the decisions that its final state no longer shows."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Canceled, Closed, Covered, Held, Joined, Noted, Ranked, Restacked
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry, story_order
from stormdesk.model.marks.facts import CallMarked, MarkKind
from stormdesk.model.marks.narration import mark_words
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import with_detail
from stormdesk.reports.document import Text, quiet

_WORTH_PRINTING = ("retone", "time-check", "no-contact", "relay")  # other scripts only say again what is printed


def history(call: Call, op: Operation) -> Iterator[tuple[datetime, Text]]:
    story = story_order(op.entries_of(call.id))
    notes = {note.id: note for note in call.notes}
    shown = _ending_shown(call, story)
    priority = call.phases[0].priority
    by_person = False
    for entry in story:
        fact = entry.fact
        if isinstance(fact, Noted) and (note := notes.pop(fact.note, None)):
            yield note.at, Text(note.text)
        elif isinstance(fact, Ranked) and (fact.by_person or not by_person):
            if fact.by_person or fact.verdict.priority is not priority:
                yield entry.at, quiet(_ranking(fact, priority, entry.operator, call))
            priority, by_person = fact.verdict.priority, fact.by_person
        elif entry is not shown and (words := _decision(entry, call, op)):
            yield entry.at, quiet(words)


def _ranking(fact: Ranked, was: Priority, operator: str, call: Call) -> str:
    priority, reason = fact.verdict.priority, fact.verdict.reason
    what = f"Confirmed as {was.label}" if priority is was else f"{was.label} changed to {priority.label}"
    who = (operator or "a person") if fact.by_person else "the rules"
    return with_detail(f"{what} by {who}", "" if reason == call.reason else reason)


def _ending_shown(call: Call, story: list[Entry]) -> Entry | None:
    """The ending that the outcome gives, which need not be said twice."""
    for entry in reversed(story):
        if isinstance(fact := entry.fact, Closed | Canceled) and not entry.via:
            words = fact.outcome if isinstance(fact, Closed) else fact.reason
            return entry if not call.open and not call.repeat_of and words == call.outcome else None
    return None


def _decision(entry: Entry, call: Call, op: Operation) -> str:
    match entry.fact:
        case Held(_, reason):
            return with_detail("Held", reason)
        case CallMarked() as mark if mark.what != MarkKind.DONE or mark.ref in _WORTH_PRINTING:
            return mark_words(mark, op)
        case Covered():
            return "Covered by dispatch"
        case Restacked(_, why):
            return with_detail("Back on the stack", why)
        case Closed(_, outcome) if not entry.via:
            return with_detail("Closed", outcome)
        case Canceled(_, reason):
            return with_detail("Cancelled", reason)
        case Joined(repeat, first, reopens=True) if op.canonical(first) == call.id:
            return f"Reopened by call {op.number_of(repeat)}"
    return ""
