"""How long the map keeps a keystroke waiting, with 2,000 open calls, 60 units and a county's address points.

    .venv/bin/python benchmarks/drawing.py [HOUSES]

Each figure is the longest turn of the event loop in CPU time, beside that of a slice of the ground. It has no limit.
"""

import gc
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from houses import SOUTHWEST, load_houses
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QApplication
from storms import made_up_storm

from stormdesk.desk import Desk
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import USUAL_SIZE, apply_theme

CALLS = 4000  # Half of them are open.
SLICE_MS = 8
TRIES = 7


def turns_until_drawn(window: MainWindow) -> list[float]:
    """The milliseconds of each turn. A finished picture is painted in one turn, and asks for the next in another."""
    turns = []
    quiet = 0
    while quiet < 3:
        start = time.thread_time()
        QApplication.processEvents()
        turns.append((time.thread_time() - start) * 1000)
        quiet = 0 if window.views.map.busy else quiet + 1
        time.sleep(0.001)
    return turns


def report(name: str, window: MainWindow, act: Callable[[int], object], tries: int = TRIES) -> None:
    longest = []
    whole = []
    for attempt in range(tries):
        act(attempt)
        turns = turns_until_drawn(window)
        longest.append(max(turns))
        whole.append(sum(turns))
    pause = statistics.median(longest)
    print(f"{name}: {pause:.0f} ms, or {pause / SLICE_MS:.1f} slices; {statistics.median(whole):.0f} ms in all")


def measure(houses: int, folder: Path) -> None:
    path = made_up_storm(folder, CALLS)
    with Desk(path) as desk:
        load_houses(desk, houses)
    window = MainWindow(Desk(path))
    window.startup.finish()
    window.resize(1280, 720)
    window.show()
    QApplication.processEvents()
    gc.freeze()  # as the program does once its window is open
    session = window.session
    canvas = window.views.map.canvas
    calls = [call.id for call in session.op.calls.values() if call.open]

    def pan(attempt: int) -> None:
        canvas.look_at(canvas.camera.panned(QPointF(20 * (-1) ** attempt, 0)))

    window.views.go("Map")
    report("Sketching the streets", window, lambda _: None, tries=1)
    report("A step of panning, over the calls", window, pan)
    report("Selecting a call", window, lambda attempt: session.select_call(calls[attempt]))
    report("Taking a call", window, lambda attempt: session.do(f"call tree down @ 41.10{attempt}, -87.9"))
    report("A letter of a search", window, lambda attempt: window.views.map.find("40 Alder St"[: attempt + 5]))
    south, west = SOUTHWEST
    canvas.look_at(canvas.camera.fitted([SOUTHWEST, (south + 0.5, west + 0.5)]))
    report("A step of panning, over every street", window, pan)
    window.close()


if __name__ == "__main__":
    app = QApplication(["drawing"])
    apply_theme("night", USUAL_SIZE)
    with tempfile.TemporaryDirectory() as scratch:
        measure(int(sys.argv[1]) if sys.argv[1:] else 500_000, Path(scratch))
