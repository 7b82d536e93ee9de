"""Kill `stormdesk do` at random moments, and check that nothing it acknowledged is lost.

python benchmarks/kills.py [KILLS]
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from stormdesk.app import lifecycle
from stormdesk.desk import Desk
from stormdesk.storage.backup import retention
from stormdesk.storage.journal.verify import verify


def killed(path: Path, addresses: list[str], pick: random.Random, at_the_end: bool) -> int:
    """How many it acknowledged. `at_the_end` aims at the backup that follows the last answer."""
    (lines := path.with_name("lines.txt")).write_text("".join(f"call tree down @ {a} ; seen\n" for a in addresses))
    command = [sys.executable, "-m", "stormdesk", "do", str(path)]
    with lines.open() as typed, subprocess.Popen(command, stdin=typed, stdout=subprocess.PIPE) as process:
        answers = [process.stdout.readline() for _ in range(len(addresses) if at_the_end else pick.randint(1, 20))]
        time.sleep(pick.random() / (10 if at_the_end else 100))
        process.kill()
        answers += process.stdout.readlines()
    assert all(answer.startswith(b"ok") for answer in answers), answers
    return len(answers)


def main(kills: int, folder: Path) -> int:
    os.environ["STORMDESK_HOME"] = str(folder / "home")
    lifecycle.create(path := folder / "storm.stormdesk", zone="UTC")
    pick, acknowledged, lost, halves, faults, in_commit = random.Random(6), set(), set(), set(), 0, 0
    for attempt in range(kills):
        at_the_end = attempt % 5 == 4
        addresses = [f"{n} Attempt{attempt} Rd" for n in range(5 if at_the_end else 2000)]
        acknowledged.update(addresses[: killed(path, addresses, pick, at_the_end)])
        in_commit += Path(f"{path}-journal").exists()
        faults += len(verify(path).faults)
        with Desk(path) as desk:
            lost |= acknowledged - {call.address for call in desk.op.calls.values()}
            halves |= {call.id for call in desk.op.calls.values() if not call.notes}
    backups = retention.of_path(path)
    faults += sum(len(verify(each.path).faults) for each in backups)
    in_backup = len(list((folder / "home").rglob("*.partial")))
    print(f"{kills} kills: {in_commit} left a rollback journal, and {in_backup} an unfinished backup")
    print(f"{len(acknowledged):,} commands acknowledged, {len(lost)} lost, {len(halves)} half written")
    print(f"{faults} faults in the file and its {len(backups)} backups")
    return int(bool(lost or halves or faults))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 200, Path(scratch)))
