"""The operation's backups, and the second folder."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QListWidget, QWidget

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import joined
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.copying import EVERY_SECONDS
from stormdesk.storage.journal.merge import counted_entries
from stormdesk.system import folders
from stormdesk.ui.backup.keeper import BackupKeeper
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import OPERATIONS, Dialog, pick_folder
from stormdesk.ui.widgets.theme import look


class BackupsDialog(Dialog):
    """The list of an operation's backups, with buttons to make one, restore, or choose a second folder."""

    def __init__(
        self, session: Session, keeper: BackupKeeper, restore: Callable[[Path], None], parent: QWidget
    ) -> None:
        super().__init__("Backups", parent)
        self._session = session
        self._keeper = keeper
        self._restore = restore
        self.listed = QListWidget()
        self.listed.setAccessibleName("Backups of this operation")
        self.listed.setSelectionMode(QListWidget.SelectionMode.NoSelection)  # a restore draws on them all
        self.listed.setMinimumSize(look.px(38), look.px(9))
        self.second = label(wrap=True)
        self.state = label(wrap=True)
        self.state.setMinimumHeight(look.px(3))
        self.synced = as_warning(label(wrap=True))
        self._stop_using = button("Stop using it", lambda: self._use_second_folder(None))
        about = f"One is made and checked every {EVERY_SECONDS // 60} minutes if anything has changed, and kept in"
        second = row(button("Choose a second folder…", self._pick_second), self._stop_using, None)
        buttons = row(
            button("Back up now", keeper.back_up_now, "accent"),
            button(
                "Restore…",
                lambda: self._restore_and_close(session.desk.path),
                about="Into a new file. Nothing is lost.",
            ),
            button("Restore another operation…", self._pick_backup),
            None,
            button("Close", self.reject),
        )
        heading = label(f"{about} {retention.roots()[0]}", wrap=True)
        self.setLayout(
            column(heading, self.listed, self.second, self.synced, second, self.state, buttons, margin=14, gap=8)
        )
        keeper.moved.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        second = settings.second_folder()
        if second:
            self.second.setText(f"Each also goes to {second}")
        else:
            self.second.setText("A second folder, such as a USB drive, outlives this laptop's disk.")
        self._stop_using.setVisible(bool(second))

        warnings = [folders.backup_warning(folder) for folder in retention.roots()]
        self.synced.setText(" ".join(warning for warning in warnings if warning))
        self.synced.setVisible(any(warnings))

        self.listed.clear()
        for backup in self._backups():
            holds = counted_entries(backup.entries) if retention.is_whole(backup) else "DAMAGED"
            self.listed.addItem(joined(self._session.time(backup.made), holds))
        if not self.listed.count():
            self.listed.addItem("None yet. Press Back up now.")
        self.state.setText(self._state())

    def _backups(self) -> list[retention.Backup]:
        """Only those in the first folder: the second may be a network share that hangs."""
        if self._keeper.last:
            return retention.inside(self._keeper.last.backup.path.parent)
        first_folder = retention.roots()[0]
        return retention.of_path(self._session.desk.path, [first_folder])

    def _state(self) -> str:
        keeper = self._keeper
        if keeper.busy:
            return "Backing up…"
        trouble = keeper.failure or self._session.failure
        if trouble:
            return str(trouble)
        last = keeper.last
        if not last:
            return ""
        state = "✓ The newest backup has been checked"
        if last.second and settings.second_folder():
            state += ", and is in both folders"
        return f"{state}. {last.second_trouble}"

    def _pick_second(self) -> None:
        folder = pick_folder(self, "A second folder for backups")
        if folder:
            self._use_second_folder(folder)

    def _use_second_folder(self, folder: Path | None) -> None:
        try:
            settings.choose_second_folder(folder)
        except Refusal as refusal:
            self.state.setText(str(refusal))
        else:
            self._keeper.back_up_now()

    def _pick_backup(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "A backup to restore", str(retention.roots()[0]), OPERATIONS)
        if name:
            self._restore_and_close(Path(name))

    def _restore_and_close(self, path: Path) -> None:
        self._restore(path)
        self.accept()
