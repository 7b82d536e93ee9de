"""The benchmarks of speed and memory that have a limit, each beside its baseline. It needs a display, or `xvfb-run`.

    .venv/bin/python benchmarks/all.py [NAME ...]

It exits 1 if any misses its limit. `replan` needs STORMDESK_SAMPLES, and is passed over without it.
"""

import os
import subprocess
import sys
from pathlib import Path

NAMES = (
    "enter",
    "preview",
    "tick",
    "launch",
    "growth",
    "crowds",
    "addresses",
    "reports",
    "soak",
    "replan",
    "driving",
    "mailbox_pages",
    "alerts",
    "hub",
    "oversized",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"No such benchmark: {', '.join(unknown)}. There are: {', '.join(NAMES)}.")
    missed = []
    for name in names or [each for each in NAMES if each != "replan" or os.environ.get("STORMDESK_SAMPLES")]:
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, Path(__file__).with_name(f"{name}.py")]):
            missed.append(name)
    print(f"\nMissed: {', '.join(missed)}" if missed else "\nEvery limit is met.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
