"""What the dialogs share, and the file pickers."""

import re
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QPushButton, QWidget

from stormdesk.ui.shell.prefs import change_prefs, load_prefs
from stormdesk.ui.widgets.basic import ENTER

TABLES = (
    "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.json *.geojson *.xml *.rss *.atom *.kml *.html *.htm *.eml);;"
    "All files (*)"
)
OPERATIONS = "StormDesk operations (*.stormdesk);;All files (*)"
SETUPS = "StormDesk set-ups and operations (*.stormdesk-setup *.stormdesk);;All files (*)"
_LONGEST_STEM = 60
_RESERVED_STEM = r"con|prn|aux|nul|com\d|lpt\d"  # Windows keeps these names for devices


class Dialog(QDialog):
    """A dialog that is never modal, so a call can be taken while it is up. It is opened only when asked for."""

    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)


class ManyButtons(Dialog):
    """A dialog in which Enter presses the button that has the keyboard, if one has, and not the default button."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() in ENTER and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)


def text_field(name: str, text: str = "", hint: str = "", secret: bool = False) -> QLineEdit:
    field = QLineEdit(text, placeholderText=hint)
    field.setAccessibleName(name)
    field.setCursorPosition(0)
    if secret:
        field.setEchoMode(QLineEdit.EchoMode.Password)
    return field


def file_stem(text: str) -> str:
    """Typed text made safe to name a file with, on any system."""
    words = re.sub(r"[^\w\- ]", " ", text).split()
    stem = " ".join(words)[:_LONGEST_STEM].strip()
    if not stem or re.fullmatch(_RESERVED_STEM, stem, re.IGNORECASE):
        return f"Operation {stem}".strip()
    return stem


def pick_file(parent: QWidget, title: str, kinds: str, start: Path | None = None) -> Path | None:
    picked, _ = QFileDialog.getOpenFileName(parent, title, str(start or _folder()), kinds)
    return _picked(picked)


def pick_files(parent: QWidget, title: str, kinds: str) -> list[Path]:
    picked, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), kinds)
    return [path for path in map(_picked, picked) if path]


def pick_folder(parent: QWidget, title: str) -> Path | None:
    return _picked(QFileDialog.getExistingDirectory(parent, title, str(_folder())))


def pick_destination(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    picked, _ = QFileDialog.getSaveFileName(parent, title, str(_folder() / name), kinds)
    return _picked(picked)


def with_ending(path: Path, ending: str) -> Path:
    if path.suffix.lower() == ending:
        return path
    return path.with_name(path.name + ending)


def _folder() -> Path:
    """Where a picker starts: the folder last picked from, or else the person's documents."""
    return Path(load_prefs().folder or _documents())


def _documents() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation) or Path.home())


def _picked(name: str) -> Path | None:
    """The path that a picker gave, whose folder is remembered. None if the picker was canceled."""
    if not name:
        return None
    path = Path(name)
    change_prefs(folder=str(path.parent))
    return path
