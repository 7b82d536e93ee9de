"""Weighing a record against what CAD has said since. Pages and update files may arrive in any order."""

from datetime import datetime

from msgspec.structs import replace

from stormdesk.importers.updates.following import is_follow_up, is_within, pages_in, when_told
from stormdesk.importers.updates.unordered import is_original_of_corrections, is_the_only_correction
from stormdesk.model.calls.call import DETAILS, Call
from stormdesk.model.calls.facts import Closed, Corrected, Paged, Stage, Staged, Taken
from stormdesk.model.calls.priority import Priority
from stormdesk.model.entry import Entry, logical_order
from stormdesk.model.ids import key_of, squeezed
from stormdesk.model.records import CallRecord

_UNTIMED_STAGES = (Stage.LISTED, Stage.DELISTED)


def latest_time(record: CallRecord) -> datetime:
    """The time of the last thing that the record tells of."""
    times = [record.received, record.closed]
    for response in record.responses:
        times += (response.dispatched, response.enroute, response.onscene, response.cleared)
    return max(filter(None, times))


def is_measured(fact: Staged) -> bool:
    """Whether CAD gave the step's time."""
    return fact.timed and fact.stage not in _UNTIMED_STAGES


def cad_closings(cad_entries: list[Entry]) -> list[tuple[Entry, Closed]]:
    """The closings that CAD stated, and not those inferred from a call's leaving the feed."""
    return [(entry, entry.fact) for entry in cad_entries if isinstance(entry.fact, Closed) and not entry.fact.gone]


def is_late_page(record: CallRecord, cad_entries: list[Entry]) -> bool:
    """Whether a page that was sent after this one is on the call already."""
    if _is_overtaken_first_page(record, cad_entries):
        return True
    return any(record.told and page.told and page.told > record.told for page in pages_in(cad_entries))


def _is_overtaken_first_page(record: CallRecord, cad_entries: list[Entry]) -> bool:
    pages = pages_in(cad_entries)
    if is_follow_up(record) or not _was_taken_from_a_page(cad_entries):
        return False
    return all(page.follows for page in pages) or is_original_of_corrections(record, cad_entries)


def when_paged(record: CallRecord, cad_entries: list[Entry], now: datetime, *, late: bool) -> datetime:
    """The time of what a later page brings. Unless it is late, it follows the pages that came before it."""
    if late and not is_follow_up(record) and _is_overtaken_first_page(record, cad_entries):
        return record.received
    at = min(record.closed or when_told(record), max(now, record.received))
    if late or record.closed:
        return at
    return max([at, *(entry.at for entry in cad_entries if isinstance(entry.fact, Paged))])


def is_late_update(record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
    """For a file that holds one call as it stood at some moment, and does not say which moment."""
    latest = latest_time(record)
    closings = cad_closings(cad_entries)
    if closings and not record.is_over:
        return any(not closing.timed or latest <= entry.at for entry, closing in closings)
    if record.is_over and not closings:
        return False
    steps = [entry.at for entry in cad_entries if isinstance(entry.fact, Staged) and is_measured(entry.fact)]
    if steps and latest != max(steps):
        return latest < max(steps) and not record.closed
    if not record.notes or not known.notes or pages_in(cad_entries):
        return False
    # A narrative only grows, so one that has nothing new and lacks the last note is an earlier one.
    narrative = squeezed("".join(record.notes))
    known_narrative = "".join(squeezed(note.text) for note in known.notes)
    return len(narrative) < len(known_narrative) and known_narrative.startswith(narrative)


def without_overtaken_units(record: CallRecord, known: Call) -> CallRecord:
    """A late file has the units as they stood earlier. It may add only one that no later file could have told of."""
    named = {key_of(assignment.unit) for assignment in known.assignments}
    may_still_be_on_it = known.open and not record.lists_all_units
    responses = []
    for response in record.responses:
        if key_of(response.unit) not in named and may_still_be_on_it:
            responses.append(response)
    return replace(record, responses=tuple(responses), lists_all_units=False)


def changed_details(record: CallRecord, known: Call, cad_entries: list[Entry], *, live: bool, late: bool) -> list[str]:
    """The fields to correct. A late record only fills blanks, unless nothing newer has spoken of the field."""
    fields = []
    for field in DETAILS:
        value = getattr(record, field)
        old = getattr(known, field)
        if not value or value == old:
            continue
        if not old:
            is_news = True
        elif record.page:
            is_news = _page_changes(field, record, known, cad_entries)
        else:
            # In a file, a value that CAD has since changed means only that the export is an old one.
            is_news = not late and (live or not was_ever(field, value, cad_entries))
        if is_news:
            fields.append(field)
    return fields


def _page_changes(field: str, record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
    if field == "address" and is_within(record.address, known.address):
        return False  # a later page often gives the address more briefly
    if field == "address" and is_within(known.address, record.address):
        return True
    if _is_overtaken_first_page(record, cad_entries):
        if field == "nature":
            return _was_a_guess(known, record)
        return field == "address" and is_the_only_correction(record, cad_entries)
    last_told = _when_last_told(field, cad_entries)
    return record.told is None or last_told is None or record.told >= last_told


def _was_a_guess(known: Call, first_page: CallRecord) -> bool:
    """Whether an ending's nature is only another field of the first page, such as the name of the place."""
    if known.open or known.priority is Priority.HIGH:
        return False
    fields = "; ".join([first_page.place, *first_page.notes]).split("; ")
    return squeezed(known.nature) in map(squeezed, fields)


def _when_last_told(field: str, cad_entries: list[Entry]) -> datetime | None:
    times = []
    for entry in cad_entries:
        fact = entry.fact
        if isinstance(fact, Corrected) and fact.field == field:
            times.append(fact.told or entry.at)
    if times:
        return max(times)
    if _was_taken_from_a_page(cad_entries):
        return pages_in(sorted(cad_entries, key=logical_order))[0].told
    return min((entry.recorded for entry in cad_entries if isinstance(entry.fact, Taken)), default=None)


def _was_taken_from_a_page(cad_entries: list[Entry]) -> bool:
    paged_actions = {entry.action_id for entry in cad_entries if isinstance(entry.fact, Paged)}
    return any(isinstance(entry.fact, Taken) and entry.action_id in paged_actions for entry in cad_entries)


def corrects_time_received(record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
    """A later page's time is often its own and not the call's, so among pages the earliest holds."""
    if record.page:
        return record.received < known.received and _was_taken_from_a_page(cad_entries)
    return known.received != record.received and not record.guessed


def was_ever(field: str, value: object, cad_entries: list[Entry]) -> bool:
    """Whether CAD has given the field this value before."""
    for entry in cad_entries:
        fact = entry.fact
        if isinstance(fact, Taken) and getattr(fact, field) == value:
            return True
        if isinstance(fact, Corrected) and fact.field == field and fact.value == value:
            return True
    return False
