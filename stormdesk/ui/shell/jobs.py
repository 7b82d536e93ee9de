"""Long work off the window's thread, with progress and a way to stop it."""

import sys
from collections.abc import Callable
from threading import Thread
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from stormdesk.model.errors import Refusal, Stopped
from stormdesk.ui.widgets.basic import Line, button, row

if TYPE_CHECKING:
    from stormdesk.app.jobs.process import Progress

T = TypeVar("T")
# Qt takes the interpreter back many times for one keystroke, and by default would wait 5 ms for a job each time.
SWITCH_SECONDS = 0.0002


class Job(Generic[T]):
    """A piece of work on a thread of its own. The thread touches nothing of Qt's, so the window polls it."""

    def __init__(self, work: Callable[["Progress"], T]) -> None:
        self.fraction = 0.0
        self._stopping = False
        self._result: T  # set when the work returns
        self._error: Exception | None = None
        sys.setswitchinterval(SWITCH_SECONDS)
        self._thread = Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def stop(self) -> None:
        self._stopping = True

    def wait(self, seconds: float) -> bool:
        """Wait for the job, and say whether it finished in that time."""
        self._thread.join(seconds)
        return self.finished

    def result(self) -> T:
        """Wait for the job, and return what it returned or raise what it raised."""
        self._thread.join()
        if self._error:
            raise self._error
        return self._result

    def _run(self, work: Callable[["Progress"], T]) -> None:
        try:
            self._result = work(self._progress)
        except Exception as error:
            self._error = error

    def _progress(self, fraction: float) -> None:
        if self._stopping:
            raise Stopped("Stopped. Nothing was changed.")
        self.fraction = fraction


class JobBar(QWidget):
    """A progress bar with a Stop button. It runs one job at a time, and is seen only while it does."""

    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._job: Job[Any] | None = None
        self._on_done: Callable[[Any], None] | None = None
        self._words = Line("Work in progress")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self.stop_button = button("Stop", self.stop)
        self.setLayout(row(self._words, self._bar, self.stop_button))
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._poll)
        self.hide()

    @property
    def busy(self) -> bool:
        return self._job is not None

    def run(self, words: str, work: Callable[["Progress"], T], done: Callable[[T], None]) -> None:
        """Start a job, whose result goes to `done`. Any job still running is stopped, and its result dropped."""
        if self._job:
            self._job.stop()
        self._job = Job(work)
        self._on_done = done
        self._words.say(words, "text")
        self._bar.setValue(0)
        self._timer.start()
        self.show()

    def stop(self) -> None:
        if self._job:
            self._job.stop()

    def finish(self) -> None:
        """Wait for the job, and pass on its result. A job that was stopped too late has still done its work."""
        job = self._job
        done = self._on_done
        if job is None or done is None:
            return
        self._job = None
        self._on_done = None
        self._timer.stop()
        self.hide()
        try:
            done(job.result())
        except Refusal as refusal:
            self.refused.emit(str(refusal))
        except Exception as error:  # its dialog must not be left waiting
            self.refused.emit(f"StormDesk hit a fault ({type(error).__name__}).")
            raise

    def _poll(self) -> None:
        if self._job:
            self._bar.setValue(round(self._job.fraction * 100))
            if self._job.finished:
                self.finish()
