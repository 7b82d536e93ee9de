"""The operation's backups, and the second folder."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QListWidget, QWidget

from stormdesk.model.errors import Refusal
from stormdesk.model.phrases import joined
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.copying import EVERY_SECONDS
from stormdesk.storage.journal.merge import entries
from stormdesk.system import folders
from stormdesk.ui.backup.keeper import BackupKeeper
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import as_warning, button, column, label, row
from stormdesk.ui.widgets.dialogs import OPERATIONS, Dialog, pick_folder
from stormdesk.ui.widgets.theme import look


class BackupsDialog(Dialog):
    def __init__(
        self, session: Session, keeper: BackupKeeper, restore: Callable[[Path], None], parent: QWidget
    ) -> None:
        super().__init__("Backups", parent)
        self._session, self._keeper, self._restore = session, keeper, restore
        self.listed = QListWidget()
        self.listed.setAccessibleName("Backups of this operation")
        self.listed.setSelectionMode(QListWidget.SelectionMode.NoSelection)  # a restore draws on them all
        self.listed.setMinimumSize(look.px(38), look.px(9))
        self.second, self.state = label(wrap=True), label(wrap=True)
        self.state.setMinimumHeight(look.px(3))
        self.synced = as_warning(label(wrap=True))
        self._forget = button("Stop using it", lambda: self._choose(None))
        about = f"One is made and checked every {EVERY_SECONDS // 60} minutes if anything has changed, and kept in"
        second = row(button("Choose a second folder…", self._pick_second), self._forget, None)
        buttons = row(
            button("Back up now", keeper.back_up_now, "accent"),
            button("Restore…", lambda: self._restoring(session.desk.path), about="Into a new file. Nothing is lost."),
            button("Restore another operation…", self._pick_backup),
            None,
            button("Close", self.reject),
        )
        heading = label(f"{about} {retention.shelves()[0]}", wrap=True)
        self.setLayout(
            column(heading, self.listed, self.second, self.synced, second, self.state, buttons, margin=14, gap=8)
        )
        keeper.moved.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        keeper, second = self._keeper, settings.second_folder()
        self.second.setText(
            f"Each also goes to {second}"
            if second
            else "A second folder, such as a stick, outlives this laptop's disk."
        )
        self.synced.setText(" ".join(filter(None, map(folders.backup_warning, retention.shelves()))))
        self.synced.setVisible(bool(self.synced.text()))
        self._forget.setVisible(bool(second))
        self.listed.clear()
        # Only the first folder: the second may be a network share that hangs.
        for each in retention.inside(keeper.last.backup.path.parent) if keeper.last else self._from_this_path():
            self.listed.addItem(joined(self._session.time(each.made), entries(each.entries)))
        if not self.listed.count():
            self.listed.addItem("None yet. Press Back up now.")
        self.state.setText(self._state())

    def _from_this_path(self) -> list[retention.Backup]:
        return retention.of_path(self._session.desk.path, retention.shelves()[:1])

    def _state(self) -> str:
        keeper = self._keeper
        if keeper.busy:
            return "Backing up…"
        if trouble := keeper.failure or self._session.failure:
            return str(trouble)
        if not (last := keeper.last):
            return ""
        both = ", and is in both folders" if last.second and settings.second_folder() else ""
        return f"✓ The newest backup has been checked{both}. {last.second_trouble}"

    def _pick_second(self) -> None:
        if folder := pick_folder(self, "A second folder for backups"):
            self._choose(folder)

    def _choose(self, folder: Path | None) -> None:
        try:
            settings.choose_second_folder(folder)
        except Refusal as refusal:
            self.state.setText(str(refusal))
        else:
            self._keeper.back_up_now()

    def _pick_backup(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "A backup to restore", str(retention.shelves()[0]), OPERATIONS)[0]:
            self._restoring(Path(name))

    def _restoring(self, path: Path) -> None:
        self._restore(path)
        self.accept()
