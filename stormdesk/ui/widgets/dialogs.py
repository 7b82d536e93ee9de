"""What the dialogs share, and the file pickers."""

import re
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFileDialog, QPushButton, QWidget

from stormdesk.ui.shell.prefs import change_prefs, load_prefs
from stormdesk.ui.widgets.basic import ENTER

TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.json);;All files (*)"
OPERATIONS = "StormDesk operations (*.stormdesk);;All files (*)"
SETUPS = "StormDesk set-ups and operations (*.stormdesk-setup *.stormdesk);;All files (*)"


class Dialog(QDialog):
    """Opened only when asked for, and never modal: a call can be taken while one is up."""

    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)


class ManyButtons(Dialog):
    """Enter presses the button that has the keyboard, if one has, and not the dialog's usual one."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() in ENTER and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)


def file_stem(text: str) -> str:
    """Typed text made safe to name a file with, on any system."""
    stem = " ".join(re.sub(r"[^\w\- ]", " ", text).split())[:60].strip()
    return f"Operation {stem}".strip() if re.fullmatch(r"|con|prn|aux|nul|com\d|lpt\d", stem, re.IGNORECASE) else stem


def _documents() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation) or Path.home())


def pick_file(parent: QWidget, title: str, kinds: str, start: Path | None = None) -> Path | None:
    return _picked(QFileDialog.getOpenFileName(parent, title, str(start or _folder()), kinds)[0])


def pick_folder(parent: QWidget, title: str) -> Path | None:
    return _picked(QFileDialog.getExistingDirectory(parent, title, str(_folder())))


def pick_destination(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    return _picked(QFileDialog.getSaveFileName(parent, title, str(_folder() / name), kinds)[0])


def with_ending(path: Path, ending: str) -> Path:
    return path if path.suffix.lower() == ending else path.with_name(path.name + ending)


def _folder() -> Path:
    return Path(load_prefs().folder or _documents())


def _picked(name: str) -> Path | None:
    if name:
        change_prefs(folder=str(Path(name).parent))
    return Path(name) if name else None
