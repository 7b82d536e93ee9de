"""Reading a dispatch page, from an e-mail or as text. It gives its calls, or says why it is not read."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime
from email.utils import format_datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.pages.call import PageCall
from stormdesk.importers.pages.clock import PageClock, stamp_of
from stormdesk.importers.pages.evidence import ORDINARY_MAIL
from stormdesk.importers.pages.lines import plain_text, straightened
from stormdesk.importers.pages.locations import CROSSING, HOUSE
from stormdesk.importers.pages.mail import Mail, as_text, mail_date, open_mail
from stormdesk.importers.pages.margins import Section, sections_of
from stormdesk.importers.pages.vocabulary import ASIDES, UNKNOWN, phrases, plain_words
from stormdesk.model.ids import derived_id, squeezed
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.times import stored

NOT_READ = "Page not read"
LONGEST_PAGE = 20_000  # characters that are searched for fields
_LONGEST_KEPT = 200_000
_MOST_BODIES = 12
_MOST_PARTS = 100  # of a digest
_APART = "\n\n-- \n"  # what follows this is kept, but gives no field

Taught = Mapping[str, str] | None


class Page(Struct, frozen=True):
    """A message, and the calls that were read in it."""

    text: str  # all of it as plain text, under its sender, date and subject
    records: tuple[CallRecord, ...] = ()  # none if it was not read
    cause: str = ""  # why it was not read
    is_letter: bool = False  # it is plainly ordinary mail
    sender: str = ""  # of the message itself, and never of one that it forwards
    sent: datetime | None = None
    subject: str = ""
    message_id: str = ""
    calls: tuple[PageCall, ...] = ()  # how each record was read, or the best try at one
    margins: tuple[str, ...] = ()  # the words around the calls, such as a forwarder's

    def unread_record(self, now: datetime) -> CallRecord:
        """A call that holds the text, for a person to read."""
        told = []
        text = self.text or "The message is empty."
        for section in sections_of(text[:LONGEST_PAGE]):
            told += [section.subject, straightened(section.body), section.margin]
        return CallRecord(
            id=derived_id("unread page", squeezed(self.text)),
            received=stored(min(self.sent or now, now)),
            guessed=True,
            line=1,
            nature=NOT_READ,
            notes=("\n".join(filter(None, [*told, text[LONGEST_PAGE:]])) or text,),
            told=stored(self.sent) if self.sent else None,
            page=text,
            unread=True,
        )


def read_message(data: bytes, setup: Setup, now: datetime) -> Page:
    """Reads an e-mail, or a text file. Of an e-mail's several bodies, the one that gives the most is the page."""
    mail = open_mail(data)
    bodies = list(dict.fromkeys(plain_text(body[:_LONGEST_KEPT]) for body in mail.bodies))
    share = LONGEST_PAGE // min(len(bodies), 4)
    pages = [_read(_with_headers(mail, body), setup, now, None, share) for body in bodies[:_MOST_BODIES]]
    best = max(pages, key=_worth)

    # Another body is another call if it is a page of one. Otherwise whatever it adds is kept.
    records = list(best.records)
    known_words = set(plain_words(best.text))
    added = [f"Attachment not read: {name}" for name in mail.unopened]
    for place, body in enumerate(bodies):
        others = _other_calls(pages[place], records) if place < len(pages) else []
        records += others
        if not others:
            added += [line for line in body.split("\n") if not known_words.issuperset(plain_words(line))]
    if added:
        others = records[len(best.records) :]
        best = _read((best.text + _APART + "\n".join(added))[:_LONGEST_KEPT], setup, now, None, share)
        records = [*best.records, *others]
    headers = {"sender": mail.sender, "sent": mail.sent, "subject": mail.subject, "message_id": mail.message_id}
    return replace(best, records=tuple(records), **headers)


def read_text(text: str, setup: Setup, now: datetime, taught: Taught = None) -> Page:
    """Reads pasted text, or a page that was kept with its call. `taught` is in place of a remembered layout."""
    return _read(plain_text(as_text(text[:_LONGEST_KEPT])), setup, now, taught, LONGEST_PAGE)


def _worth(page: Page) -> tuple[int, int]:
    """A plain body may be only a summary of the HTML one, or a request to view that."""
    fields = sum(bool(record.nature) + bool(record.address) + bool(record.cad_id) for record in page.records)
    return fields, sum(not record.guessed for record in page.records)


def _other_calls(page: Page, known: list[CallRecord]) -> list[CallRecord]:
    numbers = {record.cad_id for record in known if record.cad_id}
    addresses = [squeezed(record.address) for record in known if record.address]
    others = []
    for record in page.records:
        address = squeezed(record.address)
        is_known = record.cad_id in numbers or any(address in other or other in address for other in addresses)
        if address and not is_known:
            others.append(record)
    return others


def _with_headers(mail: Mail, body: str) -> str:
    """The text as it is kept with its call, from which it can be read again."""
    if not (mail.sender or mail.sent or mail.subject):
        return body
    date = f"Date: {format_datetime(mail.sent)}\n" if mail.sent else ""
    return plain_text(f"From: {mail.sender}\n{date}Subject: {mail.subject}\n\n{body}")


def _read(text: str, setup: Setup, now: datetime, taught: Taught, most: int) -> Page:
    """Only the first `most` characters are searched for fields."""
    sections = sections_of(text[:most])
    tries = []
    sent = None
    for section in sections:
        sent = _date_of(section, setup, sent or now) or sent
        section.body = straightened(section.body)
        tries.append(_calls_in(section, setup, PageClock(setup.zone, sent, now), taught))

    # The oldest message that can be read is the page, unless a later one is a page with a number of its own.
    read = [calls for calls in tries if not calls[0].trouble]
    numbered = [calls for calls in read if _has_its_own_number(calls[0])]
    best_try = max(reversed(tries), key=lambda calls: len(calls[0].picks.values))
    calls = next(iter(numbered or reversed(read)), best_try)

    margins = [section.margin for section in sections]
    margins += [section.body for section, other in zip(sections, tries, strict=True) if other is not calls]
    page = Page(text, calls=tuple(calls), margins=tuple(filter(None, [*margins, text[most:]])))
    if phrases("never_a_page").match(sections[0].subject):
        return replace(page, cause=ORDINARY_MAIL, is_letter=True)
    if not read:
        return replace(page, cause=calls[0].trouble, is_letter=calls[0].trouble == ORDINARY_MAIL)
    return replace(page, records=tuple(call.record(text, page.margins) for call in calls))


def _has_its_own_number(call: PageCall) -> bool:
    """A reply has the subject of the page that it quotes."""
    number = call.picks.sources.get("cad_id")
    return number is not None and not number.in_subject


def _date_of(section: Section, setup: Setup, latest: datetime) -> datetime | None:
    """A forwarded message's date is written for a person to read, and seldom has a zone."""
    if re.search(r" [+-]\d{4}\b", section.date):
        return mail_date(section.date)
    stamp = stamp_of(section.date.replace(" at ", " "))
    if stamp is None or stamp.day is None:
        return None
    moment = PageClock(setup.zone, None, latest).moment(stamp)
    if moment:
        return moment.astimezone(setup.zone)
    return None


def _calls_in(section: Section, setup: Setup, clock: PageClock, taught: Taught) -> list[PageCall]:
    """One call, unless the text falls into parts that are each a whole call, and not the same one."""
    whole = PageCall(section, setup, clock, taught)
    for parts in _ways_to_part(whole):
        calls = [PageCall(replace(section, body=part, subject=""), setup, clock, taught) for part in parts]
        complete = [call for call in calls if call.is_complete]
        if len({(squeezed(call.value("address")), call.value("cad_id")) for call in complete}) > 1:
            rest = [call.section.body for call in calls if not call.is_complete]
            section.margin = "\n".join([*rest, section.margin]).strip()
            return complete
    return [whole]


def _ways_to_part(whole: PageCall) -> Iterator[list[str]]:
    """A digest has its calls in paragraphs, or starts each with the same label, or has one on each line."""
    addresses = sum(piece.field == "address" or piece.look in (HOUSE, CROSSING) for piece in whole.picks.pieces)
    lists_earlier_calls = phrases("scripts").search(whole.section.body) and not whole.picks.is_labeled("address")
    if addresses < 2 or lists_earlier_calls or any(not label.text for label in whole.labels):
        return
    body = whole.section.body
    labels = [label for label in whole.labels if label.field not in (UNKNOWN, *ASIDES)]
    repeats = [label.start for label in labels[1:] if label.text == labels[0].text]
    by_label = [body[start:end] for start, end in zip([0, *repeats], [*repeats, len(body)], strict=True)]
    for parts in (by_label, re.split(r"\n\n+", body), body.split("\n")):
        if 1 < len(parts) <= _MOST_PARTS:
            yield parts
