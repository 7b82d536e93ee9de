"""Writing the operation to a new file: to recover it, to restore it, or to continue in another location."""

import os
import shutil
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.storage.backup import retention, settings
from stormdesk.storage.backup.rebuild import Memory, Rebuilt, as_rows, name_beside, rebuild
from stormdesk.storage.journal import disk
from stormdesk.storage.journal.replica import Replica
from stormdesk.system import folders, machine
from stormdesk.ui.shell.jobs import JobBar
from stormdesk.ui.shell.prefs import remember
from stormdesk.ui.shell.session import Session
from stormdesk.ui.widgets.basic import button, column, label, row
from stormdesk.ui.widgets.dialogs import Dialog, pick_folder
from stormdesk.ui.widgets.theme import look

_ENOUGH_ROOM = 20_000_000  # free bytes, for a folder to be suggested


class Purpose(NamedTuple):
    """A reason for writing a new file, with the words that the dialog uses for it."""

    title: str
    verb: str
    word: str  # for the new file's name
    about: str


RECOVER = Purpose(
    "Recover the operation",
    "Recover",
    "recovered",
    "Every entry that can still be read goes into a new file, with the newest backup. The damaged file is not touched.",
)
RESTORE = Purpose(
    "Restore from backup",
    "Restore",
    "restored",
    "The backups go into a new file, with every newer entry that can be found. No file is replaced.",
)
CARRY_ON = Purpose(
    "Continue in another location",
    "Continue in the new file",
    "continued",
    "The whole operation goes into a new file, and this window continues in it. What you have typed stays.",
)


class RebuildDialog(Dialog):
    """The dialog that writes the operation to a new file.

    With a session, that window moves to the new file. Without one, the new file is offered to be opened.
    """

    chosen = Signal(object)  # the new file's path

    def __init__(
        self, purpose: Purpose, path: Path, cause: str, session: Session | None, parent: QWidget | None
    ) -> None:
        super().__init__(purpose.title, parent)
        self._purpose = purpose
        self._path = path
        self._session = session
        self.rebuilt: Rebuilt | None = None
        self.folder = QLineEdit(str(_suggested_folder(path, elsewhere=purpose is CARRY_ON)))
        self.folder.setAccessibleName("Folder for the new file")
        self.folder.setMinimumWidth(look.px(32))
        self._browse = button("Browse…", self._pick)
        self.words = QPlainTextEdit(cause or f"From {path}", readOnly=True, tabChangesFocus=True)
        self.words.setAccessibleName("What happened")
        self.words.setMinimumHeight(look.px(7))
        self.jobs = JobBar()
        self.jobs.stop_button.hide()
        self.jobs.refused.connect(self._on_refused)
        self.go = button(purpose.verb, self._go, "accent")
        self._close = button("Not now", self.reject)
        self.go.setDefault(True)
        place = row(label("In"), self.folder, self._browse)
        buttons = row(self.go, None, self._close)
        heading = label(purpose.title, "large"), label(purpose.about, wrap=True)
        self.setLayout(column(*heading, place, self.words, self.jobs, buttons, margin=14, gap=8))
        self.folder.setFocus()

    def _pick(self) -> None:
        folder = pick_folder(self, "Where to put the new file")
        if folder:
            self.folder.setText(str(folder))

    def _go(self) -> None:
        session = self._session
        typed = self.folder.text().strip().strip('"')
        if self.rebuilt:
            if not session:  # first, or there could be a moment with no window, and Qt would quit
                self.chosen.emit(self.rebuilt.path)
            self.accept()
        elif not typed or "\0" in typed:
            self._say("Give a folder for the new file.")
        elif session and session.importing:
            self._say("An import is still being saved. Wait for it, or stop it.")
        elif not self.jobs.busy:
            self._begin(Path(os.path.expanduser(typed)).absolute())  # noqa: PTH111  (pathlib's raises on ~unknown)

    def _begin(self, folder: Path) -> None:
        word = self._purpose.word
        path = self._path
        desk = None
        memory = None
        if self._session:
            desk = self._session.desk
            path = desk.path
            memory = desk.in_memory()

        def work(_: object) -> tuple[Rebuilt, Desk | None]:
            disk.private_folder(folder)
            rebuilt = rebuild(path, name_beside(path, folder, word), memory=memory)
            new_desk = _open_desk(rebuilt.path, like=desk) if desk else None
            return rebuilt, new_desk

        self.jobs.run("Writing the new file", work, lambda result: self._on_done(*result, memory))

    def _on_done(self, rebuilt: Rebuilt, desk: Desk | None, memory: Memory | None) -> None:
        if self._session and desk and memory:
            bodies, _ = memory
            _move_session(self._session, desk, entries_copied=len(bodies))
        self.rebuilt = rebuilt
        self._say("\n".join(rebuilt.lines()))
        self.go.setText("Back to the desk" if desk else "Open it")
        self.go.setAccessibleName(self.go.text())
        self.go.setFocus()
        for part in (self.folder, self._browse):
            part.setEnabled(False)
        self._close.hide()

    def _on_refused(self, cause: str) -> None:
        self._say(f"Nothing was changed. {cause}")

    def _say(self, words: str) -> None:
        self.words.setPlainText(words)

    def done(self, result: int) -> None:
        self.jobs.finish()
        super().done(result)


def _open_desk(path: Path, like: Desk) -> Desk:
    desk = Desk(path, like.clock, like.author)
    desk.journal.require_sound()  # here, and not on the window's thread
    return desk


def _move_session(session: Session, desk: Desk, entries_copied: int) -> None:
    """Move the window to the new file's desk.

    The old file may have come back and taken more entries while the new one was being written, so those go too.
    """
    bodies, blobs = session.desk.in_memory()
    try:
        late = as_rows(bodies[entries_copied:])
        if late:
            with closing(Replica(desk.path)) as replica:
                replica.take_in(late, blobs.items())
    except Refusal:
        desk.close()
        raise
    session.adopt(desk)
    if not desk.op.setup.drill:
        remember(desk.path)
    session.said.emit(f"✓ Now saving to {desk.path}. Enter again anything that was not saved.", "good")
    session.report_saved()


def _suggested_folder(path: Path, elsewhere: bool) -> Path:
    """Where the new file could go. Never a synced folder, which may be what damaged the old one."""
    here = path.absolute().parent
    usual = folders.for_operations()
    is_backup = bool(retention.parsed(path))
    candidates = [
        None if is_backup else here,
        usual,
        machine.home() / "operations",
        settings.second_folder(),
        machine.home() / "continued",
    ]
    for folder in candidates:
        if folder is None or folders.synced_by(folder) or (elsewhere and folder == here):
            continue
        if _is_usable(folder):
            return folder
    return usual


def _is_usable(folder: Path) -> bool:
    """Whether a folder can be written to and has room.

    A missing folder of ours counts, since it can be made. No other does: it may be where a stick is mounted.
    """
    ours = folder.parent == machine.home() or folder == folders.for_operations()
    try:
        if ours and not folder.is_dir():
            folder = next(filter(Path.is_dir, folder.parents), folder)
        disk.try_writing(folder)
        return shutil.disk_usage(folder).free > _ENOUGH_ROOM
    except OSError:
        return False
