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
_CARRY_ON = f"{CARRY_ON.title}…"


class BackupController(QObject):
    """The window's backups, and its banners and ways out for when saving fails."""

    restored = Signal(object)  # the path of another operation, just restored

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._window = window
        self.unsaved = Banner("Save failed", "danger")
        self.fault = Banner("Fault", "warn", "Dismiss")
        self.trouble = Banner("Backup trouble", "warn", "Dismiss")
        self._way_out = self.unsaved.offer(_CARRY_ON, self.carry_on, _KEY)
        self.trouble.offer("Backups…", self.show_backups)
        self.synced = Banner("Synced folder", "warn", "Dismiss")
        self.synced.offer(_CARRY_ON, self.carry_on, _KEY)
        self._checked_path: Path | None = None
        self.keeper = BackupKeeper(session, self)
        self.keeper.moved.connect(self._on_backup)
        self._losses: dict[str, str] = {}  # by file. Only the first backup after a loss sees it.
        session.saving.connect(self._on_saving)
        session.ticked.connect(self._check_folder)

    @property
    def banners(self) -> list[Banner]:
        return [self.unsaved, self.fault, self.trouble, self.synced]

    def items(self) -> list[Item]:
        return [None, ("Backups and restore…", "", self.show_backups), (_CARRY_ON, _KEY, self.carry_on)]

    def stop(self) -> None:
        self.keeper.stop()

    def show_fault(self, words: str) -> None:
        self.fault.say(words)
        self.fault.show()

    def show_backups(self) -> None:
        BackupsDialog(self._session, self.keeper, self._restore, self._window).show()

    def carry_on(self) -> None:
        """Offer to move the operation to a new file."""
        failure = self._session.failure
        purpose = RECOVER if isinstance(failure, Damaged) else CARRY_ON
        self._rebuild(purpose, cause=str(failure or ""))

    def _rebuild(self, purpose: Purpose, cause: str) -> None:
        """Open the dialog that writes a new file. Any other is closed, or two could each move the window."""
        for earlier in self._window.findChildren(RebuildDialog):
            earlier.close()
        RebuildDialog(purpose, self._session.desk.path, cause, self._session, self._window).show()

    def _restore(self, path: Path) -> None:
        ours = self._session.desk.path
        backup = retention.parsed(path)
        if path == ours or (backup and backup in retention.of_path(ours)):
            self._rebuild(RESTORE, cause="")
        else:
            dialog = RebuildDialog(RESTORE, path, cause="", session=None, parent=self._window)
            dialog.chosen.connect(self.restored)
            dialog.show()

    def _check_folder(self) -> None:
        """Warn of a synced folder, once for each file that the desk works in."""
        path = self._session.desk.path
        if path != self._checked_path:
            self._checked_path = path
            self.synced.say(folders.operation_warning(path.resolve().parent))

    def _on_saving(self, words: str) -> None:
        """`words` say why a save failed, and are empty once saving works."""
        failure = self._session.failure
        damaged = isinstance(failure, Damaged)
        set_caption(self._way_out, "Recover into a new file…" if damaged else _CARRY_ON)
        if not words:
            self.unsaved.say("")
            return

        path = self._session.desk.path
        cause, _, _ = words.partition(" (SQLite reports")
        cause = cause.replace(str(path), brief(path.name))  # a long path would push the cause out of sight
        sentences = ["NOT SAVED.", cause]
        if damaged:
            sentences.append("The board may lack what was damaged.")
        sentences.append("What you typed is kept.")
        if isinstance(failure, Locked):
            sentences.append("Enter tries again.")
        self.unsaved.say(" ".join(sentences))

    def _on_backup(self) -> None:
        last = self.keeper.last
        if last and last.loss:
            self._losses[last.backup.source] = f"{last.loss} To have them back, restore from Backups."
        if self.keeper.failure and not self._session.failure:
            self.trouble.say(f"Entries are being saved, but the backup failed. {self.keeper.failure}")
        elif last:
            self.trouble.say(self._losses.get(last.backup.source, last.second_trouble))
        else:
            self.trouble.say("")
