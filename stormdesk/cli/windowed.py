"""`stormdesk-window`: the program as an icon starts it, with no terminal to say why it stopped."""

import io
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from stormdesk.cli import display
from stormdesk.cli import main as program

_TITLE = "StormDesk"
_COMPLAINT = re.compile(r"^stormdesk[\w -]*: ", re.MULTILINE)
_DESKTOP_BOXES = (("zenity", "--error", "--no-markup", "--text"), ("kdialog", "--error"), ("xmessage", "-center"))


class _Overheard(io.TextIOBase):
    """Passes text on, if there is a stream to pass it to (on Windows there is not), and keeps the last of it."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream, self.last = stream, ""

    def write(self, text: str) -> int:
        self.last = (self.last + text)[-4000:]
        if self._stream:
            with suppress(OSError, ValueError):
                self._stream.write(text)
                self._stream.flush()
        return len(text)


def main(argv: Sequence[str] | None = None) -> int:
    errors = _Overheard(sys.stderr)
    with redirect_stdout(_Overheard(sys.stdout)), redirect_stderr(errors):
        try:
            code = program.main(argv)
        except SystemExit as usage:
            code = usage.code if isinstance(usage.code, int) else 1
        except Exception as error:
            code = 1
            where = getattr(error, "__notes__", ())  # the program has logged it, and says where
            print(f"stormdesk: StormDesk could not start ({type(error).__name__}: {error}).", *where, file=errors)
    if code in (1, 2) and (cause := _COMPLAINT.split(errors.last)[-1].strip()):
        tell(cause)
    return code


def tell(words: str) -> None:
    """In a message box, and without Qt where Qt may be the very thing that failed."""
    platform = os.environ.get("QT_QPA_PLATFORM", "xcb")
    if sys.platform == "win32" and platform != "offscreen":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, words, _TITLE, 0x10010)  # an error, in the foreground
    elif platform != "offscreen" and not display.has_display():
        return
    elif not display.install_command(on_screen=platform.startswith("xcb")):
        _in_qt(words)
    elif box := next((each for each in _DESKTOP_BOXES if shutil.which(each[0])), None):
        subprocess.run([*box, words], check=False)


def _in_qt(words: str) -> None:
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    if QApplication.instance() is None:
        QApplication(["stormdesk"])
    box = QMessageBox(QMessageBox.Icon.Critical, _TITLE, words)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.exec()
