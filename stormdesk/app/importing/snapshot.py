"""One look at the CAD feed, compared with the operation: calls that came, changed, left or returned."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from stormdesk.commands.calls.feed import closing_as_gone
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.calls import elsewhere
from stormdesk.importers.calls.apply import CallPlan
from stormdesk.importers.calls.responses import left_meanwhile
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import InFeed
from stormdesk.model.entry import FEED, Draft, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import counted, joined
from stormdesk.model.records import CallRecord

_MANY = 10  # calls; fewer may well end between two exports, however few are left


def has_collapsed(before: int, after: int) -> bool:
    """Whether a list has lost so many calls at once that it was more likely cut short than worked off."""
    return before - after >= _MANY and after * 2 < before


def _is_followed(call: Call) -> bool:
    """A repeat of another call is not open, but CAD may have put units on it."""
    return bool(call.in_feed or call.left_feed) and (call.open or bool(call.working))


@dataclass(frozen=True)
class FeedListing:
    """All that the feed holds at one moment."""

    records: dict[str, CallRecord]  # of every row, whatever the filter
    partial: set[str]  # the ids of those whose row was cut short
    numbers: set[str]  # the keys of the CAD numbers in rows that could not be taken
    written: datetime  # the time of its newest file, by CAD's clock
    changed: datetime  # when it was last seen to change, by this computer's
    complete: bool  # every file of it was read
    sound: bool  # nothing suggests that it was cut short


class Snapshot:
    """What the feed holds that the operation has not been given."""

    def __init__(
        self, changed: list[CallRecord], wanted: set[str], listing: FeedListing, filed: dict[str, str], close_gone: bool
    ) -> None:
        """`wanted` has those of `changed` that pass the filter. `filed` is kept current with where each record is."""
        self.waiting: list[CallRecord] = []
        self.done = False
        self._changed, self._wanted, self._listing = changed, wanted, listing
        self._filed, self._close_gone = filed, close_gone
        self._begun = False

    def apply(self, desk: Desk, most: int | None = None) -> str:
        """Write up to `most` records, and say what was new. After a failed save it can be applied again."""
        news = []
        if not self._begun:
            # A call is reopened first, so that what CAD now says of it is weighed as on any open call.
            news.append(desk.write(self._begin, FEED).message)
            self._begun = True
        batch = self.waiting[:most]
        if batch:
            news.append(desk.write(lambda ctx: self._take(ctx, batch), FEED).message)
            self.waiting = self.waiting[len(batch) :]
        if not self.waiting:
            news.append(desk.write(self._settle, FEED).message)
            if self._close_gone:
                news.append(desk.write(self._close, FEED).message)
            self.done = True
        return joined(*news)

    def _begin(self, ctx: Context) -> Outcome:
        """A call that is on the board is followed, whether or not the filter would take it now."""
        op, plan = ctx.op, CallPlan(ctx, live=True)
        for record in self._listing.records.values():
            if call_id := plan.id_on_board(record, self._filed.get(record.id, "")):
                self._filed[record.id] = call_id
        waiting = {record.id: record for record in self._changed if self._is_to_take(record, op)}
        drafts, returned = [], 0
        for record in self._listing.records.values():
            call = self._call_of(record.id, op)
            if record.id in self._listing.partial:
                continue
            if call is None and record.id in self._filed:  # a person has typed it in, with its CAD number
                waiting[record.id] = record
            elif call and call.left_feed and not record.closed:
                waiting[record.id] = record
                drafts += [Draft(InFeed(call.id, True), ctx.now), *left_meanwhile(call, record, op)]
                returned += 1
        self.waiting = sorted(waiting.values(), key=lambda record: record.received)
        return Outcome(f"{returned:,} back in the feed" if returned else "", tuple(drafts))

    def _is_to_take(self, record: CallRecord, op: Operation) -> bool:
        if self._call_of(record.id, op):
            return record.id not in self._listing.partial
        return record.id in self._wanted

    def _take(self, ctx: Context, batch: list[CallRecord]) -> Outcome:
        plan = CallPlan(ctx, live=True).add(batch)
        self._filed.update(plan.ids)
        arrivals = []
        for record in batch:
            call = self._call_of(record.id, ctx.op)
            if not record.closed and not (call and (call.in_feed or call.left_feed)):
                arrivals.append(Draft(InFeed(call.id if call else plan.ids[record.id], True), ctx.now))
        news = joined(
            counted(len(plan.added), "new call") if plan.added else "",
            f"{len(plan.updated):,} updated" if plan.updated else "",
            f"{len(plan.matched):,} matched to typed calls" if plan.matched else "",
        )
        return Outcome(news, (*plan.drafts, *arrivals))

    def _settle(self, ctx: Context) -> Outcome:
        """What follows from the rows that are not there, and from those that the filter hides."""
        op, listing = ctx.op, self._listing
        listed = {call.id for record_id in listing.records if (call := self._call_of(record_id, op))}
        hidden = [record for record in listing.records.values() if not self._call_of(record.id, op)]
        hidden = [record for record in hidden if record.id not in listing.partial]
        followed = filter(_is_followed, op.calls.values())
        absent = [call for call in followed if call.id not in listed and key_of(call.cad_id) not in listing.numbers]
        usable = listing.complete and not self._is_behind(absent, ctx)
        sure = usable and self._is_believable(absent, len(listed), op)
        marks = list(self._absences(absent, sure, op)) if usable else []
        gone = sum(op.calls[mark.call].in_feed for mark in marks)
        news = f"{gone:,} gone from the feed" if gone else ""
        if gone and not sure:
            news += ", which may have been cut short"
        return ctx.outcome(news, *marks, *elsewhere.changes(op, hidden, may_free=sure))

    def _absences(self, absent: list[Call], sure: bool, op: Operation) -> Iterator[InFeed]:
        in_mayday = op.mayday_calls()
        for call in absent:
            # The crews at a Mayday stay on its call, and so on its roll, whatever CAD says.
            finished = sure and call.id not in in_mayday
            if call.in_feed or (finished and not call.cad_done):
                yield InFeed(call.id, False, finished)

    def _is_believable(self, absent: list[Call], listed: int, op: Operation) -> bool:
        """An export that was doubted is no better when it is read again: it takes a later one to confirm it."""
        doubted = (call.left_feed for call in absent if call.left_feed and not call.cad_done)
        if not self._listing.sound or any(left >= self._listing.changed for left in doubted):
            return False
        if not self._listing.records:
            hidden = {fact.call for fact in elsewhere.last_said(op).values()}
            return sum(not call.cad_done for call in absent) + len(hidden) <= 1
        # A folder of earlier exports brings calls that ended long ago, and these are no sign of a fault.
        just_read = {call.id for record in self._changed if (call := self._call_of(record.id, op))}
        leaving = sum(call.in_feed and call.id not in just_read for call in absent)
        return not has_collapsed(listed + leaving, listed)

    def _is_behind(self, absent: list[Call], ctx: Context) -> bool:
        """Another laptop has read a later export than this one: it has a newer call, from after this was written."""
        newest = max((record.received for record in self._listing.records.values()), default=None)
        for call in absent:
            if call.in_feed and (newest is None or call.received > newest):
                marks = (entry for entry in ctx.op.entries_of(call.id) if isinstance(entry.fact, InFeed))
                mark = max(marks, key=logical_order)
                if mark.station != ctx.station and mark.at > self._listing.written:
                    return True
        return False

    def _close(self, ctx: Context) -> Outcome:
        in_mayday = ctx.op.mayday_calls()
        over = [call for call in ctx.op.calls.values() if call.finished and call.id not in in_mayday]
        return Outcome(f"{len(over):,} closed" if over else "", tuple(map(closing_as_gone, over)))

    def _call_of(self, record_id: str, op: Operation) -> Call | None:
        return op.call(self._filed.get(record_id, record_id))
