"""Applying one look at the CAD feed to the operation: the calls that came, changed, left or returned."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from msgspec import Struct

from stormdesk.app.importing.feed_marks import FeedMarks, FeedName
from stormdesk.app.importing.feed_pages import PageDelivery, news_of
from stormdesk.commands.calls.feed import closing_as_gone
from stormdesk.commands.context import Context, Outcome
from stormdesk.desk import Desk
from stormdesk.importers.calls.apply import CallPlan, Export
from stormdesk.importers.calls.elsewhere import elsewhere_changes, last_reported_elsewhere
from stormdesk.importers.calls.identity import CallFinder
from stormdesk.importers.calls.responses import left_meanwhile
from stormdesk.model.calls.call import Call
from stormdesk.model.calls.facts import InFeed
from stormdesk.model.entry import FEED, Draft, logical_order
from stormdesk.model.ids import key_of
from stormdesk.model.operation import Operation
from stormdesk.model.phrases import joined
from stormdesk.model.policy.facts import MappingSaved
from stormdesk.model.records import CallRecord

_MANY_CALLS = 10  # fewer may well end between two exports, however few are left


def has_collapsed(before: int, after: int) -> bool:
    """Whether a list has lost so many calls at once that it was more likely cut short than worked off."""
    return before - after >= _MANY_CALLS and after < before / 2


class FeedListing(Struct, frozen=True):
    """All that the feed holds at one moment."""

    name: FeedName
    records: dict[str, CallRecord]  # of every row, whatever the filter
    updates: set[str]  # the ids of those that came in a file of their own, among other files
    guesses: list[MappingSaved]  # at its columns, which later looks must keep to
    partial: set[str]  # the ids of those whose row was cut short
    just_missing: set[str]  # the ids of those that this one look may have dropped. They count as listed.
    skipped_numbers: set[str]  # the keys of what could be CAD numbers in rows that could not be taken
    written: datetime  # the time of its newest file, by CAD's clock
    changed: datetime  # when it was last seen to change, by this computer's clock
    complete: bool  # every file of it was read
    sound: bool  # nothing suggests that it was cut short

    @property
    def feed(self) -> str:
        """Its id."""
        return self.name.id


class FeedUpdate:
    """What the feed holds that the operation has not been given."""

    def __init__(
        self,
        changed: list[CallRecord],
        wanted: set[str],
        listing: FeedListing,
        call_ids: dict[str, str],
        close_gone: bool,
        pages: Sequence[CallRecord] = (),
    ) -> None:
        """`wanted` has the ids of the records that pass the filter.

        `call_ids` has the id that each record is filed under. It is the feed's, and is kept current here.
        """
        self.waiting: list[CallRecord] = []
        self.done = False
        self._changed = changed
        self._wanted = wanted
        self._listing = listing
        self._call_ids = call_ids
        self._close_gone = close_gone
        self._pages = PageDelivery(pages)
        self._begun = False

    def apply(self, desk: Desk, most: int | None = None) -> str:
        """Writes up to `most` records, and says what was new. After a failed save it can be applied again."""
        news = [self._pages.apply(desk, most)]
        if not self._pages.done:
            return joined(*news)
        if not self._begun:
            # A returning call is reopened first, so that what CAD now says of it is weighed as on any open call.
            news.append(desk.write(self._begin, FEED).message)
            self._begun = True
        batch = self.waiting[:most]
        if batch:
            news.append(desk.write(lambda ctx: self._take(ctx, batch), FEED).message)
            self.waiting = self.waiting[len(batch) :]
        if not self.waiting:
            news.append(desk.write(self._record_absences, FEED).message)
            if self._close_gone:
                news.append(desk.write(self._close_finished_calls, FEED).message)
            self.done = True
        return joined(*news)

    def _begin(self, ctx: Context) -> Outcome:
        """Decides which records to take, and marks the calls that have come back to the feed."""
        op = ctx.op
        self._find_calls(op)
        self._listing.name.settle(op, ctx.station, self._ids_of_calls(self._listing.records, op))
        waiting = {record.id: record for record in self._changed if self._is_to_be_taken(record, op)}
        drafts = [Draft(guess, ctx.now) for guess in self._listing.guesses]
        returned = 0
        for record in self._whole_records():
            call = self._call_of(record.id, op)
            if call is None and record.id in self._call_ids:  # a person has typed it in, with its CAD number
                waiting[record.id] = record
            elif call and call.left_feed and not record.is_over:
                waiting[record.id] = record
                drafts += [Draft(self._presence(call.id), ctx.now), *left_meanwhile(call, record, op)]
                returned += 1
        self.waiting = sorted(waiting.values(), key=lambda record: record.received)
        news = ""
        if returned:
            news = f"{returned:,} back in the feed"
        return Outcome(news, tuple(drafts))

    def _find_calls(self, op: Operation) -> None:
        finder = CallFinder(op)
        for record in self._listing.records.values():
            call_id = finder.id_on_board(record, self._call_ids.get(record.id, ""))
            if call_id:
                self._call_ids[record.id] = call_id

    def _is_to_be_taken(self, record: CallRecord, op: Operation) -> bool:
        """A call that is on the board is followed, whether or not the filter would take it now."""
        if self._call_of(record.id, op):
            return record.id not in self._listing.partial
        return record.id in self._wanted

    def _take(self, ctx: Context, batch: list[CallRecord]) -> Outcome:
        filed_ids = [self._call_ids.get(record_id, record_id) for record_id in self._listing.records]
        plan = CallPlan(ctx, live=True).add(batch, export=Export(filed_ids, self._listing.updates, self._listing.feed))
        self._call_ids.update(plan.ids)
        arrivals = []
        for record in batch:
            call = self._call_of(record.id, ctx.op)
            if record.is_over or (call and FeedMarks(call, ctx.op).lists(self._listing.feed)):
                continue
            call_id = call.id if call else plan.ids[record.id]
            if record.id in self._listing.records or not (call and call.left_feed):
                arrivals.append(Draft(self._presence(call_id), ctx.now))
        return Outcome(news_of(plan), (*plan.drafts, *arrivals))

    def _presence(self, call_id: str) -> InFeed:
        return InFeed(call_id, True, feed=self._listing.feed)

    def _record_absences(self, ctx: Context) -> Outcome:
        """Writes what follows from the rows that are not there, and from those that the filter hides."""
        op = ctx.op
        feed = self._listing.feed
        listed = self._ids_of_calls([*self._listing.records, *self._listing.just_missing], op)
        followed = filter(_is_followed, op.calls.values())
        unlisted = (call for call in followed if call.id not in listed)
        missing = (call for call in unlisted if key_of(call.cad_id) not in self._listing.skipped_numbers)
        absent, in_other_feeds = self._own_absences(missing, ctx)

        is_sure = False
        marks: list[InFeed] = []
        if self._listing.complete and not self._is_behind(absent, ctx):
            is_sure = self._is_believable(absent, len(listed), op)
            marks = list(_absence_marks(absent, op, feed, is_sure=is_sure))
            marks += [InFeed(call.id, True, feed=feed, only_in_others=True) for call in in_other_feeds]

        news = ""
        newly_gone = sum(1 for mark in marks if not mark.present and op.calls[mark.call].in_feed)
        if newly_gone:
            news = f"{newly_gone:,} gone from the feed"
            if not is_sure:
                news += ", which may have been cut short"
        hidden = [record for record in self._whole_records() if not self._call_of(record.id, op)]
        return ctx.outcome(news, *marks, *elsewhere_changes(op, hidden, feed, may_free=is_sure))

    def _own_absences(self, missing: Iterable[Call], ctx: Context) -> tuple[list[Call], list[Call]]:
        """Of the calls that this feed once had, those that are now in no feed, and those that are still in another."""
        absent = []
        in_other_feeds = []
        for call in missing:
            marks = FeedMarks(call, ctx.op)
            if not marks.is_followed_by(self._listing.feed):
                continue
            if call.in_feed and marks.is_in_another(self._listing.feed, ctx.station):
                in_other_feeds.append(call)
            else:
                absent.append(call)
        return absent, in_other_feeds

    def _is_behind(self, absent: list[Call], ctx: Context) -> bool:
        """Whether another laptop has read a later export: it has a newer call, from after this one was written."""
        newest = max((record.received for record in self._listing.records.values()), default=None)
        for call in absent:
            if call.in_feed and (newest is None or call.received > newest):
                marks = (entry for entry in ctx.op.entries_of(call.id) if isinstance(entry.fact, InFeed))
                last_mark = max(marks, key=logical_order)
                if last_mark.station != ctx.station and last_mark.at > self._listing.written:
                    return True
        return False

    def _is_believable(self, absent: list[Call], listed_count: int, op: Operation) -> bool:
        """Whether the absent calls are really over, and not just missing from a faulty export."""
        if not self._listing.sound:
            return False
        unconfirmed = [call for call in absent if not call.cad_done]
        # An export that was doubted is no better when it is read again. It takes a later one to confirm it.
        if any(call.left_feed and call.left_feed >= self._listing.changed for call in unconfirmed):
            return False
        if not self._listing.records:
            # An empty export is believed at once only if it ends no more than one call.
            elsewhere = last_reported_elsewhere(op).values()
            hidden_calls = {fact.call for fact in elsewhere if fact.feed in ("", self._listing.feed)}
            return len(unconfirmed) + len(hidden_calls) <= 1
        # A folder of earlier exports brings calls that ended long ago, and these are no sign of a fault.
        just_read = self._ids_of_calls((record.id for record in self._changed), op)
        leaving = sum(call.in_feed and call.id not in just_read for call in absent)
        return not has_collapsed(listed_count + leaving, listed_count)

    def _close_finished_calls(self, ctx: Context) -> Outcome:
        in_mayday = ctx.op.mayday_calls()
        finished = (call for call in ctx.op.calls.values() if call.finished and call.id not in in_mayday)
        closing = [call for call in finished if FeedMarks(call, ctx.op).is_followed_by(self._listing.feed)]
        news = f"{len(closing):,} closed" if closing else ""
        return Outcome(news, tuple(map(closing_as_gone, closing)))

    def _whole_records(self) -> Iterator[CallRecord]:
        return (record for record in self._listing.records.values() if record.id not in self._listing.partial)

    def _call_of(self, record_id: str, op: Operation) -> Call | None:
        return op.call(self._call_ids.get(record_id, record_id))

    def _ids_of_calls(self, record_ids: Iterable[str], op: Operation) -> set[str]:
        calls = (self._call_of(record_id, op) for record_id in record_ids)
        return {call.id for call in calls if call}


def _is_followed(call: Call) -> bool:
    """A repeat of another call is not open, but CAD may have put units on it."""
    return bool(call.in_feed or call.left_feed) and (call.open or bool(call.working))


def _absence_marks(absent: list[Call], op: Operation, feed: str, *, is_sure: bool) -> Iterator[InFeed]:
    """A call that has just left is marked, and one that left earlier is marked again once it is sure to be over."""
    in_mayday = op.mayday_calls()
    for call in absent:
        # The crews at a Mayday stay on its call, and so on its roll, whatever CAD says.
        finished = is_sure and call.id not in in_mayday
        if call.in_feed or (finished and not call.cad_done):
            yield InFeed(call.id, False, finished, feed)
