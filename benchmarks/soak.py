"""Seventy-two simulated hours in the window, beside the same entries with no window.

    .venv/bin/python benchmarks/soak.py

A call is worked every five minutes, the clock ticks every thirty seconds, and each hour every view comes to the front.
With no window, the desk keeps the same indexes, and each hour is backed up and reviewed on a thread: those hold a
second copy of the data for a moment, and the allocator keeps the room. Growth is measured from hour 24, when the caches
are full. Then come 24 more hours in which nothing is entered. It exits 1 if the window grows 5 MB more than the
data, grows 5 MB in the idle day, or gathers widgets.
"""

import gc
import os
import sys
import tempfile
from datetime import timedelta
from functools import partial
from pathlib import Path
from time import sleep

from enter import enter, settle
from growth import apart, megabytes
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication
from storms import NATURES, STREETS, empty_storm

from stormdesk.app.reporting.review_jobs import read_night
from stormdesk.desk import Desk
from stormdesk.storage.backup.copying import back_up
from stormdesk.system import machine
from stormdesk.ui.shell.jobs import Job
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_theme

WARM, HOURS, END = 24, 72, 96
CALLS_AN_HOUR, TICKS_A_STEP = 12, 2
SLACK_MB = 5


def steps(number: int) -> tuple[str, ...]:
    unit = f"E{number % 60 + 1}"
    call = f"call {NATURES[number % len(NATURES)]} @ {number} {STREETS[number % len(STREETS)]} ; seen from the road"
    return call, f"assign {unit} {number}", f"{unit} enroute", f"{unit} onscene", f"{unit} clear"


def show_every_view(window: MainWindow) -> None:
    for name in window.views.names[::-1]:
        window.views.turn_to(name)
        settle()
        while window.views.review.busy or window.services.backups.keeper.busy:
            sleep(0.02)
            settle()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def do_the_same_work(desk: Desk) -> None:
    _ = desk.board.stack, desk.board.repeats
    Job(lambda _: back_up(desk.path, desk.clock())).result()
    Job(lambda _: read_night(desk.path)).result()


def look_at_due(desk: Desk) -> None:
    desk.board.due.lines(desk.clock())


def soak(folder: Path, windowed: bool) -> tuple[float, float, int]:
    """The growth in megabytes, while busy and while idle; and in Qt objects."""
    QApplication([])
    apply_theme("night", 15)
    folder.mkdir()
    path, now, sizes = empty_storm(folder), [machine.system_clock() + timedelta(minutes=1)], []
    desk = Desk(path, lambda: now[0])
    window = None
    if windowed:
        window = MainWindow(desk)
        window.startup.finish()
        window.show()
        do = partial(enter, window)
        tick = window.session.tick
        do_the_hours_work = partial(show_every_view, window)
    else:
        do = desk.do
        tick = partial(look_at_due, desk)
        do_the_hours_work = partial(do_the_same_work, desk)
    for hour in range(1, END + 1):
        for number in range((hour - 1) * CALLS_AN_HOUR + 1, hour * CALLS_AN_HOUR + 1):
            for line in steps(number):
                if hour <= HOURS:
                    do(line)
                for _ in range(TICKS_A_STEP):
                    now[0] += timedelta(seconds=30)
                    tick()
                    settle()
        do_the_hours_work()
        if hour in (WARM, HOURS, END):
            gc.collect()
            sizes.append((megabytes(), len(window.findChildren(QObject)) if window else 0))
    return sizes[1][0] - sizes[0][0], sizes[2][0] - sizes[1][0], sizes[2][1] - sizes[0][1]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        data, *_ = apart(soak, Path(folder, "data"), False)
        window, idle, objects = apart(soak, Path(folder, "window"), True)
    print(f"From hour {WARM} to {HOURS}: the data grew {data:.1f} MB, and the window {window:.1f} MB")
    print(f"In an idle day after that: {idle:.1f} MB. Qt objects gained in all: {objects}")
    return int(max(window - data, idle) > SLACK_MB or objects > 0)


if __name__ == "__main__":
    sys.exit(main())
