"""Following a list of calls that CAD keeps exporting, to a file, a folder or a web address."""

from collections.abc import Collection, Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from stormdesk.app.importing.feed_file import FeedChoices, FeedFile, FileVersion, read_feed_file
from stormdesk.app.importing.feed_guesses import FeedGuesses
from stormdesk.app.importing.feed_marks import FeedName
from stormdesk.app.importing.feed_origin import OnDisk, Origin
from stormdesk.app.importing.feed_update import FeedListing, FeedUpdate, has_collapsed
from stormdesk.importers.updates.lateness import latest_time
from stormdesk.model.policy.facts import FEED_GUESS
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord

POLL_SECONDS = 2
_SLOW_CLOCK = timedelta(hours=24)  # how far behind this one the clock of CAD's computer may be
_LONG_AGO = datetime.fromtimestamp(0, UTC)


class Feed:
    """A watched file, folder or web address, with what was last read from it.

    In a folder, a file that is empty, or repeats any call of an earlier file, replaces that file. So a series of
    updates and a file for each call both work, with nothing to configure.
    """

    def __init__(
        self, origin: Path | Origin, only: str = "", settle: bool = True, close_gone: bool = False, crs: str = ""
    ) -> None:
        """With `settle`, a file is read only once two looks have found it unchanged, so never half written."""
        self._origin = OnDisk(origin) if isinstance(origin, Path) else origin
        self._choices = FeedChoices(only, crs)
        self.name = FeedName(self._origin.address)
        self.close_gone = close_gone
        self.settle = settle
        self.pages_since: datetime | None = None  # a page from before this is held back
        self.changed: datetime | None = None  # when its files last changed
        self.listed = 0  # how many of its calls pass the filter
        self.faults: list[str] = []
        self.is_down = False  # it could not be reached at the last look

        self._versions: dict[str, FileVersion] = {}  # at the last look
        self._first_versions: set[FileVersion] | None = None  # of the files that were there at the first look
        self._first_look = _LONG_AGO
        self._files: dict[str, FeedFile] = {}
        self._mappings: object = None  # the remembered columns that the files were read with
        self._units: frozenset[str] = frozenset()  # on the board at the last look
        self._given: dict[str, CallRecord] = {}  # each record as the operation was last given it
        self._call_ids: dict[str, str] = {}  # the id that each record is filed under; updates keep it current
        self._pending: FeedUpdate | None = None
        self._record_count = 0
        self._last_listed: set[str] = set()  # the ids of the records at the last update
        self._has_collapsed = False

    def poll(self, setup: Setup, now: datetime, units: Collection[str] = ()) -> FeedUpdate | None:
        """Looks once, and gives an update if there may be news. It never reads the operation, so any thread will do.

        `units` has the keys of the units on the board: one that has just been added may be on a hidden call already.
        """
        if self._pending and not self._pending.done:
            return self._pending
        versions_before = self._versions
        try:
            self._versions = self._origin.versions()
        except OSError as error:
            self.faults = [f"Cannot read {self._origin.address}: {error.strerror or error}."]
            self.is_down = True
            return None
        self.is_down = False
        if self._first_versions is None:
            self._first_versions = set(self._versions.values())
            self._first_look = now
        self.name.is_a_file = isinstance(self._origin, OnDisk) and not self._origin.is_folder
        if not isinstance(self._origin, OnDisk):
            self.name = FeedName(self._origin.address)  # a web address is whole only once its secret parts are known
        self._note_change(versions_before, now)
        chosen = [saved for layout, saved in setup.mappings.items() if not layout.startswith(FEED_GUESS)]
        if chosen != self._mappings:
            self._mappings = chosen
            self._files = {}

        stale = [name for name in self._versions if self._needs_reading(name)]
        ready = stale
        if self.settle:
            ready = [name for name in stale if versions_before.get(name) == self._versions[name]]
        guesses = FeedGuesses(self._origin.address, setup)
        fresh = self._read(ready, guesses, setup, now)
        removed = self._files.keys() - self._versions.keys()
        self._files = {name: file for name, file in self._files.items() if name not in removed}
        self.faults = [file.fault for file in self._files.values() if file.fault]

        has_new_unit = not self._units.issuperset(units)
        self._units = frozenset(units)
        may_be_on_a_hidden_call = has_new_unit and self._choices.only and self._files
        if not (removed or may_be_on_a_hidden_call or any(file.readable for file in fresh)):
            return None
        self._pending = self._update(fresh, guesses, now, all_were_ready=len(ready) == len(stale))
        return self._pending

    @property
    def quiet_since(self) -> datetime | None:
        """An old export is stale, but an old page is no sign that pages have stopped coming."""
        has_an_export = any(not file.pages for file in self._files.values())
        if self.changed and self._origin.is_folder and not has_an_export:
            return max(self.changed, self._first_look)
        return self.changed

    @property
    def warnings(self) -> list[str]:
        """Doubts about how the current files were read, short of a call not being taken."""
        return list(dict.fromkeys(warning for file in self._current_files() for warning in file.warnings))

    def newest(self, most: int) -> list[CallRecord]:
        """The latest of the calls that pass the filter."""
        wanted = [file.records[record_id] for file in self._current_files() for record_id in file.wanted]
        wanted += self._pages_to_take(self._files.values())
        return sorted(wanted, key=lambda record: (record.received, record.id), reverse=True)[:most]

    @property
    def held_back(self) -> list[CallRecord]:
        """The pages that are not taken, because they are from before `pages_since`."""
        pages = []
        for file in self._files.values():
            pages += [page for page in file.pages if self._is_too_old(page, file)]
        return pages

    def _pages_to_take(self, files: Iterable[FeedFile]) -> list[CallRecord]:
        pages = []
        for file in files:
            pages += [page for page in file.pages if not self._is_too_old(page, file)]
        return pages

    def _is_too_old(self, page: CallRecord, file: FeedFile) -> bool:
        """What comes while the folder is watched is new, unless no wrong clock could explain its age."""
        if self.pages_since is None:
            return False
        if max(latest_time(page), page.told or _LONG_AGO) < self.pages_since - _SLOW_CLOCK:
            return True  # copying a file may give it a new time
        if file.version in (self._first_versions or ()):
            return file.version.modified < self.pages_since
        return file.version.modified < self.pages_since - _SLOW_CLOCK

    def _note_change(self, versions_before: dict[str, FileVersion], now: datetime) -> None:
        """Only the first look trusts the files' own times, since CAD's clock may differ from this one."""
        if self.changed is None:
            newest = max((version.modified for version in self._versions.values()), default=now)
            self.changed = min(newest, now)
        elif versions_before != self._versions:
            self.changed = now

    def _needs_reading(self, name: str) -> bool:
        """An unreadable file is tried again though unchanged, since CAD may only have had it locked."""
        file = self._files.get(name)
        return file is None or file.version != self._versions[name] or not file.readable

    def _read(self, names: list[str], guesses: FeedGuesses, setup: Setup, now: datetime) -> list[FeedFile]:
        """Reads and keeps these files, and gives them oldest first."""
        oldest_first = sorted(names, key=lambda name: (self._versions[name].modified_ns, name))
        fresh = {
            name: read_feed_file(name, self._origin.table, self._versions[name], self._choices, guesses, setup, now)
            for name in oldest_first
        }
        self._files = self._files | fresh
        return list(fresh.values())

    def _current_files(self) -> list[FeedFile]:
        """The files that no later one replaces, newest first. An unreadable one counts only while it is the newest."""
        files = self._files
        current: list[FeedFile] = []
        ids_in_later_files: set[str] = set()
        for name in sorted(files, key=lambda name: (files[name].version.modified_ns, name), reverse=True):
            file = files[name]
            if file.pages:
                continue
            if ids_in_later_files.isdisjoint(file.records) and (file.readable or not current):
                current.append(file)
            if file.readable and not file.records:
                break
            ids_in_later_files.update(file.records)
        return current

    def _furthest_updates(self, current: list[FeedFile]) -> dict[str, CallRecord]:
        """Where CAD writes a file for each update of a call, the last to arrive may not be the last that it wrote."""
        if not self._origin.is_folder:
            return {}
        alone = _records_of([file for file in current if _is_an_update(file)])
        furthest: dict[str, CallRecord] = {}
        for name in sorted(self._files, key=lambda name: (self._files[name].version.modified_ns, name)):
            if not _is_an_update(self._files[name]):
                continue
            [record] = self._files[name].records.values()
            if record.id in alone:
                furthest[record.id] = max(record, furthest.get(record.id, record), key=_how_far_on)
        return furthest

    def _update(
        self, fresh: list[FeedFile], guesses: FeedGuesses, now: datetime, *, all_were_ready: bool
    ) -> FeedUpdate:
        current = self._current_files()
        records = _records_of(current[::-1])
        just_read = _records_of(fresh)
        updates = self._furthest_updates(current)
        records |= updates
        just_read |= {record_id: updates[record_id] for record_id in updates.keys() & just_read.keys()}
        wanted = {record_id for file in fresh for record_id in file.wanted}
        # A row may come to pass the filter by a column that is no part of its record, and so look unchanged.
        not_yet_taken = wanted - self._call_ids.keys()
        changed = [
            record
            for record in just_read.values()
            if record.id in not_yet_taken or record != self._given.get(record.id)
        ]
        partial = {record_id for file in current for record_id in file.partial}
        self._given |= just_read
        for record_id in partial:
            self._given.pop(record_id, None)

        if fresh or len(records) != self._record_count:
            self._has_collapsed = has_collapsed(self._record_count, len(records))
            self._record_count = len(records)
        self.listed = len({record_id for file in current for record_id in file.wanted} | self._paged_ids())
        just_missing = self._last_listed - records.keys() if any(file.may_lack_rows for file in current) else set()
        self._last_listed = set(records)
        listing = FeedListing(
            name=self.name,
            records=records,
            updates=set(updates),
            guesses=list(guesses.new.values()),
            partial=partial,
            just_missing=just_missing,
            skipped_numbers={number for file in current for number in file.skipped_numbers},
            written=max((file.version.modified for file in current), default=_LONG_AGO),
            changed=self.changed or now,
            complete=all_were_ready and all(file.readable for file in current),
            sound=not self._has_collapsed and not any(file.cut_short for file in current),
        )
        pages = self._pages_to_take(fresh)
        return FeedUpdate(changed, wanted, listing, self._call_ids, self.close_gone, pages)

    def _paged_ids(self) -> set[str]:
        return {page.id for page in self._pages_to_take(self._files.values())}


def _is_an_update(file: FeedFile) -> bool:
    return len(file.records) == 1 and not file.cut_short


def _how_far_on(record: CallRecord) -> tuple[bool, datetime, int]:
    """A call's times and its narrative only grow."""
    latest = _LONG_AGO if record.guessed else latest_time(record)
    return record.is_over, latest, sum(map(len, record.notes))


def _records_of(files: list[FeedFile]) -> dict[str, CallRecord]:
    """Where two files have one call, the later in the list is believed."""
    records: dict[str, CallRecord] = {}
    for file in files:
        records |= file.records
    return records
