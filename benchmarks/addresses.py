"""Importing 500,000 address points, beside 50,000; and the memory of a window that imports them and places a call.

    .venv/bin/python benchmarks/addresses.py

The times are the CPU time of a new process, from after its imports. It exits 1 if the larger file takes over 12 times
as long, or if the window ever holds over 350 MB. The process that reads the file for the window is shown apart.
"""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import process_time, sleep

import psutil
from enter import settle
from growth import apart, megabytes
from houses import houses, import_houses, write_houses
from PySide6.QtWidgets import QApplication
from storms import empty_storm

from stormdesk.desk import Desk
from stormdesk.ui.shell.app import Shell
from stormdesk.ui.widgets.theme import apply_theme

SMALL, LARGE = 50_000, 500_000
ROUNDS = 3
GROWTH = 12
MOST_MB = 350


def importing(source: Path) -> float:
    with tempfile.TemporaryDirectory() as folder, Desk(empty_storm(Path(folder))) as desk:
        start = process_time()
        import_houses(desk, source)
        return process_time() - start


def in_the_window(source: Path) -> tuple[float, float]:
    """The most megabytes that the window held, and that the process which read the file did."""
    QApplication([])
    apply_theme("night", 15)
    shell = Shell()
    shell.open(empty_storm(source.parent))
    settle()
    dialog = shell.window.services.files.import_("addresses", source)
    window = helper = 0.0
    for step in (lambda: None, dialog.take.click):
        step()
        while dialog.jobs.busy:
            sleep(0.02)
            settle()
            window = max(window, megabytes())
            with suppress(psutil.Error):
                helper = max(helper, sum(each.memory_info().rss for each in psutil.Process().children()) / 1e6)

    number, direction, name, kind, town, *_ = next(houses(1))
    session = shell.window.session
    session.do(f"call wires down @ {number} {direction} {name} {kind}, {town}")
    settle()
    if not session.op.numbered("1")[0].point:
        sys.exit("The call was not placed.")
    return max(window, megabytes()), helper


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        sources = {count: write_houses(Path(folder, f"{count}.csv"), count) for count in (SMALL, LARGE)}
        rounds = [[apart(importing, source) for source in sources.values()] for _ in range(ROUNDS)]
        window, helper = apart(in_the_window, sources[LARGE])
    small, large = map(median, zip(*rounds, strict=True))
    print(f"Import {SMALL:,} points {small:5.2f} s   {LARGE:,} points {large:5.2f} s   {large / small:.1f} x")
    print(f"The window with {LARGE:,} points: at most {window:.0f} MB. Reading them, apart: {helper:.0f} MB")
    return int(large / small > GROWTH or window > MOST_MB)


if __name__ == "__main__":
    sys.exit(main())
