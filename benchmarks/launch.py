"""From starting the program to a board of 2,000 calls on the screen, beside a bare Qt window.

    .venv/bin/python benchmarks/launch.py

Each is a new process, timed from outside until its window has painted and its event loop is idle. They take turns. It
exits 1 if the median is over four times the bare window's.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from storms import made_up_storm

ROUNDS = 9
LIMIT = 4

# Both programs end in QApplication.exec, so that is where each is told to report.
WATCH = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

def look():
    if any(each.isVisible() and each.windowHandle().isExposed() for each in QApplication.topLevelWidgets()):
        QApplication.processEvents()
        os.write(1, b"up")
        os._exit(0)
    QTimer.singleShot(1, look)

loop = QApplication.exec
QApplication.exec = lambda *_: (look(), loop())
"""
BARE = "app = QApplication([]); window = QMainWindow(); window.resize(1280, 720); window.show(); app.exec()"
PRODUCT = "from stormdesk.cli.main import main; main()"


def launch(program: str, *arguments: object) -> float:
    start = perf_counter()
    with subprocess.Popen([sys.executable, "-c", WATCH + program, *map(str, arguments)], stdout=subprocess.PIPE) as run:
        assert run.stdout.read(2) == b"up", "the window did not open"
        return perf_counter() - start


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled already
        path = made_up_storm(Path(folder), 2000)
        times = [(launch(BARE), launch(PRODUCT, path)) for _ in range(ROUNDS + 1)][1:]
    bare, product = map(median, zip(*times, strict=True))
    print(f"Bare window {bare:.2f} s   2,000 calls {product:.2f} s   {product / bare:.1f} x")
    return int(product > LIMIT * bare)


if __name__ == "__main__":
    sys.exit(main())
