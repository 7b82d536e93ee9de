"""Starting the window, and moving from one operation to another."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.storage.journal.failures import Damaged, Unusable
from stormdesk.system import machine
from stormdesk.system.collector import collector_paused
from stormdesk.ui.shell.faults import FaultWatch
from stormdesk.ui.shell.prefs import load_prefs, remember
from stormdesk.ui.shell.styling import styled_application
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_style_sheet

if TYPE_CHECKING:
    from stormdesk.app.drill import Drill
    from stormdesk.ui.backup.rebuild_dialog import RebuildDialog
    from stormdesk.ui.start.screen import StartScreen

_MOST_MS_UNCOLLECTED = 3000
_PATIENCE = 3.0  # seconds to wait for a file that is locked when it is opened


class Shell(QObject):
    """Holds the one open window, or the start screen.

    The start screen, the drill and recovery are imported where they are used, since reopening a file needs none.
    """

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
        """Open the file that was named, a new drill, or else the operation that was last open.

        A named file must open or be recoverable. For the one last open, the start screen says what went wrong.
        """
        reopening = path is None and not drill
        if reopening:
            recent = load_prefs().recent
            if not recent:
                self.offer_start()
                return
            path = Path(recent[0])
        try:
            self.open(path)
        except Refusal as refusal:
            if not reopening and not _can_rebuild(refusal):
                raise
            self.offer_start()
            preface = "The operation last open cannot be opened. " if reopening else ""
            self._not_opened(refusal, preface)
        except Exception as error:  # or a file that trips a fault would keep the program from ever starting
            self.offer_start()
            self.faults.report(type(error), error, error.__traceback__)

    def offer_start(self) -> "StartScreen":
        from stormdesk.ui.start.screen import StartScreen

        apply_style_sheet()
        self.start_screen = StartScreen(None, self._clock)
        self.start_screen.chosen.connect(self._on_chosen)
        self.start_screen.show()
        return self.start_screen

    def open(self, path: Path | None) -> None:
        """Open an operation in a new window, in place of the one that is open. With no path, start a drill."""
        drill = None
        if path is None:
            drill = self._drill()
            path = drill.path
        with collector_paused():
            desk = Desk(path, self._clock, machine.author(load_prefs().operator), _PATIENCE, use_snapshot=True)
            window = MainWindow(desk)
            if not desk.opened_from_snapshot:
                desk.save_snapshot()  # now, and not only on closing, since a storm night may end with the battery
        if drill:
            window.session.ticked.connect(lambda: drill.advance(window.session.desk))
        if not window.session.op.setup.drill:
            remember(path)
        window.another_wanted.connect(self.offer_start)
        window.another_ready.connect(self.open)
        window.routing.roads_ready.connect(self.loaded)
        window.startup.ended.connect(self.loaded)
        window.timer.start()
        apply_style_sheet()
        window.keeper.show()
        earlier = self.window
        self.window = window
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
        """Say on the start screen why a file did not open, and offer to rebuild it if that is possible."""
        from stormdesk.ui.backup.rebuild_dialog import RECOVER, RESTORE, RebuildDialog

        assert self.start_screen is not None
        if not (isinstance(refusal, Unusable) and _can_rebuild(refusal)):
            self.start_screen.fault.setText(f"{preface}{refusal}")
            return
        if isinstance(refusal, Damaged):
            purpose = RECOVER
            cause = str(refusal)
        else:
            purpose = RESTORE
            cause = f"{refusal.path} is gone or unreadable, but it has a backup."
        self.start_screen.fault.setText(f"{preface}{cause}")
        self.recovery = RebuildDialog(purpose, refusal.path, cause, None, self.start_screen)
        self.recovery.chosen.connect(self._on_chosen)
        self.recovery.show()

    def _show_fault(self, words: str) -> None:
        if self.window:
            self.window.services.backups.show_fault(words)
        elif self.start_screen:
            self.start_screen.fault.setText(words)


def _can_rebuild(refusal: Refusal) -> bool:
    from stormdesk.storage.backup.rebuild import can_rebuild

    return can_rebuild(refusal)


def _collect_only_what_follows() -> None:
    """The collector is off while the program loads, and must not walk the whole operation in mid-keystroke."""
    gc.freeze()
    gc.enable()


def run(path: Path | None, drill: bool) -> int:
    app = styled_application()
    shell = Shell()
    shell.begin(path, drill)
    shell.faults.install()
    shell.loaded.connect(_collect_only_what_follows)
    QTimer.singleShot(_MOST_MS_UNCOLLECTED, _collect_only_what_follows)  # the start screen loads nothing
    return app.exec()
