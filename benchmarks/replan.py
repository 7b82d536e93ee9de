"""A re-plan after a road closure in Columbus, beside one bare Dijkstra taken in the same run.

    STORMDESK_SAMPLES=DIR .venv/bin/python benchmarks/replan.py [--offscreen]

The floor is networkx's single-source Dijkstra over the uncontracted road graph. A re-plan is the whole of closing a
road on the best route: the commit, new drive times, rings, plan and duties. It exits 1 if its median is over twice the
floor's. It then times keystrokes in the window, while it is idle and while it re-plans.
"""

import gc
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from time import perf_counter

import networkx
from bare_roads import nearest, uncontracted
from enter import settle
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from stormdesk.app import lifecycle
from stormdesk.app.importing.files import Source, import_list, import_roads
from stormdesk.desk import Desk
from stormdesk.importers.roads.files import read_roads
from stormdesk.importers.tables.files import read_table
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_theme

SCENE = (40.00606, -83.00924)
ROUNDS = 15
LIMIT = 2


def columbus(samples: Path, folder: Path) -> Desk:
    lifecycle.create(folder / "columbus.stormdesk", zone="America/New_York")
    desk = Desk(folder / "columbus.stormdesk")
    source = Source("hospitals", read_table(samples / "hospitals" / "hifld-2022.csv"))
    import_list(desk, source, source.listed())
    import_roads(desk, read_roads(samples / "roads" / "columbus.osm.pbf"))
    for line in (f"mci 140 bus crash @ {SCENE[0]}, {SCENE[1]}", "count 20 40 80", "ring"):
        desk.do(line)
    return desk


def closures(desk: Desk) -> Iterator[str]:
    """Each is on the best route to one of the three nearest hospitals, given those closed before it."""
    for place in range(ROUNDS):
        [situation] = desk.board.casualties.situations.values()
        reachable = [each for each in situation.outlook.rings if not each.cut_off]
        route = situation.outlook.drives[reachable[place % 3].hospital.id].route()
        yield "road close {:.6f}, {:.6f}".format(*route[len(route) // 2])


def against_the_floor(desk: Desk, samples: Path) -> float:
    graph = uncontracted(samples / "roads" / "columbus.osm.pbf")
    start, floors, times = nearest(graph, SCENE), [], []
    gc.freeze()
    for line in closures(desk):
        began = perf_counter()
        desk.do(line)
        desk.board.due.lines(desk.clock())
        times.append(perf_counter() - began)
        began = perf_counter()
        networkx.single_source_dijkstra_path_length(graph, start)
        floors.append(perf_counter() - began)
    ratio = median(times) / median(floors)
    print(f"Floor {median(floors) * 1000:.0f} ms; re-plan {median(times) * 1000:.0f} ms: {ratio:.2f} x floor")
    for _ in times:
        desk.do("undo")
    return ratio


def keystroke(window: MainWindow) -> float:
    began = perf_counter()
    QTest.keyClicks(window.bar.line, "x")
    settle()
    return perf_counter() - began


def in_the_window(desk: Desk) -> None:
    window = MainWindow(desk)
    window.startup.finish()
    window.show()
    window.views.turn_to("Casualties")
    QTest.qWait(3000)
    idle, busy = [], []
    for line in closures(desk):
        window.bar.line.setText("log ")
        idle += [keystroke(window) for _ in range(10)]
        window.session.do(line)
        settle()
        while window.routing.busy:
            busy.append(keystroke(window))
            QTest.qWait(2)
    for name, taken in (("idle", idle), ("re-planning", busy)):
        print(f"Keystroke to repainted, {name}: median {median(taken) * 1000:.1f} ms, worst {max(taken) * 1000:.0f} ms")
    window.bar.line.clear()
    window.close()


def main() -> int:
    samples = Path(os.environ.get("STORMDESK_SAMPLES") or sys.exit(__doc__))
    app = QApplication(["benchmark", *(["-platform", "offscreen"] if "--offscreen" in sys.argv else [])])
    apply_theme("night", 15)
    print(f"Qt platform: {app.platformName()}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        desk = columbus(samples, Path(folder))
        ratio = against_the_floor(desk, samples)
        in_the_window(desk)
    return int(ratio > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
