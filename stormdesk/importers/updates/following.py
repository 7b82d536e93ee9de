"""Telling whether a dispatch page is about a call that the board has. In doubt, two pages are two calls."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from stormdesk.importers.calls.gathering import SAME_CALL
from stormdesk.importers.updates.asides import narrative_of
from stormdesk.importers.updates.wording import denies_an_ending
from stormdesk.model.calls.addresses import place_of, plain_words, same_place
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import Paged
from stormdesk.model.entry import Entry
from stormdesk.model.records import CallRecord

LAST_PAGE = timedelta(hours=36)  # a closing report may come long after its call
_NUMBER_FOLLOWS = timedelta(minutes=30)  # after a page that went out before CAD had numbered the call
PAGED_AGAIN = timedelta(minutes=5)  # for another company, or to another address that forwards here

_words = lru_cache(maxsize=8192)(plain_words)


def pages_in(entries: list[Entry]) -> list[Paged]:
    return [entry.fact for entry in entries if isinstance(entry.fact, Paged)]


def is_same_page(record: CallRecord, page: Paged) -> bool:
    """A message that is sent again may have a new date on it."""
    return bool(record.page) and _without_date(record.page) == _without_date(page.text)


def _without_date(text: str) -> str:
    return re.sub(r"\A(From: .*\n)Date: .*\n", r"\1", text)


def is_news_again(record: CallRecord, known: Call, pages: list[Paged]) -> bool:
    """For a page that the call has: whether it was sent anew, to undo an ending or a reopening that came between."""
    if record.told is None or record.is_over != known.open or any(page.text == record.page for page in pages):
        return False
    last = max(reversed(pages), key=lambda page: page.told or known.received)
    return not is_same_page(record, last) and record.told >= (last.told or known.received)


def is_follow_up(record: CallRecord) -> bool:
    return record.follows or record.is_over


def when_told(record: CallRecord) -> datetime:
    return record.told or record.closed or record.received


def page_order(record: CallRecord) -> tuple[datetime, int]:
    """Pages that were sent at one time keep the order in which they came. Those with no date go by what they say."""
    if record.told:
        return record.told, 0
    if any(map(denies_an_ending, record.notes)):
        return when_told(record), 2
    return when_told(record), int(is_follow_up(record))


def is_within(one: str, other: str) -> bool:
    """Whether the first text has no word that the other lacks."""
    return _words(one) <= _words(other)


def are_alike(one: str, other: str) -> bool:
    """Whether one text is the other with words added. An empty one is like any."""
    return is_within(one, other) or is_within(other, one)


def is_same_address(one: str, other: str) -> bool:
    """Stricter than for a possible repeat, which a person confirms: two apartments are two addresses."""
    if not one or not other or not are_alike(one, other):
        return False
    return _words(one) == _words(other) or same_place(place_of(one), place_of(other))


def shares_only_a_number(record: CallRecord, known: Call, pages: list[Paged]) -> bool:
    """For a record with the call's CAD number, where either came as a page, whose time may be only its own.

    A number may have been misread or used again, and must not swallow another call.
    """
    if is_follow_up(record) or are_alike(record.address, known.address) or is_nearly(record.address, known.address):
        return False
    if record.received == known.received and not (record.page or record.guessed):
        return False  # a row has the call's own time
    if not any(are_alike(record.nature, nature) for nature in (known.nature, *known.earlier_natures)):
        return True
    if record.received == known.received or _lacks_its_first_page(pages):
        return False
    # On a storm night one tree down after another is paged, so the same type is not proof by itself.
    return abs(record.received - known.received) > SAME_CALL or not _share_a_street(record.address, known.address)


def is_nearly(one: str, other: str) -> bool:
    return same_place(place_of(one), place_of(other))


def _share_a_street(one: str, other: str) -> bool:
    names = {street.name for site in place_of(one).sites for street in site.streets}
    return any(street.name in names for site in place_of(other).sites for street in site.streets)


def _lacks_its_first_page(pages: list[Paged]) -> bool:
    return bool(pages) and all(page.follows for page in pages)


def is_page_again(record: CallRecord, call: Call, pages: list[Paged]) -> bool:
    """Whether the call already has this very page, where no CAD number says so."""
    for page in pages:
        was_sent_about_then = abs((page.told or call.received) - when_told(record)) <= _NUMBER_FOLLOWS
        if is_same_page(record, page) and (was_sent_about_then or page.text == record.page):
            return True
    return False


def belongs_by_place(record: CallRecord, call: Call, pages: list[Paged]) -> bool:
    """For a record at the call's address, where one of the two has no CAD number."""
    told = when_told(record)
    natures = (call.nature, *call.earlier_natures)
    is_like = any(are_alike(record.nature, nature) for nature in natures)
    if record.page and is_follow_up(record):
        was_under_way = call.received - PAGED_AGAIN <= told <= (call.ended or told) + _NUMBER_FOLLOWS
        if _lacks_its_first_page(pages):
            was_under_way = abs(told - call.received) <= SAME_CALL
        # An update may bring a new type, but only the call that was meant may be closed.
        return was_under_way and (is_like or not record.is_over)
    if _lacks_its_first_page(pages):
        came_before = timedelta() - PAGED_AGAIN <= call.received - record.received <= SAME_CALL
        return came_before and (is_like or call.open)

    gap = abs(record.received - call.received)
    if not gap and not record.guessed:
        return True
    if call.ended and call.ended < told:
        return False
    if record.cad_id or call.cad_id:
        return is_like and gap <= _NUMBER_FOLLOWS
    return is_like and gap <= PAGED_AGAIN and not tells_another_story(record, call, pages)


def tells_another_story(record: CallRecord, call: Call, pages: list[Paged]) -> bool:
    """Whether two first pages have different narratives, as they would for two patients in one building."""
    first_pages = [page.text for page in pages if not page.follows]
    if not record.page or is_follow_up(record) or not first_pages:
        return False
    narrative = narrative_of(record.notes, record.page)
    known = [note.text for note in call.notes]
    earlier = [narrative_of([text for text in known if is_within(text, page)], page) for page in first_pages]
    return not any(are_alike(narrative, each) for each in earlier)
