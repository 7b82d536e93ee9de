"""Work that waits until the window has been painted, so that the board is on the screen first."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

_AFTER_PAINT_MS = 25  # long enough for keys that were typed ahead to show in the bar
_AFTER_SHOW_MS = 1000  # for a window that is not painted, because it starts minimized

Step = Callable[[], object]


class Startup(QObject):
    """Runs a window's remaining steps after its first paint, one to each turn of the event loop.

    The warm-ups come last. They only spare a later keystroke a wait, so no command waits for them.
    """

    ended = Signal()

    def __init__(self, window: QWidget, steps: Iterable[Step], warm_ups: Sequence[Step]) -> None:
        super().__init__(window)
        self._window = window
        self._steps = [*steps, *warm_ups]
        self._warm_ups = len(warm_ups)
        self._painted = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._run_next)
        window.installEventFilter(self)

    @property
    def finished(self) -> bool:
        return not self._steps

    def finish(self) -> None:
        """Run every step that is left, now."""
        while self._steps:
            self._run_next()

    def get_ready_to_act(self) -> None:
        """Run the steps that a command needs, now."""
        while len(self._steps) > self._warm_ups:
            self._run_next()

    def stop(self) -> None:
        """Drop every step that is left."""
        self._steps.clear()
        self._timer.stop()
        self._window.removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.Show:
            self._timer.start(_AFTER_SHOW_MS)
        elif kind == QEvent.Type.Paint and not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self._after_paint)  # the panes are painted after this event
        elif kind == QEvent.Type.ShortcutOverride:
            # Qt sends this for a key that is not plain typing, just before it looks for the key among the menus.
            self.get_ready_to_act()
        return False

    def _after_paint(self) -> None:
        if self._steps:
            self._timer.start(_AFTER_PAINT_MS)

    def _run_next(self) -> None:
        step = self._steps.pop(0)
        # The next turn is arranged first, so that a fault in this step does not cost the later ones.
        if self._steps:
            self._timer.start(0)
        else:
            self.stop()
        step()
        if self.finished:
            self.ended.emit()
