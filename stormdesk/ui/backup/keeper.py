"""The window's backups, made on another thread as the seconds pass."""

from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.app.jobs.rereading import aside, without_progress
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup.copying import EVERY_SECONDS, BackedUp, back_up, back_up_memory
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session

_FIRST_AFTER = timedelta(seconds=10)
_EVERY = timedelta(seconds=EVERY_SECONDS)
_AT_CLOSE_SECONDS, _FOR_MEMORY_SECONDS = 5, 60


class BackupKeeper(QObject):
    moved = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.last: BackedUp | None = None
        self.failure = ""
        self._job: Job[BackedUp] | None = None
        self._path, self._again, self._stopped = session.desk.path, False, False
        self._from_memory = False
        self._began: datetime = session.now() - _EVERY + _FIRST_AFTER
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._look)
        session.ticked.connect(self._on_tick)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def back_up_now(self) -> None:
        self._again = self.busy
        if not self.busy:
            self._begin(recheck=True)

    def stop(self) -> None:
        """One more, so that the last minutes are in a backup too. A hung disk does not keep the window open."""
        self._timer.stop()
        if not self._stopped and (self._job is None or self._job.wait(_AT_CLOSE_SECONDS) or self._in_doubt):
            self._stopped = True
            self._session.check_file()
            # What is only in memory would go with the window, so that is waited for.
            if (job := self._start(recheck=False)).wait(_FOR_MEMORY_SECONDS if self._in_doubt else _AT_CLOSE_SECONDS):
                with suppress(Refusal):
                    job.result()

    def _on_tick(self) -> None:
        due = abs(self._session.now() - self._began) >= _EVERY or self._path != self._session.desk.path
        due |= self._in_doubt and not self._from_memory
        if due and not (self.busy or self._stopped or self._session.importing):
            self._begin(recheck=False)

    def _begin(self, recheck: bool) -> None:
        self._job = self._start(recheck)
        self._timer.start()
        self.moved.emit()

    @property
    def _in_doubt(self) -> bool:
        """Whether the file may no longer hold all that was acknowledged."""
        return self._session.failure is not None and not isinstance(self._session.failure, Locked)

    def _start(self, recheck: bool) -> Job[BackedUp]:
        self._path, self._began = path, now = self._session.desk.path, self._session.now()
        self._from_memory = self._in_doubt
        if self._from_memory:
            memory = self._session.desk.in_memory()
            return Job(lambda _: back_up_memory(path, memory, now))
        return Job(aside(self._session.desk, partial(without_progress, partial(back_up, path, now, recheck=recheck))))

    def _look(self) -> None:
        if not (job := self._job) or not job.finished:
            return
        self._job = None
        self._timer.stop()
        try:
            self.last, self.failure = job.result(), ""
        except Damaged as damage:
            if damage.path == self._session.desk.path:
                self._session.found_damaged(damage)
        except (Locked, Unusable):  # the window says these itself, if they last
            self._began -= _EVERY - _FIRST_AFTER
        except Refusal as refusal:
            self.failure = str(refusal)
        self.moved.emit()
        if self._again:
            self.back_up_now()
