"""What was owed and not done is never counted as done."""

from collections import Counter, defaultdict

from stormdesk.model.incidents.facts import Contacted, PatientArrived
from stormdesk.model.marks.facts import CallMarked
from stormdesk.model.region.facts import Polled
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.night import Night

_DONE = (DutyResult.ON_TIME, DutyResult.LATE)
_COUNTED_BY_PARTS = ("call-down", "never-told", "next-ring")  # under keys of the review's own
_CLOCKS = ("stack-age", "hold-check")  # one that has yet to run out is rightly in no tally
_DROPS_DUTIES = ("waive", "close", "close-gone", "cancel", "standdown")
_ANSWERED_BY_AN_END = ("cancel-request", "left-feed", "retriage", "hold-check")  # each asks what is to become of a call
# A rule that only one kind of mark on its call can meet.
_MET_ONLY_BY = {
    "notify": ("notified", "medevac"),
    "run-number": ("run-number",),
    "deviation": ("reason",),
    "urgent": ("done",),
    "evacuation": ("done",),
    "relay": ("done",),
    "par": ("accounted",),
}


def the_review_counts_as_done_only_what_was(step):
    if step.after.record.ids in step.night.reviewed:  # it reads the entries, and no clock
        return
    step.night.reviewed.add(step.after.record.ids)
    review = Night(step.station.board)
    if review.period is None:
        return
    judged = [each for tally in review.compliance for each in tally.duties]
    yield from _still_owed_is_not_done(step, judged)
    yield from _dropped_is_not_done(step, judged)
    yield from _done_has_an_entry(step, judged)
    yield from _overdue_is_counted(step, judged, review.period[1])
    yield from _parties_never_called_are_counted(step, judged, review.period[1])


def _still_owed_is_not_done(step, judged):
    done = _counted_as_done(judged)
    for duty in step.after.owing:
        if _is_among(duty, done):
            yield f"{duty.kind} is owed, and counted as done", duty.words


def _dropped_is_not_done(step, judged):
    """Ending a call or an incident, or dismissing a duty, does nothing that was asked for."""
    done = _counted_as_done(judged) if step.kind in _DROPS_DUTIES else {}
    for duty in step.before.owing:
        answers_it = step.kind != "waive" and duty.kind in _ANSWERED_BY_AN_END
        if _is_among(duty, done) and not answers_it:
            yield f"{duty.kind} was dropped at {step.kind}, and counted as done", duty.words


def _is_among(duty, done):
    met = done.get((duty.key, duty.number))
    begun_again = met == duty.raised and duty.kind in _CLOCKS
    return met is not None and duty.kind != "call-down" and not begun_again


def _counted_as_done(judged):
    """When each was met. A duty that is met and then raised again within one second has one key for both."""
    alike = defaultdict(list)
    for each in judged:
        alike[each.duty.key, each.duty.details.get("number", "")].append(each)
    return {key: found[0].met for key, found in alike.items() if all(each.result in _DONE for each in found)}


def _done_has_an_entry(step, judged):
    record, op = step.after.record, step.station.op
    marks = defaultdict(set)
    for entry in record.entries:
        if isinstance(entry.fact, CallMarked) and (call := op.call(entry.fact.call)):
            marks[op.head(call).id].add(entry.fact.what)
    done = Counter(each.duty.kind for each in judged if each.result in _DONE)
    kinds = Counter(type(entry.fact) for entry in record.entries)
    for each in judged:
        kind, call = each.duty.kind, op.call(each.duty.about[1])
        needed = _MET_ONLY_BY.get(kind) if call and each.result in _DONE else None
        if needed and marks[op.head(call).id].isdisjoint(needed):
            yield f"{kind} is counted as done, with no entry for it", each.duty.words
    if done["not-arrived"] > kinds[PatientArrived]:
        yield "more arrivals are counted than were recorded", f"{done['not-arrived']} of {kinds[PatientArrived]}"
    if done["call-down"] and not kinds[Contacted] + kinds[Polled]:
        yield "call-down is counted as done, with no entry for it", f"{done['call-down']} calls"


def _overdue_is_counted(step, judged, end):
    """Leaving it out would turn "9 of 10" into "9 of 9"."""
    keys = {each.duty.key for each in judged}
    for duty in step.after.owing:
        if duty.raised <= end and duty.due < end and duty.key not in keys and duty.kind not in _COUNTED_BY_PARTS:
            yield f"{duty.kind} is overdue, and left out", duty.words


def _parties_never_called_are_counted(step, judged, end):
    """Whether they are still on the Due list, or a stand-down has just taken them off it."""
    owing = step.before.owing if step.kind == "standdown" else step.after.owing
    not_done = {(each.duty.about, each.duty.subject) for each in judged if each.result not in _DONE}
    for duty in owing:
        if duty.kind == "call-down" and duty.raised <= end and (duty.about, duty.subject) not in not_done:
            when = "at a stand-down" if step.kind == "standdown" else "now"
            yield f"a party that is owed a call {when} is not counted as uncalled", duty.words


CHECKS = (the_review_counts_as_done_only_what_was,)
