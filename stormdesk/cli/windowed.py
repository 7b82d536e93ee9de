"""`stormdesk-window`: the program as an icon starts it, with no terminal to say why it stopped."""

import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from stormdesk.cli import display
from stormdesk.cli import main as program

_TITLE = "StormDesk"
_COMPLAINT = re.compile(r"^stormdesk[\w -]*: ", re.MULTILINE)
_DESKTOP_BOXES = (("zenity", "--error", "--no-markup", "--text"), ("kdialog", "--error"), ("xmessage", "-center"))
_CHARACTERS_KEPT = 4000
_ERROR_IN_FOREGROUND = 0x10010  # MB_ICONERROR | MB_SETFOREGROUND


class _RecordingStream(io.TextIOBase):
    """A stream that keeps the last of its text, and passes it all on to another. On Windows there is no other."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream
        self.last = ""

    def write(self, text: str) -> int:
        self.last = (self.last + text)[-_CHARACTERS_KEPT:]
        if self._stream:
            with suppress(OSError, ValueError):
                self._stream.write(text)
                self._stream.flush()
        return len(text)


def main(argv: Sequence[str] | None = None) -> int:
    errors = _RecordingStream(sys.stderr)
    with redirect_stdout(_RecordingStream(sys.stdout)), redirect_stderr(errors):
        try:
            code = program.main(argv)
        except SystemExit as usage:
            code = usage.code if isinstance(usage.code, int) else 1
        except Exception as error:
            code = 1
            where = getattr(error, "__notes__", ())  # the program has logged it, and says where
            print(f"stormdesk: StormDesk could not start ({type(error).__name__}: {error}).", *where, file=errors)
    last_complaint = _COMPLAINT.split(errors.last)[-1].strip()
    if code in (1, 2) and last_complaint:  # refused, or wrong usage
        tell(last_complaint)
    return code


def tell(words: str) -> None:
    """Show words in a message box, without Qt where Qt may be the very thing that failed."""
    platform = os.environ.get("QT_QPA_PLATFORM", "xcb")
    if sys.platform == "win32" and platform != "offscreen":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, words, _TITLE, _ERROR_IN_FOREGROUND)
    elif platform != "offscreen" and not display.has_display():
        return
    elif not display.install_command(on_screen=platform.startswith("xcb")):
        _in_qt(words)
    else:
        _in_a_desktop_box(words)


def _in_a_desktop_box(words: str) -> None:
    import shutil
    import subprocess

    for command, *options in _DESKTOP_BOXES:
        if shutil.which(command):
            subprocess.run([command, *options, words], check=False)
            return


def _in_qt(words: str) -> None:
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    if QApplication.instance() is None:
        QApplication(["stormdesk"])
    box = QMessageBox(QMessageBox.Icon.Critical, _TITLE, words)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
