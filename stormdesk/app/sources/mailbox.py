"""A mailbox that dispatch sends its pages to, as a source.

Nothing is remembered but the journal. Each page is committed with its call, so whatever a kill interrupts is simply
fetched again, and a page that is fetched twice writes nothing.
"""

from collections import Counter
from datetime import datetime, timedelta
from threading import Event

from msgspec.structs import replace

from stormdesk.app.importing.feed_pages import PageDelivery
from stormdesk.app.sources.mail_pages import ReplyCodes, TakenMessages, page_in, records_in
from stormdesk.app.sources.reader import Access, Look, Outlook, Reader, held_back_words, sample_line
from stormdesk.app.sources.senders import is_listed, read_senders
from stormdesk.app.sources.stuck_mail import StuckMail, not_given
from stormdesk.channels.failures import ChannelFailure, Outage, Withheld
from stormdesk.channels.mail.address import read_address
from stormdesk.channels.mail.mailbox import Listed, Mailbox
from stormdesk.importers.pages.page import Page
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import brief, counted, joined
from stormdesk.model.policy.policy import Policy
from stormdesk.model.records import CallRecord
from stormdesk.model.sources.facts import ANYONE, EARLIER, SourceSettings

_EARLIER_SPAN = timedelta(hours=24)  # of the mail before the operation that is offered
_TRIAL_SPAN = timedelta(days=30)
_TRIAL_MESSAGES = 15
_MESSAGES_A_LOOK = 20
_WAIT_SECONDS = 10


class MailboxReader(Reader):
    """The reader of a mailbox. It keeps one connection, and its looks take turns at fetching and at waiting."""

    every = 0
    least_every = 0

    def __init__(self, settings: SourceSettings, access: Access) -> None:
        super().__init__(settings, access)
        self._stop = Event()
        self._mailbox: Mailbox | None = None
        self._last_uid: int | None = None  # the highest that this connection has listed
        self._unfetched: list[Listed] = []
        self._stuck = StuckMail()
        self._waits_next = False
        self._last_wait_worked = False

        self._taken = TakenMessages()
        self._reply_codes = ReplyCodes()
        self._seen: set[str] = set()  # the ids of the messages that need not be fetched again
        self._earlier: set[str] = set()
        self._page_count = 0
        self._strangers: Counter[str] = Counter()
        self._pages_from_strangers: Counter[str] = Counter()
        self._changed: datetime | None = None

    @classmethod
    def checked(cls, settings: SourceSettings, op: Operation) -> SourceSettings:
        read_address(settings.address)
        return replace(settings, senders=read_senders(settings.senders))

    @classmethod
    def usual_quiet_minutes(cls, policy: Policy) -> float:
        """An export is written again whether or not it has news, but mail comes only with a call."""
        return 3 * policy.feed.quiet_minutes

    def prepare(self, op: Operation) -> None:
        self._reply_codes.catch_up(op)
        if self._taken.catch_up(op):
            self._start_over()

    def look(self, outlook: Outlook) -> Look:
        seen_before = set(self._seen)
        try:
            mailbox = self._mailbox or self._connect()
            if outlook.is_trial:
                return self._trial(mailbox, outlook)
            if self._waits_next:
                self._wait(mailbox)
                return self._report([], outlook)
            return self._report(self._catch_up(mailbox, outlook), outlook)
        except Exception:
            self._disconnect()
            self._seen = seen_before  # what this look fetched will not be delivered
            raise

    def close(self) -> None:
        self._stop.set()
        self._disconnect()

    def _connect(self) -> Mailbox:
        mailbox = self._mailbox = Mailbox(self.access.address, self.access.password, stop=self._stop)
        mailbox.open()
        self._last_uid = None
        self._waits_next = False
        return mailbox

    def _disconnect(self) -> None:
        mailbox = self._mailbox
        self._mailbox = None
        if mailbox:
            mailbox.close()

    def _start_over(self) -> None:
        """Every message is weighed again, against the journal alone."""
        self._last_uid = None
        self._waits_next = False
        self._seen.clear()
        self._earlier.clear()
        self._page_count = 0
        self._strangers.clear()
        self._pages_from_strangers.clear()

    def _wait(self, mailbox: Mailbox) -> None:
        """Servers drop a waiting connection now and then. That is no outage unless it cannot be made again."""
        self._waits_next = False
        may_pass = self._last_wait_worked
        self._last_wait_worked = False
        try:
            mailbox.wait(_WAIT_SECONDS)
            self._last_wait_worked = True
        except Outage:
            if not may_pass:
                raise
            self._disconnect()

    def _catch_up(self, mailbox: Mailbox, outlook: Outlook) -> list[CallRecord]:
        self._list(mailbox, outlook)
        records = self._fetch_some(mailbox, outlook)
        while outlook.once and not self._waits_next:
            mailbox = self._mailbox or self._connect()
            self._list(mailbox, outlook)
            records += self._fetch_some(mailbox, outlook)
        return records

    def _list(self, mailbox: Mailbox, outlook: Outlook) -> None:
        if self._last_uid is not None:
            # What comes while this connection watches is new, whatever the server's clock says.
            listed = mailbox.listing(after=self._last_uid, since=outlook.began - _EARLIER_SPAN)
            self._unfetched += listed
        else:
            listed = mailbox.listing(since=outlook.began - _EARLIER_SPAN)
            self._unfetched = [message for message in listed if not self._is_earlier(message, outlook)]
            self._earlier = {_id_of(message, mailbox) for message in listed if self._is_earlier(message, outlook)}
            self._earlier -= self._seen | self._taken.ids
            self._stuck.keep_only({_id_of(message, mailbox) for message in listed})
        self._last_uid = max([self._last_uid or 0, *(message.uid for message in listed)])
        untried = [message for message in self._unfetched if _id_of(message, mailbox) not in self._stuck]
        self._unfetched = untried + self._stuck.due(outlook.now)

    def _is_earlier(self, message: Listed, outlook: Outlook) -> bool:
        if EARLIER in self.settings.options or message.arrived is None:
            return False
        return message.arrived < outlook.began

    def _fetch_some(self, mailbox: Mailbox, outlook: Outlook) -> list[CallRecord]:
        records: list[CallRecord] = []
        fetched = 0
        while self._unfetched and (outlook.once or fetched < _MESSAGES_A_LOOK):
            message = self._unfetched[0]
            message_id = _id_of(message, mailbox)
            if message_id in self._taken.ids and message_id not in self._seen:
                self._count_page(message, outlook)
            elif message_id not in self._seen:
                fetched += 1
                try:
                    records += self._records_of(message, mailbox, outlook)
                except ChannelFailure as failure:
                    self._stuck.failed(message_id, self._unfetched.pop(0), outlook.now)
                    if isinstance(failure, Withheld):
                        continue
                    self._disconnect()  # what was fetched is kept, so that a poor connection still catches up
                    return records
            self._seen.add(message_id)
            self._stuck.forget(message_id)
            del self._unfetched[0]
        self._waits_next = not self._unfetched
        if self._changed is None and not self._unfetched:
            self._changed = outlook.now
        return records

    def _records_of(self, message: Listed, mailbox: Mailbox, outlook: Outlook) -> list[CallRecord]:
        mail = mailbox.fetch(message.uid)
        if mail is None or self._reply_codes.are_in(mail):
            return []
        page = page_in(mail, outlook)
        if not self._makes_calls(page):
            sender = brief(page.sender, 100) or "no named sender"
            self._strangers[sender] += 1
            if page.records:
                self._pages_from_strangers[sender] += 1
            return []
        self._count_page(message, outlook)
        return records_in(page, mail, _id_of(message, mailbox), message.arrived or outlook.now)

    def _makes_calls(self, page: Page) -> bool:
        """Where no sender is listed, ordinary mail is no call. From a listed sender, anything may be one."""
        if ANYONE in self.settings.senders and page.is_letter:
            return False
        return is_listed(page.sender, self.settings.senders)

    def _count_page(self, message: Listed, outlook: Outlook) -> None:
        self._page_count += 1
        arrived = outlook.now
        is_catching_up = self._changed is None or not self._last_wait_worked
        if is_catching_up and message.arrived:
            arrived = min(message.arrived, outlook.now)
        self._changed = max(arrived, self._changed or arrived)

    def _report(self, records: list[CallRecord], outlook: Outlook) -> Look:
        summary = counted(self._page_count, "page")
        if self._unfetched:
            summary += f", {len(self._unfetched):,} more to fetch"
        faults = [
            f"NOT taken: {counted(count, 'page')} from {sender}, who is not a listed sender"
            for sender, count in reversed(self._pages_from_strangers.items())
        ]
        warnings = []
        if self._strangers:
            warnings.append(f"{counted(self._strangers.total(), 'message')} from others not taken")
        if self._earlier:
            warnings.append(held_back_words(len(self._earlier), "message"))
        return Look(
            summary=summary,
            delivery=PageDelivery(records) if records else None,
            changed=None if self._unfetched else self._changed,
            faults=[*self._stuck.faults(outlook), *faults],
            warnings=warnings,
            strangers=dict(self._strangers),
            earlier=len(self._earlier),
            was_cut_off=self._mailbox is None,
        )

    def _trial(self, mailbox: Mailbox, outlook: Outlook) -> Look:
        """The newest messages, however old, so that a person sees who sends them and how they read."""
        listed = mailbox.listing(since=outlook.now - _TRIAL_SPAN)
        sample = []
        faults = []
        for message in reversed(listed[-_TRIAL_MESSAGES:]):
            try:
                mail = mailbox.fetch(message.uid)
            except Withheld:
                faults.append(not_given(message, outlook))
                continue
            if mail:
                sample += self._trial_lines(page_in(mail, outlook), message, outlook)
        since = sum(not self._is_earlier(message, outlook) for message in listed)
        summary = f"{counted(len(listed), 'message')} in {_TRIAL_SPAN.days} days, {since:,} since the operation began"
        warnings = []
        if not self.settings.senders:
            warnings.append("No sender is listed yet, so nothing would be taken.")
        return Look(summary=summary, sample=sample, faults=faults, warnings=warnings)

    def _trial_lines(self, page: Page, message: Listed, outlook: Outlook) -> list[str]:
        fate = "Would take"
        if not self._makes_calls(page):
            fate = "Sender not listed"
        elif self._is_earlier(message, outlook):
            fate = "Before the operation"
        readings = [sample_line(record, outlook) for record in page.records]
        unread = joined("not read as a page", brief(page.subject))
        return [f"{fate}: {joined(page.sender, reading)}" for reading in readings or [unread]]


def _id_of(message: Listed, mailbox: Mailbox) -> str:
    """A server that numbers its messages again gives them new ids, and then their text tells which are known."""
    return derived_id(str(mailbox.validity), str(message.uid), str(message.arrived), str(message.size))[:12]
