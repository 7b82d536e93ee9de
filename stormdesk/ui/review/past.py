"""A read-only session on the operation as it stood at a past moment."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QObject

from stormdesk.commands.context import Outcome
from stormdesk.model.operation import Operation
from stormdesk.rules.board import Board
from stormdesk.ui.shell.session import Session

READ_ONLY = "This is a replay, and nothing can be changed in it. Close it to work the operation."


class PastSession(Session):
    """A session that shows the usual panes a past moment, and refuses every action."""

    def __init__(self, live: Session, moment: datetime, parent: QObject) -> None:
        super().__init__(live.desk, parent)
        live.desk.listeners.remove(self._on_change)
        self._live = live
        self._moment = moment
        self._board = live.board.as_of(moment)

    @property
    def board(self) -> Board:
        return self._board

    @property
    def op(self) -> Operation:
        return self._board.op

    def now(self) -> datetime:
        return self._moment

    def go_to(self, moment: datetime) -> None:
        self.desk = self._live.desk  # an import replaces the live session's desk
        self._moment = moment
        self._board = self._live.board.as_of(moment)
        self.changed.emit(None)

    def act(self, name: str, /, **values: str) -> None:
        self.said.emit(READ_ONLY, "warn")

    def ask(self, name: str, /, **values: str) -> None:
        self.said.emit(READ_ONLY, "warn")

    def attempt(self, write: Callable[[], Outcome]) -> Outcome | None:
        self.said.emit(READ_ONLY, "warn")
        return None
