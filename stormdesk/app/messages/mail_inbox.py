"""The mailbox, as a place where replies and bounces arrive. It is only ever read, so others may share it."""

from collections.abc import Callable
from datetime import datetime
from threading import Event
from typing import TYPE_CHECKING

from stormdesk.app.messages.access import Access
from stormdesk.app.messages.listening import Find, earliest_reply
from stormdesk.channels.failures import Outage, Withheld
from stormdesk.desk import Desk

if TYPE_CHECKING:
    from stormdesk.channels.mail.mailbox import Listed, Mailbox

_MESSAGES_A_LOOK = 20


class MailInbox:
    """One folder, on one connection that is kept between looks."""

    every: float = 3

    def __init__(self, access: Access, stop: Event) -> None:
        self.has_more = False
        self._access = access
        self._stop = stop
        self._mailbox: Mailbox | None = None
        self._validity = 0
        self._last_uid = 0  # the highest that has been listed
        self._unfetched: list[Listed] = []
        self._since: datetime
        self._now: datetime

    def prepare(self, desk: Desk) -> None:
        self._since = earliest_reply(desk.op, desk.clock())
        self._now = desk.clock()

    def look(self, found: Callable[[Find], None]) -> None:
        mailbox = self._listed()
        withheld = None
        for message in self._unfetched[:_MESSAGES_A_LOOK]:
            # It goes to the back first, so one that cannot be had does not hold up the rest.
            self._unfetched.append(self._unfetched.pop(0))
            try:
                self._fetch(mailbox, message, found)
            except Withheld as failure:
                withheld = failure
            else:
                self._unfetched.pop()
        self.has_more = bool(self._unfetched)
        if withheld:
            raise withheld

    def close(self) -> None:
        mailbox = self._mailbox
        self._mailbox = None
        if mailbox:
            mailbox.close()

    def _listed(self) -> "Mailbox":
        """Servers drop a kept connection now and then. That is no outage unless it cannot be made again."""
        if self._mailbox:
            try:
                return self._list(self._mailbox)
            except Outage:
                self.close()
        mailbox = self._mailbox = self._access.mailbox(self._stop)
        mailbox.open()
        if mailbox.validity != self._validity:
            self._validity = mailbox.validity
            self._last_uid = 0
            self._unfetched = []
        return self._list(mailbox)

    def _list(self, mailbox: "Mailbox") -> "Mailbox":
        listed = mailbox.listing(after=self._last_uid, since=self._since)
        self._unfetched += listed
        self._last_uid = max([self._last_uid, *(message.uid for message in listed)])
        return mailbox

    def _fetch(self, mailbox: "Mailbox", message: "Listed", found: Callable[[Find], None]) -> None:
        from stormdesk.app.replies import take_letter
        from stormdesk.importers.replies.letter import open_letter

        mail = mailbox.fetch(message.uid)
        if mail:
            letter = open_letter(mail.data, message.arrived or self._now)
            found(lambda desk: take_letter(desk, letter))
