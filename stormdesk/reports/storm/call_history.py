"""A call's notes, with the decisions that its final state no longer shows."""

from collections.abc import Iterator
from datetime import datetime

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Canceled, Closed, Covered, Held, Joined, Noted, Ranked, Restacked
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry, story_order
from stormdesk.model.marks.facts import CallMarked, MarkKind, mark_words
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import with_detail
from stormdesk.reports.document import Text, quiet
from stormdesk.rules.duties.registry import RULES
from stormdesk.views.storm.calls.words import COVERED


def history(call: Call, op: Operation) -> Iterator[tuple[datetime, Text]]:
    """Each line with its time, oldest first."""
    story = story_order(op.entries_of(call.id))
    unprinted_notes = {note.id: note for note in call.notes}
    ending = _ending_in_outcome(call, story)
    priority = call.phases[0].priority
    ranked_by_person = False
    for entry in story:
        fact = entry.fact
        if isinstance(fact, Noted) and fact.note in unprinted_notes:
            note = unprinted_notes.pop(fact.note)
            yield note.at, Text(note.text)
        elif isinstance(fact, Ranked):
            if ranked_by_person and not fact.by_person:  # the rules do not overrule a person
                continue
            if fact.by_person or fact.verdict.priority is not priority:
                yield entry.at, quiet(_ranking(fact, priority, entry.operator, call))
            priority = fact.verdict.priority
            ranked_by_person = fact.by_person
        elif entry is not ending:
            words = _decision(entry, call, op)
            if words:
                yield entry.at, quiet(words)


def _ranking(fact: Ranked, was: Priority, operator: str, call: Call) -> str:
    verdict = fact.verdict
    what = f"{was.label} changed to {verdict.priority.label}"
    if verdict.priority is was:
        what = f"Confirmed as {was.label}"
    who = "the rules"
    if fact.by_person:
        who = operator or "a person"
    if verdict.reason == call.reason:  # it is printed beside the priority
        return f"{what} by {who}"
    return with_detail(f"{what} by {who}", verdict.reason)


def _ending_in_outcome(call: Call, story: list[Entry]) -> Entry | None:
    """The entry whose words are printed as the call's outcome, and so need not be printed again."""
    if call.open or call.repeat_of:
        return None
    for entry in reversed(story):
        fact = entry.fact
        if isinstance(fact, Closed | Canceled) and not entry.via:
            if isinstance(fact, Closed):
                words = fact.outcome
            else:
                words = fact.reason
            return entry if words == call.outcome else None
    return None


def _decision(entry: Entry, call: Call, op: Operation) -> str:
    """The words for an entry that is neither a note nor a ranking. Empty for one that is not printed."""
    match entry.fact:
        case Held(reason=reason):
            return with_detail("Held", reason)
        case CallMarked() as mark if _is_worth_printing(mark):
            return mark_words(mark, op)
        case Covered():
            return COVERED
        case Restacked(why=why):
            return with_detail("Back on the stack", why)
        case Closed(outcome=outcome) if not entry.via:
            return with_detail("Closed", outcome)
        case Canceled(reason=reason):
            return with_detail("Canceled", reason)
        case Joined(repeat, first, reopens=True) if op.canonical(first) == call.id:
            return f"Reopened by call {op.number_of(repeat)}"
    return ""


def _is_worth_printing(mark: CallMarked) -> bool:
    """Most duties that are marked as done are scripts, which only say again what is printed."""
    if mark.what != MarkKind.DONE:
        return True
    return mark.ref in RULES and RULES[mark.ref].in_call_history
