"""A made-up storm of any size, the same on every run."""

import csv
import random
from datetime import UTC, datetime, timedelta
from pathlib import Path

from stormdesk.app import lifecycle
from stormdesk.app.importing.files import Source, import_calls
from stormdesk.desk import Desk
from stormdesk.importers.tables.files import read_table
from stormdesk.rules.duties.registry import RULES
from stormdesk.system.collector import collector_paused

NATURES = ("wires down", "tree down", "fire alarm", "water in basement", "pole fire", "smoke investigation", "CO alarm")
STREETS = ("Oak St", "Elm Ave", "Mill Rd", "Quarry Rd", "Heron Ct", "Depot St", "Ferry St", "Alder Pl", "Teasel Row")


def export_of(path: Path, calls: int) -> Path:
    """Over twelve hours. Half the calls wait, fifty are being worked, and the rest are closed."""
    pick = random.Random(calls)
    start = datetime.now(UTC).replace(microsecond=0) - timedelta(hours=13)
    with path.open("w", newline="") as out:
        table = csv.writer(out)
        table.writerow(("id", "received", "nature", "address", "lat", "lon", "notes", "unit", "dispatched", "cleared"))
        for place in range(calls):
            at = start + timedelta(seconds=place * 43200 // calls)
            where = f"{pick.randrange(1, 9000)} {pick.choice(STREETS)}", 41 + pick.random() / 3, -88 + pick.random() / 3
            response: tuple[object, ...] = ("", "", "")
            if calls - place <= 50:
                response = (f"E{calls - place}", at + timedelta(minutes=1), "")
            elif place % 2:
                response = (f"E{pick.randrange(1, 61)}", at + timedelta(minutes=1), at + timedelta(minutes=9))
            table.writerow((f"F{place:06}", at, pick.choice(NATURES), *where, "caller will meet the crew", *response))
    return path


def every_rule(folder: Path) -> str:
    """A policy with every rule on."""
    path = folder / "every-rule.toml"
    path.write_text(
        'extends = ["regional", "box-alarm"]\n[duties]\n' + "".join(f"{name}.on = true\n" for name in RULES)
    )
    return str(path)


def empty_storm(folder: Path, policy: str = "") -> Path:
    path = folder / "storm.stormdesk"
    lifecycle.create(path, zone="America/Chicago", policy=policy)
    with Desk(path) as desk:
        for line in ("storm on", "spoc Chief 1", *(f"unit E{n} engine @ 41.{n:03}, -87.9{n:02}" for n in range(1, 61))):
            desk.do(line)
    return path


def take_in(desk: Desk, export: Path) -> None:
    with collector_paused():
        source = Source("calls", read_table(export))
        import_calls(desk, source, source.calls(desk.op.setup, desk.clock()))


def made_up_storm(folder: Path, calls: int, policy: str = "") -> Path:
    with Desk(empty_storm(folder, policy)) as desk:
        take_in(desk, export_of(folder / "export.csv", calls))
    return desk.path
