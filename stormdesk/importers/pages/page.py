"""Reading a dispatch page, from an e-mail or as text. It gives its calls, or says why it is not read."""

import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime

from msgspec import Struct
from msgspec.structs import replace

from stormdesk.importers.pages.call import PageCall
from stormdesk.importers.pages.lines import plain_text, straightened
from stormdesk.importers.pages.mail import Mail, as_text, open_mail
from stormdesk.importers.pages.margins import Section, sections_of
from stormdesk.importers.pages.moments import PageClock, stamp_of
from stormdesk.model.ids import derived_id, squeezed
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.times import stored

NOT_READ = "Page not read"
LONGEST_PAGE = 30_000  # characters that are searched for fields
_LONGEST_KEPT = 200_000
_MOST_BODIES = 4
_MOST_CALLS = 50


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
        sections = sections_of(self.text)
        told = (text for section in sections for text in (section.subject, straightened(section.body), section.margin))
        return CallRecord(
            id=derived_id("unread page", squeezed(self.text)),
            received=stored(min(self.sent or now, now)),
            guessed=True,
            line=1,
            nature=NOT_READ,
            notes=("\n".join(filter(None, told)) or self.text or "The message is empty.",),
            told=self.sent and stored(self.sent),
            page=self.text,
            unread=True,
        )


def read_message(data: bytes, setup: Setup, now: datetime) -> Page:
    """Reads an e-mail, or a text file. Of an e-mail's several bodies, the first that can be read is the page."""
    mail = open_mail(data)
    bodies = list(dict.fromkeys(map(plain_text, (body[:_LONGEST_KEPT] for body in mail.bodies))))
    pages = [_read(_with_headers(mail, body), setup, now) for body in bodies[:_MOST_BODIES]]
    page = max(pages, key=_worth)
    others = [body for body in bodies if not _says_the_same(body, page.text)]
    if others:
        best = bodies[pages.index(page)]
        page = _with_more(page, [*others], best, mail, setup, now)
    return replace(page, sender=mail.sender, sent=mail.sent, subject=mail.subject, message_id=mail.message_id)


def read_text(text: str, setup: Setup, now: datetime, taught: Mapping[str, str] | None = None) -> Page:
    """Reads pasted text, or a page that was kept with its call. `taught` is in place of a remembered layout."""
    return _read(plain_text(as_text(text[:_LONGEST_KEPT])), setup, now, taught)


def _worth(page: Page) -> tuple[int, int]:
    """A plain body may be only a summary of the HTML one, or a request to view that."""
    fields = sum(bool(record.nature) + bool(record.address) + bool(record.cad_id) for record in page.records)
    return fields, sum(not record.guessed for record in page.records)


def _says_the_same(body: str, text: str) -> bool:
    words = set(re.findall(r"[^\W_]+", text.casefold()))
    return set(re.findall(r"[^\W_]+", body.casefold())) <= words


def _with_more(page: Page, others: list[str], best: str, mail: Mail, setup: Setup, now: datetime) -> Page:
    """The page with the message's other bodies: as more calls if they are pages, and else as notes."""
    records = list(page.records)
    margins = []
    for body in others[:_MOST_CALLS]:
        other = _read(_with_headers(mail, body), setup, now) if records and len(body) < LONGEST_PAGE // 4 else None
        known = {record.id for record in records} | {squeezed(record.address) for record in records}
        fresh = [
            each for each in (other.records if other else ()) if known.isdisjoint((each.id, squeezed(each.address)))
        ]
        records += fresh
        if not fresh:
            margins.append(body)
    text = "\n\n-- \n".join([page.text, *margins])[:_LONGEST_KEPT]
    new_lines = [line for body in margins for line in body.split("\n") if not _says_the_same(line, page.text)]
    for place, record in enumerate(page.records):
        records[place] = replace(
            record, page=text, notes=(*record.notes, *filter(None, ["\n".join(new_lines)[:LONGEST_PAGE]]))
        )
    return replace(page, text=text, records=tuple(records))


def _with_headers(mail: Mail, body: str) -> str:
    """The text as it is kept with its call, from which it can be read again."""
    attached = [
        f"Attachment not read: {name}" for name in mail.unopened if not re.search(r"(?i)\.(?:png|gif|jpe?g)$", name)
    ]
    body = "\n\n-- \n".join(filter(None, [body, "\n".join(attached)]))
    if not (mail.sender or mail.sent or mail.subject):
        return body
    headers = [
        f"From: {mail.sender}",
        f"Date: {format_datetime(mail.sent)}" if mail.sent else "",
        f"Subject: {mail.subject}",
    ]
    return plain_text("\n".join(filter(None, headers)) + f"\n\n{body}")


def _read(text: str, setup: Setup, now: datetime, taught: Mapping[str, str] | None = None) -> Page:
    sections = sections_of(text[:LONGEST_PAGE])
    tries = []
    sent = None
    for section in sections:
        sent = _sent(section, setup, sent or now) or sent
        section.body = straightened(section.body)
        tries.append(_calls_in(section, setup, PageClock(setup.zone, sent, now), taught))

    # The oldest message that can be read is the page, unless a later one is a page with a number of its own.
    read = [calls for calls in tries if not calls[0].trouble]
    numbered = [calls for calls in read if calls[0].fields.sources.get("cad_id") in calls[0].pieces[: calls[0].in_body]]
    calls = next(iter(numbered or read[::-1]), None)
    calls = calls or max(reversed(tries), key=lambda calls: len(calls[0].fields.values))
    margins = [section.margin for section in sections]
    for section, other in zip(sections, tries, strict=True):
        if other is not calls:
            margins.append(section.body)
    margins.append(text[LONGEST_PAGE:])
    page = Page(text, calls=tuple(calls), margins=tuple(filter(None, margins)))
    if not read:
        is_letter = any(each[0].is_letter for each in tries) and not calls[0].fields.values.get("cad_id")
        return replace(page, cause=calls[0].trouble, is_letter=is_letter)
    return replace(page, records=tuple(call.record(text, margins) for call in calls))


def _sent(section: Section, setup: Setup, latest: datetime) -> datetime | None:
    """A forwarded message's date is written for a person to read, and seldom has a zone."""
    if re.search(r"[+-]\d{4}\b", section.date):
        try:
            return parsedate_to_datetime(section.date).astimezone(parsedate_to_datetime(section.date).tzinfo or UTC)
        except (ValueError, OverflowError):
            return None
    stamp = stamp_of(section.date.replace(" at ", " ")) if section.date else None
    moment = PageClock(setup.zone, None, latest).moment(stamp, None) if stamp and stamp.day else None
    return moment and moment.astimezone(setup.zone)


def _calls_in(section: Section, setup: Setup, clock: PageClock, taught: Mapping[str, str] | None) -> list[PageCall]:
    """One call, unless the text falls into parts that are each a whole call, and at different places."""
    whole = PageCall(section, setup, clock, taught)
    for parts in _ways_to_part(section.body, whole):
        calls = [PageCall(replace(section, body=part, subject=""), setup, clock, taught) for part in parts]
        whole_calls = [call for call in calls if call.is_complete]
        if (
            len({(squeezed(call.fields.values["address"]), call.fields.values.get("cad_id")) for call in whole_calls})
            > 1
        ):
            section.margin = "\n".join(
                [*(call.section.body for call in calls if call not in whole_calls), section.margin]
            ).strip()
            return whole_calls
    return [whole]


def _ways_to_part(body: str, whole: PageCall) -> Iterator[list[str]]:
    addresses = whole.address_count
    if addresses < 2:
        return
    starts = whole.repeats_of_first_label
    ways = [re.split(r"\n\n+", body), body.split("\n")]
    if len(starts) > 1:
        ways.insert(1, [body[start:end] for start, end in zip([0, *starts[1:]], [*starts[1:], len(body)], strict=True)])
    for parts in ways:
        if 1 < len(parts) <= 2 * _MOST_CALLS:
            yield parts
