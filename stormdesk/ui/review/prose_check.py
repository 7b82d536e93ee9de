"""The author's words as a public copy will give them, shown before it is saved."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QWidget

from stormdesk.app.jobs.rereading import in_a_process_if_large, without_progress
from stormdesk.app.reporting.review_jobs import read_prose
from stormdesk.desk import Desk
from stormdesk.model.review.facts import REVIEW
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.widgets.basic import column

_HEIGHT = 130


class ProseCheck(QWidget):
    """A pane of the author's words that will go out, hidden if there are none. Save nothing until it is `ready`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.ready = True
        self.jobs = JobBar()
        self.text = QPlainTextEdit()
        self.text.setReadOnly(True)
        self.text.setAccessibleName("The author's words that will go out")
        self.text.setFixedHeight(_HEIGHT)
        self.jobs.refused.connect(lambda cause: self._show([cause]))
        self.setLayout(column(self.jobs, self.text))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()

    def check(self, desk: Desk, *, wanted: bool, with_past: bool) -> None:
        """Start the check if it is `wanted`. `with_past` includes words that the author has since replaced."""
        self.close_job()
        self.text.clear()
        has_prose = wanted and bool(desk.op.ledger.written_about(REVIEW))
        self.ready = not has_prose
        self.setVisible(has_prose)
        if has_prose:
            work = partial(without_progress, partial(read_prose, desk.path, with_past))
            self.jobs.run("Checking the author's words", in_a_process_if_large(desk, work), self._show)

    def close_job(self) -> None:
        self.jobs.stop()
        self.jobs.finish()

    def _show(self, lines: list[str]) -> None:
        self.text.setPlainText("\n".join(lines))
        self.setVisible(bool(lines))
        self.ready = True
        self.changed.emit()
