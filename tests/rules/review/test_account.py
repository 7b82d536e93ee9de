from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from stormdesk.app import drill
from stormdesk.rules.review.compliance import DutyResult
from stormdesk.rules.review.figures import NightFigures
from stormdesk.rules.review.load import arrivals, peak, round_times
from stormdesk.rules.review.night import Night
from stormdesk.rules.review.notifications import notifications
from stormdesk.rules.review.summary import summary
from stormdesk.rules.review.timeline import MOST_EVENTS, timeline
from stormdesk.rules.review.waits import WaitEnd
from stormdesk.rules.review.workload import Workload


@pytest.fixture
def account(desk):
    return lambda: NightFigures(Night(desk.board))


@pytest.fixture
def night(run, clock):
    run("storm on", "unit E1", "unit E2", "call wires down @ 1 Ash Way", "call tree down @ 70 Mill Rd")
    run("call lock out @ 9 Ferry St")
    for line in ("assign E1 1", "E1 onscene", "E2 oos", "E1 clear", "cancel 3 caller got in", "unit E3"):
        clock.advance(minutes=10)
        run(line)
    run("log the end")


def test_a_wait_ends_with_a_unit_without_one_or_not_at_all(night, account):
    found = {each.call.number: (each.end, each.length.seconds // 60) for each in account().waits}
    assert found == {"1": (WaitEnd.SENT, 10), "2": (WaitEnd.WAITING, 60), "3": (WaitEnd.NO_UNIT, 50)}


def test_the_stack_falls_as_calls_are_taken_or_ended(night, account):
    assert [count for _, count in account().stack] == [3, 2, 1]
    assert peak(account().stack)[1] == 3


def test_a_unit_is_free_only_while_listed_in_service_and_on_no_call(night, account):
    steps, roster = account().free
    assert ([count for _, count in steps], roster) == ([2, 1, 0, 1, 2], 3)


def test_a_unit_is_not_free_while_it_carries_a_patient(run, region, clock, account):
    for line in (
        "unit Medic 4",
        "mci 20 bus crash @ 40.99, -91.0",
        "count 0 0 1",
        "transport 1 minor ; medic4",
        "arrived Medic 4",
    ):
        run(line)
        clock.advance(minutes=5)
    assert [count for _, count in account().free[0]][-3:] == [1, 0, 1]


def test_a_units_hours_run_from_dispatch_to_clear(night, account):
    assert [(each.unit, each.committed) for each in account().workloads] == [("E1", timedelta(minutes=30))]


def test_time_on_two_calls_at_once_counts_once(clock):
    at = [clock() + timedelta(minutes=each) for each in (0, 30, 10, 20, 25, 40)]
    assert Workload("E1", spells=list(zip(at[::2], at[1::2], strict=True))).committed == timedelta(minutes=40)


def test_the_summary_says_what_is_not_recorded(night, account):
    text = " ".join(summary(account()))
    assert "3 calls were received at 14:00: 2 Medium and 1 Low." in text
    assert "Storm status was declared at 14:00. Its end is not recorded." in text
    assert "1 call was still open" in text


def test_the_hour_that_happens_twice_has_two_bars():
    start = datetime(2026, 11, 1, 5, 30, tzinfo=UTC)
    zone = ZoneInfo("America/Chicago")
    edges, _ = round_times((start, start + timedelta(hours=3)), zone, 72, 60)
    assert [each.astimezone(zone).hour for each in edges] == [0, 1, 1, 2, 3]


def test_a_long_operation_has_longer_bars_and_loses_no_call(desk, run, clock):
    for number in range(5):
        run(f"call lock out @ {number} Ash Way")
        clock.advance(days=200)
    found = arrivals(desk.op)
    assert len(found.counts) <= 73
    assert sum(each.total() for each in found.counts) == 5


def test_a_long_timeline_drops_the_lesser_events_first(desk, run, clock):
    run("storm on", "call house fire @ 2 Ash Way")
    for number in range(60):
        clock.advance(minutes=1)
        run(f"spoc Chief {number}")
    run("mayday")
    events, left_out = timeline(desk.op, [])
    assert (len(events), left_out) == (MOST_EVENTS, 18)
    assert "declared storm status" in events[0].text
    assert "Mayday declared" in events[-1].text


def test_later_news_does_not_hide_a_late_first_report(desk, run, clock):
    drill.load_region(desk)
    run("mci 12 bus crash @ Highway 9 & Quarry Rd")
    clock.advance(minutes=40)
    run("reached")
    clock.advance(minutes=1)
    run("update one more found")
    (first,) = (each for each in notifications(Night(desk.board)) if each.made)
    assert (first.delay, first.result) == (timedelta(minutes=40), DutyResult.LATE)


def play(run, clock, *lines):
    for line in lines:
        run(line)
        clock.advance(minutes=10)


def test_the_longest_wait_may_be_one_that_ended_with_no_unit(run, clock, account):
    play(run, clock, "call tree down @ 70 Mill Rd", "call tree down @ 1 Ash Way", "unit E1", "assign E1 2", "close 1")
    assert "The longest wait of any call was 40 min. That wait ended with no unit" in " ".join(summary(account()))


def test_a_reopened_call_waits_again_from_its_repeat(run, clock, account):
    run("unit E1", "call wires down @ 1 Ash Way", "assign E1 1", "E1 onscene")
    play(run, clock, "E1 clear", "call wires down @ 1 Ash Way", "same 2 1", "log the end")
    longest = account().longest_waits[0]
    assert (longest.end, longest.length, longest.again) == (WaitEnd.WAITING, timedelta(minutes=20), True)


def test_a_unit_held_for_an_incident_is_not_free(run, region, clock, account):
    run("unit M1 ambulance", "mci 20 bus crash @ 40.99, -91.0")
    play(run, clock, "log waiting", "commit M1", "M1 onscene", "unstage all")
    assert [count for _, count in account().free[0]] == [1, 0, 1]


def test_a_units_hours_include_its_trip_from_an_ordinary_call(run, clock, account):
    run("unit M1 ambulance", "call chest pain @ 1 Ash Way")
    play(run, clock, "assign M1 1", "M1 onscene", "M1 transporting to Mercy", "M1 available")
    assert [(each.committed, each.trips) for each in account().workloads] == [(timedelta(minutes=30), 1)]


def test_a_duty_never_met_is_not_counted_as_late(run, clock, account):
    run("storm on", "call wires down @ 1 Ash Way", "call wires down @ 70 Mill Rd")
    clock.advance(minutes=90)
    run("notified 1")
    [text] = [finding.text for finding in account().findings if "notification" in finding.text]
    assert text.startswith("1 of 2 ") and "does not show 1 more dealt with" in text
