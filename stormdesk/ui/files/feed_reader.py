"""Reading a CAD feed into the window's operation, without holding up the keyboard."""

from datetime import datetime, timedelta
from pathlib import Path

from stormdesk.app.importing.feed import POLL_SECONDS, Feed
from stormdesk.app.importing.feed_update import FeedUpdate
from stormdesk.model.errors import StorageFailure
from stormdesk.model.phrases import counted, joined
from stormdesk.model.policy.facts import FeedSet
from stormdesk.model.times import span_text
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session

_BATCH = 100  # records written before the keyboard gets a turn
_MINUTE = timedelta(minutes=1)


class FeedReader:
    """A reader of one feed. It polls on another thread, because a network share can hang for a minute."""

    def __init__(self, session: Session, chosen: FeedSet) -> None:
        self._session = session
        self._feed = Feed(Path(chosen.path), chosen.only, close_gone=chosen.close_gone)
        self._poll: Job[FeedUpdate | None] | None = None
        self._polled_at: datetime | None = None
        self._update: FeedUpdate | None = None  # what has been read and is not yet all written
        self._warnings: list[str] = []

    @property
    def has_more_to_write(self) -> bool:
        return self._update is not None

    def poll_if_due(self, now: datetime) -> None:
        if self._poll or self.has_more_to_write:
            return
        if self._polled_at and abs(now - self._polled_at) < timedelta(seconds=POLL_SECONDS):
            return
        op = self._session.op
        units = frozenset(op.units)
        self._poll = Job(lambda _: self._feed.poll(op.setup, now, units))
        self._polled_at = now

    def collect_poll(self) -> bool:
        """Take in the result of a poll that has finished, and say whether one had."""
        poll = self._poll
        if poll is None or not poll.finished:
            return False
        self._poll = None
        self._update = poll.result()
        self._warnings = self._feed.warnings
        return True

    def write_batch(self) -> None:
        update = self._update
        if update is None:
            return
        try:
            update.apply(self._session.desk, _BATCH)
        except StorageFailure as failure:
            self._update = None  # the next poll offers these records again
            self._session.report_failure(failure)
            return
        if update.done:
            self._update = None

    def state(self, now: datetime) -> str:
        """How much the feed lists and when it last changed, with any warnings."""
        state = "CAD feed: nothing read"
        if self._feed.changed:
            state = f"CAD feed: {counted(self._feed.listed, 'call')}, {_age_text(now - self._feed.changed)} ago"
        if not self._warnings:
            return state
        return joined(state, counted(len(self._warnings), "warning"), *self._warnings)

    def trouble(self, now: datetime) -> str:
        trouble = self._feed.trouble(self._session.op.policy, now)
        is_hanging = self._poll and self._polled_at and now - self._polled_at > _MINUTE
        if is_hanging and not trouble:
            return f"{self._feed.path} is not answering."
        return trouble


def _age_text(age: timedelta) -> str:
    if timedelta() <= age < _MINUTE:
        return f"{age.seconds} s"
    return span_text(age)
