"""Following whichever CAD feed is chosen for this station."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.model.policy.facts import FeedSet
from stormdesk.ui.shell.session import Session

if TYPE_CHECKING:
    from stormdesk.ui.files.feed_reader import FeedReader

_MS_BETWEEN_BATCHES = 10


class FeedWatcher(QObject):
    """The window's link to a CAD feed. On each tick it follows the station's choice, and says how the feed stands."""

    reported = Signal(str, str)  # the feed's state in a few words, and any trouble

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._chosen: FeedSet | None = None
        self._reader: FeedReader | None = None
        self._next_batch = QTimer(self, singleShot=True, interval=_MS_BETWEEN_BATCHES)
        self._next_batch.timeout.connect(self._write_batch)
        session.ticked.connect(self._on_tick)

    def stop(self) -> None:
        self._next_batch.stop()

    def _on_tick(self) -> None:
        chosen = self._session.op.setup.feeds.get(self._session.desk.author.station)
        if chosen != self._chosen:
            self._switch_to(chosen)
        if self._reader is None:
            return
        now = self._session.now()
        if self._reader.collect_poll():
            self._write_batch()
        self._reader.poll_if_due(now)
        self.reported.emit(self._reader.state(now), self._reader.trouble(now))

    def _switch_to(self, chosen: FeedSet | None) -> None:
        self._chosen = chosen
        if chosen is None:
            self._reader = None
            self.reported.emit("", "")
            return
        # Most desks have no feed, and start sooner without the importers.
        from stormdesk.ui.files.feed_reader import FeedReader

        self._reader = FeedReader(self._session, chosen)

    def _write_batch(self) -> None:
        if self._reader is None:
            return
        self._reader.write_batch()
        if self._reader.has_more_to_write:
            self._next_batch.start()
