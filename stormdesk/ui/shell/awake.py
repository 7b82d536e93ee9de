"""Holding the computer awake for as long as a window has reason to."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from stormdesk.system.awake import CANNOT_STAY_AWAKE, AwakeRequest
from stormdesk.ui.shell.session import Session


class StayAwake(QObject):
    """A request that the computer not sleep, held while `wanted` says so.

    It checks once a second, so it adds nothing to the launch or to an Enter.
    """

    failed = Signal(str)  # once only

    def __init__(self, session: Session, wanted: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._wanted = wanted
        self._hold: AwakeRequest | None = None
        self._failure_told = False
        session.ticked.connect(self._update)

    def stop(self) -> None:
        self._wanted = lambda: False
        self._update()

    def _update(self) -> None:
        if not self._wanted():
            if self._hold:
                self._hold.release()
            self._hold = None
        elif self._hold is None:
            self._hold = AwakeRequest()
        elif self._hold.failed and not self._failure_told:
            self._failure_told = True
            self.failed.emit(CANNOT_STAY_AWAKE)
