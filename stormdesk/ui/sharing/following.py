"""The window's side of the hub's worker: starting it, waking it, and showing what it brings."""

import sys

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.storage.hub import remembered
from stormdesk.storage.hub.status import HubStatus
from stormdesk.storage.hub.worker import Worker
from stormdesk.ui.shell.jobs import SWITCH_SECONDS
from stormdesk.ui.shell.session import Session


class HubFollower(QObject):
    """The open operation's connection to a hub. It is remembered, and made again at the next opening."""

    moved = Signal()  # the status, its age or the count of unsent entries

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._operation = session.op.setup.id
        self.worker: Worker | None = None
        self._seen: tuple[HubStatus, int] | None = None  # the status and the unsent count, as last announced
        self._remembered = remembered.recall(self._operation)
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._poll)
        session.changed.connect(self._on_change)
        session.ticked.connect(self._on_tick)
        if self._remembered:
            self.connect_to(self._remembered.url)

    @property
    def unsent(self) -> int:
        """How many entries the hub lacks. Counted here, so that it moves while the worker waits on a dead network."""
        if not self.worker:
            return 0
        return max(0, len(self._session.op.ledger.entries) - self.worker.status.sent)

    def connect_to(self, url: str) -> None:
        self.stop()
        desk = self._session.desk
        status = HubStatus()
        if self._remembered and self._remembered.url == url:
            status = HubStatus(self._remembered.sent, self._remembered.exchanged)
        sys.setswitchinterval(SWITCH_SECONDS)
        self.worker = Worker(desk.path, url, desk.author.station, status, desk.clock)
        self._remember()
        self._timer.start()
        self.moved.emit()

    def leave(self) -> None:
        """Disconnect, and forget the hub."""
        self.stop()
        self._remembered = None
        remembered.forget(self._operation)
        self.moved.emit()

    def stop(self) -> None:
        self._timer.stop()
        if self.worker:
            self.worker.stop()
            self._remember(always=True)
        self.worker = None

    def _remember(self, always: bool = False) -> None:
        """Write down the hub and how much it has been sent, if either has changed."""
        worker = self.worker
        if not worker:
            return
        latest = remembered.Remembered(worker.url, worker.status.sent, worker.status.exchanged)
        unchanged = self._remembered and self._remembered.url == latest.url and self._remembered.sent == latest.sent
        if always or not unchanged:
            remembered.remember(self._operation, latest)
            self._remembered = latest

    def _on_change(self) -> None:
        if self.worker:
            self.worker.poke()

    def _on_tick(self) -> None:
        if self.worker and self.worker.path != self._session.desk.path:  # the desk has moved to another file
            self.connect_to(self.worker.url)
        if self.worker:
            self._remember()
            self.moved.emit()

    def _poll(self) -> None:
        worker = self.worker
        if not worker:
            return
        if worker.has_news():
            self._session.tick()
            worker.shown()
        seen = worker.status, self.unsent
        if seen != self._seen:
            self._seen = seen
            self.moved.emit()
