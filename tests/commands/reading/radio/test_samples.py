"""The sample lines, each against the strict commands that it is labeled with."""

import csv
import re

from stormdesk.cli.main import main
from stormdesk.desk import Desk
from stormdesk.model.errors import Refusal

UNITS = ("E1", "E7", "E9", "E10", "E12", "E13", "E16", "E20", "T9", "M2")
# The rows are not one night, so some need the work of an earlier row to be ended first.
FIRST = {"assign T9 (": "T9 available", "working 11": "control 11"}


def set_up(desk):
    for name in UNITS:
        desk.do(f"unit {name}")
    for number in range(1, 21):
        desk.do(f"call tree down @ {number}00 {'Grand' if number == 9 else 'Larch'} St")
    for line in ("assign E7 1", "assign E9 5", "E9 onscene", "assign M2 6", "M2 onscene", "E20 oos"):
        desk.do(line)


def state(desk):
    calls = [(call.nature, call.address, call.status, len(call.notes)) for call in desk.op.calls.values()]
    units = [(unit.name, unit.status, len(unit.queue)) for unit in desk.op.units.values()]
    return sorted(calls), sorted(units), len(desk.op.maydays)


def test_every_sample_line_is_understood(samples, open_desk):
    with (samples / "typed" / "radio.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    talk = open_desk("talk")
    strict = open_desk("strict")
    set_up(talk)
    set_up(strict)
    for row in rows:
        for opening, line in FIRST.items():
            if row["means"].startswith(opening):
                talk.do(line)
                strict.do(line)
        before = state(talk)
        try:
            talk.do(row["typed"])
        except Refusal:
            assert row["means"] == "no change of status", row
        if row["means"] == "no change of status":
            assert state(talk) == before, row
            continue
        is_in_prose = re.search(r"\(| is | has ", row["means"])
        for line in [row["typed"]] if is_in_prose else row["means"].split(" | "):
            strict.do(line)
        assert state(talk) == state(strict), row


def test_a_countys_own_streets_and_unlisted_towns_stay_in_the_address(samples, tmp_path, meaning):
    path = tmp_path / "county.stormdesk"
    assert main(["new", str(path), "--zone", "America/New_York"]) == 0
    assert main(["import", "addresses", str(path), str(samples / "addresses" / "tl_2020_37143_edges.zip")]) == 0
    with Desk(path) as desk:
        assert meaning(desk, "wire down 330 swing gate") == "call wire down @ 330 swing gate"
        assert meaning(desk, "new hope rd tree down") == "call tree down @ new hope rd"
        assert meaning(desk, "gas leak 304 church st hertford") == "call gas leak @ 304 church st hertford"
