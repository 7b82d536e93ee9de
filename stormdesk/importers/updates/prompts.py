"""The ranks and prompts for what only pages and late updates bring."""

from collections.abc import Collection

from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Flagged, Ranked
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.facts import Fact
from stormdesk.model.records import CANCELED, CallRecord
from stormdesk.rules.triage.ranking import Triage

_UNREAD = Verdict(Priority.UNTRIAGED, "a page that a person must read")


def first_ranking(triage: Triage, record: CallRecord) -> tuple[Verdict, list[Fact]]:
    """A new call's verdict, and any prompt. A page that was not read may be anything, so it tops the stack."""
    place = "; ".join(filter(None, (record.place, record.address)))
    verdict = triage.rank(record.nature, record.notes, record.cad_priority, place)
    if not record.unread:
        return verdict, []
    if verdict.priority is Priority.HIGH:
        return _UNREAD, [Flagged(record.id, f"the page reads as High ({verdict.reason})", Priority.HIGH)]
    return _UNREAD, []


def late_rank_changes(triage: Triage, call: Call, record: CallRecord) -> list[Fact]:
    """For word from before CAD closed the call. It gets the rank that it would have had, and asks nothing of anyone."""
    notes = [*(note.text for note in call.notes), *record.notes]
    verdict = triage.rank(record.nature or call.nature, notes, record.cad_priority, call.where)
    was_unknown = call.priority is Priority.UNTRIAGED and verdict.priority is not Priority.UNTRIAGED
    if was_unknown or verdict.priority.outranks(call.priority):
        return [Ranked(call.id, verdict, by_person=False)]
    return []


def page_prompts(call: Call, record: CallRecord, changed_fields: Collection[str]) -> list[Fact]:
    """Where a page and the board disagree on whether a call is over, neither gives way, and a person is asked."""
    if record.outcome == CANCELED and call.open and _is_in_a_persons_hands(call):
        return [Flagged(call.id, "dispatch has canceled it, and it is still being worked here")]
    is_a_fresh_call_out = not record.follows or "nature" in changed_fields
    was_sent_after_its_end = call.ended is not None and record.told is not None and record.told > call.ended
    if is_a_fresh_call_out and was_sent_after_its_end and not record.is_over:
        return [Flagged(call.id, "dispatch has paged it again since it ended")]
    return []


def _is_in_a_persons_hands(call: Call) -> bool:
    return bool(call.hold) or any(not assignment.from_cad for assignment in (*call.working, *call.queued))
