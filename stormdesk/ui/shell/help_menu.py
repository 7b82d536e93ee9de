"""Help, the quick card and the wall display. Each is imported when it is first asked for."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMainWindow

from stormdesk.ui.sharing.following import HubFollower
from stormdesk.ui.shell.menus import Item, keyed
from stormdesk.ui.shell.session import Session

if TYPE_CHECKING:
    from stormdesk.ui.wall.window import Wall


class HelpMenu:
    """The Help menu, and the windows that it and the wall display open."""

    def __init__(self, session: Session, following: HubFollower, window: QMainWindow) -> None:
        self._session = session
        self._following = following
        self._window = window
        self.wall: Wall | None = None

    def help_items(self) -> list[Item]:
        return [
            keyed("Help", partial(self.show_help, "First five minutes")),
            ("Keys", "", partial(self.show_help, "Keys")),
            ("Commands", "", partial(self.show_help, "Commands")),
            ("Quick card…", "", self.show_card),
            None,
            ("About StormDesk", "", partial(self.show_help, "About")),
        ]

    def show_help(self, page: str) -> None:
        from stormdesk.ui.help.dialog import HelpDialog

        dialog = self._window.findChild(HelpDialog) or HelpDialog(self._session, self._window, self.show_card)
        dialog.turn_to(page)
        dialog.show()
        dialog.activateWindow()

    def show_card(self) -> None:
        from stormdesk.ui.files.card_dialog import CardDialog

        CardDialog(self._session, self._window).show()

    def show_wall(self) -> None:
        from stormdesk.ui.wall.window import Wall

        if self.wall is None:
            self.wall = Wall(self._session, self._following)
            self.wall.closed.connect(self._forget_wall)
        self.wall.show_beside(self._window)

    def stop(self) -> None:
        if self.wall:
            self.wall.close()

    def _forget_wall(self) -> None:
        self.wall = None
