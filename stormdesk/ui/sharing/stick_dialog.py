"""Merging a file from a stick, and saving a copy to one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Event

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.errors import Stopped
from stormdesk.storage.journal.merge import copy_in, entries, merge, save_copy
from stormdesk.system import folders
from stormdesk.ui.sharing import words
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.theme import look


class StickDialog(Dialog):
    def __init__(self, title: str, session: Session, work: Callable[[Progress], str], parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.words = label(wrap=True)
        self.words.setMinimumSize(look.px(30), look.px(7))
        self.jobs = JobBar()
        self.jobs.refused.connect(self._on_refused)
        self.finished.connect(self.jobs.stop)
        self.setLayout(column(self.words, self.jobs, row(None, button("Close", self.reject)), margin=14, gap=10))
        self._shown = Event()
        self._shown.set()
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._fold)
        self._timer.start()
        self.jobs.run(title, partial(_paced, work, self._shown), self._say)

    def _fold(self) -> None:
        if not self._shown.is_set() and self.isVisible():
            self._session.tick()
            self._shown.set()

    def _on_refused(self, cause: str) -> None:
        as_warning(self.words)
        self._say(cause)

    def _say(self, outcome: str) -> None:
        self._timer.stop()
        self.words.setText(outcome)
        if self.isVisible():
            self._session.tick()


def merging(path: Path, other: Path, progress: Progress) -> str:
    merged = merge(path, other, progress)
    advice = "To take those across, use File > Save a copy to a stick." * bool(merged.lacking)
    return "\n".join(filter(None, [merged.words(other.name), advice, words.set_aside(merged.set_aside)]))


def copying(path: Path, folder: Path, progress: Progress) -> str:
    saved = save_copy(path, copy := copy_in(folder, path), progress)
    done = (
        f"Saved {entries(saved.taken)} to {copy}.\nOn a laptop that has this operation, use File > Merge. "
        "On one that has not, copy the file off the stick, and open that copy."
    )
    return "\n".join(filter(None, [done, folders.backup_warning(folder.resolve()), words.set_aside(saved.set_aside)]))


def _paced(work: Callable[[Progress], str], shown: Event, progress: Progress) -> str:
    """The window folds each batch before the next is written, or it would meet them all at once and stall."""

    def between(share: float) -> None:
        try:
            progress(share)
        except Stopped:
            raise Stopped("Stopped part of the way. What came is kept; do it again for the rest.") from None
        shown.clear()
        shown.wait(1)

    return work(between)
