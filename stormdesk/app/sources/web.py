"""A web address that lists CAD's calls, as a source."""

from dataclasses import replace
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
from stormdesk.importers.tables.files import WORKBOOK_SIGNATURES, read_bytes
from stormdesk.importers.tables.grid import Table
from stormdesk.importers.tables.sheets import joined_pages
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import derived_id
from stormdesk.model.operation import Operation
from stormdesk.model.policy.policy import Policy
from stormdesk.model.sources.facts import SourceSettings

_REPEATS_THAT_CONFIRM = 2  # an answer that was in doubt, as a later export does
_MAY_BE_CUT_OFF = "The answer gives no length and stops within a line, so it may have been cut off."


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
        self._stops_in_a_line = False  # and nothing else shows that it is whole
        self._ends_its_lines = False  # the server has been seen to end its last row

    def take(self, reply: Reply | None, now: datetime) -> None:
        """None is the same answer again."""
        pages = [reply, *reply.later_pages] if reply else []
        digest = self._digest
        if pages:
            digest = sha256(b"".join(page.body for page in pages)).digest()
        is_new = digest != self._digest
        if is_new:
            self._read(pages)
        self._digest = digest
        self._repeats = 0 if is_new else self._repeats + 1
        if is_new or self._repeats == _REPEATS_THAT_CONFIRM:
            self._version = FileVersion(int(now.timestamp()) * 10**9, self._version.size + 1)

    def _read(self, pages: list[Reply]) -> None:
        tables = [read_bytes(page.body, f"the answer from {self._host}", charset=page.charset) for page in pages]
        self._table = joined_pages(tables) if len(tables) > 1 else tables[0]
        unmarked = [page for page in pages if _could_end_anywhere(page)]
        self._stops_in_a_line = not all(map(_ends_a_line, unmarked))
        if unmarked:
            self._table = replace(self._table, may_lack_rows=True)
        if self._table.rows and all(map(_ends_a_line, pages)):
            self._ends_its_lines = True

    def versions(self) -> dict[str, FileVersion]:
        return {self._host: self._version}

    def table(self, name: str) -> Table:
        """Some servers never end their last line. A connection would not break at the same byte three times."""
        is_its_habit = self._repeats >= _REPEATS_THAT_CONFIRM and not (self._ends_its_lines and self._table.rows)
        if not self._stops_in_a_line or is_its_habit:
            return self._table
        if not self._table.rows:
            raise Refusal(_MAY_BE_CUT_OFF)
        return replace(self._table, cut_short=True, warnings=(*self._table.warnings, _MAY_BE_CUT_OFF))


def _could_end_anywhere(page: Reply) -> bool:
    """JSON, markup and workbooks show for themselves whether they are whole."""
    closes_itself = page.body.rstrip().endswith((b"}", b"]", b">")) or page.body.startswith(WORKBOOK_SIGNATURES)
    return not page.end_is_marked and not closes_itself


def _ends_a_line(page: Reply) -> bool:
    return page.body.rstrip(b"\0").endswith((b"\n", b"\r"))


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
