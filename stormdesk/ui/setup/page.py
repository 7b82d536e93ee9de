"""What the Set-up window asks of each of its pages, and gives them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from stormdesk.commands.context import Outcome
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session


class Services(NamedTuple):
    session: Session
    attempt: Callable[[Callable[[], Outcome]], bool]  # writes, and says in the window how it went
    say: Callable[[str, str], None]
    import_: Callable[[str], object]
    jobs: JobBar


class SetupPage(QWidget):
    """One that is out of sight does no work."""

    def __init__(self, services: Services) -> None:
        super().__init__()
        self.services, self.session = services, services.session
        self.session.changed.connect(self._on_change)

    def refresh(self) -> None:
        raise NotImplementedError

    def leave(self) -> bool:
        """Save what has been typed. False if that is refused, and so must stay in view."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _on_change(self) -> None:
        if self.isVisible():
            self.refresh()
