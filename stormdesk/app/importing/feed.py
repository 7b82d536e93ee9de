"""A file or folder that CAD keeps exporting to."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path

from stormdesk.app.importing.files import Source
from stormdesk.app.importing.snapshot import FeedListing, Snapshot, has_collapsed
from stormdesk.importers.calls.feed_filter import lines_wanted
from stormdesk.importers.reading import Reading
from stormdesk.importers.tables.files import Table, read_table
from stormdesk.model.errors import Refusal
from stormdesk.model.ids import key_of
from stormdesk.model.phrases import counted, joined
from stormdesk.model.policy.policy import Policy
from stormdesk.model.policy.setup import Setup
from stormdesk.model.records import CallRecord
from stormdesk.model.times import span_text

POLL_SECONDS = 2
_NOT_AN_EXPORT = re.compile(r"^[.~]|\.(tmp|temp|part|partial|crdownload|lock|bak|ini|db|stormdesk.*)$", re.IGNORECASE)

Stamp = tuple[int, int]  # when a file was last changed, and its size


@dataclass
class _Export:
    """One file, as it was last read."""

    stamp: Stamp
    records: dict[str, CallRecord] = field(default_factory=dict)
    wanted: set[str] = field(default_factory=set)  # the ids of those that pass the filter
    numbers: set[str] = field(default_factory=set)  # the keys of the CAD numbers in rows that could not be taken
    fault: str = ""
    readable: bool = True
    cut_short: bool = False
    partial: set[str] = field(default_factory=set)  # the ids of the records that a row cut short is part of
    warnings: Sequence[str] = ()


class Feed:
    """In a folder, a file that is empty, or repeats any call of an earlier file, replaces that file.

    So a series of snapshots and a file for each call both work, with nothing to configure.
    """

    def __init__(self, path: Path, only: str = "", settle: bool = True, close_gone: bool = False) -> None:
        """With `settle`, a file is read only once two looks have found it unchanged, so never half written."""
        self.path, self.only, self._settle = path, only, settle
        self.close_gone = close_gone
        self.changed: datetime | None = None
        self.listed = 0
        self.faults: list[str] = []
        self._seen: dict[Path, Stamp] = {}
        self._exports: dict[Path, _Export] = {}
        self._given: dict[str, CallRecord] = {}
        self._filed: dict[str, str] = {}
        self._pending: Snapshot | None = None
        self._mappings: object = None
        self._units: Collection[str] = frozenset()
        self._rows, self._collapsed = 0, False

    def poll(self, setup: Setup, now: datetime, units: Collection[str] = ()) -> Snapshot | None:
        """Look once. This reads files but never the operation, so it may run on any thread.

        `units` has the keys of the units on the board: one that has just been added may be on a hidden call already.
        """
        if self._pending and not self._pending.done:
            return self._pending
        try:
            before, self._seen = self._seen, self._stamps()
        except OSError as error:
            self.faults = [f"Cannot read {self.path}: {error.strerror or error}."]
            return None
        if setup.mappings != self._mappings:
            self._exports, self._mappings = {}, setup.mappings
        stale = [path for path, stamp in self._seen.items() if self._needs_reading(path, stamp)]
        ready = [path for path in stale if not self._settle or before.get(path) == self._seen[path]]
        removed = self._exports.keys() - self._seen.keys()
        fresh = {path: self._read(path, setup, now) for path in sorted(ready, key=lambda p: (self._seen[p][0], p))}
        self._note_change(before, now)
        self._exports = {path: export for path, export in (self._exports | fresh).items() if path not in removed}
        self.faults = [export.fault for export in self._exports.values() if export.fault]
        joined_board = bool(self.only and self._exports) and not set(units) <= set(self._units)
        self._units = frozenset(units)
        if not (removed or joined_board or any(export.readable for export in fresh.values())):
            return None
        whole = len(ready) == len(stale) and all(export.readable for export in self._current())
        self._pending = self._snapshot(list(fresh.values()), whole, now)
        return self._pending

    @property
    def warnings(self) -> list[str]:
        """Doubts about how the current files were read, short of a call not being taken."""
        return list(dict.fromkeys(warning for export in self._current() for warning in export.warnings))

    def trouble(self, policy: Policy, now: datetime) -> str:
        """What a person must know about the feed; nothing when it is well."""
        quiet = now - (self.changed or now)
        is_quiet = policy.feed.quiet_minutes and quiet >= timedelta(minutes=policy.feed.quiet_minutes)
        more = f"and {counted(len(self.faults) - 1, 'more file')} with faults" if len(self.faults) > 1 else ""
        return joined(f"The CAD feed has been quiet for {span_text(quiet)}" if is_quiet else "", *self.faults[:1], more)

    def _stamps(self) -> dict[Path, Stamp]:
        paths = [self.path]
        if self.path.is_dir():
            paths = [path for path in self.path.iterdir() if path.is_file() and not _NOT_AN_EXPORT.search(path.name)]
        return {path: ((stat := path.stat()).st_mtime_ns, stat.st_size) for path in paths}

    def _needs_reading(self, path: Path, stamp: Stamp) -> bool:
        """An unreadable file is tried again though unchanged: CAD may only have had it locked."""
        export = self._exports.get(path)
        return export is None or export.stamp != stamp or not export.readable

    def _read(self, path: Path, setup: Setup, now: datetime) -> _Export:
        export = _Export(self._seen[path])
        try:
            table = read_table(path)
            reading = Source("calls", table).with_remembered(setup).calls(setup, now, live=True)
            lines = lines_wanted(table, self.only, reading.mapping.get("id", ""))
        except Refusal as refusal:
            export.fault = str(refusal) if path.name in str(refusal) else f"{path.name}: {refusal}"
            export.readable = False
            return export
        export.records = {record.id: record for record in reading.records}
        export.wanted = {record.id for record in reading.records if lines is None or record.line in lines}
        export.numbers, export.warnings = _numbers_not_taken(table, reading), reading.warnings
        if missed := [row for row in reading.skipped if lines is None or row.line in lines]:
            first = missed[0]
            export.fault = f"{path.name}: {counted(len(missed), 'row')} NOT taken. Line {first.line}: {first.cause}"
        if table.cut_short:
            _set_last_row_aside(export, table)
        return export

    def _note_change(self, before: dict[Path, Stamp], now: datetime) -> None:
        """Only the first look trusts the files' own times, since CAD's clock may differ from this one."""
        if self.changed is None:
            self.changed = min(now, max(map(_time_of, self._seen.values()), default=now))
        elif before != self._seen:
            self.changed = now

    def _current(self) -> list[_Export]:
        """The files that no later one replaces. One that cannot be read counts only while it is the newest."""
        current: list[_Export] = []
        later: set[str] = set()
        for _, export in sorted(self._exports.items(), key=lambda item: (item[1].stamp[0], item[0]), reverse=True):
            if later.isdisjoint(export.records) and (export.readable or not current):
                current.append(export)
            if export.readable and not export.records:
                break
            later |= export.records.keys()
        return current

    def _snapshot(self, fresh: list[_Export], complete: bool, now: datetime) -> Snapshot:
        current = self._current()
        records = {key: record for export in reversed(current) for key, record in export.records.items()}
        latest = {key: record for export in fresh for key, record in export.records.items()}
        wanted = {key for export in fresh for key in export.wanted}
        # A row may come to pass the filter by a column that is no part of its record.
        untaken = wanted - self._filed.keys()
        changed = [record for key, record in latest.items() if key in untaken or record != self._given.get(key)]
        partial = {key for export in current for key in export.partial}
        self._given = {key: record for key, record in (self._given | latest).items() if key not in partial}
        if fresh or len(records) != self._rows:
            self._collapsed, self._rows = has_collapsed(self._rows, len(records)), len(records)
        self.listed = len({key for export in current for key in export.wanted})
        listing = FeedListing(
            records,
            partial,
            numbers={number for export in current for number in export.numbers},
            written=_time_of(max((export.stamp for export in current), default=(0, 0))),
            changed=self.changed or now,
            complete=complete,
            sound=not self._collapsed and not any(export.cut_short for export in current),
        )
        return Snapshot(changed, wanted, listing, self._filed, self.close_gone)


def _time_of(stamp: Stamp) -> datetime:
    return datetime.fromtimestamp(max(stamp[0] / 1e9, 0), UTC)  # Windows fails before 1970


def _numbers_not_taken(table: Table, reading: Reading[CallRecord]) -> set[str]:
    """A call whose row has turned unreadable is still in the feed."""
    lines = {row.line for row in reading.skipped}
    return {key_of(cell) for row in table.rows if row.line in lines for cell in row.cells if cell}


def _set_last_row_aside(export: _Export, table: Table) -> None:
    """Half a row must not change a known call. It makes a new one only if it got as far as saying what and where."""
    last = table.rows[-1]
    cells = set(map(key_of, filter(None, last.cells)))
    export.cut_short = True
    export.partial = {
        key for key, record in export.records.items() if record.line == last.line or key_of(record.cad_id) in cells
    }
    for key in export.partial:
        record = export.records[key]
        if record.guessed or not (record.nature and record.address):
            export.wanted.discard(key)
