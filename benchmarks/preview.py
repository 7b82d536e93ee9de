"""A keystroke in the command bar, from the key to its preview painted, beside the entry floor taken in the same run.

    .venv/bin/python benchmarks/preview.py [--calls 2000] [--houses 500000] [--offscreen]

Every key of each line is typed into the real window, and the floor is that of enter.py. It exits 1 if the median of all
keystrokes is over the floor's, or that of any one line is over twice it. Every rule is on.
"""

import argparse
import os
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median
from time import perf_counter

from enter import HOUSES, Floor, address_of, begin, open_storm, print_times, settle
from PySide6.QtTest import QTest

from stormdesk.ui.shell.window import MainWindow

ROUNDS = 4
LIMIT, LIMIT_OF_ANY = 1, 2


def lines_of(round_number: int) -> dict[str, str]:
    """Each round has other words, so that none finds its answers in a cache. E1 to E50 are on calls."""
    address = address_of(round_number)
    busy, free, waiting = 10 + round_number, 51 + round_number, 101 + 2 * round_number
    return {
        "strict call": f"call wires down @ {address} ; across the road",
        "strict unit": f"assign E{free} {waiting}",
        "strict note": f"note {waiting} caller says the line is arcing",
        "radio call": f"tree on house {address_of(round_number + ROUNDS)} nobody hurt",
        "radio status": f"engine {busy} on location nothing showing",
        "by street": f"e{free} to quarry rd",
        "several": f"e{busy} clear, send to {waiting}",
        "call and send": f"pole fire {address_of(round_number + 2 * ROUNDS)} send e{free}",
        "question": f"is engine {busy} clear of that one yet?",
    }


def keystroke(window: MainWindow, letter: str) -> float:
    start = perf_counter()
    QTest.keyClicks(window.bar.line, letter)
    settle()
    return perf_counter() - start


def measure(calls: int, houses: int, folder: Path) -> bool:
    window = open_storm(folder, calls, houses)
    floor = Floor(folder, window)
    floors, times = [], defaultdict(list)
    for round_number in range(ROUNDS):
        for name, line in lines_of(round_number).items():
            for letter in line:
                times[name].append(keystroke(window, letter))
                floors.append(floor.take())
            preview = window.session.preview(line)
            assert preview.outcome or name in ("by street", "question"), preview.words
            window.bar.line.clear()
    window.close()
    floor.close()
    base = median(floors)
    print(f"\n{calls:,} calls, 60 units, {houses:,} address points. Floor: median {base * 1000:.2f} ms")
    times["all"] = [each for some in times.values() for each in some]
    print_times(times, base)
    print(f"  The slowest of {len(times['all']):,} keystrokes took {max(times['all']) * 1000:.0f} ms.")
    return median(times["all"]) <= LIMIT * base and all(median(some) <= LIMIT_OF_ANY * base for some in times.values())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--calls", type=int, default=2000)
    parser.add_argument("--houses", type=int, default=HOUSES)
    parser.add_argument("--offscreen", action="store_true", help="paint into memory, for a machine with no display")
    args = parser.parse_args()
    begin(args.offscreen)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORMDESK_HOME"] = folder
        return 0 if measure(args.calls, args.houses, Path(folder)) else 1


if __name__ == "__main__":
    sys.exit(main())
