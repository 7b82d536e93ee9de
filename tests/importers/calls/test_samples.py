"""Real agencies' exports, through the real command line."""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from stormdesk.cli.main import main

PACIFIC, EASTERN = "America/Los_Angeles", "America/New_York"
DUBLIN = ["received=TOC", "dispatched=ORD", "enroute=MOB", "onscene=IA", "cleared=MAV", "unit=Station Name"]


class Operation:
    def __init__(self, path, samples, zone, capsys):
        self.path, self.samples, self.capsys = path, samples, capsys
        self.run("new", path, "--zone", zone)

    def run(self, *args):
        code = main([str(each) for each in args])
        printed = self.capsys.readouterr()
        assert code == 0, printed.err
        return printed.out

    def run_in_new_process(self, *args):
        command = [sys.executable, "-m", "stormdesk", *map(str, args)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=Path(__file__).parents[3])
        assert done.returncode == 0, done.stderr
        return done.stdout

    def take(self, name, mapping=(), new_process=False):
        """A second import runs in a new process, to show that a call's id depends on nothing in the first one."""
        run = self.run_in_new_process if new_process else self.run
        options = [word for pair in mapping for word in ("--map", pair)]
        summary = json.loads(run("import", "calls", self.path, self.samples / "calls" / name, *options, "--json"))
        assert summary["skipped"] == []
        return summary

    def show(self, what):
        return json.loads(self.run("show", what, self.path, "--json"))


@pytest.fixture
def operation(tmp_path, samples, capsys):
    return lambda zone: Operation(tmp_path / "storm.stormdesk", samples, zone, capsys)


def figures(stats, step):
    return stats[step]["n"], stats[step]["p50"], stats[step]["p90"]


def test_the_wind_storm_is_one_day_of_ranked_calls_with_its_repeats_flagged(operation):
    op = operation(PACIFIC)
    op.take("san-mateo-windstorm.csv")
    calls = op.show("calls")
    assert Counter(call["received"][:10] for call in calls) == {"2023-03-14": 508}
    assert Counter(call["priority"] for call in calls if "medical" in call["nature"].lower()) == {"high": 146}
    assert Counter(call["priority"] for call in calls if "wires down" in call["nature"].lower()) == {"medium": 118}
    for address in ("3834 JEFFERSON AVE", "1180 GLENVIEW DR"):
        there = sorted((call for call in calls if call["address"].startswith(address)), key=lambda c: c["received"])
        assert there[0]["number"] in there[1]["possible_repeat_of"]
    units = {each["unit"] for call in calls for each in call["assignments"]}
    assert all(unit.isalnum() and not unit.startswith("TAC") for unit in units)


def test_the_whole_storm_after_a_snapshot_of_it_doubles_nothing(operation):
    op = operation(PACIFIC)
    assert op.take("san-mateo-open-calls.json")["added"] == 77
    op.take("san-mateo-windstorm.csv", new_process=True)
    assert op.show("stats")["calls"] == 508


def test_unsorted_unit_rows_give_the_response_times(operation):
    op = operation(PACIFIC)
    op.take("san-francisco-units.csv")
    calls, stats = op.show("calls"), op.show("stats")
    assert (len(calls), sum(len(call["assignments"]) for call in calls)) == (917, 2008)
    assert {call["received"][:10] for call in calls} == {"2017-01-03", "2017-01-04"}
    assert figures(stats, "processing") == (917, 110, 254)
    assert figures(stats, "turnout") == (1948, 48, 122)
    assert figures(stats, "travel") == (1568, 243, 842)
    assert figures(stats, "response") == (879, 399, 1107)


def test_day_first_dates_and_bare_times_give_the_response_times(operation):
    op = operation("Europe/Dublin")
    assert "day first" in op.take("dublin.csv", DUBLIN)["date_order"]
    assert Counter(call["received"][:7] for call in op.show("calls")) == {"2020-02": 805}
    stats = op.show("stats")
    assert figures(stats, "response") == (631, 593, 1001)
    assert stats["travel"]["excluded"] == 6


def test_calls_with_no_numbers_are_all_kept_and_never_doubled(operation):
    op = operation(EASTERN)
    assert op.take("montgomery-storm.csv")["added"] == 1126
    assert op.take("montgomery-storm.csv", new_process=True)["unchanged"] == 1126
    assert op.show("stats")["calls"] == 1126


def test_a_file_with_no_call_type_is_read_whole_with_a_warning(operation):
    summary = operation(EASTERN).take("virginia-beach.csv")
    assert summary["added"] == summary["rows"] == 965
    assert any("no call type" in warning for warning in summary["warnings"])
