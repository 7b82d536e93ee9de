"""Many simulated nights, as tests/night plays a few. It has no limit on time, and exits 1 if a promise is broken.

    .venv/bin/python benchmarks/nights.py [COUNT] [--seed N] [--processes N]
    .venv/bin/python benchmarks/nights.py --replay SCRIPT

It carries on after a failure, and prints each cause once with a short script. tests/night/night.py explains the lines.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from stormdesk.commands import COMMANDS
from stormdesk.rules.duties.registry import RULES
from tests.night.machine import STEPS, Failure, Run, new_shelf, play_nights
from tests.night.night import replay
from tests.night.shorten import shorten, told

BATCH = 100  # nights; the batches have seeds of their own, so the number of processes changes nothing that is found


def play(count: int, seed: int, steps: int) -> Run:
    with new_shelf() as shelf:
        return play_nights(shelf, count, seed, steps)


def shortened(failure: Failure, replays: int) -> Failure:
    with new_shelf() as shelf:
        return shorten(shelf, failure, replays)


def play_all(args: argparse.Namespace) -> int:
    began, total = time.monotonic(), Run()
    with ProcessPoolExecutor(args.processes) as pool:
        batches = [
            pool.submit(play, min(BATCH, args.count - done), args.seed * 1_000_000 + done, args.steps)
            for done in range(0, args.count, BATCH)
        ]
        for batch in batches:
            run = batch.result()
            for failure in run.failures.values():
                failure.first_night += total.nights
                total.add_failure(failure)
            total.nights += run.nights
            total.lines += run.lines
            total.accepted += run.accepted
            total.refused += run.refused
            total.owed += run.owed
            print(
                f"{total.nights:,} nights, {len(total.failures)} causes, {time.monotonic() - began:.0f} s", flush=True
            )
        failures = [total.failures[key] for key in sorted(total.failures)]
        for failure in pool.map(shortened, failures, [args.shorten] * len(failures)):
            print(f"\n{told(failure)}", end="", flush=True)
    print(f"\n{total.lines:,} lines. Commands: {total.accepted.total():,} accepted, {total.refused.total():,} refused.")
    print(f"Never accepted: {', '.join(name for name in COMMANDS if not total.accepted[name]) or 'none'}")
    print(f"Never owed: {', '.join(name for name in RULES if not total.owed[name]) or 'none'}")
    print(f"Causes of broken promises: {len(failures)}" if failures else "Every promise held.")
    return int(bool(failures))


def play_again(path: Path) -> int:
    script = [line.strip() for line in path.read_text(encoding="utf-8").splitlines() if line.strip()]
    with new_shelf() as shelf:
        broken = replay(shelf, script)
    for each in broken:
        print(f"Line {each.line}: {each.promise}: {each.cause}\n  {each.detail}")
    if not broken:
        print("Every promise held.")
    return int(bool(broken))


def main() -> int:
    parser = argparse.ArgumentParser(description="Play simulated nights, and check the promises after every step.")
    parser.add_argument("count", type=int, nargs="?", default=2000, help="how many nights (2000)")
    parser.add_argument("--seed", type=int, default=1, help="the tests play seed 0")
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument("--steps", type=int, default=STEPS, help=f"in each night ({STEPS})")
    parser.add_argument("--shorten", type=int, default=80, metavar="REPLAYS", help="the most for one cause (80)")
    parser.add_argument("--replay", type=Path, metavar="SCRIPT", help="play one script that was printed")
    args = parser.parse_args()
    return play_again(args.replay) if args.replay else play_all(args)


if __name__ == "__main__":
    sys.exit(main())
