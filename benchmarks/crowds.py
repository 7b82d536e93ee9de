"""Many entries about one thing, beside a tenth as many.

    .venv/bin/python benchmarks/crowds.py

Each is the CPU time of one run of the program. It exits 1 if ten times as many take over 12 times as long.
"""

import os
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import psutil

GROWTH = 12


def run(*arguments: object, lines: list[str] | None = None) -> float:
    before = psutil.Process().cpu_times()
    command = [sys.executable, "-m", "stormdesk", *map(str, arguments)]
    subprocess.run(command, input="\n".join(lines or []), text=True, check=True, capture_output=True)
    after = psutil.Process().cpu_times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def calls_at_one_address(path: Path, how_many: int) -> float:
    start = datetime.now().replace(microsecond=0) - timedelta(days=1)
    rows = [f"F{place},{start + timedelta(seconds=place)},tree down,12 Oak St" for place in range(how_many)]
    export = path.with_suffix(".csv")
    export.write_text("\n".join(["id,received,nature,address", *rows]))
    return run("import", "calls", path, export)


def notes_on_one_call(path: Path, how_many: int) -> float:
    notes = [f"note 1 update {place} from the caller" for place in range(how_many)]
    return run("do", path, lines=["unit E1", "call tree down @ 12 Oak St", "assign E1 1", *notes])


def patients_at_one_incident(path: Path, how_many: int) -> float:
    patients = [f"patient red T{place}" for place in range(how_many)]
    return run("do", path, lines=[f"mci {how_many} bus crash @ 41.0, -88.0", *patients])


def main() -> int:
    ratios = []
    for job, most in ((calls_at_one_address, 1000), (notes_on_one_call, 5000), (patients_at_one_incident, 1000)):
        entering, showing = [], []
        for how_many in (most // 10, most):
            with tempfile.TemporaryDirectory() as folder:
                os.environ["STORMDESK_HOME"] = folder
                path = Path(folder, "storm.stormdesk")
                run("new", path, "--zone", "America/Chicago")
                entering.append(job(path, how_many))
                showing.append(run("show", "calls", path, "--json") + run("show", "due", path, "--json"))
        for step, (few, many) in (("Enter", entering), ("Show", showing)):
            ratios.append(many / few)
            what = f"{step} {most:,} {job.__name__.replace('_', ' ')}"
            print(f"{what:38} {many:5.2f} s   a tenth {few:5.2f} s   {many / few:4.1f} x")
    return int(max(ratios) > GROWTH)


if __name__ == "__main__":
    sys.exit(main())
