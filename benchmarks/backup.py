"""What a backup costs a large operation, and a command that is saved meanwhile.

python benchmarks/backup.py [CALLS]
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from threading import Thread

from storms import made_up_storm

from stormdesk.desk import Desk
from stormdesk.storage.backup.copying import back_up
from stormdesk.ui.shell.jobs import SWITCH_SECONDS


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def saves(desk: Desk, wanted: Callable[[int], bool]) -> str:
    times: list[float] = []
    while wanted(len(times)):
        times.append(timed(lambda: desk.do("log roll call")))
        time.sleep(0.2)
    return f"median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms, of {len(times)}"


def main(calls: int, folder: Path) -> None:
    os.environ["STORMDESK_HOME"] = str(folder / "home")
    sys.setswitchinterval(SWITCH_SECONDS)
    with Desk(path := made_up_storm(folder, calls)) as desk:

        def backup() -> None:
            back_up(path, desk.clock())

        print(f"{len(desk.op.ledger.entries):,} entries, {path.stat().st_size / 1e6:.0f} MB")
        print(f"Examining it before the first write: {timed(desk.journal.require_sound):.0f} ms")
        print(f"A backup: {timed(backup):.0f} ms; finding that none is needed: {timed(backup):.0f} ms")
        print(f"A save: {saves(desk, lambda done: done < 20)}")
        (thread := Thread(target=lambda: [backup() for _ in range(4)])).start()
        print(f"A save during backups: {saves(desk, lambda _: thread.is_alive())}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 20_000, Path(scratch))
