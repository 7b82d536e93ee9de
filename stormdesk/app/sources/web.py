"""A web address that lists CAD's calls, as a source."""

from datetime import datetime
from hashlib import sha256
from threading import Event

from stormdesk.app.importing.feed import POLL_SECONDS
from stormdesk.app.importing.feed_file import FileVersion
from stormdesk.app.sources.addresses import parts_of
from stormdesk.app.sources.folder import check_system, feed_at, look_at
from stormdesk.app.sources.reader import Access, Look, Outlook, Reader
from stormdesk.channels import security
from stormdesk.channels.web.client import Reply, Version
from stormdesk.channels.web.feed import fetch_feed
from stormdesk.importers.tables.files import read_bytes
from stormdesk.importers.tables.grid import Table
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import SourceSettings

_REPEATS_THAT_CONFIRM = 2  # an answer that was in doubt, as a later export does


class _LastAnswer:
    """The server's latest answer, as a feed's one file."""

    is_folder = False

    def __init__(self, address: str) -> None:
        self.address = address
        self._host = parts_of(address).hostname or ""
        self._table: Table
        self._digest = b""
        self._version = FileVersion(0, 0)
        self._repeats = 0  # how often the same answer has come again

    def take(self, reply: Reply | None, now: datetime) -> None:
        """None is the same answer again."""
        digest = sha256(reply.body).digest() if reply else self._digest
        is_new = digest != self._digest
        if reply and is_new:
            self._table = read_bytes(reply.body, f"the answer from {self._host}", charset=reply.charset)
        self._digest = digest
        self._repeats = 0 if is_new else self._repeats + 1
        if is_new or self._repeats == _REPEATS_THAT_CONFIRM:
            self._version = FileVersion(int(now.timestamp()) * 10**9, self._version.size + 1)

    def versions(self) -> dict[str, FileVersion]:
        return {self._host: self._version}

    def table(self, name: str) -> Table:
        return self._table


class WebReader(Reader):
    """The reader of a web address. An answer that is not a whole list changes nothing."""

    every = 15

    def __init__(self, settings: SourceSettings, access: Access) -> None:
        super().__init__(settings, access)
        self._answer = _LastAnswer(settings.address)
        self._feed = feed_at(self._answer, settings)
        self._known: Version | None = None
        self._stop = Event()
        if security.is_this_computer(parts_of(settings.address).hostname or ""):
            self.every = POLL_SECONDS  # a program on this computer is asked as often as a folder is

    @classmethod
    def checked(cls, settings: SourceSettings, op: Operation) -> SourceSettings:
        check_system(settings)
        return settings

    @classmethod
    def usual_quiet_minutes(cls, policy: Policy) -> float:
        """An export is written again whether or not it has news, but a server's answer changes only with a call."""
        return 3 * policy.feed.quiet_minutes

    def look(self, outlook: Outlook) -> Look:
        self._answer.address = _told_apart(self.settings.address, self.access.address)
        reply = fetch_feed(self.access.address, self.access.password, known=self._known, stop=self._stop)
        self._answer.take(reply, outlook.now)
        if reply:
            self._known = reply.version
        return look_at(self._feed, outlook)

    def close(self) -> None:
        self._stop.set()


def _told_apart(shown: str, whole: str) -> str:
    """Two feeds may differ only in a hidden part. A few digits tell them apart, and are too few to give it away."""
    if shown == whole:
        return shown
    return f"{shown}#{derived_id(whole)[:4]}"
