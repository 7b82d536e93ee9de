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
    """Saves the bar's line, the open forms and an unsaved Mayday as they are typed, and restores them at the start."""

    def __init__(self, session: Session, line: QLineEdit, side: SidePane, mayday: UnsavedMayday) -> None:
        super().__init__(side)
        self._operation = session.op.setup.id
        self._line = line
        self._side = side
        self._mayday = mayday
        self._saved = load_drafts(self._operation)
        self._restore(session)
        self._timer = QTimer(self, singleShot=True, interval=_WITHIN_MS)
        self._timer.timeout.connect(self.save)
        line.textChanged.connect(self._save_soon)
        side.edited.connect(self._save_soon)
        mayday.edited.connect(self._save_soon)
        session.saving.connect(self._on_saving)
        if line.text() != self._saved.line:  # typed while the window was starting
            self._save_soon()

    def _restore(self, session: Session) -> None:
        saved = self._saved
        for draft in saved.forms:
            if draft.command in COMMANDS:
                self._side.restore(Request(COMMANDS[draft.command], draft.values, draft.when))
        if self._side.forms and saved.forms:
            self._side.tabs.setCurrentWidget(self._side.forms[-1])
        if saved.mayday:
            self._mayday.resume(saved.mayday)
        if saved.line or saved.forms:
            session.said.emit("What you were typing is back. It has not been entered.", "warn")
        if saved.line:
            self._line.setText(saved.line)

    def save(self) -> None:
        self._timer.stop()
        forms = [FormDraft(form.command.name, form.values, form.when) for form in self._side.drafts()]
        drafts = Drafts(self._line.text(), forms, self._mayday.draft())
        if drafts != self._saved:
            save_drafts(self._operation, drafts)
            # Read it back: on a full disk nothing was kept, and it must be tried again.
            self._saved = load_drafts(self._operation)

    def _on_saving(self, failure: str) -> None:
        if failure:
            self.save()

    def _save_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
