"""The once-a-second tick, beside itself with fewer closed calls.

    .venv/bin/python benchmarks/tick.py [--offscreen]

Two windows hold the same 500 waiting and 50 active calls, with every rule on. One also has 20,000 closed calls. They
tick in turn, so a busy machine slows both alike. It exits 1 if the closed calls make the median a quarter longer.
"""

import csv
import gc
import os
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from time import perf_counter

from enter import settle
from PySide6.QtWidgets import QApplication
from storms import NATURES, every_rule, made_up_storm, take_in

from stormdesk.desk import Desk
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.widgets.theme import apply_theme

CLOSED = 20_000
TICKS = 400
LIMIT = 1.25


def window_with(closed: int, folder: Path) -> MainWindow:
    folder.mkdir()
    desk = Desk(made_up_storm(folder, 1050, every_rule(folder)))
    start = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=40)
    with (folder / "closed.csv").open("w", newline="") as out:
        table = csv.writer(out)
        table.writerow(("id", "received", "nature", "address", "unit", "dispatched", "onscene", "cleared"))
        for n in range(closed):
            times = [start + timedelta(seconds=4 * n + later) for later in (0, 60, 300, 900)]
            table.writerow((f"C{n}", times[0], NATURES[n % len(NATURES)], f"{n} Old Rd", f"E{n % 60 + 1}", *times[1:]))
    if closed:
        take_in(desk, folder / "closed.csv")
    desk.do("working 1050")
    window = MainWindow(desk)
    window.startup.finish()
    window.session.select_call(desk.op.numbered("1050")[0].id)
    window.show()
    return window


def main() -> int:
    app = QApplication(["benchmark", *(["-platform", "offscreen"] if "--offscreen" in sys.argv else [])])
    apply_theme("night", 15)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        windows = {closed: window_with(closed, Path(folder, str(closed))) for closed in (0, CLOSED)}
        times: dict[int, list[float]] = {closed: [] for closed in windows}
        settle()
        gc.freeze()
        for _ in range(TICKS):
            for closed, window in windows.items():
                start = perf_counter()
                window.session.tick()
                settle()
                times[closed].append(perf_counter() - start)
        for closed, window in windows.items():
            calls = window.session.op.calls.values()
            print(
                f"{sum(not call.open for call in calls):6,} closed calls: median {median(times[closed]) * 1000:.2f} ms"
            )
            window.close()
    ratio = median(times[CLOSED]) / median(times[0])
    print(f"Ratio {ratio:.2f} on {app.platformName()}")
    return int(ratio > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
