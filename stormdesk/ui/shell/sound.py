"""The sound for a life-safety duty that is overdue."""

import math
import sys
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from stormdesk.rules.duties.lines import DueLine
from stormdesk.system import machine
from stormdesk.system.permissions import make_folder
from stormdesk.ui.shell.session import Session

_GRACE = timedelta(seconds=10)  # time to send a unit to the High call that was just typed
_REPEAT_AFTER = timedelta(minutes=1)
_PLAYERS = ("afplay", "pw-play", "paplay", "aplay")
_SAMPLES_A_SECOND = 22_050
_SAMPLES_A_NOTE = _SAMPLES_A_SECOND // 6
_LOUDNESS = 20_000  # of 32,767
_NOTES = (880, 660, 880)  # in hertz; three short notes cannot be taken for a pager's two long tones


class Sounder(QObject):
    """The alarm that decides when to play the chime."""

    sounded = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.muted = False  # not remembered: a mute must not outlive the reason for it
        self.sounding = False
        self._heard: set[str] = set()
        self._last_sounded: datetime | None = None

    def heed(self, due: Sequence[DueLine]) -> None:
        """Sound once for each life-safety duty that falls overdue, and then every minute.

        In a Mayday the radio must be heard, so the only sound is to announce a Mayday that another station declared.
        """
        now = self._session.now()
        maydays = self._session.op.maydays_in_force()
        if maydays:
            causes = {mayday.id for mayday in maydays}
        else:
            causes = {line.key for line in due if line.life_safety and line.first.due + _GRACE <= now}
        has_new_cause = bool(causes - self._heard)
        self._heard = causes
        self.sounding = bool(causes) and not maydays

        declared_here = bool(maydays) and self._session.acting
        if self.muted or declared_here:
            return
        if has_new_cause or (self.sounding and not self._sounded_lately(now)):
            self._last_sounded = now
            self.sounded.emit()
            play()

    def _sounded_lately(self, now: datetime) -> bool:
        if self._last_sounded is None:
            return False
        return self._last_sounded <= now < self._last_sounded + _REPEAT_AFTER


def play() -> None:
    """Have the system play the chime. Qt's sound module is too large to ship for one sound."""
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
    else:
        _play_with_a_program(chime)


def _play_with_a_program(chime: Path) -> None:
    import shutil

    from PySide6.QtCore import QProcess

    for name in _PLAYERS:
        player = shutil.which(name)
        if player:
            QProcess.startDetached(player, [str(chime)])
            return
    QApplication.beep()


def _chime() -> Path:
    """The chime's file, which is written the first time that it is needed."""
    import struct
    import wave

    path = machine.home() / "overdue.wav"
    if not path.is_file():
        make_folder(path.parent)
        samples = [_sample(pitch, index) for pitch in _NOTES for index in range(_SAMPLES_A_NOTE)]
        with wave.open(str(path), "wb") as out:
            out.setnchannels(1)
            out.setsampwidth(2)
            out.setframerate(_SAMPLES_A_SECOND)
            out.writeframes(struct.pack(f"<{len(samples)}h", *samples))
    return path


def _sample(pitch: int, index: int) -> int:
    fade = math.sin(math.pi * index / _SAMPLES_A_NOTE)  # in and out, so that a note does not click
    tone = math.sin(math.tau * pitch * index / _SAMPLES_A_SECOND)
    return round(_LOUDNESS * fade * tone)
