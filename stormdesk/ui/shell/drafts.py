"""Text typed but not yet entered outlives the window, and a power cut."""

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QLineEdit

from stormdesk.commands import COMMANDS
from stormdesk.commands.declaration import Request
from stormdesk.ui.backup.unsaved_mayday import UnsavedMayday
from stormdesk.ui.shell.prefs import Drafts, FormDraft, load_drafts, save_drafts
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.side import SidePane

_WITHIN_MS = 500


class DraftKeeper(QObject):
    def __init__(self, session: Session, line: QLineEdit, side: SidePane, mayday: UnsavedMayday) -> None:
        super().__init__(side)
        self._operation, self._line, self._side = session.op.setup.id, line, side
        self._mayday = mayday
        self._saved = load_drafts(self._operation)
        for draft in self._saved.forms:
            if draft.command in COMMANDS:
                side.restore(Request(COMMANDS[draft.command], draft.values, draft.when))
        if self._saved.mayday:
            mayday.resume(self._saved.mayday)
        if self._saved.line or self._saved.forms:
            side.tabs.setCurrentWidget(side.forms[-1] if side.forms else side.panel)
            session.said.emit("What you were typing is back. It has not been entered.", "warn")
        line.setText(self._saved.line)
        self._timer = QTimer(self, singleShot=True, interval=_WITHIN_MS)
        self._timer.timeout.connect(self.save)
        line.textChanged.connect(self._save_soon)
        side.edited.connect(self._save_soon)
        mayday.edited.connect(self._save_soon)
        session.saving.connect(self._on_saving)

    def save(self) -> None:
        self._timer.stop()
        forms = [FormDraft(each.command.name, each.values, each.when) for each in self._side.drafts()]
        if (drafts := Drafts(self._line.text(), forms, self._mayday.draft())) != self._saved:
            save_drafts(self._operation, drafts)
            # On a full disk nothing was kept, and it must be tried again.
            self._saved = load_drafts(self._operation)

    def _on_saving(self, failure: str) -> None:
        if failure:
            self.save()

    def _save_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
