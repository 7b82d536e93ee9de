"""The window's side of the hub's worker: starting it, stirring it, and showing what it brings."""

import sys

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.storage.hub import remembered
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.hub.worker import Worker
from stormdesk.ui.shell.jobs import SWITCH_SECONDS
from stormdesk.ui.shell.session import Session


class Following(QObject):
    moved = Signal()  # the status, its age or the count of unsent entries

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._operation = session, session.op.setup.id
        self.worker: Worker | None = None
        self._seen: tuple[HubStatus, int] | None = None
        self._kept = remembered.recall(self._operation)
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._look)
        session.changed.connect(self._on_change)
        session.ticked.connect(self._on_tick)
        if self._kept:
            self.connect_to(self._kept.url)

    @property
    def unsent(self) -> int:
        """Counted here, so that it moves even while the worker waits on a dead network."""
        return max(0, len(self._session.op.ledger.entries) - self.worker.status.sent) if self.worker else 0

    def connect_to(self, url: str) -> None:
        self.stop()
        desk, kept = self._session.desk, self._kept
        status = HubStatus(kept.sent, kept.exchanged) if kept and kept.url == url else HubStatus()
        sys.setswitchinterval(SWITCH_SECONDS)
        self.worker = Worker(desk.path, url, desk.author.station, status, desk.clock)
        self._keep()
        self._timer.start()
        self.moved.emit()

    def leave(self) -> None:
        self.stop()
        self._kept = None
        remembered.forget(self._operation)
        self.moved.emit()

    def stop(self) -> None:
        self._timer.stop()
        if self.worker:
            self.worker.stop()
            self._keep(always=True)
        self.worker = None

    def _keep(self, always: bool = False) -> None:
        if worker := self.worker:
            kept, now = self._kept, remembered.Remembered(worker.url, worker.status.sent, worker.status.exchanged)
            if always or not kept or (kept.url, kept.sent) != (now.url, now.sent):
                remembered.remember(self._operation, now)
                self._kept = now

    def _on_change(self) -> None:
        if self.worker:
            self.worker.poke()

    def _on_tick(self) -> None:
        if self.worker and self.worker.path != self._session.desk.path:  # the desk has moved to another file
            self.connect_to(self.worker.url)
        if self.worker:
            self._keep()
            self.moved.emit()

    def _look(self) -> None:
        if not (worker := self.worker):
            return
        if worker.has_news():
            self._session.tick()
            worker.shown()
        if (seen := (worker.status, self.unsent)) != self._seen:
            self._seen = seen
            self.moved.emit()
