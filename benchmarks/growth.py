"""Importing and opening 20,000 calls, beside 2,000; and the memory of a window that holds them.

    .venv/bin/python benchmarks/growth.py

Each is the CPU time of a new process, from after its imports. It exits 1 if either takes over 12 times as long for
20,000 calls, or if the window, having shown every view, holds over 350 MB in any round.
"""

import os
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from time import process_time, sleep

import psutil
from enter import settle
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from storms import empty_storm, export_of, take_in

from stormdesk.desk import Desk
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.shell.import_hook import remove_import_hook
from stormdesk.ui.widgets.theme import apply_theme

SMALL, LARGE = 2000, 20000
ROUNDS = 3
GROWTH = 12
MOST_MB = 350


def importing(folder: Path, calls: int) -> float:
    source = export_of(folder / "export.csv", calls)
    with Desk(empty_storm(folder)) as desk:
        start = process_time()
        take_in(desk, source)
        return process_time() - start


def opening(path: Path) -> tuple[float, float, float]:
    """The time; then the megabytes on opening, and after every view has been in front and a backup made."""
    remove_import_hook()  # as the program does
    QApplication([])
    apply_theme("night", 15)
    start = process_time()
    (shell := Shell()).open(path)
    QTest.qWaitForWindowExposed(shell.window)
    settle()
    taken, opened = process_time() - start, megabytes()
    for name in shell.window.views.names:
        shell.window.views.turn_to(name)
        QTest.qWait(300)
    shell.window.services.backups.keeper.back_up_now()
    while shell.window.views.review.busy or shell.window.services.backups.keeper.busy:
        sleep(0.1)  # qWait would keep the interpreter from the job
        settle()
    return taken, opened, megabytes()


def megabytes() -> float:
    return psutil.Process().memory_info().rss / 1e6


def apart(job, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()


def main() -> int:
    times, memory = defaultdict(list), defaultdict(list)
    for _ in range(ROUNDS):
        for calls in (SMALL, LARGE):
            with tempfile.TemporaryDirectory() as folder:
                os.environ["STORMDESK_HOME"] = folder
                times["Import", calls].append(apart(importing, Path(folder), calls))
                taken, opened, used = apart(opening, Path(folder, "storm.stormdesk"))
                memory[calls].append((used, opened))
                times["Open", calls].append(taken)
    ratios = []
    for job in ("Import", "Open"):
        small, large = median(times[job, SMALL]), median(times[job, LARGE])
        ratios.append(large / small)
        print(f"{job:6} {SMALL:,} calls {small:5.2f} s   {LARGE:,} calls {large:5.2f} s   {large / small:.1f} x")
    for calls, rounds in memory.items():
        used, opened = max(rounds)
        print(f"The window with {calls:,} calls: {opened:.0f} MB, and {used:.0f} MB after showing every view")
    most_used, _ = max(memory[LARGE])
    return int(max(ratios) > GROWTH or most_used > MOST_MB)


if __name__ == "__main__":
    sys.exit(main())
