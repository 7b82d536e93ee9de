"""The base of the dialogs that preview pages, and print or save them."""

from abc import abstractmethod
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import counted
from stormdesk.reports import saving
from stormdesk.ui.files.print_dialog import PrintDialog
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import DropDown, Line, button
from stormdesk.ui.widgets.dialogs import Dialog, pick_destination, with_ending
from stormdesk.ui.widgets.pdf_pages import Pages, PageView

_PAPERS = {"Usual paper": "", "Letter": "letter", "A4": "a4"}


class PagesDialog(Dialog):
    """An abstract preview of pages. A subclass lays out the buttons, and says how the pages are made."""

    def __init__(self, title: str, session: Session, parent: QWidget) -> None:
        super().__init__(title, parent)
        self._session = session
        self.pages: Pages | None = None
        self.view = PageView()
        self.jobs = JobBar()
        self.state = Line("State")
        self.paper = DropDown("Paper")
        self.paper.addItems(list(_PAPERS))
        self.paper.activated.connect(self._make_pages)
        self.print_button = button("Print…", self._ask_printer, "accent")
        self.save_button = button("Save as PDF…", lambda: self._ask_destination(".pdf", "PDF", self.save))
        self.jobs.refused.connect(lambda cause: self.state.say(cause, "warn"))
        self.resize(min(1150, parent.width() - 60), parent.height() - 50)

    @abstractmethod
    def _pdf_maker(self) -> Callable[[Progress], bytes]:
        """A function that makes the PDF as it is now chosen. It must touch no widget, because a job calls it."""

    @abstractmethod
    def _file_stem(self) -> str:
        """The name to suggest for a saved file, without its ending."""

    def _chosen_paper(self) -> str:
        return _PAPERS[self.paper.currentText()]

    def _make_pages(self) -> None:
        make_pdf = self._pdf_maker()
        self._enable_outputs(False)
        self.jobs.run("Laying out the report", lambda progress: Pages(make_pdf(progress)), self._show_pages)

    def _show_pages(self, pages: Pages) -> None:
        self.pages = pages
        self.view.show_pages(pages)
        self.state.say(f"{counted(len(pages.sizes), 'page')}, as of {self._session.time(self._session.now())}")
        self._enable_outputs(True)

    def _enable_outputs(self, laid_out: bool) -> None:
        self.print_button.setEnabled(laid_out)
        self.save_button.setEnabled(laid_out)

    def _ask_destination(self, ending: str, file_type: str, save: Callable[[Path], None]) -> None:
        path = pick_destination(self, "Save the report", self._file_stem() + ending, f"{file_type} (*{ending})")
        if path:
            save(with_ending(path, ending))

    def save(self, path: Path) -> None:
        """Save exactly the pages that were previewed."""
        assert self.pages is not None
        try:
            saving.check_destination(path, self._session.desk.path)
            saving.save(self.pages.data, path)
        except Refusal as refusal:
            self.state.say(f"Not saved. {refusal}", "warn")
        else:
            self._say_saved(path)

    def _say_saved(self, path: Path) -> None:
        self.state.say(f"✓ Saved as {path}", "good")

    def _ask_printer(self) -> None:
        assert self.pages is not None
        dialog = PrintDialog(self.pages, self._session, self.parentWidget())
        dialog.sent.connect(self._on_printed)
        dialog.show()

    def _on_printed(self, words: str) -> None:
        self.state.say(words, "good")

    def done(self, result: int) -> None:
        self.jobs.stop()
        self.jobs.finish()
        super().done(result)
