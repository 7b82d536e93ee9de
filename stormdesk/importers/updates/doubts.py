"""Whether a call is really over. In doubt it stays open, or returns to the stack, and a person is asked."""

from collections.abc import Sequence
from datetime import datetime

from msgspec.structs import replace

from stormdesk.importers.updates import wording
from stormdesk.importers.updates.address_doubts import doubts_the_address
from stormdesk.importers.updates.following import PAGED_AGAIN
from stormdesk.importers.updates.prompts import is_in_a_persons_hands
from stormdesk.model.calls.call import Call, Status
from stormdesk.model.calls.facts import Canceled, Closed, Corrected, InFeed, Noted, Paged, Stage, Staged
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry
from stormdesk.model.ids import key_of
from stormdesk.model.records import CANCELED, CallRecord
from stormdesk.rules.triage.ranking import Triage

PAGED_SINCE = "dispatch has paged it again since it ended"
THREAT = "dispatch reports a threat"


def still_going(record: CallRecord) -> CallRecord:
    """The record without its ending."""
    return replace(record, closed=None, ended=False, outcome="", follows=True)


def is_only_of_units(record: CallRecord, known: Call | None) -> bool:
    """Whether a page's ending is only that of the units it names, which leave the call unserved or to others."""
    times = [response.cleared for response in record.responses]
    if not record.closed or record.closed not in times or wording.says_the_call_ended(record.page):
        return False
    named = {key_of(response.unit) for response in record.responses}
    working = {key_of(assignment.unit) for assignment in (known.working if known else ())}
    if working - named:
        return True
    if _was_reached(record, known):
        return False
    was_taken_off = bool(wording.units_taken_off(record.page))
    return was_taken_off or (known is not None and known.open and not working)


def _was_reached(record: CallRecord, call: Call | None) -> bool:
    if any(response.onscene for response in record.responses):
        return True
    return call is not None and any(assignment.onscene for assignment in call.assignments)


def word_against_ending(record: CallRecord, call: Call | None, news: Sequence[str], triage: Triage) -> str:
    """What in a message shows that its call is not over, or "". `news` has those of its notes that are new."""
    if any(map(wording.denies_an_ending, (wording.subject_of(record.page), *news))):
        return "dispatch's words say that it is not over"
    if wording.has_an_open_status(record.page) and not wording.is_a_reply(record.page):
        return "its status is still open"
    nature = record.nature or (call.nature if call else "")
    was_high = (call or triage.rank(nature)).priority is Priority.HIGH
    is_canceled = record.outcome == CANCELED
    if record.is_over and not is_canceled and (was_high or _was_reached(record, call)):
        return ""  # a closing report tells what was found and done
    if call is None and was_high:
        return ""  # the words may be those that it was first paged with
    if call is None and record.is_over and not nature:  # "Cleared" or "Cancel" stands in place of the nature
        verdicts = [triage.read_without_hints(text) for text in news]
    else:
        verdicts = [triage.read_note(nature, text) for text in news]
    if (
        call
        and nature not in (call.nature, *call.earlier_natures)
        and not was_high
        and (is_canceled or not record.is_over)
    ):
        verdicts.append(triage.rank(nature))
    for verdict in verdicts:
        if verdict and verdict.priority is Priority.HIGH:
            return f"{THREAT} ({verdict.reason})"
    return ""


def doubt_of_row(record: CallRecord, call: Call, entries: Sequence[Entry], triage: Triage) -> str:
    """Why a feed's ending is not believed, or "": it may have been decided without what is known here."""
    is_unserved = call.waiting and call.priority is Priority.HIGH
    is_unanswered = call.prompt is not None and call.prompt.suggests is not None
    if not (is_unserved or is_unanswered) or _was_reached(record, call) or is_in_a_persons_hands(call):
        return ""
    place = "; ".join(filter(None, (record.place, record.address)))
    as_fed = triage.rank(record.nature, record.notes, record.cad_priority, place).priority
    if as_fed in (Priority.HIGH, call.priority) or not _has_other_word(call, entries):
        return ""
    return f"no unit reached it, and the feed never had it as {call.priority.label}"


def _has_other_word(call: Call, entries: Sequence[Entry]) -> bool:
    """Whether more than one feed's rows have gone into its rank."""
    feeds = {entry.fact.feed for entry in entries if isinstance(entry.fact, InFeed)}
    if call.typed or call.ranked_by_person or call.repeats or len(feeds) > 1:
        return True
    typed = (entry.fact for entry in entries if not entry.via)
    was_paged = any(isinstance(entry.fact, Paged) for entry in entries)
    return was_paged or any(isinstance(fact, Noted | Corrected) for fact in typed)


def doubt_of_page(record: CallRecord, call: Call | None, news: Sequence[str], triage: Triage) -> str:
    """Why a page that seems to end its call is not believed, or ""."""
    against = word_against_ending(record, call, news, triage)
    if against:
        return against
    if wording.is_a_reply(record.page):
        return "it is only a reply"
    if record.outcome == CANCELED and _cancels_only_part(call, news):
        return "it may be for only some units"
    if record.outcome == CANCELED and call and any(map(doubts_the_address, news)):
        return "it may be only the address that is wrong"
    return ""


def _cancels_only_part(call: Call | None, news: Sequence[str]) -> bool:
    if any(map(wording.cancels_one_service, news)):
        return True
    taken_off = wording.units_taken_off("\n".join(news))
    working = {key_of(assignment.unit) for assignment in (call.working if call else ())}
    return bool(taken_off) and not (working and working <= taken_off)


def was_carried_on(record: CallRecord, call: Call, pages: Sequence[Paged], triage: Triage) -> bool:
    """For an ending that comes late: whether a page that was sent after it would have reopened the call."""
    if record.told is None or not call.open:
        return False
    if any(page.told and page.told > record.told and not page.follows for page in pages):
        return True
    since = [note.text for note in call.notes if note.at > record.told]
    return bool(word_against_ending(replace(still_going(record), page=""), call, since, triage))


def is_paged_since(record: CallRecord, ended: datetime, pages: Sequence[Paged], *, late: bool = False) -> bool:
    """Whether a first page has come for a call that had ended. Pages of one time are in the order that they came."""
    if record.follows or record.is_over:
        return False
    if record.told is None:
        return not late and not all(page.follows for page in pages)
    if record.told < ended:
        return False
    if late:  # a first page may be held up for a little, and go out after its own cancellation
        return all(record.told > (page.told or ended) + PAGED_AGAIN for page in pages)
    return record.told > ended or bool(pages)


def was_ended_by_cad(call: Call, entries: Sequence[Entry]) -> bool:
    """A call that a person ended stays ended until a person reopens it."""
    if call.open or call.history or call.status is Status.REPEAT:
        return False
    by_cad = False
    for entry in entries:
        fact = entry.fact
        if isinstance(fact, Closed | Canceled):
            by_cad = bool(entry.via) or (isinstance(fact, Closed) and fact.gone)
            if not by_cad:
                return False
        elif isinstance(fact, Staged) and fact.stage is Stage.CLEARED:
            by_cad = by_cad or bool(entry.via)
    return by_cad
