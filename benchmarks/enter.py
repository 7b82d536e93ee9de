"""Enter to saved and repainted, beside a floor taken in the same run.

    .venv/bin/python benchmarks/enter.py [CALLS ...] [--offscreen]

The floor is one bare SQLite commit, with the product's durability, plus the repaint of a bare QTableWidget with a row
for each call, in a window of the same size. Floor and product take turns, so a busy machine slows both alike. It exits
1 if the median of all commands is over twice the floor's, or that of any one is over three times. Undo, and a call
arriving from another station, may take four. Every rule is on.
"""

import argparse
import gc
import os
import sqlite3
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem
from storms import every_rule, made_up_storm

from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_theme

ROUNDS = 60
LIMIT, LIMIT_OF_ANY, LIMIT_OF_OTHERS = 2, 3, 4
OTHERS = ("undo", "arriving")


def settle() -> None:
    """Layouts come first and then paints, so it takes two passes."""
    QApplication.processEvents()
    QApplication.processEvents()


class Floor:
    def __init__(self, folder: Path, rows: list[tuple[str, ...]]) -> None:
        self.db = sqlite3.connect(folder / "floor.sqlite", isolation_level=None)
        self.db.executescript("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; CREATE TABLE entries (body BLOB)")
        self.table = QTableWidget(len(rows), len(rows[0]))
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells):
                self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.horizontalHeader().setDefaultSectionSize(170)
        self.table.resize(1280, 720)
        self.table.show()

    def take(self) -> float:
        start = perf_counter()
        self.db.execute("INSERT INTO entries VALUES (?)", (bytes(400),))
        self.table.viewport().update()
        settle()
        return perf_counter() - start


def enter(window: MainWindow, line: str) -> float:
    window.bar.line.setText(line)
    settle()
    start = perf_counter()
    QTest.keyClick(window.bar.line, Qt.Key.Key_Return)
    settle()
    taken = perf_counter() - start
    assert not window.bar.line.text(), window.bar.message.words
    return taken


def arriving(window: MainWindow, elsewhere: Desk, place: int) -> float:
    """From its being in the file, where the hub's worker puts it."""
    elsewhere.do(f"call tree down @ {place} Other Rd")
    start = perf_counter()
    window.session.tick()
    settle()
    return perf_counter() - start


def one_round(number: int, place: int) -> dict[str, str]:
    """A call's whole life. It is ranked to the top of the stack, so every row on screen moves."""
    return {
        "call": f"call wires down @ {place} Benchmark Rd ; across the road",
        "note": f"note {number} utility told",
        "priority": f"priority {number} high",
        "assign": f"assign E60 {number}",
        "done": f"done dispatch-script {number}",
        "enroute": "E60 enroute",
        "onscene": "E60 onscene",
        "working": f"working {number}",
        "notified": f"notified {number} electric eta 30",
        "control": f"control {number}",
        "clear": "E60 clear",
        "undo": "undo",
        "close": f"close {number}",
    }


def measure(calls: int, folder: Path) -> bool:
    window = MainWindow(Desk(made_up_storm(folder, calls, every_rule(folder))))
    window.startup.finish()
    op = window.session.op
    floor = Floor(
        folder, [(c.priority, c.number, "0:00", c.nature, c.address, c.reason, "E1") for c in op.calls.values()]
    )
    elsewhere = Desk(window.session.desk.path, author=Author("EOC", "Liaison"))
    window.show()
    window.timer.start()
    QTest.qWait(300)
    gc.freeze()
    floors, times = [], defaultdict(list)
    for place in range(1, ROUNDS + 1):
        for name, line in one_round(calls + 2 * place - 1, place).items():
            times[name].append(enter(window, line))
            floors.append(floor.take())
        times["arriving"].append(arriving(window, elsewhere, place))
    window.close()
    elsewhere.close()
    floor.table.close()
    floor.db.close()
    base = median(floors)
    print(f"\n{calls:,} calls, 60 units. Floor: median {base * 1000:.2f} ms")
    times["all"] = [each for name, some in times.items() if name not in OTHERS for each in some]
    for name, taken in times.items():
        middle, high = median(taken), quantiles(taken, n=20)[-1]
        print(f"  {name:9} median {middle * 1000:5.2f} ms  {middle / base:4.2f} x floor   95th {high * 1000:5.2f} ms")
    limits = {"all": LIMIT, **dict.fromkeys(OTHERS, LIMIT_OF_OTHERS)}
    return all(median(taken) <= limits.get(name, LIMIT_OF_ANY) * base for name, taken in times.items())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("calls", type=int, nargs="*", default=[2000, 20000])
    parser.add_argument("--offscreen", action="store_true", help="paint into memory, for a machine with no display")
    args = parser.parse_args()
    app = QApplication(["benchmark", *(["-platform", "offscreen"] if args.offscreen else [])])
    apply_theme("night", 15)
    print(f"Qt platform: {app.platformName()}")
    passed = []
    for calls in args.calls:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STORMDESK_HOME"] = folder
            passed.append(measure(calls, Path(folder)))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
