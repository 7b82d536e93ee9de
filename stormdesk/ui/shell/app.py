"""Starting the window, and moving from one operation to another."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup.rebuild import can_rebuild
from stormdesk.storage.journal.failures import Damaged, Unusable
from stormdesk.system import machine
from stormdesk.system.collector import bulk
from stormdesk.ui.backup.rebuild_dialog import RECOVER, RESTORE, RebuildDialog
from stormdesk.ui.shell.faults import FaultWatch
from stormdesk.ui.shell.prefs import load_prefs, remember
from stormdesk.ui.shell.styling import styled_application
from stormdesk.ui.shell.window import MainWindow

if TYPE_CHECKING:
    from stormdesk.app.drill import Drill
    from stormdesk.ui.start.screen import StartScreen

_PATIENCE = 3.0  # seconds to wait for a file that is locked when it is opened


class Shell(QObject):
    """Holds the one open window."""

    loaded = Signal()  # much has been read that will stay in memory

    def __init__(self, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__()
        self._clock = clock
        self.window: MainWindow | None = None
        self.start_screen: StartScreen | None = None
        self.recovery: RebuildDialog | None = None
        self.faults = FaultWatch(clock, self)
        self.faults.met.connect(self._show_fault)

    def begin(self, path: Path | None, drill: bool) -> None:
        """A file that was named must open or be recoverable. Of the one last open, the start screen says why not."""
        last = None if path or drill else next(map(Path, load_prefs().recent), None)
        if not (path or drill or last):
            self.offer_start()
            return
        try:
            self.open(path or last)
        except Refusal as refusal:
            if not (last or can_rebuild(refusal)):
                raise
            self.offer_start()
            self._not_opened(refusal, "The operation last open cannot be opened. " if last else "")
        except Exception as error:  # or a file that trips a fault would keep the program from ever starting
            self.offer_start()
            self.faults.report(type(error), error, error.__traceback__)

    def offer_start(self) -> "StartScreen":
        from stormdesk.ui.start.screen import StartScreen  # like the drill, not needed to reopen an operation

        self.start_screen = StartScreen(None, self._clock)
        self.start_screen.chosen.connect(self._on_chosen)
        self.start_screen.show()
        return self.start_screen

    def open(self, path: Path | None) -> None:
        """With no path, a new drill."""
        drill = None if path else self._drill()
        path = drill.path if drill else path
        assert path is not None
        with bulk():
            window = MainWindow(Desk(path, self._clock, machine.author(load_prefs().operator), _PATIENCE))
        if drill:
            window.session.ticked.connect(lambda: drill.advance(window.session.desk))
        if not window.session.op.setup.drill:
            remember(path)
        window.another_wanted.connect(self.offer_start)
        window.sharing.joined.connect(self.open)
        window.safety.restored.connect(self.open)
        window.routing.roads_ready.connect(self.loaded)
        window.timer.start()
        window.keeper.show()
        earlier, self.window = self.window, window
        if earlier:
            earlier.close()
            earlier.deleteLater()

    def _drill(self) -> "Drill":
        from stormdesk.app.drill import start_live

        return start_live(self._clock)

    def _on_chosen(self, path: Path | None) -> None:
        assert self.start_screen is not None
        try:
            self.open(path)
        except Refusal as refusal:
            self._not_opened(refusal)
        else:
            self.start_screen.close()

    def _not_opened(self, refusal: Refusal, preface: str = "") -> None:
        assert self.start_screen is not None
        self.start_screen.fault.setText(f"{preface}{refusal}")
        if isinstance(refusal, Unusable) and can_rebuild(refusal):
            damaged = isinstance(refusal, Damaged)
            cause = str(refusal) if damaged else f"{refusal.path} is gone or unreadable, but it has a backup."
            self.start_screen.fault.setText(f"{preface}{cause}")
            self.recovery = RebuildDialog(RECOVER if damaged else RESTORE, refusal.path, cause, None, self.start_screen)
            self.recovery.chosen.connect(self._on_chosen)
            self.recovery.show()

    def _show_fault(self, words: str) -> None:
        if self.window:
            self.window.safety.show_fault(words)
        elif self.start_screen:
            self.start_screen.fault.setText(words)


def run(path: Path | None, drill: bool) -> int:
    app = styled_application()
    shell = Shell()
    shell.begin(path, drill)
    shell.faults.install()
    shell.loaded.connect(gc.freeze)
    gc.freeze()  # the collector would otherwise walk the whole operation now and then, in mid-keystroke
    gc.enable()
    return app.exec()
