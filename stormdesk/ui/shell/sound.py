"""The sound for a life-safety duty that is overdue."""

import math
import shutil
import struct
import sys
import wave
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, Signal
from PySide6.QtWidgets import QApplication

from stormdesk.rules.duties.due import DueLine
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder
from stormdesk.ui.shell.session import Session

_GRACE = timedelta(seconds=10)  # time to send a unit to the High call that was just typed
_AGAIN = timedelta(minutes=1)
_PLAYERS = ("afplay", "pw-play", "paplay", "aplay")
_RATE = 22_050
_NOTES = (880, 660, 880)  # unlike a pager's two long tones


class Sounder(QObject):
    sounded = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.muted = False  # not remembered: a mute must not outlive the reason for it
        self.sounding = False
        self._heard: set[str] = set()
        self._last: datetime | None = None

    def heed(self, due: Sequence[DueLine]) -> None:
        """Once for each that falls overdue, and then every minute. In a Mayday the radio must be heard, so it sounds
        only to announce one that another station declared."""
        now, maydays = self._session.now(), self._session.op.maydays_in_force()
        late = {each.id for each in maydays} or {x.key for x in due if x.life_safety and x.first.due + _GRACE <= now}
        new, self._heard, self.sounding = late - self._heard, late, bool(late and not maydays)
        again = self.sounding and not (self._last and self._last <= now < self._last + _AGAIN)
        if (new or again) and not self.muted and not (maydays and self._session.acting):
            self._last = now
            self.sounded.emit()
            play()


def play() -> None:
    """Qt's sound module is too large to ship for one chime, so the system plays it."""
    if QApplication.platformName() in ("offscreen", "minimal"):
        return
    try:
        chime = _chime()
    except OSError:
        QApplication.beep()
        return
    if sys.platform == "win32":
        import winsound

        try:
            winsound.PlaySound(str(chime), winsound.SND_FILENAME | winsound.SND_ASYNC)
        except RuntimeError:  # no sound device, as when a headset is unplugged
            QApplication.beep()
    elif player := next(filter(None, map(shutil.which, _PLAYERS)), None):
        QProcess.startDetached(player, [str(chime)])
    else:
        QApplication.beep()


def _chime() -> Path:
    path = machine.home() / "overdue.wav"
    if not path.is_file():
        make_folder(path.parent)
        length = _RATE // 6
        samples = [
            round(20_000 * math.sin(math.pi * n / length) * math.sin(math.tau * pitch * n / _RATE))
            for pitch in _NOTES
            for n in range(length)
        ]
        with wave.open(str(path), "wb") as out:
            out.setparams((1, 2, _RATE, len(samples), "NONE", ""))
            out.writeframes(struct.pack(f"<{len(samples)}h", *samples))
    return path
