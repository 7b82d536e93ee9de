"""Starting the window, and moving from one operation to another."""

import gc
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from stormdesk import demo, machine
from stormdesk.bundled import bundled
from stormdesk.desk import Desk, bulk
from stormdesk.model.errors import Refusal
from stormdesk.ui.prefs import load_prefs, remember
from stormdesk.ui.start import StartScreen
from stormdesk.ui.theme import apply_theme
from stormdesk.ui.window import MainWindow


class Shell(QObject):
    """Holds the one open window."""

    loaded = Signal()  # much has been read that will stay in memory

    def __init__(self, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__()
        self._clock = clock
        self.window: MainWindow | None = None
        self.start_screen: StartScreen | None = None

    def begin(self, path: Path | None, drill: bool) -> None:
        """A file that was named must open. The one last open may have gone, and then the start screen says so."""
        if path or drill:
            self.open(path)
        elif recent := load_prefs().recent:
            try:
                self.open(Path(recent[0]))
            except Refusal as refusal:
                self.offer_start().fault.setText(f"The operation last open cannot be opened. {refusal}")
        else:
            self.offer_start()

    def offer_start(self) -> StartScreen:
        self.start_screen = StartScreen(None, self._clock)
        self.start_screen.chosen.connect(self._on_chosen)
        self.start_screen.show()
        return self.start_screen

    def open(self, path: Path | None) -> None:
        """With no path, a new drill."""
        drill = None if path else demo.start_live(self._clock)
        path = drill.path if drill else path
        assert path is not None
        with bulk():
            window = MainWindow(Desk(path, self._clock, machine.author(load_prefs().operator)))
        if drill:
            window.console.ticked.connect(lambda: drill.advance(window.console.desk))
        if not window.console.op.setup.drill:
            remember(path)
        window.another_wanted.connect(self.offer_start)
        window.sharing.joined.connect(self.open)
        window.routing.roads_ready.connect(self.loaded)
        window.timer.start()
        window.keeper.show()
        earlier, self.window = self.window, window
        if earlier:
            earlier.close()
            earlier.deleteLater()

    def _on_chosen(self, path: Path | None) -> None:
        assert self.start_screen is not None
        try:
            self.open(path)
        except Refusal as refusal:
            self.start_screen.fault.setText(str(refusal))
        else:
            self.start_screen.close()

    def show_fault(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Qt prints an exception in a slot and carries on, so without this a fault would pass for success."""
        report = "".join(traceback.format_exception(kind, error, trace))
        log = machine.home() / "faults.log"
        with suppress(OSError, AttributeError):
            sys.stderr.write(report)
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as out:
                out.write(f"{self._clock().isoformat()}\n{report}\n")
        if self.window:
            words = f"StormDesk hit a fault ({kind.__name__}: {str(error)[:120]})."
            self.window.fault.say(f"{words} Check in the Log that your last action is there. Details: {log}")
            self.window.fault.show()


def run(path: Path | None, drill: bool) -> int:
    app = QApplication(["stormdesk"])
    app.setApplicationName("StormDesk")
    app.setWindowIcon(QIcon(str(bundled("resources", "icon.png"))))
    prefs = load_prefs()
    apply_theme(prefs.theme, prefs.text_size)
    shell = Shell()
    shell.begin(path, drill)
    sys.excepthook = shell.show_fault
    shell.loaded.connect(gc.freeze)
    gc.freeze()  # the collector would otherwise walk the whole operation now and then, in mid-keystroke
    return app.exec()
