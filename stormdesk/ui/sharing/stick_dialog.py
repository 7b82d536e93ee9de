"""Merging a file from a stick, and saving a copy to one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Event

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.errors import Stopped
from stormdesk.storage.journal.merge import copy_in, counted_entries, merge, save_copy
from stormdesk.system import folders
from stormdesk.ui.sharing import words
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog
from stormdesk.ui.widgets.theme import look


class StickDialog(Dialog):
    """The dialog that runs a merge or a copy, and then says how it went."""

    def __init__(self, title: str, session: Session, work: Callable[[Progress], str], parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.words = label(wrap=True)
        self.words.setMinimumSize(look.px(30), look.px(7))
        self.jobs = JobBar()
        self.jobs.refused.connect(self._on_refused)
        self.finished.connect(self.jobs.stop)
        self.setLayout(column(self.words, self.jobs, row(None, button("Close", self.reject)), margin=14, gap=10))
        self._shown = Event()  # clear while the job waits for the window to take in a batch
        self._shown.set()
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._show_batch)
        self._timer.start()
        self.jobs.run(title, partial(_paced, work, self._shown), self._say)

    def _show_batch(self) -> None:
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
    """Merge another file into this one, and say how it went."""
    merged = merge(path, other, progress)
    lines = [merged.words(other.name)]
    if merged.lacking:
        lines.append("To take those across, use File > Save a copy to a USB drive.")
    if merged.set_aside:
        lines.append(words.set_aside(merged.set_aside))
    return "\n".join(lines)


def copying(path: Path, folder: Path, progress: Progress) -> str:
    """Save a copy in a folder, and say how it went."""
    copy = copy_in(folder, path)
    saved = save_copy(path, copy, progress)
    done = (
        f"Saved {counted_entries(saved.taken)} to {copy}.\nOn a laptop that has this operation, use File > Merge. "
        "On one that has not, copy the file off the USB drive, and open that copy."
    )
    return "\n".join(filter(None, [done, folders.backup_warning(folder.resolve()), words.set_aside(saved.set_aside)]))


def _paced(work: Callable[[Progress], str], shown: Event, progress: Progress) -> str:
    """Do the work, waiting after each batch for the window, which would stall if it met them all at once."""

    def between(share: float) -> None:
        try:
            progress(share)
        except Stopped:
            raise Stopped("Stopped part of the way. What came is kept; do it again for the rest.") from None
        shown.clear()
        shown.wait(1)

    return work(between)
