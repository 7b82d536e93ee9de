"""The quick card's preview."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from stormdesk.app.jobs.process import Progress
from stormdesk.model.policy.setup import Setup
from stormdesk.reports.paper import choose_paper
from stormdesk.ui.files.report_dialog import PagesDialog
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, row


class CardDialog(PagesDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Quick card", session, parent)
        self.print_button.setDefault(True)
        tools = row(self.print_button, self.save_button, self.paper, self.state, button("Close", self.reject), gap=8)
        self.setLayout(column(tools, self.jobs, self.view, margin=8))
        self.view.setFocus()
        self._make()

    def _maker(self) -> Callable[[Progress], bytes]:
        setup = self._session.op.setup
        return partial(_made, setup, choose_paper(self._paper(), setup))

    def _file_stem(self) -> str:
        return "StormDesk quick card"


def _made(setup: Setup, paper: str, progress: Progress) -> bytes:
    from stormdesk.reports.quick_card import card_pdf  # here, so that the job waits for reportlab and not the window

    return card_pdf(setup.policy, paper, setup.agency)
