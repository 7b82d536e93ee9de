"""The quick card's preview."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.policy.setup import Setup
from stormdesk.reports.paper import choose_paper
from stormdesk.ui.files.pages_dialog import PagesDialog
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, row


class CardDialog(PagesDialog):
    """The preview of the quick card, from which it is printed or saved."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Quick card", session, parent)
        self.print_button.setDefault(True)
        tools = row(self.print_button, self.save_button, self.paper, self.state, button("Close", self.reject), gap=8)
        self.setLayout(column(tools, self.jobs, self.view, margin=8))
        self.view.setFocus()
        self._make_pages()

    def _pdf_maker(self) -> Callable[[Progress], bytes]:
        setup = self._session.op.setup
        return partial(_make_card, setup, choose_paper(self._chosen_paper(), setup))

    def _file_stem(self) -> str:
        return "StormDesk quick card"


def _make_card(setup: Setup, paper: str, progress: Progress) -> bytes:
    # Imported here, so that it is the job that waits for reportlab to load, and not the window.
    from stormdesk.reports.quick_card import card_pdf

    return card_pdf(setup.policy, paper, setup.agency)
