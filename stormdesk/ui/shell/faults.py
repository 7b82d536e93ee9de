"""Errors that nobody expected, on any thread: logged, shown, and survived."""

import sys
import threading
import traceback
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, Slot

from stormdesk.system import faults, machine


class FaultWatch(QObject):
    """The handler of uncaught exceptions.

    Qt prints an exception in a slot and carries on, so without this a fault would pass for success.
    """

    met = Signal(str)  # words for the user, on the window's thread
    _met_on_another_thread = Signal(str)

    def __init__(self, clock: machine.Clock, parent: QObject) -> None:
        super().__init__(parent)
        self._clock = clock
        self._met_on_another_thread.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda args: self.report(args.exc_type, args.exc_value, args.exc_traceback)

    def report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        error = (error or kind()).with_traceback(trace)
        with suppress(OSError, AttributeError):  # a frozen window has no standard error
            sys.stderr.write("".join(traceback.format_exception(error)))
        log = faults.log(error, self._clock())
        words = (
            f"StormDesk hit a fault ({kind.__name__}: {str(error)[:120]}). "
            "Check in the Log that your last action is there. "
        )
        if log:
            words += f"Details: {log}"
        if threading.current_thread() is threading.main_thread():
            self.met.emit(words)
        else:
            self._met_on_another_thread.emit(words)

    @Slot(str)
    def _tell(self, words: str) -> None:
        self.met.emit(words)
