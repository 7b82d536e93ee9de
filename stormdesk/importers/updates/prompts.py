"""The ranks and prompts for what only pages and late updates bring."""

from collections.abc import Sequence

from stormdesk.commands.context import Context
from stormdesk.importers.updates.wording import calls_off_anew
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import STILL_WORKED, Closed, Flagged, Paged, Ranked
from stormdesk.model.calls.priority import Priority, Verdict
from stormdesk.model.entry import Draft
from stormdesk.model.facts import Fact
from stormdesk.model.phrases import brief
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


def question_of_cancellation(call: Call, record: CallRecord) -> str:
    """A cancellation does not undo what a person has set going, so a person is asked."""
    if record.outcome == CANCELED and call.open and is_in_a_persons_hands(call):
        return f"dispatch has canceled it, {STILL_WORKED}"
    return ""


def question_for_typed_call(ctx: Context, record: CallRecord, call_id: str, drafts: list[Draft]) -> list[Draft]:
    """CAD has canceled a call of its own, which a person may have typed here as another."""
    if not any(isinstance(fact, Closed) and fact.canceled for fact, _ in drafts):
        return []
    typed = ctx.board.repeats.typed_twin(record.address, record.point, record.received, taken=())
    if typed is None:
        return []
    typed = ctx.op.head(typed)
    own = ctx.op.call(call_id)
    if not typed.open or (own and ctx.op.head(own) is typed):
        return []
    return [Draft(Flagged(typed.id, "dispatch has canceled a call at this address, which may be this one"), ctx.now)]


def question_of_calling_off(news: Sequence[str], pages: Sequence[Paged]) -> list[str]:
    """A narrative ends nothing by itself, since its words may be a caller's, or meant for another agency."""
    earlier = [page.text for page in pages]
    lines = "\n".join(news).splitlines()
    saying = [line for line in lines if calls_off_anew(line, earlier)]
    return [f'its narrative speaks of canceling: "{brief(line, 160)}"' for line in saying[-1:]]


def is_in_a_persons_hands(call: Call) -> bool:
    return bool(call.hold) or any(not assignment.from_cad for assignment in (*call.working, *call.queued))
