"""From starting the program to a board that takes typing, and to a first call saved, beside a bare Qt window.

    .venv/bin/python benchmarks/launch.py [CALLS ...]

Each is a new process, timed from outside. They take turns.

- Bare: an empty QMainWindow has been painted.
- Drawn: the stack and the Due list have been painted with rows in them, and so has the bar with a letter typed in it.
- Saved: the rest of a new call has then been typed and entered, and is in the file.

The product is started twice on each copy of the file. The first time, this computer has never had the operation open,
and works everything out. The second time it has a snapshot, which is a call behind, as it would be after a crash. The
limits are for the second.

It exits 1 if a median, as a multiple of the bare window's, is over its limit.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from statistics import median
from time import perf_counter

from storms import made_up_storm

ROUNDS = {2000: 21, 20000: 5}
# Format 1's release took 35 times the bare window to draw 20,000 calls, and the limit is half of that.
LIMITS = {2000: {"drawn": 4, "saved": 7}, 20000: {"drawn": 17.5}}

# Both programs end in QApplication.exec, so that is where each is made to report.
WATCH = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

def look():
    windows = [each for each in QApplication.topLevelWidgets() if each.isVisible() and each.windowHandle().isExposed()]
    if windows:
        QApplication.processEvents()
        try:
            use(windows[0])
        except Exception:
            __import__("traceback").print_exc()
        os._exit(0)
    QTimer.singleShot(1, look)

loop = QApplication.exec
QApplication.exec = lambda *_: (look(), loop())
"""
BARE = """
def use(window):
    os.write(1, b".")

app = QApplication([])
window = QMainWindow()
window.resize(1280, 720)
window.show()
app.exec()
"""
PRODUCT = """
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent

def press(window, key, text=""):
    event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
    QApplication.sendEvent(window.focusWidget(), event)

def use(window):
    for rows in (window.views.storm.stack.calls, window.due.duties):
        assert rows.isVisible() and rows.model().rowCount()
    press(window, 0, "c")
    window.bar.line.repaint()
    assert window.bar.line.text() == "c"
    os.write(1, b".")
    for letter in "all wires down @ 12 Oak St":
        press(window, 0, letter)
    press(window, Qt.Key.Key_Return)
    os.write(1, b".")

from stormdesk.cli.main import main
main()
"""


def launch(program: str, marks: int, *arguments: object) -> list[float]:
    """The seconds from the start to each mark that the program writes."""
    command = [sys.executable, "-c", WATCH + program, *map(str, arguments)]
    times = []
    start = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as run:
        for _ in range(marks):
            assert run.stdout.read(1) == b".", "the window did not open"
            times.append(perf_counter() - start)
    return times


def calls_in(path: Path) -> int:
    with closing(sqlite3.connect(path)) as db:
        return db.execute("""SELECT count(*) FROM entries WHERE instr(body, '"kind":"call.taken"')""").fetchone()[0]


def one_round(original: Path, calls: int) -> list[float]:
    """The seconds to the bare window; then to drawn and to saved, the first time and again."""
    with tempfile.TemporaryDirectory() as home:
        os.environ["STORMDESK_HOME"] = home
        path = Path(shutil.copy(original, home))
        with path.open("rb+") as copy:
            os.fsync(copy.fileno())  # or the first commit would wait for the whole copy to reach the disk
        first = launch(PRODUCT, 2, path)
        bare = launch(BARE, 1)
        again = launch(PRODUCT, 2, path)
        assert calls_in(path) == calls + 2, "a call was not saved"
    return bare + first + again


def main(sizes: list[int]) -> int:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled already
    missed = False
    for calls in sizes or ROUNDS:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["STORMDESK_HOME"] = folder
            original = made_up_storm(Path(folder), calls)
            one_round(original, calls)  # this one compiles the modules
            rounds = [one_round(original, calls) for _ in range(ROUNDS.get(calls, 5))]
        bare, first_drawn, first_saved, drawn, saved = map(median, zip(*rounds, strict=True))
        print(f"{calls:,} calls. The bare window took {bare:.2f} s.")
        print(f"  First time:  drawn {against(first_drawn, bare)}   saved {against(first_saved, bare)}")
        print(f"  Again:       drawn {against(drawn, bare)}   saved {against(saved, bare)}", flush=True)
        limits = LIMITS.get(calls, {})
        for name, seconds in (("drawn", drawn), ("saved", saved)):
            if name in limits and seconds > limits[name] * bare:
                missed = True
    return int(missed)


def against(seconds: float, bare: float) -> str:
    return f"{seconds:5.2f} s, {seconds / bare:4.1f} x"


if __name__ == "__main__":
    sys.exit(main([int(size) for size in sys.argv[1:]]))
