"""A file or folder that CAD keeps exporting to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.apply import CallPlan
from stormdesk.importers.feed_filter import lines_wanted
from stormdesk.importers.jobs import Source
from stormdesk.importers.tables import read_table
from stormdesk.model.entry import FEED, Draft
from stormdesk.model.errors import Refusal
from stormdesk.model.facts import InFeed
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.model.policy import Policy
from stormdesk.model.records import CallRecord
from stormdesk.model.setup import Setup
from stormdesk.model.times import span_text

POLL_SECONDS = 2
_NOT_AN_EXPORT = re.compile(r"^[.~]|\.(tmp|temp|part|partial|crdownload|lock|bak|ini|db|stormdesk.*)$", re.IGNORECASE)

Stamp = tuple[int, int]  # when a file was last changed, and its size


@dataclass
class _Export:
    stamp: Stamp
    records: dict[str, CallRecord]  # this agency's
    ids: set[str]  # of every call in it
    fault: str = ""
    readable: bool = True
    warnings: Sequence[str] = ()


class Snapshot:
    """What the feed holds that the operation has not been given."""

    def __init__(self, changed: list[CallRecord], listed: set[str] | None, filed: dict[str, str]) -> None:
        """`listed` is None when part of the feed could not be read, so that nothing is taken to have vanished."""
        self.waiting = sorted(changed, key=lambda record: record.received)
        self.done = False
        self._listed, self._filed = listed, filed

    def apply(self, desk: Desk, most: int | None = None) -> str:
        """Write up to `most` records, and say what was new. After a failed save it can be applied again."""
        batch = self.waiting[:most]
        last = len(batch) == len(self.waiting)
        news = desk.write(lambda ctx: self._plan(ctx, batch, last), FEED).message
        self.waiting, self.done = self.waiting[len(batch) :], last
        return news

    def _plan(self, ctx: Context, batch: list[CallRecord], last: bool) -> Outcome:
        plan = CallPlan(ctx, live=True).add(batch)
        self._filed.update(plan.ids)
        marks = self._marks(ctx.op, [plan.ids[record.id] for record in batch if not record.closed], last)
        gone = sum(not present for present in marks.values())
        news = joined(
            counted(len(plan.added), "new call") if plan.added else "",
            f"{len(plan.updated):,} updated" if plan.updated else "",
            f"{len(plan.matched):,} matched to typed calls" if plan.matched else "",
            f"{gone:,} gone from the feed" if gone else "",
        )
        return Outcome(news, (*plan.drafts, *(Draft(InFeed(*mark), ctx.now) for mark in marks.items())))

    def _marks(self, op: Operation, arrived: list[str], last: bool) -> dict[str, bool]:
        """Whether each call is in the feed, where that differs from what the operation says."""
        said = {call.id: call.in_feed for call in op.calls.values() if call.in_feed or call.left_feed}
        present = dict.fromkeys(map(op.canonical, arrived), True)
        if last and self._listed is not None:
            listed = {op.canonical(self._filed.get(each, each)) for each in self._listed}
            followed = (each for each in said if op.calls[each].open)
            present = {each: each in listed for each in (*followed, *present)}
        return {each: there for each, there in present.items() if there != said.get(each)}


class Feed:
    """In a folder, a file that is empty, or repeats any call of an earlier file, replaces that file.

    So a series of snapshots and a file for each call both work, with nothing to configure.
    """

    def __init__(self, path: Path, only: str = "", settle: bool = True) -> None:
        """With `settle`, a file is read only once two looks have found it unchanged, so never half written."""
        self.path, self.only, self._settle = path, only, settle
        self.changed: datetime | None = None
        self.listed = 0
        self.faults: list[str] = []
        self._seen: dict[Path, Stamp] = {}
        self._exports: dict[Path, _Export] = {}
        self._given: dict[str, CallRecord] = {}
        self._filed: dict[str, str] = {}
        self._pending: Snapshot | None = None
        self._mappings: object = None

    def poll(self, setup: Setup, now: datetime) -> Snapshot | None:
        """Look once. This reads files but never the operation, so it may run on any thread."""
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
        if not removed and not any(export.readable for export in fresh.values()):
            return None
        whole = len(ready) == len(stale) and all(export.readable for export in self._current())
        self._pending = self._snapshot(list(fresh.values()), whole)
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
        try:
            source = Source("calls", read_table(path)).with_remembered(setup)
            reading = source.calls(setup, now)
            wanted = lines_wanted(source.table, self.only, reading.mapping.get("id", ""))
        except Refusal as refusal:
            cause = str(refusal)
            return _Export(self._seen[path], {}, set(), cause if path.name in cause else f"{path.name}: {cause}", False)
        missed = [row for row in reading.skipped if wanted is None or row.line in wanted]
        fault = f"{path.name}: {counted(len(missed), 'row')} NOT taken. " if missed else ""
        fault += "".join(f"Line {row.line}: {row.cause}" for row in missed[:1])
        records = {record.id: record for record in reading.records if wanted is None or record.line in wanted}
        return _Export(
            self._seen[path], records, {record.id for record in reading.records}, fault, True, reading.warnings
        )

    def _note_change(self, before: dict[Path, Stamp], now: datetime) -> None:
        """Only the first look trusts the files' own times, since CAD's clock may differ from this one."""
        if self.changed is None:
            newest = max((stamp[0] / 1e9 for stamp in self._seen.values()), default=now.timestamp())
            self.changed = min(now, datetime.fromtimestamp(max(newest, 0), UTC))  # Windows fails before 1970
        elif before != self._seen:
            self.changed = now

    def _current(self) -> list[_Export]:
        """The files that no later one replaces. One that cannot be read counts only while it is the newest."""
        current: list[_Export] = []
        later: set[str] = set()
        for _, export in sorted(self._exports.items(), key=lambda item: (item[1].stamp[0], item[0]), reverse=True):
            if later.isdisjoint(export.ids) and (export.readable or not current):
                current.append(export)
            if export.readable and not export.ids:
                break
            later |= export.ids
        return current

    def _snapshot(self, fresh: list[_Export], whole: bool) -> Snapshot:
        latest = {record.id: record for export in fresh for record in export.records.values()}
        changed = [record for record in latest.values() if record != self._given.get(record.id)]
        self._given.update(latest)
        listed = {each for export in self._current() for each in export.records}
        self.listed = len(listed)
        return Snapshot(changed, listed if whole else None, self._filed)
