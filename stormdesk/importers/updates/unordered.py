"""Pages that do not show which was sent first, as text files with one call time do not. They go by what they say."""

from datetime import datetime

from stormdesk.importers.updates.following import are_alike, is_follow_up, is_within, pages_in
from stormdesk.importers.updates.wording import corrects_the_address
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Paged
from stormdesk.model.entry import Entry
from stormdesk.model.records import CallRecord

_PLAIN, _UPDATE, _CORRECTION = range(3)  # what a page says that it is, the weakest first


def is_original_of_corrections(record: CallRecord, cad_entries: list[Entry]) -> bool:
    """Whether this is a plain page, and the call has had only pages that say they come after one."""
    if _standing(record.page, is_follow_up(record)) != _PLAIN:
        return False
    pages = pages_in(cad_entries)
    unordered = _unordered(record, cad_entries)
    return bool(unordered) and all(_standing(page.text, page.follows) != _PLAIN for page in pages)


def is_the_only_correction(record: CallRecord, cad_entries: list[Entry]) -> bool:
    """Whether this page corrects the address, and no other does so or is known to be later."""
    pages = pages_in(cad_entries)
    if not corrects_the_address(record.page) or any(corrects_the_address(page.text) for page in pages):
        return False
    return len(_unordered(record, cad_entries)) == len(pages)


def is_address_unproven(record: CallRecord, known: Call, cad_entries: list[Entry]) -> bool:
    """Whether a page has another address than the call, and may be older than a page that gave the call's."""
    if are_alike(record.address, known.address):
        return False
    rivals = [page for page in _unordered(record, cad_entries) if is_within(known.address, page.text)]
    standing = _standing(record.page, is_follow_up(record))
    return any(_standing(page.text, page.follows) >= standing for page in rivals)


def _standing(text: str, follows: bool) -> int:
    if corrects_the_address(text):
        return _CORRECTION
    return _UPDATE if follows else _PLAIN


def _unordered(record: CallRecord, cad_entries: list[Entry]) -> list[Paged]:
    """The call's pages that may have been sent either before this one or after it."""
    paged = ((entry.fact, entry.at) for entry in cad_entries if isinstance(entry.fact, Paged))
    return [page for page, at in paged if not _is_order_known(record, page, at)]


def _is_order_known(record: CallRecord, page: Paged, dated: datetime) -> bool:
    if record.told and page.told:
        return record.told != page.told
    return not record.guessed and record.received > (page.told or dated)
