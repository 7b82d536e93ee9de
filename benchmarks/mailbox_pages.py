"""From a page's reaching the mailbox to its row in the window, at 100 pages in a minute.

    .venv/bin/python benchmarks/mailbox_pages.py [--pages 100] [--offscreen]

A real IMAP server runs on loopback, in a process of its own. The window has 1,000 calls, with every rule on. A note is
typed as often as a page comes, both before the mailbox is set up and while it is read. It exits 1 if any page takes
over 2 seconds, is lost or is doubled, or if the mailbox makes the median Enter over half as long again.
"""

import argparse
import os
import random
import sys
import tempfile
import time
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from enter import begin, enter, open_storm, settle
from PySide6.QtCore import QEventLoop, QTimer
from storms import NATURES

from stormdesk.app.sources.entering import entered
from stormdesk.app.sources.settings import save_source
from stormdesk.model.sources.facts import MAILBOX, SourceSettings
from stormdesk.ui.shell.window import MainWindow
from stormdesk.ui.storm.calls.lists import StackBox
from tests.servers.imap import DISPATCH, PASSWORD, ImapServer, message

CALLS = 1000
SECONDS_A_PAGE = 0.6
LIMIT_SECONDS = 2
LIMIT_OF_ENTER = 1.5
NOTES_BEFORE = 15
STREET = "PAGE RD"


def dispatch(pipe: Connection, pages: int) -> None:
    """The other process. It gives the mailbox's address, and then the time at which each page reached it."""
    pick = random.Random(pages)
    moments = sorted(pick.uniform(0, pages * SECONDS_A_PAGE) for _ in range(pages))  # Calls come in bunches.
    with ImapServer() as server:
        pipe.send(server.url)
        pipe.recv()
        start = time.time()
        reached = {}
        for number, moment in enumerate(moments, 1):
            page = message(f"CALL: {pick.choice(NATURES).upper()}\nADDR: {number} {STREET}\nID: 26-{number:06}")
            time.sleep(max(start + moment - time.time(), 0))
            reached[number] = time.time()
            server.deliver(page)
        pipe.send(reached)
        pipe.recv()


def run_for(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def type_notes(window: MainWindow, how_many: int) -> list[float]:
    taken = []
    for _ in range(how_many):
        run_for(SECONDS_A_PAGE)
        taken.append(enter(window, f"note {CALLS} crew is still working"))
    return taken


class Onlooker:
    """Notes when each page's row is first in the stack, once the window has been painted."""

    def __init__(self, window: MainWindow) -> None:
        self.seen: dict[int, float] = {}
        self._session = window.session
        self._rows = window.findChild(StackBox).calls.rows
        self._rows.rowsInserted.connect(self._look_soon)
        self._rows.modelReset.connect(self._look_soon)

    def paged_calls(self) -> list[tuple[int, str]]:
        """The page's number and the call's id, for each call that came from a page."""
        calls = [call for call in self._session.op.calls.values() if call.address.upper().endswith(STREET)]
        return [(int(call.address.split()[0]), call.id) for call in calls]

    def _look_soon(self) -> None:
        QTimer.singleShot(0, self._look)

    def _look(self) -> None:
        settle()
        for number, call in self.paged_calls():
            if number not in self.seen and self._rows.order.place_of(call) is not None:
                self.seen[number] = time.time()


def read_mailbox(window: MainWindow, url: str) -> None:
    typed = SourceSettings("", MAILBOX, "", url, senders=(DISPATCH,))
    source = entered(window.session.op, typed, password=PASSWORD)
    source.keep_secrets()
    save_source(window.session.desk, source.settings)


def measure(window: MainWindow, pipe: Connection, pages: int) -> bool:
    url = pipe.recv()
    alone = median(type_notes(window, NOTES_BEFORE))
    onlooker = Onlooker(window)
    read_mailbox(window, url)
    run_for(3)
    pipe.send("begin")
    beside = median(type_notes(window, pages))
    run_for(2 * LIMIT_SECONDS)
    reached = pipe.recv()

    delays = [onlooker.seen[number] - reached[number] for number in onlooker.seen]
    lost = pages - len(delays)
    doubled = len(onlooker.paged_calls()) - len(delays)
    print(f"{pages} pages: {lost} lost, {doubled} doubled")
    if delays:
        print(f"From the mailbox to the board: median {median(delays):.2f} s, longest {max(delays):.2f} s")
    print(f"Enter: median {alone * 1000:.1f} ms alone, {beside * 1000:.1f} ms beside it. Ratio {beside / alone:.2f}")
    return not lost and not doubled and max(delays) <= LIMIT_SECONDS and beside / alone <= LIMIT_OF_ENTER


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pages", type=int, default=100)
    parser.add_argument("--offscreen", action="store_true")
    args = parser.parse_args()
    os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"  # The password must not reach a real one.
    ours, theirs = get_context("spawn").Pipe()
    server = get_context("spawn").Process(target=dispatch, args=(theirs, args.pages), daemon=True)
    server.start()
    begin(args.offscreen)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        window = open_storm(Path(folder), CALLS, 0)
        met = measure(window, ours, args.pages)
        window.close()
    ours.send("end")
    server.join()
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
