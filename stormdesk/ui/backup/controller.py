"""All that the main window needs for when things break: banners, menu items and the dialogs behind them."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from stormdesk.model.phrases import brief
from stormdesk.storage.backup import retention
from stormdesk.storage.journal.failures import Damaged, Locked
from stormdesk.system import folders
from stormdesk.ui.backup.backups_dialog import BackupsDialog
from stormdesk.ui.backup.keeper import BackupKeeper
from stormdesk.ui.backup.rebuild_dialog import CARRY_ON, RECOVER, RESTORE, Purpose, RebuildDialog
from stormdesk.ui.shell.menus import Item
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.banner import Banner
from stormdesk.ui.widgets.basic import set_caption

_KEY = "Ctrl+Shift+S"


class Safety(QObject):
    restored = Signal(object)  # the path of another operation, just restored

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self.unsaved, self.fault = Banner("Save failed", "danger"), Banner("Fault", "warn", "Dismiss")
        self.backups = Banner("Backup trouble", "warn", "Dismiss")
        self._way_out = self.unsaved.offer(f"{CARRY_ON.title}…", self.carry_on, _KEY)
        self.backups.offer("Backups…", self.show_backups)
        self.synced = Banner("Synced folder", "warn", "Dismiss")
        self.synced.offer(f"{CARRY_ON.title}…", self.carry_on, _KEY)
        self._looked_at: Path | None = None
        self.keeper = BackupKeeper(session, self)
        self.keeper.moved.connect(self._on_backup)
        self._losses: dict[str, str] = {}  # by file. Only the first backup after a loss sees it.
        session.saving.connect(self._on_saving)
        session.ticked.connect(self._check_folder)

    @property
    def banners(self) -> list[Banner]:
        return [self.unsaved, self.fault, self.backups, self.synced]

    def items(self) -> list[Item]:
        return [None, ("Backups and restore…", "", self.show_backups), (f"{CARRY_ON.title}…", _KEY, self.carry_on)]

    def stop(self) -> None:
        self.keeper.stop()

    def show_fault(self, words: str) -> None:
        self.fault.say(words)
        self.fault.show()

    def show_backups(self) -> None:
        BackupsDialog(self._session, self.keeper, self._restore, self._window).show()

    def carry_on(self) -> None:
        failure = self._session.failure
        self._rebuild(RECOVER if isinstance(failure, Damaged) else CARRY_ON, str(failure or ""))

    def _rebuild(self, purpose: Purpose, cause: str) -> None:
        """One at a time, or two could each move the window."""
        for earlier in self._window.findChildren(RebuildDialog):
            earlier.close()
        RebuildDialog(purpose, self._session.desk.path, cause, self._session, self._window).show()

    def _restore(self, path: Path) -> None:
        ours, backup = self._session.desk.path, retention.parsed(path)
        if path == ours or (backup and backup in retention.of_path(ours)):
            self._rebuild(RESTORE, "")
        else:
            dialog = RebuildDialog(RESTORE, path, "", None, self._window)
            dialog.chosen.connect(self.restored)
            dialog.show()

    def _check_folder(self) -> None:
        """Once for each file that the desk works in."""
        path = self._session.desk.path
        if path != self._looked_at:
            self._looked_at = path
            self.synced.say(folders.operation_warning(path.resolve().parent))

    def _on_saving(self, words: str) -> None:
        failure, path = self._session.failure, self._session.desk.path
        damaged = isinstance(failure, Damaged)
        set_caption(self._way_out, "Recover into a new file…" if damaged else f"{CARRY_ON.title}…")
        advice = "What you typed is kept." + " Enter tries again." * isinstance(failure, Locked)
        advice = "The board may lack what was damaged. " * damaged + advice
        words = words.partition(" (SQLite reports")[0]
        cause = words.replace(str(path), brief(path.name))  # a long path would push the cause out of sight
        self.unsaved.say(f"NOT SAVED. {cause} {advice}" if words else "")

    def _on_backup(self) -> None:
        last, failure = self.keeper.last, self.keeper.failure
        if last and last.loss:
            self._losses[last.backup.source] = f"{last.loss} To have them back, restore from Backups."
        failed = failure and not self._session.failure and f"Entries are being saved, but the backup failed. {failure}"
        self.backups.say(failed or (self._losses.get(last.backup.source, last.second_trouble) if last else ""))
