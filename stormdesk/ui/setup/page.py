"""What the Set-up window asks of each of its pages, and what it gives them."""

from abc import abstractmethod
from collections.abc import Callable

from msgspec import Struct
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from stormdesk.commands.context import Outcome
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import row


class PageServices(Struct, frozen=True):
    """What the Set-up window does for its pages."""

    session: Session
    attempt: Callable[[Callable[[], Outcome]], bool]  # carries out a write, and says in the window how it went
    say: Callable[[str, str], None]  # shows words, in a tone, on the window's status line
    import_: Callable[[str], object]  # opens the import of a kind of list
    jobs: JobBar


class SetupPage(QWidget):
    """The abstract base of a page of the Set-up window. A page that is out of sight does no work.

    Every page must implement `refresh` and `leave`. A Qt widget cannot also be an `ABC`, so it is mypy, and not
    Python, that refuses a page without them.
    """

    def __init__(self, services: PageServices) -> None:
        super().__init__()
        self.services = services
        self.session = services.session
        self.session.changed.connect(self._on_change)

    @abstractmethod
    def refresh(self) -> None:
        """Show the operation as it now stands, without losing what is being typed."""
        raise NotImplementedError

    @abstractmethod
    def leave(self) -> bool:
        """Save what has been typed. Returns False if that is refused, and the page must then stay in view."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _on_change(self) -> None:
        if self.isVisible():
            self.refresh()


def side_by_side(left: QWidget, right: QWidget) -> QBoxLayout:
    """A page's two panes, with the left one wider."""
    layout = row(left, right)
    layout.setStretchFactor(left, 5)
    layout.setStretchFactor(right, 3)
    return layout
