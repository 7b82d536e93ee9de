"""The window's backups, made on another thread as the seconds pass."""

from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.app.jobs.rereading import in_a_process_if_large, without_progress
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup.copying import EVERY_SECONDS, BackedUp, back_up, back_up_memory
from stormdesk.storage.journal.failures import Damaged, Locked, Unusable
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.session import Session

_FIRST_AFTER = timedelta(seconds=10)
_EVERY = timedelta(seconds=EVERY_SECONDS)
# How long closing waits for the last backup: usually, and when it holds entries that the file may have lost.
_AT_CLOSE_SECONDS = 5
_FOR_MEMORY_SECONDS = 60


class BackupKeeper(QObject):
    """The maker of the open operation's backups: on a timer, when asked, and at closing."""

    moved = Signal()  # a backup has begun or ended

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.last: BackedUp | None = None
        self.failure = ""
        self._job: Job[BackedUp] | None = None
        self._path = session.desk.path  # the file last backed up
        self._again = False  # whether another was asked for while one ran
        self._stopped = False
        self._from_memory = False
        self._began: datetime = session.now() - _EVERY + _FIRST_AFTER  # so that the first comes soon
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._poll)
        session.ticked.connect(self._on_tick)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def back_up_now(self) -> None:
        self._again = self.busy
        if not self.busy:
            self._begin(recheck=True)

    def stop(self) -> None:
        """Make one more backup, so that the last minutes are in one too. A hung disk does not keep the window open."""
        self._timer.stop()
        if self._stopped:
            return
        hung = self._job is not None and not self._job.wait(_AT_CLOSE_SECONDS)
        if hung and not self._in_doubt:
            return
        self._stopped = True
        self._session.check_file()
        job = self._start_job(recheck=False)
        # What is only in memory would go with the window, so that is waited for longer.
        patience = _FOR_MEMORY_SECONDS if self._in_doubt else _AT_CLOSE_SECONDS
        if job.wait(patience):
            with suppress(Refusal):
                job.result()

    def _on_tick(self) -> None:
        if self.busy or self._stopped or self._session.importing:
            return
        time_is_up = abs(self._session.now() - self._began) >= _EVERY  # the clock may have been set back
        in_another_file = self._path != self._session.desk.path
        newly_in_doubt = self._in_doubt and not self._from_memory
        if time_is_up or in_another_file or newly_in_doubt:
            self._begin(recheck=False)

    def _begin(self, recheck: bool) -> None:
        self._job = self._start_job(recheck)
        self._timer.start()
        self.moved.emit()

    @property
    def _in_doubt(self) -> bool:
        """Whether the file may no longer hold all that was acknowledged."""
        return self._session.failure is not None and not isinstance(self._session.failure, Locked)

    def _start_job(self, recheck: bool) -> Job[BackedUp]:
        path = self._session.desk.path
        now = self._session.now()
        self._path = path
        self._began = now
        self._from_memory = self._in_doubt
        if self._from_memory:
            memory = self._session.desk.in_memory()
            return Job(lambda _: back_up_memory(path, memory, now))
        work = partial(back_up, path, now, recheck=recheck)
        return Job(in_a_process_if_large(self._session.desk, partial(without_progress, work)))

    def _poll(self) -> None:
        job = self._job
        if job is None or not job.finished:
            return
        self._job = None
        self._timer.stop()
        try:
            self.last = job.result()
            self.failure = ""
        except Damaged as damage:
            if damage.path == self._session.desk.path:
                self._session.found_damaged(damage)
        except (Locked, Unusable):  # the window says these itself, if they last
            self._began -= _EVERY - _FIRST_AFTER  # try again soon
        except Refusal as refusal:
            self.failure = str(refusal)
        self.moved.emit()
        if self._again:
            self.back_up_now()
