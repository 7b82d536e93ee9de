"""A mailbox's messages as records, and the journal's word on which of them have been taken."""

import re
from datetime import datetime
from email.parser import BytesHeaderParser
from email.utils import parseaddr

from msgspec.structs import replace

from stormdesk.app.sources.reader import Outlook
from stormdesk.channels.mail.mailbox import Mail
from stormdesk.importers.pages.page import Page, read_message
from stormdesk.model.calls.facts import Paged
from stormdesk.model.entry import Entry
from stormdesk.model.journal_facts import Undone
from stormdesk.model.ledger import Ledger
from stormdesk.model.operation import Operation
from stormdesk.model.records import CallRecord
from stormdesk.system import faults

_LONGEST_RAW_TEXT = 20_000
_CUT = "The message could not be fetched whole. The rest is in the mailbox."


def page_in(mail: Mail, outlook: Outlook) -> Page:
    try:
        return read_message(mail.data, outlook.setup, outlook.now)
    except Exception as error:  # A fault in reading one message must neither lose it nor hold up those behind it.
        faults.log(error, outlook.now)
        _, sender = parseaddr(str(BytesHeaderParser().parsebytes(mail.data).get("From", "")))
        return Page(mail.data[:_LONGEST_RAW_TEXT].decode(errors="replace"), sender=sender.lower())


def records_in(page: Page, mail: Mail, message_id: str, arrived: datetime) -> list[CallRecord]:
    """A page that was not read is still a call. Only the last record names the message, which is then wholly taken."""
    records = list(page.records) or [page.unread_record(arrived)]
    last = replace(records[-1], message=message_id)
    if not mail.whole:
        last = replace(last, notes=(*last.notes, _CUT))
    return [*records[:-1], last]


class TakenMessages:
    """The ids of the messages whose pages are on the board."""

    def __init__(self) -> None:
        self.ids: set[str] = set()
        self._ledger: Ledger | None = None
        self._read = 0  # how many of its entries

    def catch_up(self, op: Operation) -> bool:
        """Takes in the new entries. True if an undo has struck something that was imported, as a page may have been."""
        ledger = op.ledger
        new = ledger.entries[self._read :]
        undos = (entry for entry in new if isinstance(entry.fact, Undone))
        starts_over = ledger is not self._ledger or any(_may_strike_a_page(undo, ledger) for undo in undos)
        if starts_over:
            self.ids = set()
            new = ledger.entries
        for entry in new:
            fact = entry.fact
            if isinstance(fact, Paged) and fact.message and op.call(fact.call) and not ledger.undone_by(entry):
                self.ids.add(fact.message)
        self._ledger = ledger
        self._read = len(ledger.entries)
        return starts_over


class ReplyCodes:
    """The codes of the e-mails that we have sent. Mail that has one is a reply or a bounce, and never a page."""

    def __init__(self) -> None:
        self._codes: frozenset[bytes] = frozenset()
        self._message_count = 0

    def catch_up(self, op: Operation) -> None:
        if len(op.messages) != self._message_count:
            self._message_count = len(op.messages)
            codes = (code for message in op.messages.values() for code in message.codes)
            self._codes = frozenset(code.encode() for code in codes if code)

    def are_in(self, mail: Mail) -> bool:
        return bool(self._codes) and not self._codes.isdisjoint(re.findall(rb"[A-Z0-9]+", mail.data))


def _may_strike_a_page(undo: Entry, ledger: Ledger) -> bool:
    return any(target.via or isinstance(target.fact, Undone) for target in ledger.targets(undo))
