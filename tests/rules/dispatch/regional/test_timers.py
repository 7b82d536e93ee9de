"""Timers are computed from the record, so nothing that happens to the computer moves them."""

import json
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest

from stormdesk.app.lifecycle import configure
from stormdesk.cli.main import main
from stormdesk.rules.board import Board

TONED = ("call car fire @ 12 Oak St", "assign E1 1")
TIMERS = {"retone", "mutual-aid"}


def test_timers_and_a_mayday_survive_closing_the_file(center):
    center.do(*TONED, "mayday", "mayday ack", "14:01:00")
    before = center.lines()
    center.reopen()
    assert center.lines() == before
    center.falls_due("retone", "14:02:00")
    center.press("retone")
    center.reopen()
    center.falls_due("mutual-aid", "14:04:00")
    assert "retone" not in center.rules()


@pytest.mark.parametrize("hours", [3, 50])
def test_after_a_sleep_timers_keep_their_deadlines_and_stale_scripts_are_gone(center, hours):
    center.do(*TONED)
    before, deadline = center.lines(), center.time("14:04:00")
    center.clock.advance(hours=hours)
    assert center.duty("mutual-aid").due == deadline
    assert "dispatch-script" not in center.rules()
    center.clock.advance(hours=-hours)
    assert center.lines() == before


@pytest.mark.parametrize("change", [datetime(2026, 3, 8, 8, tzinfo=UTC), datetime(2026, 11, 1, 7, tzinfo=UTC)])
def test_a_clock_change_moves_no_timer_and_the_tone_test_stays_at_1800(open_center, clock, change):
    clock.now = start = change - timedelta(minutes=1)
    center = open_center()
    center.do(*TONED)
    for rule, seconds in (("retone", 120), ("mutual-aid", 240)):
        clock.now = start + timedelta(seconds=seconds - 1)
        assert rule not in center.rules()
        clock.advance(seconds=1)
        assert rule in center.rules()
    center.do("E1 onscene", "E1 clear")
    center.falls_due("tone-test", "18:00:00")


def test_a_script_can_enter_a_night_long_past_and_read_what_was_due(tmp_path, capsys):
    path = str(tmp_path / "past.stormdesk")

    def program(*words, text=""):
        command = [sys.executable, "-m", "stormdesk", *words]
        return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout

    program("new", path, "--zone", "America/Chicago", "--policy", "regional")
    lines = [
        "14:00:00] call car fire @ 12 Oak St",
        "14:00:00] assign E1 1",
        "14:02:30] retone 1",
        "14:05:00] E1 onscene",
        "14:06:00] mayday E1",
        "14:06:10] mayday ack",
        "14:07:00] E1 par",
        "14:08:00] mayday over",
        "14:20:00] E1 clear",
        "18:05:00] done tone-test",
    ]
    program("do", path, text="unit E1 engine\n" + "".join(f"[2020-03-02 {line}\n" for line in lines))
    for at, owed in {
        "14:01:59": ["dispatch-script", "intake"],
        "14:02:00": ["retone", "dispatch-script", "intake"],
        "14:04:00": ["mutual-aid", "dispatch-script", "intake"],
        "14:06:00": ["mayday"],
        "17:59:59": [],
        "18:00:00": ["tone-test"],
        "18:05:00": [],
    }.items():
        assert main(["show", "due", path, "--at", f"2020-03-02 {at}", "--json"]) == 0
        rows = json.loads(capsys.readouterr().out)
        assert [row["rule"] for row in rows] == owed, at


def test_a_change_of_policy_is_an_entry_that_undo_takes_back(center):
    center.do(*TONED, "14:03:00")
    configure(center.desk, policy="storm")
    assert "retone" not in center.rules()
    then = center.time("14:02:30")
    assert "retone" in {line.first.rule for line in Board(center.desk.op.as_of(then)).due.lines(then)}
    assert [duty.lapsed for duty in center.history() if duty.rule == "retone"] == [center.clock()]
    center.do("undo")
    assert "retone" in center.rules()


def test_a_running_timer_keeps_the_minutes_it_began_with(center, tmp_path):
    (slow := tmp_path / "slow.toml").write_text('extends = "regional"\nduties.retone.minutes = 3\n')
    center.do(*TONED, "14:01:00")
    configure(center.desk, policy=str(slow))
    center.falls_due("retone", "14:02:00")
    center.do("E1 enroute", "call car fire @ 9 Elm St", "assign E2 2")
    center.falls_due("retone", "14:05:00")


def test_a_rule_switched_on_takes_up_open_work_but_nothing_is_late_from_before(open_center):
    center = open_center("storm")
    center.do(*TONED, "14:10:00")
    configure(center.desk, policy="regional")
    assert {duty.due for duty in center.history() if duty.rule in TIMERS} == {center.clock()}
    center.press("retone")
    assert center.rules() == {"mutual-aid"}


def test_a_rule_switched_on_leaves_closed_calls_and_past_evenings_alone(open_center):
    center = open_center("storm")
    center.do("call chest pain @ 1 Oak St", "assign A1 1", "A1 onscene", "14:30:00", "A1 clear", "2026-06-02 09:00:00")
    before = center.history()
    configure(center.desk, policy="regional")
    assert not center.rules()
    assert [duty for duty in center.history() if duty.raised < center.clock()] == before
