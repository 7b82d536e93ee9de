"""The wall with no desk beside it. Its hold on the file is read-only, so it cannot make an entry."""

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer

from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal
from stormdesk.storage.hub import remembered
from stormdesk.system import machine
from stormdesk.ui.sharing.following import Following
from stormdesk.ui.shell.awake import StayAwake
from stormdesk.ui.shell.routing import Routing
from stormdesk.ui.shell.session import Session
from stormdesk.ui.shell.styling import styled_application
from stormdesk.ui.wall.window import Wall
from stormdesk.ui.widgets.theme import apply_theme, look


class LoneWall(QObject):
    def __init__(self, path: Path, clock: machine.Clock = machine.system_clock) -> None:
        super().__init__()
        self._path, self._clock = path, clock
        self.session = Session(Desk(path, clock, read_only=True), self)
        self._file = self._identity()
        self._routing = Routing(self.session, self)
        self.following = Following(self.session, self)
        self.wall = Wall(self.session, self.following)
        self.wall.offer("Night or day colours", "F9", self._turn_colors)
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

    def _identity(self) -> tuple[int, int]:
        found = self._path.stat()
        return found.st_dev, found.st_ino

    def _follow_file(self) -> None:
        """A newer copy may be put in its place, and the one that is open would then never change again."""
        if (file := self._identity()) != self._file:
            desk = Desk(self._path, self._clock, read_only=True)
            if desk.op.setup.id != self.session.op.setup.id:
                desk.close()
                raise Refusal("It is now another operation's file.")
            self.following.stop()
            self.session.adopt(desk)
            self._file = file
        self.session.desk.catch_up()

    def _follow_hub(self) -> None:
        """A desk on this computer may join or leave a hub while the wall is up."""
        kept, worker = remembered.recall(self.session.op.setup.id), self.following.worker
        if worker and not kept:
            self.following.leave()
        elif kept and (not worker or worker.url != kept.url):
            self.following.connect_to(kept.url)

    def _turn_colors(self) -> None:
        apply_theme("day" if look.name == "night" else "night", look.em)
        self.wall.update()

    def _stop(self) -> None:
        self.timer.stop()
        self._awake.stop()
        self.following.stop()
        self._routing.stop()
        self.session.desk.close()


def _warn(words: str) -> None:
    """To whoever started it. The room that reads the wall can do nothing about it."""
    print(f"warning: {words}", file=sys.stderr, flush=True)


def run(path: Path, full_screen: bool) -> int:
    app = styled_application()
    lone = LoneWall(path)
    lone.timer.start()
    lone.wall.showFullScreen() if full_screen else lone.wall.show()
    gc.freeze()
    return app.exec()
