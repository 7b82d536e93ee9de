"""A report's preview, from which it is printed or saved."""

import tempfile
from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QLineEdit, QWidget

from stormdesk.desk import Desk
from stormdesk.model.phrases import counted
from stormdesk.reports.catalog import REPORTS, write_report
from stormdesk.ui.console import Console
from stormdesk.ui.dialogs import Dialog, file_stem, pick_destination
from stormdesk.ui.jobs import JobBar, Progress
from stormdesk.ui.pages import Pages, PageView
from stormdesk.ui.widgets import Choice, Line, button, column, row

_PAPERS = {"Usual paper": "", "Letter": "letter", "A4": "a4"}


class ReportDialog(Dialog):
    def __init__(self, console: Console, kind: str, blank: bool, parent: QWidget) -> None:
        super().__init__(REPORTS[kind].title + ", blank" * blank, parent)
        self._console, self._kind, self._blank = console, kind, blank
        self.pages: Pages | None = None
        self.view, self.jobs, self.state = PageView(), JobBar(), Line("State")
        self.paper = Choice("Paper")
        self.paper.addItems(list(_PAPERS))
        self.paper.activated.connect(self._make)
        self.print_button = button("Print…", self._ask_printer, "accent")
        self.print_button.setDefault((kind, blank) != ("notifications", True))
        self.save_button = button("Save as PDF…", self._ask_destination)
        self.scene = QLineEdit(placeholderText="Scene: coordinates, a place or two streets")
        self.scene.setAccessibleName("Scene")
        self.scene.setMinimumWidth(300)
        pre_plan = (
            (self.scene, button("Draw its rings", self._make)) if (kind, blank) == ("notifications", True) else ()
        )
        tools = row(
            self.print_button, self.save_button, self.paper, *pre_plan, self.state, button("Close", self.reject), gap=8
        )
        self.setLayout(column(tools, self.jobs, self.view, margin=8))
        self.scene.returnPressed.connect(self._make)
        self.jobs.refused.connect(lambda cause: self.state.say(cause, "warn"))
        self.resize(min(1150, parent.width() - 60), parent.height() - 50)
        self.view.setFocus()
        self._make()

    def _make(self) -> None:
        desk, kind, blank = self._console.desk, self._kind, self._blank
        paper, scene = _PAPERS[self.paper.currentText()], self.scene.text().strip()
        situation = self._console.situation if REPORTS[kind].of_incident and not blank else None
        incident = situation.incident.label if situation else ""

        def work(progress: Progress) -> Pages:
            with Desk(desk.path, desk.clock, desk.author) as own, tempfile.TemporaryDirectory() as folder:
                write_report(
                    kind,
                    own,
                    out := Path(folder, "report.pdf"),
                    blank=blank,
                    paper=paper,
                    incident=incident,
                    scene=scene,
                    progress=progress,
                )
                return Pages(out.read_bytes())

        self._offer(False)
        self.jobs.run("Laying out the report", work, self._show)

    def _show(self, pages: Pages) -> None:
        self.pages = pages
        self.view.show_pages(pages)
        self.state.say(f"{counted(len(pages.sizes), 'page')}, as of {self._console.time(self._console.now())}")
        self._offer(True)

    def _offer(self, ready: bool) -> None:
        self.print_button.setEnabled(ready)
        self.save_button.setEnabled(ready)

    def _ask_destination(self) -> None:
        name = f"{file_stem(self._console.op.setup.name)} {self._kind}{' blank' * self._blank}.pdf"
        if path := pick_destination(self, "Save the report", name, "PDF (*.pdf)"):
            self.save(path if path.suffix.lower() == ".pdf" else path.with_name(f"{path.name}.pdf"))

    def save(self, path: Path) -> None:
        """Exactly what was previewed, renamed into place only when whole."""
        assert self.pages is not None
        try:
            with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as folder:
                Path(folder, "partial").write_bytes(self.pages.data)
                Path(folder, "partial").replace(path)
        except OSError as error:
            self.state.say(f"Not saved. Cannot write {path}: {error.strerror}.", "warn")
        else:
            self.state.say(f"✓ Saved as {path}", "good")

    def _ask_printer(self) -> None:
        assert self.pages is not None
        printer = self.pages.printer()
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(self.pages.sizes))
        if dialog.exec():
            self.print_on(printer)

    def print_on(self, printer: QPrinter) -> None:
        assert self.pages is not None
        pages = self.pages
        self.jobs.run("Printing", lambda progress: pages.print_on(printer, progress), self._printed)

    def _printed(self, count: int) -> None:
        self.state.say(f"✓ {counted(count, 'page')} sent to the printer", "good")

    def done(self, result: int) -> None:
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
