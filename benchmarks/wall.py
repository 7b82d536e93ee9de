"""What the wall display costs at 1920 by 1080: a quiet second, and a second in which a call arrived."""

import statistics
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from PySide6.QtWidgets import QApplication
from storms import made_up_storm

from stormdesk.desk import Desk
from stormdesk.system.machine import system_clock
from stormdesk.ui.wall.alone import LoneWall
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme


def measure(calls: int, folder: Path) -> None:
    path, now = made_up_storm(folder, calls), [system_clock()]
    lone = LoneWall(path, lambda: now[0])
    lone.wall.resize(1920, 1080)
    lone.wall.show()
    QApplication.processEvents()

    def second() -> float:
        now[0] += timedelta(seconds=1)
        start = time.process_time()
        lone.tick()
        QApplication.processEvents()
        return (time.process_time() - start) * 1000

    quiet, busy = [second() for _ in range(60)], []
    with Desk(path) as desk:
        for n in range(1, 31):
            desk.do(f"call structure fire @ {n} Oak St")
            busy.append(second())
    lone.wall.close()
    print(f"{calls:,} calls: quiet {statistics.median(quiet):.1f} ms, with a new call {statistics.median(busy):.1f} ms")


if __name__ == "__main__":
    app = QApplication(["wall"])
    apply_theme("night", USUAL_SIZE)
    for size in map(int, sys.argv[1:] or (1000, 20_000)):
        with tempfile.TemporaryDirectory() as scratch:
            measure(size, Path(scratch))
