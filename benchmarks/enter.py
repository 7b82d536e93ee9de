"""Enter to saved and repainted, beside a floor taken in the same run.

    .venv/bin/python benchmarks/enter.py [CALLS ...] [--houses 500000] [--offscreen]

The floor is one bare SQLite commit, with the product's durability, plus the repaint of a bare QTableWidget with a row
for each call, in a window of the same size. Floor and product take turns, so a busy machine slows both alike. It exits
1 if the median of all commands is over twice the floor's, or that of any one is over three times. Undo, and a call
arriving from another station, may take four. Every rule is on, and every call that is typed is placed from the
address points. The radio lines must also be within twice the floor by themselves.
"""

import argparse
import gc
import os
import sqlite3
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

from houses import houses, load_houses
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem
from storms import every_rule, made_up_storm

from stormdesk.desk import Desk
from stormdesk.model.entry import Author
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_theme

ROUNDS = 60
HOUSES = 500_000
LIMIT, LIMIT_OF_ANY, LIMIT_OF_OTHERS = 2, 3, 4
OTHERS = ("undo", "arriving")


def settle() -> None:
    """Layouts come first and then paints, so it takes two passes."""
    QApplication.processEvents()
    QApplication.processEvents()


class Floor:
    """A bare commit and a bare table, with a row for each of the window's calls."""

    def __init__(self, folder: Path, window: MainWindow) -> None:
        calls = window.session.op.calls.values()
        rows = [(call.priority, call.number, "0:00", call.nature, call.address, call.reason, "E1") for call in calls]
        self.db = sqlite3.connect(folder / "floor.sqlite", isolation_level=None)
        self.db.executescript("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; CREATE TABLE entries (body BLOB)")
        self.table = QTableWidget(len(rows), len(rows[0]))
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells):
                self.table.setItem(row, column, QTableWidgetItem(text))
        self.table.horizontalHeader().setDefaultSectionSize(170)
        self.table.resize(1280, 720)
        self.table.show()
        QTest.qWait(300)
        gc.freeze()

    def take(self) -> float:
        start = perf_counter()
        self.db.execute("INSERT INTO entries VALUES (?)", (bytes(400),))
        self.table.viewport().update()
        settle()
        return perf_counter() - start

    def close(self) -> None:
        self.table.close()
        self.db.close()


def begin(offscreen: bool) -> None:
    app = QApplication(["benchmark", *(["-platform", "offscreen"] if offscreen else [])])
    apply_theme("night", 15)
    print(f"Qt platform: {app.platformName()}")


def import_houses(path: Path, how_many: int) -> None:
    with Desk(path) as desk:
        load_houses(desk, how_many)


def open_storm(folder: Path, calls: int, how_many_houses: int) -> MainWindow:
    """The houses are imported by another process, as the window has it done, so this one is not left bloated."""
    path = made_up_storm(folder, calls, every_rule(folder))
    if how_many_houses:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            pool.submit(import_houses, path, how_many_houses).result()
    window = MainWindow(Desk(path))
    window.startup.finish()
    window.show()
    window.timer.start()
    return window


@cache
def _addresses() -> list[str]:
    """One house on each street of the first two towns."""
    return [" ".join(filter(None, row[:4])) + f", {row[4]}" for row in list(houses(40_000))[57::200]]


def address_of(place: int) -> str:
    return _addresses()[place]


def print_times(times: dict[str, list[float]], base: float) -> None:
    for name, taken in times.items():
        middle, high = median(taken), quantiles(taken, n=20)[-1]
        print(f"  {name:13} median {middle * 1000:5.2f} ms  {middle / base:4.2f} x floor   95th {high * 1000:5.2f} ms")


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
        "call": f"call wires down @ {address_of(place)} ; across the road",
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


def radio_round(number: int, place: int) -> dict[str, str]:
    """Another call's whole life, as it is said on the radio."""
    return {
        "radio call": f"tree on house {address_of(ROUNDS + place)} nobody hurt",
        "radio several": f"engine 59 responding to {number}",
        "radio status": "e59 on location nothing showing",
        "radio note": f"{number} crew is cutting it up",
        "radio clear": "eng 59 clear tree removed",
    }


def measure(calls: int, how_many_houses: int, folder: Path) -> bool:
    window = open_storm(folder, calls, how_many_houses)
    ledger = window.session.op.ledger
    elsewhere = Desk(window.session.desk.path, author=Author("EOC", "Liaison"))
    floor = Floor(folder, window)
    floors, times = [], defaultdict(list)
    for place in range(1, ROUNDS + 1):
        for lines_of in (one_round, radio_round):
            for name, line in lines_of(ledger.highest_number + 1, place).items():
                times[name].append(enter(window, line))
                floors.append(floor.take())
        times["arriving"].append(arriving(window, elsewhere, place))
    window.close()
    elsewhere.close()
    floor.close()
    base = median(floors)
    print(f"\n{calls:,} calls, 60 units, {how_many_houses:,} address points. Floor: median {base * 1000:.2f} ms")
    entered = {name: some for name, some in times.items() if name not in OTHERS}
    times["all radio"] = [each for name, some in entered.items() if name.startswith("radio") for each in some]
    times["all"] = [each for some in entered.values() for each in some]
    print_times(times, base)
    limits = {"all": LIMIT, "all radio": LIMIT, **dict.fromkeys(OTHERS, LIMIT_OF_OTHERS)}
    return all(median(taken) <= limits.get(name, LIMIT_OF_ANY) * base for name, taken in times.items())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("calls", type=int, nargs="*", default=[2000, 20000])
    parser.add_argument("--houses", type=int, default=HOUSES)
    parser.add_argument("--offscreen", action="store_true", help="paint into memory, for a machine with no display")
    args = parser.parse_args()
    begin(args.offscreen)
    passed = []
    for calls in args.calls:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STORMDESK_HOME"] = folder
            passed.append(measure(calls, args.houses, Path(folder)))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
