"""Reading the operation's live sources into the window, without holding up the keyboard."""

import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.model.errors import StorageFailure
from stormdesk.model.phrases import joined
from stormdesk.ui.shell.jobs import SWITCH_SECONDS
from stormdesk.ui.shell.session import Session

if TYPE_CHECKING:
    from stormdesk.app.sources.running import RunningSources, Standing

_BATCH = 100  # records written before the keyboard gets a turn
_MS_BETWEEN_BATCHES = 10
_MS_BETWEEN_TURNS = 200


class SourceWatcher(QObject):
    """The window's link to its sources. On each tick it follows their list, and says how they stand."""

    reported = Signal(str, str)  # their state in a few words, and any trouble
    tallied = Signal(str, str, bool)  # the fields of a Tally

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._running: RunningSources | None = None
        self._stopped = False
        self._next_turn = QTimer(self, singleShot=True)
        self._next_turn.timeout.connect(self._turn)
        session.ticked.connect(self.refresh)

    @property
    def running(self) -> "RunningSources":
        if self._running is None:
            # Most desks have no source, and start sooner without the importers.
            from stormdesk.app.sources.running import RunningSources

            sys.setswitchinterval(SWITCH_SECONDS)
            self._running = RunningSources()
        return self._running

    def standings(self) -> "list[Standing]":
        return self.running.standings(self._session.desk)

    def restart(self, source_id: str) -> None:
        self.running.restart(source_id, self._session.desk)
        self.refresh()

    def refresh(self) -> None:
        op = self._session.op
        if self._stopped or not (self._running or op.sources.listed or op.setup.feeds):
            return
        try:
            self.running.follow(self._session.desk)
        except StorageFailure as failure:
            self._session.report_failure(failure)
        self._turn()
        # The strip cuts its words short, so whatever is wrong comes first.
        standings = sorted(self.standings(), key=lambda each: (not each.is_down, not each.trouble, not each.is_read))
        states = (f"{standing.settings.name}: {standing.state}" for standing in standings)
        warnings = (warning for standing in standings for warning in standing.warnings)
        from stormdesk.app.sources.tally import tally_of

        tally = tally_of(standings)
        self.tallied.emit(tally.words, tally.terse, tally.heed)
        self.reported.emit(joined(*states, *warnings), joined(*(standing.trouble for standing in standings)))

    def stop(self) -> None:
        self._stopped = True
        self._next_turn.stop()
        if self._running:
            self._running.stop()

    def _turn(self) -> None:
        running = self.running
        if self._session.importing or not running.live:
            return
        try:
            running.turn(self._session.desk, _BATCH)
        except StorageFailure as failure:
            self._session.report_failure(failure)  # the next tick writes the same records again
            return
        if running.has_more_to_write:
            self._next_turn.start(_MS_BETWEEN_BATCHES)
        else:
            self._next_turn.start(_MS_BETWEEN_TURNS)
