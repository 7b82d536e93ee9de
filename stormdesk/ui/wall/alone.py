"""The wall display run by itself, as `stormdesk wall` does."""

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import remembered
from stormdesk.system import machine
from stormdesk.ui.sharing.following import HubFollower
from stormdesk.ui.shell.awake import StayAwake
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.styling import styled_application
from stormdesk.ui.wall.window import Wall
from stormdesk.ui.widgets.theme import apply_style_sheet, apply_theme, look


class LoneWall(QObject):
    """A wall with no desk beside it. It opens the file read-only, so it cannot make an entry."""

    def __init__(self, path: Path, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__()
        self._path = path
        self._clock = clock
        self.session = Session(Desk(path, clock, read_only=True), self)
        self._opened_file = self._file_identity()
        self._routing = Routing(self.session, self)
        self.following = HubFollower(self.session, self)
        self.wall = Wall(self.session, self.following)
        self.wall.offer("Night or day colors", "F9", self._toggle_colors)
        self.wall.closed.connect(self._stop)
        self._awake = StayAwake(self.session, lambda: True, self)
        self._awake.failed.connect(_warn)
        self.timer = QTimer(self, interval=1000, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.tick)

    def tick(self) -> None:
        try:
            self._follow_file()
        except OSError:
            self.wall.fault = "the file has been moved, deleted or unplugged"
        except Refusal:
            self.wall.fault = "the file cannot be read, or is now another operation's"
        else:
            self.wall.fault = ""
            self._follow_hub()
        self.session.ticked.emit()

    def _file_identity(self) -> tuple[int, int]:
        """The device and inode of the file that the path now leads to."""
        status = self._path.stat()
        return status.st_dev, status.st_ino

    def _follow_file(self) -> None:
        """Take in new entries. A newer copy may replace the file, and the open one would then never change again."""
        identity = self._file_identity()
        if identity != self._opened_file:
            desk = Desk(self._path, self._clock, read_only=True)
            if desk.op.setup.id != self.session.op.setup.id:
                desk.close()
                raise Refusal("It is now another operation's file.")
            self.following.stop()
            self.session.adopt(desk)
            self._opened_file = identity
        self.session.desk.catch_up()

    def _follow_hub(self) -> None:
        """A desk on this computer may join or leave a hub while the wall is up."""
        hub = remembered.recall(self.session.op.setup.id)
        worker = self.following.worker
        if worker and not hub:
            self.following.leave()
        elif hub and (not worker or worker.url != hub.url):
            self.following.connect_to(hub.url)

    def _toggle_colors(self) -> None:
        apply_theme("day" if look.name == "night" else "night", look.em)
        self.wall.update()

    def _stop(self) -> None:
        self.timer.stop()
        self._awake.stop()
        self.following.stop()
        self._routing.stop()
        self.session.desk.close()


def _warn(words: str) -> None:
    """Warn whoever started the wall, since the room that reads it can do nothing about the trouble."""
    print(f"warning: {words}", file=sys.stderr, flush=True)


def run(path: Path, full_screen: bool) -> int:
    app = styled_application()
    apply_style_sheet()
    lone = LoneWall(path)
    lone.timer.start()
    if full_screen:
        lone.wall.showFullScreen()
    else:
        lone.wall.show()
    gc.freeze()
    return app.exec()
