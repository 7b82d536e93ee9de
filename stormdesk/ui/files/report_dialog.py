"""A report's preview, from which it is printed or saved."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.app.jobs.rereading import writing
from stormdesk.app.reporting.writing import write_report
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted
from stormdesk.reports import saving
from stormdesk.reports.kinds import REPORTS
from stormdesk.ui.files.export_dialog import PUBLIC, operation_stem
from stormdesk.ui.files.print_dialog import PrintDialog
from stormdesk.ui.review.prose_check import ProseCheck
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, button, column, row
from stormdesk.ui.widgets.dialogs import Dialog, pick_destination, with_ending
from stormdesk.ui.widgets.pdf_pages import Pages, PageView

_PAPERS = {"Usual paper": "", "Letter": "letter", "A4": "a4"}


class PagesDialog(Dialog):
    """Pages to print or save. A subclass lays out the buttons, and says what the pages are."""

    def __init__(self, title: str, session: Session, parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.pages: Pages | None = None
        self.view, self.jobs, self.state = PageView(), JobBar(), Line("State")
        self.paper = DropDown("Paper")
        self.paper.addItems(list(_PAPERS))
        self.paper.activated.connect(self._make)
        self.print_button = button("Print…", self._ask_printer, "accent")
        self.save_button = button("Save as PDF…", lambda: self._ask_destination(".pdf", "PDF", self.save))
        self.jobs.refused.connect(lambda cause: self.state.say(cause, "warn"))
        self.resize(min(1150, parent.width() - 60), parent.height() - 50)

    def _maker(self) -> Callable[[Progress], bytes]:
        """What makes the PDF as it is now chosen. It touches no widget, so a job may call it."""
        raise NotImplementedError

    def _file_stem(self) -> str:
        raise NotImplementedError

    def _paper(self) -> str:
        return _PAPERS[self.paper.currentText()]

    def _make(self) -> None:
        make = self._maker()
        self._offer(False)
        self.jobs.run("Laying out the report", lambda progress: Pages(make(progress)), self._show)

    def _show(self, pages: Pages) -> None:
        self.pages = pages
        self.view.show_pages(pages)
        self.state.say(f"{counted(len(pages.sizes), 'page')}, as of {self._session.time(self._session.now())}")
        self._offer(True)

    def _offer(self, ready: bool) -> None:
        self.print_button.setEnabled(ready)
        self.save_button.setEnabled(ready)

    def _ask_destination(self, ending: str, kind: str, save: Callable[[Path], None]) -> None:
        if path := pick_destination(self, "Save the report", self._file_stem() + ending, f"{kind} (*{ending})"):
            save(with_ending(path, ending))

    def save(self, path: Path) -> None:
        """Exactly what was previewed, renamed into place only when whole."""
        assert self.pages is not None
        try:
            saving.check_destination(path, self._session.desk.path)
            saving.save(self.pages.data, path)
        except Refusal as refusal:
            self.state.say(f"Not saved. {refusal}", "warn")
        else:
            self.state.say(f"✓ Saved as {path}", "good")

    def _ask_printer(self) -> None:
        assert self.pages is not None
        dialog = PrintDialog(self.pages, self._session, self.parentWidget())
        dialog.sent.connect(self._printed)
        dialog.show()

    def _printed(self, words: str) -> None:
        self.state.say(words, "good")

    def done(self, result: int) -> None:
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)


class ReportDialog(PagesDialog):
    def __init__(self, session: Session, kind: str, blank: bool, parent: QWidget) -> None:
        super().__init__(REPORTS[kind].title + ", blank" * blank, session, parent)
        self._kind, self._blank, self._laid_out = kind, blank, False
        self.print_button.setDefault((kind, blank) != ("notifications", True))
        self.word_button = button("Save as Word…", lambda: self._ask_destination(".docx", "Word", self.save_word))
        self.public = QCheckBox("Public version")
        self.public.setToolTip(PUBLIC)
        self.public.toggled.connect(self._make)
        self.prose = ProseCheck()
        self.prose.changed.connect(lambda: self._offer(self._laid_out))
        self.scene = QLineEdit(placeholderText="Scene: coordinates, a place or two streets")
        self.scene.setAccessibleName("Scene")
        self.scene.setMinimumWidth(300)
        pre_plan = (
            (self.scene, button("Draw its rings", self._make)) if (kind, blank) == ("notifications", True) else ()
        )
        outputs = self.print_button, self.save_button, self.word_button
        tools = row(*outputs, self.paper, self.public, self.state, button("Close", self.reject), gap=8)
        above = [tools, row(*pre_plan, gap=8)] if pre_plan else [tools]
        self.setLayout(column(*above, self.prose, self.jobs, self.view, margin=8))
        self.scene.returnPressed.connect(self._make)
        self.view.setFocus()
        self._make()

    def _make(self) -> None:
        self._laid_out = False
        wanted = self.public.isChecked() and REPORTS[self._kind].has_prose
        self.prose.check(self._session.desk, wanted=wanted, with_past=False)
        super()._make()

    def _writer(self) -> Callable[[Path, Progress], str]:
        """What writes the report as it is now chosen. It touches no widget, so a job may call it."""
        desk, kind, blank, public = self._session.desk, self._kind, self._blank, self.public.isChecked()
        paper, scene = self._paper(), self.scene.text().strip()
        situation = self._session.situation if REPORTS[kind].of_incident and not blank else None
        incident = situation.incident.label if situation else ""
        write = partial(write_report, kind, blank=blank, paper=paper, incident=incident, scene=scene, public=public)
        return writing(desk, write)

    def _maker(self) -> Callable[[Progress], bytes]:
        write = self._writer()

        def made(progress: Progress) -> bytes:
            with tempfile.TemporaryDirectory() as folder:
                write(out := Path(folder, "report.pdf"), progress)
                return out.read_bytes()

        return made

    def _file_stem(self) -> str:
        which = f"{self._kind}{' blank' * self._blank}{' public' * self.public.isChecked()}"
        return f"{operation_stem(self._session, self.public.isChecked())} {which}"

    def _offer(self, ready: bool) -> None:
        self._laid_out = ready
        super()._offer(ready and self.prose.ready)
        self.word_button.setEnabled(ready and self.prose.ready)

    def done(self, result: int) -> None:
        self.prose.close_job()
        super().done(result)

    def save_word(self, path: Path) -> None:
        work = partial(self._writer(), path)
        self.jobs.run("Writing the Word file", work, lambda _: self.state.say(f"✓ Saved as {path}", "good"))
